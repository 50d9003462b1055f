//! Characteristic polynomials and power sums modulo a prime of one word.
//!
//! Nearly all the work is in scalar products, which need one reduction each.

use crate::modular::IntegersMod;
use num_bigint::{BigInt, Sign};

/// Every modulus has more bits than this, and at most one more. So 4096 products add up in a `u128`.
pub(super) const BITS: f64 = 57.0;

/// The field of the integers modulo a prime.
#[derive(Clone, Copy)]
pub(super) struct PrimeField(IntegersMod);

impl std::ops::Deref for PrimeField {
    type Target = IntegersMod;

    fn deref(&self) -> &IntegersMod {
        &self.0
    }
}

impl PrimeField {
    /// Some of the primes m = c·2^29 + 1 with c < 2^29, from the largest down.
    ///
    /// By Proth's theorem such an m is prime if 3^((m−1)/2) ≡ −1.
    pub fn all() -> impl Iterator<Item = Self> {
        let candidates = (1 << 28..1u64 << 29).rev().map(|c| c << 29 | 1);
        let has_no_small_factor = |m: &u64| [3, 5, 7, 11, 13].iter().all(|&l| !m.is_multiple_of(l));
        let is_prime = |&m: &u64| IntegersMod::new(m).pow(3, m / 2) == m - 1;
        candidates.filter(has_no_small_factor).filter(is_prime).map(|m| Self(IntegersMod::new(m)))
    }

    pub fn residue(self, x: &BigInt) -> u64 {
        let digits = x.iter_u64_digits().rev();
        let size =
            digits.fold(0, |high, low| self.reduce(u128::from(high) << 64 | u128::from(low)));
        if x.sign() == Sign::Minus { self.sub(0, size) } else { size }
    }

    /// The scalar product, as far as the shorter goes.
    fn dot(self, x: &[u64], y: &[u64]) -> u64 {
        self.reduce(x.iter().zip(y).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum::<u128>())
    }

    /// The coefficients of det(1 − U·T), from the constant term on, by Hessenberg's method.
    ///
    /// It builds a basis v₀, v₁, … in which vₖ is 1 at its own pivot and 0 at the earlier ones, and
    ///
    /// ```text
    /// U·vₖ = h₀v₀ + … + hₖvₖ + sₖ·vₖ₊₁.
    /// ```
    ///
    /// The leading minors of x − U in that basis then are Pₖ₊₁ = x·Pₖ − Σ hᵢ·sᵢ⋯sₖ₋₁·Pᵢ.
    pub fn characteristic_polynomial(self, u: &[Vec<u64>]) -> Vec<u64> {
        let len = u.len();
        // `basis[r][i]` is coordinate r of vᵢ, and `minors[c][i − c]` the coefficient of x^c in Pᵢ.
        let (mut basis, mut minors) = (vec![Vec::with_capacity(len); len], vec![vec![1]]);
        let (mut pivots, mut v): (Vec<usize>, _) = ((0..len).collect(), vec![0; len]);
        let mut products_of_s = Vec::with_capacity(len);
        for k in 0..len {
            // If nothing was left of the last image, then s is 0 and any new vector serves.
            let next = (k..len).find(|&i| v[pivots[i]] != 0).unwrap_or(k);
            pivots.swap(k, next);
            let (s, scale) = (v[pivots[k]], self.inverse(v[pivots[k]]).unwrap_or(0));
            v.iter_mut().for_each(|x| *x = self.mul(*x, scale));
            v[pivots[k]] = 1;
            basis.iter_mut().zip(&v).for_each(|(row, &x)| row.push(x));
            products_of_s.iter_mut().for_each(|product| *product = self.mul(*product, s));
            products_of_s.push(1);

            let (mut h, mut rest) = (Vec::with_capacity(k + 1), vec![0; len]);
            for (i, &r) in pivots.iter().enumerate() {
                let x = self.sub(self.dot(&u[r], &v), self.dot(&basis[r], &h));
                if i <= k { h.push(x) } else { rest[r] = x }
            }
            v = rest;

            h.iter_mut().zip(&products_of_s).for_each(|(h, &product)| *h = self.mul(*h, product));
            let mut shifted = 0;
            for (c, row) in minors.iter_mut().enumerate() {
                let next = self.sub(shifted, self.dot(row, &h[c..]));
                shifted = row[k - c];
                row.push(next);
            }
            minors.push(vec![1]);
        }
        minors.iter().rev().map(|row| row[row.len() - 1]).collect()
    }

    /// Σ λ^n for n ≥ 1, where f(T) = Π (1 − λT), by the method of Bostan and Mori.
    ///
    /// It is the coefficient of T^n in g/f, for g = −T·f′. Multiplying both by f(−T) makes the
    /// denominator even. Only the terms of g with the parity of n matter then, which halves n.
    pub fn power_sum(self, f: &[u64], mut n: usize) -> u64 {
        let mut g: Vec<u64> = (0..).zip(f).map(|(i, &c)| self.sub(0, self.mul(i, c))).collect();
        let (mut f, len) = (f.to_vec(), f.len());
        while n > 0 {
            // The coefficients of f(−T), from the last down.
            let signed = |(i, &c): (usize, &u64)| if i % 2 == 0 { c } else { self.sub(0, c) };
            let mirror: Vec<u64> = f.iter().enumerate().map(signed).rev().collect();
            let coefficient = |x: &[u64], i: usize| {
                let (first, last) = ((i + 1).saturating_sub(f.len()), f.len() - 1);
                self.dot(&x[first.min(x.len())..], &mirror[last.saturating_sub(i)..])
            };
            let half = |x: &[u64], parity: usize| -> Vec<u64> {
                (0..len.min(n / 2 + 1)).map(|i| coefficient(x, 2 * i + parity)).collect()
            };
            (g, f, n) = (half(&g, n % 2), half(&f, 0), n / 2);
        }
        g[0]
    }

    /// Π (1 − λ^n·T), where f(T) = Π (1 − λT), by Newton's identities.
    pub fn polynomial_of_powers(self, f: &[u64], n: usize) -> Vec<u64> {
        let (mut coefficients, mut sums) = (vec![1], Vec::new());
        for i in 1..f.len() {
            sums.insert(0, self.power_sum(f, n * i));
            coefficients.push(self.div(self.dot(&coefficients, &sums), self.neg(i as u64)));
        }
        coefficients
    }
}

/// Integers of least size with given residues, by the Chinese remainder theorem.
pub(super) struct Remainders {
    pub integers: Vec<BigInt>,
    modulus: BigInt,
}

impl Remainders {
    pub fn new() -> Self {
        Self { integers: Vec::new(), modulus: 1.into() }
    }

    /// Adds the multiple of the modulus so far that gives each integer its residue in a new field.
    pub fn extend(&mut self, field: PrimeField, residues: &[u64]) {
        let (inverse, prime) = (field.div(1, field.residue(&self.modulus)), field.modulus() as i64);
        self.integers.resize(residues.len(), BigInt::ZERO);
        for (x, &residue) in self.integers.iter_mut().zip(residues) {
            let digit = field.mul(field.sub(residue, field.residue(x)), inverse) as i64;
            *x += &self.modulus * if digit > prime / 2 { digit - prime } else { digit };
        }
        self.modulus *= prime;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first basis vector is an eigenvector, and the second needs a change of pivot. The
    /// polynomial is (1 − 2T)·(1 − 15T²)·(1 − 7T).
    #[test]
    fn a_matrix_with_invariant_subspaces() {
        let field = PrimeField::all().next().unwrap();
        let u = [[2, 1, 1, 1], [0, 0, 0, 3], [0, 0, 7, 0], [0, 5, 0, 0]].map(Vec::from);
        let f = field.characteristic_polynomial(&u);
        assert_eq!(f, [1, -9, -1, 135, -210].map(|c| field.residue(&c.into())));
        assert_eq!(field.power_sum(&f, 6), 2u64.pow(6) + 2 * 15u64.pow(3) + 7u64.pow(6));
    }
}

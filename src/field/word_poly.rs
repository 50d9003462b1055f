//! Polynomials over GF(p) for a prime of one word, as their coefficients with the constant first.
#![cfg_attr(not(feature = "general"), allow(dead_code, reason = "the parser needs only a part"))]

use crate::modular::IntegersMod;
use num_bigint::BigUint;
use num_integer::Integer;

/// Below this prime, the sums of products in polynomials of degree 2048 fit in a word.
pub(super) const LAZY: u64 = 1 << 26;

/// GF(p)\[t\]. Its results have coefficients below p, and no zeros above the leading one.
#[derive(Clone, Copy)]
pub(super) struct PolynomialsModulo(pub u64);

impl PolynomialsModulo {
    /// Adds c·b to a. For a small prime it leaves the reduction to [`normalized`](Self::normalized).
    fn add_multiple(self, a: &mut [u64], c: u64, b: &[u64]) {
        let (ring, pairs) = (IntegersMod::new(self.0), a.iter_mut().zip(b));
        if self.0 >= LAZY {
            pairs.for_each(|(a, &b)| *a = ring.add(*a, ring.mul(c, b)));
        } else if c != 0 {
            // Factors of 32 bits let the compiler use vectors.
            pairs.for_each(|(a, &b)| *a += u64::from(c as u32) * u64::from(b as u32));
        }
    }

    pub fn normalized(self, mut a: Vec<u64>) -> Vec<u64> {
        a.iter_mut().for_each(|a| *a %= self.0);
        a.truncate(a.iter().rposition(|&a| a != 0).map_or(0, |top| top + 1));
        a
    }

    /// a + c·b.
    pub fn sum(self, mut a: Vec<u64>, c: u64, b: &[u64]) -> Vec<u64> {
        a.resize(a.len().max(b.len()), 0);
        self.add_multiple(&mut a, c, b);
        self.normalized(a)
    }

    pub fn product(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; a.len() + b.len()];
        a.iter().enumerate().for_each(|(i, &a)| self.add_multiple(&mut product[i..], a, b));
        self.normalized(product)
    }

    /// a mod f, where the last coefficient of f is not zero.
    pub fn remainder(self, mut a: Vec<u64>, f: &[u64]) -> Vec<u64> {
        let (ring, n) = (IntegersMod::new(self.0), f.len() - 1);
        let scale = if f[n] == 1 { self.0 - 1 } else { ring.neg(ring.div(1, f[n])) };
        // A default modulus has only a few low terms.
        let low = &f[..f[..n].iter().rposition(|&f| f != 0).map_or(0, |top| top + 1)];
        for i in (n..a.len()).rev() {
            let c = ring.mul(a[i], scale);
            self.add_multiple(&mut a[i - n..], c, low);
        }
        a.truncate(n);
        self.normalized(a)
    }

    /// a^k mod f.
    pub fn power(self, a: &[u64], k: &BigUint, f: &[u64]) -> Vec<u64> {
        let times = |x: &[u64], y: &[u64]| self.remainder(self.product(x, y), f);
        (0..k.bits()).rev().fold(vec![1], |power, bit| {
            let square = times(&power, &power);
            if k.bit(bit) { times(&square, a) } else { square }
        })
    }

    /// The least degree of a proper factor of f, if there is one.
    ///
    /// This is Ben-Or's test: t^(p^d) − t is the product of the irreducibles whose degree divides d.
    pub fn least_factor_degree(self, f: &[u64]) -> Option<usize> {
        let mut power = vec![0, 1];
        (1..f.len().div_ceil(2)).find(|_| {
            power = self.power(&power, &self.0.into(), f);
            let (mut a, mut b) = (f.to_vec(), self.sum(power.clone(), self.0 - 1, &[0, 1]));
            while !b.is_empty() {
                let remainder = self.remainder(a, &b);
                (a, b) = (b, remainder);
            }
            a.len() > 1
        })
    }
}

/// The base-p digits of an integer, the lowest first.
pub(super) fn digits(p: u64, integer: &BigUint) -> Vec<u64> {
    if p == 2 {
        return (0..integer.bits().max(1)).map(|i| integer.bit(i).into()).collect();
    }
    if p <= 256 {
        return widen(&integer.to_radix_le(p as u32));
    }
    let (mut digits, mut rest) = (Vec::new(), integer.clone());
    while rest != BigUint::ZERO {
        let (quotient, digit) = rest.div_rem(&p.into());
        digits.push(digit.iter_u64_digits().next().unwrap_or(0));
        rest = quotient;
    }
    digits
}

pub(super) fn widen(digits: &[u8]) -> Vec<u64> {
    digits.iter().map(|&digit| digit.into()).collect()
}

/// For a prime below 256.
pub(crate) fn narrow(digits: &[u64]) -> Vec<u8> {
    digits.iter().map(|&digit| digit as u8).collect()
}

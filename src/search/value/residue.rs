//! K(a) modulo 32 or 27, for a whole block at a time.
//!
//! The unit eigenvalue of Frobenius is exp(4w) or exp(3w), and the first digits of the canonical
//! lift give w from any lift ã of a to the integers:
//!
//! ```text
//! w ≡ −Tr(ã⁴)             (mod 8)     for p = 2
//! w ≡ −Tr(ã³) − 3·Tr(ã²)  (mod 9)     for p = 3
//! ```
//!
//! So w is a polynomial of low degree in the digits of a. Its few coefficients are written down
//! for a block, and a butterfly transform turns them into its values.

use crate::{Kernel, Modulus};
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::BTreeMap;

/// A monomial in the low digits, and how often it goes with t^`power` in a power of their polynomial.
struct Term {
    /// Its exponents, which are less than p, as the digits of an integer.
    monomial: usize,
    power: usize,
    count: u32,
}

/// Picks from a block a = h + l, where l runs over all polynomials of m digits, the one element in
/// 8 or 9 whose sum has the right residue.
pub(super) struct Residues {
    p: usize,
    low_digits: usize,
    kernel: Kernel,
    /// Tr(t^k), for any k that the greatest power of ã has.
    power_sums: Vec<u32>,
    /// Entry r expands l^r.
    expansions: Vec<Vec<Term>>,
    /// Bit w is set if that w gives the value.
    wanted: u16,
}

/// The modulus of w, and its terms: entry e is minus the coefficient of Tr(ã^e).
fn formula(p: usize) -> (u32, &'static [u32]) {
    if p == 2 { (8, &[0, 0, 0, 0, 1]) } else { (9, &[0, 0, 3, 1]) }
}

impl Residues {
    pub(super) fn new(
        modulus: &Modulus,
        low_digits: usize,
        value: &BigInt,
        kernel: Kernel,
    ) -> Self {
        let (p, degree) = (modulus.characteristic() as usize, modulus.degree());
        let (size, terms) = formula(p);
        let top = terms.len() - 1;
        Self {
            p,
            low_digits,
            kernel,
            power_sums: power_sums(modulus.coefficients(), top * (degree - 1) + 1, size),
            expansions: expansions(p, low_digits, top, size),
            wanted: wanted(p, degree, value),
        }
    }

    /// Lists the l, as integers, that pass. `high` has the digits of h from t^m up, and `table` is
    /// working memory.
    pub(super) fn sift(&self, high: &[u8], table: &mut Vec<u8>, passed: &mut Vec<u32>) {
        self.write_coefficients(high, table);
        self.evaluate(table);
        passed.resize(table.len(), 0);
        let mut count = 0;
        for (low, &w) in (0..).zip(table.iter()) {
            passed[count] = low;
            count += usize::from(self.wanted >> w & 1);
        }
        passed.truncate(count);
    }

    fn write_coefficients(&self, high: &[u8], table: &mut Vec<u8>) {
        let (m, (size, terms)) = (self.low_digits, formula(self.p));
        // Entry k of form s is Tr(h^s·t^k), where the digit 2 is lifted to −1.
        let lifted: Vec<u32> =
            high.iter().map(|&digit| [0, 1, size - 1][usize::from(digit)]).collect();
        let mut forms = vec![self.power_sums.clone()];
        for s in 1..terms.len() {
            let times_h =
                |sums: &[u32]| sums[m..].iter().zip(&lifted).map(|(a, b)| a * b).sum::<u32>();
            forms.push(
                forms[s - 1].windows(m + high.len()).map(|sums| times_h(sums) % size).collect(),
            );
        }
        table.clear();
        table.resize(self.p.pow(m as u32), 0);
        for (e, &factor) in terms.iter().enumerate().filter(|(_, factor)| **factor != 0) {
            for (r, expansion) in self.expansions[..=e].iter().enumerate() {
                let factor = (size - factor) * num_integer::binomial(e as u32, r as u32);
                for term in expansion {
                    let (entry, trace) = (&mut table[term.monomial], forms[e - r][term.power]);
                    *entry = ((u32::from(*entry) + factor * term.count * trace) % size) as u8;
                }
            }
        }
    }

    /// From the coefficients of a polynomial to its values, where each digit is 0, 1 or −1.
    fn evaluate(&self, table: &mut [u8]) {
        // Most parts are empty, since the degree is low.
        let any = self.kernel.enable(
            #[inline(always)]
            || table.iter().fold(0, |any, &entry| any | entry),
        );
        if table.len() == 1 || any == 0 {
            return;
        }
        let part = table.len() / self.p;
        table.chunks_mut(part).for_each(|part| self.evaluate(part));
        let (constant, rest) = table.split_at_mut(part);
        let (linear, quadratic) = rest.split_at_mut(part);
        self.kernel.enable(
            #[inline(always)]
            || {
                if self.p == 2 {
                    for (c1, c0) in linear.iter_mut().zip(constant) {
                        *c1 = (*c0 + *c1) % 8;
                    }
                } else {
                    let reduce = |x: u8| x.min(x.wrapping_sub(9));
                    for ((c2, c1), c0) in quadratic.iter_mut().zip(linear).zip(constant) {
                        let even = reduce(*c0 + *c2);
                        (*c1, *c2) = (reduce(even + *c1), reduce(even + 9 - *c1));
                    }
                }
            },
        );
    }
}

/// The first power sums of the roots of a monic f, modulo `size`, by Newton's identities.
fn power_sums(f: &[u8], count: usize, size: u32) -> Vec<u32> {
    let n = f.len() - 1;
    let mut sums = vec![n as u32 % size];
    for k in 1..count {
        let term = |i: usize| u32::from(f[n - i]) * if i == k { k as u32 } else { sums[k - i] };
        sums.push((size - 1) * (1..=k.min(n)).map(term).sum::<u32>() % size);
    }
    sums
}

/// The powers up to `top` of Σ x_i·t^i over i < m, where x^p = x.
fn expansions(p: usize, m: usize, top: usize, size: u32) -> Vec<Vec<Term>> {
    let mut powers = vec![vec![Term { monomial: 0, power: 0, count: 1 }]];
    for r in 0..top {
        let mut counts = BTreeMap::new();
        for (term, i) in powers[r].iter().flat_map(|term| (0..m).map(move |i| (term, i))) {
            let place = p.pow(i as u32);
            let wrap = if term.monomial / place % p == p - 1 { (p - 1) * place } else { 0 };
            *counts.entry((term.monomial + place - wrap, term.power + i)).or_insert(0) +=
                term.count;
        }
        let terms =
            counts.into_iter().map(|((monomial, power), count)| Term { monomial, power, count });
        powers.push(terms.filter(|term| term.count % size != 0).collect());
    }
    powers
}

/// The w for which K = 1 − u − q/u is congruent to the value, as a set of bits.
fn wanted(p: usize, n: usize, value: &BigInt) -> u16 {
    let modulus = BigInt::from(if p == 2 { 32 } else { 27 });
    let exp =
        |w: i32| if p == 2 { 1 + 4 * w + 8 * w * w } else { 1 + 3 * w + 18 * w * w * (1 + w) };
    let q = BigInt::from(p).pow(n as u32);
    let gives_value = |&w: &i32| (value + &q * exp(-w) + (exp(w) - 1)).is_multiple_of(&modulus);
    (0..formula(p).0 as i32).filter(gives_value).map(|w| 1 << w).sum()
}

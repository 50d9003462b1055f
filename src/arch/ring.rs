//! Reduction modulo a monic polynomial, for both characteristics.

use super::{Kernel, Limb, clmul::Hardware};

/// Limbs in an element of the largest degree.
pub const MAX_LIMBS: usize = 16;

/// An unreduced product: the low limbs, then the high ones.
pub(super) type Wide<W, const L: usize> = [[W; L]; 2];

/// The polynomial products that a reduction needs.
pub(super) trait Multiplier<W: Limb>: Copy {
    fn product<const L: usize>(self, a: &[W; L], b: &[W; L]) -> Wide<W, L>;
    /// The product with a polynomial of one limb and few terms: `L` limbs and a carry.
    fn short_product<const L: usize>(self, a: &[W; L], b: W) -> ([W; L], W);
}

/// The constants of GF(p)\[t\]/(f), for a monic f of degree n that need not be irreducible.
#[derive(Debug)]
pub struct Ring<W> {
    degree: usize,
    /// t^n mod f.
    tail: [W; MAX_LIMBS],
    /// (t^2n div f) − t^n, for Barrett's method.
    reciprocal: [W; MAX_LIMBS],
    /// Whether the tail fits one limb and is so low that two folds reduce any product.
    folds: bool,
    pub(super) hardware: Option<Hardware>,
}

impl<W: Limb> Ring<W> {
    /// The ring for f = t^n + Σ `low[i]`·t^i, where n = `low.len()` is from 1 to 1024.
    pub fn new(low: &[u8], kernel: Kernel) -> Self {
        let degree = low.len();
        let mut tail = [W::ZERO; MAX_LIMBS];
        for (i, &digit) in low.iter().enumerate() {
            tail[i / 64] = tail[i / 64].sub(W::single(i % 64, digit));
        }
        let tail_degree = low.iter().rposition(|&digit| digit != 0).unwrap_or(0);
        let folds = tail_degree < 64 && 2 * tail_degree <= degree;
        let mut ring = Self {
            degree,
            tail,
            reciprocal: [W::ZERO; MAX_LIMBS],
            folds,
            hardware: Hardware::new(kernel),
        };
        if !folds {
            let mut remainder = tail;
            for i in (0..degree).rev() {
                let digit = ring.shift(&mut remainder[..degree.div_ceil(64)]);
                ring.reciprocal[i / 64] = ring.reciprocal[i / 64].add(W::single(i % 64, digit));
            }
        }
        ring
    }

    /// The degree of the modulus.
    #[inline(always)]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of limbs in a residue.
    #[inline(always)]
    pub fn limbs(&self) -> usize {
        self.degree.div_ceil(64)
    }

    /// The places in use in the last limb.
    #[inline(always)]
    pub fn top_mask(&self) -> u64 {
        u64::MAX >> (self.degree.wrapping_neg() % 64)
    }

    /// Multiplies a residue by t, and returns the digit that overflowed and was reduced.
    pub fn shift(&self, a: &mut [W]) -> u8 {
        let last = self.limbs() - 1;
        let overflow = a[last].digit((self.degree - 1) % 64);
        let mut below = W::ZERO;
        for (limb, tail) in a[..=last].iter_mut().zip(&self.tail) {
            let shifted = limb.zip(below, |high, low| high << 1 | low >> 63);
            below = std::mem::replace(limb, shifted.add(tail.scale(overflow)));
        }
        a[last] = a[last].map(|plane| plane & self.top_mask());
        overflow
    }

    /// The 64 digits that start at t^n, where `low` is the limb that holds t^(n−1).
    #[inline(always)]
    fn above(&self, low: W, high: W) -> W {
        let spare = self.degree.wrapping_neg() % 64;
        low.zip(high, |low, high| low >> 1 >> (63 - spare) | high << spare)
    }

    /// A product divided by t^n.
    #[inline(always)]
    fn quotient<const L: usize>(&self, wide: &Wide<W, L>) -> [W; L] {
        let (wide, mut quotient) = (wide.as_flattened(), [W::ZERO; L]);
        for i in 0..L {
            quotient[i] = self.above(wide[L - 1 + i], wide[L + i]);
        }
        quotient
    }

    /// Reduces a product of two residues; `L` is `self.limbs()`.
    #[inline(always)]
    pub(super) fn reduce<const L: usize>(&self, m: impl Multiplier<W>, wide: Wide<W, L>) -> [W; L] {
        let (mut low, mut high) = (wide[0], self.quotient(&wide));
        if self.folds {
            let (once, carry) = m.short_product(&high, self.tail[0]);
            let ([twice], carry) = m.short_product(&[self.above(once[L - 1], carry)], self.tail[0]);
            accumulate(&mut low, &once);
            accumulate(&mut low, &[twice, carry]);
        } else {
            let correction = self.quotient(&m.product(&high, first::<W, L>(&self.reciprocal)));
            accumulate(&mut high, &correction);
            accumulate(&mut low, &m.product(&high, first(&self.tail))[0]);
        }
        low[L - 1] = low[L - 1].map(|plane| plane & self.top_mask());
        low
    }
}

#[inline(always)]
fn first<W, const L: usize>(limbs: &[W; MAX_LIMBS]) -> &[W; L] {
    limbs.first_chunk().expect("no residue is longer than MAX_LIMBS")
}

#[inline(always)]
fn accumulate<W: Limb>(sum: &mut [W], term: &[W]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum = sum.add(*term);
    }
}

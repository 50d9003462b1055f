//! Residues modulo a monic polynomial: what both characteristics share.

use super::{Kernel, Limb};

/// Limbs in an element of the largest degree.
pub const MAX_LIMBS: usize = 16;

/// A polynomial of degree below 1024, lowest limb first.
pub(super) type Constant<W> = [W; MAX_LIMBS];

/// The constants of GF(p)\[t\]/(f), for a monic f of degree n that need not be irreducible.
#[derive(Debug)]
pub struct Ring<W: Limb> {
    degree: usize,
    /// t^n mod f.
    pub(super) tail: Constant<W>,
    pub(super) reducer: W::Reducer,
}

/// What one characteristic keeps for Barrett's reduction.
///
/// With f = t^n − tail and t^2n div f = t^n + reciprocal, a product high·t^n + low has the quotient
/// q = high + (high·reciprocal div t^n) and the remainder low + q·tail mod t^n. The reciprocal has
/// the degree of the tail, so a short tail makes both products cheap.
pub trait Reducer<W>: std::fmt::Debug + Send + Sync {
    fn new(degree: usize, tail: &Constant<W>, reciprocal: &Constant<W>, kernel: Kernel) -> Self;
}

impl<W: Limb> Ring<W> {
    /// The ring for f = t^n + Σ `low[i]`·t^i, where n = `low.len()` is from 1 to 1024.
    pub fn new(low: &[u8], kernel: Kernel) -> Self {
        let degree = low.len();
        let mut tail = [W::ZERO; MAX_LIMBS];
        for (i, &digit) in low.iter().enumerate().filter(|(_, digit)| **digit != 0) {
            tail[i / 64] = tail[i / 64].sub(W::single(i % 64, digit));
        }
        // The reciprocal is tail + tail²/t^n + …, less its fraction.
        let mut reciprocal = tail;
        if low[degree.div_ceil(2)..].iter().any(|&digit| digit != 0) {
            let mut remainder = tail;
            reciprocal.fill(W::ZERO);
            for i in (0..degree).rev() {
                let digit = shift(degree, &tail, &mut remainder);
                reciprocal[i / 64] = reciprocal[i / 64].add(W::single(i % 64, digit));
            }
        }
        Self { degree, tail, reducer: Reducer::new(degree, &tail, &reciprocal, kernel) }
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
        u64::MAX >> spare(self.degree)
    }

    /// Multiplies a residue by t, and returns the digit that overflowed and was reduced.
    pub fn shift(&self, a: &mut [W]) -> u8 {
        shift(self.degree, &self.tail, a)
    }

    /// The p-th power of a residue, without tables.
    pub fn frobenius(&self, a: &[W]) -> Vec<W> {
        let mut power = vec![W::ZERO; self.limbs()];
        W::frobenius(self, a, &mut power);
        power
    }

    /// The product of two residues, for code that runs once for a field.
    pub fn product(&self, a: &[W], b: &[W]) -> Vec<W> {
        let mut product = vec![W::ZERO; self.limbs()];
        W::mul_slices(self, a, b, &mut product);
        product
    }
}

/// The places not in use in the last limb.
#[inline(always)]
pub(super) fn spare(degree: usize) -> u32 {
    (degree.wrapping_neg() % 64) as u32
}

/// `high` shifted up by fewer than 64 places, and filled from the top of `low`.
#[inline(always)]
pub(super) fn shifted_up<W: Limb>(high: W, low: W, places: u32) -> W {
    high.zip(low, |high, low| high << places | low >> 1 >> (63 - places))
}

fn shift<W: Limb>(degree: usize, tail: &Constant<W>, a: &mut [W]) -> u8 {
    let last = (degree - 1) / 64;
    let overflow = a[last].digit((degree - 1) % 64);
    let mut below = W::ZERO;
    for (limb, tail) in a[..=last].iter_mut().zip(tail) {
        below = std::mem::replace(limb, shifted_up(*limb, below, 1).add(tail.scale(overflow)));
    }
    a[last] = a[last].map(|plane| plane & u64::MAX >> spare(degree));
    overflow
}

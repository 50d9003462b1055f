//! Residues modulo a monic polynomial: what both characteristics share.

use super::{Digits, Instructions, Kernel, Limb, Monic};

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
    pub(super) instructions: Instructions,
}

/// What one characteristic keeps for Barrett's reduction.
///
/// With f = t^n − tail and t^2n div f = t^n + reciprocal, a product high·t^n + low has the quotient
/// q = high + (high·reciprocal div t^n) and the remainder low + q·tail mod t^n. The reciprocal has
/// the degree of the tail, so a short tail makes both products cheap.
pub trait Reducer<W>: std::fmt::Debug + Send + Sync {
    fn new(f: &Monic) -> Self;
}

/// Where a product finds its ring: behind a reference, or in the type itself.
///
/// The kernels are written once over this trait. For a [`CONSTANT`](Self::CONSTANT) modulus the
/// compiler folds their shifts, masks and branches.
pub trait RingSource<W: Limb>: Copy {
    /// The modulus, if it is known at compile time.
    const CONSTANT: Option<Monic>;
    /// The ring as built at run time, for the slow paths that all fields share.
    fn ring(&self) -> &Ring<W>;
    /// What the fast paths may use. It may be unknown until `ring` has been called.
    fn instructions(&self) -> Instructions;
}

impl<W: Limb> RingSource<W> for &Ring<W> {
    const CONSTANT: Option<Monic> = None;

    #[inline(always)]
    fn ring(&self) -> &Ring<W> {
        self
    }

    #[inline(always)]
    fn instructions(&self) -> Instructions {
        self.instructions
    }
}

impl<W: Limb> Ring<W> {
    /// The ring for f = t^n + Σ `low[i]`·t^i, where n = `low.len()` is from 1 to 1024.
    pub fn new(low: &[u8], kernel: Kernel) -> Self {
        let f = Monic::new(W::P, low.len(), Digits::new(low));
        Self { instructions: Instructions::new(kernel), ..Self::constant(&f, Reducer::new(&f)) }
    }

    /// A ring that knows nothing of the processor.
    pub(super) const fn constant(f: &Monic, reducer: W::Reducer) -> Self {
        let tail = f.tail.limbs::<W, _>();
        Self { degree: f.degree, tail, reducer, instructions: Instructions::UNKNOWN }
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
        let last = self.limbs() - 1;
        let overflow = a[last].digit((self.degree - 1) % 64);
        let mut below = W::ZERO;
        for (limb, tail) in a[..=last].iter_mut().zip(&self.tail) {
            below = std::mem::replace(limb, shifted_up(*limb, below, 1).add(tail.scale(overflow)));
        }
        a[last] = a[last].map(|plane| plane & self.top_mask());
        overflow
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
pub(super) const fn spare(degree: usize) -> u32 {
    (degree.wrapping_neg() % 64) as u32
}

/// `high` shifted up by fewer than 64 places, and filled from the top of `low`.
#[inline(always)]
pub(super) fn shifted_up<W: Limb>(high: W, low: W, places: u32) -> W {
    high.zip(low, |high, low| high << places | low >> 1 >> (63 - places))
}

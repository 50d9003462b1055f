//! What a ring of coefficients must do.

use crate::arch::vector::Vector;

/// An element of a ring in every lane of a vector.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    type Vector: Vector;
    /// A power of p modulo which the results are right, or 1 for a ring that has no traces.
    const MODULUS: u32;
    /// The length of the longest polynomials that are multiplied without Karatsuba's method.
    const BASE: usize;
    /// How many coefficients of one factor [`strips`](super::strips) keeps in registers: 7 to 12.
    const STRIP: usize = if <Self::Vector as Vector>::BYTES == 64 { 12 } else { 8 };
    /// The number of vectors in a value.
    const PLANES: usize = size_of::<Self>() / <Self::Vector as Vector>::BYTES;
    /// How many rows of a strip to unroll. More than one pays where the instruction for `mul_add`
    /// overwrites its sum, since the sums would otherwise be copied in each row.
    const RUN: usize = 1;
    /// Whether values overflow unless they are [shrunk](Self::shrink).
    const GROWS: bool = false;

    /// An integer in every lane.
    fn constant(vector: Self::Vector, value: u32) -> Self;
    /// Any vector, as proof of the instructions.
    fn vector(self) -> Self::Vector;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// [`product`](super::product::product) for factors of up to about [`BASE`](Self::BASE) terms.
    fn schoolbook<const SQUARE: bool>(a: &[Self], b: &[Self], wide: &mut [Self], room: &mut [Self]);

    /// `self + a·b`.
    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        self.add(a.mul(b))
    }
    /// `self` times σ(`other`), where σ is a sign, 1 or −1, that a ring may give to each value.
    /// Only GF(3) makes use of this. In the other rings σ is always 1.
    #[inline(always)]
    fn times_sign(self, _other: Self) -> Self {
        self
    }
    /// (`self` + a·b)·σ(a)·σ(b). This is cheaper in GF(3) than [`mul_add`](Self::mul_add), and the
    /// same as it in the other rings.
    ///
    /// It lets a running sum s be held as s·σ(x)·σ(y), where x·y is the last product that was added.
    /// To add x′·y′, call this with a = x′·σ(x) and b = y′·σ(y).
    #[inline(always)]
    fn signed_mul_add(self, a: Self, b: Self) -> Self {
        self.mul_add(a, b)
    }
    #[inline(always)]
    fn double(self) -> Self {
        self.add(self)
    }
    #[inline(always)]
    fn neg(self) -> Self {
        self.zero().sub(self)
    }
    #[inline(always)]
    fn zero(self) -> Self {
        Self::constant(self.vector(), 0)
    }
    /// A *small* representative of the same residue. A sum of 80 small values does not overflow.
    /// The factors of a product of polynomials must have small coefficients, and each coefficient
    /// of the result then counts as seven small values at most.
    #[inline(always)]
    fn shrink(self) -> Self {
        self
    }

    /// One coefficient of a product: Σ `a[i]`·`b[last − i]`, for two slices of the same length.
    #[inline(always)]
    fn column(self, a: &[Self], b: &[Self]) -> Self {
        column(self.zero(), a, b)
    }
}

/// [`Lanes::column`], one product at a time.
#[inline(always)]
pub(super) fn column<L: Lanes>(zero: L, a: &[L], b: &[L]) -> L {
    // Two sums take turns, so that neither waits for the last addition.
    let (mut even, mut odd) = (zero, zero);
    for (a, b) in a.iter().zip(b.iter().rev()) {
        (even, odd) = (odd, even.mul_add(*a, *b));
    }
    even.add(odd)
}

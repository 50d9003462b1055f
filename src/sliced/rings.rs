//! What a ring of coefficients must do, and GF(2) and GF(3) bit-sliced.

use super::strips;
use crate::arch::vector::Vector;

/// An element of a ring in every lane of a vector.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    type Vector: Vector;
    /// A power of p modulo which the results are right.
    const MODULUS: u32;
    /// The longest polynomials that are multiplied without Karatsuba's method.
    const BASE: usize;
    /// How many coefficients the schoolbook keeps in registers: from 7 to 12.
    const STRIP: usize = if <Self::Vector as Vector>::BYTES == 64 { 12 } else { 8 };
    /// The vectors in a value.
    const PLANES: usize = size_of::<Self>() / <Self::Vector as Vector>::BYTES;
    /// How many rows of the schoolbook to unroll: more than one where `mul_add` overwrites its sum.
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

    /// `self + a·b`.
    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        self.add(a.mul(b))
    }
    /// A ring may hold a running sum *turned*: times the signs of the last two factors that it took.
    /// This turns a value by the sign of another, or turns it back.
    #[inline(always)]
    fn turn(self, _by: Self) -> Self {
        self
    }
    /// [`mul_add`](Self::mul_add) on a turned sum. Each factor is turned by the one before it.
    #[inline(always)]
    fn turned_mul_add(self, a: Self, b: Self) -> Self {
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
    /// A small representative. Factors must be small, and then a coefficient of a product of
    /// polynomials is less than seven times as large. A sum of 80 small values does not overflow.
    #[inline(always)]
    fn shrink(self) -> Self {
        self
    }

    /// Σ `a[i]`·`b[last − i]`, for slices of one length.
    #[inline(always)]
    fn column(self, a: &[Self], b: &[Self]) -> Self {
        strips::column(self.zero(), a, b)
    }

    /// [`product`](super::product::product) for short factors.
    #[inline(always)]
    fn schoolbook<const SQUARE: bool>(a: &[Self], b: &[Self], wide: &mut [Self], _: &mut [Self]) {
        strips::schoolbook::<Self, SQUARE>(a, b, wide)
    }
}

/// An element of GF(p) in every bit position of a vector.
pub(crate) trait DigitLanes: Lanes {
    const P: u32 = Self::MODULUS;
    const LANES: usize = 8 * <Self::Vector as Vector>::BYTES;

    /// From where the digit is not 0, and where, among those places, it is −1.
    fn from_planes(nonzero: Self::Vector, negative: Self::Vector) -> Self;
    fn nonzero(self) -> Self::Vector;
    /// Where the digit is 2.
    fn twos(self) -> Self::Vector;
}

/// Digits of GF(2).
#[derive(Clone, Copy)]
pub(crate) struct SlicedBit<V>(V);

impl<V: Vector> Lanes for SlicedBit<V> {
    type Vector = V;
    const MODULUS: u32 = 2;
    const BASE: usize = if V::BYTES == 64 { 40 } else { 24 };
    const RUN: usize = if V::BYTES == 64 { 6 } else { 1 };

    #[inline(always)]
    fn constant(vector: V, value: u32) -> Self {
        Self(vector.splat((value % 2).wrapping_neg()))
    }
    #[inline(always)]
    fn vector(self) -> V {
        self.0
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(other)
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        Self(self.0.xor_and(a.0, b.0))
    }
}

impl<V: Vector> DigitLanes for SlicedBit<V> {
    #[inline(always)]
    fn from_planes(nonzero: V, _: V) -> Self {
        Self(nonzero)
    }
    #[inline(always)]
    fn nonzero(self) -> V {
        self.0
    }
    #[inline(always)]
    fn twos(self) -> V {
        self.0.splat(0)
    }
}

/// Digits of GF(3). The sign of a zero means nothing, which makes a sum three 3-input operations
/// and a product two.
#[derive(Clone, Copy)]
pub(crate) struct SlicedTrit<V> {
    nonzero: V,
    negative: V,
}

impl<V: Vector> Lanes for SlicedTrit<V> {
    type Vector = V;
    const MODULUS: u32 = 3;
    const BASE: usize = 28;
    const STRIP: usize = 7;

    #[inline(always)]
    fn constant(vector: V, value: u32) -> Self {
        let plane = |set: bool| vector.splat(u32::from(set).wrapping_neg());
        Self { nonzero: plane(!value.is_multiple_of(3)), negative: plane(value % 3 == 2) }
    }
    #[inline(always)]
    fn vector(self) -> V {
        self.nonzero
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // Where both are nonzero: whether they are equal. Where `self` is zero: whether its sign is wrong.
        let flip = self.nonzero ^ self.negative ^ other.negative;
        Self {
            nonzero: self.nonzero.xor_or_and(other.nonzero, flip),
            negative: self.negative.xor_and(other.nonzero, flip),
        }
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { nonzero: self.nonzero & other.nonzero, negative: self.negative ^ other.negative }
    }
    #[inline(always)]
    fn turn(self, by: Self) -> Self {
        Self { nonzero: self.nonzero, negative: self.negative ^ by.negative }
    }
    /// Once the sum is turned anew, the product is 0 or 1. That saves one operation in eight.
    #[inline(always)]
    fn turned_mul_add(self, a: Self, b: Self) -> Self {
        let one = a.nonzero & b.nonzero;
        let negative = self.nonzero & (self.turn(a).turn(b).negative ^ one);
        Self { nonzero: (self.nonzero ^ one) | negative, negative }
    }
    #[inline(always)]
    fn double(self) -> Self {
        self.neg()
    }
    #[inline(always)]
    fn neg(self) -> Self {
        Self { nonzero: self.nonzero, negative: !self.negative }
    }
}

impl<V: Vector> DigitLanes for SlicedTrit<V> {
    #[inline(always)]
    fn from_planes(nonzero: V, negative: V) -> Self {
        Self { nonzero, negative }
    }
    #[inline(always)]
    fn nonzero(self) -> V {
        self.nonzero
    }
    #[inline(always)]
    fn twos(self) -> V {
        self.nonzero & self.negative
    }
}

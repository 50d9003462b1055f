//! The integers, in lanes of `f64`. Their arithmetic is exact as long as it stays below 2^53.

use super::{lanes::Lanes, strips};
use crate::arch::vector::{MAX_BYTES, Vector};

/// An integer in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Floating<V>(pub V);

impl<V: Vector> Floating<V> {
    pub const LANES: usize = V::BYTES / 8;

    #[inline(always)]
    pub fn splat(vector: V, value: f64) -> Self {
        Self(vector.load_floats(&[value; MAX_BYTES / 8]))
    }
}

impl<V: Vector> Lanes for Floating<V> {
    type Vector = V;
    const MODULUS: u32 = 1;
    // The bound in `sum::exact::batch` counts on at most three levels of Karatsuba's method above this.
    const BASE: usize = 44;
    const RUN: usize = if V::BYTES == 64 { 6 } else { 1 };

    #[inline(always)]
    fn constant(vector: V, value: u32) -> Self {
        Self::splat(vector, value.into())
    }
    #[inline(always)]
    fn vector(self) -> V {
        self.0
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0.add_floats(other.0))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0.sub_floats(other.0))
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0.mul_floats(other.0))
    }
    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        Self(self.0.mul_add_floats(a.0, b.0))
    }
    #[inline(always)]
    fn schoolbook<const SQUARE: bool>(a: &[Self], b: &[Self], wide: &mut [Self], _: &mut [Self]) {
        strips::schoolbook::<Self, SQUARE>(a, b, wide)
    }
}

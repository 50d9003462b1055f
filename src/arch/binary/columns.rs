//! Products and Barrett's reduction, in the multiplier's own registers.
//!
//! Column k is Σ a_i·b_j over i + j = k, and is two limbs long. These functions are inlined both
//! where the lengths are constants, and once where they are not; `L` bounds the length.

use super::{Reducer, aligned};
use crate::arch::clmul::{Carryless, Clmul, Software};

/// What keeps a reduction from moving limbs between kinds of register.
pub(super) trait Columns: Carryless {
    fn add(self, a: Self::Product, b: Self::Product) -> Self::Product;
    /// Two limbs side by side.
    fn pack(self, low: u64, high: u64) -> Self::Product;
    /// `sum` plus the product of the two limbs of `pair`.
    #[inline(always)]
    fn mul_add_pair(self, sum: Self::Product, pair: Self::Product) -> Self::Product {
        let (low, high) = self.split(pair);
        self.mul_add(sum, low, high)
    }
    /// The high limb, moved to the low place.
    fn carry(self, a: Self::Product) -> Self::Product;
    /// Shifts by 0 or 1 places a square, in which no bit then leaves its limb.
    fn spaced_up(self, square: Self::Product, places: u32) -> Self::Product;
    /// The low limb of `low`, shifted down by fewer than 64 places and filled from that of `high`.
    #[inline(always)]
    fn shifted_down(self, low: Self::Product, high: Self::Product, places: u32) -> u64 {
        self.split(low).0 >> places | self.split(high).0 << 1 << (63 - places)
    }
    /// `sum + a·b`, for the low limb of `a`.
    #[inline(always)]
    fn mul_add_low(self, sum: Self::Product, a: Self::Product, b: u64) -> Self::Product {
        self.mul_add(sum, self.split(a).0, b)
    }
}

macro_rules! integer_columns {
    ($multiplier:ty) => {
        impl Columns for $multiplier {
            #[inline(always)]
            fn add(self, a: u128, b: u128) -> u128 {
                a ^ b
            }
            #[inline(always)]
            fn pack(self, low: u64, high: u64) -> u128 {
                u128::from(low) | u128::from(high) << 64
            }
            #[inline(always)]
            fn carry(self, a: u128) -> u128 {
                a >> 64
            }
            #[inline(always)]
            fn spaced_up(self, square: u128, places: u32) -> u128 {
                square << places
            }
        }
    };
}
integer_columns!(Software);
#[cfg(not(target_arch = "x86_64"))]
integer_columns!(Clmul);

#[cfg(target_arch = "x86_64")]
impl Columns for Clmul {
    #[inline(always)]
    fn add(self, a: Self::Product, b: Self::Product) -> Self::Product {
        // SAFETY: SSE2 is part of x86-64.
        unsafe { std::arch::x86_64::_mm_xor_si128(a, b) }
    }
    #[inline(always)]
    fn pack(self, low: u64, high: u64) -> Self::Product {
        // SAFETY: SSE2 is part of x86-64.
        unsafe { std::arch::x86_64::_mm_set_epi64x(high as i64, low as i64) }
    }
    #[inline(always)]
    fn mul_add_pair(self, sum: Self::Product, pair: Self::Product) -> Self::Product {
        // SAFETY: `self` proves PCLMULQDQ.
        self.add(sum, unsafe { std::arch::x86_64::_mm_clmulepi64_si128::<0x10>(pair, pair) })
    }
    #[inline(always)]
    fn carry(self, a: Self::Product) -> Self::Product {
        // SAFETY: SSE2 is part of x86-64.
        unsafe { std::arch::x86_64::_mm_srli_si128::<8>(a) }
    }
    #[inline(always)]
    fn spaced_up(self, square: Self::Product, places: u32) -> Self::Product {
        use std::arch::x86_64::*;
        // SAFETY: SSE2 is part of x86-64.
        unsafe { _mm_sll_epi64(square, _mm_cvtsi32_si128(places as i32)) }
    }
    #[inline(always)]
    fn shifted_down(self, low: Self::Product, high: Self::Product, places: u32) -> u64 {
        use std::arch::x86_64::*;
        // SAFETY: SSE2 is part of x86-64.
        unsafe {
            let low = _mm_srl_epi64(low, _mm_cvtsi32_si128(places as i32));
            let high = _mm_sll_epi64(high, _mm_cvtsi32_si128(64 - places as i32));
            _mm_cvtsi128_si64(_mm_or_si128(low, high)) as u64
        }
    }
    #[inline(always)]
    fn mul_add_low(self, sum: Self::Product, a: Self::Product, b: u64) -> Self::Product {
        use std::arch::x86_64::*;
        // SAFETY: `self` proves PCLMULQDQ.
        self.add(sum, unsafe { _mm_clmulepi64_si128::<0>(a, _mm_cvtsi64_si128(b as i64)) })
    }
}

/// Karatsuba's trick for every pair of places, which halves the work:
/// a_i·b_j + a_j·b_i = (a_i + a_j)(b_i + b_j) + a_i·b_i + a_j·b_j.
#[inline(always)]
pub(super) fn mul<C: Columns, const L: usize>(
    c: C,
    reducer: &Reducer,
    length: usize,
    a: &[u64],
    b: &[u64],
    product: &mut [u64],
) {
    let (limbs, b) = (a.len(), aligned::<L>(b, reducer.spare));
    let (mut pairs, mut columns) = ([c.zero(); L], [[c.zero(); L]; 2]);
    let (pairs, columns) = (&mut pairs[..limbs], &mut columns.as_flattened_mut()[..2 * limbs]);
    // Each a_i·b_i goes into columns i to i + limbs − 1. The top ones come first, since the
    // reduction waits for them.
    for i in (0..limbs).rev() {
        pairs[i] = c.pack(a[i], b[i]);
        columns[limbs - 1 + i] = c.mul_add_pair(columns[limbs + i], pairs[i]);
    }
    for k in 0..limbs - 1 {
        columns[k] = c.add(columns[limbs - 1], columns[limbs + k]);
    }
    for i in (1..limbs).rev() {
        for (column, &other) in columns[i..2 * i].iter_mut().zip(&pairs[..i]).rev() {
            *column = c.mul_add_pair(*column, c.add(pairs[i], other));
        }
    }
    reduce(c, reducer, length, columns, product);
}

/// With s = 2h + r spare places, the aligned square is (a·t^h)²·t^r.
#[inline(always)]
pub(super) fn square<C: Columns, const L: usize>(
    c: C,
    reducer: &Reducer,
    length: usize,
    a: &[u64],
    square: &mut [u64],
) {
    let mut columns = [[c.zero(); L]; 2];
    let columns = &mut columns.as_flattened_mut()[..2 * a.len()];
    let (half, odd) = (aligned::<L>(a, reducer.spare / 2), reducer.spare % 2);
    for (pair, &limb) in columns.chunks_exact_mut(2).zip(&half) {
        pair[0] = c.spaced_up(c.mul_add(c.zero(), limb, limb), odd);
    }
    reduce(c, reducer, length, columns, square);
}

/// Barrett's reduction, where the constants have `length` limbs.
#[inline(always)]
fn reduce<C: Columns>(
    c: C,
    reducer: &Reducer,
    length: usize,
    columns: &mut [C::Product],
    remainder: &mut [u64],
) {
    let limbs = remainder.len();
    let (tail, reciprocal) = (&reducer.tail[..length], &reducer.reciprocal[..length]);
    // From here on only the low limb of each high column counts.
    for k in (limbs..2 * limbs).rev() {
        columns[k] = c.add(columns[k], c.carry(columns[k - 1]));
    }
    let (low, high) = columns.split_at_mut(limbs);
    // Column limbs − 1 + k of high·reciprocal reads only high[k..], so the quotient can overwrite it.
    let mut carry = c.zero();
    for k in 0..=length {
        let mut column = c.zero();
        for j in k..length {
            column = c.mul_add_low(column, high[limbs - 1 + k - j], reciprocal[j]);
        }
        if k > 0 {
            high[k - 1] = c.add(high[k - 1], c.add(carry, column));
        }
        carry = c.carry(column);
    }
    let mut carry = c.zero();
    for k in 0..limbs {
        let mut column = low[k];
        for (j, &tail) in tail.iter().enumerate().take(k + 1) {
            column = c.mul_add_low(column, high[k - j], tail);
        }
        (low[k], carry) = (c.add(column, carry), c.carry(column));
    }
    for k in 0..limbs {
        let above = low.get(k + 1).copied().unwrap_or(c.zero());
        remainder[k] = c.shifted_down(low[k], above, reducer.spare);
    }
}

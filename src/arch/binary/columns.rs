//! Schoolbook products and Barrett's reduction, in the multiplier's own registers.
//!
//! Column k is Σ a_i·b_j over i + j = k, and is two limbs long. These functions are inlined both
//! where the lengths are constants, and once where they are not; `L` bounds the length.

use super::{Reducer, aligned};
use crate::arch::clmul::{Carryless, Hardware, Software};

/// What keeps a reduction from moving limbs between kinds of register.
pub(super) trait Columns: Carryless {
    fn add(self, a: Self::Product, b: Self::Product) -> Self::Product;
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
integer_columns!(Hardware);

#[cfg(target_arch = "x86_64")]
impl Columns for Hardware {
    #[inline(always)]
    fn add(self, a: Self::Product, b: Self::Product) -> Self::Product {
        // SAFETY: SSE2 is part of x86-64.
        unsafe { std::arch::x86_64::_mm_xor_si128(a, b) }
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

#[inline(always)]
pub(super) fn mul<C: Columns, const L: usize>(
    c: C,
    reducer: &Reducer,
    length: usize,
    a: &[u64],
    b: &[u64],
    product: &mut [u64],
) {
    let b = &aligned::<L>(b, reducer.spare)[..a.len()];
    let mut columns = [[c.zero(); L]; 2];
    let columns = &mut columns.as_flattened_mut()[..2 * a.len()];
    // The top columns come first, since the reduction waits for them.
    for (i, &a) in a.iter().enumerate().rev() {
        for (column, &b) in columns[i..i + b.len()].iter_mut().zip(b).rev() {
            *column = c.mul_add(*column, a, b);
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

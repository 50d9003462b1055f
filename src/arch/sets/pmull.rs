//! AArch64 with NEON and its carry-less multiplier, PMULL.

use super::portable::Portable;
use crate::arch::kernel::Kernel;
use crate::arch::set::{CellMultiplier, InstructionSet, Vectors, WordMultiplier, define_set};
use crate::arch::vector::{Vector, bit_operators, methods, proven};
use std::arch::aarch64::*;

define_set! {
    /// NEON and PMULL, which Rust counts as a part of the feature `aes`.
    Pmull(Portable) in Pmull: is_aarch64_feature_detected!("neon", "aes")
}

/// Unlike the bare intrinsic, this may be called from code that gains the feature only by inlining.
#[target_feature(enable = "aes")]
#[inline]
fn pmull(a: u64, b: u64) -> u128 {
    vmull_p64(a, b)
}

impl WordMultiplier for Pmull {
    type Pair = u128;

    #[inline(always)]
    fn low_times(self, a: u128, b: u64) -> u128 {
        proven!(pmull(a as u64, b))
    }
}

impl Vectors for Pmull {
    type Vector = Neon;

    #[inline(always)]
    fn zero(self) -> Neon {
        Neon(proven!(vdupq_n_u8(0)))
    }
}

impl CellMultiplier for Pmull {
    #[inline(always)]
    fn low(self, a: Neon, b: Neon) -> Neon {
        a.splat_cell(&proven!(pmull(a.word::<0>(), b.word::<0>())))
    }
    #[inline(always)]
    fn high(self, a: Neon, b: Neon) -> Neon {
        a.splat_cell(&proven!(pmull(a.word::<1>(), b.word::<1>())))
    }
}

/// A NEON register. One exists only if a [`Pmull`] does.
#[derive(Clone, Copy)]
pub(crate) struct Neon(uint8x16_t);

impl Neon {
    #[inline(always)]
    fn word<const I: i32>(self) -> u64 {
        proven!(vgetq_lane_u64::<I>(vreinterpretq_u64_u8(self.0)))
    }

    /// The whole products of the signed 16-bit lanes.
    #[inline(always)]
    fn wide_products(self, other: Self) -> [int32x4_t; 2] {
        let (a, b) = proven!((vreinterpretq_s16_u8(self.0), vreinterpretq_s16_u8(other.0)));
        proven!([vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b)])
    }

    /// Shifts each 32-bit lane up, or down if `places` is negative.
    #[inline(always)]
    fn shift(self, places: i32) -> Self {
        let lanes = proven!(vshlq_u32(vreinterpretq_u32_u8(self.0), vdupq_n_s32(places)));
        Self(proven!(vreinterpretq_u8_u32(lanes)))
    }
}

bit_operators!(Neon: vandq_u8, vorrq_u8, veorq_u8);

// SAFETY: a register is plain bytes.
unsafe impl Vector for Neon {
    const KERNEL: Kernel = Pmull::KERNEL;

    methods! {
        add: { 8 => vaddq_u8, 16 => vaddq_u16, 32 => vaddq_u32 };
        sub: { 8 => vsubq_u8, 16 => vsubq_u16, 32 => vsubq_u32 };
        mul_low: vmulq_s16;
        saturating_add_bytes: vqaddq_u8;
        min_bytes: vminq_u8;
        look_up: vqtbl1q_u8;
        add_floats: vaddq_f64;
        sub_floats: vsubq_f64;
        mul_floats: vmulq_f64;
        interleave: {
            8 => [vzip1q_u8, vzip2q_u8],
            16 => [vzip1q_u16, vzip2q_u16],
            32 => [vzip1q_u32, vzip2q_u32]
        };
        deinterleave: { 8 => [vuzp1q_u8, vuzp2q_u8], 16 => [vuzp1q_u16, vuzp2q_u16] };
    }

    /// Rust's AArch64 targets enable NEON already.
    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
    #[inline(always)]
    fn splat(self, word: u32) -> Self {
        Self(proven!(vreinterpretq_u8_u32(vdupq_n_u32(word))))
    }
    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        let [low, high] = self.wide_products(other);
        let halves = proven!(vuzp2q_s16(vreinterpretq_s16_s32(low), vreinterpretq_s16_s32(high)));
        Self(proven!(vreinterpretq_u8_s16(halves)))
    }
    #[inline(always)]
    fn dot<const BITS: u32>(self, other: Self) -> Self {
        let [low, high] = self.wide_products(other);
        Self(match BITS {
            8 => proven!(vreinterpretq_u8_u16(vpaddlq_u8(vmulq_u8(self.0, other.0)))),
            _ => proven!(vreinterpretq_u8_s32(vpaddq_s32(low, high))),
        })
    }
    /// Keeps bit i of byte i in each half, where that byte is zero, and sums the bytes of each half.
    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        let places = proven!(vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)));
        let bits = proven!(vandq_u8(vceqzq_u8(self.0), places));
        u16::from_le_bytes(proven!([vaddv_u8(vget_low_u8(bits)), vaddv_u8(vget_high_u8(bits))]))
            .into()
    }
    #[inline(always)]
    fn shift_down(self, places: u32) -> Self {
        self.shift(-(places as i32))
    }
    #[inline(always)]
    fn shift_up(self, places: u32) -> Self {
        self.shift(places as i32)
    }
    #[inline(always)]
    fn swap_words(self) -> Self {
        Self(proven!(vextq_u8::<8>(self.0, self.0)))
    }
}

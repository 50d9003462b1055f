//! NEON vectors.

use super::{Cell, MAX_BYTES, Vector, bit_operators};
use crate::arch::{Kernel, clmul::Hardware};
use std::arch::aarch64::*;

/// A NEON register. One exists only if the processor can run [`Kernel::Pmull`].
#[derive(Clone, Copy)]
pub(super) struct Neon(pub(super) uint8x16_t);

/// Calls NEON intrinsics.
macro_rules! proven {
    ($call:expr) => {
        // SAFETY: a vector exists, so the processor has NEON.
        unsafe { $call }
    };
}

/// The methods that are one instruction for each lane width.
macro_rules! arithmetic {
    ($($method:ident: $narrow:ident $middle:ident $wide:ident;)*) => {$(
        #[inline(always)]
        fn $method<const BITS: u32>(self, other: Self) -> Self {
            let (a, b) = (self.0, other.0);
            Self(match BITS {
                8 => proven!($narrow(a, b)),
                16 => proven!(vreinterpretq_u8_u16($middle(vreinterpretq_u16_u8(a), vreinterpretq_u16_u8(b)))),
                _ => proven!(vreinterpretq_u8_u32($wide(vreinterpretq_u32_u8(a), vreinterpretq_u32_u8(b)))),
            })
        }
    )*};
}

impl Neon {
    pub(super) fn new(kernel: Kernel) -> Option<Self> {
        // SAFETY: any bytes make a register.
        Hardware::new(kernel).map(|_| Self(unsafe { std::mem::zeroed() }))
    }

    /// As lanes of 16 bits.
    #[inline(always)]
    fn halves(self) -> int16x8_t {
        proven!(vreinterpretq_s16_u8(self.0))
    }

    /// With the same proof of the instructions, and these lanes.
    #[inline(always)]
    fn with_halves(self, lanes: int16x8_t) -> Self {
        Self(proven!(vreinterpretq_u8_s16(lanes)))
    }

    /// The whole products of the signed 16-bit lanes.
    #[inline(always)]
    fn wide_products(self, other: Self) -> [int32x4_t; 2] {
        let (a, b) = (self.halves(), other.halves());
        proven!([vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b)])
    }
}

bit_operators!(
    Neon,
    |a, b| Neon(proven!(vandq_u8(a, b))),
    Neon(proven!(vorrq_u8(a, b))),
    Neon(proven!(veorq_u8(a, b)))
);

impl Vector for Neon {
    const KERNEL: Kernel = Kernel::Pmull;
    const BYTES: usize = 16;

    arithmetic! {
        add: vaddq_u8 vaddq_u16 vaddq_u32;
        sub: vsubq_u8 vsubq_u16 vsubq_u32;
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
    fn load(self, bytes: &[u8]) -> Self {
        // SAFETY: `self` proves NEON, and the slice has the 16 bytes.
        Self(unsafe { vld1q_u8(bytes[..16].as_ptr()) })
    }
    #[inline(always)]
    fn bytes(self) -> [u8; MAX_BYTES] {
        let mut bytes = [0; MAX_BYTES];
        // SAFETY: `self` proves NEON, and the array has room.
        unsafe { vst1q_u8(bytes.as_mut_ptr(), self.0) };
        bytes
    }
    #[inline(always)]
    fn saturating_add_bytes(self, other: Self) -> Self {
        Self(proven!(vqaddq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn min_bytes(self, other: Self) -> Self {
        Self(proven!(vminq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        let bits = proven!(vandq_u8(
            vceqzq_u8(self.0),
            vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201))
        ));
        proven!(
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        )
    }
    #[inline(always)]
    fn shift_down(self, places: u32) -> Self {
        Self(proven!(vreinterpretq_u8_u32(vshlq_u32(
            vreinterpretq_u32_u8(self.0),
            vdupq_n_s32(-(places as i32))
        ))))
    }
    #[inline(always)]
    fn shift_up(self, places: u32) -> Self {
        Self(proven!(vreinterpretq_u8_u32(vshlq_u32(
            vreinterpretq_u32_u8(self.0),
            vdupq_n_s32(places as i32)
        ))))
    }
    #[inline(always)]
    fn load_cells(self, cells: &[Cell]) -> Self {
        self.splat_cell(&cells[0])
    }
    #[inline(always)]
    fn store_cells(self, cells: &mut [Cell]) {
        // SAFETY: `self` proves NEON, and a cell has room for the 16 bytes.
        unsafe { vst1q_u8(cells[..1].as_mut_ptr().cast(), self.0) }
    }
    #[inline(always)]
    fn join_cells<'a>(self, cell: impl Fn(usize) -> &'a [u8; 16]) -> Self {
        self.load(cell(0))
    }
    #[inline(always)]
    fn splat_cell(self, cell: &Cell) -> Self {
        // SAFETY: `self` proves NEON, and a cell has the 16 bytes.
        Self(unsafe { vld1q_u8(std::ptr::from_ref(cell).cast()) })
    }
    #[inline(always)]
    fn interleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
        let (a, b) = (self.halves(), other.halves());
        match BITS {
            8 => proven!([Self(vzip1q_u8(self.0, other.0)), Self(vzip2q_u8(self.0, other.0))]),
            _ => proven!([self.with_halves(vzip1q_s16(a, b)), self.with_halves(vzip2q_s16(a, b))]),
        }
    }
    #[inline(always)]
    fn deinterleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
        let (a, b) = (self.halves(), other.halves());
        match BITS {
            8 => proven!([Self(vuzp1q_u8(self.0, other.0)), Self(vuzp2q_u8(self.0, other.0))]),
            _ => proven!([self.with_halves(vuzp1q_s16(a, b)), self.with_halves(vuzp2q_s16(a, b))]),
        }
    }
    #[inline(always)]
    fn look_up(self, indices: Self) -> Self {
        Self(proven!(vqtbl1q_u8(self.0, indices.0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        self.with_halves(proven!(vmulq_s16(self.halves(), other.halves())))
    }
    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        let [low, high] = self.wide_products(other);
        self.with_halves(proven!(vuzp2q_s16(
            vreinterpretq_s16_s32(low),
            vreinterpretq_s16_s32(high)
        )))
    }
    #[inline(always)]
    fn dot<const BITS: u32>(self, other: Self) -> Self {
        let [low, high] = self.wide_products(other);
        Self(match BITS {
            8 => proven!(vreinterpretq_u8_u16(vpaddlq_u8(vmulq_u8(self.0, other.0)))),
            _ => proven!(vreinterpretq_u8_s32(vpaddq_s32(low, high))),
        })
    }
}

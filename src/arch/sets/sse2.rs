//! The portable kernel's vectors on x86-64. Every such processor has SSE2, so they need no proof.

use crate::arch::kernel::Kernel;
use crate::arch::set::WordPair;
use crate::arch::vector::{Vector, bit_operators, look_up_bytes, methods, proven};
use std::arch::x86_64::*;
use std::mem::transmute;

/// An SSE2 register.
#[derive(Clone, Copy)]
pub(crate) struct Xmm(pub(in crate::arch) __m128i);

impl Xmm {
    // SAFETY: any bytes make a register.
    pub(super) const ZERO: Self = unsafe { std::mem::zeroed() };
}

bit_operators!(Xmm: _mm_and_si128, _mm_or_si128, _mm_xor_si128);

// SAFETY: a register is plain bytes.
unsafe impl Vector for Xmm {
    const KERNEL: Kernel = Kernel::Portable;
    const NARROWEST_DOT: u32 = 16;

    methods! {
        add: { 8 => _mm_add_epi8, 16 => _mm_add_epi16, 32 => _mm_add_epi32 };
        sub: { 8 => _mm_sub_epi8, 16 => _mm_sub_epi16, 32 => _mm_sub_epi32 };
        mul_low: _mm_mullo_epi16;
        mul_high: _mm_mulhi_epi16;
        saturating_add_bytes: _mm_adds_epu8;
        min_bytes: _mm_min_epu8;
        interleave: {
            8 => [_mm_unpacklo_epi8, _mm_unpackhi_epi8],
            16 => [_mm_unpacklo_epi16, _mm_unpackhi_epi16],
            32 => [_mm_unpacklo_epi32, _mm_unpackhi_epi32]
        };
        add_floats: _mm_add_pd;
        sub_floats: _mm_sub_pd;
        mul_floats: _mm_mul_pd;
    }

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
    #[inline(always)]
    fn splat(self, word: u32) -> Self {
        Self(proven!(_mm_set1_epi32(word as i32)))
    }
    #[inline(always)]
    fn dot<const BITS: u32>(self, other: Self) -> Self {
        let high = |x: Self| Self(proven!(_mm_srli_epi16::<8>(x.0)));
        match BITS {
            8 => self.mul_low(other).add::<16>(high(self).mul_low(high(other))),
            _ => Self(proven!(_mm_madd_epi16(self.0, other.0))),
        }
    }
    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        proven!(_mm_movemask_epi8(_mm_cmpeq_epi8(self.0, Self::ZERO.0))) as u64
    }
    #[inline(always)]
    fn shift_down(self, places: u32) -> Self {
        Self(proven!(_mm_srl_epi32(self.0, _mm_cvtsi32_si128(places as i32))))
    }
    #[inline(always)]
    fn shift_up(self, places: u32) -> Self {
        Self(proven!(_mm_sll_epi32(self.0, _mm_cvtsi32_si128(places as i32))))
    }
    #[inline(always)]
    fn swap_words(self) -> Self {
        Self(proven!(_mm_shuffle_epi32::<0x4e>(self.0)))
    }
    /// Widens the odd lanes in place and packs them, and does the same after moving the even ones up.
    #[inline(always)]
    fn deinterleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
        let odd = |Self(a), Self(b)| match BITS {
            8 => Self(proven!(_mm_packus_epi16(_mm_srli_epi16::<8>(a), _mm_srli_epi16::<8>(b)))),
            _ => Self(proven!(_mm_packs_epi32(_mm_srai_epi32::<16>(a), _mm_srai_epi32::<16>(b)))),
        };
        [odd(self.shift_up(BITS), other.shift_up(BITS)), odd(self, other)]
    }
    #[inline(always)]
    fn look_up(self, indices: Self) -> Self {
        // SAFETY: a register is 16 bytes of plain data.
        let [table, indices] = unsafe { transmute::<[Self; 2], [[u8; 16]; 2]>([self, indices]) };
        self.load(&look_up_bytes(table, indices))
    }
}

impl WordPair for Xmm {
    #[inline(always)]
    fn new(low: u64, high: u64) -> Self {
        Self(proven!(_mm_set_epi64x(high as i64, low as i64)))
    }
    #[inline(always)]
    fn words(self) -> [u64; 2] {
        // SAFETY: both types are 16 bytes of plain data.
        unsafe { transmute::<__m128i, [u64; 2]>(self.0) }
    }
    #[inline(always)]
    fn down(self) -> Self {
        Self(proven!(_mm_srli_si128::<8>(self.0)))
    }
    #[inline(always)]
    fn each_up(self, places: u32) -> Self {
        Self(proven!(_mm_sll_epi64(self.0, _mm_cvtsi32_si128(places as i32))))
    }
    #[inline(always)]
    fn each_down(self, places: u32) -> Self {
        Self(proven!(_mm_srl_epi64(self.0, _mm_cvtsi32_si128(places as i32))))
    }
}

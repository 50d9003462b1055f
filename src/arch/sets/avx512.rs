//! The vectors of AVX-512.

use super::avx2::{Avx2, avx_methods};
use super::sse2::Xmm;
use crate::arch::kernel::Kernel;
use crate::arch::set::{InstructionSet, Vectors, define_set};
use crate::arch::vector::{Cell, Vector, bit_operators, methods, proven};
use std::arch::x86_64::*;

define_set! {
    /// The parts of AVX-512 that Skylake-SP and all later processors have.
    Avx512(Avx2) in Avx512: is_x86_feature_detected!(
        "avx512f", "avx512bw", "avx512dq", "avx512vl", "bmi1", "bmi2", "lzcnt", "popcnt", "pclmulqdq"
    )
}

impl Vectors for Avx512 {
    type Vector = Zmm;

    #[inline(always)]
    fn zero(self) -> Zmm {
        // SAFETY: any bytes make a register.
        unsafe { std::mem::zeroed() }
    }
}

/// An AVX-512 register. One exists only if an [`Avx512`] does.
#[derive(Clone, Copy)]
pub(crate) struct Zmm(pub(super) __m512i);

bit_operators!(Zmm: _mm512_and_si512, _mm512_or_si512, _mm512_xor_si512);

/// The truth tables of the three inputs of a ternary logic instruction.
const A: i32 = 0xf0;
const B: i32 = 0xcc;
const C: i32 = 0xaa;

// SAFETY: a register is plain bytes.
unsafe impl Vector for Zmm {
    const KERNEL: Kernel = Avx512::KERNEL;

    avx_methods! {
        set: Avx512,
        splat: _mm512_set1_epi32,
        splat_cell: _mm512_broadcast_i32x4,
        shifts: [_mm512_srlv_epi32, _mm512_sllv_epi32],
        shuffle: _mm512_shuffle_epi32,
        unpack: [_mm512_unpacklo_epi64, _mm512_unpackhi_epi64],
    }

    methods! {
        add: { 8 => _mm512_add_epi8, 16 => _mm512_add_epi16, 32 => _mm512_add_epi32 };
        sub: { 8 => _mm512_sub_epi8, 16 => _mm512_sub_epi16, 32 => _mm512_sub_epi32 };
        dot: { 8 => _mm512_maddubs_epi16, 16 => _mm512_madd_epi16 };
        mul_low: _mm512_mullo_epi16;
        mul_high: _mm512_mulhi_epi16;
        saturating_add_bytes: _mm512_adds_epu8;
        min_bytes: _mm512_min_epu8;
        look_up: _mm512_shuffle_epi8;
        interleave: {
            8 => [_mm512_unpacklo_epi8, _mm512_unpackhi_epi8],
            16 => [_mm512_unpacklo_epi16, _mm512_unpackhi_epi16],
            32 => [_mm512_unpacklo_epi32, _mm512_unpackhi_epi32]
        };
        add_floats: _mm512_add_pd;
        sub_floats: _mm512_sub_pd;
        mul_floats: _mm512_mul_pd;
    }

    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        proven!(_mm512_testn_epi8_mask(self.0, self.0))
    }
    #[inline(always)]
    fn join_cells<'a>(self, cell: impl Fn(usize) -> &'a [u8; 16]) -> Self {
        // SAFETY: `self` proves the instructions, and each cell has the 16 bytes.
        Self(unsafe {
            let low = _mm256_loadu2_m128i(cell(1).as_ptr().cast(), cell(0).as_ptr().cast());
            let high = _mm256_loadu2_m128i(cell(3).as_ptr().cast(), cell(2).as_ptr().cast());
            _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
        })
    }
    #[inline(always)]
    fn mul_add_floats(self, a: Self, b: Self) -> Self {
        Self(proven!({
            let (a, b) = (_mm512_castsi512_pd(a.0), _mm512_castsi512_pd(b.0));
            _mm512_castpd_si512(_mm512_fmadd_pd(a, b, _mm512_castsi512_pd(self.0)))
        }))
    }
    #[inline(always)]
    fn xor_and(self, b: Self, c: Self) -> Self {
        Self(proven!(_mm512_ternarylogic_epi64::<{ A ^ (B & C) }>(self.0, b.0, c.0)))
    }
    #[inline(always)]
    fn xor_or_and(self, b: Self, c: Self) -> Self {
        Self(proven!(_mm512_ternarylogic_epi64::<{ (A ^ B) | (B & C) }>(self.0, b.0, c.0)))
    }
}

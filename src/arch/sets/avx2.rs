//! AVX2: its vectors and its binary products. `avx2_trits.rs` has its ternary product.

use super::{pclmul::Pclmul, sse2::Xmm};
use crate::arch::kernel::Kernel;
use crate::arch::set::{CellMultiplier, InstructionSet, Vectors, WordMultiplier, define_set};
use crate::arch::vector::{Cell, Vector, bit_operators, methods, proven};
use std::arch::x86_64::*;

define_set! {
    /// AVX2, and the scalar instructions that came with it.
    Avx2(Pclmul) in Avx2:
        is_x86_feature_detected!("avx2", "bmi1", "bmi2", "lzcnt", "popcnt", "pclmulqdq")
}

impl WordMultiplier for Avx2 {
    type Pair = Xmm;

    #[inline(always)]
    fn low_times(self, a: Xmm, b: u64) -> Xmm {
        self.0.low_times(a, b)
    }
    #[inline(always)]
    fn low_times_high(self, pair: Xmm) -> Xmm {
        self.0.low_times_high(pair)
    }
}

impl Vectors for Avx2 {
    type Vector = Ymm;

    #[inline(always)]
    fn zero(self) -> Ymm {
        // SAFETY: any bytes make a register.
        unsafe { std::mem::zeroed() }
    }
}

/// Without VPCLMULQDQ each half of a register is multiplied by itself.
impl CellMultiplier for Avx2 {
    #[inline(always)]
    fn low(self, a: Ymm, b: Ymm) -> Ymm {
        a.mul_halves::<0x00>(b)
    }
    #[inline(always)]
    fn high(self, a: Ymm, b: Ymm) -> Ymm {
        a.mul_halves::<0x11>(b)
    }
}

/// An AVX2 register. One exists only if an [`Avx2`] does.
#[derive(Clone, Copy)]
pub(crate) struct Ymm(pub(super) __m256i);

impl Ymm {
    /// In each cell, the carry-less product of the words that `WORDS` selects.
    #[inline(always)]
    fn mul_halves<const WORDS: i32>(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self(proven!({
            let high = [_mm256_extracti128_si256::<1>(a), _mm256_extracti128_si256::<1>(b)];
            _mm256_set_m128i(
                _mm_clmulepi64_si128::<WORDS>(high[0], high[1]),
                _mm_clmulepi64_si128::<WORDS>(_mm256_castsi256_si128(a), _mm256_castsi256_si128(b)),
            )
        }))
    }
}

/// The methods of [`Vector`] that AVX2 and AVX-512 write alike, from the names of their intrinsics.
macro_rules! avx_methods {
    (
        set: $set:ident,
        splat: $splat:ident,
        splat_cell: $splat_cell:ident,
        shifts: [$down:ident, $up:ident],
        shuffle: $shuffle:ident,
        unpack: [$low:ident, $high:ident],
    ) => {
        #[inline(always)]
        fn enable<T>(self, work: impl FnOnce() -> T) -> T {
            proven!($set::assume()).enable(work)
        }
        #[inline(always)]
        fn splat(self, word: u32) -> Self {
            Self(proven!($splat(word as i32)))
        }
        #[inline(always)]
        fn splat_cell(self, cell: &Cell) -> Self {
            Self(proven!($splat_cell(Xmm::ZERO.splat_cell(cell).0)))
        }
        #[inline(always)]
        fn shift_down(self, places: u32) -> Self {
            Self(proven!($down(self.0, self.splat(places).0)))
        }
        #[inline(always)]
        fn shift_up(self, places: u32) -> Self {
            Self(proven!($up(self.0, self.splat(places).0)))
        }
        #[inline(always)]
        fn swap_words(self) -> Self {
            Self(proven!($shuffle::<0x4e>(self.0)))
        }
        /// First moves the even lanes of each cell to its low word, and the odd ones to its high word.
        #[inline(always)]
        fn deinterleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
            let order = self.splat_cell(match BITS {
                8 => &0x0f0d_0b09_0705_0301_0e0c_0a08_0604_0200,
                _ => &0x0f0e_0b0a_0706_0302_0d0c_0908_0504_0100,
            });
            let (a, b) = (self.look_up(order).0, other.look_up(order).0);
            proven!([Self($low(a, b)), Self($high(a, b))])
        }
    };
}
pub(super) use avx_methods;

bit_operators!(Ymm: _mm256_and_si256, _mm256_or_si256, _mm256_xor_si256);

// SAFETY: a register is plain bytes.
unsafe impl Vector for Ymm {
    const KERNEL: Kernel = Avx2::KERNEL;

    avx_methods! {
        set: Avx2,
        splat: _mm256_set1_epi32,
        splat_cell: _mm256_broadcastsi128_si256,
        shifts: [_mm256_srlv_epi32, _mm256_sllv_epi32],
        shuffle: _mm256_shuffle_epi32,
        unpack: [_mm256_unpacklo_epi64, _mm256_unpackhi_epi64],
    }

    methods! {
        add: { 8 => _mm256_add_epi8, 16 => _mm256_add_epi16, 32 => _mm256_add_epi32 };
        sub: { 8 => _mm256_sub_epi8, 16 => _mm256_sub_epi16, 32 => _mm256_sub_epi32 };
        dot: { 8 => _mm256_maddubs_epi16, 16 => _mm256_madd_epi16 };
        mul_low: _mm256_mullo_epi16;
        mul_high: _mm256_mulhi_epi16;
        saturating_add_bytes: _mm256_adds_epu8;
        min_bytes: _mm256_min_epu8;
        look_up: _mm256_shuffle_epi8;
        interleave: {
            8 => [_mm256_unpacklo_epi8, _mm256_unpackhi_epi8],
            16 => [_mm256_unpacklo_epi16, _mm256_unpackhi_epi16],
            32 => [_mm256_unpacklo_epi32, _mm256_unpackhi_epi32]
        };
        add_floats: _mm256_add_pd;
        sub_floats: _mm256_sub_pd;
        mul_floats: _mm256_mul_pd;
    }

    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        let zeros = proven!(_mm256_cmpeq_epi8(self.0, _mm256_setzero_si256()));
        u64::from(proven!(_mm256_movemask_epi8(zeros)) as u32)
    }
    #[inline(always)]
    fn join_cells<'a>(self, cell: impl Fn(usize) -> &'a [u8; 16]) -> Self {
        // SAFETY: `self` proves the instructions, and each cell has the 16 bytes.
        Self(unsafe { _mm256_loadu2_m128i(cell(1).as_ptr().cast(), cell(0).as_ptr().cast()) })
    }
}

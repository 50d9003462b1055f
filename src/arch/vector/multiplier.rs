//! Carry-less products in every cell of a vector.

use super::Vector;
use crate::arch::Kernel;

/// Proof that the processor multiplies binary polynomials of 64 bits.
pub(crate) trait Multiplier: Copy + Send + Sync + 'static {
    type Vector: Vector;
    /// Whether it has [`map_bytes`](Self::map_bytes).
    const MAPS_BYTES: bool = false;

    /// Any vector, as proof of its instructions.
    fn vector(self) -> Self::Vector;
    /// Runs `work` with the vector's instructions and the multiplier's enabled.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;
    /// In each cell, the product of the low words.
    fn low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In each cell, the product of the high words.
    fn high(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// One linear map on each byte: bit i of the result is its dot product with byte 7 − i of `matrix`.
    fn map_bytes(self, _bytes: Self::Vector, _matrix: u64) -> Self::Vector {
        unreachable!("the caller has asked `MAPS_BYTES`")
    }
}

/// Work to be done with a multiplier.
pub(crate) trait MultiplierVisitor {
    type Output;
    fn visit<M: Multiplier>(&self, multiplier: M) -> Self::Output;
}

impl Kernel {
    /// Whether this kernel may use any multiplier.
    pub(crate) fn has_multiplier(self) -> bool {
        struct Any;

        impl MultiplierVisitor for Any {
            type Output = ();
            fn visit<M: Multiplier>(&self, _: M) {}
        }
        self.with_multipliers(&Any).next().is_some()
    }

    /// What `visitor` makes of each multiplier that this kernel may use, the fastest first.
    /// Only those that are asked for are visited.
    pub(crate) fn with_multipliers<W: MultiplierVisitor>(
        self,
        visitor: &W,
    ) -> impl Iterator<Item = W::Output> {
        type Maker<W, T> = fn(Kernel, &W) -> Option<T>;
        let makers: &[Maker<W, W::Output>] = &[
            #[cfg(target_arch = "x86_64")]
            |kernel, visitor| Some(visitor.visit(x86::FourCells::new(kernel)?)),
            #[cfg(target_arch = "x86_64")]
            |kernel, visitor| Some(visitor.visit(x86::TwoCellsWithGfni::new(kernel)?)),
            #[cfg(target_arch = "x86_64")]
            |kernel, visitor| Some(visitor.visit(x86::TwoCells::new(kernel)?)),
            #[cfg(target_arch = "x86_64")]
            |kernel, visitor| Some(visitor.visit(x86::CellByCell::new(kernel)?)),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            |kernel, visitor| Some(visitor.visit(super::neon::Neon::new(kernel)?)),
        ];
        Vec::from(makers).into_iter().filter_map(move |make| make(self, visitor))
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Kernel, Multiplier};
    use crate::arch::vector::x86::{Ymm, Zmm};
    use std::arch::x86_64::*;

    /// A multiplier from its vector, the features that it needs besides, its product and any map
    /// of bytes.
    macro_rules! multiplier {
        (
            $(#[$doc:meta])* $name:ident($vector:ident), [$($feature:tt),*], $enabled:literal,
            $product:ident $(, $affine:ident, $splat:ident)?
        ) => {
            $(#[$doc])*
            #[derive(Clone, Copy)]
            pub(super) struct $name($vector);

            impl $name {
                pub(super) fn new(kernel: Kernel) -> Option<Self> {
                    $vector::new(kernel).filter(|_| $(is_x86_feature_detected!($feature))&&*).map(Self)
                }
            }

            impl Multiplier for $name {
                type Vector = $vector;

                #[inline(always)]
                fn vector(self) -> $vector {
                    self.0
                }
                #[inline(always)]
                fn enable<T>(self, work: impl FnOnce() -> T) -> T {
                    #[target_feature(enable = $enabled)]
                    #[inline]
                    fn enabled<T>(work: impl FnOnce() -> T) -> T {
                        work()
                    }
                    // SAFETY: the vector proves its features, and `new` asked for the others.
                    unsafe { enabled(work) }
                }
                #[inline(always)]
                fn low(self, a: $vector, b: $vector) -> $vector {
                    // SAFETY: `self` proves the instruction.
                    $vector(unsafe { $product::<0x00>(a.0, b.0) })
                }
                #[inline(always)]
                fn high(self, a: $vector, b: $vector) -> $vector {
                    // SAFETY: `self` proves the instruction.
                    $vector(unsafe { $product::<0x11>(a.0, b.0) })
                }
                $(
                    const MAPS_BYTES: bool = true;

                    #[inline(always)]
                    fn map_bytes(self, bytes: $vector, matrix: u64) -> $vector {
                        // SAFETY: `self` proves the instructions.
                        $vector(unsafe { $affine::<0>(bytes.0, $splat(matrix as i64)) })
                    }
                )?
            }
        };
    }

    multiplier!(
        /// VPCLMULQDQ and GFNI with AVX-512, where they come together.
        FourCells(Zmm), ["vpclmulqdq", "gfni"], "avx512f,avx512bw,vpclmulqdq,gfni",
        _mm512_clmulepi64_epi128, _mm512_gf2p8affine_epi64_epi8, _mm512_set1_epi64
    );
    multiplier!(
        /// VPCLMULQDQ and GFNI with AVX2.
        TwoCellsWithGfni(Ymm), ["vpclmulqdq", "gfni"], "avx2,vpclmulqdq,gfni",
        _mm256_clmulepi64_epi128, _mm256_gf2p8affine_epi64_epi8, _mm256_set1_epi64x
    );
    multiplier!(
        /// VPCLMULQDQ with AVX2.
        TwoCells(Ymm), ["vpclmulqdq"], "avx2,vpclmulqdq", _mm256_clmulepi64_epi128
    );
    multiplier!(
        /// PCLMULQDQ on each half of an AVX2 register.
        CellByCell(Ymm), ["pclmulqdq"], "avx2,pclmulqdq", by_halves
    );

    #[target_feature(enable = "avx2,pclmulqdq")]
    #[inline]
    fn by_halves<const WORDS: i32>(a: __m256i, b: __m256i) -> __m256i {
        let (a_high, b_high) = (_mm256_extracti128_si256::<1>(a), _mm256_extracti128_si256::<1>(b));
        _mm256_set_m128i(
            _mm_clmulepi64_si128::<WORDS>(a_high, b_high),
            _mm_clmulepi64_si128::<WORDS>(_mm256_castsi256_si128(a), _mm256_castsi256_si128(b)),
        )
    }
}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod pmull {
    use super::Multiplier;
    use crate::arch::vector::neon::Neon;
    use std::arch::aarch64::*;

    #[target_feature(enable = "neon,aes")]
    #[inline]
    fn product<const WORD: i32>(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        let (a, b) = (vreinterpretq_u64_u8(a), vreinterpretq_u64_u8(b));
        vreinterpretq_u8_p128(vmull_p64(vgetq_lane_u64::<WORD>(a), vgetq_lane_u64::<WORD>(b)))
    }

    impl Multiplier for Neon {
        type Vector = Self;

        #[inline(always)]
        fn vector(self) -> Self {
            self
        }
        #[inline(always)]
        fn enable<T>(self, work: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "neon,aes")]
            #[inline]
            fn enabled<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: a `Neon` exists only where there is PMULL.
            unsafe { enabled(work) }
        }
        #[inline(always)]
        fn low(self, a: Self, b: Self) -> Self {
            // SAFETY: `self` proves PMULL.
            Self(unsafe { product::<0>(a.0, b.0) })
        }
        #[inline(always)]
        fn high(self, a: Self, b: Self) -> Self {
            // SAFETY: `self` proves PMULL.
            Self(unsafe { product::<1>(a.0, b.0) })
        }
    }
}

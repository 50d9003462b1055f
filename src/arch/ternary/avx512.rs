//! The product on AVX-512: eight lanes each multiply a limb of a by one digit of b.

use super::{Multiplier, Wide};
use crate::arch::{Limb, Trits};
use std::arch::x86_64::*;

/// Proof that the processor has AVX-512F.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

impl Avx512 {
    #[target_feature(enable = "avx512f")]
    #[inline]
    pub(super) fn new() -> Self {
        Self(())
    }
}

/// Eight limbs, as their two planes. One exists only if an [`Avx512`] does.
#[derive(Clone, Copy)]
struct Lanes(__m512i, __m512i);

/// Evaluates an expression in `$x` for both planes of a [`Lanes`].
macro_rules! each_plane {
    ($lanes:expr, $x:ident => $body:expr) => {{
        let Lanes(ones, twos) = $lanes;
        // SAFETY: a `Lanes` proves AVX-512.
        unsafe {
            Lanes(
                {
                    let $x = ones;
                    $body
                },
                {
                    let $x = twos;
                    $body
                },
            )
        }
    }};
}

impl Lanes {
    #[inline(always)]
    fn splat(_: Avx512, limb: Trits) -> Self {
        let (ones, twos) = limb.planes();
        // SAFETY: the token proves AVX-512.
        unsafe { Self(_mm512_set1_epi64(ones as i64), _mm512_set1_epi64(twos as i64)) }
    }

    /// a + b is 1 where just one of a = 1, a = 2 and b = 1 holds, and neither or both are 2.
    #[inline(always)]
    fn add(self, b: Self) -> Self {
        const JUST_ONE: i32 = 0x16;
        const FIRST_AND_OTHERS_EQUAL: i32 = 0x90;
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let ones = _mm512_ternarylogic_epi64::<JUST_ONE>(self.0, self.1, b.0);
            let twos = _mm512_ternarylogic_epi64::<JUST_ONE>(self.1, self.0, b.1);
            Self(
                _mm512_ternarylogic_epi64::<FIRST_AND_OTHERS_EQUAL>(ones, self.1, b.1),
                _mm512_ternarylogic_epi64::<FIRST_AND_OTHERS_EQUAL>(twos, self.0, b.0),
            )
        }
    }

    /// Multiplies lane i by digit `first` + i of the same lane of `b`.
    #[inline(always)]
    fn scaled(self, b: Self, first: usize) -> Self {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let bit = _mm512_setr_epi64(1, 2, 4, 8, 16, 32, 64, 128);
            let bit = _mm512_sllv_epi64(bit, _mm512_set1_epi64(first as i64));
            let (plus, minus) =
                (_mm512_test_epi64_mask(b.0, bit), _mm512_test_epi64_mask(b.1, bit));
            Self(
                _mm512_mask_mov_epi64(_mm512_maskz_mov_epi64(plus, self.0), minus, self.1),
                _mm512_mask_mov_epi64(_mm512_maskz_mov_epi64(plus, self.1), minus, self.0),
            )
        }
    }

    /// Shifts lane i up by `first` + i places, into a low limb and a high one.
    #[inline(always)]
    fn spread(self, first: usize) -> (Self, Self) {
        // SAFETY: `self` proves AVX-512.
        let (up, down) = unsafe {
            let lane = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
            let up = _mm512_add_epi64(lane, _mm512_set1_epi64(first as i64));
            (up, _mm512_sub_epi64(_mm512_set1_epi64(64), up))
        };
        (
            each_plane!(self, x => _mm512_sllv_epi64(x, up)),
            each_plane!(self, x => _mm512_srlv_epi64(x, down)),
        )
    }

    /// The sum of the lanes of `self`, and that of `other`.
    #[inline(always)]
    fn totals(self, other: Self) -> [Trits; 2] {
        // SAFETY: `self` proves AVX-512.
        let sum = unsafe {
            let (a, b) = (self, other);
            Self(_mm512_unpacklo_epi64(a.0, b.0), _mm512_unpacklo_epi64(a.1, b.1))
                .add(Self(_mm512_unpackhi_epi64(a.0, b.0), _mm512_unpackhi_epi64(a.1, b.1)))
        };
        let sum = sum.add(each_plane!(sum, x => _mm512_alignr_epi64::<4>(x, x)));
        let sum = sum.add(each_plane!(sum, x => _mm512_alignr_epi64::<2>(x, x)));
        // SAFETY: both types are 128 bytes of plain data.
        let [ones, twos] =
            unsafe { std::mem::transmute::<[__m512i; 2], [[u64; 8]; 2]>([sum.0, sum.1]) };
        [Trits::from_planes(ones[0], twos[0]), Trits::from_planes(ones[1], twos[1])]
    }
}

impl Multiplier for Avx512 {
    #[inline(always)]
    fn product<const L: usize>(self, n: usize, a: &[Trits], b: &[Trits]) -> Wide<L> {
        let (last, zero) = (a.len() - 1, Lanes::splat(self, Trits::ZERO));
        let mut wide = [[Trits::ZERO; L]; 2];
        let mut carry = zero;
        for (pair, limbs) in wide.as_flattened_mut().chunks_exact_mut(2).take(a.len()).enumerate() {
            let (low, middle) = self.column(n, a, b, 2 * pair, carry);
            let high = if pair == last {
                middle
            } else {
                let high;
                (high, carry) = self.column(n, a, b, 2 * pair + 1, middle);
                high
            };
            limbs.copy_from_slice(&low.totals(high));
        }
        wide
    }
}

impl Avx512 {
    /// `low` + Σ a_i·b_j over i + j = k: a low limb and a high one, each spread over the lanes.
    #[inline(always)]
    fn column(
        self,
        n: usize,
        a: &[Trits],
        b: &[Trits],
        k: usize,
        mut low: Lanes,
    ) -> (Lanes, Lanes) {
        let (least, most) = (k.saturating_sub(a.len() - 1), k.min(a.len() - 1));
        let mut high = Lanes::splat(self, Trits::ZERO);
        for group in 0..(n - 64 * least).min(64).div_ceil(8) {
            let mut sum =
                Lanes::splat(self, a[k - least]).scaled(Lanes::splat(self, b[least]), 8 * group);
            for j in least + 1..most + 1 {
                sum = sum
                    .add(Lanes::splat(self, a[k - j]).scaled(Lanes::splat(self, b[j]), 8 * group));
            }
            let spread = sum.spread(8 * group);
            (low, high) = (low.add(spread.0), high.add(spread.1));
        }
        (low, high)
    }
}

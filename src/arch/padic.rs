//! Products of polynomials with small integer coefficients: the inner loop of p-adic arithmetic.

use super::Kernel;

/// The zeros before and after each row, which let a vector hang over its ends.
pub(crate) const PADDING: usize = 32;
/// Sums are formed in groups of this many.
pub(crate) const GROUP: usize = 16;

/// Polynomials of `len` coefficients each, with [`PADDING`] zeros before, between and after them.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub data: &'a [i32],
    pub len: usize,
    pub count: usize,
}

impl<'a> Rows<'a> {
    /// A row with the padding on both of its sides.
    #[inline(always)]
    fn padded(self, row: usize) -> &'a [i32] {
        &self.data[row * (self.len + PADDING)..][..self.len + 2 * PADDING]
    }
}

/// Adds to `sums[k]` the coefficient of t^(`first` + k) in Σ a_i·b_j over i + j = `column`.
///
/// The length of `sums` is a multiple of [`GROUP`]. Sums wrap on overflow.
pub(crate) fn add_products(
    kernel: Kernel,
    sums: &mut [i64],
    first: usize,
    column: usize,
    a: Rows<'_>,
    b: Rows<'_>,
) {
    let job = Job { column, a, b };
    #[cfg(target_arch = "x86_64")]
    if kernel == Kernel::Avx512 && kernel.is_available() {
        // SAFETY: the processor has just been asked.
        return unsafe { avx512::add_products(job, sums, first) };
    }
    kernel.enable(
        #[inline(always)]
        || {
            for (k, sums) in sums.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
                let mut group = *sums;
                for (a, b) in job.overlaps(first + k * GROUP, GROUP) {
                    for (&a, b) in a[1..].iter().zip(b.windows(GROUP).rev().skip(1)) {
                        for (sum, &b) in group.iter_mut().zip(b) {
                            *sum = sum.wrapping_add(i64::from(a).wrapping_mul(b.into()));
                        }
                    }
                }
                *sums = group;
            }
        },
    );
}

#[derive(Clone, Copy)]
struct Job<'a> {
    column: usize,
    a: Rows<'a>,
    b: Rows<'a>,
}

impl<'a> Job<'a> {
    /// For each pair of rows, the parts that reach the `width` coefficients from t^`first` on.
    ///
    /// The m-th entry of one goes with the m-th window from the end of the other. Both start one
    /// place early, with a pair that adds nothing.
    #[inline(always)]
    fn overlaps(self, first: usize, width: usize) -> impl Iterator<Item = (&'a [i32], &'a [i32])> {
        let Self { column, a, b } = self;
        let (low, high) = ((first + 1).saturating_sub(b.len), a.len.min(first + width));
        let rows = if low < high { a.count.min(column + 1) } else { 0 };
        ((column + 1).saturating_sub(b.count)..rows).map(
            #[inline(always)]
            move |i| {
                let reach = PADDING + first + 1;
                (
                    &a.padded(i)[PADDING + low - 1..PADDING + high],
                    &b.padded(column - i)[reach - high..reach - low + width],
                )
            },
        )
    }
}

#[cfg(target_arch = "x86_64")]
mod avx512 {
    use super::{GROUP, Job};
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx512f")]
    pub(super) fn add_products(job: Job<'_>, sums: &mut [i64], first: usize) {
        let (pairs, rest) = sums.as_chunks_mut::<GROUP>().0.as_chunks_mut::<2>();
        for (k, pair) in pairs.iter_mut().enumerate() {
            add_groups(job, pair, first + 2 * GROUP * k);
        }
        if let Some(last) = rest.first_chunk_mut::<1>() {
            add_groups(job, last, first + 2 * GROUP * pairs.len());
        }
    }

    /// The multiplier reads the even lanes alone. So one load of b serves the even sums with one
    /// coefficient of a, and the odd sums with the next.
    #[target_feature(enable = "avx512f")]
    #[inline]
    fn add_groups<const G: usize>(job: Job<'_>, sums: &mut [[i64; GROUP]; G], first: usize) {
        let (mut even, mut odd) = ([_mm512_setzero_si512(); G], [_mm512_setzero_si512(); G]);
        for (a, b) in job.overlaps(first, G * GROUP) {
            assert!(b.len() + 1 == a.len() + G * GROUP);
            let (mut next, mut m) = (_mm512_setzero_si512(), a.len());
            let mut window = b.as_ptr();
            while m > 0 {
                m -= 1;
                let this = _mm512_set1_epi32(a[m]);
                let mut g = 0;
                while g < G {
                    // SAFETY: by the assertion, b has a window of G groups for each entry of a.
                    let b = unsafe { window.add(g * GROUP).cast::<Unaligned>().read().0 };
                    even[g] = _mm512_add_epi64(even[g], _mm512_mul_epi32(this, b));
                    odd[g] = _mm512_add_epi64(odd[g], _mm512_mul_epi32(next, b));
                    g += 1;
                }
                (next, window) = (this, window.wrapping_add(1));
            }
        }
        let orders = [
            _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11),
            _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15),
        ];
        for g in 0..G {
            for (half, order) in sums[g].as_chunks_mut::<8>().0.iter_mut().zip(orders) {
                let terms = _mm512_permutex2var_epi64(even[g], order, odd[g]);
                // SAFETY: `half` is one vector long.
                unsafe {
                    let sum = _mm512_add_epi64(_mm512_loadu_epi64(half.as_ptr()), terms);
                    _mm512_storeu_epi64(half.as_mut_ptr(), sum);
                }
            }
        }
    }

    #[repr(C, packed)]
    struct Unaligned(__m512i);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SeededRng;
    use rand_core::Rng;

    #[test]
    fn every_kernel_matches_the_schoolbook() {
        let mut rng = SeededRng::new(1);
        for _ in 0..300 {
            let mut below = |bound: usize| rng.next_u32() as usize % bound;
            let mut random = || {
                let (len, count) = (below(70), below(4));
                let mut data = vec![0; PADDING];
                for _ in 0..count {
                    data.extend((0..len).map(|_| below(1 << 28) as i32 - (1 << 27)));
                    data.extend([0; PADDING]);
                }
                (data, len, count)
            };
            let stores = [random(), random()];
            let [a, b] =
                [0, 1].map(|i| Rows { data: &stores[i].0, len: stores[i].1, count: stores[i].2 });
            let (first, column, width) = (below(90), below(4), GROUP * below(6));
            let mut expected = vec![7; 200];
            for i in (0..a.count).filter(|&i| i <= column && column - i < b.count) {
                for (k, l) in (0..a.len).flat_map(|k| (0..b.len).map(move |l| (k, l))) {
                    let (x, y) = (a.padded(i)[PADDING + k], b.padded(column - i)[PADDING + l]);
                    expected[k + l] += i64::from(x) * i64::from(y);
                }
            }
            for kernel in Kernel::available() {
                let mut sums = vec![7; width];
                add_products(kernel, &mut sums, first, column, a, b);
                assert_eq!(sums, expected[first..first + width], "{kernel}");
            }
        }
    }
}

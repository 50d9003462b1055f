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

    /// The rows from this one on.
    pub(crate) fn skip(self, rows: usize) -> Self {
        Self { data: &self.data[rows * (self.len + PADDING)..], count: self.count - rows, ..self }
    }

    /// The first rows.
    pub(crate) fn take(self, rows: usize) -> Self {
        Self { count: self.count.min(rows), ..self }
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
    match kernel {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the guard asks the processor.
        Kernel::Avx512 if is_x86_feature_detected!("avx512f") => unsafe {
            x86::avx512(job, sums, first)
        },
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the guard asks the processor.
        Kernel::Avx2 if is_x86_feature_detected!("avx2") => unsafe { x86::avx2(job, sums, first) },
        _ => portable(job, sums, first),
    }
}

fn portable(job: Job<'_>, sums: &mut [i64], first: usize) {
    const WIDTH: usize = 8;
    for (k, sums) in sums.as_chunks_mut::<WIDTH>().0.iter_mut().enumerate() {
        let mut group = *sums;
        for (a, b) in job.overlaps(first + k * WIDTH, WIDTH) {
            for (m, &a) in a.iter().rev().enumerate() {
                let window = &b[m..m + WIDTH];
                for i in 0..WIDTH {
                    group[i] = group[i].wrapping_add(i64::from(a) * i64::from(window[i]));
                }
            }
        }
        *sums = group;
    }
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
    /// The m-th entry from the end of one goes with the m-th window of the other. The last such
    /// pair adds nothing: it is there for the odd lanes of a vector.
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
mod x86 {
    use super::{GROUP, Job};
    use std::arch::x86_64::*;
    use std::mem::transmute;

    /// Reads without the checks that `read_unaligned` has in debug builds.
    #[repr(C, packed)]
    struct Unaligned<V>(V);

    /// Defines `$name(job, sums, first)`, which forms the sums of `V` vectors of `$lanes` words.
    ///
    /// The multiplier reads the even words alone. So one load of b serves the even sums with one
    /// coefficient of a, and the odd sums with the next.
    macro_rules! tile {
        ($name:ident, $feature:literal, $vector:ty, $lanes:literal, $splat:ident, $add:ident, $mul:ident) => {
            #[target_feature(enable = $feature)]
            #[inline]
            fn $name<const V: usize>(job: Job<'_>, sums: &mut [i64], first: usize) {
                let (mut even, mut odd) = ([$splat(0); V], [$splat(0); V]);
                for (a, b) in job.overlaps(first, V * $lanes) {
                    assert!(b.len() + 1 == a.len() + V * $lanes);
                    let (mut next, mut m, mut window) = ($splat(0), a.len(), b.as_ptr());
                    while m > 0 {
                        m -= 1;
                        let (this, mut v) = ($splat(a[m]), 0);
                        while v < V {
                            let place =
                                window.wrapping_add(v * $lanes).cast::<Unaligned<$vector>>();
                            // SAFETY: by the assertion, b has a whole window for each entry of a.
                            let b = unsafe { (*place).0 };
                            even[v] = $add(even[v], $mul(this, b));
                            odd[v] = $add(odd[v], $mul(next, b));
                            v += 1;
                        }
                        (next, window) = (this, window.wrapping_add(1));
                    }
                }
                for (v, sums) in
                    sums[..V * $lanes].as_chunks_mut::<$lanes>().0.iter_mut().enumerate()
                {
                    // SAFETY: both types are plain data of one size.
                    let terms = unsafe {
                        transmute::<[$vector; 2], [[i64; $lanes / 2]; 2]>([even[v], odd[v]])
                    };
                    for i in 0..$lanes {
                        sums[i] = sums[i].wrapping_add(terms[i % 2][i / 2]);
                    }
                }
            }
        };
    }
    tile!(wide, "avx512f", __m512i, 16, _mm512_set1_epi32, _mm512_add_epi64, _mm512_mul_epi32);
    tile!(narrow, "avx2", __m256i, 8, _mm256_set1_epi32, _mm256_add_epi64, _mm256_mul_epi32);

    #[target_feature(enable = "avx512f")]
    pub(super) fn avx512(job: Job<'_>, sums: &mut [i64], first: usize) {
        for (k, sums) in sums.chunks_mut(2 * GROUP).enumerate() {
            match sums.len() {
                GROUP => wide::<1>(job, sums, first + 2 * GROUP * k),
                _ => wide::<2>(job, sums, first + 2 * GROUP * k),
            }
        }
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn avx2(job: Job<'_>, sums: &mut [i64], first: usize) {
        for (k, sums) in sums.chunks_mut(GROUP).enumerate() {
            narrow::<2>(job, sums, first + GROUP * k);
        }
    }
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

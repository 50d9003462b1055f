//! Vectors of four `f64`, and the choice of instructions for them.

use crate::Kernel;
use std::ops::{Add, Mul, Sub};

/// Four numbers in memory, which never straddle a cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(32))]
pub(crate) struct Quad(pub [f64; 4]);

impl Quad {
    /// The numbers, one by one.
    pub(crate) fn flat(quads: &[Self]) -> &[f64] {
        // SAFETY: a `Quad` is four `f64` with no padding.
        unsafe { std::slice::from_raw_parts(quads.as_ptr().cast(), 4 * quads.len()) }
    }

    pub(crate) fn flat_mut(quads: &mut [Self]) -> &mut [f64] {
        // SAFETY: as in `flat`.
        unsafe { std::slice::from_raw_parts_mut(quads.as_mut_ptr().cast(), 4 * quads.len()) }
    }
}

/// Four numbers in a register.
pub(super) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn load(quad: &Quad) -> Self;
    fn store(self) -> Quad;
    /// self + a·b, rounded once or twice.
    fn plus(self, a: Self, b: Self) -> Self;
    /// self − a·b, rounded once or twice.
    fn minus(self, a: Self, b: Self) -> Self;
    fn transpose(rows: [Self; 4]) -> [Self; 4];
    /// The even entries of the two in turn, and the odd ones.
    fn unzip(self, next: Self) -> [Self; 2];

    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self::load(&Quad([x; 4]))
    }
}

/// The instructions in use. Only this file can claim that the processor has AVX2 and FMA.
#[derive(Clone, Copy)]
pub(crate) struct Processor {
    #[cfg(target_arch = "x86_64")]
    fma: bool,
}

/// Work that is written once for all kinds of [`Lanes`]. Mark `run` and all that it calls
/// `#[inline(always)]`, or the instructions will not be enabled there.
pub(super) trait Job {
    fn run<V: Lanes>(self);
}

impl Processor {
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    pub(crate) fn new(kernel: Kernel) -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            fma: matches!(kernel, Kernel::Avx2 | Kernel::Avx512)
                && is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("fma"),
        }
    }

    #[inline(always)]
    pub(super) fn run(self, job: impl Job) {
        #[cfg(target_arch = "x86_64")]
        if self.fma {
            // SAFETY: `new` has asked the processor.
            return unsafe { x86::run(job) };
        }
        portable(job);
    }
}

#[inline(never)]
fn portable(job: impl Job) {
    job.run::<Quad>();
}

macro_rules! operator {
    ($type:ty, $trait:ident, $method:ident, |$a:ident, $b:ident| $result:expr) => {
        impl $trait for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self.0, other.0);
                Self($result)
            }
        }
    };
}
operator!(Quad, Add, add, |a, b| [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]]);
operator!(Quad, Sub, sub, |a, b| [a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]]);
operator!(Quad, Mul, mul, |a, b| [a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]]);

/// The compiler turns these into SSE2 or NEON.
impl Lanes for Quad {
    #[inline(always)]
    fn load(quad: &Quad) -> Self {
        *quad
    }
    #[inline(always)]
    fn store(self) -> Quad {
        self
    }
    #[inline(always)]
    fn plus(self, a: Self, b: Self) -> Self {
        self + a * b
    }
    #[inline(always)]
    fn minus(self, a: Self, b: Self) -> Self {
        self - a * b
    }
    #[inline(always)]
    fn transpose([Self(a), Self(b), Self(c), Self(d)]: [Self; 4]) -> [Self; 4] {
        [
            Self([a[0], b[0], c[0], d[0]]),
            Self([a[1], b[1], c[1], d[1]]),
            Self([a[2], b[2], c[2], d[2]]),
            Self([a[3], b[3], c[3], d[3]]),
        ]
    }
    #[inline(always)]
    fn unzip(self, next: Self) -> [Self; 2] {
        let (a, b) = (self.0, next.0);
        [Self([a[0], a[2], b[0], b[2]]), Self([a[1], a[3], b[1], b[3]])]
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::*;
    use std::arch::x86_64::*;
    use std::mem::transmute;

    /// No code but `run` can name this type, so its methods run only where AVX2 and FMA do.
    #[derive(Clone, Copy)]
    struct Fma(__m256d);

    #[target_feature(enable = "avx2,fma")]
    #[inline(never)]
    pub(super) fn run(job: impl Job) {
        job.run::<Fma>();
    }

    macro_rules! enabled {
        ($work:expr) => {
            // SAFETY: only used in methods of `Fma`, and on plain data.
            unsafe { $work }
        };
    }
    operator!(Fma, Add, add, |a, b| enabled!(_mm256_add_pd(a, b)));
    operator!(Fma, Sub, sub, |a, b| enabled!(_mm256_sub_pd(a, b)));
    operator!(Fma, Mul, mul, |a, b| enabled!(_mm256_mul_pd(a, b)));

    impl Lanes for Fma {
        #[inline(always)]
        fn load(quad: &Quad) -> Self {
            Self(enabled!(transmute::<Quad, __m256d>(*quad)))
        }
        #[inline(always)]
        fn store(self) -> Quad {
            enabled!(transmute::<__m256d, Quad>(self.0))
        }
        #[inline(always)]
        fn plus(self, a: Self, b: Self) -> Self {
            Self(enabled!(_mm256_fmadd_pd(a.0, b.0, self.0)))
        }
        #[inline(always)]
        fn minus(self, a: Self, b: Self) -> Self {
            Self(enabled!(_mm256_fnmadd_pd(a.0, b.0, self.0)))
        }
        #[inline(always)]
        fn transpose([Self(a), Self(b), Self(c), Self(d)]: [Self; 4]) -> [Self; 4] {
            enabled!({
                let (even, odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
                let (next_even, next_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
                [
                    Self(_mm256_permute2f128_pd::<0x20>(even, next_even)),
                    Self(_mm256_permute2f128_pd::<0x20>(odd, next_odd)),
                    Self(_mm256_permute2f128_pd::<0x31>(even, next_even)),
                    Self(_mm256_permute2f128_pd::<0x31>(odd, next_odd)),
                ]
            })
        }
        #[inline(always)]
        fn unzip(self, next: Self) -> [Self; 2] {
            enabled!({
                let low = _mm256_permute2f128_pd::<0x20>(self.0, next.0);
                let high = _mm256_permute2f128_pd::<0x31>(self.0, next.0);
                [Self(_mm256_unpacklo_pd(low, high)), Self(_mm256_unpackhi_pd(low, high))]
            })
        }
    }
}

//! Carry-less multiplication of two words, in hardware and in software.

use super::Kernel;

/// A way to multiply two binary polynomials of one word each.
pub(super) trait Carryless: Copy {
    /// A product, kept in whatever register the multiplier leaves it.
    type Product: Copy;
    fn zero(self) -> Self::Product;
    /// `sum + a·b`.
    fn mul_add(self, sum: Self::Product, a: u64, b: u64) -> Self::Product;
    /// The low word and the high word.
    fn split(self, product: Self::Product) -> (u64, u64);
}

/// Carry-less products from integer ones.
#[derive(Clone, Copy, Debug)]
pub(super) struct Software;

impl Carryless for Software {
    type Product = u128;

    #[inline(always)]
    fn zero(self) -> u128 {
        0
    }

    /// Keeps every fourth bit of each factor, so that carries fall in the gaps. A gap holds a
    /// count of 15 at most, hence the top four bits of `a` are dealt with apart.
    #[inline]
    fn mul_add(self, mut sum: u128, a: u64, b: u64) -> u128 {
        const COMB: u64 = u64::MAX / 15;
        let times = |x: u64, y: u64| u128::from(x) * u128::from(y);
        let (low, top) = (a & u64::MAX >> 4, a & !(u64::MAX >> 4));
        for k in 0..4 {
            let mut column = 0;
            for i in 0..4 {
                column ^= times(low & COMB << i, b & COMB << ((k + 4 - i) % 4));
            }
            sum ^= (column & (u128::MAX / 15) << k) ^ times(top, b & COMB << k);
        }
        sum
    }

    #[inline(always)]
    fn split(self, product: u128) -> (u64, u64) {
        (product as u64, (product >> 64) as u64)
    }
}

/// Proof that the processor has a carry-less multiplier: PCLMULQDQ or PMULL.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clmul(());

impl Clmul {
    /// # Safety
    /// The processor must have the multiplier.
    #[inline(always)]
    pub(super) unsafe fn assume() -> Self {
        Self(())
    }

    /// Runs `work` with the multiplier enabled. Only what is inlined into it benefits.
    #[inline(always)]
    pub(super) fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg_attr(target_arch = "x86_64", target_feature(enable = "pclmulqdq"))]
        #[cfg_attr(target_arch = "aarch64", target_feature(enable = "neon,aes"))]
        #[inline]
        unsafe fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists, so the processor has these features.
        unsafe { enabled(work) }
    }
}

/// Proof that the processor can run [`Kernel::Avx2`] or [`Kernel::Pmull`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Hardware(());

impl Hardware {
    pub(super) fn new(kernel: Kernel) -> Option<Self> {
        let is_wide = !matches!(kernel, Kernel::Portable | Kernel::Pclmul);
        (is_wide && kernel.is_available()).then_some(Self(()))
    }

    /// # Safety
    /// The processor must be able to run one of the two kernels.
    #[inline(always)]
    pub(super) unsafe fn assume() -> Self {
        Self(())
    }

    /// Both kernels include a carry-less multiplier.
    #[inline(always)]
    pub(super) fn clmul(self) -> Clmul {
        Clmul(())
    }

    /// Runs `work` with the instructions enabled. Only what is inlined into it benefits.
    #[inline(always)]
    pub(super) fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg_attr(
            target_arch = "x86_64",
            target_feature(enable = "pclmulqdq,avx2,bmi1,bmi2,lzcnt,popcnt")
        )]
        #[cfg_attr(target_arch = "aarch64", target_feature(enable = "neon,aes"))]
        #[inline]
        unsafe fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists, so the processor has these features.
        unsafe { enabled(work) }
    }
}

#[cfg(target_arch = "x86_64")]
impl Carryless for Clmul {
    type Product = std::arch::x86_64::__m128i;

    #[inline(always)]
    fn zero(self) -> Self::Product {
        // SAFETY: SSE2 is part of x86-64.
        unsafe { std::arch::x86_64::_mm_setzero_si128() }
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Product, a: u64, b: u64) -> Self::Product {
        use std::arch::x86_64::*;
        // SAFETY: `self` proves PCLMULQDQ.
        unsafe {
            let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
            _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(a, b))
        }
    }

    #[inline(always)]
    fn split(self, product: Self::Product) -> (u64, u64) {
        // SAFETY: both types are 16 bytes of plain data.
        unsafe { std::mem::transmute::<Self::Product, [u64; 2]>(product) }.into()
    }
}

/// Elsewhere the product is a plain integer. On processors other than AArch64 no token is ever made.
#[cfg(not(target_arch = "x86_64"))]
impl Carryless for Clmul {
    type Product = u128;

    #[inline(always)]
    fn zero(self) -> u128 {
        0
    }

    #[inline(always)]
    fn mul_add(self, sum: u128, a: u64, b: u64) -> u128 {
        #[cfg(target_arch = "aarch64")]
        // SAFETY: `self` proves PMULL.
        return sum ^ unsafe { pmull(a, b) };
        #[cfg(not(target_arch = "aarch64"))]
        Software.mul_add(sum, a, b)
    }

    #[inline(always)]
    fn split(self, product: u128) -> (u64, u64) {
        Software.split(product)
    }
}

/// Unlike the bare intrinsic, this may be called from code that gains the feature only by inlining.
#[cfg(target_arch = "aarch64")]
#[target_feature(enable = "neon,aes")]
#[inline]
fn pmull(a: u64, b: u64) -> u128 {
    std::arch::aarch64::vmull_p64(a, b)
}

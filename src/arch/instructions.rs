//! What products of single elements may use of the processor.

use super::Kernel;
use super::clmul::{Clmul, Hardware};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// Proof that the processor has the instructions of one level, and of all below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instructions(u8);

impl Instructions {
    /// The processor has not been asked yet.
    pub const UNKNOWN: Self = Self(0);
    const PORTABLE: Self = Self(1);
    const CLMUL: Self = Self(2);
    const HARDWARE: Self = Self(3);
    #[cfg(target_arch = "x86_64")]
    const VBMI2: Self = Self(4);

    pub fn new(kernel: Kernel) -> Self {
        match kernel {
            _ if !kernel.is_available() => Self::PORTABLE,
            Kernel::Portable => Self::PORTABLE,
            Kernel::Pclmul => Self::CLMUL,
            // Skylake and Cascade Lake lack it, and multiply single elements with AVX2.
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512 if is_x86_feature_detected!("avx512vbmi2") => Self::VBMI2,
            Kernel::Avx2 | Kernel::Avx512 | Kernel::Pmull => Self::HARDWARE,
        }
    }

    /// Runs `work` out of line, compiled for these instructions if they include AVX2 or PMULL.
    /// Only what is inlined into it benefits.
    #[inline(always)]
    pub fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline(never)]
        fn plain<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        match self.hardware() {
            Some(hardware) => hardware.enable(work),
            None => plain(work),
        }
    }

    #[inline(always)]
    pub(super) fn clmul(self) -> Option<Clmul> {
        // SAFETY: the kernels from this level on have a carry-less multiplier.
        (self.0 >= Self::CLMUL.0).then(|| unsafe { Clmul::assume() })
    }

    #[inline(always)]
    pub(super) fn hardware(self) -> Option<Hardware> {
        // SAFETY: the kernels from this level on are, or include, `Avx2` or `Pmull`.
        (self.0 >= Self::HARDWARE.0).then(|| unsafe { Hardware::assume() })
    }

    /// Whether the processor can run [`Kernel::Avx512`], and has VBMI2 besides.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(super) fn has_vbmi2(self) -> bool {
        self == Self::VBMI2
    }
}

/// [`Instructions`] in a `static`, which start as unknown. Reading them is one load of a byte.
#[derive(Debug, Default)]
pub struct SharedInstructions(AtomicU8);

impl SharedInstructions {
    pub const fn new() -> Self {
        Self(AtomicU8::new(Instructions::UNKNOWN.0))
    }

    /// The byte guards no other memory, so no ordering is needed.
    #[inline(always)]
    pub fn get(&self) -> Instructions {
        Instructions(self.0.load(Relaxed))
    }

    pub fn set(&self, instructions: Instructions) {
        self.0.store(instructions.0, Relaxed);
    }
}

//! The instruction sets, and which one is in use.

use crate::{Error, ErrorKind};
use std::{fmt, str::FromStr, sync::OnceLock};

/// A set of processor instructions for which the crate has code.
///
/// Every kernel gives the same results. The best one that the processor can run is chosen on
/// first use, unless the environment variable `KLOOSTERMAN_KERNEL` names another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kernel {
    /// Plain 64-bit words, on any processor.
    Portable,
    /// x86-64 with AVX2, BMI2 and PCLMULQDQ.
    Avx2,
    /// x86-64 with AVX-512 (F, BW, DQ and VL), besides what `Avx2` needs.
    Avx512,
    /// AArch64 with NEON and PMULL.
    Pmull,
    /// x86-64 with PCLMULQDQ: carry-less products, and otherwise plain words.
    Pclmul,
}

/// Slowest first.
const ALL: [Kernel; 5] =
    [Kernel::Portable, Kernel::Pmull, Kernel::Pclmul, Kernel::Avx2, Kernel::Avx512];
const VARIABLE: &str = "KLOOSTERMAN_KERNEL";

impl Kernel {
    /// The kernel in use.
    ///
    /// # Errors
    /// If `KLOOSTERMAN_KERNEL` names no kernel that this processor can run. Field arithmetic then
    /// goes on with the best one.
    pub fn active() -> Result<Self, Error> {
        static ACTIVE: OnceLock<Result<Kernel, Error>> = OnceLock::new();
        let choose = || match std::env::var_os(VARIABLE).filter(|name| !name.is_empty()) {
            None => Ok(Self::best()),
            Some(name) => (name.to_string_lossy().parse().and_then(Self::checked))
                .map_err(|error| Error::new(error.kind(), format!("{VARIABLE}: {error}"))),
        };
        ACTIVE.get_or_init(choose).clone()
    }

    /// The kernels that this processor can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        ALL.into_iter().filter(|kernel| kernel.is_available())
    }

    /// The name that `KLOOSTERMAN_KERNEL` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Pmull => "pmull",
            Self::Pclmul => "pclmul",
        }
    }

    /// The kernel for code that has no way to report an error.
    pub(crate) fn current() -> Self {
        Self::active().unwrap_or_else(|_| Self::best())
    }

    pub(crate) fn checked(self) -> Result<Self, Error> {
        if self.is_available() {
            return Ok(self);
        }
        let message = format!("this processor cannot run the kernel {self}; {}", choices());
        Err(Error::new(ErrorKind::Unavailable, message))
    }

    /// Runs `work` with this kernel's instructions enabled, so that the compiler may vectorise it.
    /// Only what is inlined into `work` benefits: mark the closure and its callees `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the guard asks the processor.
            Self::Avx512 if self.is_available() => unsafe { with_avx512(work) },
            _ => match super::clmul::Hardware::new(self) {
                Some(hardware) => hardware.enable(work),
                None => work(),
            },
        }
    }

    fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    pub(super) fn is_available(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        macro_rules! has {
            ($($feature:tt)*) => { $(std::arch::is_x86_feature_detected!($feature))&&* };
        }
        match self {
            Self::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => has!("avx2" "bmi1" "bmi2" "lzcnt" "popcnt" "pclmulqdq"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => {
                Self::Avx2.is_available() && has!("avx512f" "avx512bw" "avx512dq" "avx512vl")
            }
            #[cfg(target_arch = "x86_64")]
            Self::Pclmul => has!("pclmulqdq"),
            #[cfg(target_arch = "aarch64")]
            Self::Pmull => std::arch::is_aarch64_feature_detected!("aes"),
            _ => false,
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,pclmulqdq")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
#[inline]
pub(super) fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
    work()
}

fn choices() -> String {
    format!("choose from {}", Kernel::available().map(Kernel::name).collect::<Vec<_>>().join(", "))
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kernel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown = || format!("there is no kernel named {name:?}; {}", choices());
        (ALL.into_iter().find(|kernel| kernel.name().eq_ignore_ascii_case(name.trim())))
            .ok_or_else(|| Error::new(ErrorKind::Parse, unknown()))
    }
}

//! Kloosterman sums and their zeros over GF(2^n) and GF(3^n).
//!
//! For a in GF(q), q = p^n, the sum is K(a) = 1 + Σ ζ^Tr(1/x + ax) over x ≠ 0, with ζ = exp(2πi/p).
//! **K includes the +1.** A *zero* is an a ≠ 0 with K(a) = 0. The elliptic curve E(a) has q + K(a)
//! points, and the power of p in that number is the *height* of a.
//!
//! ```
//! use kloosterman::curve::Lambda;
//! use kloosterman::{Field, Gf2, Gf3, is_kloosterman_zero, search::Search, sum, sylow};
//!
//! let a: Gf2<75> = "0x6f11bb84eb0ed5416a5".parse()?;
//! assert!(is_kloosterman_zero(a));
//! assert_eq!(sylow(&Lambda::new(a)?).height, 75);
//!
//! let b = Search::new(Field::<Gf3<25>>::new()?).run()?.hits[0].a;
//! assert_eq!(sum::kloosterman_sum(b), 0.into());
//! # Ok::<(), kloosterman::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Compute in a field | [`Gf`], [`field::RuntimeField`], [`FiniteField`] |
//! | Test an element | [`is_kloosterman_zero`], [`height`], [`sylow()`] with a back end from [`curve`] |
//! | Test many elements | [`batch::zeros`], [`batch::heights`], [`batch::sums`] |
//! | Get a zero | [`zeros::known`], or a [`search::Search`] |
//! | Count or list all zeros | [`zeros::count()`], [`zeros::Walk`] |
//! | Get the sum itself | [`sum::kloosterman_sum`], [`sum::spectrum()`] |
//! | Get it modulo a power of p | [`sum::residue()`], [`sum::Residues`] |
//! | See how the sums are distributed | [`sum::histogram()`], [`sum::moments()`], [`codes::Code`] |
//! | Get a sum modulo an integer | [`classical::ClassicalSums`] |
//! | Count or add the points of any curve | [`curve::EllipticCurve`], [`curve::EllipticPoint`] |
//! | Write an element as a power | [`field::Logarithms`] |
//! | Get the Walsh spectrum of a trace function | [`bent::TraceFunction`] |
//! | Build a bent function | [`bent::BentFunction`], [`field::Embedding`] |
//!
//! Sums, orders and counts are integers of [`num_bigint`]. That crate, [`num_traits`] and
//! [`rand_core`] are re-exported, so that a program can name the very versions that this one uses.
//!
//! Nothing here runs in constant time, so it is not for secrets.

mod arch;
pub mod batch;
pub mod bent;
mod characteristic;
mod class_number;
pub mod classical;
pub mod codes;
mod cube;
pub mod curve;
pub mod cyclotomic;
mod error;
#[cfg(feature = "general")]
mod fft;
pub mod field;
mod fourier;
mod group;
#[cfg(any(test, feature = "proptest"))]
pub mod laws;
mod machine;
mod modular;
mod order;
mod pool;
mod primes;
mod rng;
pub mod search;
mod sliced;
#[cfg(any(test, feature = "proptest"))]
pub mod strategy;
pub mod sum;
mod sylow;
pub mod zeros;

pub use arch::Kernel;
pub use error::{Error, ErrorKind};
pub use field::{BinaryField, Field, FieldOps, FiniteField, Gf, Gf2, Gf3, Modulus, TernaryField};
pub use order::PointGroup;
pub use rng::SeededRng;
pub use sylow::{Sylow, height, is_kloosterman_zero, sylow};
pub use {num_bigint, num_complex, num_traits, rand_core};

/// What this project's program and Python package need beyond the API. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::arch::allocator::{Allocator, share_one_heap};
    pub use crate::characteristic::{Characteristic, Prime, Three, Two, with_prime};
    pub use crate::field::with_field;
    pub use crate::machine::{Bytes, Cap, cap, check_cap, new_thread, reserve, working_memory};
}

/// Runs the Rust in the manual as doctests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }
    pages! {
        readme "../README.md"
        algebra "../docs/algebra.md"
        bent "../docs/bent.md"
        classical "../docs/classical.md"
        curves "../docs/curves.md"
        distributions "../docs/distributions.md"
        fields "../docs/fields.md"
        long_runs "../docs/long-runs.md"
        other_systems "../docs/other-systems.md"
        search "../docs/search.md"
        sieve "../docs/sieve.md"
        spectra "../docs/spectra.md"
        sums "../docs/sums.md"
        zeros "../docs/zeros.md"
    }
    #[cfg(feature = "general")]
    pages! { hyper "../docs/hyper.md" }
}

//! Kloosterman sums and their zeros over GF(2^n) and GF(3^n).

mod arch;
pub mod curve;
mod error;
pub mod field;
mod machine;
mod primes;
mod rng;
pub mod search;
#[cfg(any(test, feature = "proptest"))]
pub mod strategy;
pub mod sum;
mod sylow;
pub mod zeros;

pub use arch::Kernel;
pub use error::{Error, ErrorKind};
pub use field::{BinaryField, Field, FiniteField, Gf, Gf2, Gf3, Modulus, TernaryField};
pub use rng::SeededRng;
pub use sylow::{Sylow, height, is_kloosterman_zero, sylow};
pub use {num_bigint, num_traits, rand_core};

//! Finite fields of characteristic 2 and 3.
//!
//! [`Gf`] is a field fixed at compile time, and [`RuntimeField`] one chosen at run time. The
//! elements of both implement [`FiniteField`], over which every algorithm of the crate is generic.
//! A [`Field`] stands for the field as a whole, and makes its elements.

mod conjugates;
mod conway;
mod defaults;
mod embedding;
mod gf;
mod handle;
mod irreducible;
mod isomorphism;
mod least;
mod linear;
mod literal;
mod lookahead;
mod marker;
mod modulus;
mod normal;
mod operators;
mod owned;
mod packed;
pub(crate) mod poly;
mod prime_poly;
#[cfg(feature = "rand")]
mod rand;
mod runtime;
#[cfg(feature = "serde")]
mod serde;
mod size;
mod tables;
pub(crate) mod terms;
mod text;
mod traits;
mod units;
mod vector;

pub use conway::*;
pub use embedding::Embedding;
pub use gf::*;
pub use handle::*;
pub use isomorphism::Isomorphism;
pub(crate) use linear::compare_integers;
pub use marker::*;
pub use modulus::*;
pub use normal::NormalBasis;
pub use operators::FieldOps;
pub use owned::{OwnedField, OwnedGf};
pub use poly::Polynomial;
pub(crate) use prime_poly::PrimePoly;
pub use runtime::*;
pub use size::{Size, Supported};
pub use text::*;
pub use traits::*;
pub use units::UnitGroup;

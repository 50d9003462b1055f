//! Finite fields of characteristic 2 and 3.
//!
//! [`Gf`] is a field fixed at compile time, and [`RuntimeField`] one chosen at run time. The
//! elements of both implement [`FiniteField`], over which every algorithm of the crate is generic.
//! A [`Field`] stands for the field as a whole, and makes its elements.

mod conjugates;
mod conway;
mod defaults;
mod embedding;
#[cfg(feature = "general")]
mod general;
mod gf;
mod handle;
mod irreducible;
mod isomorphism;
mod least;
mod linear;
mod literal;
mod logarithm;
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
mod recent;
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
pub(crate) mod word_poly;

pub use conway::ConwayModulus;
pub use embedding::Embedding;
#[cfg(feature = "general")]
pub use general::{GeneralElement, GeneralField};
pub use gf::{Gf, Gf2, Gf3};
pub use handle::{Elements, Field};
pub use isomorphism::Isomorphism;
pub use logarithm::Logarithms;
pub use marker::{DeclaredDegree, DefaultModulus, ModulusCell, ModulusConstant, StaticModulus};
pub use modulus::{MAX_DEGREE, Modulus};
pub use normal::NormalBasis;
pub use operators::FieldOps;
pub use owned::{OwnedField, OwnedGf};
pub use poly::Polynomial;
pub use runtime::{DynContext, DynGf, FieldVisitor, RuntimeField};
pub use size::{Size, Supported};
pub(crate) use text::variable;
pub use text::{MAX_TEXT_LEN, Notation, Reading, parse_size};
pub use traits::{BinaryField, FiniteField, TernaryField};
pub use units::UnitGroup;

pub(crate) use linear::{compare_integers, index_of};
pub(crate) use modulus::check_size;
pub(crate) use operators::trait_alias;
pub(crate) use prime_poly::PrimePoly;
pub(crate) use recent::Recent;
#[doc(hidden)]
pub use runtime::with_field;
pub(crate) use traits::characteristic_of;
pub(crate) use vector::LimbOf;

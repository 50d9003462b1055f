//! Finite fields of characteristic 2 and 3.
//!
//! [`Gf`] is a field fixed at compile time, and [`RuntimeField`] one chosen at run time. The
//! elements of both implement [`FiniteField`], over which every algorithm of the crate is generic.
//! A [`Field`] stands for the field as a whole, and makes its elements.

mod conway;
mod defaults;
mod gf;
mod handle;
mod irreducible;
mod isomorphism;
mod linear;
mod modulus;
mod packed;
pub(crate) mod poly;
mod runtime;
#[cfg(feature = "serde")]
mod serde;
mod size;
mod tables;
mod text;
mod traits;
mod vector;

pub use conway::ConwayModulus;
pub use gf::{DefaultModulus, Gf, Gf2, Gf3, ModulusCell, StaticModulus};
pub use handle::{Elements, Field};
pub use isomorphism::Isomorphism;
pub use modulus::{MAX_DEGREE, Modulus};
pub use runtime::{DynGf, FieldVisitor, RuntimeField};
pub use size::{Size, Supported};
pub use text::{MAX_TEXT_LEN, Notation, Reading, parse_size};
pub use traits::{BinaryField, FiniteField, TernaryField};

//! Polynomials over a field.
//!
//! [`Polynomial`] is the public face. Below it, and in the isogeny walk, a polynomial is a vector
//! of coefficients with the constant term first. Such a vector is *trimmed* if its last coefficient
//! is not zero; the zero polynomial is then empty.

mod factor;
mod frobenius;
mod operators;
mod polynomial;
mod slices;

pub(crate) use factor::roots;
pub use polynomial::Polynomial;
pub(crate) use slices::{divide, gcd};

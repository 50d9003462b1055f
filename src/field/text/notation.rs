//! Printing.

use crate::FiniteField;
use crate::field::terms::polynomial;

/// A way to print an element. Each parses back.
///
/// ```
/// use kloosterman::{Gf3, field::Notation};
///
/// let a: Gf3<5> = "-t^4 + t - 1".parse()?;
/// assert_eq!(Notation::Polynomial.format(a), "2*t^4 + t + 2");
/// assert_eq!(Notation::Hex.format(a), "0xa7");
/// assert_eq!(Notation::Integer.format(a), "167");
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// A polynomial in t, as PARI, Sage and Magma read it.
    #[default]
    Polynomial,
    /// [`FiniteField::to_integer`] in hexadecimal, after `0x`.
    Hex,
    /// [`FiniteField::to_integer`] in decimal.
    Integer,
}

impl Notation {
    /// The element in this notation.
    pub fn format<F: FiniteField>(self, a: F) -> String {
        match self {
            Self::Polynomial => polynomial(&a.coefficients()),
            Self::Hex => format!("{:#x}", a.to_integer()),
            Self::Integer => a.to_integer().to_string(),
        }
    }
}

//! Printing.

use crate::field::terms::polynomial;
use crate::field::{Logarithms, Recent};
use crate::{Error, FiniteField, Modulus};
use num_bigint::BigUint;

/// A way to print an element. Each parses back.
///
/// ```
/// use kloosterman::{Gf3, field::Notation};
///
/// let a: Gf3<5> = "-t^4 + t - 1".parse()?;
/// assert_eq!(Notation::Polynomial.format(a), "2*t^4 + t + 2");
/// assert_eq!(Notation::Hex.format(a), "0xa7");
/// assert_eq!(Notation::Integer.format(a), "167");
/// assert_eq!(Notation::Power.try_format("t + 2".parse::<Gf3<5>>()?)?, "t^5");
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
    /// `t^k` with 0 ≤ k < q − 1, or `0`. Only a field that has [`Logarithms`] to the base t has this
    /// notation. Their tables are kept for the last four fields.
    Power,
}

impl Notation {
    /// The element in this notation. In a field that has no [`Power`](Self::Power) it is written as
    /// a polynomial, and [`try_format`](Self::try_format) tells why.
    pub fn format<F: FiniteField>(self, a: F) -> String {
        self.try_format(a).unwrap_or_else(|_| polynomial(&a.coefficients()))
    }

    /// The element in this notation.
    ///
    /// # Errors
    /// For [`Power`](Self::Power), those of [`Logarithms::new`]. They depend only on the field.
    pub fn try_format<F: FiniteField>(self, a: F) -> Result<String, Error> {
        Ok(match self {
            Self::Polynomial => polynomial(&a.coefficients()),
            Self::Hex => format!("{:#x}", a.to_integer()),
            Self::Integer => a.to_integer().to_string(),
            Self::Power => power(&a.field().modulus(), &a.coefficients())?,
        })
    }
}

/// The element with these coefficients in [`Notation::Power`].
pub(super) fn power(modulus: &Modulus, coefficients: &[u8]) -> Result<String, Error> {
    static RECENT: Recent<Result<Logarithms, Error>, 4> = Recent::new();
    let logarithms = RECENT.get(modulus, &|| Logarithms::for_modulus(modulus));
    let logarithms = Result::as_ref(&logarithms).map_err(Error::clone)?;
    let a = logarithms.field().from_coefficients(coefficients)?;
    Ok(power_of_t(if a.is_zero() { None } else { Some(logarithms.of_owned(a)?) }))
}

/// The element with this logarithm, or 0, which has none.
pub(super) fn power_of_t(logarithm: Option<BigUint>) -> String {
    logarithm.map_or_else(|| "0".into(), |k| format!("t^{k}"))
}

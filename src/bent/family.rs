//! Which elements give a bent function.

use crate::characteristic::Characteristic::{Three, Two};
use crate::field::characteristic_of;
use crate::sum::kloosterman_sum;
use crate::{Error, FiniteField, is_kloosterman_zero};
use std::fmt;

/// A family of bent functions. The [module](super) has their formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// See [`Dillon`](super::Dillon).
    Dillon,
    /// See [`Mesnager`](super::Mesnager).
    Mesnager,
    /// See [`HellesethKholosha`](super::HellesethKholosha).
    HellesethKholosha,
}

/// Prints `Dillon`, `Mesnager` or `Helleseth-Kholosha`.
impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Dillon => "Dillon",
            Self::Mesnager => "Mesnager",
            Self::HellesethKholosha => "Helleseth-Kholosha",
        })
    }
}

impl Family {
    /// The family in which `a` gives a bent function.
    ///
    /// # Errors
    /// If there is none. The message gives K(a).
    pub fn of<F: FiniteField>(a: F) -> Result<Self, Error> {
        let field = a.field();
        if a == field.zero() {
            return Err(Error::invalid("a = 0 gives a constant function, which is not bent"));
        }
        if is_kloosterman_zero(a) {
            return Ok(Self::of_zeros::<F>());
        }
        let sum = kloosterman_sum(a);
        let needed = match characteristic_of::<F>() {
            Two if sum == 4.into() => return Ok(Self::Mesnager),
            Two => "0 (Dillon) or 4 (Mesnager)",
            Three => "0 (Helleseth-Kholosha)",
        };
        let message = format!("K(a) = {sum}, but the bent functions from {field} need {needed}");
        Err(Error::invalid(message))
    }

    /// The family to which the zeros of a field belong.
    pub(super) fn of_zeros<F: FiniteField>() -> Self {
        match characteristic_of::<F>() {
            Two => Self::Dillon,
            Three => Self::HellesethKholosha,
        }
    }

    /// Refuses an `a` that gives no function of this family.
    pub(super) fn expect<F: FiniteField>(self, a: F) -> Result<(), Error> {
        let (field, p) = (a.field(), if self == Self::HellesethKholosha { 3 } else { 2 });
        if F::CHARACTERISTIC != p {
            let message = format!("a {self} function needs characteristic {p}, not {field}");
            return Err(Error::invalid(message));
        }
        let message = match Self::of(a)? {
            found if found == self => return Ok(()),
            Self::Mesnager => "K(a) = 4 gives a Mesnager function; a Dillon function needs 0",
            _ => "K(a) = 0 gives a Dillon function; a Mesnager function needs 4",
        };
        Err(Error::invalid(message))
    }
}

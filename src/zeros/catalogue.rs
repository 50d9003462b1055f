//! One zero of each of many fields.

use crate::{Error, ErrorKind, Field, FiniteField};

/// The catalogue's zero of this field, in the field's own modulus.
///
/// # Errors
/// If the catalogue has no row for the field.
pub fn known<F: FiniteField>(field: Field<F>) -> Result<F, Error> {
    Err(Error::new(ErrorKind::Unavailable, format!("the catalogue has no zero of {field}")))
}

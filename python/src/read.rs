//! From Python's integers, text and lists to elements.
//!
//! A *batch* is a list whose items are elements of one field, or the integers of such elements.

use crate::element::Element;
use crate::error::{READINGS, Result, is_big_endian};
use crate::field::BaseField;
use crate::memory;
use kloosterman::field::{MAX_DEGREE, OwnedField, OwnedGf, Reading};
use kloosterman::internal::with_field;
use kloosterman::num_bigint::BigUint;
use kloosterman::{Field, FiniteField};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

/// The elements of a batch.
pub fn batch<F: FiniteField>(field: Field<F>, items: &Bound<'_, PyList>) -> Result<Vec<F>> {
    let mut elements = Vec::with_capacity(items.len());
    for item in items {
        elements.push(match item.cast::<Element>() {
            Ok(element) => element.get().value.in_field(field)?,
            Err(_) => integer(field, &item)?,
        });
    }
    Ok(elements)
}

/// The elements of a batch, in a form that can go to another thread.
pub fn owned_batch(owned: &OwnedField, items: &Bound<'_, PyList>) -> Result<Vec<OwnedGf>> {
    with_field!(owned, MAX_DEGREE, field => {
        batch(field, items)?.into_iter().map(|a| Ok(owned.element(a)?)).collect()
    })
}

/// Turns an [`owned_batch`] back into elements that the library's algorithms take.
pub fn borrowed<F: FiniteField>(field: Field<F>, elements: &[OwnedGf]) -> Result<Vec<F>> {
    elements.iter().map(|a| Ok(a.in_field(field)?)).collect()
}

fn integer<F: FiniteField>(field: Field<F>, integer: &Bound<'_, PyAny>) -> Result<F> {
    // Going through a `BigUint` would cost several times as much as a zero test.
    let (p, n) = (u64::from(F::CHARACTERISTIC), field.degree());
    let is_small = p.checked_pow(n as u32 - 1).is_some();
    if is_small && let Ok(mut rest) = integer.extract::<u64>() {
        let mut digits = [0; 64];
        for digit in &mut digits[..n] {
            (*digit, rest) = ((rest % p) as u8, rest / p);
        }
        if rest == 0 {
            return Ok(F::from_fn(field.context(), |i| digits[i]));
        }
    }
    Ok(field.from_integer(integer.extract::<BigUint>()?)?)
}

pub fn reading(name: &str) -> PyResult<Reading> {
    let found = READINGS.iter().find(|(known, _)| *known == name);
    found.map(|&(_, reading)| reading).ok_or_else(|| {
        let names = READINGS.map(|(name, _)| name).join(", ");
        PyValueError::new_err(format!("read_as must be one of {names}, not '{name}'"))
    })
}

/// The class of t.
#[pyfunction]
pub fn generator(field: &Bound<'_, BaseField>) -> Element {
    Element::new(field, field.get().owned().t())
}

/// The element whose coefficients are the base-p digits of an integer.
#[pyfunction]
pub fn from_integer(field: &Bound<'_, BaseField>, digits: &Bound<'_, PyAny>) -> Result<Element> {
    memory::reserve(0)?;
    let owned = field.get().owned();
    let value = with_field!(owned, MAX_DEGREE, field => owned.element(integer(field, digits)?)?);
    Ok(Element::new(field, value))
}

#[pyfunction]
pub fn from_coefficients(field: &Bound<'_, BaseField>, coefficients: &[u8]) -> Result<Element> {
    Ok(Element::new(field, field.get().for_work()?.from_coefficients(coefficients)?))
}

#[pyfunction]
pub fn from_bytes(field: &Bound<'_, BaseField>, bytes: &[u8], byteorder: &str) -> Result<Element> {
    let read = if is_big_endian(byteorder)? {
        OwnedField::from_bytes_be
    } else {
        OwnedField::from_bytes_le
    };
    Ok(Element::new(field, read(field.get().for_work()?, bytes)?))
}

#[pyfunction]
pub fn parse(field: &Bound<'_, BaseField>, text: &str, read_as: &str) -> Result<Element> {
    let (owned, reading) = (field.get().for_work()?, reading(read_as)?);
    let value =
        with_field!(owned, MAX_DEGREE, field => owned.element(field.parse_as(text, reading)?)?);
    Ok(Element::new(field, value))
}

/// Whether every item is an element of this field.
#[pyfunction]
pub fn holds_all(field: &BaseField, items: &Bound<'_, PyList>) -> bool {
    let is_ours = |a: &Bound<'_, Element>| a.get().value.field() == field.owned();
    items.iter().all(|item| item.cast::<Element>().is_ok_and(is_ours))
}

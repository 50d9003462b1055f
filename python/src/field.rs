//! The tables of a field, and the ways to make its elements.

use crate::element::Element;
use crate::error::{READINGS, Result};
use crate::interrupt::{QUICK_DEGREE, in_thread};
use kloosterman::field::{OwnedField, OwnedGf, Reading};
use kloosterman::num_bigint::BigUint;
use kloosterman::{Field, FiniteField, Modulus};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

/// Evaluates `$body` with each `$field` bound to the library's generic form of an [`OwnedField`].
/// All must have the characteristic of the first.
macro_rules! generic {
    ($first:ident $(, $field:ident)* => $body:expr) => {
        if $first.characteristic() == 2 {
            let ($first, $($field,)*) = ($first.binary()?, $($field.binary()?,)*);
            $body
        } else {
            let ($first, $($field,)*) = ($first.ternary()?, $($field.ternary()?,)*);
            $body
        }
    };
}

/// Like [`generic`], with shorter and faster elements where they fit, at twice the code.
macro_rules! sized {
    ($field:ident => $body:expr) => {
        if $field.degree() > 128 {
            $crate::field::generic!($field => $body)
        } else if $field.characteristic() == 2 {
            let $field = $field.field::<2, 128>()?;
            $body
        } else {
            let $field = $field.field::<3, 128>()?;
            $body
        }
    };
}
pub(crate) use {generic, sized};

/// What `kloosterman.Field` inherits.
#[pyclass(frozen, subclass, weakref, module = "kloosterman._core")]
pub struct BaseField(pub OwnedField);

impl BaseField {
    /// Like [`read`], for work on another thread.
    pub fn elements(&self, items: &Bound<'_, PyList>) -> Result<Vec<OwnedGf>> {
        let field = &self.0;
        generic!(field => read(field, items)?.into_iter().map(|a| Ok(self.0.element(a)?)).collect())
    }
}

/// Takes a list whose items are elements of this field, or their integers.
pub fn read<F: FiniteField>(field: Field<F>, items: &Bound<'_, PyList>) -> Result<Vec<F>> {
    let mut elements = Vec::with_capacity(items.len());
    for item in items {
        elements.push(match item.cast::<Element>() {
            Ok(element) => element.get().value.in_field(field)?,
            Err(_) => from_integer(field, &item)?,
        });
    }
    Ok(elements)
}

fn from_integer<F: FiniteField>(field: Field<F>, integer: &Bound<'_, PyAny>) -> Result<F> {
    // A big integer would cost several times as much as a zero test.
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

fn reading(name: &str) -> PyResult<Reading> {
    let found = READINGS.iter().find(|(known, _)| *known == name);
    found.map(|&(_, reading)| reading).ok_or_else(|| {
        let names = READINGS.map(|(name, _)| name).join(", ");
        PyValueError::new_err(format!("read_as must be one of {names}, not '{name}'"))
    })
}

#[pymethods]
impl BaseField {
    #[new]
    fn new(py: Python<'_>, p: u32, n: usize, modulus: String) -> Result<Self> {
        let make = move || {
            Ok(Self(OwnedField::new(match modulus.as_str() {
                "least" => Modulus::least(p, n),
                "conway" => Modulus::conway(p, n),
                text => Modulus::parse_of_degree(p, n, text, Reading::Strict),
            }?)))
        };
        if n <= QUICK_DEGREE { py.detach(make) } else { in_thread(py, make) }
    }

    /// The prime p.
    #[getter]
    fn characteristic(&self) -> u32 {
        self.0.characteristic()
    }

    /// The degree n over GF(p).
    #[getter]
    fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The number of elements, p^n.
    #[getter]
    fn order(&self) -> BigUint {
        self.0.order()
    }

    /// The polynomial in t that defines the field, as text.
    #[getter]
    fn modulus(&self) -> String {
        self.0.modulus().to_string()
    }

    /// The class of t, a root of the modulus. It need not generate the multiplicative group.
    #[getter]
    fn t(field: Py<Self>) -> Element {
        Element { value: field.get().0.t(), field }
    }

    /// The modulus's coefficients, constant term first.
    fn _modulus_digits(&self) -> &[u8] {
        self.0.modulus().coefficients()
    }

    fn _is_same(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    /// Whether every item is an element of this field.
    fn _holds_all(&self, items: &Bound<'_, PyList>) -> bool {
        items
            .iter()
            .all(|item| item.cast::<Element>().is_ok_and(|a| *a.get().value.field() == self.0))
    }

    fn _from_integer(field: Py<Self>, integer: &Bound<'_, PyAny>) -> Result<Element> {
        let owned = &field.get().0;
        let generic = owned;
        let value = generic!(generic => owned.element(from_integer(generic, integer)?)?);
        Ok(Element { value, field })
    }

    fn _parse(field: Py<Self>, text: &str, read_as: &str) -> Result<Element> {
        let (owned, reading) = (&field.get().0, reading(read_as)?);
        let generic = owned;
        let value = generic!(generic => owned.element(generic.parse_as(text, reading)?)?);
        Ok(Element { value, field })
    }
}

//! A field and its tables.

use crate::error::Result;
use crate::interrupt::{self, QUICK_DEGREE};
use crate::logarithms::LatestLogarithms;
use crate::memory;
use crate::write::{self, Text};
use kloosterman::field::{DynGf, MAX_DEGREE, OwnedField, Reading, Size, Supported};
use kloosterman::num_bigint::BigUint;
use kloosterman::{Field, Modulus};
use pyo3::prelude::*;

/// The library's `with_field!`, with shorter and faster elements where they fit. The body is
/// compiled four times instead of twice, so this is for calls that take microseconds.
macro_rules! with_fitting_field {
    ($owned:expr, $field:ident => $body:expr) => {
        if $owned.degree() <= 128 {
            kloosterman::internal::with_field!($owned, 128, $field => $body)
        } else {
            kloosterman::internal::with_field!($owned, kloosterman::field::MAX_DEGREE, $field => $body)
        }
    };
}
pub(crate) use with_fitting_field;

/// Borrows a second field in the characteristic of one that `with_field!` has given.
pub fn beside<'f, const P: u32>(
    _first: Field<DynGf<'_, P>>,
    second: &'f OwnedField,
) -> Result<Field<DynGf<'f, P>>>
where
    Size<P, MAX_DEGREE>: Supported,
{
    Ok(second.field()?)
}

/// The base class of `kloosterman.Field`, which adds the ways to make elements.
#[pyclass(frozen, subclass, weakref, module = "kloosterman._core")]
pub struct BaseField(OwnedField, LatestLogarithms);

impl BaseField {
    /// The field, for work that takes next to no memory.
    pub fn owned(&self) -> &OwnedField {
        &self.0
    }

    pub fn logarithms(&self) -> &LatestLogarithms {
        &self.1
    }

    /// The field, once there is memory for its tables and for one task in it.
    pub fn for_work(&self) -> Result<&OwnedField> {
        memory::reserve_for(&self.0)?;
        Ok(&self.0)
    }
}

#[pymethods]
impl BaseField {
    #[new]
    fn new(py: Python<'_>, p: u32, n: usize, modulus: String) -> Result<Self> {
        memory::reserve(0)?;
        interrupt::run(py, n <= QUICK_DEGREE, move || {
            let modulus = match modulus.as_str() {
                "least" => Modulus::least(p, n),
                "conway" => Modulus::conway(p, n),
                text => Modulus::parse_of_degree(p, n, text, Reading::Strict),
            }?;
            Ok(Self(OwnedField::new(modulus), LatestLogarithms::default()))
        })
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
    fn order(&self) -> Result<BigUint> {
        memory::reserve(0)?;
        Ok(self.0.order())
    }

    /// The polynomial in t that defines the field, as text.
    #[getter]
    fn modulus<'py>(&self, py: Python<'py>) -> Text<'py> {
        write::text(py, self.0.modulus())
    }

    /// The modulus's coefficients, constant term first.
    fn _modulus_digits(&self) -> &[u8] {
        self.0.modulus().coefficients()
    }

    fn _is_same(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

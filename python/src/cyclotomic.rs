//! Exact sums, as polynomials in a root of unity.

use crate::error::Result;
use crate::{interrupt, memory};
use kloosterman::cyclotomic::{self, Approximation};
use kloosterman::num_bigint::BigInt;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyType};
use std::sync::Arc;

/// Up to this order of the root, an exact value takes milliseconds.
pub const QUICK_ORDER: u64 = 1 << 12;

/// What the constructor takes, and a pickle holds: the order and the coefficients.
type Arguments = (u64, Vec<BigInt>);

/// An exact sum: a polynomial with integer coefficients in z = exp(2 pi i / order).
///
/// It is reduced by the cyclotomic polynomial, and `str` writes it as PARI and Sage read it. It
/// equals another of the same order and value, and the int that it is, if it is one.
///
/// >>> s = kl.Cyclotomic(5, [1, 1, 0, 0, 1])
/// >>> str(s), s.order, s.coefficients
/// ('-z^3 - z^2', 5, [0, 0, -1, -1])
/// >>> complex(s), s.decimal()
/// ((1.618033988749895+0j), ('1.61803398874989', '0'))
#[pyclass(frozen, module = "kloosterman")]
pub struct Cyclotomic(Arc<cyclotomic::Cyclotomic>);

impl From<cyclotomic::Cyclotomic> for Cyclotomic {
    fn from(value: cyclotomic::Cyclotomic) -> Self {
        Self(Arc::new(value))
    }
}

impl Cyclotomic {
    /// Holds memory for a few copies of the coefficients, or for their text.
    fn reserve(&self) -> Result<()> {
        let bits = self.0.coefficients().iter().map(BigInt::bits).max().unwrap_or(0);
        memory::reserve(if self.0.to_integer().is_some() {
            bits
        } else {
            self.order() * (192 + bits)
        })
    }

    fn approximate(&self, py: Python<'_>) -> Result<Approximation> {
        self.reserve()?;
        let value = Arc::clone(&self.0);
        interrupt::run(py, value.order() <= QUICK_ORDER, move || Ok(value.approximate()))
    }
}

#[pymethods]
impl Cyclotomic {
    #[new]
    fn new(py: Python<'_>, order: BigInt, coefficients: Vec<BigInt>) -> Result<Self> {
        let refusal = |_| PyValueError::new_err("the order must be a positive integer below 2^64");
        let order = u64::try_from(order).map_err(refusal)?;
        let reduce = move || Ok(cyclotomic::Cyclotomic::new(order, coefficients)?.into());
        interrupt::run(py, order <= QUICK_ORDER, reduce)
    }

    /// The order of the root z.
    #[getter]
    fn order(&self) -> u64 {
        self.0.order()
    }

    /// The coefficients of 1, z, z^2 and so on, up to the last that is not 0.
    #[getter]
    fn coefficients(&self) -> Result<Vec<BigInt>> {
        self.reserve()?;
        Ok(self.0.coefficients().to_vec())
    }

    /// The real and imaginary parts as text, such as '1.25e400', right to a unit of the last digit.
    fn decimal(&self, py: Python<'_>) -> Result<(String, String)> {
        let value = self.approximate(py)?;
        Ok((value.real.to_string(), value.imaginary.to_string()))
    }

    /// The same element in Sage's `CyclotomicField(order)`.
    fn sage<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyAny>> {
        let module = py.import("sage.rings.number_field.number_field")?;
        let field = module.call_method1("CyclotomicField", (self.order(),))?;
        let mut coefficients = self.coefficients()?;
        coefficients.resize(field.call_method0("degree")?.extract()?, BigInt::ZERO);
        Ok(field.call1((coefficients,))?)
    }

    fn __complex__<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyComplex>> {
        let value = self.approximate(py)?.to_complex();
        if !value.is_finite() {
            return Err(PyOverflowError::new_err(
                "the sum is too large for a float: use decimal()",
            )
            .into());
        }
        Ok(PyComplex::from_doubles(py, value.re, value.im))
    }

    fn __int__(&self) -> PyResult<BigInt> {
        self.0
            .to_integer()
            .ok_or_else(|| PyValueError::new_err("the sum is not a rational integer"))
    }

    fn __bool__(&self) -> bool {
        !self.0.coefficients().is_empty()
    }

    fn __eq__(&self, other: &Bound<'_, PyAny>) -> bool {
        match (other.cast::<Self>(), self.0.to_integer()) {
            (Ok(other), None) => self.0 == other.get().0,
            (Ok(other), integer) => other.get().0.to_integer() == integer,
            (Err(_), integer) => integer.is_some() && other.extract().ok() == integer,
        }
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        match self.0.to_integer() {
            Some(integer) => integer.into_pyobject(py)?.hash(),
            None => pyo3::types::PyTuple::new(py, self.0.coefficients())?.hash(),
        }
    }

    fn __str__(&self) -> Result<String> {
        self.reserve()?;
        Ok(self.0.to_string())
    }

    fn __repr__(&self) -> Result<String> {
        Ok(format!("{} where z = exp(2 pi i/{})", self.__str__()?, self.order()))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Result<(Bound<'py, PyType>, Arguments)> {
        Ok((py.get_type::<Self>(), (self.order(), self.coefficients()?)))
    }
}

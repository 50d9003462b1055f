//! Trace functions, kept beside the field that they borrow.

use crate::array::Array;
use crate::element::Element;
use crate::error::Result;
use crate::field::BaseField;
use crate::write::{self, List, Text};
use crate::{interrupt, memory, read};
use kloosterman::FiniteField;
use kloosterman::bent::{Pairing, TraceFunction};
use kloosterman::field::{MAX_DEGREE, OwnedField, OwnedGf};
use kloosterman::internal::with_field;
use kloosterman::num_bigint::BigInt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use std::sync::Arc;

/// A Walsh coefficient a + b·ω.
type Pair = (i32, i32);

/// A function in either characteristic.
trait AnyFunction: std::fmt::Display + Send + Sync {
    fn degree(&self) -> usize;
    fn evaluate(&self, x: &OwnedGf) -> Result<u8>;
    fn values(&self) -> Result<Array>;
    fn normal_form(&self) -> Result<Array>;
    fn hex(&self) -> Result<String>;
    fn nonlinearity(&self) -> Result<u64>;
    fn is_balanced(&self) -> Result<bool>;
    fn is_bent(&self) -> Result<bool>;
    fn is_hyper_bent(&self) -> Result<bool>;
    fn spectrum(&self, pairing: Pairing) -> Result<Array>;
    fn histogram(&self) -> Result<Vec<(Pair, u64)>>;
    fn coefficient(&self, b: &OwnedGf, pairing: Pairing) -> Result<Pair>;
}

impl<F: FiniteField> AnyFunction for TraceFunction<F> {
    fn degree(&self) -> usize {
        self.degree()
    }

    fn evaluate(&self, x: &OwnedGf) -> Result<u8> {
        Ok(self.evaluate(x.in_field(self.domain())?))
    }

    fn values(&self) -> Result<Array> {
        Ok(self.truth_table()?.into_vec().into())
    }

    fn normal_form(&self) -> Result<Array> {
        Ok(self.algebraic_normal_form()?.into())
    }

    fn hex(&self) -> Result<String> {
        Ok(self.truth_table()?.to_hex()?)
    }

    fn nonlinearity(&self) -> Result<u64> {
        Ok(self.nonlinearity()?)
    }

    fn is_balanced(&self) -> Result<bool> {
        Ok(self.is_balanced()?)
    }

    fn is_bent(&self) -> Result<bool> {
        Ok(self.is_bent()?)
    }

    fn is_hyper_bent(&self) -> Result<bool> {
        Ok(self.is_hyper_bent()?)
    }

    fn spectrum(&self, pairing: Pairing) -> Result<Array> {
        Ok(self.walsh_spectrum_by(pairing)?.into_vec().into())
    }

    fn histogram(&self) -> Result<Vec<(Pair, u64)>> {
        let rows = self.walsh_spectrum()?.histogram()?;
        Ok(rows.into_iter().map(|(w, count)| ((w.integer, w.omega), count)).collect())
    }

    fn coefficient(&self, b: &OwnedGf, pairing: Pairing) -> Result<Pair> {
        let w = self.walsh_coefficient(b.in_field(self.domain())?, pairing)?;
        Ok((w.integer, w.omega))
    }
}

type BoxedFunction<'f> = Box<dyn AnyFunction + 'f>;

self_cell::self_cell!(
    struct OwnedFunction {
        owner: OwnedField,
        #[covariant]
        dependent: BoxedFunction,
    }
);

/// Pairs of a coefficient and an exponent.
pub type Terms = Vec<(OwnedGf, BigInt)>;

pub fn owned_terms<F: FiniteField>(
    field: &OwnedField,
    function: &TraceFunction<F>,
) -> Result<Terms> {
    function.terms().iter().map(|(c, d)| Ok((field.element(*c)?, d.clone()))).collect()
}

pub fn list_terms<'py>(field: &Bound<'py, BaseField>, terms: Terms) -> List<'py> {
    write::list(field.py(), terms.into_iter().map(|(c, d)| (Element::new(field, c), d)).collect())
}

/// The terms of a formula.
#[pyfunction]
pub fn parse_terms<'py>(field: &Bound<'py, BaseField>, text: String, read_as: &str) -> List<'py> {
    let (owned, reading) = (field.get().for_work()?.clone(), read::reading(read_as)?);
    let terms = interrupt::run(
        field.py(),
        text.len() < 200,
        move || with_field!(owned, MAX_DEGREE, field => owned_terms(&owned, &TraceFunction::parse_as(field, &text, reading)?)),
    )?;
    list_terms(field, terms)
}

fn pairing(name: &str) -> PyResult<Pairing> {
    match name {
        "trace" => Ok(Pairing::Trace),
        "dot" => Ok(Pairing::DotProduct),
        _ => Err(PyValueError::new_err(format!("pairing must be 'trace' or 'dot', not '{name}'"))),
    }
}

/// The function inside a `kloosterman.TraceFunction`, on one of our fields.
#[pyclass(frozen, module = "kloosterman._core")]
pub struct Trace(Arc<OwnedFunction>);

impl Trace {
    /// Does work that visits the domain, or a part of it.
    fn visit<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&dyn AnyFunction) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        memory::reserve_for(self.0.borrow_owner())?;
        let (function, is_quick) = (self.0.clone(), self.0.borrow_owner().degree() <= 8);
        interrupt::run(py, is_quick, move || work(function.borrow_dependent().as_ref()))
    }
}

#[pymethods]
impl Trace {
    #[new]
    fn new(
        field: &BaseField,
        coefficients: &Bound<'_, PyList>,
        exponents: Vec<BigInt>,
    ) -> Result<Self> {
        let (owned, py) = (field.for_work()?.clone(), coefficients.py());
        let coefficients = read::owned_batch(&owned, coefficients)?;
        let function = interrupt::run(py, exponents.len() * owned.degree() <= 1024, move || {
            OwnedFunction::try_new(owned, |owned| -> Result<BoxedFunction> {
                with_field!(owned, MAX_DEGREE, field => {
                    let terms = read::borrowed(field, &coefficients)?.into_iter().zip(exponents);
                    Ok(Box::new(TraceFunction::new(field, terms)?))
                })
            })
        })?;
        Ok(Self(Arc::new(function)))
    }

    fn formula<'py>(&self, py: Python<'py>) -> Text<'py> {
        write::text(py, self.0.borrow_dependent())
    }

    fn degree(&self) -> usize {
        self.0.borrow_dependent().degree()
    }

    fn evaluate(&self, py: Python<'_>, x: &Element) -> Result<u8> {
        memory::reserve_for(self.0.borrow_owner())?;
        py.detach(|| self.0.borrow_dependent().evaluate(&x.value))
    }

    fn values(&self, py: Python<'_>) -> Result<Array> {
        self.visit(py, |function| function.values())
    }

    fn normal_form(&self, py: Python<'_>) -> Result<Array> {
        self.visit(py, |function| function.normal_form())
    }

    fn hex<'py>(&self, py: Python<'py>) -> Text<'py> {
        // `write::text` would make one more copy, which the library has not checked.
        Ok(PyString::from_bytes(py, self.visit(py, |function| function.hex())?.as_bytes())?)
    }

    fn nonlinearity(&self, py: Python<'_>) -> Result<u64> {
        self.visit(py, |function| function.nonlinearity())
    }

    fn is_balanced(&self, py: Python<'_>) -> Result<bool> {
        self.visit(py, |function| function.is_balanced())
    }

    fn is_bent(&self, py: Python<'_>) -> Result<bool> {
        self.visit(py, |function| function.is_bent())
    }

    fn is_hyper_bent(&self, py: Python<'_>) -> Result<bool> {
        self.visit(py, |function| function.is_hyper_bent())
    }

    fn spectrum(&self, py: Python<'_>, name: &str) -> Result<Array> {
        let pairing = pairing(name)?;
        self.visit(py, move |function| function.spectrum(pairing))
    }

    fn histogram<'py>(&self, py: Python<'py>) -> List<'py> {
        write::list(py, self.visit(py, |function| function.histogram())?)
    }

    fn coefficient(&self, py: Python<'_>, b: &Element, name: &str) -> Result<Pair> {
        let (b, pairing) = (b.value.clone(), pairing(name)?);
        self.visit(py, move |function| function.coefficient(&b, pairing))
    }
}

//! Bent functions, kept beside the field that they borrow.

use crate::array::Array;
use crate::element::Element;
use crate::error::{Exception, Result};
use crate::field::{BaseField, generic};
use crate::interrupt;
use kloosterman::FiniteField;
use kloosterman::bent::BentFunction;
use kloosterman::field::{OwnedField, OwnedGf};
use pyo3::prelude::*;
use std::sync::Arc;

/// A function in either characteristic.
trait AnyFunction: Send + Sync {
    /// The family, the formula and the algebraic degree.
    fn describe(&self) -> (String, String, usize);
    fn evaluate(&self, x: &OwnedGf) -> Result<u8>;
    fn values(&self) -> Result<Array>;
}

impl<F: FiniteField> AnyFunction for BentFunction<F> {
    fn describe(&self) -> (String, String, usize) {
        (self.family().to_string(), self.to_string(), self.degree())
    }

    fn evaluate(&self, x: &OwnedGf) -> Result<u8> {
        Ok(self.evaluate(x.in_field(self.domain())?))
    }

    fn values(&self) -> Result<Array> {
        Ok(self.truth_table().map_err(Exception::of_allocation)?.into_vec().into())
    }
}

type Borrowed<'f> = Box<dyn AnyFunction + 'f>;

self_cell::self_cell!(
    struct Cell {
        owner: OwnedField,
        #[covariant]
        dependent: Borrowed,
    }
);

#[pyclass(frozen, module = "kloosterman._core")]
pub struct Bent(Arc<Cell>);

#[pymethods]
impl Bent {
    #[new]
    fn new(py: Python<'_>, a: &Element, domain: &BaseField, is_dual: bool) -> Result<Self> {
        let (a, domain) = (a.value.clone(), domain.0.clone());
        let cell = interrupt::in_thread(py, move || {
            let small = a.field();
            Cell::try_new(domain, |domain| -> Result<Borrowed> {
                generic!(small, domain => {
                    let function = BentFunction::new(a.in_field(small)?, domain)?;
                    Ok(Box::new(if is_dual { function.dual() } else { function }))
                })
            })
        })?;
        Ok(Self(Arc::new(cell)))
    }

    fn describe(&self) -> (String, String, usize) {
        self.0.borrow_dependent().describe()
    }

    fn evaluate(&self, x: &Element) -> Result<u8> {
        self.0.borrow_dependent().evaluate(&x.value)
    }

    fn values(&self, py: Python<'_>) -> Result<Array> {
        let cell = self.0.clone();
        interrupt::in_thread(py, move || cell.borrow_dependent().values())
    }
}

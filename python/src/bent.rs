//! Bent functions, kept beside the field that they borrow.

use crate::array::Array;
use crate::element::Element;
use crate::error::Result;
use crate::field::{BaseField, beside};
use crate::traces::{Terms, list_terms, owned_terms};
use crate::write::List;
use crate::{interrupt, memory};
use kloosterman::FiniteField;
use kloosterman::bent::BentFunction;
use kloosterman::field::{MAX_DEGREE, OwnedField, OwnedGf};
use kloosterman::internal::with_field;
use kloosterman::num_bigint::BigInt;
use pyo3::prelude::*;
use pyo3::types::PyString;
use std::sync::Arc;

/// A function in either characteristic.
trait AnyFunction: Send + Sync {
    /// The family, the formula and the algebraic degree.
    fn describe(&self) -> (String, String, usize);
    fn evaluate(&self, x: &OwnedGf) -> Result<u8>;
    fn values(&self) -> Result<Array>;
    fn hex(&self) -> Result<String>;
    fn terms(&self, domain: &OwnedField) -> Result<Terms>;
}

impl<F: FiniteField> AnyFunction for BentFunction<F> {
    fn describe(&self) -> (String, String, usize) {
        (self.family().to_string(), self.to_string(), self.degree())
    }

    fn evaluate(&self, x: &OwnedGf) -> Result<u8> {
        Ok(self.evaluate(x.in_field(self.domain())?))
    }

    fn values(&self) -> Result<Array> {
        Ok(self.truth_table()?.into_vec().into())
    }

    fn hex(&self) -> Result<String> {
        Ok(self.truth_table()?.to_hex()?)
    }

    fn terms(&self, domain: &OwnedField) -> Result<Terms> {
        owned_terms(domain, &self.trace_function()?)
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

/// The function inside a `kloosterman.BentFunction`, on one of our fields, and whether one of its values
/// may take long.
#[pyclass(frozen, module = "kloosterman._core")]
pub struct Bent(Arc<OwnedFunction>, bool);

impl Bent {
    /// Does long work in another thread, so that Ctrl-C can stop the wait.
    fn in_thread<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&dyn AnyFunction) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        memory::reserve_for(self.0.borrow_owner())?;
        let function = self.0.clone();
        interrupt::in_thread(py, move || work(function.borrow_dependent().as_ref()))
    }
}

#[pymethods]
impl Bent {
    #[new]
    fn new(
        py: Python<'_>,
        a: &Element,
        domain: &BaseField,
        r: BigInt,
        is_dual: bool,
    ) -> Result<Self> {
        let (a, domain) = (a.value.clone(), domain.for_work()?.clone());
        let function = interrupt::in_thread(py, move || {
            OwnedFunction::try_new(domain, |domain| -> Result<BoxedFunction> {
                with_field!(domain, MAX_DEGREE, domain => {
                    let function = BentFunction::new(a.in_field(beside(domain, a.field())?)?, domain)?;
                    let function = function.with_exponent(r)?;
                    Ok(Box::new(if is_dual { function.try_dual()? } else { function }))
                })
            })
        })?;
        let is_slow =
            is_dual && function.borrow_dependent().terms(function.borrow_owner()).is_err();
        Ok(Self(Arc::new(function), is_slow))
    }

    fn describe(&self) -> (String, String, usize) {
        self.0.borrow_dependent().describe()
    }

    /// A dual that has no formula takes q steps for each value, so that is no quick call.
    fn evaluate(&self, py: Python<'_>, x: &Element) -> Result<u8> {
        if self.1 {
            let x = x.value.clone();
            return self.in_thread(py, move |function| function.evaluate(&x));
        }
        memory::reserve_for(self.0.borrow_owner())?;
        self.0.borrow_dependent().evaluate(&x.value)
    }

    fn terms<'py>(&self, domain: &Bound<'py, BaseField>) -> List<'py> {
        list_terms(domain, self.0.borrow_dependent().terms(domain.get().for_work()?)?)
    }

    fn values(&self, py: Python<'_>) -> Result<Array> {
        self.in_thread(py, |function| function.values())
    }

    fn hex<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyString>> {
        // `write::text` would make one more copy, which the library has not checked.
        Ok(PyString::from_bytes(py, self.in_thread(py, |function| function.hex())?.as_bytes())?)
    }
}

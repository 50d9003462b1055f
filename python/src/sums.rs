//! Zero tests, heights, sums and counts. A batch is a list that [`read`] takes.

use crate::array::Array;
use crate::element::Element;
use crate::error::{Exception, Result};
use crate::field::{BaseField, generic, read, sized};
use crate::interrupt::{self, POLL};
use kloosterman::curve::EllipticCurve;
use kloosterman::field::{OwnedField, OwnedGf};
use kloosterman::num_bigint::{BigInt, BigUint};
use kloosterman::sum::ExactSums;
use kloosterman::{Field, FiniteField, batch, sum, zeros};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::ops::ControlFlow;
use std::time::Instant;

fn in_field<F: FiniteField>(elements: &[OwnedGf], field: Field<F>) -> Result<Vec<F>> {
    elements.iter().map(|a| Ok(a.in_field(field)?)).collect()
}

#[pyfunction]
pub fn are_zeros(field: &BaseField, batch: &Bound<'_, PyList>) -> Result<Vec<bool>> {
    let field = &field.0;
    sized!(field => {
        let elements = read(field, batch)?;
        let mut zeros = batch.py().detach(|| batch::zeros(&elements)).into_iter().peekable();
        Ok(elements.iter().map(|a| zeros.next_if_eq(a).is_some()).collect())
    })
}

#[pyfunction]
pub fn heights(field: &BaseField, batch: &Bound<'_, PyList>) -> Result<Vec<usize>> {
    let field = &field.0;
    sized!(field => {
        let elements = read(field, batch)?;
        // The library would name an index within the batch, which is not the caller's.
        if elements.contains(&field.zero()) {
            let message = "an element is 0, which has no curve and no height";
            return Err(PyValueError::new_err(message).into());
        }
        Ok(batch.py().detach(|| batch::heights(&elements))?)
    })
}

#[pyfunction]
pub fn sums(
    field: &BaseField,
    batch: &Bound<'_, PyList>,
    threads: Option<usize>,
) -> Result<Vec<BigInt>> {
    let elements = field.elements(batch)?;
    interrupt::in_field(batch.py(), &field.0, move |field| {
        generic!(field => {
            let sums = threads.into_iter().fold(ExactSums::new(field), ExactSums::threads);
            Ok(sums.of_each(&in_field(&elements, field)?)?)
        })
    })
}

#[pyfunction]
pub fn order(
    field: &BaseField,
    coefficients: &Bound<'_, PyList>,
    extension: usize,
) -> Result<BigUint> {
    let (py, coefficients) = (coefficients.py(), field.elements(coefficients)?);
    let work = move |field: OwnedField| {
        generic!(field => {
            let Ok(five) = in_field(&coefficients, field)?.try_into() else {
                let count = coefficients.len();
                let message = format!("a curve has the coefficients [a1, a2, a3, a4, a6], not {count}");
                return Err(PyValueError::new_err(message).into());
            };
            Ok(EllipticCurve::new(five)?.order_over_extension(extension)?)
        })
    };
    if extension == 1 {
        return interrupt::in_field(py, &field.0, work);
    }
    let field = field.0.clone();
    interrupt::in_thread(py, move || work(field))
}

#[pyfunction]
pub fn known(field: &Bound<'_, BaseField>) -> Result<Element> {
    let zero = interrupt::in_field(field.py(), &field.get().0, |owned| {
        let field = &owned;
        generic!(field => Ok(owned.element(zeros::known(field)?)?))
    })?;
    Ok(Element::new(field, zero))
}

#[pyfunction]
pub fn count(py: Python<'_>, field: &BaseField, value: BigInt) -> Result<BigUint> {
    let field = field.0.clone();
    interrupt::in_thread(py, move || generic!(field => Ok(zeros::count_value(field, value)?)))
}

/// Calls `report` now and then with the fraction that is done.
#[pyfunction]
pub fn spectrum(py: Python<'_>, field: &BaseField, report: Py<PyAny>) -> Result<Array> {
    let (field, mut last, mut failure) = (&field.0, Instant::now(), None);
    let mut observe = |fraction: f64| {
        if last.elapsed() >= POLL {
            last = Instant::now();
            failure = Python::attach(|py| {
                py.check_signals().and_then(|()| report.call1(py, (fraction,))).err()
            });
        }
        if failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let observe: &mut (dyn FnMut(f64) -> ControlFlow<()> + Send) = &mut observe;
    let sums = py.detach(|| -> Result<_> {
        generic!(field => {
            let spectrum = sum::spectrum_with(field, observe).map_err(Exception::of_allocation)?;
            Ok(spectrum.map(sum::Spectrum::into_vec))
        })
    })?;
    match failure {
        Some(failure) => Err(failure.into()),
        None => Ok(sums.expect("only a failure stops it").into()),
    }
}

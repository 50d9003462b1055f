//! Calls on curves, points and polynomials, which Python holds as lists of elements.
//!
//! The library's own types borrow their field. Making them anew for each call costs a few products,
//! and saves a class that owns each of them.

use crate::element::Element;
use crate::error::{Exception, Result};
use crate::field::BaseField;
use crate::write::{self, List};
use crate::{interrupt, memory, read};
use kloosterman::field::{OwnedField, OwnedGf};
use kloosterman::internal::working_memory;
use kloosterman::{Field, FiniteField};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

/// Room for all the copies of one element that a call makes.
const BYTES_PER_ELEMENT: u64 = 4 << 10;

/// What a call gives. Most use only one of the three parts.
pub struct Answer<F> {
    pub lists: Vec<Vec<F>>,
    pub integers: Vec<usize>,
    pub text: String,
}

impl<F> Answer<F> {
    pub fn lists(lists: impl IntoIterator<Item = Vec<F>>) -> Self {
        Self { lists: Vec::from_iter(lists), integers: Vec::new(), text: String::new() }
    }

    pub fn text(value: impl ToString) -> Self {
        Self { text: value.to_string(), ..Self::lists([]) }
    }

    pub fn with_integers(self, integers: impl IntoIterator<Item = usize>) -> Self {
        Self { integers: Vec::from_iter(integers), ..self }
    }
}

/// An [`Answer`] in Python's types.
pub type Reply<'py> = Result<(Bound<'py, PyList>, Bound<'py, PyList>, Bound<'py, PyString>)>;

/// Does `work` on these batches without the GIL.
pub fn call<'py>(
    field: &Bound<'py, BaseField>,
    batches: &[Bound<'py, PyList>],
    is_quick: bool,
    work: impl FnOnce(&OwnedField, &[Vec<OwnedGf>]) -> Result<Answer<OwnedGf>> + Send + 'static,
) -> Reply<'py> {
    let (py, owned) = (field.py(), field.get().owned().clone());
    let count: usize = batches.iter().map(|batch| batch.len()).sum();
    let tables = working_memory(owned.characteristic(), owned.degree());
    memory::reserve(tables + BYTES_PER_ELEMENT * count as u64)?;
    let lists: Result<Vec<_>> =
        batches.iter().map(|batch| read::owned_batch(&owned, batch)).collect();
    let Answer { lists, integers, text } =
        interrupt::run(py, is_quick, move || work(&owned, &lists?))?;
    let lists = lists.into_iter().map(|list| elements(field, list)).collect::<Result<Vec<_>>>()?;
    Ok((write::list(py, lists)?, write::list(py, integers)?, write::text(py, text)?))
}

fn elements<'py>(field: &Bound<'py, BaseField>, values: Vec<OwnedGf>) -> List<'py> {
    write::list(field.py(), values.into_iter().map(|a| Element::new(field, a)).collect())
}

/// Does `work` on the elements of `field`, which is `owned` with a type.
pub fn typed<F: FiniteField>(
    owned: &OwnedField,
    field: Field<F>,
    lists: &[Vec<OwnedGf>],
    work: impl FnOnce(&[Vec<F>]) -> Result<Answer<F>>,
) -> Result<Answer<OwnedGf>> {
    let lists: Result<Vec<_>> = lists.iter().map(|list| read::borrowed(field, list)).collect();
    let Answer { lists, integers, text } = work(&lists?)?;
    let own = |list: Vec<F>| list.into_iter().map(|a| Ok(owned.element(a)?)).collect();
    Ok(Answer { lists: lists.into_iter().map(own).collect::<Result<_>>()?, integers, text })
}

/// The elements of a list that must have N.
pub fn exactly<F: Copy, const N: usize>(list: &[F], noun: &str) -> Result<[F; N]> {
    let refusal = |_| PyValueError::new_err(format!("expected {N} {noun}, not {}", list.len()));
    Ok(list.try_into().map_err(refusal)?)
}

/// For an operation that does not exist, or has another number of operands.
pub fn unknown(operation: &str) -> Exception {
    PyValueError::new_err(format!("there is no operation '{operation}' on such operands")).into()
}

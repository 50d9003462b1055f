//! Embeddings, kept beside the fields that they borrow.

use crate::element::Element;
use crate::error::Result;
use crate::field::{BaseField, generic};
use crate::interrupt;
use kloosterman::FiniteField;
use kloosterman::field::{self, OwnedField, OwnedGf};
use pyo3::prelude::*;

/// The small field and the large.
type Fields = (OwnedField, OwnedField);

/// An embedding in either characteristic.
trait AnyEmbedding: Send + Sync {
    fn map(&self, fields: &Fields, a: &OwnedGf) -> Result<OwnedGf>;
    fn preimage(&self, fields: &Fields, b: &OwnedGf) -> Result<Option<OwnedGf>>;
}

impl<F: FiniteField> AnyEmbedding for field::Embedding<F, F> {
    fn map(&self, (_, large): &Fields, a: &OwnedGf) -> Result<OwnedGf> {
        Ok(large.element(self.map(a.in_field(self.domain())?))?)
    }

    fn preimage(&self, (small, _): &Fields, b: &OwnedGf) -> Result<Option<OwnedGf>> {
        Ok(self.preimage(b.in_field(self.codomain())?).map(|a| small.element(a)).transpose()?)
    }
}

type Borrowed<'f> = Box<dyn AnyEmbedding + 'f>;

self_cell::self_cell!(
    struct Cell {
        owner: Fields,
        #[covariant]
        dependent: Borrowed,
    }
);

#[pyclass(frozen, module = "kloosterman._core")]
pub struct Embedding {
    cell: Cell,
    small: Py<BaseField>,
    large: Py<BaseField>,
}

#[pymethods]
impl Embedding {
    #[new]
    fn new(py: Python<'_>, small: Py<BaseField>, large: Py<BaseField>) -> Result<Self> {
        let fields = (small.get().0.clone(), large.get().0.clone());
        let cell = interrupt::in_thread(py, || {
            Cell::try_new(fields, |(small, large)| -> Result<Borrowed> {
                generic!(small, large => Ok(Box::new(field::Embedding::new(small, large)?)))
            })
        })?;
        Ok(Self { cell, small, large })
    }

    fn map(&self, py: Python<'_>, a: &Element) -> Result<Element> {
        let image = self.cell.borrow_dependent().map(self.cell.borrow_owner(), &a.value)?;
        Ok(Element::new(self.large.bind(py), image))
    }

    fn preimage(&self, py: Python<'_>, b: &Element) -> Result<Option<Element>> {
        let a = self.cell.borrow_dependent().preimage(self.cell.borrow_owner(), &b.value)?;
        Ok(a.map(|a| Element::new(self.small.bind(py), a)))
    }
}

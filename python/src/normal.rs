//! Normal bases, kept beside the field that they borrow.

use crate::element::Element;
use crate::error::Result;
use crate::field::BaseField;
use crate::interrupt::{self, QUICK_DEGREE};
use crate::write::{self, List};
use kloosterman::FiniteField;
use kloosterman::field::{MAX_DEGREE, NormalBasis, OwnedField, OwnedGf};
use kloosterman::internal::with_field;
use pyo3::prelude::*;

/// A normal basis in either characteristic.
trait AnyBasis: Send + Sync {
    fn coordinates(&self, a: &OwnedGf) -> Result<Vec<u8>>;
    fn element(&self, owned: &OwnedField, coordinates: &[u8]) -> Result<OwnedGf>;
}

impl<F: FiniteField> AnyBasis for NormalBasis<F> {
    fn coordinates(&self, a: &OwnedGf) -> Result<Vec<u8>> {
        Ok(self.coordinates(a.in_field(self.field())?))
    }

    fn element(&self, owned: &OwnedField, coordinates: &[u8]) -> Result<OwnedGf> {
        Ok(owned.element(self.element(coordinates)?)?)
    }
}

type BoxedBasis<'f> = Box<dyn AnyBasis + 'f>;

self_cell::self_cell!(
    struct OwnedBasis {
        owner: OwnedField,
        #[covariant]
        dependent: BoxedBasis,
    }
);

/// The library's side of a `kloosterman.NormalBasis`.
#[pyclass(frozen, module = "kloosterman._core")]
pub struct Basis {
    basis: OwnedBasis,
    field: Py<BaseField>,
}

#[pymethods]
impl Basis {
    /// The conjugates of `generator`, or of the library's choice if there is none.
    #[new]
    fn new(py: Python<'_>, field: Py<BaseField>, generator: Option<&Element>) -> Result<Self> {
        let (owned, alpha) = (field.get().for_work()?.clone(), generator.map(|a| a.value.clone()));
        let basis = interrupt::run(py, owned.degree() <= QUICK_DEGREE, move || {
            OwnedBasis::try_new(owned, |owned| -> Result<BoxedBasis> {
                with_field!(owned, MAX_DEGREE, field => Ok(Box::new(match alpha {
                    Some(alpha) => NormalBasis::from_generator(alpha.in_field(field)?)?,
                    None => NormalBasis::new(field),
                })))
            })
        })?;
        Ok(Self { basis, field })
    }

    fn coordinates<'py>(&self, py: Python<'py>, a: &Element) -> List<'py> {
        self.field.get().for_work()?;
        write::list(py, self.basis.borrow_dependent().coordinates(&a.value)?)
    }

    fn element(&self, py: Python<'_>, coordinates: &[u8]) -> Result<Element> {
        let a = self.basis.borrow_dependent().element(self.field.get().for_work()?, coordinates)?;
        Ok(Element::new(self.field.bind(py), a))
    }
}

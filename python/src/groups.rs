//! The units of a field and the points of a curve, kept with the factors of their number.

use crate::element::Element;
use crate::error::Result;
use crate::field::BaseField;
use crate::interrupt::{self, QUICK_DEGREE};
use crate::lists::exactly;
use crate::write::{self, List};
use crate::{curves, logarithms, read};
use kloosterman::field::{MAX_DEGREE, OwnedField, OwnedGf, UnitGroup};
use kloosterman::internal::with_field;
use kloosterman::num_bigint::BigUint;
use kloosterman::{FiniteField, PointGroup};
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::sync::Arc;

/// Either group, in either characteristic.
trait AnyGroup: Send + Sync {
    fn factors(&self) -> &[(BigUint, u32)];
    /// The order of one unit, or of the point with these coordinates.
    fn order_of(&self, member: &[OwnedGf]) -> Result<BigUint>;
    fn primitive_element(&self, _: &OwnedField) -> Result<Option<OwnedGf>> {
        Ok(None)
    }
}

impl<F: FiniteField> AnyGroup for UnitGroup<F> {
    fn factors(&self) -> &[(BigUint, u32)] {
        self.factors()
    }

    fn order_of(&self, member: &[OwnedGf]) -> Result<BigUint> {
        let [a] = exactly(&read::borrowed(self.field(), member)?, "element")?;
        Ok(self.order_of(a)?)
    }

    fn primitive_element(&self, owned: &OwnedField) -> Result<Option<OwnedGf>> {
        Ok(Some(owned.element(self.primitive_element())?))
    }
}

impl<F: FiniteField> AnyGroup for PointGroup<F> {
    fn factors(&self) -> &[(BigUint, u32)] {
        self.factors()
    }

    fn order_of(&self, xy: &[OwnedGf]) -> Result<BigUint> {
        let curve = self.curve();
        Ok(self.order_of(curves::point(&curve, &read::borrowed(curve.field(), xy)?)?)?)
    }
}

type BoxedGroup<'f> = Box<dyn AnyGroup + 'f>;

self_cell::self_cell!(
    struct OwnedGroup {
        owner: OwnedField,
        #[covariant]
        dependent: BoxedGroup,
    }
);

/// The library's side of a `kloosterman.UnitGroup`, and of the orders of points.
#[pyclass(frozen, module = "kloosterman._core")]
pub struct FactoredGroup {
    group: Arc<OwnedGroup>,
    field: Py<BaseField>,
}

#[pymethods]
impl FactoredGroup {
    /// The points of the curve with these coefficients, or the units if there are none.
    #[new]
    fn new(
        field: Py<BaseField>,
        coefficients: &Bound<'_, PyList>,
        divisors: Vec<BigUint>,
    ) -> Result<Self> {
        let owned = field.get().for_work()?.clone();
        let (py, coefficients) = (coefficients.py(), read::owned_batch(&owned, coefficients)?);
        let group = interrupt::in_thread(py, move || {
            OwnedGroup::try_new(owned, |owned| -> Result<BoxedGroup> {
                with_field!(owned, MAX_DEGREE, field => {
                    if coefficients.is_empty() {
                        return Ok(Box::new(UnitGroup::with_factors(field, &divisors)?));
                    }
                    let curve = curves::curve(&read::borrowed(field, &coefficients)?)?;
                    Ok(Box::new(PointGroup::with_factors(curve, &divisors)?))
                })
            })
        })?;
        Ok(Self { group: Arc::new(group), field })
    }

    fn factors<'py>(&self, py: Python<'py>) -> List<'py> {
        self.field.get().for_work()?;
        write::list(py, self.group.borrow_dependent().factors().to_vec())
    }

    fn order_of(&self, member: &Bound<'_, PyList>) -> Result<BigUint> {
        let (owned, group) = (self.field.get().for_work()?, Arc::clone(&self.group));
        let (py, member) = (member.py(), read::owned_batch(owned, member)?);
        let is_quick = owned.degree() <= QUICK_DEGREE;
        interrupt::run(py, is_quick, move || group.borrow_dependent().order_of(&member))
    }

    fn primitive_element(&self, py: Python<'_>) -> Result<Option<Element>> {
        self.field.get().for_work()?;
        let group = Arc::clone(&self.group);
        let least = interrupt::in_thread(py, move || {
            group.borrow_dependent().primitive_element(group.borrow_owner())
        })?;
        Ok(least.map(|a| Element::new(self.field.bind(py), a)))
    }
}

/// The logarithms of a batch, to the base t if none is given.
#[pyfunction]
pub fn logs<'py>(
    field: &BaseField,
    batch: &Bound<'py, PyList>,
    base: Option<&Element>,
    divisors: Vec<BigUint>,
) -> List<'py> {
    let (py, owned) = (batch.py(), field.for_work()?);
    let base = logarithms::Base { element: base.map(|base| base.value.clone()), divisors };
    write::list(py, field.logarithms().of_each(py, owned, base, read::owned_batch(owned, batch)?)?)
}

//! Discrete logarithms, with the tables of a field's latest base.

use crate::error::Result;
use crate::interrupt;
use kloosterman::field::{Logarithms, MAX_DEGREE, OwnedField, OwnedGf};
use kloosterman::internal::with_field;
use kloosterman::num_bigint::BigUint;
use pyo3::Python;
use std::sync::{Arc, Mutex, PoisonError};

/// If the order of the base has no more bits, a logarithm takes a millisecond at most.
const QUICK_BITS: u64 = 32;

/// A base, or `None` for t, which must then be primitive; and known divisors of q − 1.
#[derive(Clone, PartialEq)]
pub struct Base {
    pub element: Option<OwnedGf>,
    pub divisors: Vec<BigUint>,
}

/// It is locked only by a thread that holds the GIL, so a fork never finds it locked.
#[derive(Default)]
pub struct LatestLogarithms(Mutex<Option<(Base, Arc<Logarithms>)>>);

impl LatestLogarithms {
    pub fn of_each(
        &self,
        py: Python<'_>,
        owned: &OwnedField,
        base: Base,
        elements: Vec<OwnedGf>,
    ) -> Result<Vec<BigUint>> {
        let (logarithms, owned) = (self.for_base(py, owned.clone(), base)?, owned.clone());
        let is_quick = elements.len() <= 64 && logarithms.order().bits() <= QUICK_BITS;
        // After Ctrl-C this is dropped, which tells the thread to leave the other elements.
        let caller = Arc::new(());
        let waiting = Arc::downgrade(&caller);
        interrupt::run(py, is_quick, move || {
            let wanted = elements.iter().take_while(|_| waiting.strong_count() > 0);
            with_field!(owned, MAX_DEGREE, field => {
                wanted.map(|a| Ok(logarithms.of(a.in_field(field)?)?)).collect()
            })
        })
    }

    fn for_base(&self, py: Python<'_>, owned: OwnedField, base: Base) -> Result<Arc<Logarithms>> {
        let latest = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, logarithms)) = latest().as_ref().filter(|(known, _)| *known == base) {
            return Ok(Arc::clone(logarithms));
        }
        let Base { element, divisors } = base.clone();
        let logarithms = Arc::new(interrupt::in_thread(py, move || {
            with_field!(owned, MAX_DEGREE, field => Ok(match element {
                None => Logarithms::new(field),
                Some(a) if divisors.is_empty() => Logarithms::with_base(a.in_field(field)?),
                Some(a) => Logarithms::with_factors(a.in_field(field)?, &divisors),
            }?))
        })?);
        *latest() = Some((base, Arc::clone(&logarithms)));
        Ok(logarithms)
    }
}

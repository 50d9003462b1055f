//! From the filter's suspects to confirmed results in the caller's modulus.

use super::target::Target;
use crate::field::{FieldVisitor, Isomorphism, RuntimeField};
use crate::{BinaryField, Error, Field, FiniteField, Modulus, TernaryField};
use num_bigint::BigUint;
use std::sync::atomic::{AtomicBool, Ordering};

/// Up to this degree, a search works in the default modulus, which is sparse. Beyond it, finding the
/// isomorphism would take longer than most searches that can succeed there.
const MAX_MAPPED: usize = 128;

/// The modulus in which to search for results in this one.
pub(super) fn working_modulus(modulus: &Modulus) -> Result<Modulus, Error> {
    match modulus.degree() {
        n @ ..=MAX_MAPPED => Modulus::least(modulus.characteristic(), n),
        _ => Ok(modulus.clone()),
    }
}

/// A confirmed result, with its element as an integer.
#[derive(Clone, Debug)]
pub(super) struct Confirmed {
    pub a: BigUint,
    pub height: usize,
    /// The least conjugate, which names the Frobenius orbit.
    pub orbit: BigUint,
}

/// Confirms elements, which are given by their coefficients.
pub(super) struct Confirmer<'a> {
    field: &'a RuntimeField,
    target: &'a Target,
    /// The images of the basis of the working modulus, if that is another one.
    images: Option<Vec<Vec<u8>>>,
}

impl<'a> Confirmer<'a> {
    pub fn new(
        field: &'a RuntimeField,
        target: &'a Target,
        working: &Modulus,
    ) -> Result<Self, Error> {
        fn images<F: FiniteField>(from: Field<F>, to: Field<F>) -> Result<Vec<Vec<u8>>, Error> {
            let isomorphism = Isomorphism::new(from, to)?;
            Ok(from.basis().map(|e| isomorphism.map(e).coefficients()).collect())
        }
        let images = if working == field.modulus() {
            None
        } else {
            let from = RuntimeField::new(working.clone());
            Some(match working.characteristic() {
                2 => images(from.field::<2, MAX_MAPPED>()?, field.field()?)?,
                _ => images(from.field::<3, MAX_MAPPED>()?, field.field()?)?,
            })
        };
        Ok(Self { field, target, images })
    }

    /// The results among a block's suspects, in an order that does not depend on the kernel.
    /// Returns `None` soon after `stop` is set.
    pub fn results(&self, mut suspects: Vec<Vec<u8>>, stop: &AtomicBool) -> Option<Vec<Confirmed>> {
        let (p, n) = (self.field.modulus().characteristic(), self.field.modulus().degree());
        suspects.sort_unstable_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
        let mut results = Vec::new();
        for suspect in suspects {
            if stop.load(Ordering::Relaxed) {
                return None;
            }
            results.extend(self.confirm(&match &self.images {
                None => suspect,
                Some(images) => super::enumeration::combine(p, &vec![0; n], images, suspect),
            }));
        }
        Some(results)
    }

    /// The element with this integer, in the caller's modulus, if it is a result.
    pub fn confirm_integer(&self, a: &BigUint) -> Option<Confirmed> {
        self.confirm(&a.to_radix_le(self.field.modulus().characteristic()))
    }

    fn confirm(&self, coefficients: &[u8]) -> Option<Confirmed> {
        self.field.visit(Case { target: self.target, coefficients })
    }
}

struct Case<'a> {
    target: &'a Target,
    coefficients: &'a [u8],
}

impl Case<'_> {
    fn decide<F: FiniteField>(self, field: Field<F>) -> Option<Confirmed> {
        let a = field.from_coefficients(self.coefficients).ok()?;
        let height = self.target.confirm(a)?;
        Some(Confirmed { a: a.to_integer(), height, orbit: a.least_conjugate().to_integer() })
    }
}

impl FieldVisitor for Case<'_> {
    type Output = Option<Confirmed>;

    fn binary<F: BinaryField>(self, field: Field<F>) -> Self::Output {
        self.decide(field)
    }
    fn ternary<F: TernaryField>(self, field: Field<F>) -> Self::Output {
        self.decide(field)
    }
}

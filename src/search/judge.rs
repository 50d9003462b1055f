//! From a sieve's suspects to confirmed results in the caller's modulus.

use super::target::Target;
use crate::field::{FieldVisitor, Isomorphism, RuntimeField};
use crate::{BinaryField, Error, Field, FiniteField, Modulus, TernaryField};
use num_bigint::BigUint;
use std::sync::atomic::{AtomicBool, Ordering};

/// Up to this degree, sieves work in the default modulus, which is sparse. Beyond it, finding the
/// isomorphism would take longer than most searches that can succeed there.
const MAX_MAPPED: usize = 128;

/// The modulus in which to sieve for results in this one.
pub(super) fn sieve_modulus(modulus: &Modulus) -> Result<Modulus, Error> {
    match modulus.degree() {
        n @ ..=MAX_MAPPED => Modulus::least(modulus.characteristic(), n),
        _ => Ok(modulus.clone()),
    }
}

/// A confirmed result, with its element as an integer.
#[derive(Clone, Debug)]
pub(super) struct Verdict {
    pub a: BigUint,
    pub height: usize,
    /// The least conjugate, which names the Frobenius orbit.
    pub orbit: BigUint,
}

/// Confirms elements, which are given by their coefficients.
pub(super) struct Judge<'a> {
    field: &'a RuntimeField,
    target: &'a Target,
    /// The images of the basis of the sieve's modulus, if that is another one.
    images: Option<Vec<Vec<u8>>>,
}

impl<'a> Judge<'a> {
    pub fn new(
        field: &'a RuntimeField,
        target: &'a Target,
        sieved: &Modulus,
    ) -> Result<Self, Error> {
        fn images<F: FiniteField>(from: Field<F>, to: Field<F>) -> Result<Vec<Vec<u8>>, Error> {
            let isomorphism = Isomorphism::new(from, to)?;
            Ok(from.basis().map(|e| isomorphism.map(e).coefficients()).collect())
        }
        let images = if sieved == field.modulus() {
            None
        } else {
            let from = RuntimeField::new(sieved.clone());
            Some(match sieved.characteristic() {
                2 => images(from.field::<2, MAX_MAPPED>()?, field.field()?)?,
                _ => images(from.field::<3, MAX_MAPPED>()?, field.field()?)?,
            })
        };
        Ok(Self { field, target, images })
    }

    /// The results among a block's suspects, in an order that does not depend on the kernel.
    /// Returns `None` soon after `stop` is set.
    pub fn sift(&self, mut suspects: Vec<Vec<u8>>, stop: &AtomicBool) -> Option<Vec<Verdict>> {
        let (p, n) = (self.field.modulus().characteristic(), self.field.modulus().degree());
        suspects.sort_unstable_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
        let mut verdicts = Vec::new();
        for suspect in suspects {
            if stop.load(Ordering::Relaxed) {
                return None;
            }
            verdicts.extend(self.confirm(&match &self.images {
                None => suspect,
                Some(images) => super::sieve::combine(p, &vec![0; n], images, suspect),
            }));
        }
        Some(verdicts)
    }

    /// The verdict on the element with this integer, in the caller's modulus.
    pub fn confirm_integer(&self, a: &BigUint) -> Option<Verdict> {
        self.confirm(&a.to_radix_le(self.field.modulus().characteristic()))
    }

    fn confirm(&self, coefficients: &[u8]) -> Option<Verdict> {
        self.field.visit(Case { target: self.target, coefficients })
    }
}

struct Case<'a> {
    target: &'a Target,
    coefficients: &'a [u8],
}

impl Case<'_> {
    fn decide<F: FiniteField>(self, field: Field<F>) -> Option<Verdict> {
        let a = field.from_coefficients(self.coefficients).ok()?;
        let height = self.target.confirm(a)?;
        Some(Verdict { a: a.to_integer(), height, orbit: a.least_conjugate().to_integer() })
    }
}

impl FieldVisitor for Case<'_> {
    type Output = Option<Verdict>;

    fn binary<F: BinaryField>(self, field: Field<F>) -> Self::Output {
        self.decide(field)
    }
    fn ternary<F: TernaryField>(self, field: Field<F>) -> Self::Output {
        self.decide(field)
    }
}

//! K(a) from the unit eigenvalue u of Frobenius, with the constants of one field.

use super::arithmetic::Arithmetic;
use super::batch::{Batch, BatchConstants, SparseForm};
use super::extension::{Extension, ResidueField};
use super::lift::canonical_lift;
use super::norm::Norm;
use crate::Kernel;
use crate::characteristic::Characteristic;
use num_bigint::BigInt;
use num_integer::Integer;
use std::sync::OnceLock;

/// Counts the points of E(a), for any a of one field.
pub(crate) struct PointCounter {
    /// Half the norm's modulus, rounded down, and that plus q.
    offsets: [BigInt; 2],
    extension: Extension,
    norm: Norm,
    kernel: Kernel,
    /// What many sums at once need, if they have been asked for.
    batches: OnceLock<(BatchConstants, Norm)>,
}

impl PointCounter {
    pub(super) fn new(field: &ResidueField, kernel: Kernel) -> Self {
        Self::modulo(field, usize::MAX, kernel)
    }

    /// A counter whose sums are right only modulo p^k, if that takes fewer digits.
    pub(super) fn modulo(field: &ResidueField, k: usize, kernel: Kernel) -> Self {
        let (p, n) = field.size();
        // By Hasse's bound, the trace of Frobenius must be known modulo 4√q or more. The norm is
        // known to more digits than the lift: it is that of 1 + 4y for p = 2, which adds two, and
        // of 1 + 6y for p = 3, which adds one.
        let digits = match Characteristic::new(p as u32) {
            Characteristic::Two => n.div_ceil(2),
            Characteristic::Three => n / 2 + 1,
        };
        let digits =
            k.saturating_sub(Characteristic::new(p as u32).least_height()).clamp(1, digits);
        let extension = Extension::new(field, digits, kernel);
        let (q, norm) = (BigInt::from(p).pow(n as u32), Norm::new(&extension));
        let half: BigInt = &norm.modulus / 2;
        Self {
            offsets: [half.clone(), half + q],
            extension,
            norm,
            kernel,
            batches: OnceLock::new(),
        }
    }

    /// K(a), given the coefficients of a.
    pub(crate) fn sum(&self, a: &[u8]) -> BigInt {
        let y = canonical_lift(&self.extension, self.extension.element(a));
        self.finished(a, self.norm.of(&self.extension, y).next().expect("there is one lane"))
    }

    pub(super) fn has_batches(&self) -> bool {
        self.batches.get().is_some()
    }

    /// Makes [`sums`](Self::sums) work in batches from now on.
    pub(super) fn prepare_batches(&self, form: &SparseForm) {
        // No lock is held meanwhile, since the process may fork. Another thread may be the first.
        let constants = BatchConstants::new(form, self.extension.digits(), self.kernel);
        let norm = Norm::new(&Batch::new(&constants));
        let _ = self.batches.set((constants, norm));
    }

    /// K(a) for each element, given its coefficients.
    pub(super) fn sums(&self, elements: &[Vec<u8>]) -> Vec<BigInt> {
        let Some((constants, norm)) = self.batches.get().filter(|_| elements.len() > 1) else {
            return elements.iter().map(|a| self.sum(a)).collect();
        };
        let (batch, mut sums) = (Batch::new(constants), Vec::with_capacity(elements.len()));
        for elements in elements.chunks(batch.lanes()) {
            let norms = norm.of(&batch, canonical_lift(&batch, batch.elements(elements)));
            sums.extend(elements.iter().zip(norms).map(|(a, u)| self.finished(a, u)));
        }
        sums
    }

    fn finished(&self, a: &[u8], u: BigInt) -> BigInt {
        if a.iter().all(|&digit| digit == 0) {
            return BigInt::ZERO;
        }
        // The trace is u + q/u, and q/u ≡ q to this precision, because u ≡ 1 modulo 4 or 3. Of the
        // integers in its residue class, the trace is the one nearest to zero.
        let raised_trace = (u + &self.offsets[1]).mod_floor(&self.norm.modulus);
        1 - (raised_trace - &self.offsets[0])
    }
}

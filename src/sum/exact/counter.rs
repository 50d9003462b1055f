//! The constants for counting points over one field.

use super::extension::{Extension, ResidueField};
use super::lift::canonical_lift;
use super::norm::Norm;
use crate::{Kernel, Modulus};
use num_bigint::BigInt;
use num_integer::Integer;
use std::sync::{Arc, Mutex, PoisonError};

pub(super) struct Counter {
    order: BigInt,
    extension: Extension,
    norm: Norm,
}

impl Counter {
    pub(super) fn new(field: &ResidueField, kernel: Kernel) -> Self {
        let (p, n) = field.size();
        // The norm has two more digits for p = 2, or one for p = 3: a modulus of 4√q or more.
        let digits = if p == 2 { n.div_ceil(2) } else { n / 2 + 1 };
        let extension = Extension::new(field, digits, kernel);
        Self { order: BigInt::from(p).pow(n as u32), norm: Norm::new(&extension), extension }
    }

    /// The counter of a field, made anew unless it is among the last few in use.
    pub(super) fn recent(modulus: &Modulus, field: &dyn Fn() -> ResidueField) -> Arc<Self> {
        const KEPT: usize = 4;
        static RECENT: Mutex<Vec<(Modulus, Arc<Counter>)>> = Mutex::new(Vec::new());
        let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        let found = recent().iter().find(|(other, _)| other == modulus).map(|kept| kept.1.clone());
        let counter = found.unwrap_or_else(|| Arc::new(Self::new(&field(), Kernel::current())));
        let mut recent = recent();
        recent.retain(|(other, _)| other != modulus);
        recent.insert(0, (modulus.clone(), counter.clone()));
        recent.truncate(KEPT);
        counter
    }

    /// K(a), given the coefficients of a.
    pub(super) fn sum(&self, a: &[u8]) -> BigInt {
        if a.iter().all(|&digit| digit == 0) {
            return BigInt::ZERO;
        }
        let unit = self.norm.of(&self.extension, canonical_lift(&self.extension, a));
        // q/u shows only in tiny fields, and there u is 1 to the precision that matters.
        let half = &self.norm.modulus / 2;
        let trace: BigInt = unit + &self.order + &half;
        1 + half - trace.mod_floor(&self.norm.modulus)
    }
}

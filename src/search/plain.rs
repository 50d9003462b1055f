//! The scalar test on every candidate: for small fields, and for heights that are common.

use super::sieve::{Finds, Scanner, Sieve};
use crate::field::{FieldVisitor, RuntimeField};
use crate::{BinaryField, Field, FiniteField, Modulus, TernaryField, height};
use std::sync::atomic::AtomicBool;

/// A block is the set of elements that share their high digits.
pub(super) struct PlainSieve {
    field: RuntimeField,
    low_digits: usize,
    goal: usize,
}

impl PlainSieve {
    pub fn new(modulus: &Modulus, goal: usize) -> Self {
        // Small blocks give many to a small field, and give a common result at once.
        let most = if modulus.characteristic() == 2 { 12 } else { 7 };
        let low_digits = (modulus.degree() / 2).min(goal + 4).min(most);
        Self { field: RuntimeField::new(modulus.clone()), low_digits, goal }
    }
}

impl Sieve for PlainSieve {
    fn name(&self) -> String {
        format!("plain-{}", self.low_digits)
    }

    fn block_digits(&self) -> usize {
        self.field.modulus().degree() - self.low_digits
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        Box::new(self)
    }
}

impl Scanner for &PlainSieve {
    fn scan(&mut self, block: &[u8], _: &AtomicBool) -> Option<Finds> {
        Some(self.field.visit(Block { sieve: self, digits: block }))
    }
}

struct Block<'a> {
    sieve: &'a PlainSieve,
    digits: &'a [u8],
}

impl Block<'_> {
    fn scan<F: FiniteField>(self, field: Field<F>) -> Finds {
        let (low, mut finds) = (self.sieve.low_digits, Finds::default());
        let mut elements =
            vec![F::from_fn(field.context(), |i| i.checked_sub(low).map_or(0, |i| self.digits[i]))];
        for axis in field.basis().take(low) {
            for i in 0..elements.len() * (F::CHARACTERISTIC as usize - 1) {
                elements.push(elements[i] + axis);
            }
        }
        for a in elements {
            let Ok(height) = height(a) else { continue };
            finds.greatest_height = finds.greatest_height.max(height);
            if height >= self.sieve.goal {
                finds.suspects.push(a.coefficients());
            }
        }
        finds
    }
}

impl FieldVisitor for Block<'_> {
    type Output = Finds;

    fn binary<F: BinaryField>(self, field: Field<F>) -> Finds {
        self.scan(field)
    }
    fn ternary<F: TernaryField>(self, field: Field<F>) -> Finds {
        self.scan(field)
    }
}

//! The filter on every candidate: for small fields, and for heights that are common.

use super::filter::{Filter, Goal, Tester};
use super::points::Points;
use super::points::{code, point};
use super::sieve::{Finds, Scanner, Sieve};
use crate::arch::vector::{Vector, VectorVisitor};
use crate::field::RuntimeField;
use crate::sliced::{Digits, SlicedBit, SlicedTrit};
use crate::{Kernel, Modulus};
use std::sync::atomic::AtomicBool;

pub(super) fn sieve(modulus: &Modulus, kernel: Kernel, goal: Goal) -> Box<dyn Sieve> {
    kernel.with_vectors(Setup { modulus, goal })
}

struct Setup<'a> {
    modulus: &'a Modulus,
    goal: Goal<'a>,
}

impl VectorVisitor for Setup<'_> {
    type Output = Box<dyn Sieve>;

    fn visit<V: Vector>(self, zero: V) -> Self::Output {
        match self.modulus.characteristic() {
            2 => Box::new(PlainSieve::<SlicedBit<V>>::new(self, zero)),
            _ => Box::new(PlainSieve::<SlicedTrit<V>>::new(self, zero)),
        }
    }
}

/// A block is the set of elements that share their high digits.
struct PlainSieve<D> {
    /// The first powers of t, and the codes of all their combinations.
    axes: Vec<Vec<u8>>,
    codes: Vec<u32>,
    filter: Filter<D>,
}

impl<D: Digits> PlainSieve<D> {
    fn new(Setup { modulus, goal }: Setup, vector: D::Vector) -> Self {
        // Small blocks give many to a small field, and give a common result at once.
        let (n, most) = (modulus.degree(), if D::P == 2 { 12 } else { 7 });
        let most = if let Goal::Height(height) = goal { most.min(height + 4) } else { most };
        let count = n.div_ceil(2).min(most);
        Self {
            axes: (0..count).map(|axis| (0..n).map(|i| u8::from(i == axis)).collect()).collect(),
            codes: (0..D::P.pow(count as u32) as usize).map(|index| code(D::P, index)).collect(),
            filter: Filter::new(vector, &RuntimeField::new(modulus.clone()), goal, 1),
        }
    }
}

impl<D: Digits> Sieve for PlainSieve<D> {
    fn name(&self) -> String {
        format!("plain-{}", self.axes.len())
    }

    fn block_digits(&self) -> usize {
        self.filter.ring().degree() - self.axes.len()
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        let points = Points::new(self.filter.ring(), &self.axes);
        Box::new(PlainScanner { sieve: self, points, tester: self.filter.tester() })
    }
}

struct PlainScanner<'a, D> {
    sieve: &'a PlainSieve<D>,
    points: Points<D>,
    tester: Tester<'a, D>,
}

impl<D: Digits> Scanner for PlainScanner<'_, D> {
    fn scan(&mut self, block: &[u8], stop: &AtomicBool) -> Option<Finds> {
        let PlainSieve { axes, codes, .. } = self.sieve;
        self.points.origin[axes.len()..].copy_from_slice(block);
        let (survivors, greatest_height) = self.tester.sift(&mut self.points, codes, stop)?;
        let suspects =
            survivors.into_iter().map(|code| point(D::P, &self.points.origin, axes, code));
        Some(Finds { suspects: suspects.collect(), greatest_height })
    }
}

#[cfg(test)]
mod tests;

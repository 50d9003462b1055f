//! The filter on every candidate: for small fields, and for heights that are common.

use super::enumeration::{Cursor, Enumeration, Finds};
use super::filter::{Filter, FilterTables, Formulas, Goal};
use super::points::Points;
use super::points::{code, point};
use super::prime::{Builder, Prime};
use crate::Modulus;
use crate::arch::vector::Vector;
use crate::field::RuntimeField;
use std::sync::atomic::AtomicBool;

/// What a plain enumeration is to do.
pub(super) struct Setup<'a> {
    pub modulus: &'a Modulus,
    pub goal: Goal<'a>,
}

impl Builder for Setup<'_> {
    fn build<P: Prime, V: Vector>(self, vector: V) -> Box<dyn Enumeration> {
        Box::new(Plain::<P::Digit<V>>::new(self, vector, P::SIZES.plain_block))
    }
}

/// A block is the set of elements that share their high digits.
struct Plain<D> {
    /// The first powers of t, and the codes of all their combinations.
    axes: Vec<Vec<u8>>,
    codes: Vec<u32>,
    tables: FilterTables<D>,
}

impl<D: Formulas> Plain<D> {
    fn new(Setup { modulus, goal }: Setup, vector: D::Vector, most: usize) -> Self {
        // Small blocks give many to a small field, and give a common result at once.
        let n = modulus.degree();
        let most = if let Goal::Height(height) = goal { most.min(height + 4) } else { most };
        let count = n.div_ceil(2).min(most);
        Self {
            axes: (0..count).map(|axis| (0..n).map(|i| u8::from(i == axis)).collect()).collect(),
            codes: (0..D::P.pow(count as u32) as usize).map(|index| code(D::P, index)).collect(),
            tables: FilterTables::new(vector, &RuntimeField::new(modulus.clone()), goal, 1),
        }
    }
}

impl<D: Formulas> Enumeration for Plain<D> {
    fn name(&self) -> String {
        format!("plain-{}", self.axes.len())
    }

    fn block_digits(&self) -> usize {
        self.tables.ring().degree() - self.axes.len()
    }

    fn cursor(&self) -> Box<dyn Cursor + '_> {
        let points = Points::new(self.tables.ring(), &self.axes);
        Box::new(PlainCursor { plain: self, points, filter: self.tables.filter() })
    }
}

struct PlainCursor<'a, D> {
    plain: &'a Plain<D>,
    points: Points<D>,
    filter: Filter<'a, D>,
}

impl<D: Formulas> Cursor for PlainCursor<'_, D> {
    fn scan(&mut self, block: &[u8], stop: &AtomicBool) -> Option<Finds> {
        let Plain { axes, codes, .. } = self.plain;
        self.points.origin[axes.len()..].copy_from_slice(block);
        let (suspects, greatest_height) = self.filter.suspects(&mut self.points, codes, stop)?;
        let suspects =
            suspects.into_iter().map(|code| point(D::P, &self.points.origin, axes, code));
        Some(Finds { suspects: suspects.collect(), greatest_height })
    }
}

#[cfg(test)]
mod tests;

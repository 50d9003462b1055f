//! The first steps of Algorithm 1 with no thinning.
//!
//! In a small field a thinning costs as much as several steps. So the elements stay in their lanes
//! for a few heights more than they are known to have, and the few that get there climb afresh.

use super::bitwise::{Bitwise, Setup, Step, Work};
use super::{Climb, powers};
use crate::arch::vector::Vector;
use crate::field::RuntimeField;
use crate::{Kernel, Modulus};

/// The heights that a sprint should gain, which leave one element in 16 or in 9. It is 0 where steps
/// are dearer than thinnings, or where carry-less products take them.
pub(crate) fn sprint_length(modulus: &Modulus, kernel: Kernel) -> usize {
    match (modulus.characteristic(), modulus.degree()) {
        (2, ..=128) if !Climb::is_carryless(modulus, kernel) => 4,
        (3, ..=40) => 2,
        _ => 0,
    }
}

/// The constants for one field.
pub(crate) struct Sprint<D> {
    field: Bitwise<D>,
    known: usize,
    finish: usize,
}

impl<D: Step> Sprint<D> {
    /// For elements that have at least the height `known`, and a `finish` above it.
    pub fn new(vector: D::Vector, field: &RuntimeField, known: usize, finish: usize) -> Self {
        Self { field: Bitwise::new(vector, Setup(field.modulus(), &powers(field))), known, finish }
    }

    pub fn sprinters(&self) -> Sprinters<'_, D> {
        let (point, work) = self.field.memory();
        Sprinters { sprint: self, point, work }
    }
}

/// One thread's memory for a [`Sprint`].
pub(crate) struct Sprinters<'s, D> {
    sprint: &'s Sprint<D>,
    point: Vec<Vec<D>>,
    work: Work<D>,
}

impl<D: Step> Sprinters<'_, D> {
    /// The height that is to be reached.
    pub fn finish(&self) -> usize {
        self.sprint.finish
    }

    /// The lanes of `a` that are not zero, and have at least that height.
    #[inline(never)]
    pub fn finishers(&mut self, a: &[D]) -> D::Vector {
        let Self { sprint: Sprint { field, known, finish }, point, work } = self;
        let least = Climb::least_height(D::P);
        field.ring.vector().enable(
            #[inline(always)]
            || {
                let mut running = a[0].nonzero();
                for (first, digit) in point[0].iter_mut().zip(a) {
                    (*first, running) = (*digit, running | digit.nonzero());
                }
                running = running & !field.ring.trace(a).nonzero();
                for height in least + 1..*finish {
                    D::step(field, point, work, height == least + 1);
                    if height >= *known {
                        running = running & !D::trace(&field.ring, point).nonzero();
                    }
                }
                running
            },
        )
    }
}

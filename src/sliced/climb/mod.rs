//! Algorithm 1 on thousands of elements at once.
//!
//! The Sylow p-subgroup of E(a) is cyclic. So a point of order p^h in it can be divided by p exactly
//! if the height of a is greater than h, and one trace tells whether it can. A *climber* is an
//! element a together with such a point. All climbers have the same h, so they take each step
//! together:
//!
//! ```text
//! divide every point until h is the height that all are known to have
//! loop:
//!     compact: keep only the climbers whose point can be divided
//!     h ← h + 1
//!     divide every point by p
//! ```
//!
//! That loop is [`Climbers::climb`]. Between steps the points lie in columns of
//! [cells](super::cells), where [`compaction`] closes the gaps, so that the next step works on full
//! vectors. A [`Divider`] takes the steps: [`bitwise`] in any field, and [`carryless`] in some binary
//! ones.

mod bitwise;
mod carryless;
mod compaction;
mod divider;
mod solver;
mod sprint;
#[cfg(test)]
mod tests;

use super::cells::{self, Cell};
use crate::arch::Instructions;
use crate::arch::vector::{MAX_BYTES, Vector};
use crate::characteristic::Characteristic::{self, Three, Two};
use crate::field::RuntimeField;
use crate::{FiniteField, Kernel, Modulus};
pub(crate) use bitwise::Step;
use bitwise::{Bitwise, NewBitwise};
use divider::{BasisElement, CurvePoints, Divider, Division};
pub(crate) use sprint::Sprint;
use std::sync::Arc;

/// The constants for one field, which threads share.
pub(crate) struct Climb {
    p: u32,
    kernel: Kernel,
    /// Digit i is Tr(t^i). There are as many cells as in an element.
    traces: Vec<Cell>,
    divider: Arc<dyn Divider>,
}

impl Climb {
    /// With the fastest divider that the kernel has for this field.
    pub fn new(field: &RuntimeField, kernel: Kernel) -> Self {
        let (modulus, basis) = (field.modulus(), divider::basis(field));
        let divider = carryless::divider(modulus, &basis, Instructions::new(kernel))
            .unwrap_or_else(|| kernel.with_vectors(NewBitwise(modulus, &basis)));
        Self::with_divider(modulus.characteristic(), kernel, &basis, divider)
    }

    /// As [`new`](Self::new), and the sprint that should go first if there is one. Every element
    /// will have height `known` or more, where `known` is at least 2 for p = 2 and 1 for p = 3. The
    /// climb ends at the height `goal`.
    pub fn with_sprint<D: Step>(
        vector: D::Vector,
        field: &RuntimeField,
        known: usize,
        goal: usize,
    ) -> (Self, Option<Sprint<D>>) {
        let (modulus, kernel) = (field.modulus(), D::Vector::KERNEL);
        let finish = goal.min(known + Self::sprint_length(modulus, kernel));
        if finish <= known {
            return (Self::new(field, kernel), None);
        }
        let basis = divider::basis(field);
        let divider = Bitwise::new(vector, modulus, &basis);
        let climb = Self::with_divider(D::P, kernel, &basis, divider.clone());
        (climb, Some(Sprint { divider, known, finish }))
    }

    fn with_divider(
        p: u32,
        kernel: Kernel,
        basis: &[BasisElement],
        divider: Arc<dyn Divider>,
    ) -> Self {
        let traces: Vec<u8> = basis.iter().map(|power| power.trace).collect();
        let traces = traces.chunks(cells::digits(p)).map(|digits| cells::pack(p, digits, 0));
        Self { p, kernel, traces: traces.collect(), divider }
    }

    /// Whether [`new`](Self::new) divides by carry-less products, which is several times faster.
    pub fn is_carryless(modulus: &Modulus, kernel: Kernel) -> bool {
        carryless::tail(modulus).is_some() && Instructions::new(kernel).has_cell_multiplier()
    }

    /// The number of heights that a [`Sprint`] should gain, which leaves one element in 16 or in 9.
    /// It is 0 where a division costs more than a compaction, or is not bit-sliced.
    pub fn sprint_length(modulus: &Modulus, kernel: Kernel) -> usize {
        match (Characteristic::new(modulus.characteristic()), modulus.degree()) {
            (Two, ..=128) if !Self::is_carryless(modulus, kernel) => 4,
            (Three, ..=40) => 2,
            _ => 0,
        }
    }

    /// Memory for `wanted` climbers, or for as many as is best if that is fewer.
    pub fn climbers(&self, wanted: usize) -> Climbers<'_> {
        // With fewer, more lanes are idle in the last steps. More do not fit in the L2 cache. A
        // compaction keeps one climber in p, so p = 3 needs more of them, and so do steps on many lanes.
        let best = match Characteristic::new(self.p) {
            Two if self.traces.len() > 1 => 4096.max(16 * self.divider.lanes()),
            Two => 4096,
            Three => 16384,
        };
        let capacity = wanted.clamp(1, best).next_multiple_of(8 * MAX_BYTES);
        let columns = self.divider.coordinates() * self.traces.len();
        let columns = (0..columns).map(|_| vec![0; capacity]).collect();
        Climbers {
            climb: self,
            points: CurvePoints { columns, count: 0, is_fresh: true },
            division: self.divider.division(),
            tags: vec![0; capacity],
            kept: vec![0; capacity],
        }
    }
}

/// One thread's climbers.
pub(crate) struct Climbers<'c> {
    climb: &'c Climb,
    points: CurvePoints,
    division: Division<'c>,
    /// The place of each climber among those that started.
    tags: Vec<u16>,
    /// Room for the places of the climbers that a compaction keeps.
    kept: Vec<u16>,
}

impl Climbers<'_> {
    pub fn capacity(&self) -> usize {
        self.tags.len()
    }

    /// The number of climbers that take a step at once. Fewer take just as long.
    pub fn lanes(&self) -> usize {
        self.climb.divider.lanes()
    }

    /// Starts afresh with `count` elements. `fill(k, column)` writes cell k of each, and may
    /// write anything to the rest of the column.
    #[inline]
    pub fn start(&mut self, count: usize, mut fill: impl FnMut(usize, &mut [Cell])) {
        for (k, column) in self.points.columns[..self.climb.traces.len()].iter_mut().enumerate() {
            fill(k, &mut column[..count.next_multiple_of(MAX_BYTES)]);
        }
        (self.points.count, self.points.is_fresh) = (count, true);
        self.tags[..count].iter_mut().zip(0..).for_each(|(tag, place)| *tag = place);
    }

    /// Starts afresh with those of the elements that exceed the least height.
    #[inline]
    pub fn start_above_least<F: FiniteField>(&mut self, elements: &[F]) {
        let (3, &[traces]) = (F::CHARACTERISTIC, &self.climb.traces[..]) else {
            self.start(elements.len(), |k, column| {
                column.iter_mut().zip(elements).for_each(|(cell, a)| *cell = cells::of(a, k));
            });
            return self.compact(true);
        };
        // Two ternary elements in three fail at once, so it pays to test them before they are copied.
        let (column, tags) = (&mut self.points.columns[0], &mut self.tags);
        self.points.is_fresh = true;
        self.points.count = self.climb.kernel.enable(
            #[inline(always)]
            || {
                let count = compaction::rows(elements, tags, |_, a| {
                    let (p, cell) = (F::CHARACTERISTIC, cells::of(a, 0));
                    cells::dot(p, cell, traces).is_multiple_of(p) & (cell != 0)
                });
                for (cell, &tag) in column.iter_mut().zip(&tags[..count]) {
                    *cell = cells::of(&elements[usize::from(tag)], 0);
                }
                count
            },
        );
    }

    /// The places that the remaining climbers had at the start, in increasing order.
    pub fn tags(&self) -> &[u16] {
        &self.tags[..self.points.count]
    }

    /// Climbs until the height is `goal`, no climber is left, or `go_on` returns false. That function
    /// is called at each new height, with the [`tags`](Self::tags) of the climbers that have reached
    /// it. Returns the greatest height that was reached.
    ///
    /// The element 0 drops out at once. All others must have at least the height `known`.
    pub fn climb(
        &mut self,
        known: usize,
        goal: usize,
        go_on: &mut dyn FnMut(&[u16], usize) -> bool,
    ) -> usize {
        let least = Characteristic::new(self.climb.p).least_height();
        if goal <= least {
            self.compact(false);
            return least;
        }
        let mut height = known.clamp(least, goal - 1);
        if height > least {
            self.divide(height - least);
        }
        loop {
            self.compact(self.points.is_fresh || !self.climb.divider.marks());
            if self.points.count == 0 {
                return height;
            }
            height += 1;
            if !go_on(self.tags(), height) || height == goal {
                return height;
            }
            self.divide(1);
        }
    }

    fn divide(&mut self, steps: usize) {
        (self.division)(&mut self.points, steps);
        self.points.is_fresh = false;
    }

    /// Keeps the climbers whose first coordinate is not zero and, if `by_trace`, has trace zero.
    fn compact(&mut self, by_trace: bool) {
        let Self { climb, points: CurvePoints { columns, count, is_fresh }, tags, kept, .. } = self;
        let (width, traces) = (climb.traces.len(), by_trace.then_some(&climb.traces[..]));
        *count =
            compaction::survivors(climb.kernel, climb.p, (&columns[..width], *count), traces, kept);
        let set = if *is_fresh { width } else { columns.len() };
        for column in &mut columns[..set] {
            compaction::close_up(column, &kept[..*count]);
        }
        compaction::close_up(tags, &kept[..*count]);
    }
}

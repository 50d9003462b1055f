//! Tests of hundreds of elements at once: Algorithm 1 for a height, and a ladder for a value.

mod batch;
mod climb;
mod ladder;

use super::points::Points;
use crate::arch::vector::Vector;
use crate::field::RuntimeField;
use crate::sliced::{Digits, Quotient};
use batch::{Squares, Workspace};
use climb::Climb;
use num_bigint::BigInt;
use std::sync::atomic::{AtomicBool, Ordering};

/// What a sieve looks for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Goal<'a> {
    /// At least this height.
    Height(usize),
    /// This value of the sum, which is not 0 and does occur.
    Value(&'a BigInt),
}

impl Goal<'_> {
    /// About how many steps of Algorithm 1 it takes to filter an element that is known to meet the
    /// goal modulo p^`level`.
    pub fn cost(self, p: u32, n: usize, level: usize) -> usize {
        match self {
            Self::Height(_) => level + 2,
            Self::Value(value) => (n + 3 * value.bits() as usize) * if p == 2 { 3 } else { 4 } / 2,
        }
    }
}

/// The constants for one field and goal.
pub(super) struct Filter<D> {
    ring: Quotient<D>,
    method: Method<D>,
}

enum Method<D> {
    /// With the heights to climb to, one pass after another.
    Climb(Climb<D>, Vec<usize>),
    /// With the trace of Frobenius.
    Ladder(Squares, BigInt),
}

/// One thread's memory for a [`Filter`].
pub(super) enum Tester<'a, D> {
    Climb(&'a Climb<D>, &'a [usize], climb::Buffers<D>),
    Ladder(Workspace<'a, D>, &'a BigInt),
}

impl<D: Digits> Filter<D> {
    /// For elements that are known to meet the goal modulo p^`level`.
    pub fn new(vector: D::Vector, field: &RuntimeField, goal: Goal, level: usize) -> Self {
        let method = match goal {
            Goal::Height(height) => {
                // A few steps beyond the level thin the lanes; the rest start again in full vectors.
                let mut heights = vec![height.min(level + if D::P == 2 { 4 } else { 2 }), height];
                heights.dedup();
                Method::Climb(Climb::new(vector, field), heights)
            }
            Goal::Value(value) => Method::Ladder(Squares::new(field.modulus()), 1 - value),
        };
        Self { ring: Quotient::new(vector, field.modulus()), method }
    }

    pub fn ring(&self) -> &Quotient<D> {
        &self.ring
    }

    pub fn tester(&self) -> Tester<'_, D> {
        match &self.method {
            Method::Climb(climb, heights) => Tester::Climb(climb, heights, climb.buffers()),
            Method::Ladder(squares, trace) => {
                Tester::Ladder(Workspace::new(&self.ring, squares), trace)
            }
        }
    }
}

impl<D: Digits> Tester<'_, D> {
    /// The codes of the nonzero points that may meet the goal, and the greatest height seen, if
    /// any. `None` once `stop` is set.
    pub fn sift(
        &mut self,
        points: &mut Points<D>,
        codes: &[u32],
        stop: &AtomicBool,
    ) -> Option<(Vec<u32>, usize)> {
        let (mut survivors, mut greatest) = (Vec::new(), 0);
        let passes = if let Self::Climb(_, heights, _) = self { heights.len() } else { 1 };
        for pass in 0..passes {
            let earlier = std::mem::take(&mut survivors);
            for codes in if pass == 0 { codes } else { &earlier }.chunks(D::LANES) {
                (!stop.load(Ordering::Relaxed)).then_some(())?;
                let a = points.elements(codes);
                let alive = match self {
                    Self::Climb(climb, heights, buffers) => {
                        let (alive, height) = climb.run(a, heights[pass], buffers);
                        greatest = greatest.max(height);
                        alive
                    }
                    Self::Ladder(space, trace) => {
                        let batch =
                            space.batch(|digits| digits.copy_from_slice(&a[..digits.len()]));
                        batch.support() & !ladder::refuted(space, &batch, trace.magnitude(), stop)?
                    }
                };
                select(alive, codes, &mut survivors);
            }
        }
        Some((survivors, greatest))
    }
}

/// The codes whose bits in `lanes` are set.
fn select<V: Vector>(lanes: V, codes: &[u32], chosen: &mut Vec<u32>) {
    for (&word, codes) in lanes.bytes().as_chunks().0.iter().zip(codes.chunks(64)) {
        let mut word = u64::from_le_bytes(word) & u64::MAX >> (64 - codes.len());
        while word != 0 {
            chosen.push(codes[word.trailing_zeros() as usize]);
            word &= word - 1;
        }
    }
}

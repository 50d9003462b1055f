//! The main sieve. docs/search.md derives it.
//!
//! Modulo p^m, log(1 − K(a)) is a polynomial in the digits of a whose degree grows only linearly
//! with m. So on a cube of 2^37 points it is known from about 2^25 samples, and the points where
//! it has the value that the goal needs are found by adding bytes. Only they go to the filter.

mod logarithm;
mod newton;
mod pieces;
mod plan;
mod space;
mod sweep;
#[cfg(test)]
pub(super) mod tests;

pub(super) use plan::Shape;

use super::filter::{Filter, Goal, Tester};
use super::points::{Points, point};
use super::sieve::{Finds, Scanner, Sieve};
use crate::arch::vector::{Vector, VectorVisitor};
use crate::field::RuntimeField;
use crate::sliced::{Digits, SlicedBit, SlicedTrit};
use crate::{Kernel, Modulus};
use logarithm::Logarithm;
use newton::Grading;
use pieces::Pieces;
use space::{Cube, Space};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use sweep::Sweep;

/// What a cube sieve is to do.
pub(super) struct Setup<'a> {
    pub modulus: &'a Modulus,
    pub shape: Shape,
    pub goal: Goal<'a>,
    /// The polynomial tests the goal modulo this power of p.
    pub level: usize,
    pub seed: u64,
}

impl Setup<'_> {
    pub fn sieve(self, kernel: Kernel) -> Box<dyn Sieve> {
        kernel.with_vectors(self)
    }
}

impl VectorVisitor for Setup<'_> {
    type Output = Box<dyn Sieve>;

    fn visit<V: Vector>(self, zero: V) -> Self::Output {
        match self.modulus.characteristic() {
            2 => Box::new(CubeSieve::<SlicedBit<V>, V, 2>::new(self, zero, zero)),
            // A ternary row has 27 bytes.
            _ => Box::new(CubeSieve::<SlicedTrit<V>, V::Narrow, 3>::new(self, zero, zero.narrow())),
        }
    }
}

/// Filters with the digits `D`, and sweeps with rows `R`.
struct CubeSieve<D: Digits, R, const P: u32> {
    vector: D::Vector,
    shape: Shape,
    level: usize,
    /// The byte of the logarithm that the goal needs.
    wanted: u8,
    space: Space,
    grading: Grading,
    /// The points of a block whose values determine its polynomial.
    codes: Vec<u32>,
    logarithm: Logarithm<D>,
    sweep: Sweep<R, P>,
    filter: Filter<D>,
    /// The groups that some thread is scanning.
    groups: Mutex<Vec<Weak<Group>>>,
}

struct Group {
    digits: Vec<u8>,
    /// Each with its polynomial.
    cubes: Vec<(Cube, Pieces)>,
}

impl<D: Digits, R: Vector, const P: u32> CubeSieve<D, R, P> {
    fn new(Setup { modulus, shape, goal, level, seed }: Setup, vector: D::Vector, row: R) -> Self {
        let (trace, wanted) = logarithm::wanted(P, goal, level);
        let space = Space::new(RuntimeField::new(modulus.clone()), shape, trace, seed);
        let (grading, degree) = (Grading::new(P), logarithm::degree(P, level));
        let codes = grading.codes(shape.block_axes, degree);
        Self {
            logarithm: Logarithm::new(vector, modulus, level),
            sweep: Sweep::new(row, &codes, shape.block_axes, degree),
            filter: Filter::new(vector, space.field(), goal, level),
            groups: Mutex::default(),
            vector,
            shape,
            level,
            wanted,
            space,
            grading,
            codes,
        }
    }

    /// The logarithm on a block, as a polynomial up to a degree.
    fn sample(
        &self,
        points: &mut Points<D>,
        degree: usize,
        buffers: &mut logarithm::Buffers<D>,
        stop: &AtomicBool,
    ) -> Option<Vec<u8>> {
        let starts = self.grading.starts(self.shape.block_axes);
        let mut values = vec![0; starts[degree + 1]];
        for (values, codes) in values.chunks_mut(D::LANES).zip(self.codes.chunks(D::LANES)) {
            (!stop.load(Ordering::Relaxed)).then_some(())?;
            self.logarithm.evaluate(points.elements(codes), values, buffers);
        }
        if degree > 0 {
            self.grading.interpolate::<P>(&mut values, &starts, self.shape.block_axes, degree);
        }
        Some(values)
    }

    fn group(&self, digits: &[u8]) -> Arc<Group> {
        let mut groups = self.groups.lock().unwrap_or_else(PoisonError::into_inner);
        groups.retain(|group| group.strong_count() > 0);
        if let Some(group) =
            groups.iter().filter_map(Weak::upgrade).find(|group| group.digits == digits)
        {
            return group;
        }
        let degree = logarithm::degree(P, self.level);
        let prepare = |cube| (cube, Pieces::new(P, self.digits_in_group(), degree));
        let cubes = self.space.cubes(digits).into_iter().map(prepare).collect();
        let group = Arc::new(Group { digits: digits.to_vec(), cubes });
        groups.push(Arc::downgrade(&group));
        group
    }
}

impl<D: Digits, R: Vector, const P: u32> Sieve for CubeSieve<D, R, P> {
    fn name(&self) -> String {
        let Shape { axes, block_axes, isotropic } = self.shape;
        format!("cubes-{axes}-{block_axes}-{}", if isotropic { "isotropic" } else { "affine" })
    }

    fn block_digits(&self) -> usize {
        self.digits_in_group() + self.space.group_digits()
    }

    fn digits_in_group(&self) -> usize {
        self.shape.axes - self.shape.block_axes
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        Box::new(CubeScanner {
            sieve: self,
            group: None,
            polynomial: vec![0; self.codes.len()],
            logarithm: self.logarithm.buffers(),
            sweep: self.sweep.buffers(),
            tester: self.filter.tester(),
        })
    }
}

struct CubeScanner<'a, D: Digits, R, const P: u32> {
    sieve: &'a CubeSieve<D, R, P>,
    group: Option<Arc<Group>>,
    polynomial: Vec<u8>,
    logarithm: logarithm::Buffers<D>,
    sweep: sweep::Buffers<R>,
    tester: Tester<'a, D>,
}

impl<D: Digits, R: Vector, const P: u32> Scanner for CubeScanner<'_, D, R, P> {
    fn scan(&mut self, block: &[u8], stop: &AtomicBool) -> Option<Finds> {
        let (place, digits) = block.split_at(self.sieve.digits_in_group());
        let block = (0..).zip(place).map(|(i, &digit)| newton::single(P, i, digit.into())).sum();
        // The last group goes first, so that its memory is free for the next.
        let same = self.group.take().filter(|group| group.digits == digits);
        let group = self.group.insert(same.unwrap_or_else(|| self.sieve.group(digits))).clone();
        let mut finds = Finds::default();
        for (cube, pieces) in &group.cubes {
            let (inner, outer) = cube.axes.split_at(self.sieve.shape.block_axes);
            let mut points = Points::new(self.sieve.filter.ring(), inner);
            let mut sample = |block, degree| {
                points.origin = point(P, &cube.origin, outer, block);
                self.sieve.sample(&mut points, degree, &mut self.logarithm, stop)
            };
            let add = |sum: &mut [u8], term: &[u8], weight| {
                self.sieve.vector.enable(
                    #[inline(always)]
                    || pieces::accumulate::<P>(sum, term, weight),
                )
            };
            pieces.restrict(block, &mut self.polynomial, &mut sample, &add)?;
            add(&mut self.polynomial, &[self.sieve.wanted], newton::byte_modulus(P) - 1);

            points.origin = point(P, &cube.origin, outer, block);
            let zeros = self.sieve.sweep.zeros(&self.polynomial, &mut self.sweep);
            let (survivors, height) = self.tester.sift(&mut points, zeros, stop)?;
            finds.greatest_height = finds.greatest_height.max(height);
            finds
                .suspects
                .extend(survivors.into_iter().map(|code| point(P, &points.origin, inner, code)));
        }
        Some(finds)
    }
}

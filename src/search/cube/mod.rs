//! The sieve for great heights. docs/search.md derives it.
//!
//! Modulo p^m, log(1 − K(a)) is a polynomial in the digits of a whose degree grows only linearly
//! with m. So on a cube of 2^37 points it is known from about 2^25 samples, and its zeros, which
//! are the points of height m or more, are found by adding bytes. Only they take Algorithm 1.

mod climb;
mod logarithm;
mod newton;
mod pieces;
mod plan;
mod points;
mod space;
mod sweep;
#[cfg(test)]
mod tests;

pub(super) use plan::Shape;

use super::lanes::{Bits, Digits, LinearMap, Trits};
use super::sieve::{Finds, Scanner, Sieve, combine};
use crate::arch::vector::{Vector, VectorVisitor};
use crate::field::RuntimeField;
use crate::{Kernel, Modulus};
use climb::Climb;
use logarithm::Logarithm;
use newton::Grading;
use pieces::Pieces;
use points::Points;
use space::{Cube, Space};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use sweep::Sweep;

/// What a cube sieve is to do.
pub(super) struct Setup<'a> {
    pub modulus: &'a Modulus,
    pub shape: Shape,
    /// The height that the polynomial tests for, and the one that is wanted.
    pub level: usize,
    pub goal: usize,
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
            2 => Box::new(CubeSieve::<Bits<V>, V, 2>::new(self, zero, zero)),
            // A ternary row has 27 bytes.
            _ => Box::new(CubeSieve::<Trits<V>, V::Narrow, 3>::new(self, zero, zero.narrow())),
        }
    }
}

/// Climbs with the digits `D`, and sweeps with rows `R`.
struct CubeSieve<D: Digits, R, const P: u32> {
    vector: D::Vector,
    shape: Shape,
    level: usize,
    goal: usize,
    space: Space,
    grading: Grading,
    /// The points of a block whose values determine its polynomial.
    codes: Vec<u32>,
    logarithm: Logarithm<D>,
    sweep: Sweep<R, P>,
    climb: Climb<D>,
    /// The groups that some thread is scanning.
    groups: Mutex<Vec<Weak<Group>>>,
}

struct Group {
    digits: Vec<u8>,
    /// With each cube, the map from a block's coordinates to elements, and its polynomial.
    cubes: Vec<(Cube, LinearMap, Pieces)>,
}

impl<D: Digits, R: Vector, const P: u32> CubeSieve<D, R, P> {
    fn new(Setup { modulus, shape, level, goal, seed }: Setup, vector: D::Vector, row: R) -> Self {
        let space =
            Space::new(RuntimeField::new(modulus.clone()), shape.axes, shape.isotropic, seed);
        let (grading, degree) = (Grading::new(P), logarithm::degree(P, level));
        let codes = grading.codes(shape.block_axes, degree);
        Self {
            logarithm: Logarithm::new(vector, modulus, level),
            sweep: Sweep::new(row, &codes, shape.block_axes, degree),
            climb: Climb::new(vector, space.field()),
            groups: Mutex::default(),
            vector,
            shape,
            level,
            goal,
            space,
            grading,
            codes,
        }
    }

    fn group(&self, digits: &[u8]) -> Arc<Group> {
        let mut groups = self.groups.lock().unwrap_or_else(PoisonError::into_inner);
        groups.retain(|group| group.strong_count() > 0);
        if let Some(group) =
            groups.iter().filter_map(Weak::upgrade).find(|group| group.digits == digits)
        {
            return group;
        }
        let prepare = |cube: Cube| {
            let axes = LinearMap::new(P, &cube.axes[..self.shape.block_axes]);
            (cube, axes, Pieces::new(P, self.digits_in_group(), logarithm::degree(P, self.level)))
        };
        let cubes = self.space.cubes(digits).into_iter().map(prepare).collect();
        let group = Arc::new(Group { digits: digits.to_vec(), cubes });
        groups.push(Arc::downgrade(&group));
        group
    }
}

impl<D: Digits, R: Vector, const P: u32> Sieve for CubeSieve<D, R, P> {
    fn name(&self) -> String {
        let Shape { axes, block_axes, isotropic } = self.shape;
        format!("cubes-{axes}-{block_axes}-{}", if isotropic { "isotropic" } else { "traceless" })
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
            points: Points::new(self.shape.block_axes, &self.climb.ring),
            logarithm: self.logarithm.buffers(),
            sweep: self.sweep.buffers(),
            climb: self.climb.buffers(),
        })
    }
}

struct CubeScanner<'a, D: Digits, R, const P: u32> {
    sieve: &'a CubeSieve<D, R, P>,
    group: Option<Arc<Group>>,
    polynomial: Vec<u8>,
    points: Points<D>,
    logarithm: logarithm::Buffers<D>,
    sweep: sweep::Buffers<R>,
    climb: climb::Buffers<D>,
}

/// `origin` moved along `axes` by the digits of a code.
fn point(p: u32, origin: &[u8], axes: &[Vec<u8>], code: u32) -> Vec<u8> {
    combine(p, origin, axes, (0..axes.len()).map(|i| newton::digit(p, code, i) as u8))
}

impl<D: Digits, R: Vector, const P: u32> Scanner for CubeScanner<'_, D, R, P> {
    fn scan(&mut self, block: &[u8], stop: &AtomicBool) -> Option<Finds> {
        let sieve = self.sieve;
        let (place, digits) = block.split_at(sieve.digits_in_group());
        let block = (0..).zip(place).map(|(i, &digit)| newton::single(P, i, digit.into())).sum();
        let group = self
            .group
            .take()
            .filter(|group| group.digits == digits)
            .unwrap_or_else(|| sieve.group(digits));
        let group = self.group.insert(group);
        let go_on = || (!stop.load(Ordering::Relaxed)).then_some(());
        let (block_axes, mut finds) = (sieve.shape.block_axes, Finds::default());

        for (cube, axes, pieces) in &group.cubes {
            let (inner, outer) = cube.axes.split_at(block_axes);
            let starts = sieve.grading.starts(block_axes);
            let mut sample = |block, degree: usize| {
                let (origin, mut values) =
                    (point(P, &cube.origin, outer, block), vec![0; starts[degree + 1]]);
                for (values, codes) in values.chunks_mut(D::LANES).zip(sieve.codes.chunks(D::LANES))
                {
                    go_on()?;
                    sieve.logarithm.evaluate(
                        self.points.elements(&origin, axes, codes),
                        values,
                        &mut self.logarithm,
                    );
                }
                if degree > 0 {
                    sieve.grading.interpolate::<P>(&mut values, &starts, block_axes, degree);
                }
                Some(values)
            };
            let add = |sum: &mut [u8], term: &[u8], weight| {
                sieve.vector.enable(
                    #[inline(always)]
                    || pieces::accumulate::<P>(sum, term, weight),
                )
            };
            pieces.restrict(block, &mut self.polynomial, &mut sample, &add)?;

            let origin = point(P, &cube.origin, outer, block);
            let mut climb = |codes: &[u32], goal| {
                let mut survivors = Vec::new();
                for codes in codes.chunks(D::LANES) {
                    go_on()?;
                    let (alive, height) = sieve.climb.run(
                        self.points.elements(&origin, axes, codes),
                        goal,
                        &mut self.climb,
                    );
                    points::select(alive, codes, &mut survivors);
                    // Spare lanes hold the origin, which the sieve may have ruled out.
                    finds.greatest_height =
                        finds.greatest_height.max(if height > sieve.level { height } else { 0 });
                }
                Some(survivors)
            };
            // A few steps beyond the sieve thin the lanes; the rest start again in full vectors.
            let halfway = sieve.goal.min(sieve.level + if P == 2 { 4 } else { 2 });
            let mut survivors =
                climb(sieve.sweep.zeros(&self.polynomial, &mut self.sweep), halfway)?;
            if halfway < sieve.goal {
                survivors = climb(&survivors, sieve.goal)?;
            }
            finds.suspects.extend(survivors.into_iter().map(|code| point(P, &origin, inner, code)));
        }
        Some(finds)
    }
}

//! Division by p on bit-sliced points, for any field. docs/curves.md derives the two steps, and
//! `curve::step` takes them on single points.

use super::solver::Solver;
use super::{Columns, Divider, Division, Power, coordinates};
use crate::Modulus;
use crate::arch::vector::{Vector, VectorVisitor};
use crate::sliced::{DigitLanes, Frobenius, Lanes, Quotient, Scratch, SlicedBit, SlicedTrit};
use crate::sliced::{cells, transpose};

/// What differs between p = 2 and p = 3.
pub(crate) trait Step: DigitLanes {
    /// Divides a point by p, and moves it to the next conjugate curve. A `first` point has only its
    /// first coordinate, which is a.
    fn step(field: &Bitwise<Self>, point: &mut [Vec<Self>], work: &mut Work<Self>, first: bool);
    /// After a step: zero exactly if the point can be divided again.
    fn trace(ring: &Quotient<Self>, point: &[Vec<Self>]) -> Self;
}

impl<V: Vector> Step for SlicedBit<V> {
    /// The first point is (x, λ) = (a, 0), of order 4 on E(a⁴).
    /// With m² + m = x, the next point is (x·w, x + m + 1), where w = x + m + λ. One product.
    #[inline(always)]
    fn step(field: &Bitwise<Self>, point: &mut [Vec<Self>], work: &mut Work<Self>, first: bool) {
        let ([x, lambda], Work { spare: [m, w], scratch }) = (point, work) else {
            unreachable!("a point has two coordinates")
        };
        if first {
            lambda.fill(x[0].zero());
        }
        field.solve(x, m, w, scratch);
        for (((w, lambda), x), m) in w.iter_mut().zip(&mut *lambda).zip(&*x).zip(&*m) {
            (*w, *lambda) = (x.add(*m).add(*lambda), x.add(*m));
        }
        lambda[0] = lambda[0].add(Self::constant(x[0].vector(), 1));
        field.ring.scale(x, w, scratch);
    }

    #[inline(always)]
    fn trace(ring: &Quotient<Self>, point: &[Vec<Self>]) -> Self {
        ring.trace(&point[0])
    }
}

impl<V: Vector> Step for SlicedTrit<V> {
    /// The first point is (x, y) = (a, a), of order 3 on E(c³) for c = a.
    /// With z³ − z = y, u = x − z² and e = z² − u², the next is (c³ + e, z·e). One product, two
    /// squares and a cube.
    ///
    /// A point is held as (z, e, c), so the product waits for the next step. Two in three never
    /// take it, since the trace of y costs less than y.
    #[inline(always)]
    fn step(field: &Bitwise<Self>, point: &mut [Vec<Self>], work: &mut Work<Self>, first: bool) {
        let ([z, e, c], Work { spare: [y, u], scratch }) = (point, work) else {
            unreachable!("a point has three coordinates")
        };
        if first {
            y.copy_from_slice(z);
            c.copy_from_slice(z);
            e.fill(z[0].zero());
        } else {
            field.ring.mul(z, e, y, scratch);
        }
        field.solve(y, z, u, scratch);
        // Reusing the room of y keeps the step within the first cache.
        let z_squared = y;
        field.ring.square(z, z_squared, scratch);
        for (((u, c), e), z_squared) in u.iter_mut().zip(&*c).zip(&*e).zip(&*z_squared) {
            *u = c.add(*e).sub(*z_squared);
        }
        field.ring.square(u, e, scratch);
        for (e, z_squared) in e.iter_mut().zip(&*z_squared) {
            *e = z_squared.sub(*e);
        }
        field.frobenius.apply(c, u);
        std::mem::swap(c, u);
    }

    #[inline(always)]
    fn trace(ring: &Quotient<Self>, point: &[Vec<Self>]) -> Self {
        ring.trace_of_product(&point[0], &point[1])
    }
}

/// Makes the divider for a kernel's vectors.
pub(super) struct Setup<'a>(pub &'a Modulus, pub &'a [Power]);

impl VectorVisitor for Setup<'_> {
    type Output = Box<dyn Divider>;

    fn visit<V: Vector>(self, zero: V) -> Self::Output {
        match self.0.characteristic() {
            2 => Box::new(Bitwise::<SlicedBit<V>>::new(zero, self)),
            _ => Box::new(Bitwise::<SlicedTrit<V>>::new(zero, self)),
        }
    }
}

pub(crate) struct Bitwise<D> {
    pub(super) ring: Quotient<D>,
    frobenius: Frobenius,
    solver: Solver,
}

/// The memory of a step.
pub(crate) struct Work<D> {
    spare: [Vec<D>; 2],
    scratch: Scratch<D>,
}

impl<D: DigitLanes> Bitwise<D> {
    pub(super) fn new(vector: D::Vector, Setup(modulus, powers): Setup) -> Self {
        let frobenius = Frobenius::new(modulus);
        let solver = Solver::new(D::P, &frobenius, powers);
        Self { ring: Quotient::new(vector, modulus), frobenius, solver }
    }

    /// One thread's memory: a point, and what a step needs besides.
    pub(super) fn memory(&self) -> (Vec<Vec<D>>, Work<D>) {
        let ring = &self.ring;
        let work = Work { spare: [ring.element(), ring.element()], scratch: ring.scratch() };
        (vec![ring.element(); coordinates(D::P)], work)
    }

    /// A root of z^p − z = b.
    #[inline(always)]
    fn solve(&self, b: &[D], z: &mut [D], spare: &mut [D], scratch: &mut Scratch<D>) {
        let n = self.ring.degree();
        self.solver.solve(&b[..n], &mut z[..n], &mut spare[..n], scratch);
    }
}

impl<D: Step> Divider for Bitwise<D> {
    fn lanes(&self) -> usize {
        D::LANES
    }

    fn marks(&self) -> bool {
        true
    }

    fn division(&self) -> Division<'_> {
        let (mut point, mut work) = self.memory();
        Box::new(move |points, steps| self.divide(points, steps, &mut point, &mut work))
    }
}

impl<D: Step> Bitwise<D> {
    /// Spreads the points over `point`, as many as it has lanes, and gathers their quotients.
    fn divide(&self, points: &mut Columns, steps: usize, point: &mut [Vec<D>], work: &mut Work<D>) {
        let Columns { cells: columns, count, fresh } = points;
        let (ring, n, per_cell) = (&self.ring, self.ring.degree(), cells::digits(D::P));
        let width = n.div_ceil(per_cell);
        for first in (0..*count).step_by(D::LANES) {
            let digits =
                point.iter_mut().flat_map(|coordinate| coordinate[..n].chunks_mut(per_cell));
            let set = if *fresh { width } else { columns.len() };
            for (digits, column) in digits.zip(&columns[..set]) {
                transpose::spread(&column[first..], digits);
            }
            ring.vector().enable(
                #[inline(always)]
                || {
                    for step in 0..steps {
                        D::step(self, point, work, *fresh && step == 0);
                    }
                    // The mark is safe: otherwise the first coordinate is zero only for a = 0.
                    let divisible = !D::trace(ring, point).nonzero();
                    let factor = D::from_planes(divisible, divisible.splat(0));
                    for digit in &mut point[0] {
                        *digit = digit.mul(factor);
                    }
                },
            );
            let digits = point.iter().flat_map(|coordinate| coordinate[..n].chunks(per_cell));
            for (digits, column) in digits.zip(&mut *columns) {
                transpose::gather(digits, &mut column[first..]);
            }
        }
    }
}

//! Division by p on bit-sliced points, for any field. docs/curves.md derives the two steps, and
//! `curve::step` takes them on single points.

use super::{Columns, Divider, Power};
use crate::Modulus;
use crate::arch::vector::{Vector, VectorVisitor};
use crate::sliced::{Digits, Lanes, Quotient, Scratch, SlicedBit, SlicedMap, SlicedTrit};
use crate::sliced::{cells, transpose};

/// What differs between p = 2 and p = 3.
trait Step: Digits {
    /// Completes the first point, whose first coordinate is a.
    fn start(point: &mut [Vec<Self>]);
    /// Divides a point by p, and moves it to the next conjugate curve.
    fn step(field: &Bitwise<Self>, point: &mut [Vec<Self>], work: &mut Work<Self>);
}

impl<V: Vector> Step for SlicedBit<V> {
    /// (x, λ) = (a, 0) has order 4 on E(a⁴).
    #[inline(always)]
    fn start(point: &mut [Vec<Self>]) {
        let zero = point[0][0].zero();
        point[1].fill(zero);
    }

    /// With m² + m = x, the next point is (x·w, x + m + 1), where w = x + m + λ. One product.
    #[inline(always)]
    fn step(field: &Bitwise<Self>, point: &mut [Vec<Self>], work: &mut Work<Self>) {
        let ([x, lambda], Work { root: m, spare: w, rest, scratch }) = (point, work) else {
            unreachable!("a point has two coordinates")
        };
        field.solve(x, m, rest, scratch);
        for (((w, lambda), x), m) in w.iter_mut().zip(&mut *lambda).zip(&*x).zip(&*m) {
            (*w, *lambda) = (x.add(*m).add(*lambda), x.add(*m));
        }
        lambda[0] = lambda[0].add(Self::constant(x[0].vector(), 1));
        field.ring.scale(x, w, scratch);
    }
}

impl<V: Vector> Step for SlicedTrit<V> {
    /// (x, y) = (a, a) has order 3 on E(a³). The third coordinate is the cube root c of the curve's
    /// parameter.
    #[inline(always)]
    fn start(point: &mut [Vec<Self>]) {
        let (a, others) = point.split_at_mut(1);
        others.iter_mut().for_each(|other| other.copy_from_slice(&a[0]));
    }

    /// With z³ − z = y, u = x − z² and e = z² − u², the next point is (c³ + e, z·e). One product,
    /// two squares and a cube.
    #[inline(always)]
    fn step(field: &Bitwise<Self>, point: &mut [Vec<Self>], work: &mut Work<Self>) {
        let ([y, x, c], Work { root: z, spare: z_squared, rest, scratch }) = (point, work) else {
            unreachable!("a point has three coordinates")
        };
        field.solve(y, z, rest, scratch);
        field.ring.square(z, z_squared, scratch);
        // u and e take the places of x and y, which keeps the step within the first cache.
        let (u, e) = (x, y);
        for (u, z_squared) in u.iter_mut().zip(&*z_squared) {
            *u = u.sub(*z_squared);
        }
        field.ring.square(u, e, scratch);
        field.ring.cube(c, scratch);
        let x = u;
        for (((x, e), z_squared), c) in x.iter_mut().zip(&mut *e).zip(&*z_squared).zip(&*c) {
            *e = z_squared.sub(*e);
            *x = c.add(*e);
        }
        field.ring.scale(e, z, scratch);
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

struct Bitwise<D> {
    ring: Quotient<D>,
    /// The places that [`solve`](Self::solve) cannot fold away: 0, and those prime to p.
    unfolded: Vec<usize>,
    /// Solves z^p − z = b for a b that has only those places.
    solver: SlicedMap,
}

/// The memory of a step.
struct Work<D> {
    root: Vec<D>,
    spare: Vec<D>,
    /// The input of the solver.
    rest: Vec<D>,
    scratch: Scratch<D>,
}

impl<D: Digits> Bitwise<D> {
    fn new(vector: D::Vector, Setup(modulus, powers): Setup) -> Self {
        let unfolded: Vec<usize> =
            (0..modulus.degree()).filter(|&i| i == 0 || i % D::P as usize != 0).collect();
        let roots: Vec<_> = unfolded.iter().map(|&i| powers[i].root.clone()).collect();
        Self {
            ring: Quotient::new(vector, modulus),
            solver: SlicedMap::new(D::P, &roots),
            unfolded,
        }
    }

    /// A root of z^p − z = b.
    ///
    /// A term k·t^(pi) of b is (k·t^i)^p, so it can be *folded*: k·t^i goes to the root, and takes
    /// its place in b. That leaves (p − 1)/p of the places for the matrix.
    #[inline(always)]
    fn solve(&self, b: &[D], z: &mut [D], rest: &mut [D], scratch: &mut Scratch<D>) {
        let (n, p, zero) = (self.ring.degree(), D::P as usize, b[0].zero());
        let (b, z) = (&b[..n], &mut z[..n]);
        for i in (0..n).rev() {
            z[i] = if i > 0 && p * i < n { b[p * i].add(z[p * i]) } else { zero };
        }
        for (rest, &i) in rest.iter_mut().zip(&self.unfolded) {
            *rest = b[i].add(z[i]);
        }
        self.solver.apply(rest, z, scratch);
    }
}

impl<D: Step> Divider for Bitwise<D> {
    fn lanes(&self) -> usize {
        D::LANES
    }

    fn divide(&self, Columns { cells: columns, count, fresh }: &mut Columns, steps: usize) {
        let (ring, n, per_cell) = (&self.ring, self.ring.degree(), cells::digits(D::P));
        let width = n.div_ceil(per_cell);
        let mut point = vec![ring.element(); columns.len() / width];
        let mut work = Work {
            root: ring.element(),
            spare: ring.element(),
            rest: vec![point[0][0]; self.unfolded.len()],
            scratch: ring.scratch(),
        };
        for first in (0..*count).step_by(D::LANES) {
            let digits =
                point.iter_mut().flat_map(|coordinate| coordinate[..n].chunks_mut(per_cell));
            let set = if *fresh { width } else { columns.len() };
            for (digits, column) in digits.zip(&columns[..set]) {
                transpose::spread(&column[first..], digits);
            }
            point[0][0].vector().enable(
                #[inline(always)]
                || {
                    if *fresh {
                        D::start(&mut point);
                    }
                    for _ in 0..steps {
                        D::step(self, &mut point, &mut work);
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

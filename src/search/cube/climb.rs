//! Algorithm 1 on hundreds of elements at once, bit-sliced.
//!
//! The steps are those of `curve::step`. The sieve lets through only elements that climb far, so
//! all lanes take every step, and a mask remembers which have failed.

use crate::arch::vector::Vector;
use crate::field::{FieldVisitor, RuntimeField};
use crate::search::lanes::{Digits, LinearMap, Quotient, Scratch};
use crate::{BinaryField, Field, FiniteField, TernaryField};

/// The constants for one field.
pub(super) struct Climb<D> {
    ring: Quotient<D>,
    /// Solves z^p − z = b for the powers of t that are not p-th powers of others.
    solver: LinearMap,
}

/// One thread's memory for a [`Climb`].
pub(super) struct Buffers<D> {
    elements: [Vec<D>; 6],
    solver: Solver<D>,
    scratch: Scratch<D>,
}

struct Solver<D> {
    folded: Vec<D>,
    rest: Vec<D>,
    tables: Vec<[D; 16]>,
}

/// The places that folding leaves.
#[inline(always)]
fn is_left(p: u32, i: usize) -> bool {
    i == 0 || i % p as usize != 0
}

/// The images for [`Climb::solver`], extended linearly to elements of nonzero trace.
struct Roots;

impl Roots {
    fn of<F: FiniteField>(field: Field<F>) -> Vec<Vec<u8>> {
        let pivot = field.basis().find(|e| e.trace() != 0).expect("the trace is not zero");
        let root = |(_, e): (usize, F)| {
            let traceless = e - pivot * field.constant((e.trace() * pivot.trace()).into());
            traceless.solve_artin_schreier().expect("its trace is zero").coefficients()
        };
        field
            .basis()
            .enumerate()
            .filter(|&(i, _)| is_left(F::CHARACTERISTIC, i))
            .map(root)
            .collect()
    }
}

impl FieldVisitor for Roots {
    type Output = Vec<Vec<u8>>;

    fn binary<F: BinaryField>(self, field: Field<F>) -> Self::Output {
        Self::of(field)
    }
    fn ternary<F: TernaryField>(self, field: Field<F>) -> Self::Output {
        Self::of(field)
    }
}

impl<D: Digits> Climb<D> {
    pub fn new(vector: D::Vector, field: &RuntimeField) -> Self {
        Self {
            ring: Quotient::new(vector, field.modulus()),
            solver: LinearMap::new(D::P, &field.visit(Roots)),
        }
    }

    /// A zero element.
    pub fn element(&self) -> Vec<D> {
        self.ring.element()
    }

    pub fn buffers(&self) -> Buffers<D> {
        let places = (0..self.ring.degree()).filter(|&i| is_left(D::P, i)).count();
        let solver = Solver {
            folded: self.element(),
            rest: self.element()[..places].to_vec(),
            tables: Vec::new(),
        };
        Buffers {
            elements: std::array::from_fn(|_| self.element()),
            solver,
            scratch: self.ring.scratch(),
        }
    }

    /// A root of z^p − z = b. The term c·t^(pi) adds c·t^i to the root and moves to t^i itself,
    /// which leaves a smaller matrix.
    #[inline(always)]
    fn solve(&self, b: &[D], z: &mut [D], Solver { folded, rest, tables }: &mut Solver<D>) {
        let (n, p) = (self.ring.degree(), D::P as usize);
        let (b, z, folded, mut left) = (&b[..n], &mut z[..n], &mut folded[..n], rest.len());
        for i in (0..n).rev() {
            z[i] = if i > 0 && p * i < n { folded[p * i] } else { b[0].zero() };
            let sum = b[i].add(z[i]);
            if is_left(D::P, i) {
                left -= 1;
                rest[left] = sum;
            } else {
                folded[i] = sum;
            }
        }
        self.solver.apply(rest, z, tables);
    }

    /// The lanes of `a` that are not zero and have at least the height `goal`, which is 4 or more,
    /// and the greatest height up to `goal` of any lane.
    #[inline(never)]
    pub fn run(&self, a: &[D], goal: usize, buffers: &mut Buffers<D>) -> (D::Vector, usize) {
        let Buffers { elements: [x, y, root, u, d, conjugate], solver, scratch } = buffers;
        let (ring, n) = (&self.ring, self.ring.degree());
        a[0].vector().enable(
            #[inline(always)]
            || {
                let (zero, one) = (a[0].zero(), D::constant(a[0].vector(), 1));
                let mut alive = zero.nonzero();
                for digit in a {
                    alive = alive | digit.nonzero();
                }
                // `y` is the coordinate whose trace decides, and in characteristic 2 `x` is λ.
                y.copy_from_slice(a);
                let mut height = if D::P == 2 { 2 } else { 1 };
                if D::P == 2 {
                    x.fill(zero);
                } else {
                    x.copy_from_slice(a);
                    conjugate.copy_from_slice(a);
                }
                let mut trace = ring.trace(y);
                loop {
                    alive = alive & !trace.nonzero();
                    if alive.zero_bytes().count_ones() as usize == D::Vector::BYTES {
                        return (alive, height);
                    }
                    height += 1;
                    if height == goal {
                        return (alive, height);
                    }
                    self.solve(y, root, solver);
                    // Each arm leaves the next `y` as the product of `root` and `d`.
                    if const { D::P == 2 } {
                        for ((x, y), (root, d)) in
                            x.iter_mut().zip(&*y).zip(root.iter_mut().zip(&mut d[..n]))
                        {
                            let square = root.add(*y);
                            (*x, *d) = (square, square.add(*x));
                        }
                        x[0] = x[0].add(one);
                        std::mem::swap(root, y);
                    } else {
                        ring.square(root, y, scratch);
                        for ((u, x), square) in u.iter_mut().zip(&*x).zip(&y[..n]) {
                            *u = x.sub(*square);
                        }
                        ring.square(u, d, scratch);
                        ring.cube(conjugate, scratch);
                        for ((x, d), (square, a)) in
                            x.iter_mut().zip(&mut d[..n]).zip(y.iter().zip(&*conjugate))
                        {
                            // The formula's −d.
                            *d = square.sub(*d);
                            *x = a.add(*d);
                        }
                    }
                    trace = if height + 1 == goal {
                        ring.trace_of_product(root, d)
                    } else {
                        ring.mul(root, d, y, scratch);
                        ring.trace(y)
                    };
                }
            },
        )
    }
}

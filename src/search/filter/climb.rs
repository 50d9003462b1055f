//! Algorithm 1 on hundreds of elements at once, bit-sliced.
//!
//! The steps are those of `curve::step`. The sieve lets through only elements that climb far, so
//! all lanes take every step, and a mask remembers which have failed.

use crate::arch::vector::Vector;
use crate::field::RuntimeField;
use crate::search::sieve::traceless_parts;
use crate::sliced::{Digits, Quotient, Scratch, SlicedMap};
use crate::{Field, FiniteField};

/// The constants for one field.
pub(in crate::search) struct Climb<D> {
    ring: Quotient<D>,
    /// Solves z^p − z = b for the powers of t that are not p-th powers of others.
    solver: SlicedMap,
}

/// One thread's memory for a [`Climb`].
pub(in crate::search) struct Buffers<D> {
    elements: [Vec<D>; 5],
    /// The input of the solver's matrix.
    rest: Vec<D>,
    scratch: Scratch<D>,
}

/// The places that folding leaves.
fn is_left(p: u32, i: usize) -> bool {
    i == 0 || !i.is_multiple_of(p as usize)
}

/// The images for [`Climb::solver`], extended linearly to elements of nonzero trace.
fn roots<F: FiniteField>(field: Field<F>) -> Vec<Vec<u8>> {
    let left = traceless_parts(field).enumerate().filter(|&(i, _)| is_left(F::CHARACTERISTIC, i));
    left.map(|(_, b)| b.solve_artin_schreier().expect("its trace is zero").coefficients()).collect()
}

impl<D: Digits> Climb<D> {
    pub fn new(vector: D::Vector, field: &RuntimeField) -> Self {
        let roots =
            field.binary().map(roots).or_else(|_| field.ternary().map(roots)).expect("p is 2 or 3");
        Self { ring: Quotient::new(vector, field.modulus()), solver: SlicedMap::new(D::P, &roots) }
    }

    pub fn buffers(&self) -> Buffers<D> {
        let places = (0..self.ring.degree()).filter(|&i| is_left(D::P, i)).count();
        Buffers {
            elements: std::array::from_fn(|_| self.ring.element()),
            rest: self.ring.element()[..places].to_vec(),
            scratch: self.ring.scratch(),
        }
    }

    /// A root of z^p − z = b. The term c·t^(pi) adds c·t^i to the root and moves to t^i itself,
    /// which leaves a smaller matrix.
    #[inline(always)]
    fn solve(&self, b: &[D], z: &mut [D], rest: &mut [D], scratch: &mut Scratch<D>) {
        let (n, p, zero) = (self.ring.degree(), D::P as usize, b[0].zero());
        let (b, z) = (&b[..n], &mut z[..n]);
        for i in (0..n).rev() {
            z[i] = if i > 0 && p * i < n { b[p * i].add(z[p * i]) } else { zero };
        }
        rest[0] = b[0];
        for (j, rest) in rest[1..].iter_mut().enumerate() {
            let i = j + j / (p - 1) + 1;
            *rest = b[i].add(z[i]);
        }
        self.solver.apply(rest, z, scratch);
    }

    /// The lanes of `a` that are not zero and have at least the height `goal`,
    /// and the greatest height up to `goal` of any lane.
    #[inline(never)]
    pub fn run(&self, a: &[D], goal: usize, buffers: &mut Buffers<D>) -> (D::Vector, usize) {
        let Buffers { elements: [x, y, root, spare, conjugate], rest, scratch } = buffers;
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
                if height >= goal {
                    return (alive, height);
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
                    self.solve(y, root, rest, scratch);
                    // Each arm leaves the next y as the product of `root` and `y`.
                    if const { D::P == 2 } {
                        // With s = root², the factors are y and s + λ, and the next λ is s + 1.
                        for ((root, y), x) in root.iter_mut().zip(&y[..n]).zip(x.iter_mut()) {
                            *root = root.add(*y);
                            *x = x.add(*root);
                        }
                        root[0] = root[0].add(one);
                        std::mem::swap(root, x);
                    } else {
                        ring.square(root, spare, scratch);
                        for (x, square) in x.iter_mut().zip(&spare[..n]) {
                            *x = x.sub(*square);
                        }
                        ring.square(x, y, scratch);
                        ring.cube(conjugate, scratch);
                        // `y` goes from u² to −d.
                        for ((x, y), (square, a)) in
                            x.iter_mut().zip(&mut y[..n]).zip(spare.iter().zip(&*conjugate))
                        {
                            *y = square.sub(*y);
                            *x = a.add(*y);
                        }
                    }
                    trace = if height + 1 == goal {
                        ring.trace_of_product(root, y)
                    } else {
                        ring.scale(y, root, scratch);
                        ring.trace(y)
                    };
                }
            },
        )
    }
}

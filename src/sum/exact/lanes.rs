//! The loops of a [batch](super::batch), on single rows of limbs.
//!
//! Entry i·lanes + l of a row is coefficient i of the polynomial in lane l. Each loop adds its result
//! to a row, and makes no carries.

use crate::Modulus;
use crate::arch::vector::{Vector, VectorVisitor};
use crate::sliced::{Floating, Lanes, Quotient, Scratch, unroll};

/// This many rows of a matrix are summed at once, in registers.
pub(super) const BAND: usize = 8;

/// [`BAND`] rows of a matrix, without the columns in which all are zero. Each *run* of neighbouring
/// columns comes with the place of its first.
pub(super) struct Band(Vec<(usize, Vec<[f64; BAND]>)>);

impl Band {
    pub(super) fn new(columns: usize, entry: &dyn Fn(usize, usize) -> f64) -> Self {
        let mut runs: Vec<(usize, Vec<_>)> = Vec::new();
        for place in 0..columns {
            let column = std::array::from_fn(|row| entry(row, place));
            match runs.last_mut() {
                _ if column == [0.0; BAND] => {}
                Some((first, run)) if *first + run.len() == place => run.push(column),
                _ => runs.push((place, vec![column])),
            }
        }
        Self(runs)
    }
}

/// One thread's loops and memory.
pub(super) trait RowLoops {
    fn lanes(&self) -> usize;
    /// Adds `times`·a·b modulo the lifted modulus. It takes a square if a and b are the same slice.
    fn product(&mut self, times: f64, a: &[f64], b: &[f64], sum: &mut [f64]);
    /// Adds the image of x.
    fn image(&mut self, matrix: &[Band], x: &[f64], sum: &mut [f64]);
    /// Adds the scalar product to the first entries of `sum`.
    fn dot(&mut self, a: &[f64], b: &[f64], sum: &mut [f64]);
}

pub(super) struct NewRowLoops<'a>(pub &'a Modulus);

impl VectorVisitor for NewRowLoops<'_> {
    type Output = Box<dyn RowLoops>;

    fn visit<V: Vector>(self, zero: V) -> Self::Output {
        let ring = Quotient::<Floating<V>>::new(zero, self.0);
        let (factors, result) = ([ring.element(), ring.element()], ring.element());
        Box::new(Registers { scratch: ring.scratch(), factors, result, ring })
    }
}

struct Registers<V> {
    ring: Quotient<Floating<V>>,
    scratch: Scratch<Floating<V>>,
    factors: [Vec<Floating<V>>; 2],
    result: Vec<Floating<V>>,
}

impl<V: Vector> Registers<V> {
    /// Copies a row to one of the factors, where its vectors are aligned.
    #[inline(never)]
    fn load(&mut self, factor: usize, row: &[f64]) {
        let (vector, factor) =
            (self.ring.vector(), &mut self.factors[factor][..self.ring.degree()]);
        vector.enable(
            #[inline(always)]
            || {
                for (to, from) in factor.iter_mut().zip(row.chunks_exact(Floating::<V>::LANES)) {
                    *to = Floating(vector.load_floats(from));
                }
            },
        )
    }
}

/// Adds `times`·`values` to a row.
#[inline(always)]
fn add_to<V: Vector>(times: f64, values: &[Floating<V>], row: &mut [f64]) {
    let times = Floating::splat(values[0].0, times);
    for (sum, value) in row.chunks_exact_mut(Floating::<V>::LANES).zip(values) {
        Floating(times.0.load_floats(sum)).mul_add(times, *value).0.store_floats(sum);
    }
}

impl<V: Vector> RowLoops for Registers<V> {
    fn lanes(&self) -> usize {
        Floating::<V>::LANES
    }

    fn product(&mut self, times: f64, a: &[f64], b: &[f64], sum: &mut [f64]) {
        self.load(0, a);
        if std::ptr::eq(a, b) {
            self.ring.square(&self.factors[0], &mut self.result, &mut self.scratch);
        } else {
            self.load(1, b);
            self.ring.mul(&self.factors[0], &self.factors[1], &mut self.result, &mut self.scratch);
        }
        self.ring.vector().enable(
            #[inline(always)]
            || add_to(times, &self.result[..self.ring.degree()], sum),
        )
    }

    fn image(&mut self, matrix: &[Band], x: &[f64], sum: &mut [f64]) {
        self.load(0, x);
        let (vector, x) = (self.ring.vector(), &self.factors[0][..self.ring.degree()]);
        vector.enable(
            #[inline(always)]
            || {
                for (Band(runs), sum) in matrix.iter().zip(sum.chunks_mut(BAND * Floating::<V>::LANES)) {
                    let mut band = [x[0].zero(); BAND];
                    for (first, columns) in runs {
                        for (column, &x) in columns.iter().zip(&x[*first..]) {
                            unroll!(i < BAND => band[i] = band[i].mul_add(x, Floating::splat(vector, column[i])));
                        }
                    }
                    add_to(1.0, &band, sum);
                }
            },
        )
    }

    fn dot(&mut self, a: &[f64], b: &[f64], sum: &mut [f64]) {
        let (vector, lanes) = (self.ring.vector(), Floating::<V>::LANES);
        vector.enable(
            #[inline(always)]
            || {
                let mut total = vector.load_floats(sum);
                for (a, b) in a.chunks_exact(lanes).zip(b.chunks_exact(lanes)) {
                    total = total.mul_add_floats(vector.load_floats(a), vector.load_floats(b));
                }
                total.store_floats(sum);
            },
        )
    }
}

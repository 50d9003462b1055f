//! Polynomials over the p-adic integers, to a finite precision.
//!
//! A *digit* always means a digit in base p. Coefficients are written in a larger base B, a power
//! of p, whose digits are called *limbs* and lie between −B/2 and B/2. *Row* i of a polynomial
//! holds limb i of every coefficient, as floating-point numbers, which is the form that the
//! transform takes.

use super::buffer::Buffer;
use crate::arch::padic::{Base, Processor, Quad, Term};
use crate::characteristic::Characteristic;
use num_bigint::BigInt;
use num_integer::Integer;

/// The polynomial Σ B^i·`row(i)` over i < `limbs`.
///
/// Since no entry exceeds B/2 in size, it is a multiple of B^k only if its first k rows are zero.
pub(super) struct Poly {
    /// The coefficients from this one on are zero.
    pub len: usize,
    pub limbs: usize,
    pub rows: Buffer,
}

impl Poly {
    fn width(&self) -> usize {
        self.rows.len() / self.limbs
    }

    pub(super) fn row(&self, i: usize) -> &[f64] {
        Quad::flat(&self.rows[i * self.width()..][..self.width()])
    }

    pub(super) fn row_mut(&mut self, i: usize) -> &mut [f64] {
        let width = self.width();
        Quad::flat_mut(&mut self.rows[i * width..][..width])
    }

    /// The multiple by a small factor, as one term of a sum.
    pub(super) fn times(&self, factor: i32) -> Term<'_> {
        (factor.into(), &self.rows)
    }

    /// The rows of the quotient by B^`limbs`, which must divide this polynomial.
    pub(super) fn above(&self, limbs: usize) -> &[Quad] {
        let (low, high) = self.rows.split_at(limbs * self.width());
        debug_assert!(low.iter().all(|&quad| quad == Quad::default()));
        high
    }
}

/// How the polynomials for one field are stored: the length of a row, and the base B = p^`digits`.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub p: usize,
    pub digits: usize,
    pub base: Base,
    /// The quads in a row, which has room for m = 4·`width` coefficients.
    pub width: usize,
    pub processor: Processor,
    /// Up to this many digits, plain iteration finds a fixed point faster than Newton's method does.
    pub plain_digits: usize,
}

impl Layout {
    pub(super) fn characteristic(&self) -> Characteristic {
        Characteristic::new(self.p as u32)
    }

    /// The number of limbs that hold this many digits.
    pub(super) fn limbs(&self, digits: usize) -> usize {
        digits.div_ceil(self.digits)
    }

    /// A polynomial whose rows are still to be written.
    pub(super) fn blank(&self, len: usize, limbs: usize) -> Poly {
        Poly { len, limbs, rows: Buffer::new(limbs * self.width) }
    }

    pub(super) fn zero(&self, len: usize, limbs: usize) -> Poly {
        let mut zero = self.blank(len, limbs);
        zero.rows.fill(Quad::default());
        zero
    }

    /// The polynomial with these coefficients, each of which fits in one limb.
    pub(super) fn small<T: Copy + Into<f64>>(&self, coefficients: &[T]) -> Poly {
        let mut poly = self.zero(coefficients.len(), 1);
        poly.row_mut(0).iter_mut().zip(coefficients).for_each(|(entry, &c)| *entry = c.into());
        poly
    }

    /// The polynomial with these coefficients.
    pub(super) fn poly(&self, coefficients: &[BigInt], limbs: usize) -> Poly {
        let (mut poly, base) = (self.zero(coefficients.len(), limbs), self.base.value().into());
        for (k, coefficient) in coefficients.iter().enumerate() {
            let mut rest = coefficient.clone();
            for i in 0..limbs {
                let (quotient, limb) = rest.div_rem(&base);
                let limb = i32::try_from(limb).expect("a limb is small");
                (rest, poly.row_mut(i)[k]) = (quotient, limb.into());
            }
        }
        self.carried(&poly)
    }

    /// The sum of the terms, which has `len` coefficients at most.
    pub(super) fn sum(&self, terms: &[Term<'_>], len: usize, limbs: usize) -> Poly {
        let rows = Buffer::filled(limbs * self.width, self.width, |rows, scratch| {
            self.processor.combine(self.base, terms, rows, scratch);
        });
        Poly { len, limbs, rows }
    }

    /// The same polynomial after carries, which bring each entry back to at most B/2.
    pub(super) fn carried(&self, a: &Poly) -> Poly {
        self.sum(&[a.times(1)], a.len, a.limbs)
    }

    /// `low` + B^k·`high`, where `low` has k limbs.
    pub(super) fn join(&self, low: &Poly, high: &Poly) -> Poly {
        let mut whole = self.blank(low.len.max(high.len), low.limbs + high.limbs);
        let (first, second) = whole.rows.split_at_mut(low.rows.len());
        first.copy_from_slice(&low.rows);
        second.copy_from_slice(&high.rows);
        whole
    }

    /// The *section* a_j in a = Σ t^j·a_j(t^p), which takes every p-th coefficient from the j-th on.
    pub(super) fn section(&self, a: &Poly, j: usize, limbs: usize) -> Poly {
        let mut section = self.blank(a.len.saturating_sub(j).div_ceil(self.p), a.limbs.min(limbs));
        self.processor.section(self.width, (self.p, j), &a.rows, &mut section.rows);
        section
    }

    /// t^`places`·a, for which there must be room.
    pub(super) fn shifted(&self, a: &Poly, places: usize) -> Poly {
        let mut shifted = self.zero(a.len + places, a.limbs);
        for i in 0..a.limbs {
            shifted.row_mut(i)[places..][..a.len].copy_from_slice(&a.row(i)[..a.len]);
        }
        shifted
    }

    /// The scalar product Σ a_k·b_k, written as Σ B^i·`columns[i]` with no carries made.
    pub(super) fn dot(&self, a: &Poly, b: &Poly, columns: &mut [f64]) {
        self.processor.dot(self.width, &a.rows, &b.rows, columns);
    }
}

//! The field arithmetic of [`sliced`](crate::sliced) with operators, so that formulas read
//! as they are written.

use crate::Modulus;
use crate::arch::vector::Vector;
use crate::sliced::{DigitLanes, Quotient, Scratch};
use std::cell::RefCell;
use std::ops::{Add, Mul, Sub};

/// One thread's memory for arithmetic in a field.
pub(in crate::search) struct Workspace<'f, D> {
    ring: &'f Quotient<D>,
    squares: &'f Squares,
    scratch: RefCell<Scratch<D>>,
    /// The buffers of dropped batches.
    spare: RefCell<Vec<Vec<D>>>,
}

/// Squaring in characteristic 2: for each digit of the result, the digits that add up to it.
pub(super) struct Squares(Vec<Vec<u16>>);

impl Squares {
    /// The map is empty in characteristic 3, where it has no use.
    pub(super) fn new(modulus: &Modulus) -> Self {
        let n = if modulus.characteristic() == 2 { modulus.degree() } else { 0 };
        let (mut map, mut power) = (vec![Vec::new(); n], vec![0; n + 1]);
        power[0] = 1;
        for input in 0..n as u16 {
            for (terms, _) in map.iter_mut().zip(&power).filter(|(_, digit)| **digit != 0) {
                terms.push(input);
            }
            for _ in 0..2 {
                power.rotate_right(1);
                let top = power[n];
                power
                    .iter_mut()
                    .zip(modulus.coefficients())
                    .for_each(|(digit, f)| *digit ^= top & f);
            }
        }
        Self(map)
    }
}

impl<'f, D: DigitLanes> Workspace<'f, D> {
    pub(super) fn new(ring: &'f Quotient<D>, squares: &'f Squares) -> Self {
        Self { ring, squares, scratch: ring.scratch().into(), spare: RefCell::default() }
    }

    pub(super) fn degree(&self) -> usize {
        self.ring.degree()
    }

    /// A batch that holds anything.
    fn blank(&self) -> Batch<'_, D> {
        let digits = self.spare.borrow_mut().pop().unwrap_or_else(|| self.ring.element());
        Batch { digits, space: self }
    }

    /// The batch whose n digits `fill` writes, with the vector instructions enabled.
    #[inline(always)]
    pub(super) fn batch(&self, fill: impl FnOnce(&mut [D])) -> Batch<'_, D> {
        let mut batch = self.blank();
        batch.digits[0].vector().enable(
            #[inline(always)]
            || fill(&mut batch.digits[..self.ring.degree()]),
        );
        batch
    }

    /// A digit in every lane.
    pub(super) fn constant(&self, digit: u32) -> Batch<'_, D> {
        self.batch(
            #[inline(always)]
            |digits| {
                digits.fill(digits[0].zero());
                digits[0] = D::constant(digits[0].vector(), digit);
            },
        )
    }
}

/// An element of the field in each lane.
pub(in crate::search) struct Batch<'w, D: DigitLanes> {
    digits: Vec<D>,
    space: &'w Workspace<'w, D>,
}

impl<D: DigitLanes> Batch<'_, D> {
    /// The lanes that are not zero.
    pub(super) fn support(&self) -> D::Vector {
        let mut support = self.digits[0].nonzero();
        support.enable(
            #[inline(always)]
            || {
                for digit in &self.digits {
                    support = support | digit.nonzero();
                }
                support
            },
        )
    }

    /// The cube, in characteristic 3.
    pub(super) fn cube(&self) -> Self {
        self.space.batch(
            #[inline(always)]
            |cube| {
                cube.copy_from_slice(&self.digits[..cube.len()]);
                self.space.ring.cube(cube, &mut self.space.scratch.borrow_mut());
            },
        )
    }

    pub(super) fn square(&self) -> Self {
        let Workspace { ring, squares, scratch, .. } = self.space;
        if const { D::P == 3 } {
            let mut square = self.space.blank();
            ring.square(&self.digits, &mut square.digits, &mut scratch.borrow_mut());
            return square;
        }
        self.space.batch(
            #[inline(always)]
            |square| {
                for (digit, terms) in square.iter_mut().zip(&squares.0) {
                    let mut sum = digit.zero();
                    for &i in terms {
                        sum = sum.add(self.digits[usize::from(i)]);
                    }
                    *digit = sum;
                }
            },
        )
    }

    fn combine<const SUBTRACT: bool>(&self, other: &Self) -> Self {
        self.space.batch(
            #[inline(always)]
            |sum| {
                for ((sum, &a), &b) in sum.iter_mut().zip(&self.digits).zip(&other.digits) {
                    *sum = if SUBTRACT { a.sub(b) } else { a.add(b) };
                }
            },
        )
    }
}

impl<D: DigitLanes> Drop for Batch<'_, D> {
    fn drop(&mut self) {
        self.space.spare.borrow_mut().push(std::mem::take(&mut self.digits));
    }
}

impl<'w, D: DigitLanes> Add for &Batch<'w, D> {
    type Output = Batch<'w, D>;

    fn add(self, other: Self) -> Batch<'w, D> {
        self.combine::<false>(other)
    }
}

impl<'w, D: DigitLanes> Sub for &Batch<'w, D> {
    type Output = Batch<'w, D>;

    fn sub(self, other: Self) -> Batch<'w, D> {
        self.combine::<true>(other)
    }
}

impl<'w, D: DigitLanes> Mul for &Batch<'w, D> {
    type Output = Batch<'w, D>;

    fn mul(self, other: Self) -> Batch<'w, D> {
        let (Workspace { ring, scratch, .. }, mut product) = (self.space, self.space.blank());
        ring.mul(&self.digits, &other.digits, &mut product.digits, &mut scratch.borrow_mut());
        product
    }
}

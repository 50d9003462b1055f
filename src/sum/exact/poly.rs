//! Polynomials over the p-adic integers, to a whole number of limbs of precision.

use super::buffer::Buffer;
use crate::arch::Kernel;
use crate::arch::padic::{GROUP, PADDING, Rows, add_products};
use num_bigint::BigInt;
use num_integer::Integer;
use std::ops::Range;

/// The least precision and length at which Karatsuba's trick pays.
const KARATSUBA_LIMBS: usize = 4;
const KARATSUBA_LENGTH: usize = 64;

/// Division to the nearest, in a form that vectorises for any divisor.
#[derive(Clone, Copy)]
pub(super) struct Divisor {
    value: i64,
    inverse: f64,
}

impl Divisor {
    pub(super) fn new(value: i64) -> Self {
        Self { value, inverse: 1.0 / value as f64 }
    }

    /// A quotient, which must be below 2^51, and its exact remainder. Rounding lets the size of
    /// the remainder pass half the divisor by |x|/2^51 at most.
    #[inline(always)]
    pub(super) fn split(self, x: i64) -> (i64, i64) {
        // A sum with this has its nearest integer in the low bits.
        const SHIFT: f64 = (3u64 << 51) as f64;
        let quotient = (x as f64 * self.inverse + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits());
        (quotient as i64, x.wrapping_sub((quotient as i64).wrapping_mul(self.value)))
    }
}

/// The base R = p^`digits` of the limbs, and the kernel that works on them.
#[derive(Clone, Copy)]
pub(super) struct Radix {
    pub p: i64,
    pub digits: usize,
    pub base: Divisor,
    pub kernel: Kernel,
}

impl Radix {
    /// The greatest radix with which no column of a product overflows, for factors of up to
    /// n + 4 coefficients and `precision` digits.
    pub(super) fn new(p: u32, n: usize, precision: usize, kernel: Kernel) -> Self {
        let fits = |&digits: &usize| {
            let limb = u128::from(p).pow(digits as u32) / 2 + (1 << 13);
            let terms = (n + 4) * precision.div_ceil(digits);
            terms as u128 * limb * limb + (1 << 48) < 1 << 63
        };
        let digits = (1..=30).rev().find(fits).expect("one digit a limb always fits");
        Self { p: p.into(), digits, base: Divisor::new(i64::from(p).pow(digits as u32)), kernel }
    }

    /// The number of limbs that hold so many digits.
    pub(super) fn limbs(&self, digits: usize) -> usize {
        digits.div_ceil(self.digits)
    }

    /// An empty sum, which keeps the powers of t in `window` and moves them down to start at 1.
    pub(super) fn sum(&self, window: Range<usize>, limbs: usize) -> Sum<'_> {
        let stride = window.len().next_multiple_of(GROUP).max(GROUP);
        Sum { radix: self, window, stride, columns: Buffer::zeros(stride * limbs) }
    }

    /// The polynomial with these integer coefficients.
    pub(super) fn poly(&self, coefficients: &[BigInt], limbs: usize) -> Poly {
        let mut sum = self.sum(0..coefficients.len(), limbs);
        let base = BigInt::from(self.base.value);
        for (i, coefficient) in coefficients.iter().enumerate() {
            let mut rest = coefficient.clone();
            for column in sum.columns.chunks_exact_mut(sum.stride) {
                let (quotient, limb) = rest.div_rem(&base);
                (rest, column[i]) = (quotient, i64::try_from(limb).expect("a limb is small"));
            }
        }
        sum.carry()
    }

    /// An integer congruent to the constant term.
    pub(super) fn integer(&self, a: &Poly) -> BigInt {
        (0..a.limbs).rev().fold(BigInt::ZERO, |high, i| high * self.base.value + a.limb(i)[0])
    }
}

/// The polynomial Σ R^i·`limb(i)`, whose entries are at most R/2 + 2^13 in size, and less than R.
///
/// So it is a multiple of R^k only if its first k limbs are zero.
#[derive(Clone)]
pub(super) struct Poly {
    len: usize,
    limbs: usize,
    data: Buffer<i32>,
}

impl Poly {
    pub(super) fn zero(len: usize, limbs: usize) -> Self {
        Self { len, limbs, data: Buffer::zeros(PADDING + limbs * (len + PADDING)) }
    }

    /// The polynomial with these coefficients, which are less than p.
    pub(super) fn from_digits(digits: &[u8]) -> Self {
        let mut poly = Self::zero(digits.len(), 1);
        poly.limb_mut(0).iter_mut().zip(digits).for_each(|(entry, &digit)| *entry = digit.into());
        poly
    }

    /// The number of coefficients.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn limb(&self, i: usize) -> &[i32] {
        &self.data[PADDING + i * (self.len + PADDING)..][..self.len]
    }

    #[inline(always)]
    fn limb_mut(&mut self, i: usize) -> &mut [i32] {
        &mut self.data[PADDING + i * (self.len + PADDING)..][..self.len]
    }

    #[inline(always)]
    fn subtract_limbs(&self, i: usize, j: usize, difference: &mut [i32]) {
        for ((difference, a), b) in difference.iter_mut().zip(self.limb(i)).zip(self.limb(j)) {
            *difference = a - b;
        }
    }

    fn rows(&self) -> Rows<'_> {
        Rows { data: &self.data, len: self.len, count: self.limbs }
    }

    /// The polynomial whose k-th coefficient is this one's `place(k)`-th, for k below `len`.
    fn select(&self, len: usize, place: impl Fn(usize) -> usize) -> Self {
        let mut selection = Self::zero(len, self.limbs);
        for i in 0..self.limbs {
            let (from, to) = (self.limb(i), selection.limb_mut(i));
            to.iter_mut().enumerate().for_each(|(k, entry)| *entry = from[place(k)]);
        }
        selection
    }

    pub(super) fn reversed(&self) -> Self {
        self.select(self.len, |k| self.len - 1 - k)
    }

    /// The polynomial a_j in a = Σ t^j·a_j(t^p).
    pub(super) fn section(&self, p: usize, j: usize) -> Self {
        self.select(self.len.saturating_sub(j).div_ceil(p), |k| p * k + j)
    }

    /// The quotient by R^`limbs`, which is exact.
    pub(super) fn without_limbs(mut self, limbs: usize) -> Self {
        debug_assert!((0..limbs).flat_map(|i| self.limb(i)).all(|&entry| entry == 0));
        self.data.drain(..limbs * (self.len + PADDING));
        self.limbs -= limbs;
        self
    }

    /// Puts the limbs of a polynomial of the same length above this one's.
    pub(super) fn with_limbs(mut self, high: &Self) -> Self {
        debug_assert_eq!(self.len, high.len);
        self.data.extend_from_slice(&high.data[PADDING..]);
        self.limbs += high.limbs;
        self
    }
}

/// A sum of polynomials whose carries are still to be made. It has room for the products that
/// [`Radix::new`] names, and for a few small multiples besides.
#[must_use]
pub(super) struct Sum<'r> {
    radix: &'r Radix,
    window: Range<usize>,
    stride: usize,
    columns: Buffer<i64>,
}

impl Sum<'_> {
    /// Adds a·b.
    pub(super) fn product(mut self, a: &Poly, b: &Poly) -> Self {
        let (a, b) = if a.len <= b.len { (a, b) } else { (b, a) };
        let (kernel, first) = (self.radix.kernel, self.window.start);
        let mut paired = a.limbs.min(b.limbs).min(self.columns.len() / self.stride);
        if paired >= KARATSUBA_LIMBS && a.len >= KARATSUBA_LENGTH {
            self.karatsuba(a, b, paired);
        } else {
            paired = 0;
        }
        // What is left is the high limbs of a with all of b, and its low ones with the high of b.
        let (a, b) = (a.rows(), b.rows());
        for (column, sums) in self.columns.chunks_exact_mut(self.stride).skip(paired).enumerate() {
            add_products(kernel, sums, first, column, a.skip(paired), b);
            if paired > 0 {
                add_products(kernel, sums, first, column, a.take(paired), b.skip(paired));
            }
        }
        self
    }

    /// Adds the product of the first `limbs` limbs of each with about half the work, from
    /// a_i·b_j + a_j·b_i = (a_i − a_j)·(b_j − b_i) + a_i·b_i + a_j·b_j. Columns may wrap on the way.
    fn karatsuba(&mut self, a: &Poly, b: &Poly, limbs: usize) {
        let (kernel, first, stride) = (self.radix.kernel, self.window.start, self.stride);
        let mut diagonal = vec![0; limbs * stride];
        for (i, sums) in diagonal.chunks_exact_mut(stride).enumerate() {
            add_products(kernel, sums, first, 0, a.rows().skip(i), b.rows().skip(i));
        }
        let (mut left, mut right) = (Poly::zero(a.len, limbs / 2), Poly::zero(b.len, limbs / 2));
        for (column, sums) in self.columns.chunks_exact_mut(stride).enumerate().take(2 * limbs - 1)
        {
            let (low, high) = (column.saturating_sub(limbs - 1), column.min(limbs - 1));
            let pairs = (high - low).div_ceil(2);
            kernel.enable(
                #[inline(always)]
                || {
                    for k in 0..pairs {
                        a.subtract_limbs(low + k, high - k, left.limb_mut(k));
                        b.subtract_limbs(high - k, low + k, right.limb_mut(pairs - 1 - k));
                    }
                    for terms in diagonal[low * stride..(high + 1) * stride].chunks_exact(stride) {
                        for (sum, &term) in sums.iter_mut().zip(terms) {
                            *sum = sum.wrapping_add(term);
                        }
                    }
                },
            );
            if pairs > 0 {
                add_products(kernel, sums, first, pairs - 1, left.rows(), right.rows());
            }
        }
    }

    /// Adds `factor`·a, for a small factor.
    pub(super) fn term(self, factor: i32, a: &Poly) -> Self {
        self.shifted(factor, 0, a)
    }

    /// Adds `factor`·t^`shift`·a, for a small factor.
    pub(super) fn shifted(mut self, factor: i32, shift: usize, a: &Poly) -> Self {
        let start = self.window.start;
        let to = shift.saturating_sub(start).min(self.stride);
        let from = start.saturating_sub(shift).min(a.len);
        self.radix.kernel.enable(
            #[inline(always)]
            || {
                for (i, sums) in
                    self.columns.chunks_exact_mut(self.stride).enumerate().take(a.limbs)
                {
                    for (sum, &entry) in sums[to..].iter_mut().zip(&a.limb(i)[from..]) {
                        *sum += i64::from(factor) * i64::from(entry);
                    }
                }
            },
        );
        self
    }

    /// Adds t·a′.
    pub(super) fn euler_derivative(mut self, a: &Poly) -> Self {
        for (i, sums) in self.columns.chunks_exact_mut(self.stride).enumerate().take(a.limbs) {
            for (sum, k) in sums.iter_mut().zip(self.window.start..a.len) {
                *sum += k as i64 * i64::from(a.limb(i)[k]);
            }
        }
        self
    }

    /// Adds small integers to the coefficients of the window, from the one at `place` on.
    pub(super) fn integers(mut self, place: usize, integers: &[i64]) -> Self {
        self.columns[place..].iter_mut().zip(integers).for_each(|(sum, integer)| *sum += integer);
        self
    }

    /// Adds Σ a_k·b_k, to `limbs` limbs, to the coefficient at `place` in the window.
    pub(super) fn dot(mut self, place: usize, a: &Poly, b: &Poly, limbs: usize) -> Self {
        self.radix.kernel.enable(
            #[inline(always)]
            || {
                for i in 0..a.limbs.min(limbs) {
                    for j in 0..b.limbs.min(limbs - i) {
                        let mut sum = 0;
                        for (&a, &b) in a.limb(i).iter().zip(b.limb(j)) {
                            sum += i64::from(a) * i64::from(b);
                        }
                        self.columns[(i + j) * self.stride + place] += sum;
                    }
                }
            },
        );
        self
    }

    /// The sum as a polynomial.
    pub(super) fn carry(self) -> Poly {
        let Self { radix, window, stride, mut columns } = self;
        let (base, mut poly) = (radix.base, Poly::zero(window.len(), columns.len() / stride));
        radix.kernel.enable(
            #[inline(always)]
            || {
                // The first column is spent first, and then holds the carries.
                let (carries, higher) = columns.split_at_mut(stride);
                for i in 0..poly.limbs {
                    // Whole groups run over into the padding, which is then cleared.
                    let limb = &mut poly.data[PADDING + i * (poly.len + PADDING)..];
                    for (entry, carry) in limb[..stride].iter_mut().zip(carries.iter_mut()) {
                        let (quotient, remainder) = base.split(*carry);
                        (*carry, *entry) = (quotient, remainder as i32);
                    }
                    limb[poly.len..][..GROUP].fill(0);
                    for (carry, sum) in carries.iter_mut().zip(&higher[i * stride..]) {
                        *carry += sum;
                    }
                }
            },
        );
        poly
    }
}

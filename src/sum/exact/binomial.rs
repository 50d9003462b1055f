//! Products modulo a binomial t^m + c.
//!
//! A Fourier transform in floating point evaluates each factor at the m complex roots of the
//! binomial. The values are multiplied, and one inverse transform gives the coefficients of the
//! product, which are then rounded to integers. That is exact if the error is below 1/2, which
//! [`is_exact`] checks from a worst-case bound before each product.

use super::buffer::Buffer;
use super::poly::{Layout, Poly};
use crate::Kernel;
use crate::arch::padic::{Base, Processor, Term, Transform, Values};

/// The most products that are added up at once: p + 1 for a `Semilinear` map of `ring`, and one for
/// its reduction.
pub(super) const MAX_PAIRS: usize = 5;

/// The values of a polynomial at the roots of one binomial.
pub(super) struct Evaluated {
    values: Buffer,
    limbs: usize,
    /// An upper bound on the [norm](Transform::norm) of each row, in units of B/2.
    norm: f64,
}

/// Two polynomials to be multiplied.
pub(super) type Factors<'a> = [&'a Evaluated; 2];

/// The ring Z_p\[t\]/(t^m + c).
pub(super) struct Binomial {
    pub layout: Layout,
    c: usize,
    transform: Transform,
}

impl Binomial {
    /// The rings with c = 1 and c = p, for a field of degree n and `precision` digits. Their base B
    /// is the largest for which every product is exact, if there is one.
    ///
    /// The caller promises that no sum of products has a load, as [`is_exact`] defines it, above
    /// `load`·m·limbs. Were that wrong, the check in [`product`](Self::product) would fail.
    pub(super) fn pair(
        (p, n): (usize, usize),
        precision: usize,
        load: f64,
        kernel: Kernel,
    ) -> Option<[Self; 2]> {
        let (m, processor) = (Transform::length(n), Processor::new(kernel));
        let transforms = [1, p].map(|c| (c, Transform::new(m, c, processor)));
        let layout = |digits: usize| {
            let base = Base::new((p as i64).pow(digits as u32));
            Layout { p, digits, base, width: m / 4, processor, plain_digits: 4 }
        };
        let fits = |layout: &Layout| {
            let limbs = layout.limbs(precision);
            is_exact(layout, &transforms[1].1, load * (m * limbs.max(2)) as f64, limbs)
        };
        let layout = (1..=(1usize << 24).ilog(p) as usize).rev().map(layout).find(fits)?;
        Some(transforms.map(|(c, transform)| Self { layout, c, transform }))
    }

    /// t^n in this ring, for n ≤ m.
    pub(super) fn monomial(&self, n: usize) -> Poly {
        let mut monomial = self.layout.zero(n, 1);
        monomial.row_mut(0)[n % self.m()] = if n < self.m() { 1.0 } else { -(self.c as f64) };
        monomial
    }

    /// The values of a, to `limbs` limbs at most.
    #[inline(always)]
    pub(super) fn evaluate(&self, a: &Poly, limbs: usize) -> Evaluated {
        let (width, limbs) = (self.layout.width, limbs.min(a.limbs));
        let values = Buffer::filled(limbs * width, width, |values, scratch| {
            self.transform.forward(&a.rows[..limbs * width], values, scratch);
        });
        Evaluated { values, limbs, norm: self.transform.norm(a.len) }
    }

    /// Σ a·b over the pairs, plus the terms, which are small multiples of polynomials. The caller
    /// knows that it has at most `len` coefficients.
    pub(super) fn product<'a>(
        &self,
        pairs: impl IntoIterator<Item = Factors<'a>>,
        terms: &[Term<'_>],
        len: usize,
        limbs: usize,
    ) -> Poly {
        let mut factors = [[Values { quads: &[], limbs: 0 }; 2]; MAX_PAIRS];
        let (mut count, mut load) = (0, 0.0);
        for [a, b] in pairs {
            factors[count] = [a, b].map(|x| Values { quads: &x.values, limbs: x.limbs });
            load += limbs.min(a.limbs).min(b.limbs) as f64 * a.norm * b.norm;
            count += 1;
        }
        // The outcome depends on the degree alone, so a test of each degree covers every element.
        assert!(is_exact(&self.layout, &self.transform, load, limbs), "the limbs are too large");
        let Layout { base, width, processor, .. } = self.layout;
        let rows = Buffer::filled(limbs * width, (limbs + 2) * width, |rows, scratch| {
            let (values, scratch) = scratch.split_at_mut(rows.len());
            processor.multiply(&factors[..count], limbs, values);
            self.transform.inverse(base, values, terms, rows, scratch);
        });
        Poly { len, limbs, rows }
    }

    /// The degree m of the binomial.
    pub(super) fn m(&self) -> usize {
        4 * self.layout.width
    }
}

/// Whether rounding is sure to give the right integers.
///
/// The error grows with the norms of the factors. The `load` is an upper bound on Σ ‖a‖·‖b‖ over
/// the products of rows that are added into one limb, in units of (B/2)².
fn is_exact(layout: &Layout, transform: &Transform, load: f64, limbs: usize) -> bool {
    let entry = (layout.base.value() / 2) as f64;
    load * entry * entry * transform.error(limbs + MAX_PAIRS) < 0.5
}

//! Products modulo a binomial t^m + c, which take one transform for each factor and one back.

use super::buffer::Buffer;
use super::poly::{Layout, Poly};
use crate::Kernel;
use crate::arch::padic::{Base, Processor, Term, Transform, Values};

/// The most products in one sum: p + 1 for a linear map, and one to reduce it.
pub(super) const MAX_PAIRS: usize = 5;

/// The values of a polynomial at the roots of one binomial.
pub(super) struct Evaluated {
    values: Buffer,
    limbs: usize,
    /// Bounds the weighted norm of each row, in units of B/2.
    norm: f64,
}

/// Two polynomials to be multiplied.
pub(super) type Factors<'a> = [&'a Evaluated; 2];

/// The ring Z_p\[t\]/(t^m + c).
pub(super) struct Binomial {
    pub layout: Layout,
    transform: Transform,
}

impl Binomial {
    /// The rings with c = 1 and c = p, for a field of degree n and `precision` digits. Their limbs
    /// are the largest for which every product is exact.
    pub(super) fn pair(p: usize, n: usize, precision: usize, kernel: Kernel) -> [Self; 2] {
        let (m, processor) = (Transform::length(n), Processor::new(kernel));
        let transforms = [1, p].map(|c| Transform::new(m, c, processor));
        let layout = |digits: usize| {
            let base = Base::new((p as i64).pow(digits as u32));
            Layout { p, digits, base, width: m / 4, processor }
        };
        // The heaviest sum of a lift, as a multiple of m for each limb. `product` checks each one.
        let load = if p == 2 { 2.5 } else { 7.5 };
        let fits = |layout: &Layout| {
            let limbs = layout.limbs(precision);
            is_exact(layout, &transforms[1], load * (m * limbs.max(2)) as f64, limbs)
        };
        let layout = (1..=24).rev().map(layout).find(fits).expect("one digit a limb always fits");
        transforms.map(|transform| Self { layout, transform })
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

    /// The sum of the products and the terms, which has `len` coefficients at most.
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
        // This depends on the degree alone, never on the coefficients.
        assert!(is_exact(&self.layout, &self.transform, load, limbs), "the limbs are too large");
        let Layout { base, width, processor, .. } = self.layout;
        let rows = Buffer::filled(limbs * width, (limbs + 2) * width, |rows, scratch| {
            let (values, scratch) = scratch.split_at_mut(rows.len());
            processor.multiply(&factors[..count], limbs, values);
            self.transform.inverse(base, values, terms, rows, scratch);
        });
        Poly { len, limbs, rows }
    }

    /// The room for coefficients.
    pub(super) fn m(&self) -> usize {
        4 * self.layout.width
    }
}

/// Whether rounding is sure to give the right integers, where `load` bounds Σ |a|·|b| over the
/// products of rows that meet in one limb, in units of (B/2)².
fn is_exact(layout: &Layout, transform: &Transform, load: f64, limbs: usize) -> bool {
    let entry = (layout.base.value() / 2) as f64;
    load * entry * entry * transform.error(limbs + MAX_PAIRS) < 0.5
}

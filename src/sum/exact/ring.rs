//! The ring Z_p\[t\]/(F), for a monic F of degree n ≤ m, with Montgomery's multiplication.
//!
//! Let P = t^m + p and U = t^m + 1. For a product c of two elements,
//!
//! ```text
//! q = −c/F mod P         so that P divides c + q·F
//! r = c + q·F mod U      which is (p − 1)·(c + q·F)/P, since P ≡ p − 1 and the quotient is short
//! ```
//!
//! So r ≡ c/ρ modulo F, where ρ = P/(p − 1), and an element x is kept as x·ρ. No transform is
//! longer than an element, and the cost does not depend on F.

use super::binomial::{Binomial, Evaluated, Factors};
use super::poly::{Layout, Poly};
use crate::arch::padic::Term;

/// An element that is ready to be multiplied: its values at the roots of P and of U.
pub(super) struct Operand {
    at_p: Evaluated,
    at_u: Evaluated,
}

/// An element a that will multiply many others. It has the values of −a/F at the roots of P, so
/// that q takes one product instead of two.
pub(super) struct PreparedFactor(Operand);

/// Each operation takes the number of limbs to work to.
pub(super) struct LiftedRing {
    pub layout: Layout,
    pub degree: usize,
    modulo_p: Binomial,
    modulo_u: Binomial,
    /// −1/F at the roots of P.
    inverse: Evaluated,
    /// F at the roots of U.
    modulus: Evaluated,
}

impl LiftedRing {
    /// The ring for F = t^n + `low`, where `low` has n coefficients and its first is a unit.
    pub(super) fn new([modulo_u, modulo_p]: [Binomial; 2], low: &Poly, limbs: usize) -> Self {
        let (layout, n, m) = (modulo_u.layout, low.len, modulo_u.m());
        let values = |ring: &Binomial, c: i32| {
            let mut top = layout.zero(n, 1);
            top.row_mut(0)[n % m] = if n < m { 1.0 } else { -f64::from(c) };
            ring.evaluate(&layout.sum(&[low.times(1), top.times(1)], m.min(n + 1), limbs), limbs)
        };
        let (f, one) = (values(&modulo_p, layout.p as i32), layout.small(&[1]));
        // A unit is its own inverse modulo 2 or 3. Each step of Newton's method then doubles the
        // power of t that divides the error, and t^m is −p.
        let mut inverse = layout.small(&[-low.row(0)[0]]);
        for known in std::iter::successors(Some(1), |known| Some(2 * known)) {
            if known >= m * limbs * layout.digits {
                break;
            }
            let limbs = limbs.min((2 * known).div_ceil(m * layout.digits));
            let x = modulo_p.evaluate(&inverse, limbs);
            let error = modulo_p.product([[&f, &x]], &[one.times(1)], m, limbs);
            let error = modulo_p.evaluate(&error, limbs);
            inverse = modulo_p.product([[&error, &x]], &[inverse.times(1)], m, limbs);
        }
        let (inverse, modulus) = (modulo_p.evaluate(&inverse, limbs), values(&modulo_u, 1));
        Self { layout, degree: n, modulo_p, modulo_u, inverse, modulus }
    }

    pub(super) fn sum(&self, terms: &[Term<'_>], limbs: usize) -> Poly {
        self.layout.sum(terms, self.degree, limbs)
    }

    pub(super) fn operand(&self, a: &Poly, limbs: usize) -> Operand {
        Operand { at_p: self.modulo_p.evaluate(a, limbs), at_u: self.modulo_u.evaluate(a, limbs) }
    }

    pub(super) fn multiplier(&self, a: Operand, limbs: usize) -> PreparedFactor {
        let at_p = self.modulo_p.evaluate(&self.quotient(&a.at_p, limbs), limbs);
        PreparedFactor(Operand { at_p, ..a })
    }

    /// The sum of the products and the terms.
    pub(super) fn mul(&self, pairs: &[[&Operand; 2]], terms: &[Term<'_>], limbs: usize) -> Poly {
        let at_p = pairs.iter().map(|[a, b]| [&a.at_p, &b.at_p]);
        let c = self.modulo_p.product(at_p, &[], self.modulo_p.m(), limbs);
        let q = self.quotient(&self.modulo_p.evaluate(&c, limbs), limbs);
        self.reduce(&q, pairs.iter().map(|[a, b]| [&a.at_u, &b.at_u]), terms)
    }

    /// The same as [`mul`](Self::mul), with two transforms fewer.
    pub(super) fn mul_by<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a PreparedFactor, &'a Operand), IntoIter: Clone>,
        terms: &[Term<'_>],
        limbs: usize,
    ) -> Poly {
        let pairs = pairs.into_iter();
        let at_p = pairs.clone().map(|(a, b)| [&a.0.at_p, &b.at_p]);
        let q = self.modulo_p.product(at_p, &[], self.modulo_p.m(), limbs);
        self.reduce(&q, pairs.map(|(a, b)| [&a.0.at_u, &b.at_u]), terms)
    }

    /// One product, for factors that are used once.
    pub(super) fn product(&self, a: &Poly, b: &Poly, limbs: usize) -> Poly {
        self.mul(&[[&self.operand(a, limbs), &self.operand(b, limbs)]], &[], limbs)
    }

    /// The linear form that takes the polynomial x to Tr(g·x/(P·F′)), as its values at the powers
    /// of t.
    ///
    /// That trace is the sum of the residues of g·x/(P·F) at the roots of F. The residues at the
    /// roots of P cancel it, so it is the last coefficient of x·(−g/F) mod P.
    pub(super) fn trace_form(&self, g: &Operand, limbs: usize) -> Poly {
        let mut form = self.quotient(&g.at_p, limbs);
        (0..limbs).for_each(|i| form.row_mut(i).reverse());
        form
    }

    /// −c/F mod P.
    fn quotient(&self, c: &Evaluated, limbs: usize) -> Poly {
        self.modulo_p.product([[c, &self.inverse]], &[], self.modulo_p.m(), limbs)
    }

    /// c + q·F mod U, where c is the sum of the products, plus the terms.
    fn reduce<'a>(
        &self,
        q: &Poly,
        pairs: impl Iterator<Item = Factors<'a>>,
        terms: &[Term<'_>],
    ) -> Poly {
        let (limbs, q) = (q.limbs, self.modulo_u.evaluate(q, q.limbs));
        // The closure shortens the lifetime of the pairs to that of q.
        let pairs = pairs.map(|[a, b]| [a, b]).chain([[&q, &self.modulus]]);
        self.modulo_u.product(pairs, terms, self.degree, limbs)
    }
}

/// The linear map x ↦ `whole`·x + Σ `sections[j]`·x_j of a [`LiftedRing`], where x = Σ t^j·x_j(t^p).
///
/// The inverse of Frobenius has this form, and so has each derivative that Newton's method meets.
pub(super) struct Semilinear {
    pub whole: Option<PreparedFactor>,
    /// None, or p of them.
    pub sections: Vec<PreparedFactor>,
}

impl Semilinear {
    /// The image of x, plus the terms.
    pub(super) fn apply(
        &self,
        ring: &LiftedRing,
        x: &Poly,
        terms: &[Term<'_>],
        limbs: usize,
    ) -> Poly {
        let section = |j| ring.operand(&ring.layout.section(x, j, limbs), limbs);
        let sections = [0, 1, 2].map(|j| (j < self.sections.len()).then(|| section(j)));
        let whole = self.whole.as_ref().map(|a| (a, ring.operand(x, limbs)));
        let pairs = self.sections.iter().zip(sections.iter().flatten());
        ring.mul_by(pairs.chain(whole.iter().map(|(a, x)| (*a, x))), terms, limbs)
    }
}

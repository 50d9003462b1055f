//! The ring Z_p\[t\]/(f), for a monic f of degree n.

use super::poly::{Poly, Radix, Sum};

/// Its elements are polynomials of n coefficients at most. Each operation takes the number of
/// limbs to work to.
pub(super) struct Ring {
    pub radix: Radix,
    pub degree: usize,
    /// t^n − f.
    pub tail: Poly,
    /// −t^n·f(1/t).
    reversed: Poly,
    /// 1/(t^n·f(1/t)) mod t^n.
    series: Poly,
    /// t^(2n−1) div f, for Barrett's method.
    reciprocal: Poly,
}

impl Ring {
    /// The ring for f = t^n + `low`, where `low` has n coefficients.
    pub(super) fn new(radix: Radix, low: &Poly, limbs: usize) -> Self {
        let n = low.len();
        let reversed =
            radix.sum(0..n + 1, limbs).term(-1, low).integers(n, &[-1]).carry().reversed();
        let mut series = Poly::from_digits(&[1]);
        while series.len() < n {
            let (known, len) = (series.len(), n.min(2 * series.len()));
            let error = radix.sum(known..len, limbs).product(&reversed, &series).carry();
            let high = radix.sum(0..len - known, limbs).product(&error, &series).carry();
            series = radix.sum(0..len, limbs).term(1, &series).shifted(1, known, &high).carry();
        }
        let tail = radix.sum(0..n, limbs).term(-1, low).carry();
        Self { radix, degree: n, tail, reversed, reciprocal: series.reversed(), series }
    }

    /// The ring for f = t^n.
    pub(super) fn truncating(radix: Radix, n: usize) -> Self {
        Self::new(radix, &Poly::zero(n, 0), 1)
    }

    /// An empty sum of elements.
    pub(super) fn sum(&self, limbs: usize) -> Sum<'_> {
        self.radix.sum(0..self.degree, limbs)
    }

    /// The remainder of a polynomial of fewer than 2n coefficients, open to further terms.
    pub(super) fn reduce(&self, a: &Poly, limbs: usize) -> Sum<'_> {
        let n = self.degree;
        let window = 2 * n - 1..a.len().max(n) + n - 1;
        let quotient = self.radix.sum(window, limbs).product(a, &self.reciprocal).carry();
        self.sum(limbs).term(1, a).product(&quotient, &self.tail)
    }

    /// A product, not yet reduced.
    pub(super) fn wide(&self, a: &Poly, b: &Poly, limbs: usize) -> Poly {
        self.radix.sum(0..(a.len() + b.len()).saturating_sub(1), limbs).product(a, b).carry()
    }

    pub(super) fn mul(&self, a: &Poly, b: &Poly, limbs: usize) -> Poly {
        self.reduce(&self.wide(a, b, limbs), limbs).carry()
    }

    /// The trace, as a linear form: its values at 1, t, …, t^(n−1).
    pub(super) fn trace_form(&self, limbs: usize) -> Poly {
        // The power sums of the roots are the coefficients of n − t·g′/g, for g = t^n·f(1/t).
        let derivative = self.sum(limbs).euler_derivative(&self.reversed).carry();
        self.sum(limbs)
            .product(&derivative, &self.series)
            .integers(0, &[self.degree as i64])
            .carry()
    }

    /// The linear form x ↦ `form`(a·x), given a with its n coefficients reversed.
    pub(super) fn form_times(&self, form: &Poly, reversed: &Poly, limbs: usize) -> Poly {
        let (n, radix) = (self.degree, &self.radix);
        // The values at t^n, …, t^(2n−2) follow from the recurrence that f defines.
        let overflow = radix.sum(n..2 * n - 1, limbs).product(form, &self.reversed).carry();
        let later = radix.sum(0..n - 1, limbs).product(&overflow, &self.series).carry();
        let values = radix.sum(0..2 * n - 1, limbs).term(1, form).shifted(1, n, &later).carry();
        radix.sum(n - 1..2 * n - 1, limbs).product(&values, reversed).carry()
    }
}

/// The linear map x ↦ `whole`·x + Σ `sections[j]`·x_j of a [`Ring`], where x = Σ t^j·x_j(t^p).
///
/// The inverse of Frobenius has this form, and so has each derivative that Newton's method meets.
pub(super) struct Linear {
    pub whole: Option<Poly>,
    /// None, or p of them.
    pub sections: Vec<Poly>,
}

impl Linear {
    /// The image of x, open to further terms. With both parts it counts as two products, so it
    /// works to half the greatest precision at most.
    pub(super) fn apply<'r>(&self, ring: &'r Ring, x: &Poly, limbs: usize) -> Sum<'r> {
        let (n, p) = (ring.degree, ring.radix.p as usize);
        let len = n - 1 + if self.whole.is_some() { n } else { n.div_ceil(p) };
        let mut sum = ring.radix.sum(0..len, limbs);
        if let Some(whole) = &self.whole {
            sum = sum.product(whole, x);
        }
        for (j, factor) in self.sections.iter().enumerate() {
            sum = sum.product(factor, &x.section(p, j));
        }
        ring.reduce(&sum.carry(), limbs)
    }
}

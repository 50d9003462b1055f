//! Polynomials over a field, as vectors of coefficients with the constant term first.
//!
//! A vector is *trimmed* if its last coefficient is not zero; the zero polynomial is then empty.

use super::FiniteField;

/// Drops leading zeros.
pub(crate) fn trim<F: FiniteField>(a: &mut Vec<F>) {
    while a.last().is_some_and(|&lead| lead == lead.field().zero()) {
        a.pop();
    }
}

/// Trims `a` and scales it to lead with 1, unless it is zero.
pub(crate) fn make_monic<F: FiniteField>(a: &mut Vec<F>) {
    trim(a);
    if let Some(scale) = a.last().and_then(|lead| lead.inverse()) {
        a.iter_mut().for_each(|coefficient| *coefficient *= scale);
    }
}

/// Replaces `a` by its trimmed remainder modulo the trimmed, nonzero `b`.
pub(crate) fn reduce<F: FiniteField>(a: &mut Vec<F>, b: &[F]) {
    let (lead, low) = b.split_last().expect("the divisor is not zero");
    let scale = lead.inverse().expect("the divisor is trimmed");
    for start in (0..a.len().saturating_sub(low.len())).rev() {
        let quotient = a[start + low.len()] * scale;
        a[start..].iter_mut().zip(low).for_each(|(a, &b)| *a -= quotient * b);
    }
    a.truncate(low.len());
    trim(a);
}

/// The monic greatest common divisor.
pub(crate) fn gcd<F: FiniteField>(mut a: Vec<F>, mut b: Vec<F>) -> Vec<F> {
    trim(&mut b);
    while !b.is_empty() {
        reduce(&mut a, &b);
        std::mem::swap(&mut a, &mut b);
    }
    make_monic(&mut a);
    a
}

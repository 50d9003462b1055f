//! Polynomials over a field, as vectors of coefficients with the constant term first.
//!
//! A vector is *trimmed* if its last coefficient is not zero; the zero polynomial is then empty.

mod roots;

pub(crate) use roots::roots;

use super::FiniteField;

/// Drops leading zeros.
fn trim<F: FiniteField>(a: &mut Vec<F>) {
    while a.last().is_some_and(|&lead| lead == lead.field().zero()) {
        a.pop();
    }
}

/// Divides `a` by the monic `b` in place: the remainder fills the first deg b places, and the
/// quotient the rest.
pub(crate) fn divide<F: FiniteField>(a: &mut [F], b: &[F]) {
    let low = &b[..b.len() - 1];
    for start in (0..a.len().saturating_sub(low.len())).rev() {
        let quotient = a[start + low.len()];
        a[start..].iter_mut().zip(low).for_each(|(a, &b)| *a -= quotient * b);
    }
}

/// Scales a trimmed polynomial to lead with 1, unless it is zero.
fn make_monic<F: FiniteField>(a: &mut [F]) {
    let Some((lead, low)) = a.split_last_mut() else { return };
    let one = lead.field().one();
    if *lead != one {
        let scale = std::mem::replace(lead, one).inverse().expect("the polynomial is trimmed");
        low.iter_mut().for_each(|coefficient| *coefficient *= scale);
    }
}

/// Leaves the monic greatest common divisor in `a`, and zero in `b`.
pub(crate) fn gcd<F: FiniteField>(a: &mut Vec<F>, b: &mut Vec<F>) {
    trim(a);
    trim(b);
    if a.len() < b.len() {
        std::mem::swap(a, b);
    }
    while let Some(&lead) = b.last() {
        let degree = b.len() - 1;
        if degree > 0 && a.len() == degree + 2 && lead != lead.field().one() {
            // The usual step, with no inversion: a ← lead²·a − (q₁x + q₀)·b.
            let (scale, q1) = (lead.square(), lead * a[degree + 1]);
            let q0 = lead * a[degree] - a[degree + 1] * b[degree - 1];
            a[0] = scale * a[0] - q0 * b[0];
            for (a, b) in a[1..degree].iter_mut().zip(b.windows(2)) {
                *a = scale * *a - q0 * b[1] - q1 * b[0];
            }
        } else {
            make_monic(b);
            divide(a, b);
        }
        a.truncate(degree);
        trim(a);
        std::mem::swap(a, b);
    }
    make_monic(a);
}

//! The trace of Frobenius of a curve with j = 0.
//!
//! With r = p^⌈n/2⌉, the trace is t = m·r, where |m| ≤ 2 for even n and |m| ≤ 1 for odd n
//! (Waterhouse, 1969). Every point P obeys (q + 1)P = m·rP. If two values of m fit, their
//! difference, which is at most 4, kills rP, and so it kills P, since no point has order p. That
//! leaves at most 16 points undecided, and any other point tells m.

use crate::curve::EllipticCurve;
use crate::{FiniteField, SeededRng};
use num_bigint::{BigInt, BigUint};

/// Over fields up to this size, the points are counted one by one. Over larger ones a curve has more
/// than 16 points.
const COUNTED: u32 = 25;

pub(super) fn trace<F: FiniteField>(curve: &EllipticCurve<F>) -> BigInt {
    let field = curve.field();
    if field.order() <= BigUint::from(COUNTED) {
        let points_over = |x| match curve.point_over(x) {
            None => 0,
            Some(point) if point == curve.opposite(point) => 1,
            _ => 2,
        };
        return field.elements().map(|x| 1 - points_over(x)).sum::<i32>().into();
    }
    let r = BigInt::from(F::CHARACTERISTIC).pow(field.degree().div_ceil(2) as u32);
    // The x are drawn at random, because it can happen that no x of low degree has a point.
    let mut rng = SeededRng::new(0);
    loop {
        let point = curve.point_over(field.random(&mut rng));
        if let Some(m) = point.and_then(|point| multiplier(curve, point, &r)) {
            return m * r;
        }
    }
}

/// The m with (q + 1)P = m·rP, unless several fit.
fn multiplier<F: FiniteField>(curve: &EllipticCurve<F>, point: [F; 2], r: &BigInt) -> Option<i32> {
    let once = curve.supersingular_multiple(point, r);
    let q_times = curve.supersingular_multiple(once?, &(BigInt::from(curve.field().order()) / r));
    let (target, twice) = (curve.plus(q_times, Some(point)), curve.plus(once, once));
    let negative = |point: Option<[F; 2]>| point.map(|xy| curve.opposite(xy));
    let multiples = [negative(twice), negative(once), None, once, twice];
    let mut fits = (-2..=2).zip(multiples).filter(|&(_, multiple)| multiple == target);
    let (m, _) = fits.next().expect("a supersingular curve has one of five traces");
    fits.next().is_none().then_some(m)
}

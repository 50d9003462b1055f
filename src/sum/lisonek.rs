//! Lisoněk's randomised zero test, the baseline that Algorithm 1 improves on.

use crate::curve::Curve;
use crate::{FiniteField, is_kloosterman_zero};
use num_bigint::BigInt;
use rand_core::Rng;

/// Each trial is conclusive with probability 1/2 or more, so only a faulty generator uses them up.
const TRIALS: usize = 64;

/// Whether K(a) = 0 for the a of this curve, by Lisoněk's test (2008): tries random points until
/// one [settles it](lisonek_trial).
///
/// The answer is always right; only the time is random. [`is_kloosterman_zero`] gives the same one
/// far sooner, and is asked if 64 points in a row settle nothing.
///
/// ```
/// use kloosterman::{Gf2, SeededRng, curve::Lambda, sum::lisonek_test};
///
/// let curve = Lambda::new("0x6f11bb84eb0ed5416a5".parse::<Gf2<75>>()?)?;
/// assert!(lisonek_test(&curve, &mut SeededRng::new(1)));
/// # Ok::<(), kloosterman::Error>(())
/// ```
pub fn lisonek_test<C: Curve, R: Rng + ?Sized>(curve: &C, rng: &mut R) -> bool {
    (0..TRIALS)
        .find_map(|_| lisonek_trial(curve, curve.random_point(rng)))
        .unwrap_or_else(|| is_kloosterman_zero(curve.a()))
}

/// What one point P of E(a) shows about whether K(a) = 0, that is, whether there are q points.
///
/// | Order of P | Result |
/// |---|---|
/// | does not divide q | `Some(false)` |
/// | q | `Some(true)` |
/// | divides q/p | `None`: the trial is inconclusive |
///
/// For q ≤ 4 a point of order q proves nothing, since a curve may have 2q points. There the result
/// is the true answer, whatever the point.
pub fn lisonek_trial<C: Curve>(curve: &C, point: C::Point) -> Option<bool> {
    let field = curve.a().field();
    let q = BigInt::from(field.order());
    if q <= BigInt::from(4) {
        return Some(is_kloosterman_zero(curve.a()));
    }
    let kills = |k: BigInt| curve.multiply(point, k) == curve.identity();
    if !kills(q.clone()) {
        return Some(false);
    }
    (!kills(q / field.characteristic())).then_some(true)
}

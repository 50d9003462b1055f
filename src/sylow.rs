//! Algorithm 1 of Ahmadi and Granger, and the zero test that follows from it.

use crate::curve::{Curve, check_parameter, step};
use crate::{Error, FiniteField};

/// The Sylow p-subgroup of E(a), which is cyclic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Sylow<P> {
    /// The greatest h for which p^h divides the number of points, q + K(a).
    pub height: usize,
    /// A point of order p^h.
    pub generator: P,
}

/// The Sylow p-subgroup of a curve: divides a point of order p by p for as long as that is possible.
///
/// For the height alone, [`height`] is faster.
///
/// ```
/// use kloosterman::curve::{Curve, Lambda};
/// use kloosterman::{Gf2, sylow};
///
/// let curve = Lambda::new("0x6f11bb84eb0ed5416a5".parse::<Gf2<75>>()?)?;
/// let subgroup = sylow(&curve);
/// assert_eq!(subgroup.height, 75);
/// assert_eq!(curve.multiply(subgroup.generator, 1u128 << 74), curve.torsion_point());
/// # Ok::<(), kloosterman::Error>(())
/// ```
///
/// # Panics
/// If a faulty implementation of [`Curve`] divides more often than Hasse's bound allows.
pub fn sylow<C: Curve>(curve: &C) -> Sylow<C::Point> {
    let (mut height, mut generator) = (1, curve.torsion_point());
    let greatest = curve.a().field().degree() + 1;
    while let Some(quotient) = curve.divide(generator) {
        assert!(height < greatest, "this curve's `divide` never fails, or its a is zero");
        (height, generator) = (height + 1, quotient);
    }
    Sylow { height, generator }
}

/// The greatest h for which p^h divides q + K(a), the number of points of E(a).
///
/// For h < n that is the power of p in K(a). It equals [`sylow()`]'s height, but takes no p-th roots.
///
/// ```
/// use kloosterman::{Gf3, height};
///
/// assert_eq!(height("2*t^2".parse::<Gf3<4>>()?)?, 4);
/// assert!(height("0".parse::<Gf3<4>>()?).is_err());
/// # Ok::<(), kloosterman::Error>(())
/// ```
///
/// # Errors
/// If a = 0.
#[inline]
pub fn height<F: FiniteField>(a: F) -> Result<usize, Error> {
    check_parameter(a).map(nonzero_height)
}

/// Whether a is not 0 and K(a) = 0. The test is deterministic, and takes about one product on average.
///
/// ```
/// use kloosterman::{Gf2, is_kloosterman_zero};
///
/// let a: Gf2<75> = "0x6f11bb84eb0ed5416a5".parse()?;
/// assert!(is_kloosterman_zero(a));
/// assert!(!is_kloosterman_zero(a * a * a));
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[inline]
pub fn is_kloosterman_zero<F: FiniteField>(a: F) -> bool {
    let field = a.field();
    // A curve of height n has q points, except that E(−1) over GF(3) has 6.
    let six_points = || F::CHARACTERISTIC == 3 && field.degree() == 1 && a != field.one();
    a != field.zero() && nonzero_height(a) == field.degree() && !six_points()
}

/// Algorithm 1 along the conjugates of E(a), for a ≠ 0.
#[inline]
pub(crate) fn nonzero_height<F: FiniteField>(a: F) -> usize {
    if F::CHARACTERISTIC == 2 { binary_height(a) } else { ternary_height(a) }
}

#[inline(always)]
fn binary_height<F: FiniteField>(a: F) -> usize {
    // The point of order 4 on E(a⁴).
    let (mut point, mut height) = ([a, a.field().zero()], 2);
    while let Some(m) = point[0].solve_artin_schreier() {
        (point, height) = (step::halve(point, m), height + 1);
    }
    height
}

#[inline(always)]
fn ternary_height<F: FiniteField>(a: F) -> usize {
    // (a, a) has order 3 on E(a³).
    let Some(z) = a.solve_artin_schreier() else { return 1 };
    let (mut third, mut conjugate, mut height) = (step::third(a, z), a, 2);
    while let Some(z) = third.y.solve_artin_schreier() {
        // Only now is x needed: two climbs in three end without it.
        conjugate = conjugate.frobenius();
        (third, height) = (step::third(conjugate - third.d, z), height + 1);
    }
    height
}

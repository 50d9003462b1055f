//! The formulas for a point [x, y] of E(a) other than the identity, and the parts of them that hold
//! on any curve.
//!
//! Costs count products (M), squares (S) and inversions (I).

use super::step;
use crate::characteristic::Characteristic::{Three, Two};
use crate::field::characteristic_of;
use crate::{Field, FiniteField};
use rand_core::Rng;

#[inline(always)]
pub(super) fn is_zero<F: FiniteField>(x: F) -> bool {
    x == x.field().zero()
}

pub(super) fn contains<F: FiniteField>(a: F, [x, y]: [F; 2]) -> bool {
    x.field() == a.field() && parameter([x, y]) == a
}

/// The one a for which [x, y] is on E(a).
pub(super) fn parameter<F: FiniteField>([x, y]: [F; 2]) -> F {
    match characteristic_of::<F>() {
        Two => y * (y + x) + x.square() * x,
        Three => ternary_cubic(y.square(), x),
    }
}

/// x³ + x² − a in characteristic 3.
fn ternary_cubic<F: FiniteField>(a: F, x: F) -> F {
    x.frobenius() + x.square() - a
}

pub(super) fn torsion_point<F: FiniteField>(a: F) -> [F; 2] {
    let root = a.pth_root();
    match characteristic_of::<F>() {
        Two => [a.field().zero(), root],
        Three => [root, root],
    }
}

pub(super) fn random_point<F: FiniteField, R: Rng + ?Sized>(a: F, rng: &mut R) -> [F; 2] {
    draw(a.field(), |x| Some([x, ordinate(a, x)?]), negate, rng)
}

/// A uniformly random affine point of any curve that has one.
pub(super) fn draw<F: FiniteField, R: Rng + ?Sized>(
    field: Field<F>,
    point_over: impl Fn(F) -> Option<[F; 2]>,
    negate: impl Fn([F; 2]) -> [F; 2],
    rng: &mut R,
) -> [F; 2] {
    loop {
        let Some(point) = point_over(field.random(rng)) else { continue };
        let opposite = negate(point);
        if rng.next_u32() & 1 == 0 {
            return point;
        }
        // A point of order 2 must not be drawn twice as often as the others.
        if opposite != point {
            return opposite;
        }
    }
}

/// A y that puts [x, y] on the curve.
pub(crate) fn ordinate<F: FiniteField>(a: F, x: F) -> Option<F> {
    match characteristic_of::<F>() {
        Two => solve_quadratic([x, x.square() * x + a]),
        Three => ternary_cubic(a, x).sqrt(),
    }
}

/// A y with y² + by = c.
pub(super) fn solve_quadratic<F: FiniteField>([b, c]: [F; 2]) -> Option<F> {
    match characteristic_of::<F>() {
        Two => match b.inverse() {
            Some(inverse) => Some(b * (c * inverse.square()).solve_artin_schreier()?),
            None => c.sqrt(),
        },
        Three => Some(b + (c + b.square()).sqrt()?),
    }
}

#[inline]
pub(super) fn negate<F: FiniteField>([x, y]: [F; 2]) -> [F; 2] {
    match characteristic_of::<F>() {
        Two => [x, x + y],
        Three => [x, -y],
    }
}

/// The chord and tangent law on any curve: the third point on the line through two, which is
/// opposite to their sum. `None` is the identity.
///
/// `tangent` gives the slope for equal points. The x of the three points on a line of slope m add up
/// to `total(m)` = m² + a₁m − a₂.
///
/// ```text
/// m = (y₂ − y₁)/(x₂ − x₁)    x₃ = total(m) − x₁ − x₂    y₃ = y₁ + m(x₃ − x₁)
/// ```
#[inline]
pub(super) fn third_on_line<F: FiniteField>(
    [x1, y1]: [F; 2],
    [x2, y2]: [F; 2],
    tangent: impl FnOnce() -> Option<F>,
    total: impl FnOnce(F) -> F,
) -> Option<[F; 2]> {
    let m = if [x1, y1] == [x2, y2] { tangent()? } else { (y2 - y1) * (x2 - x1).inverse()? };
    let x3 = total(m) - x1 - x2;
    Some([x3, y1 + m * (x3 - x1)])
}

/// The sum on E(a). 1I + 2M + 1S.
pub(super) fn add<F: FiniteField>(left: [F; 2], right: [F; 2]) -> Option<[F; 2]> {
    add_on_twist(None, left, right)
}

/// The coefficient d of x² in a twist of E(a): y² + xy = x³ + dx² + a, or y² = x³ + dx² − a.
/// `None` is E(a) itself, whose d is 0 or 1 and costs no products.
pub(super) type Twist<'a, F> = Option<&'a F>;

/// The sum on a twist. A tangent has the slope x + y/x for p = 2, and dx/y for p = 3.
pub(super) fn add_on_twist<F: FiniteField>(
    twist: Twist<F>,
    left @ [x, y]: [F; 2],
    right: [F; 2],
) -> Option<[F; 2]> {
    let tangent = || match characteristic_of::<F>() {
        Two => Some(x + y * x.inverse()?),
        Three => Some(twist.map_or(x, |&d| d * x) * y.inverse()?),
    };
    let total = |m: F| match characteristic_of::<F>() {
        Two => m.square() - twist.map_or(m, |&d| m + d),
        Three => m.square() - twist.map_or_else(|| x.field().one(), |&d| d),
    };
    third_on_line(left, right, tangent, total).map(negate)
}

#[inline]
pub(super) fn divide<F: FiniteField>(a: F, point: [F; 2]) -> Option<[F; 2]> {
    match characteristic_of::<F>() {
        Two => halve(point),
        Three => third(a, point),
    }
}

/// Ahmadi and Granger, section 4: λ² + λ = ξ, x² = η + ξ(λ + 1), y = x(x + λ). 2M.
#[inline]
fn halve<F: FiniteField>([xi, eta]: [F; 2]) -> Option<[F; 2]> {
    let lambda = xi.solve_artin_schreier()?;
    let x = (eta + xi * lambda + xi).pth_root();
    Some([x, x * (x + lambda)])
}

/// Ahmadi and Granger, Algorithm 3: w³ − w + aη/ξ³ = 0, x³ = aη/(ξ²w) − a(1 − ξ)/ξ, y = ±√(x³ + x² − a).
///
/// The first term of x³ equals ξ(1 − w²), which saves an inversion and holds at η = 0 too.
fn third<F: FiniteField>(a: F, [xi, eta]: [F; 2]) -> Option<[F; 2]> {
    let Some(inverse) = xi.inverse() else {
        // The algorithm would divide by zero here, and the Hessian step does not.
        let step = step::third(xi, eta.solve_artin_schreier()?);
        return Some([a - step.d, step.y].map(F::pth_root));
    };
    let w = (-a * eta * inverse.frobenius()).solve_artin_schreier()?;
    let cube = xi - xi * w.square() - a * inverse + a;
    let x = cube.pth_root();
    let y = (cube + x.square() - a).sqrt()?;
    // The triple of (x, y) has ordinate z³ − z with z = y³/(x³ − a), which tells the sign.
    let (top, bottom) = (y.frobenius(), cube - a);
    let is_third = top.frobenius() - top * bottom.square() == eta * bottom.frobenius();
    Some([x, if is_third { y } else { -y }])
}

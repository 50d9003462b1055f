//! Division by p without its p-th root: the result lies on the Frobenius conjugate of the curve.
//!
//! The back ends take the root and stay on E(a). Whoever wants only the height does without it,
//! since K(a^p) = K(a). docs/curves.md derives both steps.

use crate::FiniteField;

/// Halves (x, λ), given a root m of m² + m = x, and returns the square of the half. 1M.
///
/// The half itself is (√x′, m + 1), as in Ahmadi and Granger's Algorithm 2.
#[inline(always)]
pub(crate) fn halve<F: FiniteField>([x, lambda]: [F; 2], m: F) -> [F; 2] {
    let m_squared = x + m;
    [x * (m_squared + lambda), m_squared + x.field().one()]
}

/// The square of a half of (x, λ), if there is one.
#[inline(always)]
pub(crate) fn try_halve<F: FiniteField>(point: [F; 2]) -> Option<[F; 2]> {
    Some(halve(point, point[0].solve_artin_schreier()?))
}

/// As [`try_halve`], but only if that half has a half too. For a field that has
/// [`trace_of_half`](FiniteField::trace_of_half), whose `None` then costs no product.
#[inline(always)]
pub(crate) fn halve_ahead<F: FiniteField>([x, lambda]: [F; 2]) -> Option<[F; 2]> {
    if x.trace_of_half(lambda) == Some(0) { try_halve([x, lambda]) } else { None }
}

/// The cube of a third of a point of E(A). In Weierstrass form it is (A − d, y) on E(A³).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Third<F> {
    /// u² − z², which satisfies (u + 1)·d = A.
    pub(crate) d: F,
    pub(crate) y: F,
}

/// Thirds (x, y), given a root z of z³ − z = y. 1M + 2S.
#[inline(always)]
pub(crate) fn third<F: FiniteField>(x: F, z: F) -> Third<F> {
    let z_squared = z.square();
    let d = (x - z_squared).square() - z_squared;
    Third { d, y: -(z * d) }
}

/// Thirds a point of E(A³) that comes with ∛A, if it can. The result comes with A. 1M + 2S + 1C.
#[inline(always)]
pub(crate) fn try_third<F: FiniteField>((point, root): (Third<F>, F)) -> Option<(Third<F>, F)> {
    let z = point.y.solve_artin_schreier()?;
    // Only now is x needed: two climbs in three end without it.
    let parameter = root.frobenius();
    Some((third(parameter - point.d, z), parameter))
}

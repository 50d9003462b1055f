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

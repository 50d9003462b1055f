//! The group law on c(r₀ + r₁ + r₂)³ = r₀r₁r₂, which is the Hessian form in characteristic 3.
//!
//! The formulas take and give points at any scale, and the identity is no special case. Costs
//! count products (M), squares (S), cubes (C) and inversions (I).
#![allow(non_snake_case, reason = "the letters are those of the formulas")]

use super::HessianPoint;
use crate::curve::{affine::is_zero, scalar};
use crate::{Field, TernaryField};
use num_bigint::BigInt;

impl<F: TernaryField> HessianPoint<F> {
    /// The point (r₀ : r₁ : r₂) of some curve, scaled to sum 1. 1I + 2M.
    pub(super) fn scaled(r: [F; 3]) -> Self {
        // On the curve, the sum is zero exactly when a coordinate is.
        let field = r[0].field();
        if let Some(place) = r.into_iter().position(is_zero) {
            return Self::flex(field, place);
        }
        let Some(inverse) = (r[0] + r[1] + r[2]).inverse() else { return Self(r) };
        let (r0, r1) = (r[0] * inverse, r[1] * inverse);
        Self([r0, r1, field.one() - r0 - r1])
    }

    /// The point of E\[3\] with a zero in this place: O, (c, c) or (c, −c).
    #[inline]
    pub(in crate::curve) fn flex(field: Field<F>, place: usize) -> Self {
        Self([[0, -1, 1], [1, 0, -1], [-1, 1, 0]][place].map(|digit| field.constant(digit)))
    }

    fn is_flex(self) -> bool {
        is_zero(self.0[0] + self.0[1] + self.0[2])
    }

    /// The a of the point's curve. The points of E\[3\] belong to every curve.
    pub(in crate::curve) fn parameter(self) -> Option<F> {
        let [r0, r1, r2] = self.0;
        (!self.is_flex()).then(|| (r0 * r1 * r2).frobenius())
    }

    pub(in crate::curve) fn opposite(self) -> Self {
        Self(if self.is_flex() { negate(self.0).map(F::neg) } else { negate(self.0) })
    }

    /// 1I + 13M, or 1I + 5M + 2C for equal points.
    pub(in crate::curve) fn plus(self, other: Self) -> Self {
        Self::scaled(if self == other { double(self.0) } else { add(self.0, other.0) })
    }

    /// Thirding read backwards: the cube of the point is (u + 1, u + z, u − z), and its triple has
    /// the Weierstrass coordinates (u + z², z³ − z).
    ///
    /// ```text
    /// z = (r₂ − r₁)³    x = r₂³ + z + z²    y = z³ − z
    /// [3]r = (c : x − y : x + y)                                 1S + 3C, and 1I + 2M to scale
    /// ```
    pub(super) fn tripled(self, c: F) -> Self {
        if self.is_flex() {
            return Self::flex(c.field(), 0);
        }
        let [_, r1, r2] = self.0;
        let z = (r2 - r1).frobenius();
        let (x, y) = (r2.frobenius() + z + z.square(), z.frobenius() - z);
        Self::scaled([c, x - y, x + y])
    }

    pub(in crate::curve) fn times(self, k: &BigInt) -> Self {
        let [r0, r1, r2] = self.0;
        let Some(inverse) = r0.inverse() else { return self };
        let (s1, s2, field) = (r1 * inverse, r2 * inverse, r0.field());
        // This is 0 for a point of order 3, where `triple` multiplies it by 0 anyway.
        let c = r0 * r1 * r2;
        let lift = |[s1, s2]: [F; 2]| [field.one(), s1, s2];
        let sum = scalar::multiple(3, k, [[s1, s2], [s2, s1]], lift, |r| triple(c, r), mixed_add);
        sum.map_or(Self::flex(field, 0), Self::scaled)
    }
}

/// (c : x − y : x + y) shows that y ↦ −y swaps the last two coordinates.
fn negate<F>([r0, r1, r2]: [F; 3]) -> [F; 3] {
    [r0, r2, r1]
}

/// The tangent at r meets the curve again in (r₀(r₁³ − r₂³) : r₁(r₂³ − r₀³) : r₂(r₀³ − r₁³)), and a
/// difference of cubes is a cube:
///
/// ```text
/// A = (r₁ − r₂)³    B = (r₂ − r₀)³    −[2]r = (r₀A : r₁B : −r₂(A + B))      3M + 2C
/// ```
fn double<F: TernaryField>([r0, r1, r2]: [F; 3]) -> [F; 3] {
    let (A, B) = ((r1 - r2).frobenius(), (r2 - r0).frobenius());
    negate([r0 * A, r1 * B, -r2 * (A + B)])
}

/// Sylvester's law. If r, s and t are the three points of the curve on a line, the even and the odd
/// half of det(r, s, t) both vanish. These are t·u and t·v, so t is a cross product:
///
/// ```text
/// u = (r₁s₂, r₂s₀, r₀s₁)    v = (r₂s₁, r₀s₂, r₁s₀)    −(r + s) = u × v      11M
/// ```
///
/// It gives (0, 0, 0) exactly when r = s.
fn add<F: TernaryField>([r0, r1, r2]: [F; 3], [s0, s1, s2]: [F; 3]) -> [F; 3] {
    negate(cross([r1 * s2, r2 * s0, r0 * s1], [r2 * s1, r0 * s2, r1 * s0]))
}

/// [`add`] with s₀ = 1, for equal points too. 9M.
#[inline]
fn mixed_add<F: TernaryField>([r0, r1, r2]: [F; 3], [s1, s2]: [F; 2]) -> [F; 3] {
    let t = cross([r1 * s2, r2, r0 * s1], [r2 * s1, r0 * s2, r1]);
    if t.into_iter().all(is_zero) { double([r0, r1, r2]) } else { negate(t) }
}

/// The cross product in five products, not six: its first and last entries share Q.
///
/// ```text
/// P = u₀v₂    Q = (u₀ − u₁)(v₁ + v₂) − P
/// u × v = (v₁(u₀ − u₁ − u₂) − Q,  u₂v₀ − P,  Q − u₁(v₀ − v₁ − v₂))          5M
/// ```
#[inline]
fn cross<F: TernaryField>([u0, u1, u2]: [F; 3], [v0, v1, v2]: [F; 3]) -> [F; 3] {
    let P = u0 * v2;
    let Q = (u0 - u1) * (v1 + v2) - P;
    [v1 * (u0 - u1 - u2) - Q, u2 * v0 - P, Q - u1 * (v0 - v1 - v2)]
}

/// [`HessianPoint::tripled`] at any scale. Over the denominator T³, x and y share one product W:
///
/// ```text
/// T = (r₀ + r₁ + r₂)³    z = (r₂ − r₁)³    W = z(z + T)
/// x = T(r₂³T + W)    y = W(z − T)    [3]r = (cT³ : x − y : x + y)           5M + 4C
/// ```
#[inline]
fn triple<F: TernaryField>(c: F, [r0, r1, r2]: [F; 3]) -> [F; 3] {
    let (T, z) = ((r0 + r1 + r2).frobenius(), (r2 - r1).frobenius());
    let W = z * (z + T);
    let (x, y) = (T * (T * r2.frobenius() + W), W * (z - T));
    [c * T.frobenius(), x - y, x + y]
}

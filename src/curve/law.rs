//! The group law of any [`EllipticCurve`], from the formulas of the Weierstrass back end.
//!
//! A sum takes the chord and tangent law of [`affine`]. For a multiple, an ordinary curve is brought
//! to the form of E(a), or of a twist with another a₂, where [`projective`] applies.

use super::affine::{self, is_zero};
use super::{EllipticCurve, projective, scalar};
use crate::FiniteField;
use crate::characteristic::Characteristic::{Three, Two};
use crate::field::characteristic_of;
use num_bigint::BigInt;

/// The \[x, y\] of a point, or `None` for the identity.
pub(crate) type Coordinates<F> = Option<[F; 2]>;

impl<F: FiniteField> EllipticCurve<F> {
    /// The b and c for which the points over x have y² + by = c.
    pub(super) fn fibre(&self, x: F) -> [F; 2] {
        let [a1, a2, a3, a4, a6] = self.coefficients();
        [a1 * x + a3, ((x + a2) * x + a4) * x + a6]
    }

    /// One of the points with this x, or the identity if there is none.
    pub(crate) fn point_over(&self, x: F) -> Coordinates<F> {
        Some([x, affine::solve_quadratic(self.fibre(x))?])
    }

    pub(crate) fn opposite(&self, [x, y]: [F; 2]) -> [F; 2] {
        let [a1, _, a3, ..] = self.coefficients();
        [x, -y - a1 * x - a3]
    }

    pub(crate) fn plus(&self, left: Coordinates<F>, right: Coordinates<F>) -> Coordinates<F> {
        let (Some(left @ [x, y]), Some(right)) = (left, right) else { return left.or(right) };
        let [a1, a2, a3, a4, _] = self.coefficients();
        let tangent = || {
            let rise = (x + x + x + a2 + a2) * x + a4 - a1 * y;
            Some(rise * (y + y + a1 * x + a3).inverse()?)
        };
        let third = affine::third_on_line(left, right, tangent, |m| (m + a1) * m - a2)?;
        Some(self.opposite(third))
    }

    pub(super) fn times(&self, point: [F; 2], k: &BigInt) -> Coordinates<F> {
        if self.is_supersingular() {
            self.supersingular_multiple(point, k)
        } else {
            self.ordinary_multiple(point, k)
        }
    }

    /// The substitution x = u²X + r, y = u³Y + sx + t gives Y² + XY = X³ + dX² + a for p = 2, and
    /// Y² = X³ + dX² − a for p = 3 (Silverman, The Arithmetic of Elliptic Curves, Appendix A).
    fn ordinary_multiple(&self, [x, y]: [F; 2], k: &BigInt) -> Coordinates<F> {
        let ([a1, a2, a3, a4, _], field) = (self.coefficients(), self.field());
        // v is 1/u, and d₀ is the d of E(a) itself.
        let ([u, v, r, s, t], d, d0) = match characteristic_of::<F>() {
            Two => {
                let v = field.one() / a1;
                let r = a3 * v;
                let t = (a4 + r.square()) * v;
                ([a1, v, r, field.zero(), t], (a2 + r) * v.square(), field.zero())
            }
            Three => {
                let ([b2, b4, _], one) = (self.b_invariants(), field.one());
                ([one, one, -b4 / b2, a1, a3], b2, one)
            }
        };
        let point = [(x - r) * v.square(), (y - s * x - t) * v.square() * v];
        let a = affine::parameter(point) + (d - d0) * point[0].square();
        let twist = Some(&d).filter(|&&d| !is_zero(d - d0));
        let [x, y] = projective::multiply_on_twist(a, twist, point, k)?;
        let x = u.square() * x + r;
        Some([x, u.square() * u * y + s * x + t])
    }

    /// On a supersingular curve \[p\] is purely inseparable, and so needs no inversion.
    ///
    /// For p = 2 the tangent has the slope (x² + a₄)/a₃. For p = 3, with Y = y − a₁x − a₃, the triple
    /// of (x, Y) is ((x⁹ + b₆³ + b₄³b₆)/b₄⁴, −Y⁹/b₄⁶).
    pub(crate) fn supersingular_multiple(&self, point: [F; 2], k: &BigInt) -> Coordinates<F> {
        let ([a1, a2, a3, a4, _], [_, b4, b6]) = (self.coefficients(), self.b_invariants());
        let scale = match characteristic_of::<F>() {
            Two => self.field().one() / a3,
            Three => self.field().one() / b4.square(),
        };
        let times_p = |point: [F; 2]| match (characteristic_of::<F>(), point) {
            (Two, [x, _]) => {
                let tangent = || Some((x.square() + a4) * scale);
                let third = affine::third_on_line(point, point, tangent, |m| m.square() - a2)?;
                Some(self.opposite(third))
            }
            (Three, [x, y]) => {
                let x3 = ((x.frobenius() + b6).frobenius() + b4.frobenius() * b6) * scale.square();
                Some([x3, a1 * x3 + a3 - ((y - a1 * x - a3).frobenius() * scale).frobenius()])
            }
        };
        let (addends, add) = ([point, self.opposite(point)], |sum, xy| self.plus(sum, Some(xy)));
        scalar::multiple(F::CHARACTERISTIC, k, addends, Some, |sum| sum.and_then(times_p), add)?
    }
}

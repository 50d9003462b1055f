//! The Hessian form, scaled so that thirding needs no inversion and no square root.

use super::affine::is_zero;
use super::{Curve, check_parameter, traits::check_field};
use crate::{Error, TernaryField};

/// E(a) in characteristic 3, as r₀³ + r₁³ + r₂³ = r₀r₁r₂/c with c = ∛a.
///
/// The point (x, y) is (c : x − y : x + y). Scaled to sum 1, its coordinates have product c, and
/// a thirding takes two products and a square, with no inversion and no square root.
///
/// ```
/// use kloosterman::curve::Hessian;
/// use kloosterman::{FiniteField, Gf3, sylow};
///
/// let a: Gf3<4> = "2*t^2".parse()?;
/// let subgroup = sylow(&Hessian::new(a)?);
/// assert_eq!(subgroup.height, 4);
/// let [r0, r1, r2] = subgroup.generator.coordinates();
/// assert_eq!((r0 * r1 * r2).frobenius(), a);
/// # Ok::<(), kloosterman::Error>(())
/// ```
///
/// A field of characteristic 2 does not compile:
///
/// ```compile_fail,E0277
/// let curve = kloosterman::curve::Hessian::new("t".parse::<kloosterman::Gf2<5>>().unwrap());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hessian<F: TernaryField> {
    a: F,
    /// The cube root of a.
    c: F,
}

/// A point of a [`Hessian`] curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HessianPoint<F>([F; 3]);

impl<F: TernaryField> Hessian<F> {
    /// The curve E(a).
    ///
    /// # Errors
    /// If a = 0.
    #[inline]
    pub fn new(a: F) -> Result<Self, Error> {
        Ok(Self { a: check_parameter(a)?, c: a.pth_root() })
    }

    /// The point (r₀ : r₁ : r₂), at any scale.
    ///
    /// # Errors
    /// If the coordinates are of another field, all zero, or not on the curve.
    pub fn point_with_coordinates(&self, r: [F; 3]) -> Result<HessianPoint<F>, Error> {
        check_field(self.a, &r)?;
        let [r0, r1, r2] = r;
        if r.into_iter().all(is_zero) || self.c * (r0 + r1 + r2).frobenius() != r0 * r1 * r2 {
            return Err(Error::invalid(format!("({r0} : {r1} : {r2}) is not on E({})", self.a)));
        }
        Ok(self.scaled(r))
    }

    fn scaled(&self, r: [F; 3]) -> HessianPoint<F> {
        // On the curve, the sum is zero exactly when a coordinate is.
        if let Some(place) = r.into_iter().position(is_zero) {
            return self.flex(place);
        }
        let inverse = (r[0] + r[1] + r[2]).inverse();
        HessianPoint(inverse.map_or(r, |inverse| r.map(|r| r * inverse)))
    }

    /// The point of E\[3\] with a zero in this place: O, (c, c) or (c, −c).
    #[inline]
    fn flex(&self, place: usize) -> HessianPoint<F> {
        let digits = [[0, -1, 1], [1, 0, -1], [-1, 1, 0]][place];
        HessianPoint(digits.map(|digit| self.a.field().constant(digit)))
    }
}

impl<F> HessianPoint<F> {
    /// \[r₀, r₁, r₂\] with sum 1, except for the identity \[0, −1, 1\] and its two rotations, which
    /// have order 3.
    pub fn coordinates(self) -> [F; 3] {
        self.0
    }
}

impl<F: TernaryField> Curve for Hessian<F> {
    type Element = F;
    type Point = HessianPoint<F>;

    fn a(&self) -> F {
        self.a
    }

    #[inline]
    fn to_weierstrass(&self, HessianPoint(r): Self::Point) -> Option<[F; 2]> {
        match r.into_iter().position(is_zero) {
            Some(0) => None,
            Some(1) => Some([self.c, self.c]),
            Some(_) => Some([self.c, -self.c]),
            None => {
                let d = r[1] * r[2];
                Some([self.c - d, d * (r[1] - r[2])])
            }
        }
    }

    fn point_unchecked(&self, xy: Option<[F; 2]>) -> Self::Point {
        xy.map_or(self.flex(0), |[x, y]| self.scaled([self.c, x - y, x + y]))
    }

    fn contains(&self, HessianPoint([r0, r1, r2]): Self::Point) -> bool {
        // The sum is 0 or 1, and so its own cube.
        r0.field() == self.a.field() && r0 * r1 * r2 == self.c * (r0 + r1 + r2)
    }

    fn torsion_point(&self) -> Self::Point {
        self.flex(1)
    }

    fn negate(&self, HessianPoint([r0, r1, r2]): Self::Point) -> Self::Point {
        let swapped = [r0, r2, r1];
        HessianPoint(if is_zero(r0 + r1 + r2) { swapped.map(F::neg) } else { swapped })
    }

    /// With z³ − z = y and u = x − z², the cube of a third is (u + 1, u + z, u − z). 2M + 1S.
    #[inline]
    fn divide(&self, point: Self::Point) -> Option<Self::Point> {
        let Some([x, y]) = self.to_weierstrass(point) else { return Some(point) };
        let z = y.solve_artin_schreier()?;
        let (u, z) = ((x - z.square()).pth_root(), z.pth_root());
        Some(HessianPoint([u + u.field().one(), u + z, u - z]))
    }
}

//! The affine coordinates (x, y).

use super::{Curve, affine, check_parameter, projective};
use crate::{Error, FiniteField};
use num_bigint::BigInt;
use std::fmt;

/// E(a) as y² + xy = x³ + a for p = 2, and as y² = x³ + x² − a for p = 3.
///
/// It divides by Ahmadi and Granger's affine halving and by their Algorithm 3, extended to x = 0
/// and with the sign of y kept.
///
/// ```
/// use kloosterman::curve::{Curve, Weierstrass};
/// use kloosterman::{Field, Gf2};
///
/// let one = Field::<Gf2<163>>::new()?.one();
/// let curve = Weierstrass::new(one)?;
/// let point = curve.point(one, one)?;
/// assert_eq!(curve.double(point), curve.torsion_point());
/// assert_eq!(curve.multiply(point, 4).coordinates(), None);
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Weierstrass<F: FiniteField> {
    a: F,
}

/// A point of a [`Weierstrass`] curve, with the [operators](super::PointOps) `+`, `-` and `*`.
/// [`Curve::point`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WeierstrassPoint<F>(pub(super) Option<[F; 2]>);

impl<F: FiniteField> Weierstrass<F> {
    /// The curve E(a).
    ///
    /// # Errors
    /// If a = 0.
    #[inline]
    pub fn new(a: F) -> Result<Self, Error> {
        Ok(Self { a: check_parameter(a)? })
    }
}

impl<F> WeierstrassPoint<F> {
    /// \[x, y\], or `None` for the identity.
    pub fn coordinates(self) -> Option<[F; 2]> {
        self.0
    }
}

impl<F: FiniteField> WeierstrassPoint<F> {
    /// The a of the point's curve. The identity belongs to every curve.
    pub(super) fn parameter(self) -> Option<F> {
        self.0.map(affine::parameter)
    }

    pub(super) fn opposite(self) -> Self {
        Self(self.0.map(affine::negate))
    }

    pub(super) fn plus(self, other: Self) -> Self {
        let (Some(left), Some(right)) = (self.0, other.0) else { return Self(self.0.or(other.0)) };
        Self(affine::add(left, right))
    }

    pub(super) fn times(self, k: &BigInt) -> Self {
        Self(self.0.and_then(|xy| projective::multiply(affine::parameter(xy), xy, k)))
    }
}

/// Prints `(x, y)`, or `O` for the identity.
impl<F: fmt::Display> fmt::Display for WeierstrassPoint<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            None => f.pad("O"),
            Some([x, y]) => f.pad(&format!("({x}, {y})")),
        }
    }
}

impl<F: FiniteField> Curve for Weierstrass<F> {
    type Element = F;
    type Point = WeierstrassPoint<F>;

    fn a(&self) -> F {
        self.a
    }

    fn to_weierstrass(&self, point: Self::Point) -> Option<[F; 2]> {
        point.0
    }

    fn point_unchecked(&self, xy: Option<[F; 2]>) -> Self::Point {
        WeierstrassPoint(xy)
    }

    fn triple(&self, point: Self::Point) -> Self::Point {
        WeierstrassPoint(point.0.and_then(|xy| projective::triple(self.a, xy)))
    }
}

//! The points of any [`EllipticCurve`].

use super::law::Coordinates;
use super::{EllipticCurve, WeierstrassPoint, affine};
use crate::error::brief;
use crate::field::compare_integers;
use crate::{Error, FiniteField};
use num_bigint::BigInt;
use rand_core::Rng;
use std::fmt;

/// A point of an [`EllipticCurve`], with the [operators](super::PointOps) `+`, `-` and `*`.
///
/// It holds its curve, so points of two curves are never equal, and have no sum. Nothing here runs
/// in constant time.
///
/// ```
/// use kloosterman::curve::EllipticCurve;
/// use kloosterman::{Field, Gf3};
///
/// let field = Field::<Gf3<5>>::new()?;
/// let curve = EllipticCurve::new([0, 0, 0, -1, 1].map(|digit| field.constant(digit)))?;
/// let p = curve.lift_x(field.zero())?;
/// assert_eq!([p, p + p, 7 * p].map(|point| point.to_string()), ["(0, 1)", "(1, 1)", "O"]);
/// assert_eq!(p.order()?, 7u8.into());
/// # Ok::<(), kloosterman::Error>(())
/// ```
///
/// # Panics
/// `+` and `-` panic if the points lie on different curves. [`checked_add`](Self::checked_add)
/// returns that as an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EllipticPoint<F: FiniteField> {
    curve: EllipticCurve<F>,
    /// They satisfy the curve's equation.
    xy: Coordinates<F>,
}

impl<F: FiniteField> EllipticCurve<F> {
    /// The identity O, which is the point at infinity.
    pub fn identity(&self) -> EllipticPoint<F> {
        EllipticPoint { curve: *self, xy: None }
    }

    /// The point (x, y).
    ///
    /// # Errors
    /// If the coordinates are of another field, or not on the curve.
    pub fn point(&self, x: F, y: F) -> Result<EllipticPoint<F>, Error> {
        self.field().check_all(&[x, y])?;
        let [b, c] = self.fibre(x);
        if (y + b) * y != c {
            let (x, y, curve) = (brief(&x), brief(&y), brief(self));
            return Err(Error::invalid(format!("(x, y) = ({x}, {y}) is not on {curve}")));
        }
        Ok(self.identity().with(Some([x, y])))
    }

    /// The point with this x whose y is the least as a base-p integer. The other is its negative.
    ///
    /// # Errors
    /// If x is of another field, or no point has it, which is so for about half of all x.
    pub fn lift_x(&self, x: F) -> Result<EllipticPoint<F>, Error> {
        self.field().check(x)?;
        let Some(xy) = self.point_over(x) else {
            let (field, curve, x) = (self.field(), brief(self), brief(&x));
            return Err(Error::invalid(format!("no point of {curve} over {field} has x = {x}")));
        };
        let least = std::cmp::min_by(xy, self.opposite(xy), |a, b| compare_integers(&a[1], &b[1]));
        Ok(self.identity().with(Some(least)))
    }

    /// A uniformly random point other than the identity. A few curves over GF(2), GF(3) and GF(4)
    /// have no such point, and give the identity.
    pub fn random_point<R: Rng + ?Sized>(&self, rng: &mut R) -> EllipticPoint<F> {
        let (field, point_over) = (self.field(), |x| self.point_over(x));
        // By Hasse's bound, a curve over any larger field has more points.
        if field.degree() <= 2 && field.elements().find_map(point_over).is_none() {
            return self.identity();
        }
        self.identity().with(Some(affine::draw(field, point_over, |xy| self.opposite(xy), rng)))
    }
}

impl<F: FiniteField> EllipticPoint<F> {
    /// The curve that the point lies on.
    pub fn curve(&self) -> EllipticCurve<F> {
        self.curve
    }

    /// \[x, y\], or `None` for the identity.
    pub fn coordinates(self) -> Option<[F; 2]> {
        self.xy
    }

    /// The sum, as `+` gives it. For a difference, add the negative.
    ///
    /// # Errors
    /// If the points lie on different curves, or on curves over different fields.
    pub fn checked_add(self, other: Self) -> Result<Self, Error> {
        self.curve.check(&other)?;
        Ok(self.with(self.curve.plus(self.xy, other.xy)))
    }

    /// Another point of the same curve.
    fn with(self, xy: Coordinates<F>) -> Self {
        Self { xy, ..self }
    }

    pub(super) fn opposite(self) -> Self {
        self.with(self.xy.map(|xy| self.curve.opposite(xy)))
    }

    pub(super) fn times(self, k: &BigInt) -> Self {
        self.with(self.xy.and_then(|xy| self.curve.times(xy, k)))
    }
}

impl<F: FiniteField> EllipticCurve<F> {
    /// Refuses a point of another curve.
    pub(crate) fn check(&self, point: &EllipticPoint<F>) -> Result<(), Error> {
        self.field().check(point.curve.coefficients()[0])?;
        if point.curve == *self {
            return Ok(());
        }
        let (ours, other) = (brief(self), brief(&point.curve));
        Err(Error::invalid(format!("two different curves were mixed: {ours} and {other}")))
    }
}

/// Prints `(x, y)`, or `O` for the identity.
impl<F: FiniteField> fmt::Display for EllipticPoint<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&WeierstrassPoint(self.xy), f)
    }
}

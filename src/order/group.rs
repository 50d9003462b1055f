//! The orders of points.

use crate::curve::{EllipticCurve, EllipticPoint};
use crate::group::{expand, order_factors};
use crate::primes::{WORK, expect_divisors, factor_within};
use crate::{Error, ErrorKind, FiniteField};
use num_bigint::BigUint;

/// The group of points of a curve, with the prime factors of its order.
///
/// A factor above 2^81 is taken as prime if it passes Miller's test to 32 bases or more.
///
/// ```
/// use kloosterman::curve::EllipticCurve;
/// use kloosterman::{Field, Gf2, PointGroup, SeededRng};
///
/// let field = Field::<Gf2<163>>::new()?;
/// let k163 = EllipticCurve::new([1, 1, 0, 0, 1].map(|digit| field.constant(digit)))?;
/// let group = PointGroup::new(k163)?;
/// let (prime, _) = &group.factors()[1];
/// assert_eq!(group.order_of(k163.random_point(&mut SeededRng::new(1)) * 2)?, *prime);
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PointGroup<F: FiniteField> {
    curve: EllipticCurve<F>,
    factors: Vec<(BigUint, u32)>,
}

impl<F: FiniteField> PointGroup<F> {
    /// Counts the points, and factors their number, which takes at most a few seconds.
    ///
    /// # Errors
    /// If that was not enough. The message has the number that did not split. Whether a curve is
    /// refused does not depend on the machine.
    pub fn new(curve: EllipticCurve<F>) -> Result<Self, Error> {
        Self::with_factors(curve, &[])
    }

    /// The same, helped by known divisors of the number of points. It is enough to give all large
    /// primes but one.
    ///
    /// # Errors
    /// If one of them does not divide that number, or a number that is left does not split.
    pub fn with_factors(curve: EllipticCurve<F>, divisors: &[BigUint]) -> Result<Self, Error> {
        Ok(Self { curve, factors: factor_order(curve.order(), divisors)? })
    }

    /// The curve.
    pub fn curve(&self) -> EllipticCurve<F> {
        self.curve
    }

    /// The primes of the number of points in rising order, with their exponents.
    pub fn factors(&self) -> &[(BigUint, u32)] {
        &self.factors
    }

    /// The least k > 0 with \[k\]P = O.
    ///
    /// # Errors
    /// If the point lies on another curve.
    pub fn order_of(&self, point: EllipticPoint<F>) -> Result<BigUint, Error> {
        self.curve.check(&point)?;
        let multiple = |point: &EllipticPoint<F>, k: &BigUint| *point * k.clone();
        Ok(expand(&order_factors(point, &self.curve.identity(), &self.factors, &multiple)))
    }
}

impl<F: FiniteField> EllipticPoint<F> {
    /// The least k > 0 with \[k\]P = O. For many points, keep a [`PointGroup`].
    ///
    /// # Errors
    /// If the number of points of the curve cannot be factored in a few seconds.
    pub fn order(self) -> Result<BigUint, Error> {
        PointGroup::new(self.curve())?.order_of(self)
    }
}

fn factor_order(order: BigUint, divisors: &[BigUint]) -> Result<Vec<(BigUint, u32)>, Error> {
    expect_divisors(divisors, &order, &format_args!("the number of points, {order}"))?;
    factor_within(order, divisors, WORK).map_err(|composite| {
        let message = format!(
            "the number of points could not be factored: give PointGroup::with_factors the primes \
             of {composite}"
        );
        Error::new(ErrorKind::Limit, message)
    })
}

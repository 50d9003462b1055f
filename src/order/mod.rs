//! The number of points of any [`EllipticCurve`]: a Kloosterman sum, unless it is supersingular.

mod group;
mod supersingular;

pub use group::PointGroup;

use crate::characteristic::Characteristic::{Three, Two};
use crate::curve::EllipticCurve;
use crate::field::characteristic_of;
use crate::sum::kloosterman_sum;
use crate::{Error, ErrorKind, FiniteField};
use num_bigint::{BigInt, BigUint};

/// The greatest degree over GF(p) of an extension. Its order has millions of digits.
const MAX_EXTENSION_DEGREE: usize = 1 << 22;

impl<F: FiniteField> EllipticCurve<F> {
    /// The trace of Frobenius, q + 1 − [`order`](Self::order). Each call counts the points anew.
    pub fn trace(&self) -> BigInt {
        let Some(a) = self.j_invariant().inverse() else { return supersingular::trace(self) };
        // An ordinary curve is E(1/j), which has q + K(1/j) points, or else its twist.
        let [a1, a2, a3, ..] = self.coefficients();
        let is_twist = match characteristic_of::<F>() {
            Two => ((a2 + a3 / a1) / a1.square()).trace() == 1,
            Three => self.b_invariants()[0].norm() == 2,
        };
        if is_twist { kloosterman_sum(a) - 1 } else { 1 - kloosterman_sum(a) }
    }

    /// The number of points, the identity included. It costs one [exact sum](kloosterman_sum).
    pub fn order(&self) -> BigUint {
        order_from_trace(self.field().order().into(), self.trace())
    }

    /// The number of points over GF(q^k), where GF(q) is the curve's field.
    ///
    /// ```
    /// use kloosterman::curve::EllipticCurve;
    /// use kloosterman::{Field, Gf2};
    ///
    /// // K-163 has its coefficients in GF(2).
    /// let field = Field::<Gf2<1>>::new()?;
    /// let curve = EllipticCurve::new([1, 1, 0, 0, 1].map(|digit| field.constant(digit)))?;
    /// let order = curve.order_over_extension(163)?;
    /// assert_eq!(order.to_string(), "11692013098647223345629483507196896696658237148126");
    /// # Ok::<(), kloosterman::Error>(())
    /// ```
    ///
    /// # Errors
    /// If k = 0, or the extension has a degree above 2²² over GF(p).
    pub fn order_over_extension(&self, k: usize) -> Result<BigUint, Error> {
        let field = self.field();
        if k == 0 {
            return Err(Error::invalid("an extension has degree 1 or more, not 0"));
        }
        let greatest = MAX_EXTENSION_DEGREE / field.degree();
        if k > greatest {
            let message = format!("an extension of {field} may have degree {greatest}, not {k}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        // Frobenius obeys π² = tπ − q. Its power u + vπ has the trace 2u + vt.
        let (q, t) = (BigInt::from(field.order()), self.trace());
        let (mut u, mut v) = (BigInt::from(1), BigInt::ZERO);
        for bit in (0..=k.ilog2()).rev() {
            (u, v) = (&u * &u - &q * &v * &v, (2 * &u + &t * &v) * &v);
            if k >> bit & 1 == 1 {
                (u, v) = (-&q * &v, u + &t * &v);
            }
        }
        Ok(order_from_trace(q.pow(k as u32), 2 * u + v * t))
    }
}

fn order_from_trace(q: BigInt, trace: BigInt) -> BigUint {
    (q + 1u8 - trace).into_parts().1
}

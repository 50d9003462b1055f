//! P + Q, −P and kP for the points of the three back ends and of any curve.
//!
//! A back end's point needs no reference to its curve, since its coordinates determine a.

use super::{EllipticPoint, HessianPoint, LambdaPoint, WeierstrassPoint};
use crate::error::brief;
use crate::field::trait_alias;
use crate::{BinaryField, FiniteField, TernaryField};
use num_bigint::{BigInt, BigUint};
use std::fmt::Display;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

trait_alias! {
    /// The operators of this crate's points, as one bound for generic code.
    ///
    /// ```
    /// use kloosterman::curve::{Curve, Lambda, PointOps};
    /// use kloosterman::{Gf2, SeededRng};
    ///
    /// fn holds<C: Curve<Point: PointOps>>(curve: C) -> bool {
    ///     let (p, t) = (curve.random_point(&mut SeededRng::new(1)), curve.torsion_point());
    ///     (p + t) * 4 - p == p * 3
    /// }
    /// assert!(holds(Lambda::new("t".parse::<Gf2<75>>()?)?));
    /// # Ok::<(), kloosterman::Error>(())
    /// ```
    ///
    /// The points themselves take any integer type, on either side of `*`. To call a method on the
    /// product, put a literal on the right, as in `(p * 2).coordinates()`, or give it a type.
    ///
    /// Their `+` and `-` panic if the two lie on different curves, a check that
    /// [`Curve::add`](super::Curve::add) leaves out.
    PointOps = Copy
        + Add<Output = Self>
        + Sub<Output = Self>
        + Neg<Output = Self>
        + Mul<i64, Output = Self>
        + Mul<BigInt, Output = Self>
        + AddAssign
        + SubAssign
}

#[track_caller]
fn expect_one_curve<F: Eq + Display>(left: Option<F>, right: Option<F>) {
    if let (Some(a), Some(b)) = (left, right) {
        assert!(a == b, "a point of E({}) and a point of E({}) have no sum", brief(&a), brief(&b));
    }
}

macro_rules! operators {
    // The points of a back end.
    ($point:ident: $field:ident) => {
        operators!($point: $field, |left, right| {
            expect_one_curve(left.parameter(), right.parameter());
            left.plus(right)
        });
    };
    ($point:ident: $field:ident, |$left:ident, $right:ident| $sum:expr) => {
        /// Panics if the points lie on different curves.
        impl<F: $field> Add for $point<F> {
            type Output = Self;
            #[track_caller]
            fn add(self, other: Self) -> Self {
                let ($left, $right) = (self, other);
                $sum
            }
        }

        /// Panics if the points lie on different curves.
        impl<F: $field> Sub for $point<F> {
            type Output = Self;
            #[track_caller]
            fn sub(self, other: Self) -> Self {
                self.add(other.opposite())
            }
        }

        impl<F: $field> Neg for $point<F> {
            type Output = Self;
            fn neg(self) -> Self {
                self.opposite()
            }
        }

        impl<F: $field, K: Into<BigInt>> Mul<K> for $point<F> {
            type Output = Self;
            fn mul(self, k: K) -> Self {
                self.times(&k.into())
            }
        }

        impl<F: $field> AddAssign for $point<F> {
            #[track_caller]
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }

        impl<F: $field> SubAssign for $point<F> {
            #[track_caller]
            fn sub_assign(&mut self, other: Self) {
                *self = *self - other;
            }
        }

        impl<F: $field, K: Into<BigInt>> MulAssign<K> for $point<F> {
            fn mul_assign(&mut self, k: K) {
                *self = *self * k;
            }
        }

        operators!($point: $field; i8, i16, i32, i64, i128, isize, BigInt);
        operators!($point: $field; u8, u16, u32, u64, u128, usize, BigUint);
    };
    ($point:ident: $field:ident; $($integer:ty),*) => {$(
        impl<F: $field> Mul<$point<F>> for $integer {
            type Output = $point<F>;
            fn mul(self, point: $point<F>) -> $point<F> {
                point * self
            }
        }
    )*};
}

operators!(WeierstrassPoint: FiniteField);
operators!(LambdaPoint: BinaryField);
operators!(HessianPoint: TernaryField);
operators!(EllipticPoint: FiniteField, |left, right| match left.checked_add(right) {
    Ok(sum) => sum,
    Err(error) => panic!("{error}"),
});

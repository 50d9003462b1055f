//! A field and a back end as a user might write them, each with room for a mistake.

use kloosterman::curve::Curve;
use kloosterman::{Error, FiniteField, Modulus};
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

/// Claims to be the AES field, and reduces t⁸ to `TAIL`. The right one is 0x1b.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Byte<const TAIL: u8>(u8);

impl<const TAIL: u8> FiniteField for Byte<TAIL> {
    const CHARACTERISTIC: u32 = 2;
    type Context = ();

    fn context(&self) {}

    fn modulus_of((): ()) -> Result<Modulus, Error> {
        Modulus::parse(2, "t^8 + t^4 + t^3 + t + 1")
    }

    fn from_fn((): (), mut coefficient: impl FnMut(usize) -> u8) -> Self {
        Self((0..8).map(|i| coefficient(i) << i).sum())
    }

    fn coefficient(&self, i: usize) -> u8 {
        if i < 8 { self.0 >> i & 1 } else { 0 }
    }
}

impl<const TAIL: u8> Byte<TAIL> {
    fn plus(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    fn times(self, other: Self) -> Self {
        let step = |sum: u8, i| (sum << 1) ^ ((sum >> 7) * TAIL) ^ (other.coefficient(i) * self.0);
        Self((0..8).rev().fold(0, step))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident, $assign_trait:ident $assign:ident: $by:ident;)*) => {$(
        impl<const TAIL: u8> $trait for Byte<TAIL> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.$by(other)
            }
        }

        impl<const TAIL: u8> $assign_trait for Byte<TAIL> {
            fn $assign(&mut self, other: Self) {
                *self = self.$by(other);
            }
        }
    )*};
}

operators! {
    Add add, AddAssign add_assign: plus;
    Sub sub, SubAssign sub_assign: plus;
    Mul mul, MulAssign mul_assign: times;
}

impl<const TAIL: u8> Div for Byte<TAIL> {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.times(other.inverse().expect("division by zero"))
    }
}

impl<const TAIL: u8> Neg for Byte<TAIL> {
    type Output = Self;
    fn neg(self) -> Self {
        self
    }
}

impl<const TAIL: u8> fmt::Display for Byte<TAIL> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#04x}", self.0)
    }
}

/// E(a) with the textbook's −(x, y) = (x, −y), which does not hold in characteristic 2.
pub struct Textbook<F>(pub F);

impl<F: FiniteField> Curve for Textbook<F> {
    type Element = F;
    type Point = Option<[F; 2]>;

    fn a(&self) -> F {
        self.0
    }

    fn to_weierstrass(&self, point: Self::Point) -> Option<[F; 2]> {
        point
    }

    fn point_unchecked(&self, xy: Option<[F; 2]>) -> Self::Point {
        xy
    }

    fn negate(&self, point: Self::Point) -> Self::Point {
        point.map(|[x, y]| [x, -y])
    }
}

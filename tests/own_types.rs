//! A user's own field and curve, with only the required methods, get Algorithm 1.

mod common;

use common::{height_of_sum, sums_by_definition};
use kloosterman::curve::{Curve, Hessian, Lambda};
use kloosterman::sum::{heights, spectrum};
use kloosterman::{
    BinaryField, Error, ErrorKind, Field, FiniteField, Modulus, SeededRng, TernaryField, height,
    is_kloosterman_zero, sylow,
};
use std::array::from_fn;
use std::cell::Cell;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

/// GF(P^4) modulo t⁴ + t − 1, a byte a digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Quartic<const P: u8>([u8; 4]);

impl<const P: u8> Add for Quartic<P> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| (self.0[i] + other.0[i]) % P))
    }
}

impl<const P: u8> Neg for Quartic<P> {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.map(|digit| (P - digit) % P))
    }
}

impl<const P: u8> Sub for Quartic<P> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const P: u8> Mul for Quartic<P> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        other.0.iter().rev().fold(Self([0; 4]), |Self([c0, c1, c2, c3]), digit| {
            Self([c3, c0 + P - c3, c1, c2]) + Self(self.0.map(|c| c * digit))
        })
    }
}

impl<const P: u8> Div for Quartic<P> {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.mul(other.inverse().expect("division by zero"))
    }
}

macro_rules! assigning {
    ($($trait:ident $method:ident $operator:tt)*) => {$(
        impl<const P: u8> $trait for Quartic<P> {
            fn $method(&mut self, other: Self) {
                *self = *self $operator other;
            }
        }
    )*};
}
assigning!(AddAssign add_assign + SubAssign sub_assign - MulAssign mul_assign *);

impl<const P: u8> fmt::Display for Quartic<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

thread_local!(static MODULI_BUILT: Cell<u32> = const { Cell::new(0) });

impl<const P: u8> FiniteField for Quartic<P> {
    const CHARACTERISTIC: u32 = P as u32;
    type Context = ();

    fn context(&self) {}

    fn modulus_of((): ()) -> Result<Modulus, Error> {
        MODULI_BUILT.set(MODULI_BUILT.get() + 1);
        Modulus::from_coefficients(P.into(), &[P - 1, 1, 0, 0, 1])
    }

    fn from_fn((): (), coefficient: impl FnMut(usize) -> u8) -> Self {
        Self(from_fn(coefficient))
    }

    fn coefficient(&self, i: usize) -> u8 {
        self.0.get(i).copied().unwrap_or(0)
    }
}

// One of the two is wrong for each P, and must be refused.
impl<const P: u8> BinaryField for Quartic<P> {}
impl<const P: u8> TernaryField for Quartic<P> {}

/// E(a) with a point held as (x + 1, x + y).
struct Sheared<F>(F);

impl<F: FiniteField> Curve for Sheared<F> {
    type Element = F;
    type Point = Option<(F, F)>;

    fn a(&self) -> F {
        self.0
    }

    fn to_weierstrass(&self, point: Self::Point) -> Option<[F; 2]> {
        let one = self.0.field().one();
        point.map(|(u, v)| [u - one, v - u + one])
    }

    fn point_unchecked(&self, xy: Option<[F; 2]>) -> Self::Point {
        xy.map(|[x, y]| (x + x.field().one(), x + y))
    }
}

fn check<C: Curve>(field: Field<C::Element>, back_end: impl Fn(C::Element) -> C) {
    let (p, mut rng) = (field.characteristic(), SeededRng::new(3));
    for (a, sum) in sums_by_definition(field) {
        let (curve, expected) = (back_end(a), height_of_sum(p, 4, sum));
        let subgroup = sylow(&curve);
        assert_eq!((subgroup.height, height(a)), (expected, Ok(expected)));
        assert_eq!(is_kloosterman_zero(a), sum == 0);
        let bottom = curve.multiply(subgroup.generator, p.pow(expected as u32 - 1));
        assert_eq!(bottom, curve.torsion_point());
        let point = curve.random_point(&mut rng);
        assert_eq!(curve.multiply(point, i64::from(p.pow(4)) + sum), curve.identity());
    }
}

#[test]
fn an_own_field_runs_on_our_curves() {
    check(Field::<Quartic<2>>::new().unwrap(), |a| Lambda::new(a).unwrap());
    check(Field::<Quartic<3>>::new().unwrap(), |a| Hessian::new(a).unwrap());
}

#[test]
fn an_own_curve_gets_the_group_law_and_algorithm_1() {
    check(Field::<Quartic<2>>::new().unwrap(), Sheared);
    check(Field::<Quartic<3>>::new().unwrap(), Sheared);
}

#[test]
fn an_own_field_has_a_spectrum_and_heights() {
    let field = Field::<Quartic<3>>::new().unwrap();
    assert_eq!(spectrum(field).unwrap().iter().collect::<Vec<_>>(), sums_by_definition(field));
    assert_eq!(heights(field).unwrap().row(), common::paper::TABLE_2[3]);
}

#[test]
#[should_panic(expected = "its a is zero")]
fn a_singular_own_curve_does_not_hang() {
    sylow(&Sheared(Quartic::<2>([0; 4])));
}

#[test]
fn a_marker_of_the_wrong_characteristic_is_refused() {
    let lambda = Lambda::new(Quartic::<3>([1, 0, 0, 0])).unwrap_err();
    let hessian = Hessian::new(Quartic::<2>([1, 0, 0, 0])).unwrap_err();
    assert_eq!([lambda.kind(), hessian.kind()], [ErrorKind::FieldMismatch; 2]);
    assert!(lambda.to_string().contains("`BinaryField`, but its characteristic is 3"), "{lambda}");
    assert!(hessian.to_string().contains("`TernaryField`, but its characteristic is 2"));
}

#[test]
fn arithmetic_in_an_own_field_never_builds_its_modulus() {
    let t = Quartic::<3>([0, 1, 0, 0]);
    assert_eq!((t.field().degree(), t.powi(-80), t.trace()), (4, Quartic([1, 0, 0, 0]), 0));
    assert!(is_kloosterman_zero(t) == (height(t) == Ok(4)));
    assert_eq!(MODULI_BUILT.get(), 0);
}

//! The strategies reach every value, and shrink to the least failing one.

use super::*;
use crate::curve::Weierstrass;
use crate::{ErrorKind, Gf2, Gf3};
use proptest::strategy::ValueTree;
use proptest::test_runner::{TestCaseError, TestError, TestRunner};
use std::collections::BTreeSet;

fn drawn<S: Strategy<Value: Ord>>(strategy: S) -> BTreeSet<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..1000).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn least_failure<S: Strategy>(strategy: S, fails: impl Fn(S::Value) -> bool) -> S::Value {
    let test = |value| if fails(value) { Err(TestCaseError::fail("as planned")) } else { Ok(()) };
    match TestRunner::deterministic().run(&strategy, test) {
        Err(TestError::Fail(_, value)) => value,
        other => panic!("expected a failure, got {other:?}"),
    }
}

#[test]
fn elements_cover_a_small_field() {
    let field = Field::<Gf3<2>>::new().unwrap();
    assert_eq!(drawn(element(field)), field.elements().collect());
    assert_eq!(drawn(nonzero(field)), field.elements().skip(1).collect());
}

#[test]
fn elements_shrink_on_coefficients() {
    let fails = |a: Gf3<47>| a.coefficient(40) == 2 && a.coefficient(3) != 0;
    assert_eq!(least_failure(any::<Gf3<47>>(), fails).to_string(), "2*t^40 + t^3");
    let field = Field::<Gf3<47>>::new().unwrap();
    assert_eq!(least_failure(nonzero(field), |_| true), field.one());
}

#[test]
fn moduli_cover_their_degrees_and_shrink_to_the_default() {
    // Gauss's formula counts 3 irreducible quadratics over GF(3), and 8 cubics.
    assert_eq!(drawn(modulus(3, 2..=3).unwrap().prop_map(|f| f.to_string())).len(), 11);
    let least = least_failure(modulus(2, 5..=20).unwrap(), |f| f.degree() >= 8);
    assert_eq!(least.to_string(), "t^8 + t^4 + t^3 + t + 1");
}

#[test]
fn impossible_moduli_are_refused() {
    let kind = |p, least, most| modulus(p, least..=most).err().map(|error| error.kind());
    assert_eq!([kind(5, 1, 2), kind(2, 0, 2), kind(2, 1, 1025)], [Some(ErrorKind::Limit); 3]);
    assert_eq!(kind(2, 3, 2), Some(ErrorKind::InvalidArgument));
}

#[test]
fn points_cover_small_curves_and_stay_on_them() {
    fn check<F: FiniteField>(field: Field<F>) {
        let curve = Weierstrass::new(field.t()).unwrap();
        let pairs = field.elements().flat_map(|x| field.elements().map(move |y| [x, y]));
        let all = pairs.filter(|&[x, y]| curve.point(x, y).is_ok()).map(Some).chain([None]);
        let coordinates = point(curve).prop_map(|point| curve.to_weierstrass(point));
        assert_eq!(drawn(coordinates), all.collect());
        assert_eq!(least_failure(point(curve), |_| true), curve.identity());
    }
    check(Field::<Gf2<4>>::new().unwrap());
    check(Field::<Gf3<2>>::new().unwrap());
}

//! Multiplicative orders against the definition and known factors.

use crate::common::{dense, runtime};
use crate::in_fields;
use kloosterman::field::{RuntimeField, UnitGroup};
use kloosterman::num_bigint::BigUint;
use kloosterman::{ErrorKind, Field, FiniteField, Modulus};

fn check_by_counting<F: FiniteField>(field: Field<F>) {
    let (units, mut least) = (UnitGroup::new(field).unwrap(), None);
    for a in field.elements().skip(1) {
        let mut powers = std::iter::successors(Some(a), |&power| Some(power * a));
        let order = BigUint::from(1 + powers.position(|power| power == field.one()).unwrap());
        assert_eq!(
            [units.order_of(a), a.multiplicative_order()],
            [Ok(order.clone()), Ok(order.clone())]
        );
        assert_eq!(units.is_primitive(a), order + 1u8 == field.order());
        least = least.or(units.is_primitive(a).then_some(a));
    }
    assert_eq!(Some(units.primitive_element()), least);
    assert!(field.zero().multiplicative_order().is_err() && !units.is_primitive(field.zero()));
}

#[test]
fn orders_are_those_found_by_counting() {
    for (p, n) in (1..=8).map(|n| (2, n)).chain((1..=6).map(|n| (3, n))) {
        in_fields!(field = dense(p, n) => check_by_counting(field));
    }
}

#[test]
fn conway_polynomials_are_primitive() {
    for (p, n) in [(2, 64), (2, 67), (2, 92), (3, 47), (3, 54)] {
        in_fields!(field = RuntimeField::new(Modulus::conway(p, n).unwrap()) => {
            assert_eq!(field.t().multiplicative_order(), Ok(field.order() - 1u8));
        });
    }
}

/// 2^512 − 1 is the product of the Fermat numbers F₀ to F₈. The least factors of F₇ and F₈ are due
/// to Morrison and Brillhart, and to Brent and Pollard.
#[test]
fn factors_from_the_caller_are_checked_and_used() {
    let given = [59_649_589_127_497_217u64, 1_238_926_361_552_897].map(BigUint::from);
    let runtime = runtime(2, 512);
    let field = runtime.binary().unwrap();
    let units = UnitGroup::with_factors(field, &given).unwrap();
    assert_eq!(units.factors().len(), 13);
    let product: BigUint = units.factors().iter().map(|(prime, k)| prime.pow(*k)).product();
    assert_eq!(product + 1u8, field.order());
    for wrong in [0u8, 7] {
        let error = UnitGroup::with_factors(field, &[wrong.into()]).unwrap_err();
        assert!(error.to_string().contains("does not divide 2^512 - 1"));
    }
}

/// Of 2^571 − 1 there is left a product of two primes of more than 50 digits.
#[test]
fn a_hard_field_is_refused_but_its_subfield_is_not() {
    let runtime = runtime(2, 571);
    let field = runtime.binary().unwrap();
    assert_eq!(field.t().multiplicative_order().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(field.one().multiplicative_order(), Ok(1u8.into()));
}

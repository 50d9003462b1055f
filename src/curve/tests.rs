//! The laws of every back end, at the edges of the limbs and on dense moduli.

use super::{Curve, Hessian, Lambda, Weierstrass};
use crate::field::{DynGf, RuntimeField};
use crate::{Field, FiniteField, Modulus, SeededRng, height, strategy, sylow};
use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestCaseResult, TestRunner};

const EDGES: [usize; 5] = [63, 64, 65, 128, 129];

fn runner(cases: u32) -> TestRunner {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    TestRunner::new(ProptestConfig { cases, rng_seed, failure_persistence, ..Default::default() })
}

fn group_laws<C: Curve>(curve: &C, [p, q, r]: [C::Point; 3], [j, k]: [i128; 2]) -> TestCaseResult {
    let sum = curve.add(p, q);
    prop_assert!(curve.contains(p) && curve.contains(sum));
    prop_assert_eq!(sum, curve.add(q, p));
    prop_assert_eq!(curve.add(sum, r), curve.add(p, curve.add(q, r)));
    prop_assert_eq!(curve.add(sum, p), curve.add(curve.double(p), q));
    prop_assert_eq!(curve.add(sum, curve.negate(q)), p);
    prop_assert_eq!(curve.add(p, curve.identity()), p);
    prop_assert_eq!(curve.add(p, curve.negate(p)), curve.identity());

    let (jp, kp) = (curve.multiply(p, j), curve.multiply(p, k));
    prop_assert_eq!(curve.multiply(p, BigInt::from(j) + k), curve.add(jp, kp));
    prop_assert_eq!(curve.multiply(p, BigInt::from(j) * k), curve.multiply(jp, k));
    prop_assert_eq!(curve.multiply(sum, k), curve.add(kp, curve.multiply(q, k)));
    Ok(())
}

fn division<C: Curve>(curve: &C, point: C::Point) -> TestCaseResult {
    let p = C::Element::CHARACTERISTIC;
    let times_p = |point| (1..p).fold(point, |sum, _| curve.add(sum, point));
    prop_assert_eq!(curve.divide(times_p(point)).map(times_p), Some(times_p(point)));

    // The generator spans the quotient by the multiples of p, so one point of these p is a multiple.
    let (subgroup, mut shifted, mut multiples) = (sylow(curve), point, 0);
    for _ in 0..p {
        if let Some(quotient) = curve.divide(shifted) {
            prop_assert_eq!(times_p(quotient), shifted);
            multiples += 1;
        }
        shifted = curve.add(shifted, subgroup.generator);
    }
    prop_assert_eq!(multiples, 1);
    prop_assert_eq!(Ok(subgroup.height), height(curve.a()));
    let bottom = (1..subgroup.height).fold(subgroup.generator, |point, _| times_p(point));
    prop_assert_eq!(bottom, curve.torsion_point());
    Ok(())
}

/// Checks a back end, and `Weierstrass` beside it.
fn check<C: Curve>(field: Field<C::Element>, cases: u32, back_end: impl Fn(C::Element) -> C) {
    let laws = |(a, seed, scalars): (C::Element, u64, [i128; 2])| {
        let (curve, plain) = (back_end(a), Weierstrass::new(a)?);
        let mut rng = SeededRng::new(seed);
        let points = [(); 3].map(|()| curve.random_point(&mut rng));
        let images = points.map(|point| plain.convert(&curve, point).unwrap());
        group_laws(&curve, points, scalars)?;
        group_laws(&plain, images, scalars)?;
        division(&curve, points[0])?;
        division(&plain, images[0])?;

        prop_assert_eq!(curve.convert(&plain, images[0])?, points[0]);
        let sum = plain.add(plain.negate(images[0]), images[1]);
        let same = curve.add(curve.negate(points[0]), points[1]);
        prop_assert_eq!(plain.convert(&curve, same)?, sum);
        Ok(())
    };
    let inputs = (strategy::nonzero(field), any::<u64>(), any::<[i128; 2]>());
    runner(cases).run(&inputs, laws).unwrap_or_else(|error| panic!("{field:?}: {error}"));
}

fn check_modulus(modulus: Modulus, cases: u32) {
    let runtime = RuntimeField::new(modulus);
    if let Ok(field) = runtime.field() {
        check(field, cases, |a: DynGf<2, 192>| Lambda::new(a).unwrap());
    } else {
        check(runtime.field().unwrap(), cases, |a: DynGf<3, 192>| Hessian::new(a).unwrap());
    }
}

#[test]
fn laws_hold_at_limb_edges() {
    for p in [2, 3] {
        for n in EDGES {
            check_modulus(Modulus::least(p, n).unwrap(), 12);
        }
    }
}

#[test]
fn laws_hold_on_dense_moduli() {
    for p in [2, 3] {
        for degrees in EDGES.map(|n| n..=n).into_iter().chain([1..=8, 9..=62]) {
            let holds = runner(3).run(&strategy::modulus(p, degrees).unwrap(), |modulus| {
                check_modulus(modulus, 3);
                Ok(())
            });
            holds.unwrap();
        }
    }
}

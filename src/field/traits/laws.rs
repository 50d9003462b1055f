//! The laws of a finite field, as seeded property tests.

use crate::field::RuntimeField;
use crate::{Field, FiniteField, Gf2, Gf3, strategy};
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

fn run<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    TestRunner::new_with_rng(config, rng).run(&strategy, test).unwrap();
}

fn ring_laws<F: FiniteField>(field: Field<F>, [a, b, c]: [F; 3]) {
    assert_eq!((a + b, a * b), (b + a, b * a));
    assert_eq!(((a + b) + c, (a * b) * c), (a + (b + c), a * (b * c)));
    assert_eq!(a * (b + c), a * b + a * c);
    assert_eq!((a + field.zero(), a * field.one(), a + -a), (a, a, field.zero()));
    assert_eq!((a - b + b, a.square()), (a, a * a));
    assert_eq!(a.inverse().map(|inverse| inverse * a), (a != field.zero()).then(|| field.one()));
    assert_eq!(a.cmp(&b), a.to_integer().cmp(&b.to_integer()));
    assert_eq!(field.from_integer(a.to_integer()), Ok(a));
}

/// Everything is checked against conjugates made by products alone.
fn galois_laws<F: FiniteField>(field: Field<F>, a: F, k: i64) {
    let (p, n) = (BigUint::from(field.characteristic()), field.degree());
    let next = |a: &F| Some(a.power(&p));
    let conjugates: Vec<F> = std::iter::successors(Some(a), next).take(n + 1).collect();
    assert_eq!((a.frobenius(), a.pth_root(), a), (conjugates[1], conjugates[n - 1], conjugates[n]));
    assert_eq!(a.frobenius_power(k), conjugates[k.rem_euclid(n as i64) as usize]);
    assert_eq!(Some(&a.least_conjugate()), conjugates.iter().min());
    let trace = conjugates[..n].iter().fold(field.zero(), |sum, &a| sum + a);
    let norm = conjugates[..n].iter().fold(field.one(), |product, &a| product * a);
    assert_eq!((field.constant(a.trace().into()), field.constant(a.norm().into())), (trace, norm));

    // The norm is a^((q − 1)/2) for p = 3, which is Euler's criterion.
    let is_square = norm == field.zero() || norm == field.one();
    assert_eq!(a.sqrt().map(F::square), is_square.then_some(a));
    assert!([Some(a), Some(-a)].contains(&a.square().sqrt()));

    let root = a.solve_artin_schreier();
    assert_eq!(root.map(|x| x.power(&p) - x), (trace == field.zero()).then_some(a));
    assert!(root.is_none_or(|x| x.coefficient(0) == 0));
    assert_eq!(super::defaults::solve_artin_schreier(a), root);
}

fn laws<F: FiniteField>(field: Field<F>, cases: u32) {
    let elements = [(); 3].map(|()| strategy::element(field));
    run(cases, (elements, -3000..3000i64), |(elements, k)| {
        ring_laws(field, elements);
        galois_laws(field, elements[0], k);
        Ok(())
    });
}

#[test]
fn hold_at_the_edges_of_limbs() {
    for n in [1, 2, 3, 6, 63, 64, 65, 127, 128, 129, 192, 571, 1024] {
        let cases = if n < 200 { 32 } else { 3 };
        let runtime = [2, 3].map(|p| RuntimeField::new(crate::Modulus::least(p, n).unwrap()));
        laws(runtime[0].binary().unwrap(), cases);
        laws(runtime[1].ternary().unwrap(), cases);
    }
}

#[test]
fn hold_for_any_modulus() {
    let moduli = [2, 3].map(|p| strategy::modulus(p, 1..=200).unwrap());
    run(32, moduli, |[binary, ternary]| {
        laws(RuntimeField::new(binary).binary().unwrap(), 4);
        laws(RuntimeField::new(ternary).ternary().unwrap(), 4);
        Ok(())
    });
}

#[test]
fn hold_in_fields_fixed_at_compile_time() {
    laws(Field::<Gf2<75>>::new().unwrap(), 64);
    laws(Field::<Gf3<47>>::new().unwrap(), 64);
}

//! Polynomials against the definitions.

use crate::common::{dense, runtime};
use crate::in_fields;
use kloosterman::field::Polynomial;
use kloosterman::{ErrorKind, Field, FiniteField, SeededRng};

pub fn random<F: FiniteField>(
    field: Field<F>,
    degree: usize,
    rng: &mut SeededRng,
) -> Polynomial<F> {
    let mut elements = std::iter::repeat_with(|| field.random(rng));
    let lead = elements.find(|&c| c != field.zero());
    Polynomial::new(field, elements.take(degree).chain(lead)).unwrap()
}

fn check_arithmetic<F: FiniteField>(field: Field<F>) {
    let rng = &mut SeededRng::new(1);
    let degrees = [0, 1, 5, 11, 12, 22, 23, 24, 47, 100];
    for (d, e) in degrees.into_iter().flat_map(|d| degrees.map(|e| (d, e))) {
        let (a, b, c) = (random(field, d, rng), random(field, e, rng), random(field, 3, rng));
        let mut expected = vec![field.zero(); d + e + 1];
        for (i, &x) in a.coefficients().iter().enumerate() {
            b.coefficients().iter().zip(&mut expected[i..]).for_each(|(&y, sum)| *sum += x * y);
        }
        assert_eq!((&a * &b).coefficients(), expected);
        let x = field.random(rng);
        assert_eq!((-&a + &b - &c).evaluate(x), b.evaluate(x) - a.evaluate(x) - c.evaluate(x));
        assert_eq!((&a * &b).derivative(), a.derivative() * &b + &a * b.derivative());
        assert_eq!(&a / &b * &b + &a % &b, a);
        assert!((&a % &b).degree() < b.degree());
        assert_eq!(c.power_mod(&5u8.into(), &b), Some(&c * &c * &c * &c * &c % &b));

        let (a, b) = (a * &c, b * &c);
        let (g, u, v) = a.extended_gcd(&b);
        assert_eq!([&g, &g], [&a.gcd(&b), &(u * &a + v * &b)]);
        assert_eq!([a % &g, b % &g].map(|rest| rest.degree()), [None; 2]);
    }
}

#[test]
fn arithmetic_obeys_its_definitions() {
    for (p, n) in [(2, 1), (2, 70), (3, 1), (3, 20)] {
        in_fields!(field = dense(p, n) => check_arithmetic(field));
    }
}

/// Every monic polynomial of a degree.
fn monic<F: FiniteField>(field: Field<F>, degree: usize) -> Vec<Polynomial<F>> {
    (0..degree).fold(vec![Polynomial::constant(field.one())], |all, _| {
        let shifted = all.into_iter().map(|f| f * Polynomial::x(field));
        shifted.flat_map(|f| field.elements().map(move |c| &f + Polynomial::constant(c))).collect()
    })
}

fn check_by_trial_division<F: FiniteField>(field: Field<F>, top: usize) {
    let mut primes: Vec<Polynomial<F>> = Vec::new();
    for f in (1..=top).flat_map(|degree| monic(field, degree)) {
        let (mut rest, mut expected) = (f.clone(), Vec::new());
        for prime in &primes {
            let mut count = 0;
            while (&rest % prime).degree().is_none() {
                (rest, count) = (rest / prime, count + 1);
            }
            expected.extend((count > 0).then(|| (prime.clone(), count)));
        }
        assert_eq!(f.is_irreducible(), Ok(expected.is_empty()), "{f}");
        if expected.is_empty() {
            primes.push(f.clone());
            expected.push((f.clone(), 1));
        }
        assert_eq!((-&f).factors(), Ok(expected));
        let roots = field.elements().filter(|&x| f.evaluate(x) == field.zero());
        assert_eq!((-&f).roots(), Ok(roots.collect()));
    }
}

#[test]
fn every_small_polynomial_factors_as_by_trial_division() {
    for (p, n, top) in [(2, 1, 9), (2, 2, 4), (2, 3, 3), (3, 1, 6), (3, 2, 3)] {
        in_fields!(field = runtime(p, n) => check_by_trial_division(field, top));
    }
}

/// An irreducible polynomial of degree m over GF(p) has gcd(m, n) factors of one degree over GF(p^n).
#[test]
fn a_modulus_splits_evenly_over_an_extension() {
    for (p, n, m, count) in [(2, 12, 40, 4), (2, 30, 30, 30), (2, 9, 31, 1), (3, 10, 35, 5)] {
        in_fields!(field = dense(p, n) => {
            let f = Polynomial::from_modulus(field, dense(p, m).modulus()).unwrap();
            let factors = f.factors().unwrap();
            assert!(factors.iter().all(|(g, k)| (g.degree(), *k) == (Some(m / count), 1)));
            assert_eq!(f.is_irreducible(), Ok(count == 1));
            assert_eq!(factors.into_iter().map(|(g, _)| g).reduce(|a, b| a * b), Some(f));
        });
    }
}

#[test]
fn zero_constants_and_foreign_coefficients() {
    let (ours, other) = (runtime(2, 4), runtime(2, 5));
    let field = ours.binary().unwrap();
    let (zero, t) = (Polynomial::zero(field), Polynomial::constant(field.t()));
    assert!(zero.roots().is_err() && zero.factors().is_err() && t.div_rem(&zero).is_none());
    assert_eq!([zero.is_irreducible(), t.is_irreducible()], [Ok(false), Ok(false)]);
    assert_eq!((t.roots(), t.factors()), (Ok(vec![]), Ok(vec![])));
    assert_eq!((zero.gcd(&zero), zero.to_string()), (zero.clone(), "0".into()));
    let foreign = Polynomial::new(field, [other.binary().unwrap().t()]);
    assert_eq!(foreign.unwrap_err().kind(), ErrorKind::FieldMismatch);
    assert!(Polynomial::from_modulus(field, runtime(3, 2).modulus()).is_err());
    let f = Polynomial::new(field, [3u8, 2, 0, 3, 1, 0].map(|c| field.from_integer(c).unwrap()));
    assert_eq!(f.unwrap().to_string(), "x^4 + (t + 1)*x^3 + t*x + t + 1");
}

//! The laws of [`FiniteField`].
//!
//! Sums and products are compared with those of polynomials, which implies the axioms of a field.
//! Each later law uses only operations that have passed, so the first failure names the culprit.

use super::{Check, Violation};
use crate::{Field, FiniteField, SeededRng, strategy};
use num_bigint::BigUint;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// A law, by the inputs that it takes.
enum Law<F> {
    One(fn(F) -> bool),
    Two(fn(F, F) -> bool),
    WithInteger(fn(F, i64) -> bool),
}
use Law::{One, Two, WithInteger};

pub(super) fn check<F: FiniteField>(check: Check, field: Field<F>) -> Result<(), Violation> {
    let n = field.modulus().degree();
    if field.degree() != n {
        let law = "degree_of is the degree of the modulus";
        return Err(Violation { law, counterexample: format!("{field:?}") });
    }
    let element = |digits: &[u8]| F::from_fn(field.context(), |i| digits[i]);
    let keeps = |digits: Vec<u8>| {
        let a = element(&digits);
        let mut expected = digits.iter().copied().chain([0; 65]).enumerate();
        a.context() == field.context()
            && a.coefficients() == digits
            && expected.all(|(i, digit)| a.coefficient(i) == digit)
    };
    let law = "coefficient(i) is what from_fn was given, and 0 from n on";
    let digits = strategy::digits(F::CHARACTERISTIC, n);
    check.law(law, &digits, keeps, |digits| format!("the coefficients {digits:?}"))?;

    let one = strategy::element(field);
    let (two, with_integer) = ((&one, &one), (&one, -3000..3000i64));
    for (statement, law) in laws::<F>() {
        match law {
            One(holds) => check.law(statement, &one, holds, |a| format!("a = {a}")),
            Two(holds) => check.law(
                statement,
                &two,
                |(a, b)| holds(a, b),
                |(a, b)| format!("a = {a}, b = {b}"),
            ),
            WithInteger(holds) => {
                let describe = |(a, k)| format!("a = {a}, k = {k}");
                check.law(statement, &with_integer, |(a, k)| holds(a, k), describe)
            }
        }?;
    }
    Ok(())
}

#[rustfmt::skip]
fn laws<F: FiniteField>() -> Vec<(&'static str, Law<F>)> {
    vec![
        ("a = b exactly when their coefficients are equal", Two(|a, b| {
            let equal = a.coefficients() == b.coefficients();
            (a == b, a.cmp(&b).is_eq()) == (equal, equal) && is(a, combination(a, b, 0))
        })),
        ("a + b adds the coefficients", Two(|a, b| is(a + b, combination(a, b, 1)))),
        ("a − b subtracts the coefficients", Two(|a, b| is(a - b, combination(a, b, -1)))),
        ("−a negates the coefficients", One(|a| is(-a, combination(a, a, -2)))),
        ("a·b is the product of polynomials modulo the modulus", Two(|a, b| is(a * b, product(a, b)))),
        ("+=, -= and *= agree with +, - and *", Two(|a, b| {
            let [mut sum, mut difference, mut product] = [a; 3];
            sum += b;
            difference -= b;
            product *= b;
            [sum, difference, product] == [a + b, a - b, a * b]
        })),
        ("constant(k)·a is a added k times", WithInteger(|a, k| {
            is(a.field().constant(k) * a, combination(a, a, k - 1))
        })),
        ("a.square() = a·a", One(|a| is(a.square(), a * a))),
        ("a.frobenius() = a^p", One(|a| is(a.frobenius(), (1..F::CHARACTERISTIC).fold(a, |power, _| power * a)))),
        ("a.power(k) is a product of k factors a", WithInteger(|a, k| {
            let k = k.unsigned_abs() % 70;
            is(a.power(&k.into()), (0..k).fold(a.field().one(), |power, _| power * a))
        })),
        ("a.power(q) = a", One(|a| a.power(&a.field().order()) == a)),
        ("a.inverse() is 1/a, and None for 0", One(|a| {
            let (zero, one) = (a.field().zero(), a.field().one());
            a.inverse().map(|inverse| inverse * a) == (a != zero).then_some(one)
        })),
        ("a/b·b = a for b ≠ 0", Two(|a, b| b == b.field().zero() || a / b * b == a)),
        ("a.pth_root()^p = a", One(|a| is(a.frobenius().pth_root(), a))),
        ("a.frobenius_power(k) = a^(p^k)", WithInteger(|a, k| {
            let conjugates = conjugates(a);
            a.frobenius_power(k) == conjugates[k.rem_euclid(conjugates.len() as i64) as usize]
        })),
        ("a.least_conjugate() is the least conjugate", One(|a| {
            Some(a.least_conjugate()) == conjugates(a).into_iter().min()
        })),
        ("a.trace() is the sum of the conjugates", One(|a| {
            Some(a.trace()) == conjugates(a).into_iter().reduce(F::add).map(|sum| sum.coefficient(0))
        })),
        ("a.norm() is the product of the conjugates", One(|a| {
            Some(a.norm()) == conjugates(a).into_iter().reduce(F::mul).map(|norm| norm.coefficient(0))
        })),
        // Euler's criterion: for p = 3 the norm is a^((q − 1)/2).
        ("a.sqrt() is a square root, and None for a non-square", One(|a| {
            a.sqrt().map(F::square) == (a.norm() < 2).then_some(a)
        })),
        ("a.solve_artin_schreier() is the root of x^p − x = a with no constant term, if Tr(a) = 0", One(|a| {
            let root = a.solve_artin_schreier().map(|x| (x.frobenius() - x, x.coefficient(0)));
            root == (a.trace() == 0).then_some((a, 0))
        })),
        ("a.to_integer() has the coefficients as its digits", One(|a| {
            Some(a.to_integer()) == BigUint::from_radix_le(&a.coefficients(), F::CHARACTERISTIC)
        })),
        ("random_in, from the seed k, gives an element of the field", WithInteger(|a, k| {
            let drawn = a.field().random(&mut SeededRng::new(k as u64));
            a.field().from_coefficients(&drawn.coefficients()).is_ok_and(|same| is(drawn, same))
        })),
    ]
}

/// Whether two values are one element in every respect. An unreduced value would not be.
fn is<F: FiniteField>(value: F, expected: F) -> bool {
    let hash = |a| BuildHasherDefault::<DefaultHasher>::new().hash_one(a);
    value == expected && value.cmp(&expected).is_eq() && hash(value) == hash(expected)
}

/// a + kb, coefficient by coefficient.
fn combination<F: FiniteField>(a: F, b: F, k: i64) -> F {
    let sum = |i| i64::from(a.coefficient(i)) + k * i64::from(b.coefficient(i));
    F::from_fn(a.context(), |i| sum(i).rem_euclid(F::CHARACTERISTIC.into()) as u8)
}

/// The product by Horner's rule on digits. It shares no code with any field, so that it can judge them.
fn product<F: FiniteField>(a: F, b: F) -> F {
    let (p, modulus, digits) = (F::CHARACTERISTIC as u8, a.field().modulus(), a.coefficients());
    let mut sum = vec![0; digits.len()];
    for factor in b.coefficients().into_iter().rev() {
        let overflow = sum.pop().unwrap_or(0);
        sum.insert(0, 0);
        for ((sum, digit), low) in sum.iter_mut().zip(&digits).zip(modulus.coefficients()) {
            *sum = (*sum + factor * digit + (p - overflow) * low) % p;
        }
    }
    F::from_fn(a.context(), |i| sum[i])
}

/// a, a^p, …, with repeats: n in all.
fn conjugates<F: FiniteField>(a: F) -> Vec<F> {
    std::iter::successors(Some(a), |a| Some(a.frobenius())).take(a.field().degree()).collect()
}

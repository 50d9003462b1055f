//! The orders of general curves, against counting, FIPS 186 and PARI/GP.
//!
//! `KLOOSTERMAN_TEST_PARI=1 cargo test --test orders` includes PARI, with `gp` on the path.

mod common;

use common::{dense, in_field, runtime};
use kloosterman::curve::EllipticCurve;
use kloosterman::field::RuntimeField;
use kloosterman::num_bigint::{BigInt, BigUint};
use kloosterman::{ErrorKind, Field, FiniteField, SeededRng};
use std::collections::BTreeSet;
use std::io::{Seek, Write};
use std::process::Command;

/// The number of points, by trying each (x, y), or `None` if one of them is singular.
///
/// A cubic's singular point is unique, so it lies in the field of the coefficients.
fn count<F: FiniteField>(elements: &[F], [a1, a2, a3, a4, a6]: [F; 5]) -> Option<u32> {
    let (zero, mut points) = (elements[0], 1);
    for &x in elements {
        let (linear, cubic) = (a1 * x + a3, ((x + a2) * x + a4) * x + a6);
        for &y in elements.iter().filter(|&&y| y * (y + linear) == cubic) {
            if y + y + linear == zero && a1 * y == (x + x + x + a2 + a2) * x + a4 {
                return None;
            }
            points += 1;
        }
    }
    Some(points)
}

/// Compares a curve and its twist with the count, and returns its trace if it is supersingular.
fn check_by_counting<F: FiniteField>(elements: &[F], coefficients: [F; 5]) -> Option<i64> {
    let (q, curve) = (elements.len() as u32, EllipticCurve::new(coefficients));
    let Some(points) = count(elements, coefficients) else {
        assert_eq!(curve.unwrap_err().kind(), ErrorKind::InvalidArgument);
        return None;
    };
    let (curve, trace) = (curve.unwrap(), i64::from(q + 1) - i64::from(points));
    assert_eq!(curve.order(), points.into(), "{curve} over {:?}", curve.field());
    assert_eq!(curve.is_supersingular(), trace % i64::from(F::CHARACTERISTIC) == 0);
    assert_eq!(count(elements, curve.twist().coefficients()), Some(2 * q + 2 - points), "{curve}");
    assert_eq!(curve.twist().j_invariant(), curve.j_invariant());
    curve.is_supersingular().then_some(trace)
}

#[test]
fn every_curve_of_the_smallest_fields_has_its_counted_order() {
    fn check<F: FiniteField>(field: Field<F>) {
        let elements: Vec<F> = field.elements().collect();
        let q = elements.len();
        for index in 0..q.pow(5) {
            check_by_counting(&elements, [0, 1, 2, 3, 4].map(|i| elements[index / q.pow(i) % q]));
        }
    }
    for (p, n) in [(2, 1), (2, 2), (2, 3), (3, 1), (3, 2)] {
        in_field!(runtime(p, n), 64, field => check(field));
    }
}

/// Random coefficients with j = 0.
fn supersingular<F: FiniteField>(field: Field<F>, rng: &mut SeededRng) -> [F; 5] {
    let [a1, a2, a3, a4, a6] = [(); 5].map(|()| field.random(rng));
    if F::CHARACTERISTIC == 2 { [field.zero(), a2, a3, a4, a6] } else { [a1, -a1 * a1, a3, a4, a6] }
}

/// These sizes lie on both sides of the one at which points take over from counting.
#[test]
fn supersingular_curves_of_every_trace_have_their_counted_orders() {
    fn check<F: FiniteField>(field: Field<F>) {
        let (elements, rng): (Vec<F>, _) = (field.elements().collect(), &mut SeededRng::new(1));
        let mut traces = BTreeSet::new();
        for _ in 0..200 {
            traces.extend(check_by_counting(&elements, supersingular(field, rng)));
            check_by_counting(&elements, [(); 5].map(|()| field.random(rng)));
        }
        assert_eq!(traces.len(), if field.degree().is_multiple_of(2) { 5 } else { 3 }, "{field}");
    }
    for (p, n) in [(2, 4), (2, 5), (2, 6), (2, 7), (3, 3), (3, 4)] {
        in_field!(dense(p, n), 64, field => check(field));
    }
}

/// A curve over GF(p) is counted there, and its order over GF(p^n) follows from Weil's recurrence.
#[test]
fn curves_over_the_prime_field_keep_their_orders_in_extensions() {
    fn check<F: FiniteField>(prime: Field<F>, large: Field<F>, digits: [i64; 5]) {
        let small = digits.map(|digit| prime.constant(digit));
        let (p, n) = (i64::from(F::CHARACTERISTIC), large.degree());
        let t = p + 1 - i64::from(count(&prime.elements().collect::<Vec<_>>(), small).unwrap());
        let start = (BigInt::from(2), BigInt::from(t));
        let (trace, _) = (0..n).fold(start, |(old, new), _| (new.clone(), new * t - old * p));
        let curve = EllipticCurve::new(digits.map(|digit| large.constant(digit))).unwrap();
        assert_eq!(curve.trace(), trace, "{curve} over {large}");
        assert_eq!(curve.twist().trace(), -trace, "{curve} over {large}");
        assert_eq!(EllipticCurve::new(small).unwrap().order_over_extension(n), Ok(curve.order()));
    }
    let binary = [[0, 0, 1, 0, 0], [0, 0, 1, 1, 0], [0, 0, 1, 1, 1], [1, 1, 0, 0, 1]];
    let ternary = [[0, 0, 0, 1, 0], [0, 0, 0, 2, 1], [0, 0, 0, 2, 2], [0, 2, 0, 0, 1]];
    let primes = [runtime(2, 1), runtime(3, 1)];
    for n in (1..=26).chain([64, 65, 127, 1023, 1024]) {
        let (two, three) = (runtime(2, n), runtime(3, n));
        // The last curve is ordinary, and large exact sums have their own tests.
        for i in 0..if n < 100 { 4 } else { 3 } {
            check(primes[0].binary().unwrap(), two.binary().unwrap(), binary[i]);
            check(primes[1].ternary().unwrap(), three.ternary().unwrap(), ternary[i]);
        }
    }
}

#[test]
fn nist_curves_have_their_published_orders() {
    for nist in common::nist::CURVES {
        let runtime = RuntimeField::new(nist.modulus());
        let field = runtime.binary().unwrap();
        // FIPS 186 has a = 1 and the cofactor 2, or else a = 0 and the cofactor 4.
        let is_twist = nist.name.starts_with('B') || nist.name == "K-163";
        let (zero, a, b) = (field.zero(), field.constant(is_twist.into()), field.parse(nist.b));
        let curve = EllipticCurve::new([field.one(), a, zero, zero, b.unwrap()]).unwrap();
        let both = BigInt::from(field.order() * 2u8 + 2u8);
        let expected = if is_twist { both - nist.points() } else { nist.points() };
        assert_eq!(expected.trailing_zeros(), Some(if is_twist { 1 } else { 2 }));
        assert_eq!(BigInt::from(curve.order()), expected, "{}", nist.name);
        if nist.name == "B-163" {
            let prime = BigUint::parse_bytes(b"40000000000000000000292FE77E70C12A4234C33", 16);
            assert_eq!(curve.order(), prime.unwrap() * 2u8);
        }
    }
}

#[test]
fn bad_curves_and_extensions_are_refused() {
    let (small, large) = (runtime(3, 2), runtime(3, 3));
    let (field, other) = (small.ternary().unwrap(), large.ternary().unwrap());
    let (zero, one, t) = (field.zero(), field.one(), field.t());
    let error = EllipticCurve::new([zero, one, zero, zero, zero]).unwrap_err().to_string();
    assert!(error.contains("singular") && error.ends_with("y^2 = x^3 + x^2"), "{error}");
    let mixed = EllipticCurve::new([zero, one, zero, zero, other.t()]);
    assert_eq!(mixed.unwrap_err().kind(), ErrorKind::FieldMismatch);

    let curve = EllipticCurve::new([t, one, -one, t + one, t - one]).unwrap();
    assert_eq!(curve.to_string(), "y^2 + t*x*y + 2*y = x^3 + x^2 + (t + 1)*x + t + 2");
    assert_eq!(curve.order_over_extension(0).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(curve.order_over_extension(usize::MAX).unwrap_err().kind(), ErrorKind::Limit);
}

/// For each of some random curves, a line for PARI and the answer that agrees with ours.
fn questions<F: FiniteField>(field: Field<F>, rng: &mut SeededRng) -> Vec<(String, String)> {
    let (p, modulus, mut curves) = (F::CHARACTERISTIC, field.modulus(), Vec::new());
    for _ in 0..4 {
        curves.push([(); 5].map(|()| field.random(rng)));
        curves.extend([(); 3].map(|()| supersingular(field, rng)));
    }
    let question = |curve: EllipticCurve<F>| {
        let (coefficients, j) = (curve.coefficients(), curve.j_invariant());
        let line = format!(
            "t = 't; t = ffgen(Mod(1, {p}) * ({modulus})); E = ellinit([{}] * t^0); \
             print(ellcard(E), \" \", E.j == {j}, E.disc == {})",
            coefficients.map(|a| a.to_string()).join(", "),
            curve.discriminant()
        );
        (line, format!("{} 11", curve.order()))
    };
    curves.into_iter().flat_map(EllipticCurve::new).map(question).collect()
}

#[test]
fn random_curves_agree_with_pari() {
    if std::env::var_os("KLOOSTERMAN_TEST_PARI").is_none_or(|value| value != "1") {
        // Not `eprintln!`, which the test harness would hide.
        let note = b"SKIPPED: set KLOOSTERMAN_TEST_PARI=1 to compare with PARI\n";
        return std::io::stderr().write_all(note).unwrap();
    }
    let (rng, mut cases) = (&mut SeededRng::new(12), Vec::new());
    for n in (1..=14).chain([31, 48, 64, 65, 97, 130]) {
        cases.extend(questions(dense(2, n).binary().unwrap(), rng));
        cases.extend(questions(dense(3, n).ternary().unwrap(), rng));
    }
    let mut script = tempfile::tempfile().unwrap();
    cases.iter().for_each(|(line, _)| writeln!(script, "{line}").unwrap());
    script.rewind().unwrap();
    let output = Command::new("gp").args(["-q", "-f", "-s", "100M"]).stdin(script).output();
    let output = output.expect("gp, from the package pari-gp, must be installed");
    let answers = String::from_utf8(output.stdout).unwrap();
    assert_eq!(answers.lines().count(), cases.len(), "{}", String::from_utf8_lossy(&output.stderr));
    for ((line, ours), theirs) in cases.iter().zip(answers.lines()) {
        assert_eq!(ours, theirs, "{line}");
    }
}

//! Trace functions against the definitions, and against the spectra in the literature.

use crate::bent::{sample, walsh};
use crate::common::{dense, runtime, sums_by_definition};
use crate::in_fields;
use kloosterman::bent::{Pairing, TraceFunction, TruthTable};
use kloosterman::field::{Embedding, Reading};
use kloosterman::num_bigint::BigInt;
use kloosterman::rand_core::Rng;
use kloosterman::{ErrorKind, Field, FiniteField, SeededRng, zeros};
use std::collections::BTreeMap;

/// The value of the terms, with 0^(−1) = 0.
fn value<F: FiniteField>(terms: &[(F, i64)], x: F) -> u8 {
    let power = |d: i64| if x == x.field().zero() && d != 0 { x } else { x.powi(d) };
    x.field().sum(terms.iter().map(|&(c, d)| c * power(d))).trace()
}

/// Whether each sum of the terms has the norm q.
fn is_bent<F: FiniteField>(field: Field<F>, f: impl Fn(F) -> u8) -> bool {
    let values: Vec<u8> = field.elements().map(f).collect();
    field
        .elements()
        .map(|b| walsh(&values, b))
        .all(|[a, b]| a * a - a * b + b * b == values.len() as i32)
}

fn check<F: FiniteField>(field: Field<F>, terms: &[(F, i64)]) {
    let (f, p) =
        (TraceFunction::new(field, terms.iter().copied()).unwrap(), F::CHARACTERISTIC as u8);
    let values: Vec<u8> = field.elements().map(|x| value(terms, x)).collect();
    let table = f.truth_table().unwrap();
    assert!(table.values() == values, "{f} in {field}");
    assert_eq!(TraceFunction::parse(field, &f.to_string()).unwrap().truth_table().unwrap(), table);
    assert_eq!(f.degree(), table.degree().unwrap(), "{f} in {field}");
    let count = |digit| values.iter().filter(|&&value| value == digit).count();
    assert_eq!(f.is_balanced().unwrap(), (0..p).all(|digit| count(digit) == count(0)));

    let [by_trace, by_dot] =
        [Pairing::Trace, Pairing::DotProduct].map(|by| f.walsh_spectrum_by(by).unwrap());
    assert_eq!(by_dot, table.walsh_spectrum_by(Pairing::DotProduct).unwrap());
    let form = f.algebraic_normal_form().unwrap();
    for b in sample(field).step_by(4) {
        assert_eq!(f.evaluate(b), value(terms, b));
        let w = by_trace.get(b).unwrap();
        assert_eq!([w.integer, w.omega], walsh(&values, b), "{f} in {field}");
        assert_eq!(f.walsh_coefficient(b, Pairing::Trace), Ok(w));
        let dot = |x: F| {
            x.coefficients().iter().zip(b.coefficients()).map(|(x, b)| x * b).sum::<u8>() % p
        };
        let shifted: Vec<u8> =
            field.elements().zip(&values).map(|(x, v)| (v + p - dot(x)) % p).collect();
        let w = by_dot.get(b).unwrap();
        assert_eq!([w.integer, w.omega], walsh(&shifted, field.zero()));
        assert_eq!(f.walsh_coefficient(b, Pairing::DotProduct), Ok(w));
        // The element whose integer is a place has that monomial's exponents as its coefficients.
        let monomial = |e: F| {
            (0..field.degree())
                .map(move |i| u32::from(b.coefficient(i)).pow(e.coefficient(i).into()))
        };
        let terms_at_b =
            field.elements().zip(&form).map(|(e, &c)| u32::from(c) * monomial(e).product::<u32>());
        assert_eq!(terms_at_b.sum::<u32>() % u32::from(p), f.evaluate(b).into());
    }
    let mut counts = BTreeMap::new();
    by_trace.iter().for_each(|w| *counts.entry((w.integer, w.omega)).or_insert(0) += 1);
    let histogram = by_dot.histogram().unwrap();
    assert!(histogram.into_iter().map(|(w, count)| ((w.integer, w.omega), count)).eq(counts));

    if values.len() <= 81 {
        let distance = |(b, constant): (F, u8)| {
            field
                .elements()
                .zip(&values)
                .filter(|&(x, &v)| ((b * x).trace() + constant) % p != v)
                .count()
        };
        let affine = field.elements().flat_map(|b| (0..p).map(move |constant| (b, constant)));
        assert_eq!(f.nonlinearity().unwrap() as usize, affine.map(distance).min().unwrap());
        assert_eq!(f.is_bent().unwrap(), is_bent(field, |x| value(terms, x)), "{f} in {field}");
        let units = values.len() as i64 - 1;
        let mut exponents = (1..=units).filter(|&k| (2..=k).all(|d| k % d != 0 || units % d != 0));
        let is_hyper_bent = exponents.all(|k| is_bent(field, |x| value(terms, x.powi(k))));
        assert_eq!(f.is_hyper_bent().unwrap(), is_hyper_bent, "{f} in {field}");
    }
}

#[test]
fn random_terms_have_the_properties_of_the_definitions() {
    let rng = &mut SeededRng::new(1);
    for (p, n, rounds) in [
        (2, 1, 9),
        (2, 2, 20),
        (2, 4, 30),
        (2, 5, 9),
        (2, 13, 1),
        (3, 1, 9),
        (3, 2, 30),
        (3, 3, 9),
        (3, 9, 1),
    ] {
        in_fields!(field = dense(p, n) => for round in 0..rounds {
            let q = i64::from(p).pow(n as u32);
            let terms: Vec<_> = (0..(round + 2) % 4).map(|_| (field.random(rng), (rng.next_u64() % (4 * q as u64)) as i64 - 2 * q)).collect();
            check(field, &terms);
        });
    }
}

/// GF(4) and GF(9) have bent functions of this kind that fail the usual criterion.
#[test]
fn exponents_that_are_multiples_of_q_less_1_take_the_short_way_to_the_same_answer() {
    let (rng, mut bent) = (&mut SeededRng::new(2), 0);
    for (p, m) in [(2, 1), (2, 2), (2, 3), (3, 1), (3, 2)] {
        in_fields!(field = dense(p, 2 * m) => for round in 0..24 {
            let below = i64::from(p).pow(m as u32) - 1;
            let terms: Vec<_> = (0..=round % 3).map(|_| (field.random(rng), below * (rng.next_u64() % 12) as i64)).collect();
            check(field, &terms);
            bent += usize::from(is_bent(field, |x| value(&terms, x)));
        });
    }
    assert!(bent > 20, "{bent}");
}

#[test]
fn the_short_way_reaches_beyond_any_table() {
    for (p, m) in [(2, 17), (3, 10)] {
        in_fields!(small = runtime(p, m), large = runtime(p, 2 * m) => {
            let f = kloosterman::bent::BentFunction::new(zeros::known(small).unwrap(), large).unwrap();
            let (f, below) = (f.trace_function().unwrap(), small.order() - 1u8);
            assert_eq!((f.is_hyper_bent(), f.is_balanced()), (Ok(true), Ok(false)));
            // K(1) is not 0 in these fields.
            assert_eq!(TraceFunction::new(large, [(large.one(), below)]).unwrap().is_bent(), Ok(false));
        });
    }
}

#[test]
fn a_quadratic_function_is_bent_but_not_hyper_bent() {
    in_fields!(field = runtime(2, 6) => check(field, &[(field.t(), 3)]));
    let field = runtime(2, 10);
    let field = field.binary().unwrap();
    // Gold's function on a field of even degree is bent if its coefficient is no cube.
    let c = field.elements().find(|c| c.powi(1023 / 3) > field.one()).unwrap();
    let f = TraceFunction::new(field, [(c, 3)]).unwrap();
    assert_eq!((f.is_bent(), f.is_hyper_bent()), (Ok(true), Ok(false)));
}

/// For odd n = 2k + 1, each of these powers has the coefficients 0 and ±2^(k+1). Parseval's identity
/// and f(0) = 0 fix how often.
#[test]
fn the_almost_bent_powers_have_three_values() {
    for (n, k) in [(11, 5), (13, 6), (17, 8)] {
        let field = dense(2, n);
        let field = field.binary().unwrap();
        let niho = (1 << k) + (1 << if k % 2 == 0 { k / 2 } else { (3 * k + 1) / 2 }) - 1;
        let (gold, kasami, welch) = ((1 << 3) + 1, (1 << 8) - (1 << 4) + 1, (1 << k) + 3);
        for (d, degree) in [(gold, Some(2)), (kasami, Some(5)), (welch, Some(3)), (niho, None)] {
            let f = TraceFunction::new(field, [(field.one(), d)]).unwrap();
            let rows = f.walsh_spectrum().unwrap().histogram().unwrap();
            let (size, quarter, excess) = (2 << k, 1 << (n - 2), 1 << (k - 1));
            let expected = [(-size, quarter - excess), (0, 2 * quarter), (size, quarter + excess)];
            assert!(
                rows.iter().map(|&(w, count)| (w.integer, count)).eq(expected),
                "{f}: {rows:?}"
            );
            assert_eq!(f.nonlinearity(), Ok((1 << (n - 1)) - (1 << k)));
            assert!(degree.is_none_or(|degree| f.degree() == degree));
        }
    }
}

#[test]
fn the_inverse_has_the_kloosterman_sums() {
    for (p, n) in [(2, 8), (3, 5)] {
        in_fields!(field = dense(p, n) => {
            let spectrum = TraceFunction::parse(field, "1/x").unwrap().walsh_spectrum().unwrap();
            for (a, sum) in sums_by_definition(field) {
                let w = spectrum.get(-a).unwrap();
                assert_eq!((i64::from(w.integer), w.omega), (sum, 0));
            }
        });
    }
}

#[test]
fn terms_that_cancel_do_not_count_for_the_degree_in_any_field() {
    let (small, large) = (runtime(2, 100), runtime(2, 200));
    let (small, large) = (small.binary().unwrap(), large.binary().unwrap());
    let degree = |text: &str| TraceFunction::parse(large, text).unwrap().degree();
    assert_eq!([degree("x^-1"), degree("x^7 + x^14 + x^3"), degree("x^(2^200 + 6)")], [199, 2, 3]);
    // This power lies in the subfield, and so has the trace 0 with any coefficient from there.
    let inside = Embedding::new(small, large).unwrap().map(small.t());
    assert_eq!([degree(&format!("({inside})*x^(2^100 + 1)")), degree("t*x^(2^100 + 1)")], [0, 2]);
}

#[test]
fn formulas_are_read_as_people_write_them() {
    let field = runtime(3, 5);
    let field = field.ternary().unwrap();
    let (t, one) = (field.t(), field.one());
    for (text, terms) in [
        ("x^7", vec![(one, 7)]),
        (" (t+1) * x ** -3 ", vec![(t + one, -3)]),
        ("Tr(-x + 2*t^2*x^{10} − 1)", vec![(-one, 1), (-t * t, 10), (-one, 0)]),
        ("t/x^2*x/(t+1)", vec![(t / (t + one), -1)]),
        ("0x4*x^((3^3 + 1)/2) - x^(-2*3)", vec![(t + one, 14), (-one, -6)]),
        ("1/2*x^2 + 0b11 + Mod(5, 3) + x/2", vec![(-one, 2), (t, 0), (-one, 0), (-one, 1)]),
        ("t^-1*x^2^3", vec![(one / t, 8)]),
    ] {
        let expected: Vec<_> = terms.into_iter().map(|(c, d)| (c, BigInt::from(d))).collect();
        assert_eq!(TraceFunction::parse(field, text).unwrap().terms(), expected, "{text}");
    }
    let decimal = TraceFunction::parse_as(field, "4*x^10", Reading::Decimal).unwrap();
    assert_eq!(decimal.terms(), [(t + one, 10.into())]);
}

#[test]
fn refusals_name_their_cause() {
    let runtimes = [5, 31, 40, 80].map(|n| runtime(2, n));
    let [small, big, huge, vast] = [0, 1, 2, 3].map(|i| runtimes[i].binary().unwrap());
    let deep = format!("x^{}1{}", "(".repeat(99), ")".repeat(99));
    for (text, cause) in [
        ("", "missing"),
        ("x^3 +", "missing"),
        ("*x", "missing"),
        ("x^", "must be an integer"),
        ("x^1.5", "must be an integer"),
        ("x^t", "must be an integer"),
        ("x^3 x^5", "must be an integer"),
        ("x^(3/2)", "not exact"),
        ("x^(1/0)", "not exact"),
        ("x^(9^9^9)", "needs brackets"),
        ("x^(9^(9^9))", "65,536 bits"),
        ("(x+1)*x^3", "factor x^d of its own"),
        ("t x^3", "factor x^d of its own"),
        ("2x", "factor x^d of its own"),
        ("X^3", "factor x^d of its own"),
        ("y^3", "variable is x"),
        ("a*x^3 + b*x^3", "written in t"),
        ("z5*x^3", "written in t"),
        ("Tr(x^3) + Tr(x)", "one Tr"),
        ("x^3 + -x", "\"x^3 + -x\""),
        ("x^(2^4 - 1)/3", "to divide the exponent"),
        ("3*x", "could be a residue"),
        ("3.*x", "could be a residue"),
        ("x/0", "divides by zero"),
        ("(t*x^3", "brackets"),
        (&deep, "nest too deeply"),
        ("(t+u)*x", "in the coefficient \"t+u\""),
    ] {
        let error = TraceFunction::parse(small, text).unwrap_err();
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
    let cube = |field| TraceFunction::parse(field, "x^3").unwrap();
    for (error, cause) in [
        (cube(big).walsh_spectrum().unwrap_err(), "fewer than 2^31"),
        (cube(big).walsh_coefficient(big.one(), Pairing::Trace).unwrap_err(), "fewer than 2^31"),
        (cube(huge).is_balanced().unwrap_err(), "the limit is 2^36"),
        (cube(vast).truth_table().unwrap_err(), "of memory"),
        (
            TraceFunction::parse(vast, "x^(2^40 - 1)").unwrap().is_bent().unwrap_err(),
            "the limit is 2^32",
        ),
    ] {
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(cause), "{error}");
    }
    assert_eq!(
        TraceFunction::new(small, [(big.one(), 1)]).unwrap_err().kind(),
        ErrorKind::FieldMismatch
    );
    assert_eq!(
        TruthTable::from_fn(small, |_| 1).unwrap().walsh_spectrum().unwrap().nonlinearity(),
        0
    );
}

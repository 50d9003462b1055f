//! The count of zeros and of other values, and the walk through all zeros.

mod common;

use common::{in_field, paper, runtime};
use kloosterman::field::RuntimeField;
use kloosterman::num_bigint::BigInt;
use kloosterman::sum::spectrum;
use kloosterman::zeros::{Walk, Zeros, count, count_value};
use kloosterman::{Error, ErrorKind, Field, FiniteField, Modulus, SeededRng, is_kloosterman_zero};
use std::collections::HashMap;

fn fields_up_to(binary: usize, ternary: usize) -> impl Iterator<Item = RuntimeField> {
    (1..=binary).map(|n| runtime(2, n)).chain((1..=ternary).map(|n| runtime(3, n)))
}

fn frequency(p: u32, n: usize, value: impl Into<BigInt>) -> Result<u64, Error> {
    in_field!(runtime(p, n), 128, field => count_value(field, value)).map(|n| n.try_into().unwrap())
}

fn random_zero<F: FiniteField>(field: Field<F>) -> F {
    let mut rng = SeededRng::new(1);
    std::iter::repeat_with(|| field.random(&mut rng)).find(|&a| is_kloosterman_zero(a)).unwrap()
}

fn list<F: FiniteField>(zeros: Result<Zeros<F>, Error>) -> Vec<F> {
    zeros.unwrap().map(Result::unwrap).collect()
}

fn sorted<F: FiniteField>(mut elements: Vec<F>) -> Vec<F> {
    elements.sort_unstable();
    elements
}

#[test]
fn every_value_is_counted_as_in_the_spectrum() {
    for runtime in fields_up_to(18, 11) {
        in_field!(runtime, 128, field => {
            let histogram: HashMap<_, _> = spectrum(field).unwrap().histogram().into_iter().collect();
            let bound = 2 * i64::try_from(field.order().sqrt()).unwrap() + 10;
            for value in -bound..=bound {
                let expected = histogram.get(&value).copied().unwrap_or(0);
                assert_eq!(count_value(field, value), Ok(expected.into()), "{value} in {field}");
            }
        });
    }
}

/// The expected counts are sums of PARI's `quadclassunit` over the orders.
#[test]
fn counts_in_large_fields_agree_with_pari() {
    let cases: [(u32, usize, i64, u64); 21] = [
        (2, 48, 0, 19184640),
        (2, 75, 0, 285462709800),
        (2, 80, 0, 799333264000),
        (2, 84, 0, 4955952927744),
        (3, 30, 0, 10952640),
        (3, 47, 0, 113208182592),
        (3, 50, 0, 631966668800),
        (2, 64, -4, 6811860992),
        (2, 61, 123456, 1212108064),
        (2, 62, 1 << 32, 55056),
        (3, 37, 27, 623896960),
        // The conductors are 15, 3, 21, 3, 5, 2, 220, 5120, 1009 and 10007.
        (2, 58, 0, 957324800),
        (2, 64, 0, 6533332992),
        (2, 82, 0, 4490390449152),
        (2, 100, 0, 1413365572838400),
        (3, 54, 0, 5802529095972),
        (3, 41, -99, 8527847808),
        (3, 40, 3, 6986819840),
        (3, 40, -538401, 7388851200),
        (2, 60, -3721504, 1351019520),
        (3, 39, -4333437, 2048152704),
    ];
    for (p, n, value, expected) in cases {
        assert_eq!(frequency(p, n, value), Ok(expected), "{value} in GF({p}^{n})");
    }
}

#[test]
fn counting_stops_at_its_limit_except_for_impossible_values() {
    for (p, n, limit) in [(2, 111, "GF(2^110)"), (2, 128, "GF(2^110)"), (3, 70, "GF(3^69)")] {
        let error = frequency(p, n, 0).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains(limit), "{error}");
        assert_eq!(frequency(p, n, 2), Ok(0));
        assert_eq!(frequency(p, n, BigInt::from(12).pow(99)), Ok(0));
    }
}

fn check_against_the_spectrum<F: FiniteField>(field: Field<F>) {
    let spectrum = spectrum(field).unwrap();
    let zeros: Vec<F> = spectrum.iter().filter(|&(_, sum)| sum == 0).map(|(a, _)| a).collect();
    let least: Vec<F> = zeros.iter().copied().filter(|&a| a == a.least_conjugate()).collect();
    assert_eq!(count(field), Ok(zeros.len().into()), "{field:?}");
    // Several starts, so as to begin on each level of a volcano.
    for &start in least.iter().step_by(least.len() / 8 + 1) {
        let walk = Walk::new(start.frobenius()).unwrap();
        assert_eq!(sorted(list(walk.clone().all())), zeros, "{field:?}");
        let orbits = list(walk.orbits(true).lazy());
        assert_eq!(orbits[0], start);
        assert_eq!(sorted(orbits), least, "{field:?}");
    }
}

#[test]
fn the_walk_finds_the_zeros_of_the_spectrum() {
    let dense = [(2, "t^12 + t^11 + t^10 + t^9 + t^8 + t^7 + t^6 + t^5 + t^4 + t^3 + t^2 + t + 1")]
        .into_iter()
        .chain([(3, "t"), (3, "t^6 + t^5 + t^4 + t^3 + t^2 + t + 1")])
        .map(|(p, text)| RuntimeField::new(Modulus::parse(p, text).unwrap()));
    for runtime in fields_up_to(22, 14).chain(dense) {
        in_field!(runtime, 128, field => check_against_the_spectrum(field));
    }
}

#[test]
fn the_field_of_two_elements_has_no_zero() {
    in_field!(runtime(2, 1), 128, field => {
        assert_eq!(count(field), Ok(0u8.into()));
        assert_eq!(list(Walk::from_catalogue(field).unwrap().all()), []);
        assert_eq!(list(Walk::from_catalogue(field).unwrap().lazy()), []);
    });
}

fn check_distinct_zeros<F: FiniteField>(zeros: Vec<F>, expected: usize) {
    let zeros = sorted(zeros);
    assert_eq!(zeros.len(), expected);
    assert!(zeros.windows(2).all(|pair| pair[0] != pair[1]));
    assert!(zeros.iter().all(|&a| is_kloosterman_zero(a)));
}

/// The counts are PARI's. For 2^28 and 2^34 the conductor is 3, and for 3^19 no prime below 23 splits.
#[test]
fn larger_fields_are_listed_in_full() {
    let cases = [(2, 28, 23520), (2, 31, 55056), (2, 34, 243712), (3, 19, 12882), (3, 20, 26960)];
    for (p, n, total) in cases {
        in_field!(runtime(p, n), 128, field => {
            check_distinct_zeros(list(Walk::new(random_zero(field)).unwrap().all()), total);
        });
    }
}

#[test]
fn the_order_does_not_depend_on_the_threads() {
    in_field!(runtime(2, 37), 128, field => {
        let walk = Walk::new(random_zero(field)).unwrap().orbits(true);
        let mut single = walk.clone().threads(1).all().unwrap();
        let orbits: Vec<_> = single.by_ref().map(Result::unwrap).collect();
        assert_eq!((orbits.len(), single.covered()), (278832 / 37, 278832));
        assert!(single.next().is_none());
        assert_eq!(list(walk.clone().threads(2).all()), orbits);
        assert_eq!(list(walk.threads(7).lazy()), orbits);
    });
}

#[test]
fn fields_too_large_to_list_are_walked_lazily() {
    let binary = (2, paper::BINARY_MODULUS, paper::BINARY_ZERO, 7000);
    for (p, modulus, zero, wanted) in
        [binary, (3, paper::TERNARY_MODULUS, paper::TERNARY_ZERO, 300)]
    {
        in_field!(RuntimeField::new(Modulus::parse(p, modulus).unwrap()), 128, field => {
            let walk = Walk::new(field.parse(zero).unwrap()).unwrap().orbits(true);
            let orbits = walk.lazy().unwrap().take(wanted).map(|a| a.unwrap().least_conjugate());
            check_distinct_zeros(orbits.collect(), wanted);
        });
    }
}

#[test]
fn bad_settings_are_refused() {
    in_field!(runtime(2, 5), 128, field => {
        for a in [field.zero(), field.one()] {
            assert_eq!(Walk::new(a).unwrap_err().kind(), ErrorKind::InvalidArgument);
        }
        let error = Walk::new(random_zero(field)).unwrap().threads(0).lazy().unwrap_err();
        assert!(error.to_string().contains("threads"), "{error}");
    });
}

#[cfg(feature = "cli")]
mod program {
    /// The exit status, the lines of standard output, and standard error.
    fn run(arguments: &str) -> (i32, Vec<String>, String) {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_kloosterman"));
        let output = command.args(arguments.split(' ')).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        (output.status.code().unwrap(), out.lines().map(Into::into).collect(), err)
    }

    #[test]
    fn count_prints_a_decimal_string() {
        let (status, lines, _) = run("count --field 2^5 --value -8 --format json");
        let expected = r#"{"field":"2^5","modulus":"t^5 + t^2 + 1","count":"5"}"#;
        assert_eq!((status, lines), (0, vec![expected.into()]));
        assert_eq!(run("count --field 3^30").1[1], "count = 10952640");
        assert_eq!(run("count --field 2^163").0, 2);
    }

    #[test]
    fn zeros_lists_elements_or_orbits() {
        let (status, lines, err) = run("zeros --field 2^4 --start 1");
        assert_eq!((status, lines.len(), &*lines[1]), (0, 6, "a = 1"));
        assert!(err.contains("all 5 zeros"), "{err}");
        assert_eq!(run("--format json --field 2^4 zeros --start 1 --orbits").1.len(), 2);
        assert_eq!(run("zeros --field 2 --format json").1.len(), 0);
    }

    #[test]
    fn zeros_stops_after_the_count_asked_for() {
        let large = "zeros --field 2^75 --read-as hex --start 6f11bb84eb0ed5416a5 --format json";
        let (status, lines, _) = run(&format!("{large} --count 1000"));
        assert_eq!((status, lines.len()), (0, 1000));
        let (status, lines, err) = run("zeros --field 2^4 --start 1 --count 6");
        assert_eq!((status, lines.len()), (1, 6));
        assert!(err.contains("only 5 zeros"), "{err}");
    }

    #[test]
    fn zeros_refuses_a_bad_start() {
        for start in ["1", "0", "t^"] {
            let (status, lines, err) = run(&format!("zeros --field 2^5 --start {start}"));
            assert_eq!((status, lines.len()), (2, 0));
            assert!(err.contains("start"), "{err}");
        }
    }
}

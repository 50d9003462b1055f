//! Whole-field spectra and counts of heights.

mod common;

use common::{height_of_sum, in_field, runtime, sums_by_definition};
use kloosterman::field::{DynGf, RuntimeField};
use kloosterman::sum::{HeightCensus, heights, spectrum};
use kloosterman::{ErrorKind, Field, FiniteField, Gf2, Gf3, Modulus, height};
use std::collections::BTreeMap;

fn check_definition<F: FiniteField>(field: Field<F>) {
    let (spectrum, expected) = (spectrum(field).unwrap(), sums_by_definition(field));
    assert_eq!(spectrum.iter().collect::<Vec<_>>(), expected, "{field:?}");
    assert_eq!(spectrum.get(field.zero()), Ok(0));
    let mut histogram = BTreeMap::new();
    for (a, sum) in expected {
        assert_eq!(spectrum.get(a), Ok(sum));
        *histogram.entry(sum).or_insert(0) += 1;
    }
    assert_eq!(spectrum.histogram(), Vec::from_iter(histogram));
}

#[test]
fn spectra_agree_with_the_definition() {
    for (p, n) in (1..=10).map(|n| (2, n)).chain((1..=6).map(|n| (3, n))) {
        in_field!(runtime(p, n), 64, field => check_definition(field));
    }
}

/// That takes in t = 0 in a prime field, and every order that t can have.
#[test]
fn every_modulus_of_a_small_field_serves() {
    let mut count = 0;
    for (p, greatest) in [(2, 6), (3, 4)] {
        for integer in p..u32::pow(p, greatest + 1) {
            let digits: Vec<u8> = (0..=greatest).map(|i| (integer / p.pow(i) % p) as u8).collect();
            if let Ok(modulus) = Modulus::from_coefficients(p, &digits) {
                in_field!(RuntimeField::new(modulus), 64, field => check_definition(field));
                count += 1;
            }
        }
    }
    assert_eq!(count, (2 + 1 + 2 + 3 + 6 + 9) + (3 + 3 + 8 + 18));
}

/// The transform and the climb share no mathematics, so each checks the other.
fn check_large<F: FiniteField>(field: Field<F>) {
    let (p, n) = (field.characteristic(), field.degree());
    let spectrum = spectrum(field).unwrap();
    for (a, sum) in spectrum.iter().step_by(101) {
        assert_eq!(height(a), Ok(height_of_sum(p, n, sum)));
        assert_eq!(spectrum.get(a.frobenius()), Ok(sum));
    }

    // By the orthogonality of characters, Σ K(a) = q and Σ K(a)² = q².
    let (histogram, q) = (spectrum.histogram(), i64::from(p).pow(n as u32));
    let moment = |k| histogram.iter().map(|&(sum, count)| sum.pow(k) * count as i64).sum::<i64>();
    assert_eq!([0, 1, 2].map(moment), [q - 1, q, q * q]);

    let at_least = |k| {
        let high = histogram.iter().filter(|&&(sum, _)| height_of_sum(p, n, sum) >= k);
        high.map(|&(_, count)| count).sum()
    };
    let row: Vec<u64> = (1..=n).map(at_least).collect();
    for threads in [1, 3] {
        assert_eq!(HeightCensus::new(field).threads(threads).run().unwrap().row(), row);
    }
}

#[test]
fn spectra_and_heights_agree_in_larger_fields() {
    for (p, n) in [(2, 12), (2, 13), (2, 16), (2, 19), (2, 20), (3, 8), (3, 9), (3, 12), (3, 13)] {
        in_field!(runtime(p, n), 64, field => check_large(field));
    }
    // Here t has order 19, the least possible.
    let all_ones = RuntimeField::new(Modulus::from_coefficients(2, &[1; 19]).unwrap());
    in_field!(all_ones, 64, field => check_large(field));
}

fn check_moments<F: FiniteField>(field: Field<F>) {
    let (p, n) = (field.characteristic(), field.degree());
    let sums = sums_by_definition(field);
    let all: Vec<usize> = sums.iter().map(|&(_, sum)| height_of_sum(p, n, sum)).collect();
    let mean = all.iter().sum::<usize>() as f64 / all.len() as f64;
    let variance = all.iter().map(|&h| (h as f64 - mean).powi(2)).sum::<f64>() / all.len() as f64;
    let heights = heights(field).unwrap();
    assert!((heights.mean() - mean).abs() < 1e-9 && (heights.variance() - variance).abs() < 1e-9);
    for k in (0..n + 3).chain([usize::MAX]) {
        assert_eq!(heights.at_least(k), all.iter().filter(|&&h| h >= k).count() as u64);
    }
}

#[test]
fn counts_mean_and_variance_agree_with_the_definition() {
    for (p, n) in [(2, 1), (2, 2), (2, 3), (2, 8), (3, 1), (3, 2), (3, 5)] {
        in_field!(runtime(p, n), 64, field => check_moments(field));
    }
}

#[test]
fn progress_rises_to_one() {
    let (field, mut reports) = (Field::<Gf2<20>>::new().unwrap(), Vec::new());
    HeightCensus::new(field).threads(1).run_with_progress(|done| reports.push(done)).unwrap();
    assert!(reports.is_sorted() && reports[0] > 0.0 && reports[0] < 0.1);
    assert_eq!(reports[reports.len() - 2..], [1.0, 1.0]);
}

#[test]
fn fields_that_are_too_large_are_refused() {
    let error = spectrum(Field::<Gf2<50>>::new().unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("GF(2^50) needs 4.0 PiB"), "{error}");
    for n in [40, 41, 700] {
        assert_eq!(
            spectrum(runtime(3, n).ternary().unwrap()).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }

    let binary = heights(Field::<Gf2<57>>::new().unwrap()).unwrap_err();
    let ternary = heights(Field::<Gf3<36>>::new().unwrap()).unwrap_err();
    assert_eq!([binary.kind(), ternary.kind()], [ErrorKind::Limit; 2]);
    assert!(binary.to_string().contains("the limit is GF(2^56)"), "{binary}");
}

#[test]
fn bad_arguments_are_refused() {
    let (small, large) = (runtime(2, 4), runtime(2, 5));
    let [field, other]: [Field<DynGf<2, 64>>; 2] = [&small, &large].map(|r| r.field().unwrap());
    let error = spectrum(field).unwrap().get(other.one()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FieldMismatch);
    let error = HeightCensus::new(field).threads(0).run().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
}

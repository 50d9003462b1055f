//! Conjugates, embeddings and normal bases against their definitions.

use crate::common::{dense, runtime};
use crate::{in_fields, value};
use kloosterman::field::{Embedding, Isomorphism, NormalBasis, RuntimeField};
use kloosterman::{ErrorKind, Field, FiniteField, Modulus, SeededRng};

fn divisors(n: usize) -> impl Iterator<Item = usize> {
    (1..=n).filter(move |m| n.is_multiple_of(*m))
}

fn check_conjugates<F: FiniteField>(a: F) {
    let (field, n) = (a.field(), a.field().degree());
    let all = Vec::from_iter(std::iter::successors(Some(a), |a| Some(a.frobenius())).take(n));
    let degree = (1..n).find(|&i| all[i] == a).unwrap_or(n);
    assert_eq!((a.subfield_degree(), &a.conjugates()[..]), (degree, &all[..degree]));
    let f = a.minimal_polynomial();
    assert_eq!((f.degree(), value(f.coefficients(), a)), (degree, field.zero()));
    assert_eq!(Modulus::from_coefficients(F::CHARACTERISTIC, f.coefficients()), Ok(f));
    for m in divisors(n) {
        assert_eq!(a.trace_to(m).ok(), all.iter().step_by(m).copied().reduce(F::add));
        assert_eq!(a.norm_to(m).ok(), all.iter().step_by(m).copied().reduce(F::mul));
    }
    assert!(a.trace_to(0).is_err() && a.norm_to(n + 1).is_err());
}

#[test]
fn conjugates_traces_norms_and_minimal_polynomials() {
    for (p, n) in [(2, 1), (2, 6), (2, 8), (3, 1), (3, 4), (3, 6)] {
        in_fields!(field = dense(p, n) => field.elements().for_each(check_conjugates));
    }
    for (p, n) in [(2, 192), (2, 210), (3, 132), (3, 257)] {
        in_fields!(field = dense(p, n) => {
            let a = field.random(&mut SeededRng::new(1));
            divisors(n).for_each(|m| check_conjugates(a.trace_to(m).unwrap()));
        });
    }
}

/// Checks the laws, and returns the image of t.
fn check_embedding<F: FiniteField>(small: Field<F>, large: Field<F>) -> F {
    let (up, m, rng) =
        (Embedding::new(small, large).unwrap(), small.degree(), &mut SeededRng::new(2));
    assert_eq!(up.map(small.one()), large.one());
    for _ in 0..5 {
        let (a, b, c) = (small.random(rng), small.random(rng), large.random(rng));
        assert_eq!(up.map(a * b + a), up.map(a) * up.map(b) + up.map(a));
        assert_eq!(up.preimage(up.map(a)), Some(a));
        assert_eq!(up.preimage(c).is_some(), c.frobenius_power(m as i64) == c);
        assert_eq!((up.trace(c).trace(), up.norm(c).norm()), (c.trace(), c.norm()));
    }
    up.map(small.t())
}

fn is_conway(runtime: &RuntimeField) -> bool {
    let modulus = runtime.modulus();
    Modulus::conway(modulus.characteristic(), modulus.degree()).as_ref() == Ok(modulus)
}

#[test]
fn t_goes_to_the_least_root() {
    for (p, n) in (1..=12).map(|n| (2, n)).chain((1..=8).map(|n| (3, n))) {
        for (from, to) in divisors(n).map(|m| (runtime(p, m), dense(p, n))) {
            if from == to || is_conway(&from) && is_conway(&to) {
                continue;
            }
            in_fields!(small = from, large = to => {
                let is_root = |&x: &_| value(from.modulus().coefficients(), x) == large.zero();
                assert_eq!(Some(check_embedding(small, large)), large.elements().find(is_root));
            });
        }
    }
}

#[test]
fn t_can_be_sent_to_any_root_and_to_nothing_else() {
    for (p, m, n) in [(2, 1, 3), (2, 4, 8), (2, 6, 6), (3, 1, 2), (3, 2, 6), (3, 3, 3)] {
        in_fields!(small = dense(p, m), large = runtime(p, n) => {
            for x in large.elements() {
                let is_root = value(small.modulus().coefficients(), x) == large.zero();
                assert_eq!(Isomorphism::with_image(small, large, x).is_ok(), is_root && m == n);
                let up = Embedding::with_image(small, large, x);
                assert_eq!(up.is_ok(), is_root);
                let Ok(up) = up else { continue };
                for a in small.elements() {
                    assert_eq!(up.map(a), value(&a.coefficients(), x));
                    assert_eq!(up.preimage(up.map(a)), Some(a));
                }
            }
            let stranger = Embedding::with_image(large, large, small.t()).map(drop);
            let expected = if small == large { Ok(()) } else { Err(ErrorKind::FieldMismatch) };
            assert_eq!(stranger.map_err(|error| error.kind()), expected);
        });
    }
}

#[test]
fn large_dense_fields_embed() {
    for (p, m, n) in [(2, 64, 128), (2, 255, 510), (2, 5, 1020), (3, 81, 243), (3, 258, 258)] {
        in_fields!(small = runtime(p, m), large = dense(p, n) => {
            assert_eq!(check_embedding(small, large).minimal_polynomial(), small.modulus());
        });
    }
}

#[test]
fn conway_fields_embed_in_the_standard_way() {
    let conway = |p, n| RuntimeField::new(Modulus::conway(p, n).unwrap());
    for (p, n) in [(2, 12), (2, 90), (3, 8), (3, 54)] {
        for m in divisors(n) {
            in_fields!(small = conway(p, m), large = conway(p, n) => {
                let exponent = (large.order() - 1u8) / (small.order() - 1u8);
                assert_eq!(check_embedding(small, large), large.t().power(&exponent));
            });
        }
    }
}

#[test]
fn a_field_that_is_no_subfield_is_refused() {
    let (small, large, ternary) = (runtime(2, 4), runtime(2, 6), runtime(3, 8));
    let error = Embedding::new(small.binary().unwrap(), large.binary().unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FieldMismatch);
    assert!(error.to_string().contains("4 does not divide 6"));
    assert!(Embedding::new(small.binary().unwrap(), ternary.ternary().unwrap()).is_err());
}

#[test]
fn frobenius_rotates_normal_coordinates() {
    for (p, n) in [(2, 1), (2, 63), (2, 130), (3, 1), (3, 26), (3, 81)] {
        in_fields!(field = dense(p, n) => {
            let (basis, a) = (NormalBasis::new(field), field.random(&mut SeededRng::new(n as u64)));
            let mut digits = basis.coordinates(a);
            assert_eq!(basis.element(&digits), Ok(a));
            digits.rotate_right(1);
            assert_eq!(basis.coordinates(a.frobenius()), digits);
            assert!(basis.element(&digits[1..]).is_err() && basis.element(&vec![3; n]).is_err());
        });
    }
}

/// Ore: they are as many as the units modulo x^n − 1.
#[test]
fn normal_elements_have_the_known_count() {
    for (p, n, count) in [(2, 6, 24), (2, 7, 49), (2, 8, 128), (3, 4, 32), (3, 6, 324)] {
        in_fields!(field = dense(p, n) => {
            assert_eq!(field.elements().flat_map(NormalBasis::from_generator).count(), count);
        });
    }
}

/// From degree 129 on, a ternary minimal polynomial takes baby steps and giant steps.
#[test]
fn long_ternary_minimal_polynomials_have_their_root_and_its_degree() {
    for n in [129, 192, 260] {
        let field = dense(3, n);
        let field = field.ternary().unwrap();
        let a = field.random(&mut kloosterman::SeededRng::new(1));
        for (a, degree) in [(a, n), (a.norm_to(n / (2 + n % 2)).unwrap(), n / (2 + n % 2))] {
            let f = a.minimal_polynomial();
            assert_eq!((f.degree(), crate::value(f.coefficients(), a)), (degree, field.zero()));
        }
    }
}

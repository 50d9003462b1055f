//! The functions on slices, against the definition of the sum and against the single test.

mod common;

use common::{dense, height_of_sum, in_field, runtime, sums_by_definition};
use kloosterman::{Field, FiniteField, Gf2, Gf3, SeededRng, batch, height, zeros};

/// The whole field, repeated until it fills more than one round of the vectors.
fn check_by_definition<F: FiniteField>(field: Field<F>) {
    let sums: Vec<_> = sums_by_definition(field).into_iter().cycle().take(5000).collect();
    let elements: Vec<F> = sums.iter().map(|&(a, _)| a).collect();
    let heights = sums.iter().map(|&(_, k)| height_of_sum(F::CHARACTERISTIC, field.degree(), k));
    assert!(batch::heights(&elements).unwrap().into_iter().eq(heights), "{field}");

    assert!(batch::sums(&elements).into_iter().eq(sums.iter().map(|&(_, k)| k.into())), "{field}");

    let zeros = sums.iter().filter(|&&(_, sum)| sum == 0).map(|&(a, _)| a);
    let with_zero = [&[field.zero()], &elements[..], &[field.zero()]].concat();
    assert!(batch::zeros(&with_zero).into_iter().eq(zeros), "{field}");
}

#[test]
fn small_fields_agree_with_the_definition() {
    for (p, n) in (1..=9).map(|n| (2, n)).chain((1..=5).map(|n| (3, n))) {
        in_field!(runtime(p, n), 128, field => check_by_definition(field));
    }
}

/// Random elements with a zero at each end, in lengths on both sides of each change of method.
fn check_lengths<F: FiniteField>(field: Field<F>) {
    let (zero, mut rng) = (zeros::known(field).unwrap(), SeededRng::new(1));
    for length in [2, 511, 512, 513, 4096, 4097, 16385] {
        let mut elements: Vec<F> = (0..length).map(|_| field.random(&mut rng)).collect();
        (elements[0], elements[length - 1]) = (zero, zero.frobenius());
        let single = elements.iter().map(|&a| height(a).unwrap());
        assert!(batch::heights(&elements).unwrap().into_iter().eq(single), "{field}, {length}");
        assert_eq!(batch::zeros(&elements), [zero, zero.frobenius()], "{field}, {length}");
    }
}

#[test]
fn large_fields_agree_with_the_single_test() {
    check_lengths(Field::<Gf2<75>>::new().unwrap());
    check_lengths(Field::<Gf3<47>>::new().unwrap());
    in_field!(dense(2, 80), 128, field => check_lengths(field));
    in_field!(dense(3, 40), 128, field => check_lengths(field));
}

#[test]
fn elements_of_more_than_128_bits_agree_with_the_single_test() {
    for (p, n) in [(2, 163), (2, 283), (3, 97)] {
        in_field!(runtime(p, n), 283, field => {
            let mut rng = SeededRng::new(3);
            let elements: Vec<_> = (0..2000).map(|_| field.random(&mut rng)).collect();
            let single = elements.iter().map(|&a| height(a).unwrap());
            assert!(batch::heights(&elements).unwrap().into_iter().eq(single), "{field}");
        });
    }
}

#[test]
fn each_element_of_a_mixed_slice_stays_in_its_field() {
    let (first, second, mut rng) = (runtime(2, 70), dense(2, 71), SeededRng::new(2));
    let fields = [&first, &second, &first].map(|field| field.field::<2, 128>().unwrap());
    let run = |field: Field<_>| (0..600).map(|_| field.random(&mut rng)).collect::<Vec<_>>();
    let elements = fields.map(run).concat();
    let single = elements.iter().map(|&a| height(a).unwrap());
    assert!(batch::heights(&elements).unwrap().into_iter().eq(single));
    assert!(batch::inverses(&elements).into_iter().eq(elements.iter().map(|a| a.inverse())));
}

#[test]
fn the_element_0_has_no_height_and_its_index_is_named() {
    for (length, index) in [(3, 1), (9000, 8000)] {
        let mut elements = vec![Gf2::<75>::ONE; length];
        (elements[index], elements[length - 1]) = (Gf2::ZERO, Gf2::ZERO);
        let error = batch::heights(&elements).unwrap_err().to_string();
        assert!(error.starts_with(&format!("at index {index}: ")), "{error}");
    }
}

#[test]
fn inverses_multiply_to_one_and_skip_0() {
    let mut elements: Vec<_> = Field::<Gf3<4>>::new().unwrap().elements().collect();
    elements.insert(40, Gf3::ZERO);
    let inverses = batch::inverses(&elements);
    assert_eq!(inverses.len(), elements.len());
    for (a, inverse) in elements.into_iter().zip(inverses) {
        assert_eq!(inverse.map(|inverse| a * inverse), (a != Gf3::ZERO).then_some(Gf3::ONE));
    }
}

#[test]
fn an_empty_slice_gives_nothing() {
    let none: [Gf2<75>; 0] = [];
    assert_eq!(batch::heights(&none).unwrap(), []);
    assert_eq!((batch::zeros(&none), batch::inverses(&none)), (vec![], vec![]));
}

//! Isomorphisms between two moduli of one field.

use kloosterman::field::{Isomorphism, RuntimeField};
use kloosterman::num_bigint::BigUint;
use kloosterman::{ErrorKind, Field, FiniteField, Gf2, Gf3, Modulus, SeededRng};

fn runtime(p: u32, modulus: &str) -> RuntimeField {
    RuntimeField::new(Modulus::parse(p, modulus).unwrap())
}

/// Checks the laws, and returns the image of t as an integer.
fn image_of_t<F: FiniteField, G: FiniteField>(from: Field<F>, to: Field<G>) -> BigUint {
    let there = Isomorphism::new(from, to).unwrap();
    let (back, mut rng) = (there.inverse(), SeededRng::new(1));
    assert_eq!(there.map(from.one()), to.one());
    assert_eq!(back.inverse(), there);
    for _ in 0..20 {
        let (a, b) = (from.random(&mut rng), from.random(&mut rng));
        assert_eq!(there.map(a + b), there.map(a) + there.map(b));
        assert_eq!(there.map(a * b), there.map(a) * there.map(b));
        assert_eq!(back.map(there.map(a)), a);
    }
    there.map(from.t()).to_integer()
}

/// Every modulus of a degree.
fn moduli(p: u32, n: u32) -> Vec<RuntimeField> {
    let digits = |k: u32| BigUint::from(k).to_radix_le(p);
    let monic = (p.pow(n)..2 * p.pow(n)).map(|k| Modulus::from_coefficients(p, &digits(k)));
    monic.flatten().map(RuntimeField::new).collect()
}

fn check_by_trial<F: FiniteField>(from: Field<F>, to: Field<F>) {
    let modulus = from.modulus();
    let is_root = |x: &F| {
        let digits = modulus.coefficients().iter().rev();
        digits.fold(to.zero(), |high, &digit| high * *x + to.constant(digit.into())) == to.zero()
    };
    let expected = if from == to { to.t() } else { to.elements().find(is_root).unwrap() };
    assert_eq!(image_of_t(from, to), expected.to_integer(), "{from:?} to {to:?}");
}

#[test]
fn t_goes_to_the_least_root_for_every_pair_of_small_moduli() {
    for (p, n) in (1..=6).map(|n| (2, n)).chain((1..=4).map(|n| (3, n))) {
        let all = moduli(p, n);
        for (from, to) in all.iter().flat_map(|from| all.iter().map(move |to| (from, to))) {
            match p {
                2 => check_by_trial(from.binary().unwrap(), to.binary().unwrap()),
                _ => check_by_trial(from.ternary().unwrap(), to.ternary().unwrap()),
            }
        }
    }
}

/// The expected roots are the least of PARI's `polrootsmod`.
#[test]
fn large_fields_agree_with_pari() {
    let gcm = runtime(2, "t^128 + t^7 + t^2 + t + 1");
    let polyval = runtime(2, "t^128 + t^127 + t^126 + t^121 + 1");
    let root = image_of_t(gcm.binary().unwrap(), polyval.binary().unwrap());
    assert_eq!(root.to_string(), "32425917317067571200");

    let paper = runtime(3, "t^47 - t^4 - t^2 - t + 1");
    let trinomial = runtime(3, "t^47 + 2*t^15 + 1");
    let root = image_of_t(paper.ternary().unwrap(), trinomial.ternary().unwrap());
    assert_eq!(root.to_string(), "746264839497559999576");
}

#[test]
fn equal_moduli_give_the_identity_across_element_types() {
    let same = runtime(2, "t^8 + t^4 + t^3 + t + 1");
    assert_eq!(image_of_t(Field::<Gf2<8>>::new().unwrap(), same.binary().unwrap()), 2u8.into());
}

#[test]
fn different_fields_are_refused() {
    let (from, other) = (Field::<Gf2<8>>::new().unwrap(), runtime(2, "t^4 + t + 1"));
    let error = Isomorphism::new(from, other.binary().unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FieldMismatch);
    assert!(error.to_string().contains("GF(2^8) is not isomorphic to GF(2^4)"));
    assert!(Isomorphism::new(from, Field::<Gf3<8>>::new().unwrap()).is_err());
}

#[test]
#[should_panic(expected = "not in GF(2^4) modulo t^4 + t + 1")]
fn an_element_of_another_modulus_is_not_misread() {
    let (from, to) = (runtime(2, "t^4 + t + 1"), runtime(2, "t^4 + t^3 + 1"));
    let (from, to) = (from.binary().unwrap(), to.binary().unwrap());
    Isomorphism::new(from, to).unwrap().map(to.t());
}

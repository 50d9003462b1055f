//! Exact sums and Lisoněk's test, against the definition, FIPS 186 and the group law.

mod common;

use common::{dense, in_field, nist, paper, runtime, sums_by_definition};
use kloosterman::curve::{Curve, Hessian, Lambda, Weierstrass};
use kloosterman::field::{DynGf, RuntimeField};
use kloosterman::num_bigint::BigInt;
use kloosterman::rand_core::Rng;
use kloosterman::sum::{ExactSums, kloosterman_sum, lisonek_test, lisonek_trial};
use kloosterman::{ErrorKind, Field, FiniteField, Modulus, SeededRng, sylow};

/// The fields up to 2^`binary` and 3^`ternary`.
fn sizes(binary: usize, ternary: usize) -> impl Iterator<Item = (u32, usize)> {
    (1..=binary).map(|n| (2, n)).chain((1..=ternary).map(|n| (3, n)))
}

fn check_definition<F: FiniteField>(field: Field<F>) {
    let sums = ExactSums::new(field);
    assert_eq!(kloosterman_sum(field.zero()), BigInt::ZERO);
    for (a, sum) in sums_by_definition(field) {
        assert_eq!(sums.of(a), Ok(sum.into()), "{a} in {field:?}");
    }
}

#[test]
fn sums_match_the_definition() {
    for (p, n) in sizes(10, 6) {
        in_field!(runtime(p, n), 1024, field => check_definition(field));
        in_field!(dense(p, n), 1024, field => check_definition(field));
    }
}

#[test]
fn every_modulus_of_degree_one_serves() {
    for (p, constant) in [(2, 0), (2, 1), (3, 0), (3, 1), (3, 2)] {
        let modulus = Modulus::from_coefficients(p, &[constant, 1]).unwrap();
        in_field!(RuntimeField::new(modulus), 1024, field => check_definition(field));
    }
}

#[test]
fn sums_match_the_orders_of_the_nist_curves() {
    for curve in nist::CURVES {
        let runtime = RuntimeField::new(curve.modulus());
        let b = runtime.binary().unwrap().parse(curve.b).unwrap();
        assert_eq!(kloosterman_sum(b).to_string(), curve.sum, "{}", curve.name);
    }
}

fn check_zero<F: FiniteField>(field: Field<F>, zero: &str) {
    let a = field.parse(zero).unwrap();
    assert_eq!(kloosterman_sum(a), BigInt::ZERO);
    assert!(lisonek_test(&Weierstrass::new(a).unwrap(), &mut SeededRng::new(1)));
    assert!(!lisonek_test(&Weierstrass::new(a + field.one()).unwrap(), &mut SeededRng::new(1)));
}

#[test]
fn the_published_zeros_are_zeros() {
    let field = |p, modulus| RuntimeField::new(Modulus::parse(p, modulus).unwrap());
    in_field!(field(2, paper::BINARY_MODULUS), 1024, field => check_zero(field, paper::BINARY_ZERO));
    in_field!(field(3, paper::TERNARY_MODULUS), 1024, field => check_zero(field, paper::TERNARY_ZERO));
}

/// K over GF(r^k) of an element whose sum over GF(r) is known, by Weil's recurrence for the traces.
fn extended_sum(sum: i64, r: u32, k: usize) -> BigInt {
    let (mut last, mut trace) = (BigInt::from(2), BigInt::from(1 - sum));
    for _ in 1..k {
        (trace, last) = (&trace * (1 - sum) - last * r, trace);
    }
    1 - trace
}

fn check_prime_field<F: FiniteField>(field: Field<F>) {
    // Over GF(2), K(1) = 2. Over GF(3), K(1) = 0 and K(−1) = 3.
    let (p, n) = (F::CHARACTERISTIC, field.degree());
    for &(a, sum) in if p == 2 { &[(1, 2)][..] } else { &[(1, 0), (-1, 3)] } {
        assert_eq!(kloosterman_sum(field.constant(a)), extended_sum(sum, p, n), "{a} in {field}");
    }
}

/// The Weil bound leaves one multiple of the order of a random point, unless the field is small.
fn check_group_order<F: FiniteField>(field: Field<F>) {
    let mut rng = SeededRng::new(field.degree() as u64);
    let a = std::iter::repeat_with(|| field.random(&mut rng)).find(|&a| a != field.zero()).unwrap();
    let (curve, q) = (Weierstrass::new(a).unwrap(), BigInt::from(field.order()));
    let sum = kloosterman_sum(a);
    assert!((&sum - 1u32).pow(2) <= &q * 4u32, "{a} in {field:?}");
    let multiple = curve.multiply(curve.random_point(&mut rng), q + sum);
    assert_eq!(multiple, curve.identity(), "{a} in {field:?}");
}

/// These degrees cover each radix of the transform, and the first few limbs of precision.
#[test]
fn every_small_degree_is_right() {
    for (p, n) in sizes(175, 110) {
        let runtime = runtime(p, n);
        in_field!(runtime, 1024, field => check_prime_field(field));
        in_field!(runtime, 1024, field => check_group_order(field));
    }
}

/// The bound on rounding errors is tightest where a transform is full.
#[test]
fn every_length_of_transform_is_right() {
    for p in [2, 3] {
        for blocks in [4, 5, 6, 8, 9, 10, 12, 15, 16, 18, 20, 24, 25, 27, 30, 32] {
            in_field!(runtime(p, 32 * blocks), 1024, field => check_prime_field(field));
        }
    }
}

#[test]
#[ignore = "takes minutes"]
fn every_degree_is_right() {
    for (p, n) in sizes(1024, 1024) {
        let runtime = runtime(p, n);
        in_field!(runtime, 1024, field => check_prime_field(field));
        in_field!(runtime, 1024, field => check_group_order(field));
    }
}

/// Many sums at once take another ring, whose limbs depend on the degree.
fn check_batch<F: FiniteField>(field: Field<F>) {
    let mut rng = SeededRng::new(4);
    // The densest element comes nearest to the bounds on the limbs.
    let mut elements = vec![-field.sum(field.basis()), field.one(), field.zero()];
    let sums = ExactSums::new(field);
    elements.resize_with(field.degree().max(32), || field.random(&mut rng));
    let expected = elements[..5].iter().map(|&a| sums.of(a).unwrap());
    assert!(sums.of_each(&elements).unwrap().into_iter().take(5).eq(expected), "{field}");
}

#[test]
fn batches_agree_with_single_sums() {
    for (p, n) in sizes(50, 30).chain([(2, 89), (2, 130), (3, 60)]) {
        in_field!(runtime(p, n), 1024, field => check_batch(field));
    }
}

#[test]
#[ignore = "takes a minute"]
fn batches_of_every_degree_are_right() {
    for (p, n) in sizes(240, 160) {
        in_field!(runtime(p, n), 1024, field => check_batch(field));
    }
}

#[test]
fn dense_moduli_are_right() {
    let binary = [31, 58, 59, 64, 112, 113, 166, 167, 216, 217, 271].map(|n| (2, n));
    for (p, n) in binary.into_iter().chain([20, 35, 36, 67, 68, 102, 135, 136, 170].map(|n| (3, n)))
    {
        let runtime = dense(p, n);
        in_field!(runtime, 1024, field => check_prime_field(field));
        in_field!(runtime, 1024, field => check_group_order(field));
    }
}

/// Sums the definition over a subfield of degree d, whose elements are norms.
fn check_subfield<F: FiniteField>(field: Field<F>, d: usize) {
    let (r, k) = (F::CHARACTERISTIC.pow(d as u32), field.degree() / d);
    let (cofactor, mut rng) = ((field.order() - 1u32) / (r - 1), SeededRng::new(2));
    let mut units = std::collections::BTreeSet::new();
    while units.len() < r as usize - 1 {
        units.insert(field.random(&mut rng).power(&cofactor));
    }
    let trace = |x: F| (1..d).fold(x, |sum, _| sum.frobenius() + x).coefficient(0);
    for &a in &units {
        let term = |&x: &F| [1, -1, 0][usize::from(trace(a * x + x.power(&(r - 2).into())))];
        let sum = 1 + units.iter().map(term).sum::<i64>();
        assert_eq!(kloosterman_sum(a), extended_sum(sum, r, k), "{a} in {field}");
    }
}

#[test]
fn subfield_elements_are_right() {
    for (p, n, d) in [(2, 60, 4), (2, 75, 3), (2, 128, 2), (3, 40, 2), (3, 69, 3)] {
        in_field!(runtime(p, n), 1024, field => check_subfield(field, d));
    }
}

#[test]
fn the_largest_binary_field_is_right() {
    in_field!(runtime(2, 1024), 1024, field => check_group_order(field));
}

#[test]
#[ignore = "takes several seconds"]
fn the_largest_ternary_field_is_right() {
    in_field!(runtime(3, 1024), 1024, field => check_group_order(field));
}

#[test]
fn an_element_of_another_field_is_refused() {
    let (small, large) = (runtime(2, 5), runtime(2, 6));
    let error = ExactSums::new(small.binary().unwrap()).of(large.binary().unwrap().one());
    assert_eq!(error.unwrap_err().kind(), ErrorKind::FieldMismatch);
    let mixed = [small.binary().unwrap().one(), large.binary().unwrap().one()];
    let error = ExactSums::new(small.binary().unwrap()).of_each(&mixed);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::FieldMismatch);
}

#[test]
fn many_sums_keep_their_order_on_any_number_of_threads() {
    let runtime = runtime(2, 8);
    let field = runtime.binary().unwrap();
    let pairs = sums_by_definition(field).into_iter().map(|(a, sum)| (a, BigInt::from(sum)));
    let (elements, expected): (Vec<_>, Vec<_>) = pairs.unzip();
    let sums = ExactSums::new(field);
    assert_eq!(sums.of_each(&elements).unwrap(), expected);
    assert_eq!(sums.of_each(&[]), Ok(vec![]));
    for threads in [1, 3, 100] {
        assert_eq!(sums.clone().threads(threads).of_each(&elements).unwrap(), expected);
    }
    let error = sums.threads(0).of_each(&elements).unwrap_err();
    assert!(error.to_string().contains("number of threads"), "{error}");
}

fn check_lisonek<C: Curve>(field: Field<C::Element>, curve: impl Fn(C::Element) -> C) {
    let mut rng = SeededRng::new(3);
    for (a, sum) in sums_by_definition(field) {
        assert_eq!(lisonek_test(&curve(a), &mut rng), sum == 0, "{a} in {field}");
        // A generator of the Sylow subgroup has order q exactly at the zeros.
        let trial = lisonek_trial(&curve(a), sylow(&curve(a)).generator);
        let tiny = field.order() <= 4u32.into();
        assert_eq!(trial, (sum == 0 || tiny).then_some(sum == 0), "{a} in {field}");
    }
}

#[test]
fn lisonek_matches_the_definition() {
    for n in 1..=8 {
        let runtime = runtime(2, n);
        check_lisonek(runtime.binary().unwrap(), |a| Lambda::new(a).unwrap());
        check_lisonek(runtime.binary().unwrap(), |a| Weierstrass::new(a).unwrap());
    }
    for n in 1..=5 {
        let runtime = runtime(3, n);
        check_lisonek(runtime.ternary().unwrap(), |a| Hessian::new(a).unwrap());
        check_lisonek(runtime.ternary().unwrap(), |a| Weierstrass::new(a).unwrap());
    }
}

/// A curve whose random points all have order 2.
struct Unlucky<'f>(DynGf<'f, 2>);

impl<'f> Curve for Unlucky<'f> {
    type Element = DynGf<'f, 2>;
    type Point = Option<[Self::Element; 2]>;

    fn a(&self) -> Self::Element {
        self.0
    }
    fn to_weierstrass(&self, point: Self::Point) -> Self::Point {
        point
    }
    fn point_unchecked(&self, xy: Self::Point) -> Self::Point {
        xy
    }
    fn random_point<R: Rng + ?Sized>(&self, _: &mut R) -> Self::Point {
        self.torsion_point()
    }
}

#[test]
fn lisonek_ends_when_every_trial_is_inconclusive() {
    let runtime = runtime(2, 5);
    for (a, sum) in sums_by_definition(runtime.binary().unwrap()) {
        assert_eq!(lisonek_trial(&Unlucky(a), Unlucky(a).torsion_point()), None);
        assert_eq!(lisonek_test(&Unlucky(a), &mut SeededRng::new(1)), sum == 0);
    }
}

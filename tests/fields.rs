//! Fields as a user sees them, against standards and PARI/GP 2.15.

use kloosterman::field::{ConwayModulus, FieldVisitor, RuntimeField};
use kloosterman::num_bigint::BigUint;
use kloosterman::num_traits::{One, Pow, Zero};
use kloosterman::{
    BinaryField, ErrorKind, Field, FiniteField, Gf2, Gf3, Modulus, SeededRng, TernaryField, height,
    is_kloosterman_zero, modulus,
};
use std::collections::{BTreeSet, HashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

modulus!(Paper: GF(3^47) = "t^47 - t^4 - t^2 - t + 1");
// Random irreducible polynomials from PARI, as base-p integers.
modulus!(DenseBinary: GF(2^65) = "72217076110272752033");
modulus!(DenseTernary: GF(3^65) = "17904869340417272427633408298459");
modulus!(Reducible: GF(2^4) = "t^4 + t^2 + 1");
modulus!(Computed: GF(2^4) = &format!("t^{} + t + 1", 3));

/// The compiler warns of this one.
#[expect(deprecated)]
mod warned {
    kloosterman::modulus!(pub WrongDegree: GF(2^4) = "t^3 + t + 1");
}

fn runtime(p: u32, modulus: &str) -> RuntimeField {
    RuntimeField::new(Modulus::parse(p, modulus).unwrap())
}

fn panic_message<T>(work: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(work)).err().expect("a panic");
    *payload.downcast::<String>().unwrap()
}

#[test]
fn default_moduli_are_those_of_the_standards() {
    for (n, modulus) in [
        (8, "t^8 + t^4 + t^3 + t + 1"),        // AES, FIPS 197
        (75, "t^75 + t^6 + t^3 + t + 1"),      // Ahmadi and Granger
        (128, "t^128 + t^7 + t^2 + t + 1"),    // GCM, SP 800-38D
        (163, "t^163 + t^7 + t^6 + t^3 + 1"),  // FIPS 186-4
        (571, "t^571 + t^10 + t^5 + t^2 + 1"), // FIPS 186-4
    ] {
        assert_eq!(Modulus::least(2, n).unwrap().to_string(), modulus);
    }
}

/// Each figure is the least k, not a multiple of p, for which PARI's
/// `polisirreducible(Mod(x^n + Pol(digits(k, p)), p))` holds.
#[test]
fn default_moduli_are_the_least_that_pari_finds() {
    let check = |p: u32, (n, k): (usize, u32)| {
        let found = BigUint::from_radix_le(Modulus::least(p, n).unwrap().coefficients(), p);
        assert_eq!(found, Some(BigUint::from(p).pow(n) + k), "GF({p}^{n})");
    };
    let binary = [1, 3, 3, 3, 5, 3, 3, 27, 3, 9, 5, 9, 27, 33, 3, 43, 9, 9, 39, 9];
    let large = [(63, 3), (64, 27), (65, 27), (129, 33), (233, 189), (512, 293), (1024, 717)];
    (1..).zip(binary).chain(large).for_each(|row| check(2, row));
    let ternary = [1, 1, 7, 5, 7, 5, 11, 11, 64, 19, 11, 11, 7, 5, 11, 37, 7, 34, 11, 34];
    let large = [(47, 98), (64, 29), (65, 271), (97, 71), (128, 308), (509, 1145), (1024, 340)];
    (1..).zip(ternary).chain(large).for_each(|row| check(3, row));
}

/// The counts are (1/n)·Σ μ(d)·p^(n/d).
#[test]
fn as_many_moduli_are_accepted_as_gauss_counts() {
    let binary = [2, 1, 2, 3, 6, 9, 18, 30, 56, 99, 186, 335];
    for (p, counts) in [(2u32, &binary[..]), (3, &[3, 3, 8, 18, 48, 116, 312, 810])] {
        for (n, &count) in (1u32..).zip(counts) {
            let monic = (p.pow(n)..2 * p.pow(n)).map(|f| BigUint::from(f).to_radix_le(p));
            let accepted = monic.filter(|f| Modulus::from_coefficients(p, f).is_ok()).count();
            assert_eq!(accepted, count, "GF({p}^{n})");
        }
    }
}

/// The irreducible quartics over GF(2) and monic quadratics over GF(3), as base-p integers.
#[test]
fn random_moduli_are_the_irreducible_ones() {
    let rng = &mut SeededRng::new(1);
    for (p, n, expected) in [(2, 4, [19u8, 25, 31]), (3, 2, [10, 14, 17])] {
        let mut draw =
            || BigUint::from_radix_le(Modulus::random(p, n, rng).unwrap().coefficients(), p);
        let drawn: BTreeSet<_> = (0..100).map(|_| draw().unwrap()).collect();
        assert_eq!(drawn, expected.map(BigUint::from).into());
    }
}

#[test]
fn a_reducible_modulus_is_refused_with_the_degree_of_its_least_factor() {
    for p in [2, 3] {
        for (low, high) in [(1, 1023), (7, 200), (11, 12), (100, 301), (511, 513), (512, 512)] {
            let [f, g] = [low, high].map(|n| Modulus::least(p, n).unwrap());
            let mut product = vec![0; low + high + 1];
            for (i, a) in f.coefficients().iter().enumerate().filter(|(_, a)| **a != 0) {
                for (sum, b) in product[i..].iter_mut().zip(g.coefficients()) {
                    *sum = (*sum + a * b) % p as u8;
                }
            }
            let error = Modulus::from_coefficients(p, &product).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Reducible);
            assert!(error.to_string().ends_with(&format!("a factor of degree {low}")), "{error}");
        }
    }
}

#[test]
fn bad_sizes_and_coefficients_are_refused() {
    for (p, n) in [(5, 3), (0, 3), (2, 0), (3, 1025), (2, usize::MAX)] {
        assert_eq!(Modulus::least(p, n).unwrap_err().kind(), ErrorKind::Limit);
        let random = Modulus::random(p, n, &mut SeededRng::new(1));
        assert_eq!(random.unwrap_err().kind(), ErrorKind::Limit);
    }
    let refusal = |p, f: &[u8]| Modulus::from_coefficients(p, f).unwrap_err().to_string();
    assert!(refusal(2, &[]).contains("degree must be"));
    assert!(refusal(2, &[1, 2, 1]).contains("coefficient of t^1 is 2"));
    assert!(refusal(3, &[2, 0, 2]).contains("not monic"));

    let field = Field::<Gf2<8>>::new().unwrap();
    assert!(field.from_integer(255u32).is_ok() && field.from_integer(256u32).is_err());
    assert!(field.from_coefficients(&[0; 20]).is_ok() && field.from_coefficients(&[1; 9]).is_err());
    assert!(field.from_coefficients(&[2]).is_err());
}

#[test]
fn a_bad_declared_modulus_never_yields_a_result() {
    type F = Gf2<4, Reducible>;
    assert_eq!(Field::<F>::new().unwrap_err().kind(), ErrorKind::Reducible);
    assert_eq!("t".parse::<F>().unwrap_err().kind(), ErrorKind::Reducible);
    let attempts: [fn() -> F; 7] = [
        F::one,
        || F::random(&mut SeededRng::new(1)),
        || F::from_fn((), |_| 1),
        || F::zero() * F::zero(),
        || F::zero().field().t(),
        || F::literal("t") * F::ONE,
        || if is_kloosterman_zero(F::literal("t")) { F::ONE } else { F::ZERO },
    ];
    for attempt in attempts {
        assert!(panic_message(attempt).contains("reducible"));
    }
    let errors =
        ["t".parse::<Gf2<4, warned::WrongDegree>>().err(), Field::<Gf2<4, Computed>>::new().err()];
    assert_eq!(errors.map(|error| error.map(|e| e.kind())), [Some(ErrorKind::FieldMismatch); 2]);
}

/// The worked examples of FIPS 197, section 4.
#[test]
fn the_aes_field_multiplies_as_its_standard_says() {
    let byte = |value: u8| Field::<Gf2<8>>::new().unwrap().from_integer(value).unwrap();
    assert_eq!(byte(0x57) + byte(0x83), byte(0xd4));
    assert_eq!([byte(0x57) * byte(0x83), byte(0x57) * byte(0x13)], [byte(0xc1), byte(0xfe)]);
    assert_eq!(byte(0xc1) / byte(0x83), byte(0x57));
    assert_eq!([byte(0x57), byte(0x83)].into_iter().product::<Gf2<8>>(), byte(0xc1));
    assert_eq!([byte(0x57), byte(0x83)].into_iter().sum::<Gf2<8>>(), byte(0xd4));
    assert_eq!([byte(3).pow(255u64), byte(0).pow(0u64)], [byte(1); 2]);
    assert!(panic_message(|| byte(1) / byte(0)).contains("divide by zero"));
}

#[test]
fn large_fields_agree_with_pari() {
    /// ab, 1/a, a^(10^40) and the p-th root of a; then the traces and norms of a and b.
    fn values<F: FiniteField<Context = ()>>(a: u128, b: u128) -> ([u128; 4], [u8; 4]) {
        let [a, b] =
            [a, b].map(|integer| Field::<F>::new().unwrap().from_integer(integer).unwrap());
        let power = a.power(&BigUint::from(10u8).pow(40u8));
        let elements = [a * b, a.inverse().unwrap(), power, a.pth_root()];
        let integers = elements.map(|element| element.to_integer().try_into().unwrap());
        (integers, [a.trace(), a.norm(), b.trace(), b.norm()])
    }
    let binary = [
        81180124364042652030346381700784571631,
        5929089130382990812759202519240940590,
        80481540772530375586091257694999705771,
        73347552230216892176012866739350536193,
    ];
    assert_eq!(values::<Gf2<127>>(10u128.pow(38) + 7, 3u128.pow(79)), (binary, [1; 4]));
    let ternary = [
        1133555756620326967786,
        2407396133577427859014,
        12763267539361637547478,
        15886674034487317407395,
    ];
    assert_eq!(values::<Gf3<47, Paper>>(10u128.pow(22) + 7, 1 << 73), (ternary, [2, 2, 0, 1]));
}

/// Compares with a search through the whole field.
struct Exhaustive;

impl Exhaustive {
    fn check<F: FiniteField>(field: Field<F>) {
        let all: Vec<F> = field.elements().collect();
        assert_eq!(BigUint::from(all.iter().collect::<HashSet<_>>().len()), field.order());
        assert!(all.is_sorted() && (0u32..).zip(&all).all(|(i, a)| a.to_integer() == i.into()));
        let p = BigUint::from(field.characteristic());
        let squares: BTreeSet<F> = all.iter().map(|&x| x * x).collect();
        let solvable: BTreeSet<F> = all.iter().map(|&x| x.power(&p) - x).collect();
        for &b in &all {
            assert_eq!(b.sqrt().map(|x| x * x).as_ref(), squares.get(&b), "{field:?}");
            let root = b.solve_artin_schreier();
            assert_eq!(root.map(|x| x.power(&p) - x).as_ref(), solvable.get(&b), "{field:?}");
            assert_eq!(b.inverse().map(|x| x * b), (b != all[0]).then_some(all[1]), "{field:?}");
        }
    }
}

impl FieldVisitor for Exhaustive {
    type Output = ();
    fn binary<F: BinaryField>(self, field: Field<F>) {
        Self::check(field);
    }
    fn ternary<F: TernaryField>(self, field: Field<F>) {
        Self::check(field);
    }
}

/// This covers the degrees that p divides, where 1 has trace zero.
#[test]
fn roots_and_inverses_are_right_throughout_small_fields() {
    for (p, n) in (1..=12).map(|n| (2, n)).chain((1..=9).map(|n| (3, n))) {
        RuntimeField::new(Modulus::least(p, n).unwrap()).visit(Exhaustive);
    }
    // The one modulus with no constant term.
    [2, 3].into_iter().for_each(|p| runtime(p, "t").visit(Exhaustive));
}

/// The results of every operation on the same seeded elements.
fn transcript<F: FiniteField>(field: Field<F>) -> Vec<Option<Vec<u8>>> {
    let (mut rng, mut results) = (SeededRng::new(7), Vec::new());
    for _ in 0..4 {
        let (a, b) = (field.random(&mut rng), field.random(&mut rng));
        let trace = field.constant(a.trace().into());
        results.extend([a - b, a * b, a.square(), a.frobenius(), a.pth_root(), trace].map(Some));
        results.extend([Some(a.min(b)), a.inverse(), a.solve_artin_schreier()]);
    }
    // A type with a constant modulus climbs by other steps.
    let heights = (0..200).map(|_| height(field.random(&mut rng)).ok().map(|h| vec![h as u8]));
    let results = results.into_iter().map(|result| result.map(|a| a.coefficients()));
    results.chain(heights).collect()
}

#[test]
fn compile_time_and_run_time_fields_agree() {
    macro_rules! compare {
        ($form:ident: $($type:ty),*) => {$(
            let fixed = Field::<$type>::new().unwrap();
            let runtime = RuntimeField::new(fixed.modulus());
            assert_eq!(transcript(fixed), transcript(runtime.$form().unwrap()), "{fixed:?}");
        )*};
    }
    compare!(binary: Gf2<1>, Gf2<64>, Gf2<65, DenseBinary>, Gf2<128>, Gf2<129>, Gf2<163>);
    compare!(binary: Gf2<127>, Gf2<100, ConwayModulus>, Gf2<256>, Gf2<571>, Gf2<1024>);
    compare!(ternary: Gf3<1>, Gf3<64>, Gf3<65, DenseTernary>, Gf3<129>, Gf3<1024>);
}

#[test]
fn any_element_can_be_a_constant() {
    const AES: [Gf2<8>; 3] =
        [Gf2::literal("0x57"), Gf2::literal("x^7 + x + 1"), Gf2::literal("0b1100_0001")];
    assert_eq!(AES[0] * AES[1], AES[2]);

    const TOP: Gf3<1024> = Gf3::literal("-t^1023 + t^64 + 2");
    let terms = TOP.coefficients().into_iter().enumerate().filter(|&(_, digit)| digit != 0);
    assert_eq!(terms.collect::<Vec<_>>(), [(0, 2), (64, 1), (1023, 2)]);

    let a = Gf3::<200>::random(&mut SeededRng::new(1));
    for text in [a.to_string(), format!("{a:#x}"), a.to_integer().to_string()] {
        assert_eq!(Gf3::literal(&text), a);
    }
    for (text, cause) in [("t^8", "t^n"), ("256", "t^n"), ("t + x", "variable"), ("t*t", "as in")] {
        assert!(panic_message(|| Gf2::<8>::literal(text)).contains(cause), "{text}");
    }
}

#[test]
fn elements_are_as_large_as_their_limbs() {
    assert_eq!([size_of::<Gf2<1>>(), size_of::<Gf2<64>>(), size_of::<Gf2<65>>()], [8, 8, 16]);
    assert_eq!([size_of::<Gf3<1>>(), size_of::<Gf3<64>>(), size_of::<Gf3<65>>()], [16, 16, 32]);
    assert_eq!([size_of::<Gf2<1024>>(), size_of::<Gf3<1024>>()], [128, 256]);
    assert_eq!([size_of::<Gf3<47, Paper>>(), size_of::<Field<Gf2<75>>>()], [16, 0]);
}

#[test]
fn random_digits_are_uniform_at_every_place() {
    let (mut rng, mut counts) = (SeededRng::new(1), [[0u32; 3]; 65]);
    for _ in 0..3000 {
        let a = Gf3::<65, DenseTernary>::random(&mut rng);
        (0..65).for_each(|i| counts[i][usize::from(a.coefficient(i))] += 1);
        assert_eq!(a.field().from_coefficients(&a.coefficients()), Ok(a));
    }
    // Five standard deviations.
    assert!(counts.as_flattened().iter().all(|count| count.abs_diff(1000) < 130), "{counts:?}");
}

/// The checks are not debug assertions, so this passes under `--release` too.
#[test]
fn mixing_run_time_fields_is_caught() {
    let owners = ["t^4 + t + 1", "t^4 + t + 1", "t^4 + t^3 + 1"].map(|f| runtime(2, f));
    let [a, same, other] = owners.each_ref().map(|owner| owner.binary().unwrap().t());
    assert_eq!(a * same, a.square());
    assert_eq!(HashSet::from([a, same, other]).len(), 2);
    assert!(a.field() == same.field() && a.field() != other.field());
    for message in [
        panic_message(|| a + other),
        panic_message(|| a - other),
        panic_message(|| a * other),
        panic_message(|| a / other),
        panic_message(|| a < other),
    ] {
        assert!(message.contains("t^4 + t + 1") && message.contains("t^4 + t^3 + 1"), "{message}");
    }
}

#[test]
fn a_run_time_field_refuses_a_type_that_cannot_hold_it() {
    let owner = RuntimeField::new(Modulus::least(2, 65).unwrap());
    assert_eq!(owner.ternary().unwrap_err().kind(), ErrorKind::FieldMismatch);
    assert_eq!(owner.field::<2, 64>().unwrap_err().kind(), ErrorKind::FieldMismatch);
    let snug = owner.field::<2, 65>().unwrap();
    assert_eq!(transcript(snug), transcript(owner.binary().unwrap()));
}

//! What Rust users expect of a number: references, iterators, powers, bytes and `rand`.

use kloosterman::field::{OwnedField, OwnedGf, RuntimeField};
use kloosterman::{ErrorKind, Field, FieldOps, FiniteField, Gf2, Gf3, Modulus, SeededRng};

fn owned(p: u32, n: usize) -> OwnedField {
    OwnedField::new(Modulus::least(p, n).unwrap())
}

#[allow(clippy::op_ref)]
fn references_and_iterators<F: FieldOps>(field: Field<F>) {
    let mut rng = SeededRng::new(1);
    let [a, b, c] = std::array::from_fn(|_| field.random(&mut rng));
    assert_eq!([a + &b, a - &b, a * &b, a / &b], [a + b, a - b, a * b, a / b]);
    let mut x = a;
    x += &b;
    x *= &c;
    x -= &a;
    x /= &b;
    x /= c;
    assert_eq!(x, ((a + b) * c - a) / (b * c));

    let all = [a, b, c];
    assert_eq!([all.iter().sum(), all.into_iter().sum(), field.sum(all.iter())], [a + b + c; 3]);
    let products = [all.iter().product(), all.into_iter().product(), field.product(all)];
    assert_eq!(products, [a * b * c; 3]);
    assert_eq!([field.sum(&all[..0]), field.product(&all[..0])], [field.zero(), field.one()]);
}

#[test]
fn generic_code_takes_references_and_iterators() {
    references_and_iterators(Field::<Gf3<47>>::new().unwrap());
    references_and_iterators(RuntimeField::new(Modulus::least(3, 47).unwrap()).ternary().unwrap());
}

#[test]
#[allow(clippy::op_ref)]
fn a_reference_may_stand_on_the_left() {
    let [a, b] = ["t^2 + 1", "t"].map(Gf3::<5>::literal);
    let expected = ["t^2 + t + 1", "t^2 - t + 1", "t^3 + t", "-t", "1"].map(Gf3::literal);
    assert_eq!([&a + b, &a - &b, &a * &b, -&b, &a / a], expected);
    assert_eq!([a; 0].iter().product::<Gf3<5>>(), Gf3::ONE);
}

#[test]
fn owned_elements_add_up() {
    let field = owned(3, 5);
    let terms = ["t", "t + 1", "t^2"].map(|text| field.parse(text).unwrap());
    assert_eq!(terms.iter().sum::<OwnedGf>().to_string(), "t^2 + 2*t + 1");
    assert_eq!(field.product(&terms).to_string(), "t^4 + t^3");
    assert_eq!([field.sum(&terms[..0]), field.product(&terms[..0])], [field.zero(), field.one()]);
    assert_eq!(terms.into_iter().product::<OwnedGf>().to_string(), "t^4 + t^3");
}

#[test]
fn owned_elements_keep_their_digits_in_other_types() {
    let (field, a) = (owned(3, 97), Gf3::<97>::random(&mut SeededRng::new(1)));
    let copy = field.element(a).unwrap();
    assert_eq!((copy.coefficients(), copy.in_field(a.field())), (a.coefficients(), Ok(a)));
    assert_eq!(owned(3, 96).element(a).unwrap_err().kind(), ErrorKind::FieldMismatch);
}

#[test]
#[should_panic(expected = "use the field's own method `sum`")]
fn an_empty_sum_of_run_time_elements_says_what_to_do() {
    std::iter::empty::<OwnedGf>().sum::<OwnedGf>();
}

/// 3 generates the 255 units of the AES field, and FIPS 197's S-box has 0x53 · 0xca = 1.
#[test]
fn exponents_may_be_of_any_integer_type() {
    let [g, a, inverse] = ["3", "0x53", "0xca"].map(Gf2::<8>::literal);
    assert_eq!([a.powi(-1), a.powi(254u8), a.powi(-256isize), a.powi(u128::MAX - 1)], [inverse; 4]);
    let mut power = Gf2::ONE;
    for k in 0..300 {
        assert_eq!((g.powi(k), g.powi(-k) * power), (power, Gf2::ONE));
        power *= g;
    }
    // 2^127 = 128 (mod 255).
    assert_eq!(g.powi(i128::MIN), g.powi(127));
    assert_eq!([0, 1].map(|k| Gf2::<8>::ZERO.powi(k)), [Gf2::ONE, Gf2::ZERO]);
    assert_eq!(owned(2, 8).parse("0x53").unwrap().powi(-1).to_bytes_be(), [0xca]);
}

#[test]
#[should_panic(expected = "divide by zero")]
fn zero_has_no_negative_power() {
    Gf3::<5>::ZERO.powi(-1);
}

/// The b of sect163r2 (B-163), whose octet string in SEC 2 has 21 bytes.
#[test]
fn bytes_are_the_octet_strings_of_sec_1() {
    let b = Gf2::<163>::literal("0x20a601907b8c953ca1481eb10512f78744a3205fd");
    let mut bytes =
        *b"\x02\x0a\x60\x19\x07\xb8\xc9\x53\xca\x14\x81\xeb\x10\x51\x2f\x78\x74\x4a\x32\x05\xfd";
    assert_eq!((b.to_bytes_be(), b.field().from_bytes_be(&bytes)), (bytes.to_vec(), Ok(b)));
    assert_eq!(owned(2, 163).from_bytes_be(&bytes).unwrap().in_field(b.field()), Ok(b));
    bytes.reverse();
    assert_eq!((b.to_bytes_le(), b.field().from_bytes_le(&bytes)), (bytes.to_vec(), Ok(b)));
    assert_eq!(Gf2::<163>::ZERO.to_bytes_be(), [0; 21]);

    // 3^5 = 243 fits in a byte, and 3^6 = 729 does not.
    assert_eq!([(2, 8), (2, 9), (3, 5), (3, 6)].map(|(p, n)| owned(p, n).byte_len()), [1, 2, 1, 2]);
    assert_eq!(Gf3::<6>::literal("2*t^5 + 1").to_bytes_be(), 487u16.to_be_bytes());
}

#[test]
fn bytes_that_are_no_element_are_refused() {
    let field = Field::<Gf3<6>>::new().unwrap();
    assert!(field.from_bytes_be(&728u16.to_be_bytes()).is_ok());
    for (bytes, cause) in
        [(&729u16.to_be_bytes()[..], "not below 3^6"), (&[], "2 bytes, not 0"), (&[0; 3], "not 3")]
    {
        let error = field.from_bytes_be(bytes).unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(cause));
    }
    assert!(owned(2, 9).from_bytes_le(&[0, 2]).is_err());
}

#[test]
#[cfg(feature = "rand")]
fn rand_draws_every_element_equally_often() {
    use rand::RngExt;
    let (mut rng, runtime) = (SeededRng::new(1), owned(3, 2));
    let mut counts = std::collections::BTreeMap::new();
    for _ in 0..3000 {
        let fixed = rng.random::<Gf3<2>>().coefficients();
        let borrowed = rng.sample(runtime.ternary().unwrap()).coefficients();
        for drawn in [fixed, borrowed, rng.sample(&runtime).coefficients()] {
            *counts.entry(drawn).or_insert(0u32) += 1;
        }
    }
    // Five standard deviations.
    assert!(counts.len() == 9 && counts.values().all(|count| count.abs_diff(1000) < 150));
}

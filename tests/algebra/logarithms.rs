//! Discrete logarithms against the definition and PARI, and the notation that prints them.

use crate::common::{dense, gp, runtime};
use crate::in_fields;
use kloosterman::field::{Logarithms, Notation, RuntimeField, UnitGroup};
use kloosterman::num_bigint::BigUint;
use kloosterman::{ErrorKind, Field, FiniteField, Modulus, SeededRng};

fn conway(p: u32, n: usize) -> RuntimeField {
    RuntimeField::new(Modulus::conway(p, n).unwrap())
}

fn check_by_counting<F: FiniteField>(field: Field<F>) {
    for base in field.elements().skip(1) {
        let mut powers = vec![field.one()];
        powers.extend((1..).map(|k| base.powi(k)).take_while(|&a| a != field.one()));
        let logarithms = Logarithms::with_base(base).unwrap();
        assert_eq!(*logarithms.order(), powers.len().into());
        for a in field.elements() {
            let expected = powers.iter().position(|&power| power == a).map(BigUint::from);
            assert_eq!(logarithms.of(a).ok(), expected, "{a} to the base {base} in {field:?}");
        }
        if base == field.t() {
            assert_eq!(Logarithms::new(field).is_ok(), field.order() == (powers.len() + 1).into());
        }
    }
}

#[test]
fn logarithms_to_every_base_are_those_found_by_counting() {
    for (p, n) in [(2, 1), (2, 2), (2, 4), (2, 6), (3, 1), (3, 2), (3, 4)] {
        in_fields!(field = dense(p, n) => check_by_counting(field));
    }
}

/// 2^31 − 1 is a prime for a table, 3^32 − 1 has 2^7, and 2^75 − 1 takes two words.
#[test]
fn logarithms_undo_powers() {
    for (p, n) in [(2, 31), (2, 60), (2, 75), (3, 32), (3, 47)] {
        in_fields!(field = conway(p, n) => {
            let (logarithms, rng) = (Logarithms::new(field).unwrap(), &mut SeededRng::new(1));
            let units = field.order() - 1u8;
            let random = [(); 4].map(|()| field.random(rng).to_integer() % &units);
            for k in random.into_iter().chain([0u8.into(), &units - 1u8]) {
                assert_eq!(logarithms.of(field.t().power(&k)), Ok(k));
            }
        });
    }
}

/// 2^49 − 1 has the prime factor 4432676798593, which is too large for a table.
#[test]
fn the_rho_method_serves_the_largest_primes() {
    let runtime = conway(2, 49);
    let (field, k) = (runtime.binary().unwrap(), BigUint::from(314_159_265_358_979u64));
    assert_eq!(Logarithms::new(field).unwrap().of(field.t().power(&k)), Ok(k));
}

#[test]
fn logarithms_agree_with_pari() {
    gp::referee("", || {
        let (rng, mut cases) = (&mut SeededRng::new(2), Vec::new());
        for (p, n) in [(2, 11), (2, 24), (2, 64), (2, 72), (3, 9), (3, 20), (3, 40)] {
            in_fields!(field = dense(p, n) => {
                let base = UnitGroup::new(field).unwrap().primitive_element();
                let (a, modulus) = (field.random(rng), field.modulus());
                let line = format!(
                    "t = 't; t = ffgen(Mod(1, {p}) * ({modulus})); print(fflog({a}, {base}))"
                );
                cases.push((line, Logarithms::with_base(base).unwrap().of(a).unwrap().to_string()));
            });
        }
        cases
    });
}

#[test]
fn refusals_say_why() {
    let (aes, mersenne) = (runtime(2, 8), runtime(2, 89));
    let (aes, mersenne) = (aes.binary().unwrap(), mersenne.binary().unwrap());
    let error = Logarithms::new(aes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    assert!(error.to_string().contains("not primitive modulo t^8 + t^4 + t^3 + t + 1"), "{error}");
    for error in [Logarithms::new(mersenne), Logarithms::with_base(mersenne.t())] {
        let error = error.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains("prime factor 618970019642690137449562111"), "{error}");
    }
    let logarithms = Logarithms::with_base(aes.t()).unwrap();
    let cause = |a| logarithms.of(a).unwrap_err().to_string();
    assert_eq!(cause(aes.zero()), "0 has no logarithm");
    assert!(cause(aes.t() + aes.one()).ends_with("its order is 51"));
    assert_eq!(logarithms.of(mersenne.one()).unwrap_err().kind(), ErrorKind::FieldMismatch);
    assert!(Logarithms::with_base(aes.zero()).is_err());
    assert!(Logarithms::with_factors(aes.t(), &[7u8.into()]).is_err());

    let root_zero = RuntimeField::new(Modulus::from_coefficients(2, &[0, 1]).unwrap());
    let error = Logarithms::new(root_zero.binary().unwrap()).unwrap_err();
    assert!(error.to_string().contains("since it is 0"), "{error}");
}

/// 2^83 − 1 is 167 times a prime of 76 bits.
#[test]
fn only_the_order_of_the_base_must_be_smooth() {
    let runtime = conway(2, 83);
    let field = runtime.binary().unwrap();
    let base = field.t().power(&((field.order() - 1u8) / 167u8));
    assert_eq!(Logarithms::with_base(base).unwrap().of(base.powi(100)), Ok(100u8.into()));
}

#[test]
fn powers_read_back() {
    for (p, n) in [(2, 1), (2, 2), (2, 8), (2, 64), (3, 1), (3, 5), (3, 40)] {
        in_fields!(field = conway(p, n) => {
            assert_eq!(Notation::Power.format(field.zero()), "0");
            assert_eq!(Notation::Power.format(field.one()), "t^0");
            let rng = &mut SeededRng::new(3);
            for a in (0..20).map(|_| field.random(rng)) {
                assert_eq!(field.parse(&Notation::Power.try_format(a).unwrap()), Ok(a));
            }
        });
    }
    let aes = runtime(2, 8);
    let a = aes.binary().unwrap().parse("t^2 + 1").unwrap();
    assert!(Notation::Power.try_format(a).is_err());
    assert_eq!(Notation::Power.format(a), "t^2 + 1");
}

/// The moduli are Conway's, and 7 is a primitive root modulo 2^31 − 1.
#[cfg(feature = "general")]
#[test]
fn fields_of_other_primes_print_powers() {
    use kloosterman::field::GeneralField;
    let p = (1 << 31) - 1;
    for (p, modulus) in [(5, &[3, 3, 0, 1][..]), (7, &[3, 6, 1]), (2, &[1, 1, 1]), (p, &[p - 7, 1])]
    {
        let field = GeneralField::with_modulus(p, modulus).unwrap();
        for k in (0..40u64).map(|k| k.pow(7) % (field.order() - 1u8)) {
            let (a, text) = (field.t().pow(&k), format!("t^{k}"));
            assert_eq!(a.try_format(Notation::Power).as_ref(), Ok(&text));
            assert_eq!(field.parse(&text), Ok(a));
        }
        assert_eq!(field.parse("0").unwrap().format(Notation::Power), "0");
    }
}

//! Every row of the catalogue is a zero, in any modulus.

use kloosterman::field::RuntimeField;
use kloosterman::sum::kloosterman_sum;
use kloosterman::zeros::{Walk, known};
use kloosterman::{ErrorKind, Field, FiniteField, Gf2, Gf3, Modulus, is_kloosterman_zero, modulus};

fn rows() -> Vec<(u32, usize, &'static str)> {
    let lines =
        include_str!("../src/zeros/catalogue.txt").lines().filter(|line| !line.starts_with('#'));
    let row = |line: &'static str| {
        let [p, n, zero] = line.split(['^', ' ']).collect::<Vec<_>>()[..] else { panic!("{line}") };
        (p.parse().unwrap(), n.parse().unwrap(), zero)
    };
    lines.map(row).collect()
}

/// The division test and the canonical lift are independent of each other.
fn check<F: FiniteField>(field: Field<F>, row: Option<&str>) {
    let a = known(field).unwrap();
    assert!(is_kloosterman_zero(a), "{field:?}");
    assert_eq!(kloosterman_sum(a), 0.into(), "{field:?}");
    assert!(row.is_none_or(|row| field.parse(row) == Ok(a)), "{field:?}");
}

#[test]
fn every_row_is_a_zero_in_the_default_and_the_conway_modulus() {
    for (p, n, zero) in rows() {
        let conway = Modulus::conway(p, n).ok().map(|modulus| (modulus, None));
        for (modulus, row) in
            conway.into_iter().chain([(Modulus::least(p, n).unwrap(), Some(zero))])
        {
            let runtime = RuntimeField::new(modulus);
            match runtime.field::<2, 128>() {
                Ok(field) => check(field, row),
                Err(_) => check(runtime.field::<3, 128>().unwrap(), row),
            }
        }
    }
}

#[test]
fn the_rows_are_in_order_and_leave_no_gap() {
    let fields: Vec<_> = rows().into_iter().map(|(p, n, _)| (p, n)).collect();
    assert!(fields.is_sorted_by(|a, b| a < b));
    for field in (2..=90).map(|n| (2, n)).chain((1..=54).map(|n| (3, n))) {
        assert!(fields.contains(&field), "{field:?}");
    }
}

#[test]
fn a_compile_time_modulus_gets_its_zero_and_a_walk_from_it() {
    modulus!(Paper: GF(3^47) = "t^47 - t^4 - t^2 - t + 1");
    let field = Field::<Gf3<47, Paper>>::new().unwrap();
    check(field, None);
    let zeros = Walk::from_catalogue(field).unwrap().orbits(true).lazy().unwrap().take(20);
    assert_eq!(zeros.filter(|a| is_kloosterman_zero(*a.as_ref().unwrap())).count(), 20);
}

#[test]
fn a_missing_row_is_explained() {
    let error = known(Field::<Gf2<127>>::new().unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unavailable);
    assert!(error.to_string().contains("degrees 2 to "), "{error}");
    assert!(
        known(Field::<Gf2<1>>::new().unwrap())
            .unwrap_err()
            .to_string()
            .contains("has no zero: K(1) = 2")
    );
}

//! What Ahmadi and Granger published: two tables, a closed formula and two zeros.

mod common;

use common::{paper, runtime};
use kloosterman::curve::{Curve, Hessian, Lambda, Weierstrass};
use kloosterman::sum::heights;
use kloosterman::{
    Field, FiniteField, Gf, Gf2, Gf3, Modulus, height, is_kloosterman_zero, modulus, sylow,
};

/// The row of a table, from the height of every a.
fn row<F: FiniteField>(field: Field<F>, columns: usize, height: impl Fn(F) -> usize) -> Vec<u64> {
    let mut row = vec![0; columns];
    for a in field.elements().skip(1) {
        row.iter_mut().take(height(a)).for_each(|count| *count += 1);
    }
    row
}

fn check_row<F: FiniteField>(field: Field<F>, published: &[u64], back_end: impl Fn(F) -> usize) {
    let columns = published.len();
    assert_eq!(row(field, columns, back_end), published);
    assert_eq!(row(field, columns, |a| height(a).unwrap()), published);
    assert_eq!(row(field, columns, |a| sylow(&Weierstrass::new(a).unwrap()).height), published);
    let heights = heights(field).unwrap();
    assert_eq!(heights.row(), &published[..field.degree()]);
    assert_eq!(heights.at_least(columns), published[columns - 1]);
}

#[test]
fn table_1_on_every_back_end() {
    for (n, published) in (1..).zip(paper::TABLE_1) {
        let runtime = runtime(2, n);
        let field = runtime.field::<2, 64>().unwrap();
        check_row(field, published, |a| sylow(&Lambda::new(a).unwrap()).height);
    }
}

#[test]
fn table_2_on_every_back_end() {
    for (n, published) in (1..).zip(paper::TABLE_2) {
        let runtime = runtime(3, n);
        let field = runtime.field::<3, 64>().unwrap();
        check_row(field, published, |a| sylow(&Hessian::new(a).unwrap()).height);
    }
}

/// Lisoněk and Moisio's (2^n − (−1 + i)^n − (−1 − i)^n)/4, which counts a = 0 too.
#[test]
fn column_4_obeys_its_closed_formula() {
    let (mut real, mut imaginary) = (2, 2);
    for n in 4..=22 {
        (real, imaginary) = (-real - imaginary, real - imaginary);
        let count = heights(runtime(2, n).field::<2, 64>().unwrap()).unwrap().at_least(4);
        assert_eq!(count as i64 + 1, ((1 << n) - 2 * real) / 4, "n = {n}");
    }
}

/// The height is n, and the generator has order p^n.
fn check_zero<C: Curve>(curve: C) {
    let (subgroup, field) = (sylow(&curve), curve.a().field());
    assert_eq!(subgroup.height, field.degree());
    assert!(curve.contains(subgroup.generator));
    assert_eq!(curve.multiply(subgroup.generator, field.order()), curve.identity());
    let bottom = curve.multiply(subgroup.generator, field.order() / field.characteristic());
    assert_eq!(bottom, curve.torsion_point());
}

#[test]
fn the_binary_zero_on_every_back_end() {
    let a: Gf2<75> = paper::BINARY_ZERO.parse().unwrap();
    assert_eq!(Ok(a.field().modulus()), Modulus::parse(2, paper::BINARY_MODULUS));
    assert!(is_kloosterman_zero(a) && is_kloosterman_zero(a.frobenius()));
    assert!(!is_kloosterman_zero(a + a.field().t()));
    check_zero(Weierstrass::new(a).unwrap());
    check_zero(Lambda::new(a).unwrap());
}

#[test]
fn the_ternary_zero_on_every_back_end() {
    modulus!(Paper: GF(3^47) = paper::TERNARY_MODULUS);
    let a: Gf3<47, Paper> = paper::TERNARY_ZERO.parse().unwrap();
    assert!(is_kloosterman_zero(a) && is_kloosterman_zero(a.frobenius()));
    assert!(!is_kloosterman_zero(-a));
    check_zero(Weierstrass::new(a).unwrap());
    check_zero(Hessian::new(a).unwrap());
}

/// The names in this program are fixed.
#[test]
fn the_promised_interface() -> Result<(), Box<dyn std::error::Error>> {
    let a: Gf2<75> = "0x6f11bb84eb0ed5416a5".parse()?;
    assert!(is_kloosterman_zero(a));
    assert_eq!(sylow(&Lambda::new(a)?).height, 75);
    assert_eq!(sylow(&Weierstrass::new(a)?).height, 75);

    let b: Gf<3, 97> = "t^5 - t + 1".parse()?;
    let c: Gf3<97> = b * b + b;
    assert_eq!(sylow(&Hessian::new(c)?).height, sylow(&Weierstrass::new(c)?).height);
    Ok(())
}

//! Benchmarks of the count, the isogeny walk and isomorphisms, on one thread.
//!
//! Each ends with a ratio to PARI/GP, if `gp` is on the path, or to the whole-field transform.

mod common;

use common::{compare, pari_seconds, seconds};
use criterion::Criterion;
use kloosterman::field::{Isomorphism, RuntimeField};
use kloosterman::sum::spectrum;
use kloosterman::zeros::{Walk, count};
use kloosterman::{Field, FiniteField, Gf2, Gf3, Modulus, is_kloosterman_zero};
use std::time::Duration;

/// Orbits taken from each walk.
const ORBITS: usize = 50_000;

fn counting<F: FiniteField>(c: &mut Criterion, field: Field<F>) {
    let name = format!("count/{field}");
    if let Some(ours) = seconds(c, &name, || count(field).unwrap()) {
        let pari = pari_seconds("", &format!("quadclassunit(1 - 4 * {})", field.order()));
        compare(&name, ours, "PARI's quadclassunit", pari);
        // In small fields this is the faster of PARI's two.
        if field.order().bits() < 48 {
            let pari = pari_seconds("", &format!("qfbhclassno(4 * {} - 1)", field.order()));
            compare(&name, ours, "PARI's qfbhclassno", pari);
        }
    }
}

/// PARI follows one cycle of the least split prime, and keeps no set of orbits.
fn walking<F: FiniteField>(c: &mut Criterion, zero: F) {
    let (field, walk) = (zero.field(), Walk::new(zero).unwrap().orbits(true).threads(1));
    let name = format!("walk/{field}");
    let orbits = || walk.clone().lazy().unwrap().take(ORBITS).map(Result::unwrap).last();
    if let Some(ours) = seconds(c, &name, orbits) {
        let (p, q, modulus) = (field.characteristic(), field.order(), field.modulus());
        let setup = format!(
            "l = 3; while(l == {p} || kronecker(1 - 4 * {q}, l) < 1, l = nextprime(l + 1));\n\
             Phi = polmodular(l) * Mod(1, {p});\n\
             t = ffgen(Mod(1, {p}) * ({modulus})); j = 1 / ({zero});\n\
             last = polrootsmod(subst(Phi, y, j))[1];"
        );
        let step = "[last, j] = [j, polrootsmod(subst(Phi, y, j) \\ (x - last))[1]]";
        let what = format!("{name}, an orbit");
        compare(&what, ours / ORBITS as f64, "PARI's polrootsmod", pari_seconds(&setup, step));
    }
}

fn listing<F: FiniteField>(c: &mut Criterion, field: Field<F>) {
    let name = format!("list/{field}");
    let walk = || {
        let start = field.elements().find(|&a| is_kloosterman_zero(a)).unwrap();
        Walk::new(start).unwrap().threads(1).all().unwrap().map(Result::unwrap).last()
    };
    if let Some(ours) = seconds(c, &name, walk) {
        let transform = seconds(c, &format!("{name}/transform"), || spectrum(field).unwrap());
        compare(&name, ours, "the transform", transform);
    }
}

fn changing_modulus<F: FiniteField, G: FiniteField>(
    c: &mut Criterion,
    from: Field<F>,
    to: Field<G>,
) {
    let name = format!("isomorphism/{from}");
    if let Some(ours) = seconds(c, &name, || Isomorphism::new(from, to).unwrap()) {
        let [from, to] = [from.modulus(), to.modulus()]
            .map(|modulus| format!("ffgen(Mod(1, {}) * ({modulus}))", F::CHARACTERISTIC));
        let pari = pari_seconds(&format!("a = {from}; b = {to};"), "ffembed(a, b)");
        compare(&name, ours, "PARI's ffembed", pari);
    }
}

fn main() -> Result<(), kloosterman::Error> {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    let c = &mut criterion;
    counting(c, Field::<Gf2<36>>::new()?);
    counting(c, Field::<Gf2<75>>::new()?);
    counting(c, Field::<Gf2<100>>::new()?);
    counting(c, Field::<Gf3<63>>::new()?);
    walking(c, "0x12a4165fe64b".parse::<Gf2<48>>()?);
    walking(c, "0x6f11bb84eb0ed5416a5".parse::<Gf2<75>>()?);
    walking(c, "0x2a13cefa58".parse::<Gf3<30>>()?);
    listing(c, Field::<Gf2<24>>::new()?);
    let polyval = RuntimeField::new(Modulus::parse(2, "t^128 + t^127 + t^126 + t^121 + 1")?);
    changing_modulus(c, Field::<Gf2<128>>::new()?, polyval.field::<2, 128>()?);
    criterion.final_summary();
    Ok(())
}

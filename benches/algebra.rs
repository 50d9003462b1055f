//! Times the algebra beside PARI/GP, on the same inputs, in dense moduli.
//!
//!     cargo bench --bench algebra [-- WORD…]
//!
//! Only the rows whose names hold every word are run. Without `gp` there are no ratios.

use kloosterman::bent::BentFunction;
use kloosterman::curve::EllipticCurve;
use kloosterman::field::{
    Embedding, FieldVisitor, Logarithms, NormalBasis, Polynomial, RuntimeField, UnitGroup,
};
use kloosterman::{BinaryField, Field, FiniteField, Modulus, SeededRng, TernaryField, zeros};
use std::io::{Seek, Write};
use std::{hint::black_box, process::Command, time::Instant};

/// Each side repeats its work for this long.
const MILLISECONDS: u128 = 100;

/// PARI is stopped after this long.
const PATIENCE_SECONDS: f64 = 5.0;

/// The seconds that PARI takes for `work`, which are infinite if it was stopped.
fn pari(setup: &str, work: &str) -> Option<f64> {
    let mut script = tempfile::tempfile().ok()?;
    let repeat =
        format!("k = 0; s = getabstime(); until(getabstime() - s > {MILLISECONDS}, {work}; k++)");
    writeln!(
        script,
        "default(parisize, 2^28);\n{setup};\nr = alarm({PATIENCE_SECONDS}, {repeat});\n\
         print(if(type(r) == \"t_ERROR\", if(errname(r) == \"e_ALARM\", \"inf\"), (getabstime() - s) / 1000. / k))"
    )
    .ok()?;
    script.rewind().ok()?;
    let output = Command::new("gp").args(["-q", "-f"]).stdin(script).output().ok()?;
    let seconds = String::from_utf8(output.stdout).ok()?.trim().replace(" E", "E").parse().ok();
    seconds.filter(|&seconds| seconds > 0.0)
}

/// Times `work`, and beside it PARI's (setup, work) if there is one.
fn row<T>(name: String, theirs: Option<(&str, &str)>, mut work: impl FnMut() -> T) {
    if std::env::args().skip(1).any(|word| !word.starts_with("--") && !name.contains(&word)) {
        return;
    }
    let (start, mut calls) = (Instant::now(), 0);
    while start.elapsed().as_millis() < MILLISECONDS {
        black_box(work());
        calls += 1;
    }
    let ours = start.elapsed().as_secs_f64() / f64::from(calls);
    print!("{name:36} {:10.3} ms", 1e3 * ours);
    match theirs.and_then(|(setup, work)| pari(setup, work)) {
        Some(f64::INFINITY) => {
            println!("   PARI stopped; ratio over {:.0}", PATIENCE_SECONDS / ours)
        }
        Some(pari) => println!("   PARI {:10.3} ms; ratio {:.1}", 1e3 * pari, pari / ours),
        None => println!(),
    }
}

fn dense(p: u32, n: usize, seed: u64) -> RuntimeField {
    RuntimeField::new(Modulus::random(p, n, &mut SeededRng::new(seed)).unwrap())
}

/// The rows of one field. `small` has the same characteristic.
fn rows<F: FiniteField, G: FiniteField>(small: impl Fn(usize) -> Field<G>, field: Field<F>) {
    let (p, n, rng) = (F::CHARACTERISTIC, field.degree(), &mut SeededRng::new(1));
    let (a, name) = (field.random(rng), |task: &str| format!("{task} {p}^{n}"));
    let setup = &format!("t = ffgen(Mod(1, {p}) * ({})); a = ({a}) * t^0", field.modulus());
    row(name("minimal polynomial"), Some((setup, "minpoly(a)")), || a.minimal_polynomial());
    row(name("normal basis"), None, || NormalBasis::new(field));
    for (i, m) in [n / 2, n].into_iter().enumerate().filter(|&(_, m)| n.is_multiple_of(m)) {
        let from = small(i);
        let setup = format!(
            "{setup}; u = ffgen(Mod(1, {p}) * Polrev({:?}))",
            from.modulus().coefficients()
        );
        let work = || Embedding::new(from, field);
        row(name(&format!("embedding of degree {m} in")), Some((&setup, "ffembed(u, t)")), work);
    }
    if n > 256 {
        return;
    }
    row(name("order"), Some((setup, "fforder(a)")), || a.multiplicative_order().unwrap());
    let primitive = || UnitGroup::new(field).unwrap().primitive_element();
    row(name("primitive element"), Some((setup, "ffprimroot(t)")), primitive);
    let g = primitive();
    if let Ok(logarithms) = Logarithms::with_base(g) {
        let setup = &format!("{setup}; g = ({g}) * t^0");
        let first = || Logarithms::with_base(g).unwrap().of(a);
        row(name("first logarithm"), Some((setup, "fflog(a, g)")), first);
        row(name("later logarithm"), Some((setup, "fflog(a, g)")), || logarithms.of(a));
    }
    if let Ok(curve) = EllipticCurve::new([(); 5].map(|()| field.random(rng))) {
        let (point, k) = (curve.random_point(rng), a.to_integer());
        let [x, y] = point.coordinates().unwrap();
        let list = curve.coefficients().map(|c| c.to_string()).join(", ");
        let setup = &format!("{setup}; E = ellinit([{list}] * t^0); P = [{x}, {y}] * t^0; m = {k}");
        row(name("multiple of a point"), Some((setup, "ellmul(E, P, m)")), || point * k.clone());
    }
    let mut random = || Polynomial::new(field, (0..=50).map(|_| field.random(rng))).unwrap();
    let (f, g) = (random(), random());
    let setup = &format!("{setup}; f = ({f}) * t^0; g = ({g}) * t^0");
    row(name("degree 50: product"), Some((setup, "f * g")), || &f * &g);
    row(name("degree 50: gcd"), Some((setup, "gcd(f, g)")), || f.gcd(&g));
    row(name("degree 50: roots"), Some((setup, "polrootsmod(f)")), || f.roots());
    row(name("degree 50: factors"), Some((setup, "factormod(f)")), || f.factors());
}

/// Two more fields, of half the degree and of the same degree.
struct Rows([RuntimeField; 2]);

impl FieldVisitor for Rows {
    type Output = ();
    fn binary<F: BinaryField>(self, field: Field<F>) {
        rows(|i| self.0[i].binary().unwrap(), field);
    }
    fn ternary<F: TernaryField>(self, field: Field<F>) {
        rows(|i| self.0[i].ternary().unwrap(), field);
    }
}

fn bent<F: FiniteField>(small: Field<F>, domain: Field<F>) {
    let f = BentFunction::new(zeros::known(small).unwrap(), domain).unwrap();
    let (table, size) =
        (f.truth_table().unwrap(), format!("{}^{}", F::CHARACTERISTIC, domain.degree()));
    row(format!("bent: truth table {size}"), None, || f.truth_table());
    row(format!("bent: Walsh spectrum {size}"), None, || table.walsh_spectrum());
}

fn main() {
    let binary = [8, 128, 163, 1021, 1024].map(|n| (2, n));
    for (p, n) in binary.into_iter().chain([6, 80, 97, 1021, 1024].map(|n| (3, n))) {
        dense(p, n, 1).visit(Rows([dense(p, n / 2, 2), dense(p, n, 2)]));
    }
    bent(dense(2, 12, 1).binary().unwrap(), dense(2, 24, 1).binary().unwrap());
    bent(dense(3, 7, 1).ternary().unwrap(), dense(3, 14, 1).ternary().unwrap());
}

//! Benchmarks of the exact sum against PARI/GP, and of Algorithm 1 against Lisoněk's test.
//!
//! Each comparison ends with a line of ratios. Those to PARI need `gp`, and are left out without it.

use criterion::Criterion;
use kloosterman::curve::{Curve, Hessian, Lambda};
use kloosterman::field::RuntimeField;
use kloosterman::sum::{ExactSums, lisonek_test};
use kloosterman::{
    Field, FiniteField, Gf2, Gf3, Modulus, SeededRng, batch, is_kloosterman_zero, sylow,
};
use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

/// Benchmarks `work` on random nonzero elements. Returns its calls per second, if it was timed.
fn rate<F: FiniteField, T>(
    c: &mut Criterion,
    name: &str,
    field: Field<F>,
    mut work: impl FnMut(F) -> T,
) -> Option<f64> {
    // So many that the branch predictor cannot learn them.
    let mut rng = SeededRng::new(1);
    let elements = std::iter::repeat_with(|| field.random(&mut rng)).filter(|&a| a != field.zero());
    let elements: Vec<F> = elements.take(1 << 16).collect();
    let (mut elements, mut calls, mut spent) = (elements.iter().cycle(), 0, Duration::ZERO);
    c.bench_function(&format!("{name}/{}^{}", F::CHARACTERISTIC, field.degree()), |bencher| {
        bencher.iter_custom(|count| {
            let start = Instant::now();
            for &a in elements.by_ref().take(count as usize) {
                black_box(work(black_box(a)));
            }
            let time = start.elapsed();
            (calls, spent) = (calls + count, spent + time);
            time
        });
    });
    (calls > 1).then(|| calls as f64 / spent.as_secs_f64())
}

/// Prints a rate beside that of PARI's exact sum.
fn compare_with_pari(p: u32, n: usize, rate: f64, how: &str) {
    let output = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/run"))
        .args(["pari", "sum", &p.to_string(), &n.to_string(), "1"])
        .output();
    let pari = output.ok().and_then(|output| String::from_utf8(output.stdout).ok());
    print!("GF({p}^{n}), {how}: {rate:.1} sums/s; ");
    match pari.and_then(|text| text.trim().parse::<f64>().ok()) {
        Some(pari) => println!("PARI {pari:.1} sums/s; ratio {:.1}\n", rate / pari),
        None => println!("no ratio, since PARI/GP did not run\n"),
    }
}

fn exact_sum<F: FiniteField>(c: &mut Criterion, field: Field<F>) {
    let sums = ExactSums::new(field);
    if let Some(rate) = rate(c, "sum", field, |a| sums.of(a)) {
        compare_with_pari(F::CHARACTERISTIC, field.degree(), rate, "one by one");
    }
    const MANY: usize = 256;
    let mut rng = SeededRng::new(2);
    let elements: Vec<F> = (0..MANY).map(|_| field.random(&mut rng)).collect();
    if field.degree() < 200
        && let Some(rate) = rate(c, "many-sums", field, |_| batch::sums(&elements))
    {
        compare_with_pari(F::CHARACTERISTIC, field.degree(), rate * MANY as f64, "in batches");
    }
}

fn exact_sums(c: &mut Criterion) {
    for (p, n) in [32, 75, 163, 571, 1024]
        .map(|n| (2, n))
        .into_iter()
        .chain([20, 47, 97, 1024].map(|n| (3, n)))
    {
        let runtime = RuntimeField::new(Modulus::least(p, n).unwrap());
        match runtime.binary() {
            Ok(field) => exact_sum(c, field),
            Err(_) => exact_sum(c, runtime.ternary().unwrap()),
        }
    }
}

/// The paper predicts a ratio of about n for p = 2, when Lisoněk's test follows a trace check.
fn speed_up<C: Curve>(
    c: &mut Criterion,
    field: Field<C::Element>,
    curve: impl Fn(C::Element) -> C,
) {
    let (n, mut rng) = (field.degree(), SeededRng::new(2));
    let lisonek = rate(c, "zero-test/lisonek", field, |a| {
        a.trace() == 0 && lisonek_test(&curve(a), &mut rng)
    });
    let published = rate(c, "zero-test/sylow", field, |a| sylow(&curve(a)).height == n);
    let fastest = rate(c, "zero-test/is_kloosterman_zero", field, is_kloosterman_zero);
    if let (Some(lisonek), Some(published), Some(fastest)) = (lisonek, published, fastest) {
        println!(
            "{field}: against Lisoněk's test after a trace check, sylow has the ratio {:.0} and \
             is_kloosterman_zero {:.0}; n = {n}\n",
            published / lisonek,
            fastest / lisonek
        );
    }
}

fn zero_tests(c: &mut Criterion) {
    speed_up(c, Field::<Gf2<75>>::new().unwrap(), |a| Lambda::new(a).unwrap());
    speed_up(c, Field::<Gf2<163>>::new().unwrap(), |a| Lambda::new(a).unwrap());
    speed_up(c, Field::<Gf3<47>>::new().unwrap(), |a| Hessian::new(a).unwrap());
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    exact_sums(&mut criterion);
    zero_tests(&mut criterion);
    criterion.final_summary();
}

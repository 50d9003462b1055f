//! The functions on slices, as ratios to the single test and to crrl's.

use criterion::{Criterion, Throughput};
use kloosterman::{Field, FiniteField, Gf2, Gf3, SeededRng, batch, is_kloosterman_zero};
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

/// Too many for the branch predictor to learn their heights.
const LENGTH: usize = 1 << 16;

/// Benchmarks `work`, and returns its best rate in elements a second if it was timed.
fn rate<T>(c: &mut Criterion, name: &str, mut work: impl FnMut() -> T) -> Option<f64> {
    let mut times = Vec::new();
    let mut group = c.benchmark_group("batch");
    group.sample_size(10).throughput(Throughput::Elements(LENGTH as u64));
    group.bench_function(name, |bencher| {
        bencher.iter(|| {
            let start = Instant::now();
            black_box(work());
            times.push(start.elapsed());
        });
    });
    times.iter().skip(1).min().map(|time| LENGTH as f64 / time.as_secs_f64())
}

/// The best of five runs of crrl's test, if it can be built.
fn crrl() -> Option<f64> {
    let mut command = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/run"));
    command.args(["crrl", "zero-test", "2", "127", "0.2"]);
    let rate = |_| String::from_utf8(command.output().ok()?.stdout).ok()?.trim().parse().ok();
    (0..5).filter_map(rate).reduce(f64::max)
}

fn compare<F: FiniteField>(c: &mut Criterion, field: Field<F>) -> Option<()> {
    let (p, n, mut rng) = (F::CHARACTERISTIC, field.degree(), SeededRng::new(1));
    let elements: Vec<F> = (0..LENGTH).map(|_| field.random(&mut rng)).collect();
    let (elements, name) = (black_box(&elements[..]), |job| format!("{p}^{n}/{job}"));
    let count = || elements.iter().filter(|&&a| is_kloosterman_zero(a)).count();
    let single = rate(c, &name("single"), count);
    let zeros = rate(c, &name("zeros"), || batch::zeros(elements));
    let heights = rate(c, &name("heights"), || batch::heights(elements));
    rate(c, &name("inverses"), || batch::inverses(elements));

    let rows = [("single", single?), ("zeros", zeros?), ("heights", heights?)];
    let peer = if (p, n) == (2, 127) { crrl() } else { None };
    for (job, rate) in rows {
        let to_peer = peer.map_or(String::new(), |peer| format!(", {:.1} times crrl", rate / peer));
        let (time, to_single) = (1e9 / rate, rate / single?);
        println!("{}: {time:.1} ns, {to_single:.1} times the single test{to_peer}", name(job));
    }
    Some(())
}

fn main() {
    let c = &mut Criterion::default().configure_from_args();
    compare(c, Field::<Gf2<75>>::new().unwrap());
    compare(c, Field::<Gf2<127>>::new().unwrap());
    compare(c, Field::<Gf2<163>>::new().unwrap());
    compare(c, Field::<Gf2<233>>::new().unwrap());
    compare(c, Field::<Gf2<48>>::new().unwrap());
    compare(c, Field::<Gf3<47>>::new().unwrap());
    c.final_summary();
}

//! Arithmetic on single elements.
//!
//! A `latency` figure is the time of one step in a chain where each waits for the last. A
//! `throughput` figure is the time for each of many independent ones. `benches/peers/scalar` reads
//! some of these by name.

use criterion::{Bencher, Criterion};
use kloosterman::field::RuntimeField;
use kloosterman::{Field, FiniteField, Gf, Modulus, SeededRng, is_kloosterman_zero};
use std::hint::black_box;
use std::time::{Duration, Instant};

const INDEPENDENT: usize = 32;

fn chain<F: FiniteField>(bencher: &mut Bencher, [a, b]: [F; 2], step: impl Fn(F, F) -> F) {
    bencher.iter_custom(|count| {
        // The sums keep the running value out of the memory that `black_box` sees.
        let (start, first) = (Instant::now(), black_box(a) + b);
        black_box((0..count).fold(first, |a, _| step(a, b)) + b);
        start.elapsed()
    });
}

fn independent_products<F: FiniteField>(bencher: &mut Bencher, mut values: [F; INDEPENDENT]) {
    let factors = values;
    bencher.iter_custom(|count| {
        let (start, rounds) = (Instant::now(), count.div_ceil(INDEPENDENT as u64));
        for _ in 0..rounds {
            values.iter_mut().zip(&factors).for_each(|(value, factor)| *value *= *factor);
            black_box(&mut values);
        }
        start.elapsed().mul_f64(count as f64 / (rounds * INDEPENDENT as u64) as f64)
    });
}

fn measure<F: FiniteField>(criterion: &mut Criterion, form: &str, field: Field<F>) {
    let name = format!("{form}/{}^{}", field.characteristic(), field.degree());
    let (mut group, mut rng) = (criterion.benchmark_group(name), SeededRng::new(1));
    let values = std::array::from_fn(|_| field.random(&mut rng));
    let pair = [values[0], values[1]];

    group.bench_function("product/latency", |b| chain(b, pair, |a, b| a * b));
    group.bench_function("product/throughput", |b| independent_products(b, values));
    group.bench_function("frobenius/latency", |b| chain(b, pair, |a, _| a.frobenius()));
    group.bench_function("pth-root/latency", |b| chain(b, pair, |a, _| a.pth_root()));
    group
        .bench_function("inverse/latency", |b| chain(b, pair, |a, b| a.inverse().unwrap_or(a) + b));
    // Drawing the element is timed too, as it is for the peers.
    group.bench_function("zero-test", |b| b.iter(|| is_kloosterman_zero(field.random(&mut rng))));
}

/// Each field as a `Gf`, and as a `DynGf` with no more room than it needs.
fn fields(criterion: &mut Criterion) {
    macro_rules! fields {
        ($($p:literal ^ $n:literal),*) => {$(
            measure(criterion, "Gf", Field::<Gf<$p, $n>>::new().unwrap());
            let runtime = RuntimeField::new(Modulus::least($p, $n).unwrap());
            measure(criterion, "DynGf", runtime.field::<$p, $n>().unwrap());
        )*};
    }
    fields!(2 ^ 75, 2 ^ 127, 2 ^ 163, 2 ^ 571, 3 ^ 47, 3 ^ 97);
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .sample_size(20)
        .nresamples(2000)
        .configure_from_args();
    fields(&mut criterion);
    criterion.final_summary();
}

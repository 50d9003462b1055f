//! Work on a whole field, on one thread, beside the height of each element in turn.

use criterion::{Criterion, SamplingMode, Throughput};
use kloosterman::sum::{HeightCensus, spectrum};
use kloosterman::{Field, FiniteField, Gf2, Gf3, height};
use std::time::Duration;

fn measure<F: FiniteField>(criterion: &mut Criterion, field: Field<F>) {
    let (p, n) = (field.characteristic(), field.degree());
    let mut group = criterion.benchmark_group(format!("whole-field/{p}^{n}"));
    group.sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::Elements(u64::from(p).pow(n as u32)));
    group.bench_function("spectrum", |b| b.iter(|| spectrum(field).unwrap().histogram()));
    group.bench_function("heights", |b| b.iter(|| HeightCensus::new(field).threads(1).run()));
    group.bench_function("height-of-each", |b| {
        b.iter(|| field.elements().flat_map(height).sum::<usize>());
    });
}

fn main() {
    let criterion = &mut Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(1))
        .nresamples(2000)
        .configure_from_args();
    measure(criterion, Field::<Gf2<20>>::new().unwrap());
    measure(criterion, Field::<Gf3<12>>::new().unwrap());
    criterion.final_summary();
}

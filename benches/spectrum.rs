//! Work on a whole field, on one thread: heights beside the height of each element in turn, and Walsh
//! spectra beside the table of all sums.

use criterion::{Criterion, SamplingMode, Throughput};
use kloosterman::bent::TraceFunction;
use kloosterman::sum::{HeightCensus, spectrum};
use kloosterman::{Field, FiniteField, Gf2, Gf3, height};
use std::hint::black_box;
use std::time::{Duration, Instant};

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

/// The least of five times, in seconds. The first run may wait for the system to find its memory.
fn best<T>(work: impl Fn() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        let result = black_box(work());
        (start.elapsed().as_secs_f64(), result).0
    };
    (0..5).map(time).fold(f64::INFINITY, f64::min)
}

fn tables<F: FiniteField>(field: Field<F>, terms: &[&str]) {
    let sums = best(|| spectrum(field).unwrap());
    println!("all sums of {field}: {sums:.3} s");
    for term in terms {
        let f = TraceFunction::parse(field, term).unwrap();
        let walsh = best(|| f.walsh_spectrum().unwrap().histogram().unwrap());
        println!("Walsh histogram of {f}: {walsh:.3} s, {:.1} times as long", walsh / sums);
    }
}

fn main() {
    // These take seconds each, so they run only if no benchmark is named, or `tables` is.
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments == ["--bench"] || arguments.iter().any(|word| word == "tables") {
        // The last exponent has as many signed digits as any.
        tables(
            Field::<Gf2<24>>::new().unwrap(),
            &["x^3", "x^-1", "t*x^1234567", "x^((2^24 - 1)/3 + 1)"],
        );
        tables(Field::<Gf2<28>>::new().unwrap(), &[]);
        tables(Field::<Gf3<17>>::new().unwrap(), &[]);
    }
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

//! The time of short searches, from set-up to the last result, on each kernel. The bench `rates`
//! measures long ones against the peers.

use criterion::Criterion;
use kloosterman::search::Search;
use kloosterman::{Field, FiniteField, Gf2, Gf3, Kernel};
use std::time::Duration;

fn first_zero<F: FiniteField>(c: &mut Criterion, field: Field<F>) {
    let mut group =
        c.benchmark_group(format!("first-zero/{}^{}", F::CHARACTERISTIC, field.degree()));
    group
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(2));
    for kernel in Kernel::available() {
        let mut seeds = 0..;
        group.bench_function(kernel.name(), |bencher| {
            bencher.iter(|| {
                Search::new(field)
                    .kernel(kernel)
                    .threads(1)
                    .seed(seeds.next().unwrap())
                    .run()
                    .unwrap()
            });
        });
    }
    group.finish();
}

fn main() {
    let c = &mut Criterion::default().configure_from_args();
    first_zero(c, Field::<Gf2<32>>::new().unwrap());
    first_zero(c, Field::<Gf2<48>>::new().unwrap());
    first_zero(c, Field::<Gf3<30>>::new().unwrap());
    c.final_summary();
}

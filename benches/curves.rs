//! The back ends side by side: Algorithm 1 on random elements, the group law, and division by p.

use criterion::Criterion;
use kloosterman::curve::{Curve, Hessian, Lambda, Weierstrass};
use kloosterman::{Field, FiniteField, Gf2, Gf3, SeededRng, height, sylow};
use std::hint::black_box;
use std::time::Duration;

fn name<F: FiniteField>(field: Field<F>) -> String {
    format!("curves/{}^{}", field.characteristic(), field.degree())
}

fn back_end<C: Curve>(
    criterion: &mut Criterion,
    field: Field<C::Element>,
    label: &str,
    new: impl Fn(C::Element) -> C,
) {
    let (mut group, mut rng) = (criterion.benchmark_group(name(field)), SeededRng::new(1));
    // Fresh elements each time, or the processor would learn their heights.
    group.bench_function(format!("sylow/{label}"), |b| {
        b.iter(|| sylow(&new(field.random(&mut rng))));
    });

    let curve = new(field.random(&mut rng));
    let point = curve.multiply(curve.random_point(&mut rng), field.characteristic());
    let k = field.random(&mut rng).to_integer();
    let other = curve.random_point(&mut rng);
    group.bench_function(format!("add/{label}"), |b| b.iter(|| curve.add(black_box(point), other)));
    group.bench_function(format!("double/{label}"), |b| b.iter(|| curve.double(black_box(point))));
    group.bench_function(format!("triple/{label}"), |b| b.iter(|| curve.triple(black_box(point))));
    group.bench_function(format!("divide/{label}"), |b| b.iter(|| curve.divide(black_box(point))));
    group.bench_function(format!("multiply/{label}"), |b| {
        b.iter(|| curve.multiply(black_box(point), k.clone()));
    });
}

/// `Weierstrass`, the other back end of the characteristic, and the height alone.
fn measure<C: Curve>(
    criterion: &mut Criterion,
    field: Field<C::Element>,
    label: &str,
    new: impl Fn(C::Element) -> C,
) {
    back_end(criterion, field, "weierstrass", |a| Weierstrass::new(a).unwrap());
    back_end(criterion, field, label, new);
    let (mut group, mut rng) = (criterion.benchmark_group(name(field)), SeededRng::new(1));
    group.bench_function("height", |b| b.iter(|| height(field.random(&mut rng)).ok()));
}

fn main() {
    let criterion = &mut Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .nresamples(2000)
        .configure_from_args();
    measure(criterion, Field::<Gf2<75>>::new().unwrap(), "lambda", |a| Lambda::new(a).unwrap());
    measure(criterion, Field::<Gf2<163>>::new().unwrap(), "lambda", |a| Lambda::new(a).unwrap());
    measure(criterion, Field::<Gf3<47>>::new().unwrap(), "hessian", |a| Hessian::new(a).unwrap());
    criterion.final_summary();
}

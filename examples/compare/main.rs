//! Compares the back ends: the same answers, at different costs.
//!
//!     cargo run --release --example compare

mod counted;

use counted::{Counted, OPERATIONS, count};
use kloosterman::curve::{Hessian, Lambda, Weierstrass};
use kloosterman::{Error, FiniteField, Gf2, Gf3, SeededRng, height, modulus, sylow};
use std::hint::black_box;
use std::time::{Duration, Instant};

modulus!(Paper: GF(3^47) = "t^47 - t^4 - t^2 - t + 1");

const SAMPLES: usize = 10_000;

/// One way to the height, on plain elements and on counting ones.
struct Method<F> {
    name: &'static str,
    plain: fn(F) -> Result<usize, Error>,
    counted: fn(Counted<F>) -> Result<usize, Error>,
}

macro_rules! method {
    ($name:literal, $height:expr) => {
        Method { name: $name, plain: $height, counted: $height }
    };
}

/// The mean time of `work` in nanoseconds, over a tenth of a second.
fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    let (start, mut runs) = (Instant::now(), 0.0);
    while start.elapsed() < Duration::from_millis(100) {
        black_box(work());
        runs += 1.0;
    }
    start.elapsed().as_nanos() as f64 / runs
}

fn compare<F: FiniteField>(zero: F, methods: [Method<F>; 3]) -> Result<(), Error> {
    let (field, mut rng) = (zero.field(), SeededRng::new(1));
    let samples: Vec<F> = (0..SAMPLES).map(|_| field.random(&mut rng)).collect();
    let heights_by = |height: fn(F) -> _| -> Result<Vec<usize>, Error> {
        samples.iter().map(|&a| height(a)).collect()
    };
    // The first point is known: it has order 4 or 3.
    let steps = (field.degree() - if field.characteristic() == 2 { 2 } else { 1 }) as f64;
    for Method { name, plain, counted } in methods {
        let (top, heights) = (plain(zero)?, heights_by(plain)?);
        assert_eq!((top, &heights), (field.degree(), &heights_by(height)?));
        let mean = heights.iter().sum::<usize>() as f64 / SAMPLES as f64;
        print!("{field:9} {name:12} {top:4} {mean:7.4}");
        for operations in count(|| counted(Counted(zero))) {
            print!(" {:6.0}", f64::from(operations) / steps);
        }
        let step = time(|| plain(black_box(zero))) / steps;
        let test = time(|| heights_by(plain)) / SAMPLES as f64;
        println!(" {step:8.1} {test:8.1}");
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    println!("{:22} {:^12} {:^48} {:^17}", "", "height", "operations in a step", "nanoseconds");
    let operations = OPERATIONS.map(|name| format!(" {name:>6}")).concat();
    println!("{:9} {:12} zero    mean{operations}   a step   a test", "field", "back end");

    compare(
        "0x6f11bb84eb0ed5416a5".parse::<Gf2<75>>()?,
        [
            method!("Weierstrass", |a| Ok(sylow(&Weierstrass::new(a)?).height)),
            method!("Lambda", |a| Ok(sylow(&Lambda::new(a)?).height)),
            method!("height()", height),
        ],
    )?;
    compare(
        "14012797980583943128936".parse::<Gf3<47, Paper>>()?,
        [
            method!("Weierstrass", |a| Ok(sylow(&Weierstrass::new(a)?).height)),
            method!("Hessian", |a| Ok(sylow(&Hessian::new(a)?).height)),
            method!("height()", height),
        ],
    )?;

    println!(
        "\nSteps are measured on Ahmadi and Granger's zeros; the mean and a test on {SAMPLES}"
    );
    println!("random elements. \"root\" is the p-th root, and \"solve\" a root of x^p - x = b.");
    Ok(())
}

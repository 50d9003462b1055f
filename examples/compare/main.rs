//! Compares the back ends: the same answers, at different costs.
//!
//!     cargo run --release --example compare

mod counted;

use counted::{Counted, OPERATIONS, count};
use kloosterman::curve::{Curve, Hessian, Lambda, Weierstrass};
use kloosterman::{Error, FiniteField, Gf2, Gf3, SeededRng, height, modulus, sylow};
use std::hint::black_box;
use std::time::{Duration, Instant};

modulus!(Paper: GF(3^47) = "t^47 - t^4 - t^2 - t + 1");

/// Ahmadi and Granger's two zeros.
const BINARY_ZERO: Gf2<75> = Gf2::literal("0x6f11bb84eb0ed5416a5");
const TERNARY_ZERO: Gf3<47, Paper> = Gf3::literal("14012797980583943128936");

/// Enough random elements that the processor cannot learn their heights.
const SAMPLES: usize = 20_000;

const ADVICE: &str = "\
Which to choose:
  For a height or the zero test, height(): it needs no curve and takes no p-th roots.
  For a generator, divisions or triples, Lambda if p = 2 and Hessian if p = 3.
  For single sums, or to exchange (x, y) with other software, Weierstrass. Every sum takes an
  inversion, and it has the fewest products besides.
  For large multiples it matters little: Lambda saves squares, and Hessian is level.";

/// Work that does one operation so many times.
struct Job {
    operation: &'static str,
    times: usize,
    work: Box<dyn Fn()>,
}

impl Job {
    fn new<I, O>(operation: &'static str, inputs: Vec<I>, work: impl Fn(I) -> O + 'static) -> Self
    where
        I: Copy + 'static,
    {
        let times = inputs.len();
        let work = move || black_box(&inputs).iter().for_each(|&input| _ = black_box(&work(input)));
        Self { operation, times, work: Box::new(work) }
    }

    /// The least of several timings, for one operation.
    fn nanoseconds(&self) -> f64 {
        let (start, mut least) = (Instant::now(), Duration::MAX);
        while start.elapsed() < Duration::from_millis(50) {
            let round = Instant::now();
            (self.work)();
            least = least.min(round.elapsed());
        }
        least.as_nanos() as f64 / self.times as f64
    }
}

/// Algorithm 1, on a zero and on random elements.
fn climbs<F: FiniteField + 'static>(
    zero: F,
    climb: impl Fn(F) -> usize + Copy + 'static,
) -> Vec<Job> {
    let rng = &mut SeededRng::new(1);
    let samples: Vec<F> = (0..SAMPLES).map(|_| zero.field().random(rng)).collect();
    assert_eq!(climb(zero), zero.field().degree());
    assert!(samples.iter().all(|&a| Ok(climb(a)) == height(a)));
    vec![Job::new("test a zero", vec![zero; 16], climb), Job::new("test any a", samples, climb)]
}

/// Every operation of one back end.
fn jobs<C: Curve + Copy + 'static>(
    zero: C::Element,
    new: impl Fn(C::Element) -> Result<C, Error> + Copy + 'static,
) -> Result<Vec<Job>, Error> {
    let (curve, field, rng) = (new(zero)?, zero.field(), &mut SeededRng::new(2));
    // Multiples of p, so that each can be divided.
    let mut point = || curve.multiply(curve.random_point(rng), field.characteristic());
    let (points, other) = ((0..64).map(|_| point()).collect::<Vec<_>>(), point());
    // About as large as the group, with digits of no pattern.
    let k = field.order() * 618_033_988_749_894_848u64 / 10u64.pow(18);
    let mut jobs = vec![
        Job::new("P + Q", points.clone(), move |p| curve.add(p, other)),
        Job::new("[2]P", points.clone(), move |p| curve.double(p)),
        Job::new("[3]P", points.clone(), move |p| curve.triple(p)),
        Job::new("[k]P, k near q", points.clone(), move |p| curve.multiply(p, k.clone())),
        Job::new("P / p", points, move |p| curve.divide(p)),
    ];
    jobs.extend(climbs(zero, move |a| new(a).map_or(0, |curve| sylow(&curve).height)));
    Ok(jobs)
}

/// A name, its jobs on plain elements, and the same jobs on counting ones.
type BackEnd = (&'static str, Vec<Job>, Vec<Job>);

macro_rules! back_ends {
    ($zero:expr, $($curve:ident),*) => {[
        $((stringify!($curve), jobs($zero, $curve::new)?, jobs(Counted($zero), $curve::new)?),)*
        (
            "height()",
            climbs($zero, |a| height(a).unwrap_or(0)),
            climbs(Counted($zero), |a| height(a).unwrap_or(0)),
        ),
    ]};
}

fn print_table(field: impl std::fmt::Display, back_ends: [BackEnd; 3]) {
    let names = OPERATIONS.map(|name| format!(" {name:>6}")).concat();
    println!("{field:14} {:11}{names} {:>9}", "back end", "ns");
    for operation in back_ends[0].1.iter().map(|job| job.operation) {
        let mut label = operation;
        for (name, plain, counted) in &back_ends {
            let Some(i) = plain.iter().position(|job| job.operation == operation) else { continue };
            print!("{:14} {name:11}", std::mem::take(&mut label));
            for total in count(&counted[i].work) {
                let mean = format!("{:.1}", f64::from(total) / counted[i].times as f64);
                print!(" {:>6}", if total == 0 { "." } else { mean.trim_end_matches(".0") });
            }
            println!(" {:9.0}", plain[i].nanoseconds());
        }
    }
    println!();
}

fn main() -> Result<(), Error> {
    print_table(BINARY_ZERO.field(), back_ends!(BINARY_ZERO, Weierstrass, Lambda));
    print_table(TERNARY_ZERO.field(), back_ends!(TERNARY_ZERO, Weierstrass, Hessian));
    println!("\"root\" is the p-th root, and \"solve\" a root of x^p - x = b.\n\n{ADVICE}");
    Ok(())
}

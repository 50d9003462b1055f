//! The rate of the search.
//!
//! ```text
//! cargo bench --bench rates -- peers [SECONDS]    as ratios to NTL, crrl, FLINT and PARI
//! cargo bench --bench rates -- threads [SECONDS]  on two threads against one
//! cargo bench --bench rates -- plot [SECONDS]     against the degree, as SVG on standard output
//! ```
//!
//! A run counts the elements of a height that is neither rare nor common. That gives a second
//! measure of the rate, which does not rely on the search's own count of candidates.

mod plot;

use kloosterman::field::RuntimeField;
use kloosterman::search::{Event, Search};
use kloosterman::{Field, FiniteField, Kernel, Modulus, SeededRng};
use std::ops::ControlFlow;
use std::process::{Command, ExitCode};
use std::time::Duration;

#[derive(Clone, Copy)]
struct Run {
    kernel: Kernel,
    threads: usize,
    seconds: f64,
    /// A value of the sum to look for, in place of a height.
    value: Option<i32>,
}

impl Run {
    /// Candidates a second: by the search's count, and by the number of results.
    fn rates(self, modulus: Modulus) -> (f64, f64) {
        let runtime = RuntimeField::new(modulus);
        match runtime.field::<2, 128>() {
            Ok(field) => self.rates_in(field),
            Err(_) => self.rates_in(runtime.field::<3, 128>().unwrap()),
        }
    }

    fn rates_in<F: FiniteField>(self, field: Field<F>) -> (f64, f64) {
        let (p, n) = (F::CHARACTERISTIC, field.degree());
        let (height, free) = if p == 2 { (n.min(48) / 2, 2) } else { (n.min(30) / 2, 1) };
        let search =
            Search::new(field).min_height(height).count(u64::MAX).seed(1).kernel(self.kernel);
        let search = search.threads(self.threads).time_limit(Duration::from_secs_f64(self.seconds));
        let search = if let Some(value) = self.value { search.value(value) } else { search };
        let mut rates = (0.0, 0.0);
        let observe = |event| {
            if let Event::Progress(progress) = event {
                let each = f64::from(p).powi(height as i32 - free);
                rates =
                    (progress.rate, progress.hits as f64 * each / progress.elapsed.as_secs_f64());
            }
            ControlFlow::Continue(())
        };
        search.run_with(observe).unwrap();
        rates
    }
}

fn least(p: u32, n: usize) -> Modulus {
    Modulus::least(p, n).unwrap()
}

fn dense(p: u32, n: usize) -> Modulus {
    Modulus::random(p, n, &mut SeededRng::new(1)).unwrap()
}

/// The best of three runs of a peer, if it is installed.
fn peer_rate(peer: &str, job: &str, p: u32, n: usize) -> Option<f64> {
    let mut command = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/run"));
    command.args([peer, job, &p.to_string(), &n.to_string(), "0.5"]);
    let rate = |_| String::from_utf8(command.output().ok()?.stdout).ok()?.trim().parse().ok();
    (0..3).filter_map(rate).reduce(f64::max)
}

fn peers(run: Run) {
    println!("search         kernel    candidates/s  by results  peer    its rate   ratio");
    let jobs = [
        (2, 75, "ntl", None),
        (2, 127, "crrl", None),
        (3, 47, "flint", None),
        (2, 50, "pari", Some(4)),
    ];
    for (p, n, peer, value) in jobs {
        let theirs = peer_rate(peer, if value.is_some() { "sum" } else { "zero-test" }, p, n)
            .unwrap_or(f64::NAN);
        for kernel in Kernel::available() {
            let (rate, by_results) = Run { kernel, value, ..run }.rates(least(p, n));
            let (name, by_results) = match value {
                Some(value) => (format!("{p}^{n}, K = {value}"), String::new()),
                None => (format!("{p}^{n}"), format!("{by_results:.2e}")),
            };
            println!(
                "{name:14} {kernel:9} {rate:12.2e} {by_results:>11}  {peer:6} {theirs:9.2e} {:7.0}",
                rate / theirs
            );
        }
    }
}

fn threads(run: Run) {
    const ROUNDS: usize = 4;
    for (p, n) in [(2, 75), (3, 47)] {
        // The two take turns, so that a change in the machine's speed meets both. They get equal
        // processor time, so that they spread the interpolation alike.
        let mut means = [0.0; 2];
        for threads in [1, 2].repeat(ROUNDS) {
            let run = Run { threads, seconds: run.seconds / threads as f64, ..run };
            means[threads - 1] += run.rates(least(p, n)).0 / ROUNDS as f64;
        }
        let [one, two] = means;
        println!("{p}^{n}: {one:.2e}/s on one thread, {two:.2e}/s on two, ratio {:.2}", two / one);
    }
}

fn plot(run: Run) {
    let series = |name: &str,
                  p,
                  degrees: &mut dyn Iterator<Item = usize>,
                  modulus: fn(u32, usize) -> Modulus| {
        let point = |n| {
            let rate = run.rates(modulus(p, n)).0;
            eprintln!("{p}^{n}, {name}: {rate:.2e}/s");
            (n, rate)
        };
        plot::Series { name: name.into(), points: degrees.map(point).collect() }
    };
    let series = [
        series("p = 2", 2, &mut (40..=127).step_by(3).chain([128]), least),
        series("p = 3", 3, &mut (25..=64).step_by(3), least),
        series("p = 2, dense modulus", 2, &mut [76].into_iter(), dense),
        series("p = 3, dense modulus", 3, &mut [46].into_iter(), dense),
    ];
    print!(
        "{}",
        plot::svg(
            &format!("Candidates a second: one thread, {}, runs of {} s", run.kernel, run.seconds),
            &series
        )
    );
}

fn main() -> ExitCode {
    let args: Vec<_> = std::env::args().skip(1).filter(|arg| !arg.starts_with("--")).collect();
    let (job, default): (fn(Run), _) = match args.first().map(String::as_str) {
        // `cargo test --benches` passes no `--bench`, and wants no measurement.
        _ if !std::env::args().any(|arg| arg == "--bench") => return ExitCode::SUCCESS,
        None | Some("peers") => (peers, "60"),
        Some("threads") => (threads, "20"),
        Some("plot") => (plot, "10"),
        // A filter that is meant for the other benches.
        Some(_) => return ExitCode::SUCCESS,
    };
    let seconds = args
        .get(1)
        .map_or(default, String::as_str)
        .parse()
        .ok()
        .filter(|seconds| (0.1..1e6).contains(seconds));
    match (seconds, Kernel::active()) {
        (Some(seconds), Ok(kernel)) => job(Run { kernel, threads: 1, seconds, value: None }),
        (_, kernel) => {
            eprintln!(
                "{}",
                kernel.err().map_or("SECONDS must be a number from 0.1 up".into(), |error| error
                    .to_string())
            );
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

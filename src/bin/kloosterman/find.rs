//! `kloosterman find`.

use crate::exit::{Failure, Outcome, Status};
use crate::output::{Output, Value};
use crate::status;
use kloosterman::num_bigint::BigInt;
use kloosterman::search::{End, Event, Hit, Progress, Search};
use kloosterman::{Field, FiniteField};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Arc, atomic::AtomicBool};
use std::time::Duration;

/// Search for zeros, for elements of great height, or for a value of the sum
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kloosterman find --field 2^64
  kloosterman find --field 2^50 --value 4 --count 3
  kloosterman find --field 3^55 --shard 0/16 --checkpoint shard0.txt")]
pub struct Args {
    /// How many results to find, no two of them conjugate
    #[arg(long, value_name = "K", default_value_t = 1)]
    count: u64,
    /// Fixes the results and their order [default: the checkpoint's, 0 for shards, else random]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// The number of threads [default: one for each processor]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// Give up after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Find elements of at least this height instead of zeros
    #[arg(long, value_name = "H", conflicts_with = "value")]
    min_height: Option<usize>,
    /// Find elements with K(a) = V instead of zeros; K includes the +1
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    value: Option<BigInt>,
    /// Take part I, counted from 0, of N parts that do not overlap
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(u64, u64)>,
    /// Keep the results and the position in this file, and go on from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("write a number of seconds that is not negative, such as 90 or 0.5")
}

fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    let parts =
        text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    parts.ok_or("write I/N, such as 0/8 for the first of eight shards")
}

impl Args {
    fn search<F: FiniteField>(&self, field: Field<F>) -> Search<F> {
        let (index, count) = self.shard.unwrap_or((0, 1));
        let mut search = Search::new(field).count(self.count).shard(index, count);
        macro_rules! pass_on {
            ($($option:ident)*) => {$(
                if let Some(value) = &self.$option {
                    search = search.$option(value.to_owned());
                }
            )*};
        }
        pass_on!(seed threads time_limit min_height value checkpoint);
        search
    }
}

/// A flag that SIGINT and SIGTERM set, so that the search can save its checkpoint.
fn interruption() -> Result<Arc<AtomicBool>, Failure> {
    let flag = Arc::default();
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&flag))
            .map_err(|error| Failure::new(format!("cannot catch signals: {error}")))?;
    }
    Ok(flag)
}

pub fn run<F: FiniteField>(args: &Args, field: Field<F>, out: &mut Output) -> Outcome {
    let noun = if args.min_height.is_none() && args.value.is_none() { "zero" } else { "result" };
    let (mut last, mut failure) = (None, None);
    let end = args.search(field).cancel_on(interruption()?).run_with(|event| {
        match event {
            Event::Hit(Hit { a, height, .. }) => {
                failure =
                    out.row(&[("a", out.element(a)), ("height", Value::Number(height))]).err();
                if let Some(Failure::Message(_)) = failure {
                    status::note(format_args!("found, but could not write: {a}"));
                }
            }
            Event::Progress(progress) if last.replace(progress).is_none() => {
                let resumed =
                    if progress.covered > 0 { ", going on from the checkpoint" } else { "" };
                status::note(format_args!("seed {}{resumed}", progress.seed));
            }
            Event::Progress(progress) => status::progress(|| summary(&progress, noun)),
            Event::Warning(warning) => {
                status::note(format_args!("warning: {warning}; the search goes on"))
            }
            _ => {}
        }
        if failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    failure.map_or(Ok(()), Err)?;
    let Some(progress) = last else { return Ok(Status::Short) };
    status::note(format_args!(
        "covered {} candidates in {:.2} s, at {:.3e} a second",
        progress.covered,
        progress.elapsed.as_secs_f64(),
        progress.rate
    ));
    let reason = match end {
        End::Complete => return Ok(Status::Done),
        End::Exhausted if args.shard.is_some_and(|(_, count)| count > 1) => {
            "the shard is exhausted, so it has no more"
        }
        End::Exhausted => "the field is exhausted, so there are no more, conjugates apart",
        End::TimeLimit => "the time limit was reached",
        _ => "the search was interrupted",
    };
    status::note(format_args!("found {} of {}: {reason}", progress.hits, args.count));
    Ok(Status::Short)
}

fn summary(progress: &Progress, noun: &str) -> String {
    let Progress { rate, covered, greatest_height, .. } = *progress;
    let wait = progress.mean_seconds().map_or("unknown".into(), time_span);
    format!(
        "{rate:.2e}/s, {:.2e} covered, best height {greatest_height}, a {noun} every {wait}",
        covered as f64
    )
}

fn time_span(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86400.0;
    let units = [(YEAR, "years"), (86400.0, "days"), (3600.0, "h"), (60.0, "min")];
    match units.into_iter().find(|&(unit, _)| seconds >= 2.0 * unit).unwrap_or((1.0, "s")) {
        (unit, name) if (0.1..1000.0).contains(&(seconds / unit)) => {
            format!("{:.1} {name}", seconds / unit)
        }
        (unit, name) => format!("{:.0e} {name}", seconds / unit),
    }
}

//! `kloosterman find`.

mod signals;
mod size;
mod summary;

use crate::exit::{Failure, Outcome, Status};
use crate::output::{Output, Value};
use crate::status;
use kloosterman::num_bigint::BigInt;
use kloosterman::search::{End, Event, Hit, Progress, Search};
use kloosterman::{Error, ErrorKind, Field, FiniteField};
use signals::Signals;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::thread::available_parallelism;
use std::time::Duration;

const UNSAVED: &str = "the last save failed, so the next run would repeat this one's latest work";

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
    /// The most memory for tables, such as 500M or 2G; it changes the speed, never the results
    /// [default: 1 GB, or less if less is free]
    #[arg(long, value_name = "SIZE", value_parser = size::bytes, allow_hyphen_values = true)]
    memory: Option<u64>,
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
        pass_on!(seed threads memory time_limit min_height value checkpoint);
        search
    }

    /// What the search looks for.
    fn noun(&self) -> &'static str {
        let is_zero = self.value.as_ref().is_none_or(|value| *value == BigInt::ZERO);
        if is_zero && self.min_height.is_none() { "zero" } else { "result" }
    }

    /// Why the search has fewer results than were asked for, if it has.
    fn shortfall(&self, end: End) -> Option<&'static str> {
        Some(match end {
            End::Complete => return None,
            End::Exhausted if self.shard.is_some_and(|(_, count)| count > 1) => {
                "the shard is exhausted, so it has no more"
            }
            End::Exhausted => "the field is exhausted, so there are no more, conjugates apart",
            End::TimeLimit => "the time limit was reached",
            End::OutOfMemory => "there is no memory for more",
            _ => "the search was interrupted",
        })
    }
}

/// Shows the events of a search, and keeps what the exit status depends on.
struct Watcher<'a> {
    args: &'a Args,
    out: &'a mut Output,
    signals: &'a Signals,
    last: Option<Progress>,
    /// Why results can no longer be printed.
    failure: Option<Failure>,
    /// Why the search can keep no more results.
    no_memory: Option<Error>,
}

impl Watcher<'_> {
    /// Prints a result. Once that has failed, results go to standard error, so that none is lost.
    fn hit<F: FiniteField>(&mut self, Hit { a, height, .. }: Hit<F>) {
        if self.failure.is_none() {
            let row = [("a", self.out.element(a)), ("height", Value::Number(height))];
            self.failure = self.out.row(&row).err();
        }
        if let Some(Failure::Message(_)) = self.failure {
            let field = a.field();
            status::note(format_args!("found in {field:?}, but could not write: a = {a}"));
            // Unlike breaking off, this lets through the results that have been found already.
            self.signals.cancel();
        }
    }

    fn progress(&mut self, progress: Progress) {
        self.signals.set_unsaved(progress.unsaved);
        let Some(before) = self.last.replace(progress) else {
            return status::note(summary::opening(&progress));
        };
        let wanted =
            || self.args.threads.unwrap_or_else(|| available_parallelism().map_or(1, usize::from));
        if before.threads != progress.threads && progress.threads < wanted() {
            status::note(summary::fewer_threads(progress.threads, wanted()));
        }
        status::activity(|| summary::running(&progress, self.args.noun()));
    }

    fn warning(&mut self, warning: Error) {
        match warning.kind() {
            ErrorKind::Limit => return self.no_memory = Some(warning),
            ErrorKind::Io => self.signals.set_unsaved(true),
            _ => {}
        }
        status::note(format_args!("warning: {warning}"));
    }

    fn conclude(self, end: End) -> Outcome {
        let progress = self.last.expect("a search reports its progress at the start");
        match self.failure {
            Some(Failure::ClosedPipe) if progress.unsaved => return Err(Failure::new(UNSAVED)),
            Some(failure) => return Err(failure),
            None => status::note(summary::closing(&progress)),
        }
        let Some(reason) = self.args.shortfall(end) else {
            if progress.unsaved {
                status::note(format_args!("all results are printed, but {UNSAVED}"));
                return Ok(Status::Unsaved);
            }
            return Ok(Status::Done);
        };
        status::note(format_args!("found {} of {}: {reason}", progress.hits, self.args.count));
        match self.no_memory {
            _ if progress.unsaved => Err(Failure::new(UNSAVED)),
            Some(error) => Err(error.into()),
            None => Ok(Status::Short),
        }
    }
}

pub fn run<F: FiniteField>(args: &Args, field: Field<F>, out: &mut Output) -> Outcome {
    let signals = &Signals::catch()?;
    let mut watcher = Watcher { args, out, signals, last: None, failure: None, no_memory: None };
    let end = args.search(field).cancel_on(signals.flag()).run_with(|event| {
        signals.writing(|| match event {
            Event::Hit(hit) => watcher.hit(hit),
            Event::Progress(progress) => watcher.progress(progress),
            Event::Warning(warning) => watcher.warning(warning),
            _ => {}
        });
        match watcher.failure {
            Some(Failure::ClosedPipe) => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    })?;
    signals.only_writing_remains();
    watcher.conclude(end)
}

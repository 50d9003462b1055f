//! What a search tells its caller.

use crate::Error;
use std::time::Duration;

/// One result of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Hit<F> {
    /// The element, which is not 0.
    pub a: F,
    /// Its [`height`](crate::height).
    pub height: usize,
}

/// How far a search has come. Totals include the earlier runs of a checkpoint.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The seed, with which the search can be repeated.
    pub seed: u64,
    /// The results so far.
    pub hits: u64,
    /// The candidates that have been tested or ruled out. None is counted twice, unless a
    /// checkpoint has come from a release that took them in another order.
    pub covered: u128,
    /// The time spent.
    pub elapsed: Duration,
    /// Candidates covered a second in this run, on all threads.
    pub rate: f64,
    /// The greatest height that the search has noticed, or 0. It overlooks small ones, and a
    /// search for a value notices none.
    pub greatest_height: usize,
    /// An estimate of the number of candidates from one result to the next.
    pub mean_candidates: f64,
    /// The threads that have been started in this run, which is 0 at first. There are fewer than
    /// were asked for if the [memory](super::Search::memory) or the system allows no more.
    pub threads: usize,
    /// Whether the last attempt to save the checkpoint failed. If that is so at the end, the next
    /// run will repeat the work since the last good save.
    pub unsaved: bool,
}

impl Progress {
    /// The mean wait for the next result, in seconds, once there is a rate.
    ///
    /// The search has no memory: the wait does not shrink with the time already spent.
    pub fn mean_seconds(&self) -> Option<f64> {
        (self.rate > 0.0).then(|| self.mean_candidates / self.rate)
    }
}

/// What happens during [`Search::run_with`](super::Search::run_with).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<F> {
    /// A result. Those of a checkpoint come first.
    Hit(Hit<F>),
    /// Comes at the start, about ten times a second, and at the end.
    Progress(Progress),
    /// Something has gone wrong that costs no result. The [kind](Error::kind) tells what:
    ///
    /// - `Io`: saving the checkpoint has begun to fail. The search goes on, and keeps trying.
    /// - `Checkpoint`: the file cannot be locked, or there was no time to confirm all its results.
    /// - `Limit`: the search is about to end with [`End::OutOfMemory`].
    Warning(Error),
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum End {
    /// It has as many results as were asked for.
    Complete,
    /// It has covered the whole field, or its whole shard: there are no more results.
    Exhausted,
    /// Its time was up.
    TimeLimit,
    /// The caller stopped it.
    Cancelled,
    /// There is no memory for more results. A warning has said how much they would need.
    OutOfMemory,
}

/// The outcome of [`Search::run`](super::Search::run).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report<F> {
    /// The results, in the order that the seed fixes.
    pub hits: Vec<Hit<F>>,
    /// Why the search ended.
    pub end: End,
    /// The final figures.
    pub progress: Progress,
    /// Each [`Event::Warning`].
    pub warnings: Vec<Error>,
}

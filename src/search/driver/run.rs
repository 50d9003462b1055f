//! A search under way: takes the blocks' results in order, saves, reports, and decides when to end.

use super::{Observer, Options};
use crate::pool::Stream;
use crate::search::blocks::Blocks;
use crate::search::checkpoint::{Checkpoint, State};
use crate::search::judge::Verdict;
use crate::search::target::Target;
use crate::search::workers::Scanned;
use crate::search::{End, Event, Hit, Progress};
use num_bigint::BigUint;
use std::collections::{HashSet, VecDeque};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// The time between reports of progress.
const TICK: Duration = Duration::from_millis(100);
/// The longest that a request to end goes unnoticed.
const POLL: Duration = Duration::from_millis(20);

/// The Frobenius orbits that have a result. Most fit the smaller kind of key.
#[derive(Default)]
struct Orbits(HashSet<u128>, HashSet<BigUint>);

impl Orbits {
    fn insert(&mut self, orbit: BigUint) -> bool {
        match u128::try_from(&orbit) {
            Ok(small) => self.0.insert(small),
            Err(_) => self.1.insert(orbit),
        }
    }
}

pub(super) struct Run<'a, 'o> {
    options: &'a Options,
    blocks: &'a Blocks,
    observe: &'a mut Observer<'o>,
    started: Instant,
    mean_candidates: f64,
    /// The totals of earlier runs.
    earlier_covered: u128,
    earlier_elapsed: Duration,
    state: State,
    checkpoint: Option<Checkpoint>,
    orbits: Orbits,
    /// Results that are not reported until the checkpoint has them.
    waiting: VecDeque<Hit<BigUint>>,
    reported: u64,
    threads: usize,
    /// Whether the observer wants no more.
    broken_off: bool,
}

impl<'a, 'o> Run<'a, 'o> {
    pub fn new(
        options: &'a Options,
        blocks: &'a Blocks,
        state: State,
        checkpoint: Option<Checkpoint>,
        started: Instant,
        observe: &'a mut Observer<'o>,
    ) -> Self {
        Self {
            mean_candidates: options.mean_candidates(),
            earlier_covered: state.covered,
            earlier_elapsed: state.elapsed,
            orbits: Orbits::default(),
            waiting: VecDeque::new(),
            reported: 0,
            threads: 0,
            broken_off: false,
            options,
            blocks,
            observe,
            started,
            state,
            checkpoint,
        }
    }

    /// Reports the start, and the results of earlier runs.
    pub fn begin(&mut self, earlier: Vec<Verdict>) {
        self.admit(earlier);
        self.report_progress();
        self.report_warning();
        self.report_hits();
    }

    /// Takes blocks until there is a reason to end.
    pub fn follow(&mut self, stream: &mut Stream<Scanned>) {
        self.threads = stream.threads();
        let mut last_tick = Instant::now();
        loop {
            if let Some(scanned) = stream.next(POLL) {
                self.take(scanned);
            }
            if self.end().is_some() || stream.has_panicked() {
                break;
            }
            let has_news = !self.waiting.is_empty();
            if self.checkpoint.as_ref().is_none_or(|file| file.is_due(has_news)) {
                self.save();
                self.report_hits();
            }
            if last_tick.elapsed() >= TICK {
                last_tick = Instant::now();
                self.report_progress();
            }
        }
        self.save();
        self.report_hits();
    }

    /// The reason to end, if there is one.
    pub fn end(&self) -> Option<End> {
        let to_come = if self.broken_off { 0 } else { self.waiting.len() as u64 };
        if self.reported + to_come >= self.options.count {
            Some(End::Complete)
        } else if self.broken_off {
            Some(End::Cancelled)
        } else if self.state.next_block >= self.blocks.len() {
            Some(End::Exhausted)
        } else if self.options.cancel.load(Ordering::Relaxed) {
            Some(End::Cancelled)
        } else {
            (self.started.elapsed() >= self.options.time_limit?).then_some(End::TimeLimit)
        }
    }

    pub fn finish(mut self) -> (End, Progress) {
        // Only the flag can be taken back.
        (self.end().unwrap_or(End::Cancelled), self.report_progress())
    }

    fn take(&mut self, scanned: Scanned) {
        self.state.next_block += 1;
        self.state.covered = self.state.covered.saturating_add(self.blocks.size());
        self.state.greatest_height = self.state.greatest_height.max(scanned.greatest_height);
        self.admit(scanned.verdicts);
    }

    /// Keeps even the results beyond the count, which a later run with a greater count will want.
    fn admit(&mut self, verdicts: Vec<Verdict>) {
        for Verdict { a, height, orbit } in verdicts {
            if !self.orbits.insert(orbit) {
                continue;
            }
            if !matches!(self.options.target, Target::Value(_)) {
                self.state.greatest_height = self.state.greatest_height.max(height);
            }
            if self.checkpoint.is_some() {
                self.state.hits.push(a.clone());
            }
            self.waiting.push_back(Hit { a, height });
        }
    }

    fn save(&mut self) {
        if let Some(file) = &mut self.checkpoint {
            self.state.elapsed = self.earlier_elapsed.saturating_add(self.started.elapsed());
            file.update(&self.state);
            self.report_warning();
        }
    }

    fn report_warning(&mut self) {
        if let Some(warning) = self.checkpoint.as_mut().and_then(Checkpoint::take_warning) {
            self.tell(Event::Warning(warning));
        }
    }

    fn report_hits(&mut self) {
        while self.reported < self.options.count && !self.broken_off {
            let Some(hit) = self.waiting.pop_front() else { break };
            self.reported += 1;
            self.tell(Event::Hit(hit));
        }
    }

    fn report_progress(&mut self) -> Progress {
        let (covered, elapsed) = (self.state.covered, self.started.elapsed());
        let progress = Progress {
            seed: self.state.seed,
            hits: self.reported,
            covered,
            elapsed: self.earlier_elapsed.saturating_add(elapsed),
            rate: (covered - self.earlier_covered) as f64 / elapsed.as_secs_f64().max(1e-9),
            greatest_height: self.state.greatest_height,
            mean_candidates: self.mean_candidates,
            threads: self.threads,
        };
        self.tell(Event::Progress(progress));
        progress
    }

    fn tell(&mut self, event: Event<BigUint>) {
        self.broken_off |= (self.observe)(event).is_break();
    }
}

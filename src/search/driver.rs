//! Runs a search: chooses the sieve, takes the blocks' results in order, and decides when to end.

use super::blocks::{Blocks, Shard};
use super::checkpoint::{Checkpoint, Identity, State};
use super::cube::{Setup, Shape};
use super::judge::{Judge, MAX_MAPPED, Verdict};
use super::plain::PlainSieve;
use super::sieve::Sieve;
use super::target::Target;
use super::workers::{Stream, Work};
use super::{End, Event, Hit, Progress, value};
use crate::field::RuntimeField;
use crate::{Error, Kernel, Modulus, machine};
use num_bigint::BigUint;
use std::collections::{HashSet, VecDeque};
use std::hash::{BuildHasher, RandomState};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The time between reports of progress, and the longest that a request to end goes unnoticed.
const TICK: Duration = Duration::from_millis(100);
const POLL: Duration = Duration::from_millis(20);

#[derive(Clone, Debug)]
pub(super) struct Options {
    pub modulus: Modulus,
    pub target: Target,
    pub count: u64,
    pub seed: Option<u64>,
    pub threads: Option<usize>,
    pub time_limit: Option<Duration>,
    pub shard: Shard,
    pub checkpoint: Option<PathBuf>,
    pub kernel: Option<Kernel>,
    pub cancel: Arc<AtomicBool>,
}

/// Takes events whose elements are integers, so that the driver is compiled only once.
type Observer<'a> = dyn FnMut(Event<BigUint>) -> ControlFlow<()> + 'a;

impl Options {
    fn check(&self) -> Result<(), Error> {
        let Shard { index, count } = self.shard;
        if index >= count {
            return Err(Error::invalid(format!(
                "there is no shard {index}/{count}: shards count from 0, so I must be less than N in I/N"
            )));
        }
        if self.count == 0 {
            return Err(Error::invalid("the count of results must be at least 1"));
        }
        self.target.check(self.modulus.characteristic(), self.modulus.degree())
    }

    fn sieve(&self, modulus: &Modulus, seed: u64, threads: usize) -> Result<Box<dyn Sieve>, Error> {
        let (p, n) = (modulus.characteristic(), modulus.degree());
        let kernel = self.kernel.map_or_else(Kernel::active, Kernel::checked)?;
        let goal = match &self.target {
            Target::Zero => n,
            Target::MinHeight(height) => *height,
            Target::Value(value) => return value::sieve(modulus, kernel, value),
        };
        let Some(shape) = Shape::new(p, n, goal) else {
            return Ok(Box::new(PlainSieve::new(modulus, goal)));
        };
        // A rough rate is enough: this only chooses how much to invest in the sieve.
        let seconds = self.time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64());
        let affordable = seconds * threads as f64 * 4e12 / ((p - 1) as f64 * n as f64).powf(1.6);
        let candidates = affordable.min(self.count as f64 * self.target.mean_candidates(p, n));
        Ok(Setup { modulus, shape, level: shape.level(p, candidates), goal, seed }.sieve(kernel))
    }
}

pub(super) fn run(options: &Options, observe: &mut Observer) -> Result<(End, Progress), Error> {
    let started = Instant::now();
    options.check()?;
    let (p, n) = (options.modulus.characteristic(), options.modulus.degree());
    let threads = machine::threads(options.threads)?;
    let field = RuntimeField::new(options.modulus.clone());
    let sieved = RuntimeField::new(if n <= MAX_MAPPED {
        Modulus::least(p, n)?
    } else {
        options.modulus.clone()
    });
    let judge = Judge::new(&field, &options.target, &sieved)?;

    let identity = Identity::new(&options.modulus, &options.target, options.shard);
    let mut checkpoint =
        options.checkpoint.as_deref().map(|path| Checkpoint::lock(path, identity)).transpose()?;
    let earlier =
        checkpoint.as_ref().map(|file| file.load(options.seed, &judge)).transpose()?.flatten();
    let is_new = earlier.is_none();
    let (mut state, verdicts) = earlier.unwrap_or_else(|| {
        let default =
            || if options.shard.count > 1 { 0 } else { RandomState::new().hash_one(0u8) >> 32 };
        (State { seed: options.seed.unwrap_or_else(default), ..State::default() }, Vec::new())
    });
    let sieve = options.sieve(sieved.modulus(), state.seed, threads)?;
    if state.enumeration != sieve.name() {
        // Positions mean nothing in another enumeration, but the results and the totals stand.
        (state.enumeration, state.next_block) = (sieve.name(), 0);
    }
    if let Some(file) = checkpoint.as_mut().filter(|_| is_new) {
        file.save(&state)?;
    }

    let blocks = Blocks::new(p, &*sieve, state.seed, options.shard);
    let mut run = Run {
        block_size: u128::from(p).pow((n - sieve.block_digits()) as u32),
        blocks: blocks.len(),
        mean_candidates: options.target.mean_candidates(p, n),
        earlier: (state.covered, state.elapsed),
        orbits: Orbits::default(),
        waiting: VecDeque::new(),
        reported: 0,
        broken_off: false,
        options,
        observe,
        started,
        state,
        checkpoint,
    };
    run.admit(verdicts);
    run.report_progress();
    run.report_hits();
    let end = match run.end() {
        Some(end) => end,
        None => Work { sieve: &*sieve, blocks: &blocks, judge: &judge }.run(
            run.state.next_block,
            threads,
            |stream| run.follow(stream),
        )?,
    };
    Ok((end, run.report_progress()))
}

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

struct Run<'a, 'o> {
    options: &'a Options,
    observe: &'a mut Observer<'o>,
    started: Instant,
    block_size: u128,
    blocks: u64,
    mean_candidates: f64,
    /// The candidates and the time of earlier runs.
    earlier: (u128, Duration),
    state: State,
    checkpoint: Option<Checkpoint>,
    orbits: Orbits,
    /// Results that are not reported until the checkpoint has them.
    waiting: VecDeque<Hit<BigUint>>,
    reported: u64,
    broken_off: bool,
}

impl Run<'_, '_> {
    fn follow(&mut self, stream: &mut Stream) -> End {
        let mut next_tick = Instant::now() + TICK;
        loop {
            if let Some(scanned) = stream.next(POLL) {
                self.state.next_block += 1;
                self.state.covered = self.state.covered.saturating_add(self.block_size);
                self.state.greatest_height =
                    self.state.greatest_height.max(scanned.greatest_height);
                self.admit(scanned.verdicts);
            }
            let end = if stream.is_broken() { Some(End::Cancelled) } else { self.end() };
            let has_news = !self.waiting.is_empty();
            if end.is_some() || self.checkpoint.as_ref().is_none_or(|file| file.is_due(has_news)) {
                self.save();
                self.report_hits();
            }
            if let Some(end) = end {
                return if self.broken_off && self.reported < self.options.count {
                    End::Cancelled
                } else {
                    end
                };
            }
            if Instant::now() >= next_tick {
                next_tick = Instant::now() + TICK;
                self.report_progress();
            }
        }
    }

    fn end(&self) -> Option<End> {
        if self.reported + self.waiting.len() as u64 >= self.options.count {
            Some(End::Complete)
        } else if self.state.next_block >= self.blocks {
            Some(End::Exhausted)
        } else if self.broken_off || self.options.cancel.load(Ordering::Relaxed) {
            Some(End::Cancelled)
        } else {
            self.options
                .time_limit
                .filter(|&limit| self.started.elapsed() >= limit)
                .map(|_| End::TimeLimit)
        }
    }

    /// Keeps even the results beyond the count, which a later run with a greater count will want.
    fn admit(&mut self, verdicts: Vec<Verdict>) {
        for Verdict { a, height, orbit } in verdicts {
            if self.orbits.insert(orbit) {
                self.state.greatest_height = self.state.greatest_height.max(height);
                if self.checkpoint.is_some() {
                    self.state.hits.push(a.clone());
                }
                self.waiting.push_back(Hit { a, height });
            }
        }
    }

    fn save(&mut self) {
        self.state.elapsed = self.earlier.1.saturating_add(self.started.elapsed());
        if let Some(warning) = self.checkpoint.as_mut().and_then(|file| file.update(&self.state)) {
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
        let elapsed = self.started.elapsed();
        let progress = Progress {
            seed: self.state.seed,
            hits: self.reported,
            covered: self.state.covered,
            elapsed: self.earlier.1.saturating_add(elapsed),
            rate: (self.state.covered - self.earlier.0) as f64 / elapsed.as_secs_f64().max(1e-9),
            greatest_height: self.state.greatest_height,
            mean_candidates: self.mean_candidates,
        };
        self.tell(Event::Progress(progress));
        progress
    }

    fn tell(&mut self, event: Event<BigUint>) {
        self.broken_off |= (self.observe)(event).is_break();
    }
}

//! Sets a search up: the sieve, the judge, the order of blocks, and the state to start from.

mod options;
mod run;

pub(super) use options::Options;

use super::blocks::Blocks;
use super::checkpoint::{Checkpoint, Identity, State};
use super::judge::{Judge, sieve_modulus};
use super::workers::Work;
use super::{End, Event, Progress};
use crate::Error;
use crate::field::RuntimeField;
use num_bigint::BigUint;
use run::Run;
use std::ops::ControlFlow;
use std::time::Instant;

/// Takes events whose elements are integers, so that the driver is compiled only once.
type Observer<'a> = dyn FnMut(Event<BigUint>) -> ControlFlow<()> + 'a;

pub(super) fn run(options: &Options, observe: &mut Observer) -> Result<(End, Progress), Error> {
    let started = Instant::now();
    options.check()?;
    let budget = options.budget()?;
    let field = RuntimeField::new(options.modulus.clone());
    let sieved = sieve_modulus(&options.modulus)?;
    let judge = Judge::new(&field, &options.target, &sieved)?;

    let identity = Identity::new(&options.modulus, &options.target, options.shard);
    let open = |path| Checkpoint::open(path, identity, options.seed);
    let mut checkpoint = options.checkpoint.as_deref().map(open).transpose()?;
    let earlier = checkpoint.as_ref().map_or(Ok(None), |file| file.load(&judge))?;
    let is_new = earlier.is_none();
    let (mut state, verdicts) = earlier
        .unwrap_or_else(|| (State { seed: options.first_seed(), ..State::default() }, Vec::new()));

    let sieve = options.sieve(&sieved, state.seed, budget)?;
    if state.enumeration != sieve.name() {
        // Positions mean nothing in another enumeration, but the results and the totals stand.
        (state.enumeration, state.next_block) = (sieve.name(), 0);
    }
    if let Some(file) = checkpoint.as_mut().filter(|_| is_new) {
        // A wrong path should show now, and the seed must outlast a crash.
        file.save(&state)?;
    }

    let (blocks, first) =
        (Blocks::new(&sieved, &*sieve, state.seed, options.shard), state.next_block);
    let mut run = Run::new(options, &blocks, state, checkpoint, started, observe);
    run.begin(verdicts);
    if run.end().is_none() {
        let work = Work { sieve: &*sieve, blocks: &blocks, judge: &judge };
        work.run(first, budget.threads, |stream| run.follow(stream))?;
    }
    Ok(run.finish())
}

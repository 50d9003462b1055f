//! The options of a search, and the sieve that they call for.

use crate::search::blocks::Shard;
use crate::search::choice::{self, Budget};
use crate::search::sieve::Sieve;
use crate::search::target::Target;
use crate::{Error, Kernel, Modulus, machine};
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::sync::{Arc, atomic::AtomicBool};
use std::time::Duration;

/// The bytes that tables may take unless the caller says otherwise.
const DEFAULT_MEMORY: u64 = 1_000_000_000;
/// The bytes of tables that every thread can count on.
const THREAD_MEMORY: u64 = 16_000_000;

/// What the methods of [`Search`](crate::search::Search) set, with no type of field in it.
#[derive(Clone, Debug)]
pub(in crate::search) struct Options {
    pub modulus: Modulus,
    pub target: Target,
    pub count: u64,
    pub seed: Option<u64>,
    pub threads: Option<usize>,
    pub memory: Option<u64>,
    pub time_limit: Option<Duration>,
    pub shard: Shard,
    pub checkpoint: Option<PathBuf>,
    pub kernel: Option<Kernel>,
    pub cancel: Arc<AtomicBool>,
}

impl Options {
    pub(super) fn check(&self) -> Result<(), Error> {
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

    /// The seed of a search that has no past. Shards must agree on theirs.
    pub(super) fn first_seed(&self) -> u64 {
        match self.seed {
            Some(seed) => seed,
            None if self.shard.count > 1 => 0,
            // Short enough to type.
            None => RandomState::new().hash_one(0u8) >> 32,
        }
    }

    pub(super) fn mean_candidates(&self) -> f64 {
        self.target.mean_candidates(self.modulus.characteristic(), self.modulus.degree())
    }

    /// What the search may use: what the caller allows, as far as the machine has it.
    pub(super) fn budget(&self) -> Result<Budget, Error> {
        let threads = machine::threads(self.threads)?;
        let spare = machine::spare_memory(threads);
        // The rest is for the results, and for other programs.
        let bytes = match self.memory {
            Some(chosen) => chosen.min(spare / 4 * 3),
            None => DEFAULT_MEMORY.min(spare / 2),
        };
        let bytes = bytes.clamp(THREAD_MEMORY, isize::MAX as u64);
        let threads = (bytes / THREAD_MEMORY).min(threads as u64) as usize;
        let seconds = self.time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64());
        let seconds = seconds * threads as f64;
        Ok(Budget { count: self.count, seconds, bytes: bytes as usize, threads })
    }

    /// The sieve for the target, working in this modulus.
    pub(super) fn sieve(
        &self,
        modulus: &Modulus,
        seed: u64,
        budget: Budget,
    ) -> Result<Box<dyn Sieve>, Error> {
        let kernel = self.kernel.map_or_else(Kernel::active, Kernel::checked)?;
        Ok(choice::sieve(modulus, kernel, &self.target, seed, budget))
    }
}

//! The options of a search, and the sieve that they call for.

use crate::search::blocks::Shard;
use crate::search::choice::{self, Budget};
use crate::search::sieve::Sieve;
use crate::search::target::Target;
use crate::{Error, Kernel, Modulus};
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::sync::{Arc, atomic::AtomicBool};
use std::time::Duration;

/// What the methods of [`Search`](crate::search::Search) set, with no type of field in it.
#[derive(Clone, Debug)]
pub(in crate::search) struct Options {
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

    /// The sieve for the target, working in this modulus.
    pub(super) fn sieve(
        &self,
        modulus: &Modulus,
        seed: u64,
        threads: usize,
    ) -> Result<Box<dyn Sieve>, Error> {
        let kernel = self.kernel.map_or_else(Kernel::active, Kernel::checked)?;
        let seconds = self.time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64());
        let budget = Budget { count: self.count, seconds: seconds * threads as f64 };
        Ok(choice::sieve(modulus, kernel, &self.target, seed, budget))
    }
}

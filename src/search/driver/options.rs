//! The options of a search, and the sieve that they call for.

use crate::search::blocks::Shard;
use crate::search::cube::{Setup, Shape};
use crate::search::plain::PlainSieve;
use crate::search::sieve::Sieve;
use crate::search::target::Target;
use crate::search::value;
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
        let candidates = affordable.min(self.count as f64 * self.mean_candidates());
        Ok(Setup { modulus, shape, level: shape.level(p, candidates), goal, seed }.sieve(kernel))
    }
}

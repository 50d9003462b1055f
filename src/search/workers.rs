//! Threads that scan blocks, and hand their results back in the order of the blocks.

use super::blocks::Blocks;
use super::judge::{Judge, Verdict};
use super::sieve::Sieve;
use crate::Error;
use crate::pool::{self, Stream};
use std::sync::atomic::AtomicBool;

/// How many blocks each thread may be ahead of the slowest, which bounds the results in waiting.
const AHEAD: usize = 64;

/// What one block gave.
pub(super) struct Scanned {
    pub verdicts: Vec<Verdict>,
    pub greatest_height: usize,
}

/// What the threads share.
pub(super) struct Work<'a> {
    pub sieve: &'a dyn Sieve,
    pub blocks: &'a Blocks,
    pub judge: &'a Judge<'a>,
}

impl Work<'_> {
    /// Scans from block `first` on for as long as `consume` runs.
    pub fn run<T>(
        &self,
        first: u64,
        threads: usize,
        consume: impl FnOnce(&mut Stream<Scanned>) -> T,
    ) -> Result<T, Error> {
        let new_worker = || {
            let mut scanner = self.sieve.scanner();
            move |block, stop: &AtomicBool| {
                let finds = scanner.scan(&self.blocks.digits(block), stop)?;
                let verdicts = self.judge.sift(finds.suspects, stop)?;
                Some(Scanned { verdicts, greatest_height: finds.greatest_height })
            }
        };
        pool::stream(threads, first..self.blocks.len(), AHEAD, new_worker, consume)
    }
}

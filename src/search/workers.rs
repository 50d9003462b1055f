//! Threads that scan blocks, and hand their results back in the order of the blocks.

use super::blocks::Blocks;
use super::judge::{Judge, Verdict};
use super::sieve::Sieve;
use crate::{Error, ErrorKind};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// How many blocks each thread may be ahead of the slowest, which bounds the results in waiting.
const LEAD: u64 = 64;

/// An unoptimised build gives every inlined vector its own stack slot, and outgrows the default.
const STACK_BYTES: usize = 16 << 20;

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

/// The results of consecutive blocks.
pub(super) struct Stream<'a> {
    /// Numbers of blocks to scan.
    tickets: Sender<u64>,
    results: Receiver<(u64, Scanned)>,
    early: BTreeMap<u64, Scanned>,
    next: u64,
    unissued: std::ops::Range<u64>,
    stop: StopOnDrop<'a>,
}

/// Stops every thread when one side ends, even by a panic.
struct StopOnDrop<'a>(&'a AtomicBool);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Work<'_> {
    /// Scans from block `first` on for as long as `consume` runs.
    pub fn run<T>(
        &self,
        first: u64,
        threads: usize,
        consume: impl FnOnce(&mut Stream) -> T,
    ) -> Result<T, Error> {
        let ((tickets, queue), (outbox, results)) = (channel(), channel());
        let (queue, stop) = (&Mutex::new(queue), &AtomicBool::new(false));
        std::thread::scope(|scope| {
            let unissued = first..self.blocks.len();
            let mut stream = Stream {
                tickets,
                results,
                early: BTreeMap::new(),
                next: first,
                unissued,
                stop: StopOnDrop(stop),
            };
            for _ in 0..threads {
                let outbox = outbox.clone();
                let spawned = std::thread::Builder::new()
                    .stack_size(STACK_BYTES)
                    .spawn_scoped(scope, move || self.work(queue, &outbox, stop));
                spawned.map_err(|error| {
                    Error::new(ErrorKind::Io, format!("cannot start {threads} threads: {error}"))
                })?;
            }
            (0..LEAD * threads as u64).for_each(|_| stream.issue());
            Ok(consume(&mut stream))
        })
    }

    fn work(
        &self,
        queue: &Mutex<Receiver<u64>>,
        outbox: &Sender<(u64, Scanned)>,
        stop: &AtomicBool,
    ) -> Option<()> {
        let (_stop, mut scanner) = (StopOnDrop(stop), None);
        while !stop.load(Ordering::Relaxed) {
            let number = queue.lock().unwrap_or_else(PoisonError::into_inner).recv().ok()?;
            let finds = scanner
                .get_or_insert_with(|| self.sieve.scanner())
                .scan(&self.blocks.digits(number), stop)?;
            let scanned = Scanned {
                verdicts: self.judge.sift(finds.suspects, stop)?,
                greatest_height: finds.greatest_height,
            };
            outbox.send((number, scanned)).ok()?;
        }
        None
    }
}

impl Stream<'_> {
    fn issue(&mut self) {
        if let Some(number) = self.unissued.next() {
            // The queue outlives the stream.
            let _ = self.tickets.send(number);
        }
    }

    /// The next block's results, or `None` if they are not there yet after at most this wait.
    pub fn next(&mut self, wait: Duration) -> Option<Scanned> {
        if !self.early.contains_key(&self.next) {
            let (number, scanned) = self.results.recv_timeout(wait).ok()?;
            self.early.insert(number, scanned);
        }
        let scanned = self.early.remove(&self.next)?;
        self.next += 1;
        self.issue();
        Some(scanned)
    }

    /// Whether a thread has panicked. The panic goes on when the stream ends.
    pub fn is_broken(&self) -> bool {
        self.stop.0.load(Ordering::Relaxed)
    }
}

//! Results for many elements: computed in batches, and printed in the order of the input.

use crate::exit::{Failure, Status};
use crate::output::{Output, Row};
use crate::status;
use kloosterman::Error;
use std::time::{Duration, Instant};

/// A batch grows until it takes this long, so that results still come steadily.
const PERIOD: Duration = Duration::from_millis(200);
const MAX_BATCH: usize = 1 << 14;

/// One result for each element.
pub type Compute<'a, F> = dyn Fn(&[F]) -> Vec<Result<Row, Error>> + 'a;

/// Elements and faults that wait for their turn, each with its place `P`.
pub struct Batches<'a, F, P> {
    compute: &'a Compute<'a, F>,
    describe: &'a dyn Fn(&P) -> String,
    out: &'a mut Output,
    size: usize,
    elements: Vec<F>,
    /// In order. Those with no fault stand for the `elements`.
    places: Vec<(P, Option<String>)>,
    pub status: Status,
}

impl<'a, F, P> Batches<'a, F, P> {
    pub fn new(
        compute: &'a Compute<'a, F>,
        describe: &'a dyn Fn(&P) -> String,
        out: &'a mut Output,
    ) -> Self {
        let (elements, places) = (Vec::new(), Vec::new());
        Self {
            compute,
            describe,
            out,
            // With one element for each thread, the first batch takes no longer than one alone.
            size: std::thread::available_parallelism().map_or(1, usize::from),
            elements,
            places,
            status: Status::Done,
        }
    }

    pub fn push(&mut self, place: P, element: Result<F, String>) -> Result<(), Failure> {
        self.places.push((place, element.map(|a| self.elements.push(a)).err()));
        if self.places.len() < self.size { Ok(()) } else { self.flush() }
    }

    /// Prints all that waits.
    pub fn flush(&mut self) -> Result<(), Failure> {
        let began = Instant::now();
        let rows = (self.compute)(&self.elements);
        if 2 * rows.len() >= self.size && began.elapsed() < PERIOD {
            self.size = (2 * self.size).min(MAX_BATCH);
        }
        self.elements.clear();
        let mut rows = rows.into_iter().map(|row| row.map_err(|error| error.to_string()));
        for (place, fault) in self.places.drain(..) {
            match fault.map(Err).or_else(|| rows.next()).expect("each element has a result") {
                Ok(row) => self.out.queue(&row)?,
                Err(reason) => {
                    self.out.flush()?;
                    self.status = Status::BadInput;
                    let joint = if reason.starts_with("column") { ',' } else { ':' };
                    status::note(format_args!(
                        "error: {}{joint} {reason}",
                        (self.describe)(&place)
                    ));
                }
            }
        }
        self.out.flush()
    }
}

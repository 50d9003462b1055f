//! The iterator over the zeros of a field.

use crate::element::Element;
use crate::error::{Exception, Result};
use crate::field::{BaseField, sized};
use crate::interrupt;
use kloosterman::field::{OwnedField, OwnedGf};
use kloosterman::zeros;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};

/// Enough zeros at a time to hide the cost of waking a thread.
const BATCH: usize = 1024;

/// The next zeros, or `None` at the end.
type Message = Result<Option<Vec<OwnedGf>>>;

/// The walk has its own thread, so an interrupted `next` loses nothing. That thread keeps one
/// batch ahead, and ends when this object is dropped.
#[pyclass(module = "kloosterman._core")]
pub struct Walk {
    field: Py<BaseField>,
    batch: std::vec::IntoIter<OwnedGf>,
    /// `None` after the end. The lock is never taken: it only makes the type `Sync`.
    receiver: Option<Mutex<Receiver<Message>>>,
    /// The process that has the thread.
    process: u32,
}

/// Sends an empty batch once the arguments are accepted, and then ever longer ones.
fn send_zeros(
    owned: &OwnedField,
    start: Option<OwnedGf>,
    orbits: bool,
    threads: Option<usize>,
    sender: &SyncSender<Message>,
) -> Result<()> {
    let field = owned;
    let mut zeros: Box<dyn Iterator<Item = _>> = sized!(field => {
        let mut walk = match start {
            Some(start) => zeros::Walk::new(start.in_field(field)?),
            None => zeros::Walk::from_catalogue(field),
        }?;
        if let Some(threads) = threads {
            walk = walk.threads(threads);
        }
        Box::new(walk.orbits(orbits).lazy()?.map(|zero| owned.element(zero?)))
    });
    let (mut batch, mut length, mut failure) = (Vec::new(), 1, None);
    while sender.send(Ok(Some(batch))).is_ok() {
        let next = zeros.by_ref().map_while(|zero| zero.map_err(|e| failure = Some(e)).ok());
        (batch, length) = (next.take(length).collect(), BATCH.min(2 * length));
        if batch.is_empty() {
            break;
        }
    }
    failure.map_or(Ok(()), |error| Err(Exception::of_allocation(error)))
}

impl Walk {
    /// Waits for the next batch, unless the walk has ended.
    fn refill(&mut self, py: Python<'_>) -> Result<()> {
        let Some(receiver) = &mut self.receiver else { return Ok(()) };
        if self.process != std::process::id() {
            let message = "a walk does not survive a fork: call zeros() in the new process";
            return Err(PyOSError::new_err(message).into());
        }
        match interrupt::receive(py, receiver.get_mut().expect("it is never locked"))? {
            Ok(Some(batch)) => self.batch = batch.into_iter(),
            end => {
                self.receiver = None;
                end?;
            }
        }
        Ok(())
    }
}

#[pymethods]
impl Walk {
    #[new]
    fn new(
        py: Python<'_>,
        field: Py<BaseField>,
        start: Option<&Element>,
        orbits: bool,
        threads: Option<usize>,
    ) -> Result<Self> {
        let (owned, start) = (field.get().0.clone(), start.map(|start| start.value.clone()));
        let (sender, receiver) = mpsc::sync_channel(0);
        interrupt::spawn(move || {
            let end = send_zeros(&owned, start, orbits, threads, &sender);
            drop(sender.send(end.map(|()| None)));
        })?;
        let (batch, receiver) = (Vec::new().into_iter(), Some(Mutex::new(receiver)));
        let mut walk = Self { field, batch, receiver, process: std::process::id() };
        walk.refill(py)?;
        Ok(walk)
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> Result<Option<Element>> {
        if self.batch.len() == 0 {
            // `list` runs no Python code between items, and so would never see Ctrl-C.
            py.check_signals()?;
            self.refill(py)?;
        }
        Ok(self.batch.next().map(|zero| Element::new(self.field.bind(py), zero)))
    }
}

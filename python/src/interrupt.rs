//! Long work without the GIL, which Ctrl-C can end.

use crate::error::Result;
use kloosterman::field::OwnedField;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// The longest that a signal goes unnoticed.
pub const POLL: Duration = Duration::from_millis(50);

/// Up to this degree one sum or one embedding takes milliseconds, and is not worth a thread.
pub const QUICK_DEGREE: usize = 256;

pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<()> {
    match std::thread::Builder::new().spawn(work) {
        Ok(_) => Ok(()),
        Err(error) => Err(PyOSError::new_err(format!("cannot start a thread: {error}"))),
    }
}

/// The next message of a thread, or the exception of a signal handler.
pub fn receive<T: Send>(py: Python<'_>, receiver: &mut Receiver<T>) -> PyResult<T> {
    loop {
        let receiver = &mut *receiver;
        match py.detach(move || receiver.recv_timeout(POLL)) {
            Ok(message) => return Ok(message),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyOSError::new_err("the working thread has died"));
            }
        }
    }
}

/// Does work that has no way to stop, on a thread that an interrupt leaves to finish alone.
pub fn in_thread<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, mut receiver) = mpsc::channel();
    spawn(move || drop(sender.send(work())))?;
    receive(py, &mut receiver)?
}

/// Does work whose time depends on the degree: here if that is small, else [`in_thread`].
pub fn in_field<T: Send + 'static>(
    py: Python<'_>,
    field: &OwnedField,
    work: impl FnOnce(OwnedField) -> Result<T> + Send + 'static,
) -> Result<T> {
    let (is_quick, field) = (field.degree() <= QUICK_DEGREE, field.clone());
    if is_quick { py.detach(|| work(field)) } else { in_thread(py, || work(field)) }
}

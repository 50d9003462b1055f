//! The library's errors as Python's exceptions.

use kloosterman::field::Reading;
use kloosterman::{Error, ErrorKind};
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};

/// An exception, to which `?` converts the errors of both sides.
pub struct Exception(PyErr);

pub type Result<T> = std::result::Result<T, Exception>;

/// The values of the argument `read_as`.
pub const READINGS: [(&str, Reading); 8] = [
    ("strict", Reading::Strict),
    ("hex", Reading::Hex),
    ("binary", Reading::Binary),
    ("ternary", Reading::Ternary),
    ("octal", Reading::Octal),
    ("decimal", Reading::Decimal),
    ("constant-first", Reading::ConstantFirst),
    ("constant-last", Reading::ConstantLast),
];

/// The library's message, with our arguments in place of the names that it suggests.
fn explain(error: &Error) -> String {
    let message = error.to_string().replace("Modulus::conway", "modulus='conway'");
    let message = message.replace("UnitGroup::with_factors", "factors= of UnitGroup or log");
    let message = message.replace("PointGroup::with_factors", "factors=");
    READINGS.iter().fold(message, |message, (name, reading)| {
        message.replace(&format!("Reading::{reading:?}"), &format!("read_as='{name}'"))
    })
}

impl From<Error> for Exception {
    fn from(error: Error) -> Self {
        Self(match error.kind() {
            _ if error.is_out_of_memory() => PyMemoryError::new_err(error.to_string()),
            ErrorKind::Io => PyOSError::new_err(error.to_string()),
            _ => PyValueError::new_err(explain(&error)),
        })
    }
}

impl From<PyErr> for Exception {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Exception> for PyErr {
    fn from(exception: Exception) -> Self {
        exception.0
    }
}

/// Reads the argument `byteorder`, which is as for Python's integers.
pub fn is_big_endian(byteorder: &str) -> Result<bool> {
    match byteorder {
        "big" | "little" => Ok(byteorder == "big"),
        _ => Err(PyValueError::new_err("byteorder must be either 'little' or 'big'").into()),
    }
}

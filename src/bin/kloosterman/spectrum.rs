//! `kloosterman spectrum`.

use crate::exit::{Outcome, Status};
use crate::output::{Output, Value};
use kloosterman::{Field, FiniteField, sum::spectrum};

/// Count how often each value of K(a) occurs over a ≠ 0
///
/// Prints a line for each value that occurs, in rising order. K includes the +1. It takes a little
/// over 4 bytes for each element of the field.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kloosterman spectrum --field 2^10")]
pub struct Args {}

pub fn run<F: FiniteField>(_: &Args, field: Field<F>, out: &mut Output) -> Outcome {
    for (sum, count) in spectrum(field)?.histogram() {
        out.queue(&[("sum", Value::text(sum)), ("count", Value::text(count))])?;
    }
    Ok(Status::Done)
}

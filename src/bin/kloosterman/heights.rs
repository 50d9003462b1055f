//! `kloosterman heights`.

use crate::exit::{Failure, Outcome};
use crate::output::Output;
use kloosterman::{Field, FiniteField};

/// Count the elements of each height
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kloosterman heights --field 2^13")]
pub struct Args {}

pub fn run<F: FiniteField>(_args: &Args, _field: Field<F>, _out: &mut Output) -> Outcome {
    // Read an element: `field.parse(text)?`. Library errors convert with `?`, and give status 2.
    // Print a result:  `out.row(&[("k", Value::Number(k)), ("count", Value::text(count))])?`
    //                  (`output::Value`; `out.queue` is the same without the flush).
    // Standard error:  `status::progress(|| format!(…))` as often as you like; `status::note(…)`.
    // End with `Ok(Status::Done)` or `Ok(Status::Short)` (`exit::Status`).
    Err(Failure::new("`heights` is not written yet"))
}

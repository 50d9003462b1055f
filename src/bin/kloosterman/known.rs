//! `kloosterman known`.

use crate::exit::{Failure, Outcome};
use crate::output::Output;
use kloosterman::{Field, FiniteField};

/// Print the catalogue's zero for a field
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kloosterman known --field 2^75")]
pub struct Args {}

pub fn run<F: FiniteField>(_args: &Args, _field: Field<F>, _out: &mut Output) -> Outcome {
    // Read an element: `field.parse(text)?`. Library errors convert with `?`, and give status 2.
    // Print a result:  `out.row(&[("a", out.element(a))])?`
    //                  (`output::Value`; `out.queue` is the same without the flush).
    // Standard error:  `status::progress(|| format!(…))` as often as you like; `status::note(…)`.
    // End with `Ok(Status::Done)` or `Ok(Status::Short)` (`exit::Status`).
    Err(Failure::new("`known` is not written yet"))
}

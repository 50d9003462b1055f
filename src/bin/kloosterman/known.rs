//! `kloosterman known`.

use crate::exit::{Outcome, Status};
use crate::output::Output;
use kloosterman::{Field, FiniteField, zeros};

/// Print the catalogue's zero for a field, in the modulus asked for
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  kloosterman known --field 2^75\n  kloosterman known --field 3^47 --modulus conway"
)]
pub struct Args {}

pub fn run<F: FiniteField>(_args: &Args, field: Field<F>, out: &mut Output) -> Outcome {
    out.row(&[("a", out.element(zeros::known(field)?))])?;
    Ok(Status::Done)
}

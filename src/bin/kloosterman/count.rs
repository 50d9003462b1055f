//! `kloosterman count`.

use crate::exit::{Outcome, Status};
use crate::output::{Output, Value};
use kloosterman::num_bigint::BigInt;
use kloosterman::zeros::count_value;
use kloosterman::{Field, FiniteField};

/// Count the zeros, or the elements with another sum
///
/// The count is a class number. It is exact under the generalised Riemann hypothesis, in fields up
/// to 2^110 and 3^69.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kloosterman count --field 2^64
  kloosterman count --field 3^40 --value -3")]
pub struct Args {
    /// Count the nonzero a with K(a) = V
    #[arg(long, value_name = "V", default_value = "0", allow_negative_numbers = true)]
    value: BigInt,
}

pub fn run<F: FiniteField>(args: &Args, field: Field<F>, out: &mut Output) -> Outcome {
    out.row(&[("count", Value::text(count_value(field, args.value.clone())?))])?;
    Ok(Status::Done)
}

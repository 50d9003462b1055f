//! `kloosterman sum`.

use crate::exit::Outcome;
use crate::input::{self, Input};
use crate::output::{Output, Value};
use kloosterman::sum::kloosterman_sum;
use kloosterman::{Field, FiniteField};

/// Compute the Kloosterman sum K(a) exactly
///
/// K(a) = 1 + Σ ζ^Tr(1/x + ax) over x ≠ 0, where ζ = exp(2πi/p). It includes the +1, so K(0) = 0
/// and the curve E(a) has p^n + K(a) points. Subtract 1 for the classical sum.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kloosterman sum --field 2^163 \"t^7 + t + 1\"
  kloosterman sum --field 3^47 --file elements.txt")]
pub struct Args {
    #[command(flatten)]
    pub input: input::Args,
}

pub fn run<F: FiniteField>(input: Input, field: Field<F>, out: &mut Output) -> Outcome {
    input.for_each(field, out, |a, out| {
        Ok([("a", out.element(a)), ("sum", Value::text(kloosterman_sum(a)))])
    })
}

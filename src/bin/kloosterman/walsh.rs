//! `kloosterman walsh`.

use crate::exit::{Failure, Outcome, Status};
use crate::options;
use crate::output::{Output, Value};
use kloosterman::bent::TraceFunction;
use kloosterman::field::Reading;
use kloosterman::{Field, FiniteField};

/// Count how often each Walsh coefficient of Tr(Σ TERM) occurs
///
/// The coefficient at b is Σ ζ^(f(x) − Tr(bx)) over all x, where ζ = exp(2πi/p). Prints a line for
/// each value that occurs, over all b. For p = 3 a value is written with w for ζ. A negative power of
/// 0 is 0. The field must have fewer than 2^31 elements, and each takes 4·(p − 1) bytes.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kloosterman walsh --field 2^11 x^35
  kloosterman walsh --field 2^8 x^-1 \"(t+1)*x^3\"
  kloosterman walsh --field 3^7 \"x^((3^3 + 1)/2)\"")]
pub struct Args {
    /// A term such as x^7, x^-1 or (t+1)*x^3, or a sum of them
    #[arg(value_name = "TERM", required = true)]
    terms: Vec<String>,
}

pub fn run<F: FiniteField>(
    args: &Args,
    reading: Reading,
    field: Field<F>,
    out: &mut Output,
) -> Outcome {
    let mut terms = Vec::new();
    for text in &args.terms {
        let function = TraceFunction::parse_as(field, text, reading);
        terms.extend_from_slice(
            function.map_err(|error| Failure::new(options::explain(&error)))?.terms(),
        );
    }
    for (value, count) in TraceFunction::new(field, terms)?.walsh_spectrum()?.histogram()? {
        out.queue(&[("value", Value::text(value)), ("count", Value::text(count))])?;
    }
    Ok(Status::Done)
}

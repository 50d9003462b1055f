//! `kloosterman order`.

use crate::exit::{Failure, Outcome, Status};
use crate::input::Input;
use crate::output::{Output, Value};
use kloosterman::curve::EllipticCurve;
use kloosterman::num_bigint::BigInt;
use kloosterman::{Field, FiniteField};

const GENERAL: [&str; 5] = ["a1", "a2", "a3", "a4", "a6"];

/// Count the points of an elliptic curve
///
/// The curve is y^2 + a1*xy + a3*y = x^3 + a2*x^2 + a4*x + a6, where a coefficient left out is 0.
/// For p = 2, --a and --b give the standards' y^2 + xy = x^3 + a*x^2 + b. Prints the order, the
/// trace p^n + 1 - order, the j-invariant, and whether the curve is supersingular.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kloosterman order --field 2^163 --a 1 --b 0x20a601907b8c953ca1481eb10512f78744a3205fd
  kloosterman order --field 3^97 --a4 -1 --a6 1")]
pub struct Args {
    /// The coefficient of xy
    #[arg(long, value_name = "ELEMENT", allow_hyphen_values = true)]
    a1: Option<String>,
    /// The coefficient of x^2
    #[arg(long, value_name = "ELEMENT", allow_hyphen_values = true)]
    a2: Option<String>,
    /// The coefficient of y
    #[arg(long, value_name = "ELEMENT", allow_hyphen_values = true)]
    a3: Option<String>,
    /// The coefficient of x
    #[arg(long, value_name = "ELEMENT", allow_hyphen_values = true)]
    a4: Option<String>,
    /// The constant term
    #[arg(long, value_name = "ELEMENT", allow_hyphen_values = true)]
    a6: Option<String>,
    /// The a of a standard's binary curve
    #[arg(long, value_name = "ELEMENT", allow_hyphen_values = true, requires = "b", conflicts_with_all = GENERAL)]
    a: Option<String>,
    /// The b of a standard's binary curve
    #[arg(long, value_name = "ELEMENT", allow_hyphen_values = true, requires = "a", conflicts_with_all = GENERAL)]
    b: Option<String>,
}

pub fn run<F: FiniteField>(
    args: &Args,
    mut input: Input,
    field: Field<F>,
    out: &mut Output,
) -> Outcome {
    let mut read = |name, text: &Option<String>| {
        text.as_ref().map_or(Ok(field.zero()), |text| input.option(field, name, text))
    };
    let coefficients = match args {
        Args { a: None, a1: None, a2: None, a3: None, a4: None, a6: None, .. } => {
            return Err(Failure::new("name the curve, with --a and --b or with --a1 to --a6"));
        }
        Args { a: None, a1, a2, a3, a4, a6, .. } => {
            [read("a1", a1)?, read("a2", a2)?, read("a3", a3)?, read("a4", a4)?, read("a6", a6)?]
        }
        Args { a, b, .. } if field.characteristic() == 2 => {
            [field.one(), read("a", a)?, field.zero(), field.zero(), read("b", b)?]
        }
        _ => {
            return Err(Failure::new(
                "--a and --b are for characteristic 2: write y^2 = x^3 + a*x^2 + b with --a2 and \
                 --a6, or y^2 = x^3 + a*x + b with --a4 and --a6",
            ));
        }
    };
    let curve = EllipticCurve::new(coefficients)?;
    let trace = curve.trace();
    out.row(&[
        ("order", Value::text(BigInt::from(field.order()) + 1 - &trace)),
        ("trace", Value::text(trace)),
        ("j", out.element(curve.j_invariant())),
        ("supersingular", Value::Flag(curve.is_supersingular())),
    ])?;
    Ok(Status::Done)
}

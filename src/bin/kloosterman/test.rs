//! `kloosterman test`.

use crate::exit::{Failure, Outcome};
use crate::input::{self, Input};
use crate::output::{Output, Row, Value};
use kloosterman::curve::{Curve, Hessian, Lambda, Weierstrass};
use kloosterman::field::Notation;
use kloosterman::{BinaryField, Error, Field, FiniteField, TernaryField};
use kloosterman::{batch, height, is_kloosterman_zero, sylow};

/// Test whether elements are zeros, by Algorithm 1 of Ahmadi and Granger
///
/// Prints the height h of each element a, for which p^h is the size of the Sylow p-subgroup of the
/// curve E(a); whether K(a) = 0, where K includes the +1; and a generator [x, y] of the subgroup,
/// on y^2 + xy = x^3 + a for p = 2 or y^2 = x^3 + x^2 - a for p = 3.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kloosterman test --field 2^75 0x6f11bb84eb0ed5416a5
  kloosterman test --field 3^5 --curve hessian \"-t^4 + t - 1\"
  kloosterman find --field 2^32 --format json | kloosterman test")]
pub struct Args {
    #[command(flatten)]
    pub input: input::Args,
    /// The back end: lambda needs p = 2, and hessian p = 3
    #[arg(long, value_enum, ignore_case = true, default_value_t = BackEnd::Weierstrass)]
    curve: BackEnd,
    /// Leave out the generator, which lets many elements be tested at once and faster
    #[arg(long, conflicts_with = "curve")]
    no_generator: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum BackEnd {
    Weierstrass,
    Lambda,
    Hessian,
}

pub fn binary<F: BinaryField>(
    args: &Args,
    input: Input,
    field: Field<F>,
    out: &mut Output,
) -> Outcome {
    match args.curve {
        _ if args.no_generator => heights(input, field, out),
        BackEnd::Weierstrass => run(Weierstrass::new, input, field, out),
        BackEnd::Lambda => run(Lambda::new, input, field, out),
        BackEnd::Hessian => {
            Err(Failure::new("--curve hessian needs characteristic 3: use lambda or weierstrass"))
        }
    }
}

pub fn ternary<F: TernaryField>(
    args: &Args,
    input: Input,
    field: Field<F>,
    out: &mut Output,
) -> Outcome {
    match args.curve {
        _ if args.no_generator => heights(input, field, out),
        BackEnd::Weierstrass => run(Weierstrass::new, input, field, out),
        BackEnd::Hessian => run(Hessian::new, input, field, out),
        BackEnd::Lambda => {
            Err(Failure::new("--curve lambda needs characteristic 2: use hessian or weierstrass"))
        }
    }
}

fn run<C: Curve>(
    curve_of: fn(C::Element) -> Result<C, Error>,
    input: Input,
    field: Field<C::Element>,
    out: &mut Output,
) -> Outcome {
    let notation = out.notation();
    let test = |&a: &C::Element| {
        let curve = curve_of(a)?;
        let subgroup = sylow(&curve);
        let generator = curve.to_weierstrass(subgroup.generator);
        let generator = generator.expect("the subgroup has at least p points");
        let mut row = row(a, subgroup.height, notation);
        row.push(("generator", Value::point(generator, notation)));
        Ok(row)
    };
    input.for_each(field, out, &|elements| elements.iter().map(test).collect())
}

fn heights<F: FiniteField>(input: Input, field: Field<F>, out: &mut Output) -> Outcome {
    let notation = out.notation();
    input.for_each(field, out, &|elements| {
        // A batch fails as a whole for 0, which has no height.
        let units: Vec<F> = elements.iter().copied().filter(|&a| a != field.zero()).collect();
        let mut heights = batch::heights(&units).unwrap_or_default().into_iter();
        let mut next = |a| if a == field.zero() { None } else { heights.next() };
        let test = |&a| Ok(row(a, next(a).map_or_else(|| height(a), Ok)?, notation));
        elements.iter().map(test).collect()
    })
}

fn row<F: FiniteField>(a: F, height: usize, notation: Notation) -> Row {
    // Height n is not enough in GF(3).
    let is_zero = height == a.field().degree() && is_kloosterman_zero(a);
    vec![
        ("a", Value::element(a, notation)),
        ("height", Value::Number(height)),
        ("zero", Value::Flag(is_zero)),
    ]
}

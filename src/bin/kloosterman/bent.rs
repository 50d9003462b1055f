//! `kloosterman bent`.

use crate::exit::{Failure, Outcome, Status};
use crate::input::{self, Input};
use crate::options;
use crate::output::{Output, Row, Value};
use kloosterman::bent::BentFunction;
use kloosterman::field::{MAX_DEGREE, Notation, Reading, RuntimeField};
use kloosterman::num_bigint::BigInt;
use kloosterman::{Error, ErrorKind, Field, FiniteField, Modulus, zeros};

/// Make a bent function from a zero
///
/// A zero of GF(q) gives a bent function on GF(q^2): Dillon's for p = 2, and Helleseth and
/// Kholosha's for p = 3. An element with K(a) = 4 gives Mesnager's, if p = 2. --field names
/// GF(q). The function is written in the root t of the domain's modulus.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kloosterman bent --field 2^4 --truth-table
  kloosterman find --field 2^32 | kloosterman bent - --sage")]
pub struct Args {
    /// The element, or - for those on standard input [default: the catalogue's zero]
    #[arg(value_name = "ELEMENT")]
    element: Option<String>,
    /// For a zero, take the exponent R·(q − 1), where R is prime to q + 1 [default: 1]
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    exponent: Option<BigInt>,
    /// Add the values: digit i is the value at the element whose integer is i. For Sage, use
    /// --truth-table-hex
    #[arg(long)]
    truth_table: bool,
    /// Add the values in hexadecimal, as Sage's BooleanFunction reads them; for p = 2
    #[arg(long, conflicts_with = "sage")]
    truth_table_hex: bool,
    /// Print lines that define the function in Sage
    #[arg(long, conflicts_with = "truth_table")]
    sage: bool,
    /// The modulus of GF(q^2) [default: the least one]
    #[arg(long, value_name = "POLYNOMIAL|conway", allow_hyphen_values = true)]
    domain_modulus: Option<String>,
}

impl Args {
    pub fn input(&self) -> Option<input::Args> {
        self.element.as_deref().map(input::Args::single)
    }

    /// The field of twice the degree.
    pub fn domain(&self, modulus: &Modulus, reading: Reading) -> Result<RuntimeField, Failure> {
        let (p, n) = (modulus.characteristic(), 2 * modulus.degree());
        if n > MAX_DEGREE {
            let message = format!(
                "the function would be on GF({p}^{n}), but the limit of the degree is {MAX_DEGREE}"
            );
            return Err(Failure::new(message));
        }
        Ok(RuntimeField::new(match &self.domain_modulus {
            Some(text) => options::modulus(p, n, text, reading)
                .map_err(|reason| Failure::new(format!("--domain-modulus: {reason}")))?,
            None => Modulus::least(p, n)?,
        }))
    }
}

pub fn run<F: FiniteField>(
    args: &Args,
    input: Input,
    [field, domain]: [Field<F>; 2],
    out: &mut Output,
) -> Outcome {
    let notation = out.notation();
    if args.element.is_some() {
        return input.for_each(field, out, &|elements| {
            elements.iter().map(|&a| row(args, a, domain, notation)).collect()
        });
    }
    let a = zeros::known(field).map_err(|error| match error.kind() {
        ErrorKind::Unavailable if field.degree() > 1 => {
            Failure::new(format!("{error}; give a zero as the argument"))
        }
        _ => error.into(),
    })?;
    out.row(&row(args, a, domain, notation)?)?;
    Ok(Status::Done)
}

fn row<F: FiniteField>(
    args: &Args,
    a: F,
    domain: Field<F>,
    notation: Notation,
) -> Result<Row, Error> {
    let function =
        BentFunction::new(a, domain)?.with_exponent(args.exponent.clone().unwrap_or(1.into()))?;
    if args.sage {
        return Ok(vec![("sage", Value::Script(function.to_sage()))]);
    }
    let mut row = vec![
        ("a", Value::element(a, notation)),
        ("family", Value::text(function.family())),
        ("domain", Value::text(format_args!("{}^{}", domain.characteristic(), domain.degree()))),
        ("domain_modulus", Value::text(domain.modulus())),
        ("function", Value::text(function)),
    ];
    if args.truth_table_hex {
        row.push(("truth_table_hex", Value::Text(function.truth_table()?.to_hex()?)));
    }
    if args.truth_table {
        // The table may fill the memory, so its digits take the place of its values.
        let mut digits = function.truth_table()?.into_vec();
        digits.iter_mut().for_each(|digit| *digit += b'0');
        row.push((
            "truth_table",
            Value::Text(String::from_utf8(digits).expect("digits are ASCII")),
        ));
    }
    Ok(row)
}

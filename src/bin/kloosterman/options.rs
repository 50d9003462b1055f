//! The options that every command takes.

use clap::ValueEnum;
use kloosterman::field::{GeneralField, Notation, Reading};
use kloosterman::{Error, Modulus};
use std::ffi::OsString;

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// The field: 2^75, 3**47, GF(2^8), 256
    #[arg(long, global = true, value_name = "P^N")]
    pub field: Option<String>,
    /// The irreducible polynomial that defines the field, or `conway` as in Sage and Magma
    /// [default: the least one]
    #[arg(long, global = true, value_name = "POLYNOMIAL|conway", allow_hyphen_values = true)]
    pub modulus: Option<String>,
    /// The form of the results; JSON is one object a line
    #[arg(long, global = true, value_enum, ignore_case = true, default_value_t = Format::Text)]
    pub format: Format,
    /// How to read digits with no prefix, or lists of coefficients
    #[arg(long, global = true, value_enum, value_name = "READING")]
    read_as: Option<ReadAs>,
    /// How to read the digits of a modulus [default: as --read-as says]
    #[arg(long, global = true, value_enum, value_name = "READING")]
    read_modulus_as: Option<ReadAs>,
    /// How to print elements; `power` is t^k or 0, and needs a primitive t
    #[arg(long, global = true, value_enum, value_name = "NOTATION", default_value = "polynomial")]
    print_as: PrintAs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReadAs {
    Hex,
    Binary,
    Ternary,
    Octal,
    Decimal,
    ConstantFirst,
    ConstantLast,
}

#[derive(Clone, Copy, ValueEnum)]
enum PrintAs {
    Polynomial,
    Hex,
    Integer,
    Power,
}

impl ReadAs {
    fn reading(self) -> Reading {
        match self {
            Self::Hex => Reading::Hex,
            Self::Binary => Reading::Binary,
            Self::Ternary => Reading::Ternary,
            Self::Octal => Reading::Octal,
            Self::Decimal => Reading::Decimal,
            Self::ConstantFirst => Reading::ConstantFirst,
            Self::ConstantLast => Reading::ConstantLast,
        }
    }
}

impl Options {
    pub fn reading(&self) -> Reading {
        self.read_as.map_or(Reading::Strict, ReadAs::reading)
    }

    pub fn modulus_reading(&self) -> Reading {
        self.read_modulus_as.map_or(self.reading(), ReadAs::reading)
    }

    pub fn notation(&self) -> Notation {
        match self.print_as {
            PrintAs::Polynomial => Notation::Polynomial,
            PrintAs::Hex => Notation::Hex,
            PrintAs::Integer => Notation::Integer,
            PrintAs::Power => Notation::Power,
        }
    }

    /// Refuses a notation that the field does not have.
    pub fn check_notation(&self, field: &GeneralField) -> Result<(), String> {
        let outcome = field.t().try_format(self.notation());
        outcome.map(drop).map_err(|error| format!("--print-as power: {}", explain(&error)))
    }
}

/// Reads a modulus of GF(p^n), or the word `conway`.
pub fn modulus(p: u32, n: usize, text: &str, reading: Reading) -> Result<Modulus, String> {
    let modulus = if text.trim().eq_ignore_ascii_case("conway") {
        Modulus::conway(p, n)
    } else {
        Modulus::parse_of_degree(p, n, text, reading)
    };
    let modulus = modulus.map_err(explain_modulus)?;
    // Tables for coding theory are in octal, and their digits may be a modulus in decimal too.
    let read = |reading| Modulus::parse_of_degree(p, n, text, reading).ok();
    if !matches!(reading, Reading::Decimal | Reading::Octal)
        && text.trim().bytes().all(|c| c.is_ascii_digit())
        && let Some(octal) = read(Reading::Octal).filter(|octal| *octal != modulus)
        && read(Reading::Decimal).as_ref() == Some(&modulus)
    {
        crate::status::note(format_args!(
            "note: the modulus {text} is read as decimal, which gives {modulus}; in octal it would \
             be {octal}: choose with --read-modulus-as decimal or --read-modulus-as octal"
        ));
    }
    Ok(modulus)
}

/// The field of any characteristic that has this modulus, read as by [`modulus`].
pub fn general_field(
    p: u64,
    n: usize,
    text: &str,
    reading: Reading,
) -> Result<GeneralField, String> {
    if p <= 3 {
        return Ok(GeneralField::from(&modulus(p as u32, n, text, reading)?));
    }
    GeneralField::parse_modulus(p, n, text, reading).map_err(explain_modulus)
}

fn explain_modulus(error: Error) -> String {
    match explain(&error) {
        reason if reason.starts_with("column") => format!("the modulus, {reason}"),
        reason => reason,
    }
}

/// The library's message, with our options in place of the names that it suggests.
pub fn explain(error: &Error) -> String {
    let message = error.to_string().replace("Modulus::conway", "--modulus conway");
    ReadAs::value_variants().iter().fold(message, |message, read_as| {
        let option = read_as.to_possible_value().unwrap_or_default();
        let library = format!("Reading::{:?}", read_as.reading());
        message.replace(&library, &format!("--read-as {}", option.get_name()))
    })
}

/// The arguments, with a typeset minus in elements such as `-t + 1`, lest they pass for options.
pub fn protect_signs(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<OsString> = arguments.collect();
    let command = arguments
        .iter()
        .position(|word| ["test", "sum", "hyper", "bent", "walsh"].iter().any(|name| word == name));
    for i in command.map_or(0..0, |command| command + 1..arguments.len()) {
        let rest = arguments[i].to_str().and_then(|argument| argument.strip_prefix('-'));
        let is_option = |rest: &&str| match rest.as_bytes() {
            [] | [b'-', ..] => true,
            _ if arguments[i - 1] == "--exponent" => true,
            [c] => c.is_ascii_alphabetic() && !b"tx".contains(c),
            _ => arguments[i - 1] == "--file" || arguments[i - 1] == "--column",
        };
        if let Some(rest) = rest.filter(|rest| !is_option(rest)) {
            arguments[i] = format!("−{rest}").into();
        }
    }
    arguments
}

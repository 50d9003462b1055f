//! The options that every command takes.

use crate::exit::Failure;
use clap::ValueEnum;
use kloosterman::Modulus;

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// The field: 2^75, 3**47, GF(2^8), 256
    #[arg(long, global = true, value_name = "P^N")]
    field: Option<String>,
    /// The irreducible polynomial that defines the field, or `conway` [default: the least one]
    #[arg(long, global = true, value_name = "POLYNOMIAL|conway", allow_hyphen_values = true)]
    modulus: Option<String>,
    /// The form of the results
    #[arg(long, global = true, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    /// How to print elements
    #[arg(long, global = true, value_enum, value_name = "NOTATION", default_value_t = PrintAs::Polynomial)]
    pub print_as: PrintAs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum PrintAs {
    Polynomial,
    Hex,
    Integer,
}

impl Options {
    pub fn modulus(&self) -> Result<Modulus, Failure> {
        let size = self.field.as_ref().and_then(|text| {
            let (p, n) = text.split_once('^')?;
            Some((p.parse().ok()?, n.parse().ok()?))
        });
        let (p, n) = size.ok_or_else(|| Failure::new("name the field, as in --field 2^75"))?;
        let modulus = match &self.modulus {
            None => Modulus::least(p, n)?,
            Some(text) => Modulus::parse(p, text)?,
        };
        if modulus.degree() != n {
            return Err(Failure::new("--modulus and --field differ in degree"));
        }
        Ok(modulus)
    }
}

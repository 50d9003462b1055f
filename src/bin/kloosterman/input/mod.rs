//! Elements from the arguments, a file or standard input.
//!
//! `decode` and `lines` turn bytes into lines. A *layout* cuts lines into records, each of which
//! holds the text of one element, and `rule` chooses among the layouts that fit. `layout` applies
//! the rule to the input as a whole: it is a `table`, whose start `header` finds, or else `plain`.
//! Plain input consists of lists (`list`), objects (`json`) and lines, which the rule may join
//! (`passage`). The library parses each text, and `batches` computes and prints the results.

mod batches;
mod cells;
mod decode;
mod digits;
mod header;
mod json;
mod layout;
pub mod line;
mod lines;
mod list;
mod names;
mod origin;
mod passage;
mod plain;
mod reader;
mod record;
mod rule;
mod settings;
mod table;

pub use batches::Compute;

use crate::exit::{Failure, Outcome};
use crate::notes::Notes;
use crate::options::{self, Options, explain};
use crate::output::Output;
use crate::status;
use batches::Batches;
use kloosterman::field::{GeneralField, Reading, parse_size};
use kloosterman::{Error, Field, FiniteField, Modulus};
use lines::Lines;
use origin::Origin;
use reader::Reader;
use record::{Place, Record};
use rule::Context;
use settings::Settings;
use std::fs::File;
use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Elements, such as "t^7 + t + 1", 0x83 or 131 [default: standard input]
    #[arg(value_name = "ELEMENT")]
    elements: Vec<String>,
    /// Read elements from a file: one a line, a table, a list, or the output of another command
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

impl Args {
    /// For a command that takes one element, or `-` for those on standard input.
    pub fn single(element: &str) -> Self {
        let elements = if element == "-" { Vec::new() } else { vec![element.into()] };
        Self { elements, file: None, settings: Settings::default() }
    }
}

#[derive(Default)]
pub struct Input {
    arguments: Vec<String>,
    /// The name of the file, and its reader.
    stream: Option<(String, Reader)>,
    settings: Settings,
    modulus_reading: Reading,
    /// The field and the modulus that the options or the input name, once they have been looked up.
    named: Option<Rc<Origin>>,
    pub notes: Notes,
}

impl Input {
    /// With no `args`, the only elements are the values of options.
    pub fn open(args: Option<&Args>, options: &Options) -> Result<Self, Failure> {
        let settings = args.map_or_else(Settings::default, |args| args.settings.clone());
        let settings = Settings { reading: options.reading(), ..settings };
        let input =
            Self { settings, modulus_reading: options.modulus_reading(), ..Self::default() };
        let Some(Args { elements, file, settings }) = args else { return Ok(input) };
        if elements.iter().any(|element| ["+", "-", "−", "="].contains(&element.as_str())) {
            return Err(Failure::new("put quotes round each polynomial, as in \"t^7 + t + 1\""));
        }
        let path = file.as_deref().or(elements.is_empty().then_some(Path::new("-")));
        if path.is_none() && (settings.column.is_some() || settings.separator.is_some()) {
            let option = if settings.column.is_some() { "--column" } else { "--separator" };
            return Err(Failure::new(format!("{option} is for a table in a file or a pipe")));
        }
        Ok(Self { arguments: elements.clone(), stream: path.map(open).transpose()?, ..input })
    }

    /// The size and the modulus that the options name, or without `--field` those that the input names.
    fn named(&mut self, options: &Options) -> Result<(String, Option<String>), Failure> {
        let reader = self.stream.as_mut().filter(|_| options.field.is_none());
        let origin = self.named.get_or_insert_with(|| {
            reader.and_then(|(_, reader)| reader.origin(&self.settings)).unwrap_or_default()
        });
        let size = options.field.clone().or(origin.field.clone());
        let size = size.ok_or(Failure::new("name the field, as in --field 2^75"))?;
        Ok((size, options.modulus.clone().or(origin.modulus.clone())))
    }

    /// The characteristic of the field that is named, which may be any prime.
    pub fn characteristic(&mut self, options: &Options) -> Result<u64, Failure> {
        Ok(GeneralField::parse_size(&self.named(options)?.0)?.0)
    }

    /// The modulus of the field that is named, in characteristic 2 or 3.
    pub fn modulus(&mut self, options: &Options) -> Result<Modulus, Failure> {
        let (size, modulus) = self.named(options)?;
        let (p, n) = parse_size(&size)?;
        self.settings.size = Some((p.into(), n));
        if let Some(text) = modulus {
            return options::modulus(p, n, &text, self.modulus_reading).map_err(Failure::new);
        }
        let modulus = Modulus::least(p, n)?;
        self.notes = Notes::new(GeneralField::from(&modulus));
        Ok(modulus)
    }

    /// The field that is named, in any characteristic.
    pub fn general_field(&mut self, options: &Options) -> Result<GeneralField, Failure> {
        let (size, modulus) = self.named(options)?;
        let (p, n) = GeneralField::parse_size(&size)?;
        if p <= 3 {
            return Ok(GeneralField::from(&self.modulus(options)?));
        }
        self.settings.size = Some((p, n));
        if let Some(text) = modulus {
            return options::general_field(p, n, &text, self.modulus_reading).map_err(Failure::new);
        }
        let field = GeneralField::new(p, n)?;
        self.notes = Notes::new(field.clone());
        Ok(field)
    }

    pub fn reading(&self) -> Reading {
        self.settings.reading
    }

    /// Reads an element that is given on the command line, where `name` says.
    pub fn option<F: FiniteField>(
        &mut self,
        field: Field<F>,
        name: &str,
        text: &str,
    ) -> Result<F, Failure> {
        let a = field.parse_as(text, self.settings.reading);
        let a = a.map_err(|error| Failure::new(format!("{name}: {}", explain(&error))))?;
        self.notes.see(text, self.settings.reading);
        Ok(a)
    }

    /// Prints the row that `compute` makes of each element. Bad input is reported and passed over.
    pub fn for_each<F: FiniteField>(
        self,
        field: Field<F>,
        out: &mut Output,
        compute: &Compute<F>,
    ) -> Outcome {
        let parse_as = |text: &str, reading| field.parse_as(text, reading);
        let general = GeneralField::from(&field.modulus());
        self.read(general, &parse_as, |a| a.coefficients(), out, compute)
    }

    /// The same in a field of any characteristic. `key` gives bytes that are equal just if the
    /// elements are.
    pub fn read<E>(
        self,
        field: GeneralField,
        parse_as: &dyn Fn(&str, Reading) -> Result<E, Error>,
        key: fn(E) -> Vec<u8>,
        out: &mut Output,
        compute: &Compute<E>,
    ) -> Outcome {
        let Self { arguments, stream, settings, modulus_reading, mut notes, .. } = self;
        let (name, reader) = stream.unzip();
        let parse = |record: &Record, text: &str| {
            let ours = record.is_ours.then(|| parse_as(text, Reading::Strict).ok()).flatten();
            ours.map_or_else(|| parse_as(text, settings.reading), Ok)
        };
        let mut check = origin::checker(field, modulus_reading);
        let mut element = |record: Record| {
            record.origin.as_ref().map_or(Ok(()), &mut check)?;
            let text = record.text.as_ref()?;
            let a = parse(&record, text).map_err(|error| with_hint(&error, record.place, text))?;
            if !record.is_ours {
                notes.see(text, settings.reading);
            }
            Ok(a)
        };
        let mut batches = Batches::new(compute, name.as_deref().unwrap_or_default(), out);
        for (number, text) in (1..).zip(&arguments) {
            for record in list::of_argument(text, number, &settings) {
                batches.push(record.place, element(record))?;
            }
        }
        batches.flush()?;
        if let Some(reader) = reader {
            let keyed = |record: &Record| parse(record, record.text.as_ref().ok()?).ok().map(key);
            let context = Context { settings: &settings, parse: &keyed };
            reader.read(&context, &mut |record| match record {
                Some(record) => batches.push(record.place, element(record)),
                None => batches.flush(),
            })?;
            batches.flush()?;
        }
        Ok(batches.status)
    }
}

/// The parser's message, and a hint if the text is a line that seems to be a row of a table.
fn with_hint(error: &Error, place: Place, text: &str) -> String {
    let reason = explain(error);
    if place.part.is_none() && !place.is_argument && cells::has_columns(text.trim()) {
        return format!("{reason}\n    If {}.", layout::COLUMNS.replacen(':', ",", 1));
    }
    reason
}

fn open(path: &Path) -> Result<(String, Reader), Failure> {
    let is_stdin = path == Path::new("-");
    if is_stdin && stdin().is_terminal() {
        status::note("Reading elements from standard input, one a line.");
    }
    let name = if is_stdin { "standard input".into() } else { path.display().to_string() };
    let of_file = || Lines::new(File::open(path)?, !path.is_file());
    let lines = if is_stdin { Lines::new(stdin(), true) } else { of_file() };
    let lines = lines.map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
    Ok((name, Reader::new(lines)))
}

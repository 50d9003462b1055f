//! Elements from the arguments, a file or standard input, in constant memory.
//!
//! `decode` and `lines` turn bytes into lines. `shape` judges the first of them, and `records`
//! passes each to one reader: `table`, `list`, `json`, or `wrap` for an element a line. The
//! library parses the text of each element, and `batches` computes and prints the results.

mod batches;
mod cells;
mod decode;
mod digits;
mod json;
mod line;
mod lines;
mod list;
mod notes;
mod origin;
mod record;
mod records;
mod settings;
mod shape;
mod table;
mod wrap;

pub use batches::Compute;

use crate::exit::{Failure, Outcome};
use crate::options::{Options, explain};
use crate::output::Output;
use crate::status;
use batches::Batches;
use kloosterman::field::{Reading, parse_size};
use kloosterman::{Field, FiniteField, Modulus};
use lines::Lines;
use notes::Notes;
use origin::Origins;
use record::{Place, Record};
use records::{Item, Records};
use settings::{Column, Settings, Shape};
use std::fs::File;
use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};

const HEADER: &str = "a lone letter may be a header or the root of the modulus: give it as \
                      --column, or write t";

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Elements, such as "t^7 + t + 1", 0x83 or 131 [default: standard input]
    #[arg(value_name = "ELEMENT")]
    elements: Vec<String>,
    /// Read elements from a file: one a line, a table, a list, or the output of another command
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// The column of a table, by its header or counted from 1 [default: the one headed a]
    #[arg(long, value_name = "NAME|NUMBER")]
    column: Option<Column>,
    /// The shape of input that is no table, where more than one would fit
    #[arg(long, value_enum, conflicts_with = "column")]
    shape: Option<Shape>,
}

impl Args {
    /// For a command that takes one element, or `-` for those on standard input.
    pub fn single(element: &str) -> Self {
        let elements = if element == "-" { Vec::new() } else { vec![element.into()] };
        Self { elements, file: None, column: None, shape: None }
    }
}

#[derive(Default)]
pub struct Input {
    arguments: Vec<String>,
    /// The name of the file, and its records.
    stream: Option<(String, Records)>,
    settings: Settings,
    notes: Notes,
}

impl Input {
    /// With no `args`, the only elements are the values of options.
    pub fn open(args: Option<&Args>, options: &Options) -> Result<Self, Failure> {
        let size = options.field.as_deref().map(parse_size).transpose()?;
        let settings = Settings { reading: options.reading(), size, ..Settings::default() };
        let Some(args) = args else { return Ok(Self { settings, ..Self::default() }) };
        if args.elements.iter().any(|element| ["+", "-", "−", "="].contains(&element.as_str())) {
            return Err(Failure::new("put quotes round each polynomial, as in \"t^7 + t + 1\""));
        }
        let settings = Settings { column: args.column.clone(), shape: args.shape, ..settings };
        let path = args.file.as_deref().or(args.elements.is_empty().then_some(Path::new("-")));
        if path.is_none() && settings.column.is_some() {
            return Err(Failure::new(
                "--column is for a table: give it with --file, or on standard input",
            ));
        }
        let stream = path.map(|path| open(path, settings.clone())).transpose()?;
        Ok(Self { arguments: args.elements.clone(), stream, settings, notes: Notes::default() })
    }

    /// The modulus that the options name, or without `--field` the one that the input names.
    pub fn modulus(&mut self, options: &Options) -> Result<Modulus, Failure> {
        let records = self.stream.as_mut().filter(|_| options.field.is_none());
        let origin = records.and_then(|(_, records)| records.origin()).unwrap_or_default();
        let field = options.field.as_ref().or(origin.field.as_ref());
        let (p, n) = parse_size(field.ok_or(Failure::new("name the field, as in --field 2^75"))?)?;
        match options.modulus.as_ref().or(origin.modulus.as_ref()) {
            Some(text) => {
                crate::options::modulus(p, n, text, options.reading()).map_err(Failure::new)
            }
            None => {
                let modulus = Modulus::least(p, n)?;
                self.notes = Notes::new(&modulus);
                Ok(modulus)
            }
        }
    }

    /// Reads the element that is the value of an option.
    pub fn option<F: FiniteField>(
        &mut self,
        field: Field<F>,
        name: &str,
        text: &str,
    ) -> Result<F, Failure> {
        self.parse(field, text).map_err(|reason| Failure::new(format!("--{name}: {reason}")))
    }

    /// Prints the row that `compute` makes of each element. Bad input is reported and passed over.
    pub fn for_each<F: FiniteField>(
        mut self,
        field: Field<F>,
        out: &mut Output,
        compute: &Compute<F>,
    ) -> Outcome {
        let (name, mut records) = self.stream.take().unzip();
        let describe = |source: &Source| match *source {
            Source::Argument(number, None) => format!("element {number}"),
            Source::Argument(number, Some((part, k))) => format!("element {number}, {part} {k}"),
            Source::Stream(place) => format!("{}, {place}", name.as_deref().unwrap_or_default()),
        };
        let mut batches = Batches::new(compute, &describe, out);
        let mut origins = Origins::new(field.modulus(), self.settings.reading);
        for (number, text) in (1..).zip(std::mem::take(&mut self.arguments)) {
            for record in records::of_argument(&text, &self.settings) {
                let source = Source::Argument(number, record.place.part);
                batches.push(source, self.element(field, record, &mut origins))?;
            }
        }
        batches.flush()?;
        let mut at_top = self.settings.shape.is_none();
        while let Some(item) = records.as_mut().and_then(Records::next) {
            let Item::Record(mut record) = item else {
                batches.flush()?;
                continue;
            };
            let (place, is_line) = (record.place, record.place.part.is_none() && !record.ours);
            if at_top && is_line && record.text.as_deref().is_ok_and(line::may_be_header) {
                record.text = Err(HEADER.into());
            }
            let element = self.element(field, record, &mut origins);
            at_top &= element.is_err();
            batches.push(Source::Stream(place), element)?;
        }
        batches.flush()?;
        Ok(batches.status)
    }

    fn element<F: FiniteField>(
        &mut self,
        field: Field<F>,
        record: Record,
        origins: &mut Origins,
    ) -> Result<F, String> {
        let Record { place, text, origin, ours } = record;
        origin.as_ref().map_or(Ok(()), |origin| origins.check(origin))?;
        let text = text?;
        // Our own `131` is decimal, whatever --read-as says of other people's.
        if let Some(a) = ours.then(|| field.parse(&text).ok()).flatten() {
            return Ok(a);
        }
        self.parse(field, &text).map_err(|reason| match place.part {
            None if text.starts_with('[')
                && text.contains(',')
                && self.settings.reading == Reading::Strict =>
            {
                format!("{reason}\n    If each entry is an element, give --shape list.")
            }
            None if place.first > 0 && shape::is_row(&text) => {
                format!("{reason}\n    If {}.", shape::COLUMNS.replacen(':', ",", 1))
            }
            _ => reason,
        })
    }

    fn parse<F: FiniteField>(&mut self, field: Field<F>, text: &str) -> Result<F, String> {
        let a = field.parse_as(text, self.settings.reading).map_err(|error| explain(&error))?;
        self.notes.see(text, self.settings.reading);
        Ok(a)
    }
}

enum Source {
    Argument(usize, Option<(&'static str, usize)>),
    Stream(Place),
}

fn open(path: &Path, settings: Settings) -> Result<(String, Records), Failure> {
    let (name, lines) = if path == Path::new("-") {
        if stdin().is_terminal() {
            status::note("Reading elements from standard input, one a line.");
        }
        ("standard input".into(), Lines::new(stdin(), true))
    } else {
        let lines = File::open(path).and_then(|file| {
            let may_pause = !file.metadata()?.is_file();
            Lines::new(file, may_pause)
        });
        (path.display().to_string(), lines)
    };
    let lines = lines.map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
    Ok((name, Records::new(lines, settings)))
}

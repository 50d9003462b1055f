//! Elements from the arguments, a file or standard input, in constant memory.
//!
//! Bytes pass through `decode`, `lines`, `line` and `records` to the library's parser.

mod decode;
mod line;
mod lines;
mod origin;
mod records;

use crate::exit::{Failure, Outcome, Status};
use crate::options::explain;
use crate::output::{Output, Value};
use crate::status;
use kloosterman::field::Reading;
use kloosterman::{Error, Field, FiniteField, Modulus};
use lines::Lines;
use origin::{Origin, agree, warn_of_conway};
use records::{Item, Record, Records};
use std::cell::Cell;
use std::fs::File;
use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

/// Results that come faster than this share a write.
const FLUSH: Duration = Duration::from_millis(5);

const HEADER: &str =
    "a lone letter may be a header or the root of the modulus: start the line with #, or write t";

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Elements, such as "t^7 + t + 1", 0x83 or 131 [default: standard input, one a line]
    #[arg(value_name = "ELEMENT")]
    elements: Vec<String>,
    /// Read elements from a file, one a line, or the output of another command
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
}

#[derive(Default)]
pub struct Input {
    arguments: Vec<String>,
    /// The name of the file, and its records.
    stream: Option<(String, Records)>,
    reading: Reading,
    /// Nobody chose the modulus.
    unchosen: bool,
}

impl Input {
    pub fn open(args: &Args, reading: Reading) -> Result<Self, Failure> {
        if args.elements.iter().any(|element| ["+", "-", "−", "="].contains(&element.as_str())) {
            return Err(Failure::new("put quotes round each polynomial, as in \"t^7 + t + 1\""));
        }
        let path = args.file.as_deref().or(args.elements.is_empty().then_some(Path::new("-")));
        let stream = path.map(open).transpose()?;
        Ok(Self { arguments: args.elements.clone(), stream, reading, unchosen: false })
    }

    /// The field that the input names, as the output of our commands does.
    pub fn origin(&mut self) -> Option<Rc<Origin>> {
        self.stream.as_mut()?.1.origin()
    }

    /// Asks for a warning if an element seems to come from a system with another default modulus.
    pub fn modulus_is_default(&mut self) {
        self.unchosen = true;
    }

    /// Prints the row that `result` makes of each element. Bad input is reported and passed over.
    pub fn for_each<F: FiniteField, const K: usize>(
        self,
        field: Field<F>,
        out: &mut Output,
        result: impl Fn(F, &Output) -> Result<[(&'static str, Value); K], Error>,
    ) -> Outcome {
        let (modulus, unchosen) = (field.modulus(), Cell::new(self.unchosen));
        let sage = format!("z{}", field.degree());
        self.run(&modulus, out, &|text, reading, out| {
            let a = field.parse_as(text, reading)?;
            if (text.contains(&sage) || text.contains(".1")) && unchosen.take() {
                warn_of_conway(&modulus);
            }
            Ok(result(a, out)?.into())
        })
    }

    fn run(self, modulus: &Modulus, out: &mut Output, row: &MakeRow) -> Outcome {
        let mut printer = Printer { out, status: Status::Done, flushed: Instant::now() };
        for (number, text) in (1..).zip(&self.arguments) {
            let row = row(text, self.reading, printer.out).map_err(|error| explain(&error));
            printer.print(row, || format!("element {number}"))?;
        }
        let Some((name, mut records)) = self.stream else { return Ok(printer.status) };
        let mut checked: Option<(Rc<Origin>, Result<(), String>)> = None;
        let mut at_top = true;
        while let Some(item) = records.next() {
            let Item::Record(Record { lines, mut text, origin, ours }) = item else {
                printer.out.flush()?;
                continue;
            };
            if let Some(origin) = origin {
                // A test for irreducibility on each line would cost more than the line.
                let known = checked.take().filter(|(known, _)| *known == origin);
                let (_, verdict) = checked
                    .insert(known.unwrap_or_else(|| {
                        (origin.clone(), agree(&origin, modulus, self.reading))
                    }));
                text = verdict.clone().and(text);
            }
            if at_top && !ours && text.as_deref().is_ok_and(line::may_be_header) {
                text = Err(HEADER.into());
            }
            let row = text.and_then(|text| {
                // Our own `131` is decimal, whatever --read-as says of other people's.
                let strict = ours.then(|| row(&text, Reading::Strict, printer.out).ok()).flatten();
                strict
                    .map_or_else(|| row(&text, self.reading, printer.out), Ok)
                    .map_err(|e| explain(&e))
            });
            at_top &= row.is_err();
            printer.print(row, || match lines.into_inner() {
                (first, last) if first == last => format!("{name}, line {first}"),
                (first, last) => format!("{name}, lines {first} to {last}"),
            })?;
        }
        Ok(printer.status)
    }
}

type Row = Vec<(&'static str, Value)>;
type MakeRow<'a> = dyn Fn(&str, Reading, &Output) -> Result<Row, Error> + 'a;

fn open(path: &Path) -> Result<(String, Records), Failure> {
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
    Ok((name, Records::new(lines)))
}

struct Printer<'a> {
    out: &'a mut Output,
    status: Status,
    flushed: Instant,
}

impl Printer<'_> {
    fn print(
        &mut self,
        row: Result<Row, String>,
        place: impl FnOnce() -> String,
    ) -> Result<(), Failure> {
        match row {
            Ok(row) => {
                self.out.queue(&row)?;
                if self.flushed.elapsed() >= FLUSH {
                    self.out.flush()?;
                    self.flushed = Instant::now();
                }
            }
            Err(reason) => {
                self.out.flush()?;
                self.status = Status::BadInput;
                let joint = if reason.starts_with("column") { ',' } else { ':' };
                status::note(format_args!("error: {}{joint} {reason}", place()));
            }
        }
        Ok(())
    }
}

//! Whether the input is a table, and how it is laid out, judged once by its first lines.

use super::cells::{Cutter, SEPARATORS, Separator, nesting, width};
use super::line::{Line, classify, is_comment, is_group, is_rule};
use super::settings::{Column, Settings};
use super::table::{Table, is_named};
use kloosterman::field::Reading;

pub enum Verdict {
    /// The rows start at this line. `strays` lie above it, but look like rows.
    Table { table: Box<Table>, start: usize, strays: Vec<usize> },
    /// Elements on lines, in lists or in JSON, from this line on.
    Loose { start: usize },
    /// There are only words so far, which may be a title.
    Open,
    /// It cannot be read, for a reason that shows at this line.
    Refused(usize, String),
}

/// A line of the head, cut at each of the `SEPARATORS`.
struct Row<'a> {
    number: usize,
    /// The number of its last line.
    last: usize,
    text: &'a str,
    cuts: Vec<Vec<String>>,
    is_comment: bool,
    after_blank: bool,
}

struct Head<'a> {
    rows: Vec<Row<'a>>,
    reading: Reading,
}

/// Judges numbered lines.
pub fn decide(lines: &[(usize, String)], settings: &Settings) -> Verdict {
    let mut cutters = SEPARATORS.map(Cutter::new);
    let (mut rows, mut after_blank) = (Vec::<Row>::new(), false);
    let lines = join_quoted(lines);
    for (number, last, line) in &lines {
        let text = line.trim_start_matches('\u{feff}').trim_matches([' ', '\u{1a}']);
        let is_first = rows.iter().all(|row| row.is_comment);
        let is_comment = match classify(line) {
            Line::Heading(_) | Line::Json(_) if is_first => return Verdict::Loose { start: 0 },
            Line::List(list) if is_first && !(settings.has_number() && list.contains(']')) => {
                return Verdict::Loose { start: 0 };
            }
            Line::Blank => {
                after_blank = true;
                continue;
            }
            _ if is_rule(text) => continue,
            kind => matches!(kind, Line::Comment),
        };
        // NumPy writes a header as a comment.
        let cells = text.strip_prefix("# ").unwrap_or(text);
        let cut = |cutter: &mut Cutter| {
            cutter.cut(cells).or_else(|| cutter.cut(&format!("{cells}\""))).unwrap_or_default()
        };
        let cuts = cutters.iter_mut().map(cut).collect();
        rows.push(Row { number: *number, last: *last, text, cuts, is_comment, after_blank });
        after_blank = false;
    }
    let head = Head { rows, reading: settings.reading };
    match &settings.column {
        Some(Column::Name(name)) => head.by_name(name, true).unwrap_or_else(|| head.lacks(name)),
        Some(Column::Number(number)) => head.by_number(number - 1),
        None => head.by_name("a", false).unwrap_or_else(|| head.unnamed()),
    }
}

/// The lines, with those of a row that has a line end inside quotes made one. Each has the
/// numbers of its first and last line.
fn join_quoted(mut lines: &[(usize, String)]) -> Vec<(usize, usize, String)> {
    let is_odd = |(_, line): &(usize, String)| line.matches('"').count() % 2 == 1;
    let mut rows = Vec::new();
    while let [first @ (number, line), rest @ ..] = lines {
        let is_open = is_odd(first) && !is_comment(line);
        let more = is_open.then(|| rest.iter().position(is_odd)).flatten().map_or(0, |i| i + 1);
        let parts: Vec<&str> = lines[..=more].iter().map(|(_, line)| line.as_str()).collect();
        rows.push((*number, lines[more].0, parts.join(" ")));
        lines = &rest[more..];
    }
    rows
}

impl Head<'_> {
    /// Whether this is a name or prose. What is neither counts as a value, even a bad one, so
    /// that it is reported and not skipped.
    fn is_words(&self, cell: &str) -> bool {
        let cell = cell.trim_matches(['"', '\'']);
        let is_hex =
            |word: &str| word.trim_start_matches("0x").bytes().all(|c| c.is_ascii_hexdigit());
        if cell == "t" || cell.len() > 1 && self.reading == Reading::Hex && is_hex(cell) {
            return false;
        }
        let is_name = cell.starts_with(|c: char| c.is_alphabetic() || "#(№".contains(c))
            && cell.chars().all(|c| c.is_alphabetic() || " _()（）.#№-".contains(c));
        let is_word = |word: &str| {
            let word = word.trim_matches(['(', ')', ':', '.', '"']);
            word.chars().count() > 2 && word.chars().all(char::is_alphabetic) && !is_hex(word)
        };
        let is_sum = cell.contains('+') && !cell.contains(':');
        is_name
            || !is_sum && cell.split([' ', '_', '\t', ',', ';']).any(is_word)
            || cell.starts_with("sep=")
    }

    fn is_value(&self, cell: &str) -> bool {
        !cell.is_empty() && !self.is_words(cell)
    }

    /// Whether the cell is a value that another separator would not cut better.
    fn is_clean(&self, cell: &str) -> bool {
        self.is_value(cell) && nesting(cell) == 0 && !cell.contains(['\t', ';', '|'])
    }

    /// The rows from this index on that have a value when cut at separator `s`.
    fn data(&self, from: usize, s: usize) -> impl Iterator<Item = &Row<'_>> {
        let has_value = move |row: &&Row| row.cuts[s].iter().any(|cell| self.is_value(cell));
        self.rows[from..].iter().filter(|row| !row.is_comment).filter(has_value)
    }

    fn by_name(&self, name: &str, is_asked: bool) -> Option<Verdict> {
        let header = |i: usize| {
            let row = &self.rows[i];
            (0..SEPARATORS.len()).find(|&s| {
                let cells = &row.cuts[s];
                let names = cells.iter().filter(|cell| self.is_words(cell)).count();
                let is_marked = matches!(SEPARATORS[s], Separator::Mark(_)) && !row.is_comment;
                let fits = match self.data(i + 1, s).next() {
                    Some(next) => is_marked || next.cuts[s].len() == cells.len(),
                    None => is_marked,
                };
                // The last of the marks stands for a table of one column, which only the user can name.
                let is_alone =
                    is_asked && cells.len() == 1 && SEPARATORS[s] == Separator::Mark(b',');
                // pandas and R leave the header of their index empty.
                let is_indexed = is_marked && cells.first().is_some_and(String::is_empty);
                let is_header = is_asked
                    || (names > 1 || is_indexed) && !cells.iter().any(|cell| is_number(cell));
                (cells.len() > 1 || is_alone)
                    && cells.iter().any(|cell| is_named(cell, name))
                    && is_header
                    && fits
            })
        };
        // A title may hold the name too, so the last before any data is the header.
        let mut found: Option<(usize, usize)> = None;
        for i in 0..self.rows.len() {
            match (header(i), found) {
                (Some(s), _) => found = Some((i, s)),
                (_, Some((_, s))) if self.rows[i].cuts[s].iter().any(|c| self.is_value(c)) => break,
                _ => {}
            }
        }
        let (i, s) = found?;
        let cells = &self.rows[i].cuts[s];
        let matching = |is: &dyn Fn(&str) -> bool| -> Vec<usize> {
            (0..cells.len()).filter(|&column| is(&cells[column])).collect()
        };
        let (exact, alike) =
            (matching(&|cell| cell == name), matching(&|cell| is_named(cell, name)));
        Some(match (&exact[..], &alike[..]) {
            (&[column], _) | (_, &[column]) => self.table(i, true, s, column),
            _ => Verdict::Refused(
                self.rows[i].number,
                format!("several columns are headed {name}: choose one with --column NUMBER"),
            ),
        })
    }

    fn lacks(&self, name: &str) -> Verdict {
        let reason =
            format!("no column is headed {name}: give --column a header's name or a number");
        self.data(0, 0).next().map_or(Verdict::Open, |row| Verdict::Refused(row.number, reason))
    }

    fn by_number(&self, column: usize) -> Verdict {
        let score = |s: usize| {
            let is_row = |row: &&Row| {
                let cells = &row.cuts[s];
                cells.len() > 1 && cells.get(column).is_some_and(|cell| self.is_clean(cell))
            };
            self.data(0, s).filter(is_row).count()
        };
        let s = (0..SEPARATORS.len()).rev().max_by_key(|&s| score(s)).unwrap_or(0);
        let finest = if score(s) > 0 { s } else { SEPARATORS.len() - 1 };
        let Some(first) = self.data(0, finest).next() else { return Verdict::Open };
        if score(s) == 0 && column > 0 {
            return Verdict::Refused(
                first.number,
                format!("the table has no values in column {}", column + 1),
            );
        }
        // Details of an export, such as "Rows,5", may stand above the header. They start with a
        // word, and are narrower than it or set apart.
        let is_header = |&i: &usize| {
            let Row { cuts, is_comment, after_blank, .. } = &self.rows[i];
            let is_detail = |row: &Row| {
                row.is_comment
                    || row.cuts[s].first().is_none_or(|cell| !self.is_value(cell))
                        && (*after_blank
                            || width(&row.cuts[s]) < width(&cuts[s])
                            || !row.cuts[s].iter().any(|c| self.is_value(c)))
            };
            !is_comment
                && width(&cuts[s]) > column
                && !cuts[s].iter().any(|cell| self.is_value(cell))
                && self.rows[..i].iter().all(is_detail)
                && self.data(i, s).next().is_some_and(|next| next.cuts[s].len() == cuts[s].len())
        };
        if let Some(i) = (0..self.rows.len()).rfind(is_header) {
            return self.table(i, true, s, column);
        }
        let first = self.data(0, s).next().unwrap_or(first).number;
        self.table(self.rows.partition_point(|row| row.number < first), false, s, column)
    }

    /// The table whose header, or else first row, has index `i`.
    fn table(&self, i: usize, has_header: bool, s: usize, column: usize) -> Verdict {
        let Row { number, last, cuts, .. } = &self.rows[i];
        let is_stray =
            |row: &&Row| row.number < *number && !row.cuts[s].iter().any(|c| self.is_words(c));
        let strays = self.data(0, s).filter(is_stray).map(|row| row.number).collect();
        // With no header, the commonest width is the table's.
        let widths: Vec<usize> = self.data(i, s).map(|row| row.cuts[s].len()).collect();
        let common = widths.iter().max_by_key(|&a| widths.iter().filter(|&b| a == b).count());
        let width = *common.filter(|_| !has_header).unwrap_or(&cuts[s].len());
        let table = Table::new(SEPARATORS[s], column, has_header.then(|| cuts[s].clone()), width);
        let start = if has_header { last + 1 } else { *number };
        Verdict::Table { table: table.into(), start, strays }
    }

    /// With no column named, the input must not have several.
    fn unnamed(&self) -> Verdict {
        let values: Vec<&Row> = self.data(0, SEPARATORS.len() - 1).collect();
        let Some(first) = values.first() else { return Verdict::Open };
        let is_order = matches!(self.reading, Reading::ConstantFirst | Reading::ConstantLast);
        let values: Vec<&Row> =
            values.iter().copied().filter(|row| !(is_order && is_coefficients(row.text))).collect();
        let has_columns =
            |row: &Row| !row.text.contains(['=', '&']) && has_columns(row.text, &row.cuts);
        let split = values.iter().filter(|row| has_columns(row)).count();
        if split > 1 && 2 * split > values.len() || is_numbered(&values) {
            return Verdict::Refused(first.number, COLUMNS.into());
        }
        // A lone `a` heads the column, unless the elements are written in it.
        let mut rows = self.rows.iter().filter(|row| !row.is_comment);
        let header = rows.find(|row| !self.is_words(row.text) || is_named(row.text, "a"));
        let uses_a = |row: &Row| {
            row.text
                .split(|c: char| !c.is_alphanumeric())
                .any(|word| word.trim_matches(char::is_numeric).eq_ignore_ascii_case("a"))
        };
        match header.filter(|row| is_named(row.text, "a") && self.reading != Reading::Hex) {
            Some(header)
                if !rows.any(uses_a) && values.iter().any(|row| !is_coefficients(row.text)) =>
            {
                Verdict::Loose { start: header.number + 1 }
            }
            _ => Verdict::Loose { start: 0 },
        }
    }
}

pub const COLUMNS: &str = "there are several columns: choose one with --column NAME or --column \
                           NUMBER, or give --shape list if each holds an element";

fn has_columns(text: &str, cuts: &[Vec<String>]) -> bool {
    let code = super::line::code(text);
    let is_split = |cells: &Vec<String>| {
        let is_own = |cell: &&String| !cell.is_empty() && code.contains(cell.as_str());
        cells.iter().all(|cell| nesting(cell) == 0) && cells.iter().filter(is_own).count() > 1
    };
    cuts[..SEPARATORS.len() - 1].iter().any(is_split)
}

/// Whether a line that is no element seems to be a row of a table.
pub fn is_row(text: &str) -> bool {
    let cuts = SEPARATORS.map(|s| Cutter::new(s).cut(text).unwrap_or_default());
    !text.contains(['=', '&', '\n']) && has_columns(text.trim(), &cuts)
}

fn is_number(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|c| c.is_ascii_digit())
}

fn is_coefficients(text: &str) -> bool {
    text.split([',', ' ', '\t']).all(|entry| matches!(entry, "" | "0" | "1" | "2" | "-1"))
}

/// Whether the lines start with a count and one space, as in `1 t^2` and `2 t^3`, where the
/// count would pass for a coefficient or a leading digit.
fn is_numbered(rows: &[&Row]) -> bool {
    let count = |row: &&Row| {
        let (count, rest) = row.text.split_once(' ')?;
        let is_value = rest.starts_with(char::is_alphanumeric) && !is_group(count);
        Some((count.parse::<u32>().ok().filter(|_| is_value)?, rest.starts_with('t')))
    };
    match rows.iter().map(count).collect::<Option<Vec<_>>>().as_deref() {
        None | Some([]) => false,
        Some(&[(count, is_polynomial)]) => count < 2 && is_polynomial,
        Some(counts) => counts.windows(2).all(|pair| pair[1].0.checked_sub(pair[0].0) == Some(1)),
    }
}

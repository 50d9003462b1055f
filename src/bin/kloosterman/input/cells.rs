//! A row of a table, cut into cells.

use super::line::{MINUS, is_padding};
use csv::{ReaderBuilder, StringRecord};
use std::io::{Cursor, SeekFrom};

/// What sets the columns apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    /// One character, with the quotes of CSV.
    Mark(u8),
    /// Two or more spaces.
    Run,
    /// Any space that is not beside a sign.
    Space,
}

/// In the order of preference, since a comma or a space may also be part of a cell.
pub const SEPARATORS: [Separator; 6] = [
    Separator::Mark(b'\t'),
    Separator::Mark(b';'),
    Separator::Mark(b'|'),
    Separator::Mark(b','),
    Separator::Run,
    Separator::Space,
];

/// Cuts rows at one separator.
pub struct Cutter {
    pub separator: Separator,
    /// It is costly to build, so that waits for a row that needs it, and it is rewound for each.
    csv: Option<csv::Reader<Cursor<Vec<u8>>>>,
}

impl Cutter {
    pub fn new(separator: Separator) -> Self {
        Self { separator, csv: None }
    }

    /// The cells without padding, or `None` if the text ends inside quotes.
    pub fn cut(&mut self, row: &str) -> Option<Vec<String>> {
        let Separator::Mark(mark) = self.separator else {
            return Some(at_spaces(row, self.separator == Separator::Run));
        };
        if !row.is_empty() && !row.contains([mark.into(), '"']) {
            return Some(vec![row.trim_matches(is_padding).into()]);
        }
        let csv = self.csv.get_or_insert_with(|| {
            (ReaderBuilder::new().delimiter(mark).has_headers(false).flexible(true))
                .from_reader(Cursor::default())
        });
        // Markdown puts a bar before the first cell too.
        let row = row.strip_prefix('|').filter(|_| mark == b'|').unwrap_or(row);
        // A whole row ends at the first line end, and an open quote takes both.
        *csv.get_mut().get_mut() = [row.as_bytes(), b"\n\n"].concat();
        csv.seek_raw(SeekFrom::Start(0), csv::Position::new()).ok()?;
        let mut record = StringRecord::new();
        let found = csv.read_record(&mut record).ok()?;
        let is_whole = !found || csv.position().byte() <= row.len() as u64 + 1;
        is_whole.then(|| record.iter().map(|cell| cell.trim_matches(is_padding).into()).collect())
    }
}

/// Spaces within brackets or quotes, beside a lone sign, or between the groups of `0x1 0badf00d`
/// belong to a cell.
fn at_spaces(row: &str, only_runs: bool) -> Vec<String> {
    let is_sign = |word: &str| {
        matches!(word, "+" | "*" | "^" | "=" | ":=") || word.strip_prefix(MINUS) == Some("")
    };
    let (mut cells, mut gap, mut depth, mut quoted, mut after_sign) =
        (Vec::<String>::new(), 0, 0i64, false, false);
    for word in row.split(is_padding) {
        gap += 1;
        if word.is_empty() {
            continue;
        }
        let is_group = |cell: &str| cell.starts_with("0x") && super::line::is_group(word);
        let is_inside = depth > 0 || quoted || after_sign || is_sign(word);
        match cells.last_mut() {
            Some(cell) if is_inside || gap == 1 && (only_runs || is_group(cell)) => {
                *cell += " ";
                *cell += word;
            }
            Some(_) if matches!(word, "#" | "//") => break,
            _ => cells.push(word.into()),
        }
        depth += nesting(word);
        quoted ^= word.matches('"').count() % 2 == 1;
        (gap, after_sign) = (0, is_sign(word));
    }
    cells
}

/// The brackets opened, less those closed.
pub fn nesting(text: &str) -> i64 {
    text.matches(['(', '[', '{']).count() as i64 - text.matches([')', ']', '}']).count() as i64
}

/// The cells up to the last that is not empty.
pub fn width(cells: &[String]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

//! The elements in one column of a table.

use super::cells::{Cutter, Separator, width};
use super::line::{is_comment, is_padding, is_rule};
use super::origin::Origin;
use super::record::{Place, Queue};
use kloosterman::field::MAX_TEXT_LEN;

pub struct Table {
    cutter: Cutter,
    /// Counted from 0.
    column: usize,
    header: Option<Vec<String>>,
    /// The number of cells in a row.
    width: usize,
    /// The first line and the text of a row that has a line end inside quotes.
    open: Option<(usize, String)>,
}

/// Whether a header's cell is this name, whatever its case, quotes and spacing.
pub fn is_named(cell: &str, name: &str) -> bool {
    let letters =
        |text: &str| text.to_lowercase().replace(|c| is_padding(c) || "\"'_".contains(c), "");
    letters(cell) == letters(name)
}

impl Table {
    pub fn new(
        separator: Separator,
        column: usize,
        header: Option<Vec<String>>,
        width: usize,
    ) -> Self {
        Self { cutter: Cutter::new(separator), column, header, width, open: None }
    }

    pub fn take(&mut self, line: &str, number: usize, out: &mut Queue) {
        let (first, row) = match self.open.take() {
            Some((first, mut row)) => {
                if row.len() <= MAX_TEXT_LEN {
                    row += "\n";
                    row += line;
                }
                // The line starts inside quotes, so it alone tells whether the row ends.
                if self.cutter.cut(&format!("\"{line}")).is_none() {
                    self.open = Some((first, row));
                    return;
                }
                (first, row)
            }
            None if is_rule(line) || is_comment(line.trim_start_matches(is_padding)) => return,
            None => (number, line.trim_start_matches('\u{feff}').into()),
        };
        let place = Place::lines(first, number);
        match self.cutter.cut(&row) {
            _ if row.len() > MAX_TEXT_LEN => {
                out.fault(place, "the row is longer than the limit of 1 MiB")
            }
            Some(cells) => self.row(cells, place, out),
            None => self.open = Some((first, row)),
        }
    }

    pub fn close(&mut self, last: usize, out: &mut Queue) {
        if let Some((first, _)) = self.open.take() {
            out.fault(Place::lines(first, last.max(first)), "a quote is opened and never closed");
        }
    }

    fn row(&self, mut cells: Vec<String>, place: Place, out: &mut Queue) {
        // Joined files repeat the header.
        if width(&cells) == 0 || self.header.as_ref() == Some(&cells) {
            return;
        }
        // Between spaces an empty cell leaves no trace, and the later ones move up.
        let may_be_short = matches!(self.cutter.separator, Separator::Mark(_));
        if width(&cells) > self.width || cells.len() < self.width && !may_be_short {
            let reason = format!(
                "the table has {} cells in a row, but this has {}: fill empty cells, and put \
                 quotes round those that hold the separator",
                self.width,
                width(&cells)
            );
            return out.fault(place, reason);
        }
        if ["total", "totals", "sum"].iter().any(|name| cells[0].eq_ignore_ascii_case(name)) {
            return out.fault(place, "a row of totals holds no element: start it with #");
        }
        let under = |name| {
            let column = self.header.as_ref()?.iter().position(|cell| is_named(cell, name))?;
            cells.get(column).filter(|cell| column != self.column && !cell.is_empty()).cloned()
        };
        let origin = Origin { field: under("field"), modulus: under("modulus") };
        let place = place.part("cell", self.column + 1);
        match cells.get_mut(self.column).map(std::mem::take).filter(|cell| !cell.is_empty()) {
            None => out.fault(place, "the cell is empty"),
            Some(cell) if cell.starts_with('#') => out.fault(place, super::line::ERROR_CELL),
            Some(cell) if origin == Origin::default() => out.element(place, cell),
            Some(cell) => out.element_of(place, cell, origin, false),
        }
    }
}

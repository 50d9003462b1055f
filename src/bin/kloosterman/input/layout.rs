//! The layout of the input as a whole, which is chosen by trying each on the first lines.

use super::cells::{Separator, has_columns};
use super::header;
use super::line::{Content, after_bullet, classify, is_content, is_group};
use super::lines::Event;
use super::list::ELEMENTS;
use super::names::{is_name, lone_letter, variables};
use super::passage::LINES;
use super::plain::Plain;
use super::record::{Place, Record};
use super::rule::{Attempt, Context, choose, two_readings};
use super::settings::Column;
use super::table::{COMMENTED_ROW, Table, is_labelled_row};
use kloosterman::field::Reading;

pub const COLUMNS: &str = "there are several columns: choose one with --column NAME or --column \
                           NUMBER, or give --shape list if each holds an element";

/// The separators, in the groups in which they are tried. A cell often holds the separators of a
/// later group, so those are tried only if no table of an earlier group fits.
const SEPARATORS: [&[Separator]; 4] = {
    use Separator::{Bar, Comma, Semicolon, Space, Spaces, Tab};
    [&[Tab], &[Semicolon, Bar, Comma], &[Spaces], &[Space]]
};

/// Turns the events of the input into records.
#[derive(Clone, Default)]
pub struct Layout {
    /// The input is plain if there is no table.
    table: Option<Table>,
    plain: Plain,
    /// The lines before this one are a title or a header. It is `usize::MAX` if the input is
    /// refused.
    start: usize,
    /// The number of lines so far.
    pub count: usize,
    ready: Vec<Record>,
}

impl Layout {
    fn refusal(line: usize, reason: impl Into<String>) -> Self {
        Self { start: usize::MAX, ready: vec![Place::line(line).fault(reason)], ..Self::default() }
    }

    pub fn is_refusal(&self) -> bool {
        self.start == usize::MAX
    }

    /// The records that this event completes.
    pub fn take(&mut self, event: &Event, context: &Context) -> impl Iterator<Item = Record> {
        self.count += usize::from(matches!(event, Event::Line(_)));
        match &mut self.table {
            _ if self.count < self.start => {}
            Some(table) => self.ready.extend(table.take(event, self.count)),
            None => self.plain.take(event, self.count, context, &mut self.ready),
        }
        self.ready.drain(..)
    }

    /// The records that this layout would make of the head, if the input ended there.
    pub fn records(&self, head: &[String], context: &Context) -> Vec<Record> {
        let mut layout = self.clone();
        let events = head.iter().cloned().map(Event::Line).chain([Event::End(None)]);
        events.flat_map(|event| Vec::from_iter(layout.take(&event, context))).collect()
    }

    fn attempt(self, name: &str, head: &[String], context: &Context) -> Attempt<Self> {
        let records = self.records(head, context);
        Attempt::new(self, name, &records, context)
    }

    /// The layout that the rule gives to input with this head, which may be all of it.
    pub fn of(head: &[String], is_all: bool, context: &Context) -> Self {
        let settings = context.settings;
        let numbered = (1..).zip(head.iter().map(String::as_str));
        let lines: Vec<_> = numbered.filter(|(_, line)| is_content(line)).collect();
        // If each row starts with `#`, only a title is left, and that must not pass for the table.
        let is_row =
            |line: &String| is_labelled_row(line) && line.contains([',', ';', '|', '\t', ' ']);
        if let (Some(Column::Number(2..)), Some(i)) =
            (&settings.column, head.iter().position(is_row))
            && lines.len() < 2
            && lines.iter().all(|&(number, line)| number <= i && is_name(line))
        {
            return Self::refusal(i + 1, COMMENTED_ROW);
        }
        let Some(&(first, text)) = lines.first().filter(|_| settings.shape.is_none()) else {
            return Self::default();
        };
        match (classify(text), &settings.column) {
            (Content::List("[]"), _) if lines.len() == 1 && is_all => {
                return Self::refusal(first, two_readings(ELEMENTS, "NTL's zero (--shape lines)"));
            }
            // A list may be the first cell of a row. Otherwise input that starts with a list, an
            // object or our own heading is no table.
            (Content::List(list), Some(Column::Number(_))) if list.contains(']') => {}
            (Content::Heading(_) | Content::Json(_) | Content::List(_), _) => {
                return Self::default();
            }
            _ => {}
        }
        let mut attempts = tables(head, context);
        if settings.column.is_none() && settings.separator.is_none() {
            attempts.extend(plain(head, &lines, context));
        }
        let refusal = match &settings.column {
            _ if !attempts.is_empty() => choose(attempts),
            Some(Column::Number(number)) => {
                Err(format!("the table has no values in column {number}"))
            }
            _ => Err(format!(
                "no column is headed {}: give --column a header's name or a number",
                settings.name()
            )),
        };
        refusal.unwrap_or_else(|reason| Self::refusal(first, reason))
    }
}

/// The tables that the head may begin. A table of a single column is the last resort, and only for
/// a column that the user has asked for.
fn tables(head: &[String], context: &Context) -> Vec<Attempt<Layout>> {
    let settings = context.settings;
    let cut_at = |separator, has_one_column: bool| {
        let starts = header::starts(head, separator, settings).into_iter();
        starts.filter(move |start| (start.table.width == 1) == has_one_column).map(|start| {
            let (name, table) = (start.table.describe(start.line), Some(start.table));
            let layout =
                Layout { table, start: start.line, ready: start.faults, ..Layout::default() };
            layout.attempt(&name, head, context)
        })
    };
    let mut attempts: Vec<Attempt<Layout>> = Vec::new();
    for group in SEPARATORS {
        if !attempts.iter().any(|attempt| attempt.mistakes == 0 && attempt.has_element()) {
            let allowed =
                group.iter().filter(|&&s| settings.separator.is_none_or(|only| only == s));
            attempts.extend(allowed.flat_map(|&separator| cut_at(separator, false)));
        }
    }
    if settings.column.is_some() && !attempts.iter().any(Attempt::has_element) {
        let is_only = attempts.is_empty();
        let single = cut_at(settings.separator.unwrap_or(Separator::Comma), true);
        attempts.extend(single.filter(|single| is_only || single.has_element()));
    }
    attempts
}

/// The plain layouts that the head may begin. `lines` are its numbered lines, less the comments.
fn plain(head: &[String], lines: &[(usize, &str)], context: &Context) -> Vec<Attempt<Layout>> {
    let records = Layout::default().records(head, context);
    let is_row = |record: &&Record| {
        record.text.as_deref().is_ok_and(has_columns) && (context.parse)(record).is_none()
    };
    let rows = records.iter().filter(is_row).count();
    let mut attempts = vec![if rows > 1 && 2 * rows > records.len() || is_numbered(lines) {
        Layout::refusal(lines[0].0, COLUMNS).attempt(LINES, head, context)
    } else {
        Attempt::new(Layout::default(), LINES, &records, context)
    }];
    // Bullets or a lone header may stand below a title.
    let is_title = |line| is_name(line) && after_bullet(line).is_none() && !is_a(line);
    let Some(at) = lines.iter().position(|(_, line)| !is_title(line)) else { return attempts };
    let ((start, line), rest) = (lines[at], &lines[at + 1..]);
    if after_bullet(line).is_some() && lines.len() > 1 {
        let layout = Layout { plain: Plain::with_bullets(), start, ..Layout::default() };
        attempts.push(layout.attempt("a list with bullets (--shape list)", head, context));
    }
    // A lone `a` is no clear header if it could be an element like the others.
    let uses_a = |(_, line): &(_, &str)| variables(line).any(is_a);
    let is_constant = |(_, line): &(_, &str)| matches!(line.trim(), "0" | "1" | "2" | "-1");
    let is_hex = context.settings.reading == Reading::Hex;
    if is_a(line) && !is_hex && !rest.iter().any(uses_a) && !rest.iter().all(is_constant) {
        let layout = Layout { start: start + 1, ..Layout::default() };
        attempts.push(layout.attempt("a table (--column a)", head, context));
    }
    attempts
}

fn is_a(text: &str) -> bool {
    matches!(lone_letter(text), Some("a" | "A"))
}

/// Whether the lines start with a count and one space, as in `1 t^2` and `2 t^3`, where the
/// count would pass for a coefficient or a leading digit.
fn is_numbered(lines: &[(usize, &str)]) -> bool {
    let count = |(_, line): &(usize, &str)| {
        let (count, rest) = line.trim().split_once(' ')?;
        let is_list = rest.split(' ').all(|word| matches!(word, "0" | "1" | "2" | "-1"));
        let is_value = rest.starts_with(char::is_alphanumeric) && !is_group(count) && !is_list;
        Some((count.parse::<u32>().ok().filter(|_| is_value)?, rest.starts_with('t')))
    };
    let rows = lines.iter().skip_while(|(_, line)| is_name(line));
    match rows.map(count).collect::<Option<Vec<_>>>().as_deref() {
        None | Some([]) => false,
        Some(&[(count, is_polynomial)]) => count < 2 && is_polynomial,
        Some(counts) => counts.windows(2).all(|pair| pair[1].0.checked_sub(pair[0].0) == Some(1)),
    }
}

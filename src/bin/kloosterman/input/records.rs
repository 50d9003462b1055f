//! From lines to the text of each element, with wrapped lines joined.

use super::line::{Line, classify, is_padding};
use super::lines::{Event, Lines};
use super::origin::Origin;
use kloosterman::field::MAX_TEXT_LEN;
use std::{collections::VecDeque, ops::RangeInclusive, rc::Rc};

const MINUS: [char; 4] = ['-', '−', '–', '‐'];

/// The text of one element, or the reason why some lines hold none.
pub struct Record {
    pub lines: RangeInclusive<usize>,
    pub text: Result<String, String>,
    pub origin: Option<Rc<Origin>>,
    /// It has the form of our own output.
    pub ours: bool,
}

pub enum Item {
    Record(Record),
    /// The next item may take long to come.
    Pause,
}

/// The lines of an element that may yet go on.
struct Open {
    text: String,
    lines: RangeInclusive<usize>,
    /// It was handed on during a pause, and is kept to notice a continuation that comes too late.
    sent: bool,
}

pub struct Records {
    lines: Lines,
    ready: VecDeque<Item>,
    open: Option<Open>,
    heading: Option<Rc<Origin>>,
}

impl Records {
    pub fn new(lines: Lines) -> Self {
        Self { lines, ready: VecDeque::new(), open: None, heading: None }
    }

    pub fn next(&mut self) -> Option<Item> {
        while self.ready.is_empty() && self.read() {}
        self.ready.pop_front()
    }

    /// The field that the first record names.
    pub fn origin(&mut self) -> Option<Rc<Origin>> {
        loop {
            match self.next() {
                None => return self.heading.clone(),
                Some(Item::Pause) => {}
                Some(Item::Record(record)) => {
                    let origin = record.origin.clone().or_else(|| self.heading.clone());
                    self.ready.push_front(Item::Record(record));
                    return origin;
                }
            }
        }
    }

    /// Takes one event, and tells whether more may come.
    fn read(&mut self) -> bool {
        match self.lines.next() {
            Event::Line(line) => self.take(classify(&line)),
            Event::Fault(reason) => self.take(Line::Bad(reason)),
            Event::Pause => {
                if let Some(open) = self.open.as_mut().filter(|o| !o.sent && !is_cut(&o.text)) {
                    open.sent = true;
                    let (text, lines) = (open.text.clone(), open.lines.clone());
                    self.send(text, lines);
                }
                self.ready.push_back(Item::Pause);
            }
            Event::End => {
                self.close();
                return false;
            }
        }
        true
    }

    fn take(&mut self, line: Line) {
        let number = self.lines.number;
        let (text, origin) = match line {
            Line::Comment => return,
            Line::Blank => return self.close(),
            Line::Heading(origin) => {
                self.close();
                self.heading = Some(Rc::new(origin));
                return;
            }
            Line::Text(text) => match self.open.as_mut().filter(|open| continues(&open.text, text))
            {
                Some(open) if !open.sent => return open.extend(text, number),
                Some(_) => (Err(LATE.into()), None),
                None => {
                    self.close();
                    self.open =
                        Some(Open { text: text.into(), lines: number..=number, sent: false });
                    return;
                }
            },
            Line::Json(a, origin) => (Ok(a), Some(Rc::new(origin))),
            Line::Bad(reason) => (Err(reason), None),
        };
        self.close();
        let ours = origin.as_ref().is_some_and(|origin| origin.modulus.is_some());
        self.ready.push_back(Item::Record(Record { lines: number..=number, text, origin, ours }));
    }

    fn close(&mut self) {
        if let Some(Open { text, lines, sent: false }) = self.open.take() {
            self.send(text, lines);
        }
    }

    fn send(&mut self, text: String, lines: RangeInclusive<usize>) {
        let ours = self.heading.is_some() && text.starts_with("a = ");
        let text = Ok(text);
        self.ready.push_back(Item::Record(Record {
            lines,
            text,
            origin: self.heading.clone(),
            ours,
        }));
    }
}

const LATE: &str = "this goes on with a polynomial whose first part came earlier and was taken as \
                    whole: wrap lines after a sign, not before it";

impl Open {
    fn extend(&mut self, line: &str, number: usize) {
        self.lines = *self.lines.start()..=number;
        // The parser refuses a text beyond the limit, so then only the last line matters.
        if let Some(end) =
            (MAX_TEXT_LEN + 2..self.text.len()).find(|&i| self.text.is_char_boundary(i))
        {
            self.text.truncate(end);
        }
        if ends_in_backslash(&self.text) {
            self.text.pop();
        } else {
            self.text.push(' ');
        }
        self.text.push_str(line.trim_start_matches(is_padding));
    }
}

/// Whether the text cannot end here.
fn is_cut(text: &str) -> bool {
    let end = text.strip_suffix("\\\\").map_or(text, str::trim_end);
    let before_sign = end.strip_suffix('+').or_else(|| end.strip_suffix(MINUS)).map(str::trim_end);
    // A rule of dashes under a title has no term before its last sign.
    let ends_term = |c: char| c.is_alphanumeric() || c == ')' || c == '}';
    before_sign.is_some_and(|rest| rest.ends_with(ends_term)) || ends_in_backslash(text)
}

/// Magma breaks a long integer so. Two are LaTeX's line end.
fn ends_in_backslash(text: &str) -> bool {
    text.ends_with('\\') && !text.ends_with("\\\\")
}

/// Whether `line` is more of the element that began as `text`.
fn continues(text: &str, line: &str) -> bool {
    let start = line.trim_start_matches(|c| is_padding(c) || c == '&');
    let signed = || {
        let first = text.trim_start_matches(is_padding);
        let indented = line.len() - start.len() > text.len() - first.len();
        // A minus at the margin starts a new element, and so does a plus where all have one.
        let minus =
            || indented && start.strip_prefix(MINUS).is_some_and(|s| s.starts_with([' ', '&']));
        (start.starts_with('+') && !first.starts_with('+') || minus())
            && !text.ends_with([',', ';', '.'])
            && !is_whole(first)
    };
    ends_in_backslash(text)
        || ((is_cut(text) || signed()) && !line.contains('=') && !is_whole(start))
}

/// Whether this is an integer or a list, which is never part of a polynomial.
fn is_whole(text: &str) -> bool {
    let bytes = text.trim_start_matches('+').as_bytes();
    matches!(
        bytes,
        [b'[' | b'"' | b'3'..=b'9', ..]
            | [b'0'..=b'9', b'0'..=b'9', ..]
            | [b'0', b'x' | b'X' | b'b', ..]
    )
}

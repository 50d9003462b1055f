//! From lines to the text of each element, with wrapped lines joined.

use super::digits::{DigitRun, Evidence};
use super::line::{MINUS, is_padding};
use super::record::{Place, Queue};
use super::settings::{Settings, Shape};
use kloosterman::field::MAX_TEXT_LEN;

const LATE: &str = "this goes on with an element whose first part came earlier and was taken as \
                    whole: end each line but the last with a sign or a backslash";
const RAISED: &str = "the exponents are on a line of their own: print the element on one line, \
                      as Macaulay2's toString does";
const DOUBTFUL: &str = "this may be one integer over several lines, or one on each: choose with \
                        --shape wrapped or --shape lines";
const NUMBERED: &str = "this may be a number and an element, or one integer in groups: choose \
                        with --column 2 or --shape lines";

/// The lines of an element that may yet go on.
struct Open {
    text: String,
    place: Place,
    /// It was handed on during a pause, and is kept to notice a continuation that comes too late.
    sent: bool,
    digits: Option<DigitRun>,
    /// The weakest evidence on which lines of digits were joined.
    evidence: Option<Evidence>,
    /// Those lines, in case each is an element after all.
    pieces: Vec<(usize, String)>,
}

#[derive(Default)]
pub struct Joiner {
    open: Option<Open>,
}

impl Joiner {
    pub fn take(&mut self, line: &str, number: usize, settings: &Settings, out: &mut Queue) {
        if settings.shape == Some(Shape::Lines) {
            return out.element(Place::line(number), line.into());
        }
        let digits = settings.size.and_then(|size| DigitRun::of(line, settings.reading, size));
        if let Some(open) = &mut self.open {
            if open.text.ends_with('=') && !open.sent && !line.contains('=') {
                // The label stood alone, so this is the element's first line.
                let whole = format!("{} {}", open.text, line.trim_start());
                open.digits =
                    settings.size.and_then(|size| DigitRun::of(&whole, settings.reading, size));
                (open.text, open.place.last) = (whole, number);
                return;
            }
            if are_exponents(&open.text, line) {
                out.fault(Place::lines(open.place.first, number), RAISED);
                self.open = None;
                return;
            }
            let pair = open.digits.zip(digits);
            let evidence = pair.and_then(|(open, next)| open.evidence(&next, settings.reading));
            let is_told = settings.shape == Some(Shape::Wrapped)
                && !line.contains('=')
                && !line.contains("0x");
            let is_marked = continues(&open.text, line);
            if (is_told || is_marked || evidence > Some(Evidence::Room)) && open.sent {
                self.open = None;
                return out.fault(Place::line(number), LATE);
            } else if is_marked || is_told && pair.is_none() {
                return open.extend(line, number);
            } else if let (Some(next), false) = (digits, open.sent)
                && let Some(evidence) = is_told.then_some(Evidence::Layout).or(evidence)
            {
                return open.extend_digits(line, number, next, evidence);
            }
        }
        self.close(out);
        let (text, place) = (line.into(), Place::line(number));
        self.open =
            Some(Open { text, place, sent: false, digits, evidence: None, pieces: Vec::new() });
    }

    /// Hands on an element that can end here, since whoever wrote it may be waiting.
    pub fn pause(&mut self, settings: &Settings, out: &mut Queue) {
        let Some(open) = self.open.as_mut().filter(|open| !open.sent) else { return };
        let is_short = |digits: DigitRun| {
            digits.awaits_group() || open.evidence.is_some() && !digits.fills_field()
        };
        let must_go_on = is_cut(&open.text)
            || open.text.ends_with([':', '='])
            || open.digits.is_some_and(is_short);
        if !must_go_on && settings.shape != Some(Shape::Wrapped) {
            open.send(out);
        }
    }

    /// A blank line ends an element, unless it is a long integer that is still too short: text
    /// from a PDF often has one at each line end or page break.
    pub fn skip_blank(&mut self, settings: &Settings, out: &mut Queue) {
        let digits = self.open.as_ref().and_then(|open| open.digits);
        if settings.shape.is_some() || !digits.is_some_and(|digits| digits.may_be_part()) {
            self.close(out);
        }
    }

    pub fn close(&mut self, out: &mut Queue) {
        if let Some(mut open) = self.open.take().filter(|open| !open.sent) {
            open.send(out);
        }
    }
}

impl Open {
    fn extend(&mut self, line: &str, number: usize) {
        let joint = if ends_in_backslash(&self.text) {
            self.text.pop();
            ""
        } else {
            "\n"
        };
        (self.digits, self.evidence) = (None, None);
        self.append(joint, line, number);
    }

    fn extend_digits(&mut self, line: &str, number: usize, next: DigitRun, evidence: Evidence) {
        if evidence == Evidence::Room {
            if self.pieces.is_empty() {
                self.pieces.push((self.place.first, self.text.clone()));
            }
            self.pieces.push((number, line.into()));
        }
        self.evidence = Some(self.evidence.map_or(evidence, |earlier| earlier.min(evidence)));
        let joint = self.digits.as_mut().map_or("", |digits| digits.extend(&next));
        self.append(joint, line, number);
    }

    fn append(&mut self, joint: &str, line: &str, number: usize) {
        self.place.last = number;
        // The parser refuses a text beyond the limit, so then only the last line matters.
        if let Some(end) =
            (MAX_TEXT_LEN + 2..self.text.len()).find(|&i| self.text.is_char_boundary(i))
        {
            self.text.truncate(end);
        }
        self.text.push_str(joint);
        self.text.push_str(line.trim_start_matches(is_padding));
    }

    fn send(&mut self, out: &mut Queue) {
        self.sent = true;
        let fills_field = self.digits.is_some_and(|digits| digits.fills_field());
        let is_in_pieces = self.pieces.last().is_some_and(|(last, _)| *last == self.place.last);
        match self.evidence {
            Some(Evidence::Room) if !fills_field && is_in_pieces => {
                self.pieces
                    .drain(..)
                    .for_each(|(number, text)| out.element(Place::line(number), text));
            }
            Some(Evidence::Room) => out.fault(self.place, DOUBTFUL),
            Some(Evidence::Form) if !fills_field => out.fault(self.place, DOUBTFUL),
            None if self.digits.is_some_and(|digits| digits.may_be_numbered()) => {
                out.fault(self.place, NUMBERED);
            }
            _ => out.element(self.place, self.text.clone()),
        }
    }
}

/// Whether `above` holds the exponents of `line`, as Macaulay2 and Maple print them.
fn are_exponents(above: &str, line: &str) -> bool {
    if !above.bytes().all(|c| c.is_ascii_digit() || b" \t".contains(&c)) || line.contains('^') {
        return false;
    }
    let below: Vec<char> = line.chars().collect();
    let is_raised = |(i, c): (usize, u8)| {
        let starts = i == 0 || above.as_bytes()[i - 1] == b' ';
        let base = i.checked_sub(1).and_then(|i| below.get(i));
        c == b' '
            || below.get(i).is_none_or(|&c| c == ' ')
                && (!starts || base.is_some_and(|&c| c.is_alphabetic() || c == ')'))
    };
    // A paste often loses the indentation of its first line, but the holes in the second remain.
    let has_hole = below
        .windows(4)
        .any(|w| w[0].is_alphabetic() && w[1..3] == [' ', ' '] && "+- ".contains(w[3]));
    let is_output = line
        .split_once(" = ")
        .and_then(|(label, _)| label.strip_prefix('o'))
        .is_some_and(|n| n.parse::<u32>().is_ok());
    has_hole || is_output || above.bytes().enumerate().all(is_raised)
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
    // OpenSSL ends a heading, and each line of bytes but the last, with a colon.
    let is_bytes = || {
        start
            .split_terminator(':')
            .all(|byte| byte.len() == 2 && u8::from_str_radix(byte, 16).is_ok())
    };
    ends_in_backslash(text)
        || text.ends_with(':') && is_bytes()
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

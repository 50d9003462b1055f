//! Integers that are wrapped over lines, as standards print their constants.
//!
//! Nothing marks the break, so the evidence is the layout and the width of the field.

use super::line::{is_group, is_padding};
use kloosterman::field::Reading;

/// A line of this many digits is too long for a small element, so one that falls short of the
/// field's width may be a part.
const LONG: usize = 24;

/// How clear it is that a line goes on with the integer before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// It would fit, and that is all.
    Room,
    /// It is in groups, or cannot stand alone.
    Form,
    /// It is indented under a label or a prefix.
    Layout,
}

/// The digits of an integer so far.
#[derive(Clone, Copy)]
pub struct DigitRun {
    indent: usize,
    is_labelled: bool,
    is_prefixed: bool,
    radix: u32,
    /// The digits of a group: 8, or 2 between colons. It is 0 with no groups.
    group: usize,
    /// The digits before the first space or colon.
    lead: usize,
    count: usize,
    is_numeral: bool,
    /// The bits of the field's largest integer.
    bits: f64,
    /// Punctuation follows.
    is_closed: bool,
}

impl DigitRun {
    /// The integer that is all of this line, in a field of this size.
    pub fn of(line: &str, reading: Reading, (p, n): (u32, usize)) -> Option<Self> {
        let text = line.trim_start_matches(is_padding);
        let labelled =
            text.split_once('=').or_else(|| text.split_once(": ")).map(|(_, value)| value);
        let value = labelled.unwrap_or(text).trim_start().trim_start_matches(super::line::MINUS);
        let hex = value.strip_prefix("0x").or_else(|| value.strip_prefix("0X"));
        let binary = value.strip_prefix("0b").filter(|_| reading != Reading::Hex);
        let digits = hex.or(binary).unwrap_or(value).trim_start().trim_end_matches([',', ';', '.']);
        if digits.is_empty() || !digits.bytes().all(|c| c.is_ascii_hexdigit() || b" :".contains(&c))
        {
            return None;
        }
        let mut words = digits.split([' ', ':']);
        let lead = words.next()?.len();
        let group = match words.clone().next() {
            None => 0,
            Some(_) if digits.contains(':') => 2,
            Some(_) => words.all(is_group).then_some(8)?,
        };
        let is_numeral = !digits.contains(|c: char| c.is_ascii_alphabetic());
        let radix = match reading {
            _ if binary.is_some() => 2,
            _ if hex.is_some() || group == 2 || !is_numeral => 16,
            Reading::Binary => 2,
            Reading::Ternary => 3,
            Reading::ConstantFirst | Reading::ConstantLast => p,
            Reading::Strict | Reading::Decimal if group == 0 => 10,
            _ => 16,
        };
        Some(Self {
            indent: line.len() - text.len(),
            is_labelled: labelled.is_some(),
            is_prefixed: hex.or(binary).is_some(),
            radix,
            group,
            lead,
            count: digits.bytes().filter(u8::is_ascii_hexdigit).count(),
            is_numeral,
            bits: n as f64 * f64::from(p).log2(),
            is_closed: value.ends_with([',', ';', '.']),
        })
    }

    /// The digits of the field's largest integer.
    fn full(&self) -> usize {
        (self.bits / f64::from(self.radix).log2() - 1e-9).ceil() as usize
    }

    /// Standards pad to whole groups.
    fn padded(&self) -> usize {
        self.full().next_multiple_of(if self.radix == 16 { 8 } else { 1 })
    }

    /// Whether these are as many digits as an element has, but for a few leading zeros.
    pub fn fills_field(&self) -> bool {
        let zeros = match self.radix {
            _ if self.group == 8 => return self.count + 8 > self.padded(),
            2 | 3 => 7,
            _ => 2,
        };
        self.count + zeros >= self.full()
    }

    /// Whether groups have begun and more of them are due.
    pub fn awaits_group(&self) -> bool {
        self.group > 0 && !self.is_closed && !self.fills_field()
    }

    /// Whether these digits are in groups or many, and yet too few for an element.
    pub fn may_be_part(&self) -> bool {
        (self.group > 0 || self.count >= LONG) && !self.is_closed && !self.fills_field()
    }

    /// Whether this is like `2 0BADF00D`, where the first number may be a column of its own.
    pub fn may_be_numbered(&self) -> bool {
        let is_bare = !self.is_labelled && !self.is_prefixed;
        is_bare && self.group == 8 && self.lead < 8 && self.count < self.full()
    }

    fn is_groups(&self) -> bool {
        self.lead == 8 && self.group != 2
    }

    /// The evidence that `next` is more of this integer.
    pub fn evidence(&self, next: &Self, reading: Reading) -> Option<Evidence> {
        if self.is_closed || next.is_labelled || next.is_prefixed {
            return None;
        }
        let is_marked = self.is_labelled || self.is_prefixed;
        let has_room = self.count < self.full() && self.count + next.count <= self.padded();
        let is_alike = if self.group == 2 { next.lead == 2 } else { next.is_groups() };
        if is_marked && next.indent > self.indent && self.count.max(next.count) >= 8 {
            Some(Evidence::Layout)
        } else if self.awaits_group() && is_alike
            || has_room
                && self.is_prefixed
                && self.count >= 8
                && reading != Reading::Hex
                && !next.is_numeral
        {
            Some(Evidence::Form)
        } else {
            let is_long = self.count >= LONG
                || self.count >= 8 && next.indent > self.indent && next.count >= 8;
            (has_room
                && is_long
                && (self.radix != 10
                    || is_marked
                    || next.indent > self.indent
                    || self.count >= 2 * LONG))
                .then_some(Evidence::Room)
        }
    }

    /// Counts `next` in, and gives what belongs between the two.
    pub fn extend(&mut self, next: &Self) -> &'static str {
        let joint = match self.group {
            2 => ":",
            _ if next.is_groups() && (self.group == 8 || next.group == 8) => "\n",
            _ => "",
        };
        (self.count, self.is_closed) = (self.count + next.count, next.is_closed);
        joint
    }
}

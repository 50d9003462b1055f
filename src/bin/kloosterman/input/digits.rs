//! Integers that may be wrapped over lines, as standards print their constants.
//!
//! Nothing marks such a break, so the layouts *lines* and *wrapped* are both tried. This module
//! says where that is worth doing, and what a wrapped integer looks like.

use super::line::{MINUS, is_group, is_padding, is_printed};
use super::settings::Settings;
use kloosterman::field::Reading;

/// The digits of an integer on one or more lines.
#[derive(Clone, Copy)]
pub struct Digits {
    indent: usize,
    /// Whether a label, as in `b =`, or a prefix, as in `0x`, marks the start of the integer.
    is_marked: bool,
    /// Whether punctuation marks its end.
    is_closed: bool,
    /// Whether its later lines are indented under a marked first line.
    hangs: bool,
    radix: u32,
    /// The digits in a group: 8 between spaces, 2 between colons, and 0 if there are no groups.
    group: usize,
    /// The number of digits before the first space or colon.
    lead: usize,
    count: usize,
    /// The number of digits that the field's largest integer has.
    width: usize,
}

impl Digits {
    /// The integer that is all of this line, if there is one.
    pub fn of(line: &str, settings: &Settings) -> Option<Self> {
        let text = line.trim_start_matches(is_padding);
        if is_printed(text) {
            return None;
        }
        let after_colon = || text.contains(':').then(|| text.split_once(": "))?;
        let labelled = text.split_once('=').or_else(after_colon).map(|(_, value)| value);
        let value = labelled.unwrap_or(text).trim_start().trim_start_matches(MINUS);
        let hex = value.strip_prefix("0x").or_else(|| value.strip_prefix("0X"));
        let binary = value.strip_prefix("0b").filter(|_| settings.reading != Reading::Hex);
        let digits = hex.or(binary).unwrap_or(value).trim_start().trim_end_matches([',', ';', '.']);
        if digits.is_empty() || !digits.bytes().all(|c| c.is_ascii_hexdigit() || b" :".contains(&c))
        {
            return None;
        }
        let lead = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
        let group = match () {
            _ if lead == digits.len() => 0,
            _ if digits.contains(':') => 2,
            _ => digits[lead + 1..].split(' ').all(is_group).then_some(8)?,
        };
        let radix = match settings.reading {
            _ if binary.is_some() => 2,
            _ if hex.is_some() || group == 2 || digits.contains(char::is_alphabetic) => 16,
            Reading::Binary => 2,
            Reading::Ternary => 3,
            Reading::Octal => 8,
            Reading::ConstantFirst | Reading::ConstantLast => settings.size?.0.min(10) as u32,
            Reading::Strict | Reading::Decimal if group == 0 => 10,
            _ => 16,
        };
        Some(Self {
            indent: line.len() - text.len(),
            is_marked: labelled.or(hex).or(binary).is_some(),
            is_closed: value.ends_with([',', ';', '.']),
            hangs: false,
            radix,
            group,
            lead,
            count: digits.bytes().filter(u8::is_ascii_hexdigit).count(),
            width: settings.width(radix),
        })
    }

    /// Standards pad a hexadecimal constant to whole groups.
    fn padded_width(&self) -> usize {
        self.width.next_multiple_of(if self.radix == 16 { 8 } else { 1 })
    }

    /// Whether these are as many digits as the field has, but for a few leading zeros.
    fn fills_field(&self) -> bool {
        match self.radix {
            _ if self.group == 8 => self.count + 8 > self.padded_width(),
            2 | 3 => self.count + 7 >= self.width,
            _ => self.count + 2 >= self.width,
        }
    }

    /// Whether these are so many digits that a printer might have broken the line. Plain decimal
    /// numbers need the most, since lists of them are common and standards do not use them.
    fn is_long(&self) -> bool {
        let plain = if self.radix == 10 { 48 } else { 24 };
        self.group > 0 || self.count >= if self.is_marked { 16 } else { plain }
    }

    /// Whether more digits are due: the integer is long, and yet narrower than the field.
    pub fn is_unfinished(&self) -> bool {
        self.is_long() && !self.is_closed && !self.fills_field()
    }

    /// Whether the integer is printed as a constant: in groups, or with a hanging indent.
    pub fn is_typeset(&self) -> bool {
        self.group > 0 || self.hangs
    }

    /// Whether `next` may be more of this integer. That needs a sign of wrapping: a hanging indent,
    /// matching groups, or a long or indented line with room left in the field's width.
    pub fn may_go_on(&self, next: &Self) -> bool {
        let has_room = self.count < self.width && self.count + next.count <= self.padded_width();
        let is_indented = next.indent > self.indent;
        let hangs = is_indented && self.is_marked;
        let is_joinable = hangs && self.is_long() && self.count < self.padded_width()
            || self.group > 0 && next.lead == self.group && !self.fills_field()
            || has_room && self.is_long() && self.count >= 16
            || has_room && is_indented && self.count >= 8 && (hangs || next.count >= 8);
        !self.is_closed && !next.is_marked && is_joinable
    }

    /// Adds the digits of `next` to the count, and gives the text that belongs between the two.
    pub fn extend(&mut self, next: &Self) -> &'static str {
        self.hangs |= self.is_marked && next.indent > self.indent;
        (self.count, self.is_closed) = (self.count + next.count, next.is_closed);
        match (self.group, next.group, next.lead) {
            (2, _, _) => ":",
            (8, _, 8) | (_, 8, 8) => "\n",
            _ => "",
        }
    }

    /// Whether the layout *wrapped* applies to these lines.
    pub fn may_be_one(&self) -> bool {
        self.is_typeset() || self.fills_field()
    }

    /// Whether the layout *lines* applies. It does not apply to a typeset constant of the field's
    /// width.
    pub fn may_be_several(&self) -> bool {
        !(self.is_typeset() && self.fills_field() && (self.group > 0 || self.count > 16))
    }

    /// Whether this is like `2 0BADF00D`, where the first number may be a column of its own.
    pub fn may_be_numbered(&self) -> bool {
        !self.is_marked && self.group == 8 && self.lead < 8 && self.count < self.width
    }
}

//! Lists in brackets, over any number of lines: of elements, of JSON objects or of coefficients.

use super::json;
use super::line::{MINUS, code, is_padding};
use super::record::{Place, Queue};
use super::settings::{Settings, Shape};
use kloosterman::field::{MAX_TEXT_LEN, Reading};

/// A longer list is not of coefficients.
const MAX_COEFFICIENTS: usize = 4 * kloosterman::field::MAX_DEGREE;

/// A list that is being read. Entries go out as they end, once it is clear that each is an element.
#[derive(Default)]
pub struct List {
    first_line: usize,
    /// The brackets that are open, with the list's own.
    depth: usize,
    /// It is in braces: a set, unless it turns out to be an object.
    is_braced: bool,
    /// It is one object of JSON, whose braces belong to the entry.
    is_object: bool,
    /// It is galois's `GF([…], order=q)`, whose end names the field of every entry.
    is_array: bool,
    quoted: bool,
    escaped: bool,
    in_comment: bool,
    /// The last line ended in a backslash.
    is_glued: bool,
    entry: String,
    entry_line: usize,
    count: usize,
    /// An inner list has just ended an entry, so a comma ends none.
    after_inner: bool,
    /// The entries so far, while they may be the coefficients of one element.
    held: Option<Vec<(Place, String)>>,
    /// What follows the closing bracket.
    tail: Option<String>,
}

impl List {
    /// A list that starts with `text`, which is then to be fed.
    pub fn new(text: &str, number: usize, settings: &Settings) -> Self {
        let is_array = text.starts_with("GF(");
        Self {
            first_line: number,
            is_braced: text.starts_with('{'),
            is_array,
            held: (is_array || settings.shape != Some(Shape::List)).then(Vec::new),
            ..Self::default()
        }
    }

    /// Takes a line, or a piece of a long one.
    pub fn feed(&mut self, text: &str, number: usize, settings: &Settings, out: &mut Queue) {
        for (i, c) in text.char_indices() {
            let is_free = !self.quoted;
            self.in_comment |=
                is_free && (text[i..].starts_with("# ") || text[i..].starts_with("//"));
            if self.in_comment {
                return;
            }
            if let Some(tail) = &mut self.tail {
                return tail
                    .extend(text[i..].chars().take(MAX_TEXT_LEN.saturating_sub(tail.len())));
            }
            let escaped = std::mem::replace(&mut self.escaped, false);
            if c == '"' && self.is_braced && self.count == 0 && self.entry.is_empty() {
                (self.is_object, self.entry, self.entry_line) = (true, "{".into(), self.first_line);
            }
            match c {
                '"' if !escaped => self.quoted = is_free,
                '\\' if self.quoted => self.escaped = !escaped,
                '[' | '(' | '{' if is_free && (self.depth > 0 || c != '(') => {
                    self.depth += 1;
                    if self.depth == 1 {
                        continue;
                    }
                }
                _ if self.depth == 0 => continue,
                ']' | ')' | '}' if is_free => {
                    self.depth -= 1;
                    if self.depth > 0 || self.is_object {
                        self.push(c, number);
                    }
                    if self.depth == 0 {
                        let closer = if self.is_braced { '}' } else { ']' };
                        self.tail = Some(if c == closer { "".into() } else { c.into() });
                    } else if self.depth == 1 && c == ']' && self.entry.starts_with('[') {
                        // NTL puts no commas between inner lists.
                        self.end_entry(number, settings, out);
                        self.after_inner = true;
                    }
                    continue;
                }
                ',' if is_free && self.depth == 1 && !self.is_object => {
                    if !std::mem::take(&mut self.after_inner) {
                        self.end_entry(number, settings, out);
                    }
                    self.entry_line = number;
                    continue;
                }
                _ => {}
            }
            self.push(c, number);
        }
    }

    fn push(&mut self, c: char, number: usize) {
        if is_padding(c) && (self.entry.is_empty() || self.is_glued) {
            return;
        }
        (self.is_glued, self.after_inner) = (false, false);
        if self.entry.is_empty() {
            self.entry_line = number;
        }
        // The parser refuses a text beyond the limit.
        if self.entry.len() <= MAX_TEXT_LEN {
            self.entry.push(c);
        }
    }

    /// Ends a line, and tells whether the list has ended too.
    pub fn end_line(&mut self, number: usize, settings: &Settings, out: &mut Queue) -> bool {
        self.in_comment = false;
        let Some(tail) = &self.tail else {
            if self.entry.ends_with('\\') {
                self.entry.pop();
                self.is_glued = true;
            }
            self.push('\n', number);
            return false;
        };
        let tail = code(tail).trim_end_matches(|c| is_padding(c) || ",;.~".contains(c)).to_owned();
        if self.is_array && !tail.ends_with(')') && tail.len() < 64 {
            // The order may be on the next line.
            return false;
        }
        if !self.entry.is_empty() {
            self.end_entry(number, settings, out);
        }
        let is_undecided = self.held.is_some();
        let (place, held) =
            (Place::lines(self.first_line, number), self.held.take().unwrap_or_default());
        let entries: Vec<&str> = held.iter().map(|(_, entry)| entry.as_str()).collect();
        if self.is_array {
            let tail = tail.trim_start_matches([',', ' ']);
            held.iter()
                .for_each(|(place, entry)| out.element(*place, format!("GF({entry}, {tail}")));
        } else if !tail.is_empty() {
            out.fault(place, "more follows the end of the list: for a table, give --column NUMBER");
        } else if is_undecided && is_one_element(&entries, settings.reading) {
            out.element(place, format!("[{}]", entries.join(", ")));
        } else if is_exponents(&entries) {
            out.fault(place, "these may be elements or the exponents of one: give --shape list, or write the polynomial");
        } else {
            held.into_iter().for_each(|(place, entry)| send(place, entry, settings, out));
        }
        true
    }

    /// Reports a list that the input left open.
    pub fn abandon(self, last: usize, out: &mut Queue) {
        let first = if self.held.is_some() || self.entry.is_empty() {
            self.first_line
        } else {
            self.entry_line
        };
        out.fault(
            Place::lines(first, last.max(first)),
            "the input ends before the closing bracket",
        );
    }

    fn end_entry(&mut self, number: usize, settings: &Settings, out: &mut Queue) {
        self.count += 1;
        let mut entry = std::mem::take(&mut self.entry);
        let lines = entry.trim_end().matches('\n').count();
        let first = if entry.is_empty() { number } else { self.entry_line };
        let place = Place::lines(first, number.min(first + lines));
        let place = if self.is_object { place } else { place.part("entry", self.count) };
        if entry.len() <= MAX_TEXT_LEN {
            entry.truncate(entry.trim_end_matches(is_padding).len());
        }
        let is_short = entry.len() < 64 || self.count == 1;
        match &mut self.held {
            Some(held)
                if self.is_array
                    || held.len() < MAX_COEFFICIENTS && is_short && is_scalar(&entry) =>
            {
                held.push((place, entry));
            }
            _ => {
                let entries = self.held.take().into_iter().flatten().chain([(place, entry)]);
                entries.for_each(|(place, entry)| send(place, entry, settings, out));
            }
        }
    }
}

fn send(place: Place, entry: String, settings: &Settings, out: &mut Queue) {
    if entry.starts_with('{') {
        json::object(&entry, settings.key(), place, out);
    } else {
        let string = entry.starts_with('"').then(|| serde_json::from_str(&entry).ok()).flatten();
        out.element(place, string.unwrap_or(entry));
    }
}

/// Whether the entry is an integer or in GF(p), or is the whole of NTL's list.
fn is_scalar(entry: &str) -> bool {
    is_constant(entry)
        || entry.chars().all(|c| c.is_ascii_digit() || is_padding(c) || MINUS.contains(&c))
}

/// Whether the entry is how some system prints a coefficient.
fn is_constant(entry: &str) -> bool {
    let entry = entry.replace([' ', '"'], "");
    let rest = ["Mod(", "0*Z(", "Z(", "+"].iter().find_map(|start| entry.strip_prefix(start));
    matches!(
        rest.unwrap_or(entry.trim_start_matches(MINUS)).trim_end_matches("^0").as_bytes(),
        [b'0'..=b'2'] | [b'2' | b'3', b')'] | [b'0'..=b'2', b',', b'2' | b'3', b')']
    )
}

fn is_one_element(entries: &[&str], reading: Reading) -> bool {
    match (entries, reading) {
        ([entry], _) if entry.contains(is_padding) => true,
        // Like `[1100]`, which only a reading can explain.
        ([entry], Reading::Strict) => entry.chars().all(|c| c.is_digit(3)) || is_constant(entry),
        (_, Reading::ConstantFirst | Reading::ConstantLast) => {
            entries.iter().all(|entry| entry.len() < 2 || is_constant(entry))
        }
        _ => entries.iter().all(|entry| entry.is_empty() || is_constant(entry)),
    }
}

fn is_exponents(entries: &[&str]) -> bool {
    let numbers: Option<Vec<u16>> = entries.iter().map(|entry| entry.parse().ok()).collect();
    numbers.is_some_and(|numbers| {
        numbers.len() > 1 && numbers.ends_with(&[0]) && numbers.is_sorted_by(|a, b| a > b)
    })
}

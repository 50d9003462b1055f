//! Errors that point at a place in the text.

use crate::field::MAX_DEGREE;
use crate::{Error, ErrorKind};

/// The characters shown on each side of the place.
const CONTEXT: usize = 36;

/// What is wrong, and where.
pub(super) struct Fault<'a> {
    kind: ErrorKind,
    /// A slice of the text being read, of which only the start matters.
    place: &'a str,
    message: String,
}

impl<'a> Fault<'a> {
    pub fn new(place: &'a str, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Parse, place, message: message.into() }
    }

    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub fn degree(place: &'a str) -> Self {
        Self::new(place, format!("the degree is above the limit of {MAX_DEGREE}"))
            .of_kind(ErrorKind::Limit)
    }

    /// The message, then the part of `text` around the place, then a mark under the place.
    pub fn within(self, text: &str) -> Error {
        let (before, after) = text.split_at(offset(text, self.place));
        let column = before.chars().count();
        let left: String = before.chars().skip(column.saturating_sub(CONTEXT)).collect();
        let left = if column > CONTEXT { format!("…{left}") } else { left };
        let excerpt: String = (left.chars().chain(shorten(after).chars()))
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        let message = format!(
            "column {}: {}\n    {}\n    {}^",
            column + 1,
            self.message,
            excerpt.trim_end(),
            " ".repeat(left.chars().count())
        );
        Error::new(self.kind, message)
    }
}

/// Where `part`, a slice of `text`, starts in it.
pub(super) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// As much of `text` as belongs in a message.
pub(super) fn shorten(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

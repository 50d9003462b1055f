//! What the readers of each shape hand on.

use super::origin::Origin;
use std::{collections::VecDeque, fmt, rc::Rc};

/// Where an element stands in the input.
#[derive(Clone, Copy)]
pub struct Place {
    pub first: usize,
    pub last: usize,
    /// The cell of a row or the entry of a list, and its number.
    pub part: Option<(&'static str, usize)>,
}

impl Place {
    pub fn lines(first: usize, last: usize) -> Self {
        Self { first, last, part: None }
    }

    pub fn line(number: usize) -> Self {
        Self::lines(number, number)
    }

    pub fn part(self, name: &'static str, number: usize) -> Self {
        Self { part: Some((name, number)), ..self }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first == self.last {
            write!(f, "line {}", self.first)?;
        } else {
            write!(f, "lines {} to {}", self.first, self.last)?;
        }
        self.part.map_or(Ok(()), |(name, number)| write!(f, ", {name} {number}"))
    }
}

/// The text of one element, or the reason why a place holds none.
pub struct Record {
    pub place: Place,
    pub text: Result<String, String>,
    pub origin: Option<Rc<Origin>>,
    /// It has the form of our own output.
    pub ours: bool,
}

/// The records that are ready, in order.
#[derive(Default)]
pub struct Queue {
    pub records: VecDeque<Record>,
    /// What the last heading of our own text output said.
    pub heading: Option<Rc<Origin>>,
}

impl Queue {
    pub fn element(&mut self, place: Place, text: String) {
        let ours = self.heading.is_some() && text.starts_with("a = ");
        self.records.push_back(Record {
            place,
            text: Ok(text),
            origin: self.heading.clone(),
            ours,
        });
    }

    /// An element that comes with its own field, as in JSON.
    pub fn element_of(&mut self, place: Place, text: String, origin: Origin, ours: bool) {
        self.records.push_back(Record { place, text: Ok(text), origin: Some(origin.into()), ours });
    }

    pub fn fault(&mut self, place: Place, reason: impl Into<String>) {
        self.records.push_back(Record {
            place,
            text: Err(reason.into()),
            origin: None,
            ours: false,
        });
    }
}

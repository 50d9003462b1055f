//! What the user has said about the input.

use kloosterman::field::Reading;
use std::str::FromStr;

#[derive(Clone, Default)]
pub struct Settings {
    pub column: Option<Column>,
    pub shape: Option<Shape>,
    pub reading: Reading,
    /// The p and n of `--field`.
    pub size: Option<(u32, usize)>,
}

impl Settings {
    pub fn has_number(&self) -> bool {
        matches!(self.column, Some(Column::Number(_)))
    }

    /// The key of the element in an object of JSON.
    pub fn key(&self) -> &str {
        match &self.column {
            Some(Column::Name(name)) => name,
            _ => "a",
        }
    }
}

#[derive(Clone)]
pub enum Column {
    Name(String),
    /// Counted from 1.
    Number(usize),
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim().parse::<i64>() {
            Ok(number) => (usize::try_from(number).ok().filter(|&number| number > 0))
                .map(Self::Number)
                .ok_or("columns are counted from 1"),
            Err(_) if text.trim().is_empty() => Err("give a header's name or a number"),
            Err(_) => Ok(Self::Name(text.trim().into())),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Shape {
    /// Each line is one element
    Lines,
    /// Commas part elements, not coefficients
    List,
    /// An element goes on until a blank line or the next label
    Wrapped,
}

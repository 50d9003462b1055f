//! Zeros without a search: a catalogue, their number, and all of them from one.

mod catalogue;
mod count;
mod walk;

pub use catalogue::known;
pub use count::{count, count_value};
pub use walk::{Walk, Zeros};

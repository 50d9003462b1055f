//! Zeros without a search: a catalogue, their number, and all of them from one.

mod catalogue;
mod count;
mod walk;

pub use catalogue::known;
pub use count::*;
pub use walk::*;

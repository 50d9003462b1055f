//! Kloosterman sums: one exactly, or all of a field at once.

mod exact;
mod heights;
mod lisonek;
mod spectrum;

pub use exact::*;
pub use heights::*;
pub use lisonek::*;
pub use spectrum::{Spectrum, spectrum, spectrum_with};

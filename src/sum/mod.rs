//! Kloosterman sums: one exactly, or all of a field at once.

mod exact;
mod heights;
mod lisonek;
mod spectrum;

pub(crate) use exact::check_value;
pub use exact::{ExactSums, kloosterman_sum};
pub use heights::{HeightCensus, Heights, heights};
pub use lisonek::{lisonek_test, lisonek_trial};
pub use spectrum::{Spectrum, spectrum};

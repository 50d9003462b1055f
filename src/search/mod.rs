//! The search for zeros, high elements and given values.

mod cube;
mod lanes;
mod sieve;
mod value;

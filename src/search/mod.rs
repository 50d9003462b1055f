//! The search for zeros, high elements and given values.

mod sieve;
mod value;

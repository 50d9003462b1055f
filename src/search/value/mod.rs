//! The sieve for a given value of the sum.

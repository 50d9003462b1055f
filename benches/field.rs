//! Benchmarks of field arithmetic.

fn main() {}

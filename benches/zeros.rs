//! Benchmarks of counting and listing zeros.

fn main() {}

//! Benchmarks of exact sums.

fn main() {}

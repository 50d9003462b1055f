//! Benchmarks of the search.

fn main() {}

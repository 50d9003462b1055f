//! Benchmarks of Algorithm 1 on each back end.

fn main() {}

//! Benchmarks of whole-field sweeps.

fn main() {}

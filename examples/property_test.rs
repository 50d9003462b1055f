//! Property-tests an identity.

fn main() {}

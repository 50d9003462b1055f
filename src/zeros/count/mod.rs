//! How often a value occurs.

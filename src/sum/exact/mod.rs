//! The exact sum.

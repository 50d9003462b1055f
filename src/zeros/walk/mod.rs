//! All zeros from one.

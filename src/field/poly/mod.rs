//! Polynomials over a field, and their roots.

//! Conway polynomials.

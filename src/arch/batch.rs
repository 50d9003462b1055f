//! Kernels for many field products at once.

//! Kernels for p-adic polynomial products.

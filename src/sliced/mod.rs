//! Bit-sliced arithmetic: many field elements side by side.

//! The curves E(a) and their back ends.

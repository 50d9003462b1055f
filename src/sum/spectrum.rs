//! Every sum of a field at once.

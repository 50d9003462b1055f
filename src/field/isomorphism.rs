//! The map between two moduli of one field.

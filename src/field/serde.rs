//! Elements and moduli for serde.

//! The extension module `kloosterman._core`: the library's calls, on the library's own elements.
//!
//! The Python files beside it check arguments, and convert from and to Sage and galois.

mod array;
mod bent;
mod classical;
mod curves;
mod cyclotomic;
mod distributions;
mod element;
mod embedding;
mod error;
mod field;
mod groups;
mod hyper;
mod interrupt;
mod lists;
mod logarithms;
mod memory;
mod normal;
mod polynomials;
mod read;
mod search;
mod sums;
mod traces;
mod walk;
mod write;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        array::Array,
        bent::Bent,
        classical::Classical,
        curves::on_curve,
        cyclotomic::Cyclotomic,
        distributions::{height_counts, histogram, l_polynomial, moments, weights},
        element::Element,
        embedding::FieldMap,
        field::BaseField,
        groups::{FactoredGroup, logs},
        hyper::{General, Hyper},
        normal::Basis,
        polynomials::{on_polynomials, parse_modulus},
        read::{from_bytes, from_coefficients, from_integer, generator, holds_all, parse},
        search::find,
        sums::{are_zeros, count, heights, known, order, residues, spectrum, sums},
        traces::{Trace, parse_terms},
        walk::Zeros,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

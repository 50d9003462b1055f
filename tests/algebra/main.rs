//! Subfields, normal bases, polynomials, multiplicative orders, logarithms and bent functions.

#[path = "../common/mod.rs"]
mod common;

mod bent;
mod logarithms;
mod pari;
mod polynomials;
mod subfields;
mod traces;
mod units;

use kloosterman::field::DynGf;
use kloosterman::{Field, FiniteField};

/// Runs the body for each pair of run-time fields of one characteristic, on just two element types.
macro_rules! in_fields {
    ($($field:ident = $runtime:expr),+ => $body:expr) => {{
        $(let $field = &$runtime;)+
        if [$($field.modulus().characteristic()),+][0] == 2 {
            $(let $field = $field.binary().unwrap();)+
            $body
        } else {
            $(let $field = $field.ternary().unwrap();)+
            $body
        }
    }};
}
use in_fields;

type Binary<'a> = DynGf<'a, 2>;

/// The value of a polynomial over GF(p).
fn value<F: FiniteField>(digits: &[u8], x: F) -> F {
    let field: Field<F> = x.field();
    digits.iter().rev().fold(field.zero(), |high, &c| high * x + field.constant(c.into()))
}

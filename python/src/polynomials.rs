//! Polynomials, as the lists of their coefficients with the constant term first.

use crate::error::Result;
use crate::field::BaseField;
use crate::lists::{self, Answer, Reply, exactly, typed, unknown};
use crate::write::{self, List};
use crate::{interrupt, memory};
use kloosterman::field::{MAX_DEGREE, Polynomial};
use kloosterman::internal::with_field;
use kloosterman::num_bigint::BigUint;
use kloosterman::{Field, FiniteField, Modulus};
use pyo3::exceptions::PyZeroDivisionError;
use pyo3::prelude::*;
use pyo3::types::PyList;

/// So many products of words take milliseconds, and are not worth a thread.
const QUICK_WORK: f64 = 1e6;

/// An operation on one or two polynomials. The integer k is an exponent.
#[pyfunction]
pub fn on_polynomials<'py>(
    field: &Bound<'py, BaseField>,
    operation: String,
    batches: Vec<Bound<'py, PyList>>,
    k: BigUint,
) -> Reply<'py> {
    let (n, length) = (field.get().owned().degree(), batches.iter().map(|f| f.len()).sum());
    let products = match &*operation {
        "roots" | "factors" | "is_irreducible" => usize::saturating_add(length, n) as f64,
        _ => 1.0 + k.bits() as f64,
    };
    let is_quick = products * (length as f64 * n.div_ceil(64) as f64).powi(2) <= QUICK_WORK;
    lists::call(field, &batches, is_quick, move |owned, lists| {
        with_field!(owned, MAX_DEGREE, field => {
            typed(owned, field, lists, |lists| answer(field, &operation, lists, &k))
        })
    })
}

fn answer<F: FiniteField>(
    field: Field<F>,
    operation: &str,
    lists: &[Vec<F>],
    k: &BigUint,
) -> Result<Answer<F>> {
    let read = |list: &Vec<F>| Ok(Polynomial::new(field, list.iter().copied())?);
    let operands = lists.iter().map(read).collect::<Result<Vec<_>>>()?;
    let by_zero = || PyZeroDivisionError::new_err("division by the zero polynomial");
    let mut multiplicities = Vec::new();
    let results = match (operation, &operands[..]) {
        ("text", [f]) => return Ok(Answer::text(f)),
        ("roots", [f]) => return Ok(Answer::lists([f.roots()?])),
        ("is_irreducible", [f]) => {
            return Ok(Answer::lists([]).with_integers([f.is_irreducible()?.into()]));
        }
        ("evaluate", [f, _]) => {
            return Ok(Answer::lists([vec![
                f.evaluate(exactly::<F, 1>(&lists[1], "argument")?[0]),
            ]]));
        }
        ("factors", [f]) => {
            let factors;
            (factors, multiplicities) = f.factors()?.into_iter().unzip();
            factors
        }
        ("derivative", [f]) => vec![f.derivative()],
        ("monic", [f]) => vec![f.monic()],
        ("+", [f, g]) => vec![f + g],
        ("-", [f, g]) => vec![f - g],
        ("*", [f, g]) => vec![f * g],
        ("divmod", [f, g]) => <[_; 2]>::from(f.div_rem(g).ok_or_else(by_zero)?).into(),
        ("gcd", [f, g]) => vec![f.gcd(g)],
        ("extended_gcd", [f, g]) => <[_; 3]>::from(f.extended_gcd(g)).into(),
        ("power_mod", [f, g]) => vec![f.power_mod(k, g).ok_or_else(by_zero)?],
        _ => return Err(unknown(operation)),
    };
    let lists = results.iter().map(|f: &Polynomial<F>| f.coefficients().to_vec());
    Ok(Answer::lists(lists).with_integers(multiplicities))
}

/// The coefficients of an irreducible polynomial over GF(p), from its text.
#[pyfunction]
pub fn parse_modulus(py: Python<'_>, p: u32, text: String) -> List<'_> {
    memory::reserve(0)?;
    let modulus = interrupt::in_thread(py, move || Ok(Modulus::parse(p, &text)?))?;
    write::list(py, modulus.coefficients().to_vec())
}

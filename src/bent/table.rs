//! A function as the list of its values.

use super::places;
use crate::characteristic::Characteristic::{self, Three, Two};
use crate::error::brief;
use crate::field::{characteristic_of, index_of};
use crate::machine::check_memory;
use crate::{Error, Field, FiniteField, fourier};
use std::{fmt, ops::ControlFlow};

/// Every value of a function from a field to GF(p), bent or not.
///
/// ```
/// use kloosterman::bent::TruthTable;
/// use kloosterman::{Field, FiniteField, Gf2};
///
/// let field = Field::<Gf2<4>>::new()?;
/// let table = TruthTable::from_fn(field, |x| (field.t() * x * x * x).trace())?;
/// assert_eq!(table.degree()?, 2);
/// assert!(table.walsh_spectrum()?.is_flat());
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct TruthTable<F: FiniteField> {
    pub(super) domain: Field<F>,
    pub(super) values: Vec<u8>,
}

/// Refuses a table of `bytes_each` for each element, or returns their number.
pub(super) fn reserve<F: FiniteField>(
    what: &str,
    domain: Field<F>,
    bytes_each: usize,
) -> Result<usize, Error> {
    let (p, n) = (F::CHARACTERISTIC, domain.degree());
    let bytes = f64::from(p).powi(n as i32) * bytes_each as f64;
    check_memory(&format!("{what} of a function on {domain}"), bytes)?;
    Ok((p as usize).pow(n as u32))
}

impl<F: FiniteField> TruthTable<F> {
    pub(super) fn zeroed(domain: Field<F>) -> Result<Self, Error> {
        Ok(Self { domain, values: vec![0; reserve("the truth table", domain, 1)?] })
    }

    /// Tabulates any function, at one byte a value.
    ///
    /// # Errors
    /// If there is too little memory, or a value is p or more.
    pub fn from_fn(domain: Field<F>, mut function: impl FnMut(F) -> u8) -> Result<Self, Error> {
        let (mut table, p) = (Self::zeroed(domain)?, F::CHARACTERISTIC);
        for (value, x) in table.values.iter_mut().zip(domain.elements()) {
            *value = function(x);
            if u32::from(*value) >= p {
                let x = brief(&x);
                let message = format!("the value at {x} is {value}, but must be less than {p}");
                return Err(Error::invalid(message));
            }
        }
        Ok(table)
    }

    /// The field of the arguments.
    pub fn domain(&self) -> Field<F> {
        self.domain
    }

    /// The values: entry i is that at the element whose [integer](FiniteField::to_integer) is i.
    pub fn values(&self) -> &[u8] {
        &self.values
    }

    /// The [values](Self::values), without a copy.
    pub fn into_vec(self) -> Vec<u8> {
        self.values
    }

    /// The value at x.
    ///
    /// # Panics
    /// If `x` belongs to another run-time field than the [domain](Self::domain).
    pub fn evaluate(&self, x: F) -> u8 {
        self.domain.assert_contains(x);
        self.values[index_of(x)]
    }

    /// The function as a polynomial in the coefficients x₀, x₁, … of x, with all exponents below p.
    /// Entry Σ eᵢ·pⁱ is the coefficient of the monomial Π xᵢ^eᵢ.
    ///
    /// # Errors
    /// If there is no memory for a second table.
    pub fn algebraic_normal_form(&self) -> Result<Vec<u8>, Error> {
        reserve("the algebraic normal form", self.domain, 1)?;
        let mut form = self.values.clone();
        interpolate(characteristic_of::<F>(), &mut form);
        Ok(form)
    }

    /// The total degree of the [algebraic normal form](Self::algebraic_normal_form). A constant has
    /// degree 0.
    ///
    /// # Errors
    /// If there is no memory for a second table.
    pub fn degree(&self) -> Result<usize, Error> {
        Ok(highest_term(F::CHARACTERISTIC as usize, &self.algebraic_normal_form()?).unwrap_or(0))
    }

    /// The values in the order of the coordinates in `basis`, as [`fourier::Values`].
    pub(super) fn runs(
        &self,
        basis: &[F],
    ) -> impl FnMut(&mut Vec<u8>) -> ControlFlow<()> + use<'_, F> {
        let p = F::CHARACTERISTIC as usize;
        let (mut places, len) = (places::in_basis(basis), p.pow(fourier::LEAST_RUN.ilog(p) + 1));
        move |run| {
            run.clear();
            run.extend(places.by_ref().take(len).map(|place| self.values[place]));
            ControlFlow::Continue(())
        }
    }
}

/// Turns values into coefficients, one variable after another.
fn interpolate(p: Characteristic, table: &mut [u8]) {
    let mut stride = 1;
    while stride < table.len() {
        match p {
            // f(x) = f(0) + (f(0) + f(1))·x.
            Two => {
                for group in table.chunks_exact_mut(2 * stride) {
                    let (first, second) = group.split_at_mut(stride);
                    first.iter().zip(second).for_each(|(a, b)| *b ^= a);
                }
                stride *= 2;
            }
            // f(x) = f(0) + (f(2) − f(1))·x − (f(0) + f(1) + f(2))·x².
            Three => {
                for group in table.chunks_exact_mut(3 * stride) {
                    let (first, rest) = group.split_at_mut(stride);
                    let (second, third) = rest.split_at_mut(stride);
                    for ((a, b), c) in first.iter().zip(second).zip(third) {
                        (*b, *c) = ((3 + *c - *b) % 3, (6 - a - *b - *c) % 3);
                    }
                }
                stride *= 3;
            }
        }
    }
}

/// The greatest digit sum of a place with a nonzero coefficient.
fn highest_term(p: usize, form: &[u8]) -> Option<usize> {
    if form.len() == p {
        return form.iter().rposition(|&digit| digit != 0);
    }
    let parts = form.chunks_exact(form.len() / p).enumerate();
    parts.filter_map(|(exponent, part)| Some(exponent + highest_term(p, part)?)).max()
}

/// Prints one digit for each of the [values](Self::values).
impl<F: FiniteField> fmt::Display for TruthTable<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values.chunks(1 << 12).try_for_each(|values| {
            f.write_str(&String::from_iter(values.iter().map(|value| char::from(b'0' + value))))
        })
    }
}

impl<F: FiniteField> fmt::Debug for TruthTable<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TruthTable").field("domain", &self.domain).finish_non_exhaustive()
    }
}

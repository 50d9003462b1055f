//! Elements and moduli as text.

use super::{Field, FiniteField, Modulus};
use crate::{Error, ErrorKind};
use num_bigint::BigUint;

/// A polynomial in t, highest term first, as PARI, Sage and Magma read it.
pub(super) fn polynomial(coefficients: &[u8]) -> String {
    let nonzero = coefficients.iter().enumerate().rev().filter(|(_, c)| **c != 0);
    let terms: Vec<String> = nonzero
        .map(|(i, &c)| match (i, c) {
            (0, _) => c.to_string(),
            (1, 1) => "t".into(),
            (1, _) => format!("{c}*t"),
            (_, 1) => format!("t^{i}"),
            _ => format!("{c}*t^{i}"),
        })
        .collect();
    if terms.is_empty() { "0".into() } else { terms.join(" + ") }
}

/// The coefficients of a polynomial in t, or the digits of a decimal or hexadecimal integer.
fn read(p: u32, text: &str) -> Result<Vec<u8>, Error> {
    let bad = || Error::new(ErrorKind::Parse, format!("cannot read {text:?}"));
    let text: String = text.split_whitespace().collect();
    let (digits, radix) = text.strip_prefix("0x").map_or((&*text, 10), |digits| (digits, 16));
    if let Some(integer) = BigUint::parse_bytes(digits.as_bytes(), radix) {
        return Ok(integer.to_radix_le(p));
    }
    let mut coefficients = vec![0; 4096];
    for term in text.replace('-', "+-").trim_start_matches('+').split('+') {
        let (factor, power) = match term.split_once('t') {
            None => (term, 0),
            Some((factor, "")) => (factor, 1),
            Some((factor, power)) => {
                (factor, power.trim_start_matches('^').parse().map_err(|_| bad())?)
            }
        };
        let factor: i64 = match factor.trim_end_matches('*') {
            "" if !term.is_empty() => 1,
            "-" => -1,
            factor => factor.parse().map_err(|_| bad())?,
        };
        let slot: &mut u8 = coefficients.get_mut::<usize>(power).ok_or_else(bad)?;
        *slot = (*slot + factor.rem_euclid(p.into()) as u8) % p as u8;
    }
    Ok(coefficients)
}

impl<F: FiniteField> Field<F> {
    /// Reads an element.
    pub fn parse(self, text: &str) -> Result<F, Error> {
        let (t, digits) = (self.t(), read(F::CHARACTERISTIC, text)?);
        Ok(digits.iter().rev().fold(self.zero(), |high, &c| high * t + self.constant(c.into())))
    }
}

impl Modulus {
    /// Reads a modulus over GF(p).
    pub fn parse(p: u32, text: &str) -> Result<Self, Error> {
        super::modulus::check_size(p, 1)?;
        Self::from_coefficients(p, &read(p, text)?)
    }
}

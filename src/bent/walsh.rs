//! Walsh spectra.
//!
//! Each is a Fourier transform of ζ^f(x), as a function of the coordinates w of x in some basis. In
//! the negative of the dual basis, w·b = −Tr(bx). In the negative of the polynomial basis, w·b is
//! minus the dot product of x and b. Either way W(b) comes out at the integer of b.

use super::{TruthTable, table::reserve};
use crate::characteristic::Characteristic::{Three, Two};
use crate::field::{characteristic_of, index_of};
use crate::{Error, ErrorKind, Field, FiniteField, Kernel, fourier};
use std::collections::HashMap;
use std::{fmt, ops::ControlFlow};

/// Which linear function of x the index b of a Walsh coefficient stands for.
///
/// Both give the same coefficients, in another order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pairing {
    /// Tr(b·x), so that W(b) = Σ ζ^(f(x) − Tr(bx)), as in most papers.
    Trace,
    /// The dot product Σ bᵢ·xᵢ of the coefficients, as in Sage's `BooleanFunction`.
    DotProduct,
}

/// The number `integer` + `omega`·ω, where ω = exp(2πi/3). For p = 2, `omega` is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct WalshCoefficient {
    /// The multiple of 1.
    pub integer: i32,
    /// The multiple of ω.
    pub omega: i32,
}

impl WalshCoefficient {
    /// The square of the absolute value.
    pub fn norm(self) -> u64 {
        let (a, b) = (i128::from(self.integer), i128::from(self.omega));
        (a * a - a * b + b * b) as u64
    }
}

/// Prints `-8`, `9*w` or `-9 - 9*w`, with `w` for ω.
impl fmt::Display for WalshCoefficient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match (self.integer, self.omega) {
            (a, 0) => a.to_string(),
            (0, b) => format!("{b}*w"),
            (a, b) => format!("{a} {} {}*w", if b < 0 { '-' } else { '+' }, b.unsigned_abs()),
        })
    }
}

/// W(b) = Σ ζ^(f(x) − Tr(bx)) for every b, with ζ = exp(2πi/p), or the same for another [`Pairing`].
///
/// [`TruthTable::walsh_spectrum`] and [`TraceFunction::walsh_spectrum`](super::TraceFunction::walsh_spectrum)
/// make one.
#[derive(Clone, PartialEq, Eq)]
pub struct WalshSpectrum<F: FiniteField> {
    domain: Field<F>,
    /// The `integer` of each coefficient, and then, for p = 3, the `omega` of each.
    words: Vec<i32>,
}

impl<F: FiniteField> TruthTable<F> {
    /// All Walsh coefficients, indexed through the [trace](Pairing::Trace), at 4·(p − 1) bytes each.
    ///
    /// # Errors
    /// If there is too little memory, or the domain has 2^31 elements or more.
    pub fn walsh_spectrum(&self) -> Result<WalshSpectrum<F>, Error> {
        self.walsh_spectrum_by(Pairing::Trace)
    }

    /// The [Walsh spectrum](Self::walsh_spectrum), indexed through either pairing.
    ///
    /// # Errors
    /// If there is too little memory, or the domain has 2^31 elements or more.
    pub fn walsh_spectrum_by(&self, pairing: Pairing) -> Result<WalshSpectrum<F>, Error> {
        WalshSpectrum::new(self.domain, pairing, |basis| self.runs(basis))
    }
}

/// Refuses a domain in which a Walsh coefficient might not fit its type.
pub(super) fn check_size<F: FiniteField>(what: &str, domain: Field<F>) -> Result<(), Error> {
    if i32::try_from(domain.order()).is_ok() {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::Limit,
        format!("{what} needs fewer than 2^31 elements, not {domain}"),
    ))
}

impl<F: FiniteField> WalshSpectrum<F> {
    const WORDS: usize = F::CHARACTERISTIC as usize - 1;

    /// The spectrum of a function. Given a basis, `runs` gives its [`fourier::Values`] in that basis.
    pub(super) fn new<R: FnMut(&mut Vec<u8>) -> ControlFlow<()>>(
        domain: Field<F>,
        pairing: Pairing,
        runs: impl FnOnce(&[F]) -> R,
    ) -> Result<Self, Error> {
        check_size("a Walsh spectrum", domain)?;
        let q = reserve("the Walsh spectrum", domain, Self::WORDS * size_of::<i32>())?;
        let mut basis = match pairing {
            Pairing::Trace => domain.dual_basis(),
            Pairing::DotProduct => domain.basis().collect(),
        };
        fourier::arrange(F::CHARACTERISTIC, &mut basis);
        let values = &mut runs(&Vec::from_iter(basis.into_iter().map(F::neg)));
        let words = match characteristic_of::<F>() {
            Two => fourier::integers(Kernel::current(), (2, q), values),
            Three => fourier::eisenstein_integers(Kernel::current(), q, values),
        };
        Ok(Self { domain, words: words.continue_value().expect("nothing asked for a stop") })
    }

    /// The field of b.
    pub fn domain(&self) -> Field<F> {
        self.domain
    }

    fn at(&self, place: usize) -> WalshCoefficient {
        let omega = if Self::WORDS == 2 { self.words[self.words.len() / 2 + place] } else { 0 };
        WalshCoefficient { integer: self.words[place], omega }
    }

    /// W(b).
    ///
    /// # Errors
    /// If b is of another field.
    pub fn get(&self, b: F) -> Result<WalshCoefficient, Error> {
        self.domain.check(b)?;
        Ok(self.at(index_of(b)))
    }

    /// Every W(b), in the order of [`Field::elements`].
    pub fn iter(&self) -> impl ExactSizeIterator<Item = WalshCoefficient> {
        (0..self.words.len() / Self::WORDS).map(|place| self.at(place))
    }

    /// All coefficients without a copy, in the same order: the `integer` of each, and then, for p = 3,
    /// the `omega` of each.
    pub fn into_vec(self) -> Vec<i32> {
        self.words
    }

    /// Whether all coefficients have one absolute value, which is to say that the function is bent.
    pub fn is_flat(&self) -> bool {
        let size = self.iter().len() as u64;
        self.iter().all(|w| w.norm() == size)
    }

    /// The number of values in which the function differs from the nearest affine function.
    pub fn nonlinearity(&self) -> u64 {
        // Of q values, (q + s)/p agree with a linear function plus the constant j, where s is the
        // trace of W·ζ^(−j) from Q(ζ) to Q.
        let closeness = |w: WalshCoefficient| {
            let (a, b) = (i64::from(w.integer), i64::from(w.omega));
            match characteristic_of::<F>() {
                Two => a.abs(),
                Three => (2 * a - b).max(2 * b - a).max(-a - b),
            }
        };
        let (q, most) = (self.iter().len() as u64, self.iter().map(closeness).fold(0, i64::max));
        q - (q + most as u64) / u64::from(F::CHARACTERISTIC)
    }

    /// Each coefficient that occurs, with how often it does, by rising `integer` and then `omega`.
    ///
    /// # Errors
    /// If there is too little memory for the distinct coefficients.
    pub fn histogram(&self) -> Result<Vec<(WalshCoefficient, u64)>, Error> {
        let message = "there is too little memory for the histogram of the Walsh spectrum";
        histogram(self.iter()).ok_or_else(|| Error::out_of_memory(message))
    }
}

/// Returns `None` if an allocation fails.
fn histogram(
    coefficients: impl ExactSizeIterator<Item = WalshCoefficient>,
) -> Option<Vec<(WalshCoefficient, u64)>> {
    // A map is far slower than the transform. So each value is counted in a slot of a small table,
    // and reaches the map only when another value needs that slot.
    let bits = coefficients.len().ilog2().min(16);
    let (mut slots, mut counts) =
        (vec![(WalshCoefficient::default(), 0u32); 1 << bits], HashMap::new());
    let mut flush = |(w, count): (WalshCoefficient, u32)| {
        if count > 0 {
            counts.try_reserve(1).ok()?;
            *counts.entry(w).or_insert(0) += u64::from(count);
        }
        Some(())
    };
    for w in coefficients {
        // Fibonacci hashing spreads the terms of an arithmetic progression evenly.
        let hash = (w.integer ^ w.omega << 16).cast_unsigned().wrapping_mul(0x9e37_79b9);
        let slot = &mut slots[(hash >> (32 - bits)) as usize];
        if slot.0 != w {
            flush(std::mem::replace(slot, (w, 0)))?;
        }
        slot.1 += 1;
    }
    slots.into_iter().try_for_each(flush)?;
    let mut rows = Vec::new();
    rows.try_reserve_exact(counts.len()).ok()?;
    rows.extend(counts);
    rows.sort_unstable_by_key(|(w, _)| (w.integer, w.omega));
    Some(rows)
}

impl<F: FiniteField> fmt::Debug for WalshSpectrum<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WalshSpectrum").field("domain", &self.domain).finish_non_exhaustive()
    }
}

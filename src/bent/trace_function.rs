//! The trace of a polynomial, and what can be read from its terms.

use super::{Pairing, TruthTable, WalshSpectrum};
use crate::sliced::{self, Tabulator};
use crate::{Error, Field, FiniteField, Kernel};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use std::collections::BTreeMap;
use std::{fmt, ops::ControlFlow};

/// The function Tr(Σ cᵢ·x^dᵢ) from a field to GF(p). Every function on the field has this form.
///
/// An exponent may be negative, and of any size. At x = 0 each power is 0, even 0^(−1), except that
/// 0^0 = 1. Two values of this type are equal if they have the same terms in the same order.
///
/// ```
/// use kloosterman::bent::TraceFunction;
/// use kloosterman::{Field, Gf2};
///
/// let field = Field::<Gf2<11>>::new()?;
/// let welch = TraceFunction::new(field, [(field.one(), 35)])?;
/// assert_eq!(welch, TraceFunction::parse(field, "x^(2^5 + 3)")?);
/// assert_eq!((welch.degree(), welch.nonlinearity()?), (3, 992));
/// let values = welch.walsh_spectrum()?.histogram()?.into_iter().map(|(w, _)| w.integer);
/// assert!(values.eq([-64, 0, 64]));
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceFunction<F: FiniteField> {
    domain: Field<F>,
    terms: Vec<(F, BigInt)>,
    /// The same function with the fewest terms. Each exponent is below q, and is the least of those
    /// that give conjugate powers. No term is the zero function.
    pub(super) reduced: Vec<(F, BigUint)>,
}

impl<F: FiniteField> TraceFunction<F> {
    /// The function with these pairs of a coefficient and an exponent.
    ///
    /// # Errors
    /// If a coefficient belongs to another field.
    pub fn new(
        domain: Field<F>,
        terms: impl IntoIterator<Item = (F, impl Into<BigInt>)>,
    ) -> Result<Self, Error> {
        let terms: Vec<(F, BigInt)> = terms.into_iter().map(|(c, d)| (c, d.into())).collect();
        let (units, mut merged) = (domain.order() - 1u8, BTreeMap::new());
        for (c, d) in &terms {
            domain.check(*c)?;
            // Tr(c·x^d) = Tr(c^p·x^(pd)).
            let (d, shift, period) = least_conjugate(F::CHARACTERISTIC, &units, d);
            merged.entry(d).or_insert((domain.zero(), period)).0 += c.frobenius_power(shift);
        }
        // The values of x^d span the subfield whose degree is the period. So a term is zero just when
        // the trace of c to that subfield is.
        let acts = |c: F, period| c.trace_to(period).is_ok_and(|trace| trace != domain.zero());
        let reduced = merged.into_iter().filter(|&(_, (c, period))| acts(c, period));
        Ok(Self { domain, terms, reduced: reduced.map(|(d, (c, _))| (c, d)).collect() })
    }

    /// The field of the arguments.
    pub fn domain(&self) -> Field<F> {
        self.domain
    }

    /// The coefficients and exponents, as they were given.
    pub fn terms(&self) -> &[(F, BigInt)] {
        &self.terms
    }

    /// f(x), as an integer less than p.
    ///
    /// # Panics
    /// If `x` belongs to another run-time field than the [domain](Self::domain).
    pub fn evaluate(&self, x: F) -> u8 {
        self.domain.assert_contains(x);
        self.domain.sum(self.reduced.iter().map(|(c, d)| *c * x.power(d))).trace()
    }

    /// The algebraic degree, in a field of any size. A constant has degree 0.
    ///
    /// It is the greatest sum of the base-p digits of an exponent, among the terms that do not cancel.
    pub fn degree(&self) -> usize {
        let weight =
            |d: &BigUint| d.to_radix_le(F::CHARACTERISTIC).into_iter().map(usize::from).sum();
        self.reduced.iter().map(|(_, d)| weight(d)).max().unwrap_or(0)
    }

    /// All values, at one byte each.
    ///
    /// # Errors
    /// If there is too little memory. The refusal comes at once, and tells the size needed.
    pub fn truth_table(&self) -> Result<TruthTable<F>, Error> {
        let mut table = TruthTable::zeroed(self.domain)?;
        let (mut next, mut run) =
            (self.tabulator(&Vec::from_iter(self.domain.basis())), Vec::new());
        let mut rest = &mut table.values[..];
        while !rest.is_empty() {
            next(&mut run);
            rest.split_off_mut(..run.len()).expect("the runs tile the table").copy_from_slice(&run);
        }
        Ok(table)
    }

    /// The coefficients of the [algebraic normal form](TruthTable::algebraic_normal_form).
    ///
    /// # Errors
    /// If there is too little memory for two bytes an element.
    pub fn algebraic_normal_form(&self) -> Result<Vec<u8>, Error> {
        self.truth_table()?.algebraic_normal_form()
    }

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
        WalshSpectrum::new(self.domain, pairing, |basis| {
            let mut next = self.tabulator(basis);
            move |run: &mut Vec<u8>| {
                next(run);
                ControlFlow::Continue(())
            }
        })
    }

    /// The values in the order of the coordinates in `basis`. The caller has checked that the field is
    /// small enough to be visited.
    pub(super) fn tabulator(&self, basis: &[F]) -> Tabulator {
        let small = |(c, d): &(F, BigUint)| (*c, u64::try_from(d).expect("an exponent is below q"));
        sliced::tabulator(Kernel::current(), &Vec::from_iter(self.reduced.iter().map(small)), basis)
    }
}

/// The least e below q for which x^e = (x^d)^(p^shift) at all x, that shift, and the number of
/// distinct conjugates of x^d. There are q − 1 `units`.
pub(super) fn least_conjugate(p: u32, units: &BigUint, d: &BigInt) -> (BigUint, i64, usize) {
    let first = d.mod_floor(&units.clone().into()).into_parts().1;
    if first == BigUint::ZERO {
        // x^(q−1) differs from x^0 at x = 0.
        return (if *d == BigInt::ZERO { first } else { units.clone() }, 0, 1);
    }
    let next = |e: &BigUint| Some(e * p % units).filter(|e| *e != first);
    let conjugates: Vec<BigUint> = std::iter::successors(Some(first.clone()), next).collect();
    let (least, shift) = conjugates.iter().zip(0..).min().expect("there is a first one");
    (least.clone(), shift, conjugates.len())
}

/// Prints the formula, such as `Tr((t + 1)*x^3 + x^-1)`, which [`parse`](Self::parse) reads.
impl<F: FiniteField> fmt::Display for TraceFunction<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(c, d): &(F, BigInt)| {
            let power = if *d == 1.into() { "x".into() } else { format!("x^{d}") };
            if *c == self.domain.one() { power } else { format!("({c})*{power}") }
        };
        let terms: Vec<String> = self.terms.iter().map(term).collect();
        f.pad(&format!("Tr({})", if terms.is_empty() { "0".into() } else { terms.join(" + ") }))
    }
}

//! The properties of a trace function that take a sum over its domain.

use super::trace_function::least_conjugate;
use super::{Pairing, TraceFunction, WalshCoefficient, walsh};
use crate::characteristic::Characteristic::{Three, Two};
use crate::field::{UnitGroup, characteristic_of};
use crate::{Error, ErrorKind, FiniteField};
use num_bigint::BigUint;
use num_integer::Integer;

/// How often a function takes each of the values 0, 1 and 2.
type Counts = [i128; 3];

impl<F: FiniteField> TraceFunction<F> {
    /// The Walsh coefficient at b, in one step for each element and with no table.
    ///
    /// # Errors
    /// If b is of another field, or the domain has 2^31 elements or more.
    pub fn walsh_coefficient(&self, b: F, pairing: Pairing) -> Result<WalshCoefficient, Error> {
        let domain = self.domain();
        domain.check(b)?;
        walsh::check_size("a Walsh coefficient", domain)?;
        let b = match pairing {
            Pairing::Trace => b,
            Pairing::DotProduct => {
                let weighted = |(beta, digit): (F, u8)| beta * domain.constant(digit.into());
                domain.sum(domain.dual_basis().into_iter().zip(b.coefficients()).map(weighted))
            }
        };
        let terms = self.terms().iter().cloned().chain([(-b, 1.into())]);
        let [a, b] = character_sum::<F>(Self::new(domain, terms)?.counts()?);
        Ok(WalshCoefficient { integer: a as i32, omega: b as i32 })
    }

    /// The number of values in which the function differs from the nearest affine function.
    ///
    /// # Errors
    /// As for the [Walsh spectrum](Self::walsh_spectrum).
    pub fn nonlinearity(&self) -> Result<u64, Error> {
        Ok(self.walsh_spectrum()?.nonlinearity())
    }

    /// Whether the function takes each value equally often. This needs no table.
    ///
    /// # Errors
    /// If the domain has more than 2^36 elements. On GF(q²), if every exponent is a multiple of q − 1,
    /// the limit is q ≤ 2^32 instead.
    pub fn is_balanced(&self) -> Result<bool, Error> {
        Ok(character_sum::<F>(self.counts()?) == [0, 0])
    }

    /// Whether all Walsh coefficients have one absolute value.
    ///
    /// On GF(q²), if every exponent is a multiple of q − 1, this takes q steps and no table.
    ///
    /// # Errors
    /// In that case, if q is above 2^32. In any other, as for the [Walsh spectrum](Self::walsh_spectrum).
    pub fn is_bent(&self) -> Result<bool, Error> {
        if F::CHARACTERISTIC == 2 && self.domain().degree() % 2 == 1 {
            // The coefficients are integers, and the square root of 2^n is not.
            return Ok(false);
        }
        let Some((q, lines)) = self.counts_of_lines()? else {
            return Ok(self.walsh_spectrum()?.is_flat());
        };
        // For b ≠ 0, Tr(bx) vanishes on just one line, and is balanced on each other. That line adds
        // (q − 1)·ζ^f to W(b), and each other adds −ζ^f. So W(b) depends only on the value j on that line.
        let is_flat = |of_lines: Counts| {
            let [a, b] = character_sum::<F>(self.with_origin(of_lines));
            // The first two tests keep the squares from overflowing.
            a.abs() <= 2 * q && b.abs() <= 2 * q && a * a - a * b + b * b == q * q
        };
        let at_nonzero = |j: usize| [0, 1, 2].map(|i| i128::from(i == j) * q - lines[i]);
        let mut values = (0..3).filter(|&j| lines[j] > 0);
        Ok(is_flat(lines.map(|count| count * (q - 1))) && values.all(|j| is_flat(at_nonzero(j))))
    }

    /// Whether f(x^k) is bent for every k that is prime to the number of units.
    ///
    /// Where [`is_bent`](Self::is_bent) takes q steps, so does this. Any other function takes a Walsh
    /// spectrum for each k up to conjugacy, until one is not flat.
    ///
    /// # Errors
    /// As for [`is_bent`](Self::is_bent).
    pub fn is_hyper_bent(&self) -> Result<bool, Error> {
        let is_bent = self.is_bent()?;
        // The power x^k only permutes the lines.
        if !is_bent || self.subfield_order().is_some() {
            return Ok(is_bent);
        }
        let (domain, units) = (self.domain(), self.domain().order() - 1u8);
        for k in 2..u64::try_from(&units).expect("the field has a spectrum") {
            let is_least = || least_conjugate(F::CHARACTERISTIC, &units, &k.into()).1 == 0;
            if units.gcd(&k.into()) == 1u8.into() && is_least() {
                let terms = self.reduced.iter().map(|(c, d)| (*c, d * k));
                if !Self::new(domain, terms)?.is_bent()? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The q for which the domain is GF(q²), if every exponent is a multiple of q − 1. The function is
    /// then constant on each *line* u·GF(q), apart from 0.
    fn subfield_order(&self) -> Option<BigUint> {
        let (m, odd) = self.domain().degree().div_rem(&2);
        let q = BigUint::from(F::CHARACTERISTIC).pow(m as u32);
        (odd == 0 && self.reduced.iter().all(|(_, d)| d.is_multiple_of(&(&q - 1u8)))).then_some(q)
    }

    /// If the function is constant on the q + 1 lines: q, and how many lines have each value.
    fn counts_of_lines(&self) -> Result<Option<(i128, Counts)>, Error> {
        let Some(q) = self.subfield_order() else { return Ok(None) };
        let q = self.steps(q, 32)?;
        // The powers g⁰, …, g^q of a generator lie on different lines.
        let (domain, mut counts) = (self.domain(), [0; 3]);
        let generator = UnitGroup::new(domain)?.primitive_element();
        let mut terms: Vec<_> =
            self.reduced.iter().map(|(c, d)| (*c, generator.power(d))).collect();
        for _ in 0..=q {
            counts[usize::from(domain.sum(terms.iter().map(|term| term.0)).trace())] += 1;
            terms.iter_mut().for_each(|(value, step)| *value *= *step);
        }
        Ok(Some((q.into(), counts)))
    }

    /// How many elements have each value.
    fn counts(&self) -> Result<Counts, Error> {
        if let Some((q, lines)) = self.counts_of_lines()? {
            return Ok(self.with_origin(lines.map(|count| count * (q - 1))));
        }
        let order = self.steps(self.domain().order(), 36)?;
        let mut next = self.tabulator(&Vec::from_iter(self.domain().basis()));
        let (mut run, mut counts) = (Vec::new(), [0; 3]);
        while counts.iter().sum::<i128>() < order.into() {
            next(&mut run);
            for (value, count) in (0..).zip(&mut counts) {
                *count += i128::from(run.iter().map(|&v| u32::from(v == value)).sum::<u32>());
            }
        }
        Ok(counts)
    }

    /// Counts x = 0 too.
    fn with_origin(&self, mut counts: Counts) -> Counts {
        counts[usize::from(self.evaluate(self.domain().zero()))] += 1;
        counts
    }

    /// Refuses more than 2^`limit` steps, which take about a minute.
    fn steps(&self, steps: BigUint, limit: u32) -> Result<u64, Error> {
        u64::try_from(&steps).ok().filter(|&steps| steps <= 1 << limit).ok_or_else(|| {
            let (domain, bits) = (self.domain(), (steps - 1u8).bits() - 1);
            let message = format!(
                "counting the values of this function on {domain} takes more than 2^{bits} steps, \
                 and the limit is 2^{limit}"
            );
            Error::new(ErrorKind::Limit, message)
        })
    }
}

/// Σ `counts[j]`·ζ^j, as \[a, b\] for a + b·ω.
fn character_sum<F: FiniteField>([zeros, ones, twos]: Counts) -> [i128; 2] {
    match characteristic_of::<F>() {
        Two => [zeros - ones, 0],
        Three => [zeros - twos, ones - twos],
    }
}

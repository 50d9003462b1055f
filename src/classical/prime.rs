//! Sums modulo a prime p: the closed forms, and the symmetries that shorten the other sums.

use super::character::Character;
use super::series::{Series, Weight, generator};
use super::{ClassicalSums, Factor};
use crate::cyclotomic::Disc;
use crate::modular::PrimeUnits;
use crate::{Error, ErrorKind};

/// `multiple` times the sum modulo p with the tame part of χ, for residues a and b.
///
/// The closed forms are Ramanujan's for the trivial character, and for Legendre's symbol
///
/// ```text
/// S = Σ e(az²/p) · Σ e(2y/p)    over all z, and the y with y² = ab, for a ≠ 0 (Salié).
/// ```
pub(super) fn sum(chi: &Character, a: u64, b: u64, multiple: u64) -> Factor<'_> {
    let (units, field, p) = (&chi.units, chi.units.ring, chi.units.p);
    let integer = |value: i128| Factor::Integer(value * i128::from(multiple));
    match (chi.tame_order, a, b) {
        (1, 0, 0) => integer((p - 1).into()),
        (1, 0, _) | (1, _, 0) => integer(-1),
        (1, _, _) if p == 2 => integer(1),
        (_, 0, 0) => integer(0),
        (2, _, _) => {
            let Some(y) = units.ring.sqrt(field.mul(a, b)) else { return integer(0) };
            let term = |y| Disc::root(field.add(y, y).into(), p.into());
            let terms = if y == 0 { term(y) } else { term(y) + term(field.neg(y)) };
            // If neither of a and b is 0, then both are squares or neither is.
            Factor::Closed(gauss_sum(units, a.max(b)) * terms * Disc::rounded(multiple as f64))
        }
        _ => Factor::Long(multiple, LongSum { chi, a, b }),
    }
}

/// Σ e(az²/p) = (a/p)·√p for p ≡ 1 modulo 4, and i times that for p ≡ 3, where a is a unit (Gauss).
fn gauss_sum(units: &PrimeUnits, a: u64) -> Disc {
    let quarters = u128::from(units.p % 4 == 3) + if units.is_square(a) { 0 } else { 2 };
    Disc::root(quarters, 4) * Disc::rounded((units.p as f64).sqrt())
}

/// Σ e((az² + bz)/p) over all z modulo an odd p, by completing the square. It is `None` for 0.
pub(super) fn quadratic_gauss_sum(units: &PrimeUnits, a: u64, b: u64) -> Option<Disc> {
    let (field, p) = (units.ring, units.p);
    if a == 0 {
        return (b == 0).then(|| Disc::rounded(p as f64));
    }
    let shift = field.neg(field.div(field.mul(b, b), field.mul(4, a)));
    Some(gauss_sum(units, a) * Disc::root(shift.into(), p.into()))
}

/// A sum modulo an odd prime whose terms must be added up.
pub(super) struct LongSum<'a> {
    chi: &'a Character,
    a: u64,
    b: u64,
}

impl LongSum<'_> {
    /// The sum as a linear combination of real series.
    ///
    /// Let n = p − 1 = 2h, let g be a primitive root, and let χ(g) = e(k/n). The terms at x and −x
    /// pair off, which turns e(w/p) into C(w) = cos(2πw/p) for an even k, or i·sin(2πw/p) for an odd
    /// one. If ab = 0, then S is a Gauss sum, and that is all:
    ///
    /// ```text
    /// S = 2·Σ e(ki/n)·C(a·gⁱ + b·g⁻ⁱ)    over 0 ≤ i < h
    /// ```
    ///
    /// Otherwise the terms at x and b/ax pair off too. Write ab = m²·g^δ with δ = 0 or 1, and put
    /// x = x₀·gⁱ with x₀ = m·g^δ/a, and j = 2i + δ. Then
    ///
    /// ```text
    /// S = 4·χ(x₀)·e(−kδ/2n)·Σ cos(2π·kj/2n)·C(m·g^δ·gⁱ + m·g⁻ⁱ)    over 0 ≤ j ≤ h,
    /// ```
    ///
    /// where the terms at j = 0 and j = h count half.
    pub fn parts(&self) -> Result<Vec<(Disc, Series)>, Error> {
        let Self { chi, a, b } = *self;
        let (units, field, p, d) = (&chi.units, chi.units.ring, chi.units.p, chi.tame_order);
        if p > ClassicalSums::MAX_PRIME {
            let message = format!(
                "the prime factor {p} of the modulus is too large: the sum modulo it has no closed \
                 form, and terms are added up only for primes below 2^{}",
                ClassicalSums::MAX_PRIME.ilog2()
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let (n, h, g) = (p - 1, (p - 1) / 2, generator(units));
        let k = chi.tame(g) * (n / d);
        // The weights are cosines of multiples of 2π/4n, so that 3n more makes a sine.
        let weight = |start| (k != 0).then_some(Weight { start, step: 4 * k, is_odd: k % 2 == 1 });
        let coefficient = |size: f64, quarters: u64| {
            Disc::rounded(size) * Disc::root((k % 2 + quarters).into(), 4)
        };
        if a == 0 || b == 0 {
            let series = |start| Series { p, g, a, b, weight: weight(start), first: 0, len: h };
            return Ok(vec![
                (coefficient(2.0, 0), series(0)),
                (coefficient(2.0, 1), series(3 * n)),
            ]);
        }

        let delta = u64::from(!units.is_square(field.mul(a, b)));
        let g_delta = field.pow(g, delta);
        let m = units.ring.sqrt(field.div(field.mul(a, b), g_delta)).expect("g is no square");
        let x0 = field.div(field.mul(m, g_delta), a);
        let angle = 2 * chi.tame(x0) * (n / d) + 2 * n - k * delta;
        let part = |size: f64, first, len| {
            let (a, b, weight) = (field.mul(m, g_delta), m, weight(2 * k * delta));
            let phase = Disc::root(angle.into(), (2 * n).into());
            (coefficient(size, 0) * phase, Series { p, g, a, b, weight, first, len })
        };
        let (first, end) = (1 - delta, (h - delta).div_ceil(2));
        let mut parts = vec![part(4.0, first, end - first)];
        parts.extend((delta == 0).then(|| part(2.0, 0, 1)));
        parts.extend((delta == h % 2).then(|| part(2.0, end, 1)));
        Ok(parts)
    }
}

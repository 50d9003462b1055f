//! The logarithm of 1 − K(a), modulo a small power of p, for many a at once.
//!
//! 1 − K(a) is the unit root of E(a) modulo q, and by Dwork's theory its logarithm is
//! Σ C_j·Tr(â^j), where â is the Teichmüller lift and C_j the p-adic limit of the coefficient of
//! z^(j·p^i) in log Σ (cz)^k/k!², with c = 4 or −3. Any lift of a, raised to the power p^i, is a
//! conjugate of â modulo p^(i+1).

use super::newton::byte_modulus;
use crate::Modulus;
use crate::arch::vector::Vector;
use crate::search::filter::Goal;
use crate::sliced::{Digits, Lanes, Lifted, Quotient, Scratch};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

/// The greatest m for which the logarithm can be had modulo p^m.
pub(super) const fn max_level(p: u32) -> usize {
    if p == 2 { 10 } else { 6 }
}

/// The degree of the logarithm modulo p^`level`, as a polynomial in the digits of a.
pub(super) const fn degree(p: u32, level: usize) -> usize {
    if p == 2 { level - 2 } else { 2 * level - 3 }
}

/// Each j prime to p whose C_j is not zero modulo p^`max_level`, with that residue.
fn series(p: u32) -> &'static [(u32, u32)] {
    match p {
        2 => &[(1, 92), (3, 192), (5, 384), (9, 768), (17, 512)],
        _ => &[
            (1, 240),
            (2, 396),
            (4, 351),
            (5, 567),
            (7, 648),
            (8, 486),
            (10, 324),
            (11, 243),
            (13, 486),
            (19, 486),
            (28, 243),
        ],
    }
}

/// What the goal asks of an element: its trace, and its byte from [`Logarithm::evaluate`].
pub(super) fn wanted(p: u32, goal: Goal, level: usize) -> (u8, u8) {
    let Goal::Value(value) = goal else { return (0, 0) };
    // log(1 − V) = −Σ V^k/k, whose later terms vanish at this precision.
    let top = BigInt::from(p.pow(max_level(p) as u32));
    let term = |k: u32| {
        let common = k.gcd(&p.pow(4));
        value.mod_floor(&top).pow(k) / common
            * BigInt::from(k / common).modinv(&top).unwrap_or_default()
    };
    let logarithm = (-(1..=12).map(term).sum::<BigInt>()).mod_floor(&top).to_u32().unwrap_or(0);
    let unit = if p == 2 { 4 } else { 3 };
    // C₁ ≡ −unit, and the other terms are multiples of p·unit.
    let trace = logarithm / unit * (p - 1) % p;
    let top = p.pow(max_level(p) as u32);
    let scaled = logarithm * p.pow((max_level(p) - level) as u32) % top;
    (trace as u8, (scaled / (top / byte_modulus(p))) as u8)
}

/// The constants for one field and level.
pub(super) struct Logarithm<D: Digits> {
    ring: Quotient<D::Lift>,
    /// Power i + 1 is the product of the two earlier powers named here; power 0 is the lift of a.
    powers: Vec<[usize; 2]>,
    /// The result is the sum of the traces of these powers, each times a combination of others.
    terms: BTreeMap<usize, Vec<(D::Lift, usize)>>,
}

/// One thread's memory for a [`Logarithm`].
pub(super) struct Buffers<D: Digits> {
    powers: Vec<Vec<D::Lift>>,
    mixture: Vec<D::Lift>,
    scratch: Scratch<D::Lift>,
}

/// Two exponents that add up to e ≥ 2, and that other terms are likely to need too.
fn halves(p: u32, e: u32) -> [u32; 2] {
    let unit = p.pow(e.ilog(p));
    let high = match (e % unit, e / unit) {
        (0, 1) => e - e / p,
        (0, _) => unit,
        (low, _) => e - low,
    };
    [high, e - high]
}

/// Where the e-th power is, once it and those it needs are listed.
fn place(p: u32, e: u32, exponents: &mut Vec<u32>, powers: &mut Vec<[usize; 2]>) -> usize {
    exponents.iter().position(|&known| known == e).unwrap_or_else(|| {
        let factors = halves(p, e).map(|half| place(p, half, exponents, powers));
        powers.push(factors);
        exponents.push(e);
        powers.len()
    })
}

impl<D: Digits> Logarithm<D> {
    /// For a level from 4 to [`max_level`], and at most the degree.
    pub fn new(vector: D::Vector, modulus: &Modulus, level: usize) -> Self {
        let (p, mut exponents, mut powers) = (D::P, vec![1], Vec::new());
        let (top, mut terms) = (p.pow(max_level(p) as u32), BTreeMap::<_, Vec<_>>::new());
        // The power that Tr(â) needs. The conjugates just below it serve the other terms, which
        // need less precision, and share their higher factors.
        let highest = p.pow(level as u32 - if p == 2 { 3 } else { 2 });
        for &(j, coefficient) in series(p) {
            // Scaled so that the residue fills the ring, whatever the level.
            let scaled = coefficient * p.pow((max_level(p) - level) as u32) % top;
            if scaled != 0 {
                let [high, low] = halves(p, j * p.pow((highest / j).ilog(p)))
                    .map(|e| place(p, e, &mut exponents, &mut powers));
                terms
                    .entry(high)
                    .or_default()
                    .push((D::Lift::constant(vector, scaled / (top / D::Lift::MODULUS)), low));
            }
        }
        Self { ring: Quotient::new(vector, modulus), powers, terms }
    }

    pub fn buffers(&self) -> Buffers<D> {
        Buffers {
            powers: vec![self.ring.element(); self.powers.len() + 1],
            mixture: self.ring.element(),
            scratch: self.ring.scratch(),
        }
    }

    /// The leading digits of the logarithm modulo p^level, as a byte for each lane of `a`. Among
    /// elements of one trace they are affine in the logarithm, and determine it.
    #[inline(never)]
    pub fn evaluate(&self, a: &[D], values: &mut [u8], buffers: &mut Buffers<D>) {
        let Buffers { powers, mixture, scratch } = buffers;
        a[0].vector().enable(
            #[inline(always)]
            || {
                for bit in 0..D::Lift::BITS.min(values.len()) {
                    for (lift, digit) in powers[0].iter_mut().zip(&a[..self.ring.degree()]) {
                        *lift = digit.lift(bit as u32);
                    }
                    for (i, &[x, y]) in self.powers.iter().enumerate() {
                        let (known, power) = powers.split_at_mut(i + 1);
                        if const { D::P == 2 } || x == y {
                            self.ring.square(&known[x], &mut power[0], scratch);
                        } else {
                            self.ring.mul(&known[x], &known[y], &mut power[0], scratch);
                        }
                    }
                    let mut sum = mixture[0].zero();
                    for (&high, lows) in &self.terms {
                        for (i, &(weight, low)) in lows.iter().enumerate() {
                            for (mixed, &power) in mixture.iter_mut().zip(&powers[low]) {
                                let total = if i == 0 {
                                    weight.mul(power)
                                } else {
                                    mixed.mul_add(weight, power)
                                };
                                *mixed = if i + 1 == lows.len() { total.tidy() } else { total };
                            }
                        }
                        sum = sum.add(self.ring.trace_of_product(&powers[high], mixture));
                    }
                    let bytes = sum.tidy().vector().bytes();
                    for (lane, value) in values[bit..].iter_mut().step_by(D::Lift::BITS).enumerate()
                    {
                        *value = (D::Lift::read(&bytes, lane)
                            / (D::Lift::MODULUS / byte_modulus(D::P)))
                            as u8;
                    }
                }
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigUint;

    /// k times the coefficient of z^k in log Σ (cz)^k/k!², modulo p^40, for each k up to `last`.
    fn logarithmic_derivative(p: u32, last: u32) -> Vec<BigInt> {
        let (c, modulus) = (BigInt::from(if p == 2 { 4 } else { -3 }), BigInt::from(p).pow(40));
        let (mut factorial, mut series, mut derivative) =
            (BigUint::from(1u8), Vec::new(), vec![BigInt::ZERO]);
        for k in 0..=last {
            factorial *= k.max(1);
            let (above, below) = (c.pow(k), BigInt::from(factorial.pow(2)));
            let common = above.gcd(&below);
            series.push(above / &common * (below / common).modinv(&modulus).unwrap() % &modulus);
        }
        for k in 1..series.len() {
            let lower: BigInt = (1..k).map(|j| &derivative[j] * &series[k - j]).sum();
            derivative.push((&series[k] * k - lower).mod_floor(&modulus));
        }
        derivative
    }

    #[test]
    fn the_series_holds_the_limits_of_dworks_coefficients() {
        for (p, last) in [(2u32, 512), (3, 400)] {
            let (derivative, top) =
                (logarithmic_derivative(p, last), BigInt::from(p.pow(max_level(p) as u32)));
            for j in (1..64).filter(|j| j % p != 0) {
                let power = p.pow((last / j).ilog(p));
                let limit = &derivative[(j * power) as usize] / power
                    * BigInt::from(j).modinv(&top).unwrap()
                    % &top;
                let listed = series(p).iter().find(|row| row.0 == j).map_or(0, |row| row.1);
                assert_eq!(limit, listed.into(), "p = {p}, j = {j}");
            }
        }
    }
}

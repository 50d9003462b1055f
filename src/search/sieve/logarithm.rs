//! The logarithm of 1 − K(a), modulo a small power of p, for many a at once.
//!
//! 1 − K(a) is the unit root of E(a) modulo q, and by Dwork's theory its logarithm is
//! Σ C_j·Tr(â^j), where â is the Teichmüller lift and C_j the p-adic limit of the coefficient of
//! z^(j·p^i) in log Σ (cz)^k/k!², with c = 4 or −3. Any lift of a, raised to the power p^i, is a
//! conjugate of â modulo p^(i+1).

use super::powers::Powers;
use crate::Modulus;
use crate::arch::vector::Vector;
use crate::search::filter::Goal;
use crate::search::prime::Prime;
use crate::sliced::{DigitLanes, Lanes, Lifted, Quotient, Scratch};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

/// A lifted digit in each lane. Its modulus is p^(`MAX_LEVEL` − `LEAST_HEIGHT`).
type Lift<P, V> = <<P as Prime>::Digit<V> as DigitLanes>::Lift;

/// Weights, each with the place of its power.
type Combination<L> = Vec<(L, usize)>;

/// The logarithm that the goal needs, modulo p^`MAX_LEVEL`.
fn wanted<P: Prime>(goal: Goal) -> u32 {
    let Goal::Value(value) = goal else { return 0 };
    // log(1 − V) = −Σ V^k/k, whose later terms vanish at this precision.
    let top = BigInt::from(P::P.pow(P::MAX_LEVEL as u32));
    let term = |k: u32| {
        let common = k.gcd(&P::P.pow(4));
        value.mod_floor(&top).pow(k) / common
            * BigInt::from(k / common).modinv(&top).unwrap_or_default()
    };
    (-(1..=12).map(term).sum::<BigInt>()).mod_floor(&top).to_u32().unwrap_or(0)
}

/// The constants for one field, goal and level.
pub(super) struct Logarithm<P: Prime, V: Vector> {
    ring: Quotient<Lift<P, V>>,
    /// Power i + 1 is the product of the two earlier powers named here; power 0 is the lift of a.
    powers: Vec<[usize; 2]>,
    /// The result is the sum of the traces of these powers, each times a combination of others.
    terms: BTreeMap<usize, Combination<Lift<P, V>>>,
    /// The byte for each residue of that sum.
    bytes: Vec<u8>,
    trace: u8,
}

/// One thread's memory for a [`Logarithm`].
pub(super) struct Buffers<P: Prime, V: Vector> {
    powers: Vec<Vec<Lift<P, V>>>,
    mixture: Vec<Lift<P, V>>,
    scratch: Scratch<Lift<P, V>>,
}

impl<P: Prime, V: Vector> Logarithm<P, V> {
    /// For elements that meet the goal modulo p^`floor`. The level is at most the field's degree.
    pub fn new(vector: V, modulus: &Modulus, goal: Goal, floor: usize, level: usize) -> Self {
        let p = P::P;
        let power = |exponent: usize| p.pow(exponent as u32);
        // Every C_j is a multiple of `unit`, which is left out of the sum.
        let (top, unit) = (power(level), power(P::LEAST_HEIGHT));
        // A term needs Tr(â^j) modulo top/gcd(top, C_j), and so an exponent of at least j/p times that.
        let series = P::SERIES.iter().filter(|term| term.1 % top != 0);
        let exponents: Vec<_> = series.clone().map(|&(j, c)| j * top / c.gcd(&top) / p).collect();
        let (powers, mut terms) = (Powers::new(p, &exponents), BTreeMap::<_, Vec<_>>::new());
        for (&(_, coefficient), &exponent) in series.zip(&exponents) {
            let [high, low] = powers.factors(exponent).expect("the powers serve every term");
            let weight = Lift::<P, V>::constant(vector, coefficient % top / unit);
            terms.entry(high).or_default().push((weight, low));
        }
        let wanted = wanted::<P>(goal);
        // The digits between the floor and the level go to the top of the byte, where sums wrap.
        let byte = |sum: u32| {
            let excess = (sum * unit + top - wanted % top) % top;
            (excess / power(floor) * power(floor + P::BYTE_DIGITS - level)) as u8
        };
        Self {
            ring: Quotient::new(vector, modulus),
            bytes: (0..Lift::<P, V>::MODULUS).map(byte).collect(),
            // C₁ ≡ −unit, and the other terms are multiples of p·unit.
            trace: (wanted / unit * (p - 1) % p) as u8,
            powers: powers.products,
            terms,
        }
    }

    /// The trace of every element that meets the goal.
    pub fn trace(&self) -> u8 {
        self.trace
    }

    pub fn buffers(&self) -> Buffers<P, V> {
        Buffers {
            powers: vec![self.ring.element(); self.powers.len() + 1],
            mixture: self.ring.element(),
            scratch: self.ring.scratch(),
        }
    }

    /// A byte for each lane of `a`: a multiple of its logarithm less the goal's, which is zero
    /// exactly if the two agree modulo p^level.
    #[inline(never)]
    pub fn evaluate(&self, a: &[P::Digit<V>], values: &mut [u8], buffers: &mut Buffers<P, V>) {
        let Buffers { powers, mixture, scratch } = buffers;
        a[0].vector().enable(
            #[inline(always)]
            || {
                for bit in 0..Lift::<P, V>::BITS.min(values.len()) {
                    for (lift, digit) in powers[0].iter_mut().zip(&a[..self.ring.degree()]) {
                        *lift = digit.lift(bit as u32);
                    }
                    for (i, &[x, y]) in self.powers.iter().enumerate() {
                        let (known, power) = powers.split_at_mut(i + 1);
                        if x == y {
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
                                *mixed = if i + 1 == lows.len() { total.shrink() } else { total };
                            }
                        }
                        sum = sum.add(self.ring.trace_of_product(&powers[high], mixture));
                    }
                    let bytes = sum.shrink().vector().bytes();
                    for (lane, value) in
                        values[bit..].iter_mut().step_by(Lift::<P, V>::BITS).enumerate()
                    {
                        *value = self.bytes[Lift::<P, V>::read(&bytes, lane) as usize];
                    }
                }
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::prime::{Three, Two};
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
        let rows =
            [(2u32, 512, Two::MAX_LEVEL, Two::SERIES), (3, 400, Three::MAX_LEVEL, Three::SERIES)];
        for (p, last, level, series) in rows {
            let (derivative, top) =
                (logarithmic_derivative(p, last), BigInt::from(p.pow(level as u32)));
            for j in (1..256).filter(|j| j % p != 0) {
                let power = p.pow((last / j).ilog(p));
                let limit = &derivative[(j * power) as usize] / power
                    * BigInt::from(j).modinv(&top).unwrap()
                    % &top;
                let listed = series.iter().find(|row| row.0 == j).map_or(0, |row| row.1);
                assert_eq!(limit, listed.into(), "p = {p}, j = {j}");
            }
        }
    }
}

//! The logarithm of 1 − K(a), modulo a small power of p, for many a at once.
//!
//! 1 − K(a) is the unit root of E(a) modulo q, and by Dwork's theory its logarithm is
//! Σ C_j·Tr(â^j), where â is the Teichmüller lift and C_j the p-adic limit of the coefficient of
//! z^(j·p^i) in log Σ (cz)^k/k!², with c = 4 or −3. Any lift of a, raised to the power p^i, is a
//! conjugate of â modulo p^(i+1).
//!
//! Most terms have a low degree in the coordinates of a, and need few samples. So the sum is split
//! into two *parts*, which are interpolated apart.

use super::powers::Powers;
use super::shape::Shape;
use crate::Modulus;
use crate::arch::vector::Vector;
use crate::search::filter::Goal;
use crate::search::prime::Prime;
use crate::sliced::{DigitLanes, Lanes, Lift, Quotient, Scratch};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

/// The ring of the first squarings.
type Coarse<P, V> = <<P as Prime>::Lift<V> as Lift>::Coarse;

/// A term goes to the second part if its degree is so much below the first term's. That part then
/// has a few per cent of the samples, and the first keeps only terms that need no further powers.
const GAP: usize = 4;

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

/// The trace of every element that meets the goal.
pub(super) fn trace<P: Prime>(goal: Goal) -> u8 {
    // C₁ ≡ −unit, and the other terms are multiples of p·unit.
    let unit = P::P.pow(P::LEAST_HEIGHT as u32);
    (wanted::<P>(goal) / unit * (P::P - 1) % P::P) as u8
}

/// The degree of C_j·Tr(â^j) modulo p^`level`, or `None` if it vanishes.
fn term_degree<P: Prime>(level: usize, (j, coefficient): (u32, u32)) -> Option<usize> {
    let (p, top) = (P::P, P::P.pow(level as u32));
    let digits = (top / coefficient.gcd(&top)).ilog(p);
    // â^j is a product of conjugates of â, as many as the sum of the digits of j.
    let factors: u32 = (0..=j.ilog(p)).map(|i| j / p.pow(i) % p).sum();
    Some((factors + (p - 1) * digits.checked_sub(1)?) as usize)
}

/// Some terms of the logarithm, for one field, goal and level.
pub(super) struct Part<P: Prime, V: Vector> {
    /// Its degree on a cube.
    pub degree: usize,
    ring: Quotient<P::Lift<V>>,
    coarse_ring: Quotient<Coarse<P, V>>,
    /// Power i + 1 is the product of the two earlier powers named here; power 0 is the lift of a.
    powers: Vec<[usize; 2]>,
    /// So many of them are squarings in the coarse ring.
    coarse_squares: usize,
    /// The coarse powers that are used afterwards.
    refined: Vec<usize>,
    /// The result is the sum of the traces of these powers, each times a combination of others.
    terms: BTreeMap<usize, Combination<P::Lift<V>>>,
    /// The byte for each residue of that sum.
    bytes: Vec<u8>,
}

/// One thread's memory for a [`Part`].
pub(super) struct Buffers<P: Prime, V: Vector> {
    coarse_powers: Vec<Vec<Coarse<P, V>>>,
    coarse_scratch: Scratch<Coarse<P, V>>,
    powers: Vec<Vec<P::Lift<V>>>,
    mixture: Vec<P::Lift<V>>,
    scratch: Scratch<P::Lift<V>>,
}

impl<P: Prime, V: Vector> Part<P, V> {
    /// The parts for the groups of a shape. Their sum is a multiple of the logarithm less the
    /// goal's, which is zero exactly if the two agree modulo p^`level`. The level is at most the
    /// field's degree.
    pub fn all(vector: V, modulus: &Modulus, goal: Goal, shape: Shape, level: usize) -> Vec<Self> {
        let degree = |&term: &(u32, u32)| term_degree::<P>(level, term);
        let series = P::SERIES.iter().copied().filter(|term| degree(term).is_some());
        let (low, high): (Vec<_>, Vec<_>) =
            series.partition(|term| degree(term) <= P::degree(level).checked_sub(GAP));
        let levels = [shape.floor::<P>(), level];
        let part = |series, degree, less| Self::new(vector, modulus, series, degree, less, levels);
        let first = part(&high, shape.degree::<P>(level), wanted::<P>(goal));
        let second = low.iter().filter_map(degree).max().map(|degree| part(&low, degree, 0));
        [first].into_iter().chain(second).collect()
    }

    /// The sum of `series` less a constant. It must be a multiple of p^`floor`.
    fn new(
        vector: V,
        modulus: &Modulus,
        series: &[(u32, u32)],
        degree: usize,
        less: u32,
        [floor, level]: [usize; 2],
    ) -> Self {
        let p = P::P;
        let power = |exponent: usize| p.pow(exponent as u32);
        // Every C_j is a multiple of `unit`, which is left out of the sum.
        let (top, unit) = (power(level), power(P::LEAST_HEIGHT));
        // A term needs Tr(â^j) modulo top/gcd(top, C_j), and so an exponent of at least j/p times that.
        let exponents: Vec<_> = series.iter().map(|&(j, c)| j * top / c.gcd(&top) / p).collect();
        let (powers, mut terms) = (Powers::new(p, &exponents), BTreeMap::<_, Vec<_>>::new());
        let mut used = Vec::new();
        for (&(_, coefficient), &exponent) in series.iter().zip(&exponents) {
            let [high, low] = powers.factors(exponent).expect("the powers serve every term");
            let weight = P::Lift::<V>::constant(vector, coefficient % top / unit);
            terms.entry(high).or_default().push((weight, low));
            used.extend([high, low]);
        }
        let squares = powers.products.iter().enumerate().take_while(|&(i, &pair)| pair == [i, i]);
        let coarse_squares = squares.count().min(P::Lift::<V>::COARSE_SQUARES);
        used.extend(powers.products[coarse_squares..].as_flattened());
        // The digits between the floor and the level go to the top of the byte, where sums wrap.
        let byte = |sum: u32| {
            let excess = (sum * unit + top - less % top) % top;
            (excess / power(floor) * power(floor + P::BYTE_DIGITS - level)) as u8
        };
        Self {
            degree,
            ring: Quotient::new(vector, modulus),
            coarse_ring: Quotient::new(vector, modulus),
            bytes: (0..P::Lift::<V>::MODULUS).map(byte).collect(),
            powers: powers.products,
            refined: (0..=coarse_squares).filter(|i| used.contains(i)).collect(),
            coarse_squares,
            terms,
        }
    }

    pub fn buffers(&self) -> Buffers<P, V> {
        Buffers {
            coarse_powers: vec![self.coarse_ring.element(); self.coarse_squares + 1],
            coarse_scratch: self.coarse_ring.scratch(),
            powers: vec![self.ring.element(); self.powers.len() + 1],
            mixture: self.ring.element(),
            scratch: self.ring.scratch(),
        }
    }

    /// A byte for each lane of `a`.
    #[inline(never)]
    pub fn evaluate(&self, a: &[P::Digit<V>], values: &mut [u8], buffers: &mut Buffers<P, V>) {
        let (n, coarse_bits) = (self.ring.degree(), P::Lift::<V>::COARSE_BITS);
        a[0].vector().enable(
            #[inline(always)]
            || {
                // A lane of 16 bits serves 16 digits, one after the other.
                for coarse_bit in 0..coarse_bits.min(values.len()) {
                    let Buffers { coarse_powers, coarse_scratch, .. } = buffers;
                    for (lift, digit) in coarse_powers[0].iter_mut().zip(&a[..n]) {
                        *lift =
                            P::Lift::<V>::coarse(digit.nonzero(), digit.twos(), coarse_bit as u32);
                    }
                    for i in 0..self.coarse_squares {
                        let (known, power) = coarse_powers.split_at_mut(i + 1);
                        self.coarse_ring.square(&known[i], &mut power[0], coarse_scratch);
                    }
                    for bit in (coarse_bit..values.len().min(16)).step_by(coarse_bits) {
                        let bytes = self.sum((bit - coarse_bit) as u32, buffers).vector().bytes();
                        let lanes =
                            bytes.as_chunks().0.iter().map(|&lane| i16::from_le_bytes(lane));
                        for (value, lane) in values[bit..].iter_mut().step_by(16).zip(lanes) {
                            *value = self.bytes[P::Lift::<V>::residue(lane) as usize];
                        }
                    }
                }
            },
        )
    }

    /// The sum of the terms, from the coarse powers at this bit of each lane.
    #[inline(always)]
    fn sum(&self, bit: u32, buffers: &mut Buffers<P, V>) -> P::Lift<V> {
        let Buffers { coarse_powers, powers, mixture, scratch, .. } = buffers;
        for &i in &self.refined {
            for (power, &coarse) in powers[i].iter_mut().zip(&coarse_powers[i]) {
                *power = Lift::refine(coarse, bit);
            }
        }
        for (i, &[x, y]) in self.powers.iter().enumerate().skip(self.coarse_squares) {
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
                    *mixed = if i == 0 {
                        weight.mul(power)
                    } else {
                        mixed.mul_add(weight, power).shrink()
                    };
                }
            }
            sum = sum.add(self.ring.trace_of_product(&powers[high], mixture));
        }
        sum.shrink()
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

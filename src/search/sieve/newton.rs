//! Polynomials of bounded degree on {0, …, p − 1}^v, in Newton's basis Π binomial(x_i, e_i).
//!
//! A monomial has the code of the point whose coordinates are its exponents. Coefficients are
//! stored by degree, and by code within a degree. So dropping the top degrees leaves a prefix, and
//! dropping the last variables leaves a prefix of each degree.

pub(super) use crate::search::points::{code, digit, single};
use crate::search::prime::Prime;

/// The greatest degree and the most variables in use.
pub(super) const MAX_DEGREE: usize = 11;
const MAX_VARIABLES: usize = 42;

/// An index for each degree.
pub(super) type Starts = [usize; MAX_DEGREE + 2];

/// The number whose digits in base p are the coordinates of a code.
pub(super) fn index(p: u32, code: u32) -> usize {
    if code == 0 { 0 } else { digit(p, code, 0) as usize + p as usize * index(p, code >> (p - 1)) }
}

/// The sum of the digits of a code.
#[inline(always)]
pub(super) fn degree(p: u32, code: u32) -> usize {
    (code.count_ones() + (p - 2) * (code & 0xaaaa_aaaa).count_ones()) as usize
}

/// The value of a monomial at a point.
pub(super) fn value(p: u32, monomial: u32, point: u32) -> u32 {
    const BINOMIAL: [[u32; 3]; 3] = [[1, 0, 0], [1, 1, 0], [1, 2, 1]];
    let factor = |i| BINOMIAL[digit(p, point, i) as usize][digit(p, monomial, i) as usize];
    (0..32 / (p as usize - 1)).map(factor).product()
}

/// How many monomials there are of each degree, and so where each is stored.
#[derive(Clone)]
pub(super) struct Grading {
    p: u32,
    counts: Vec<[usize; MAX_DEGREE + 1]>,
}

impl Grading {
    pub fn new(p: u32) -> Self {
        let mut counts = vec![std::array::from_fn(|degree| usize::from(degree == 0))];
        for fewer in 0..MAX_VARIABLES {
            let sum = |degree: usize| {
                counts[fewer][..=degree]
                    .iter()
                    .rev()
                    .take(p as usize)
                    .fold(0, |sum: usize, &count| sum.saturating_add(count))
            };
            counts.push(std::array::from_fn(sum));
        }
        Self { p, counts }
    }

    /// The number of monomials of exactly this degree.
    #[inline(always)]
    pub fn count(&self, variables: usize, degree: usize) -> usize {
        self.counts[variables][degree]
    }

    /// Where each degree starts. The entry after a degree is the number of monomials up to it.
    pub fn starts(&self, variables: usize) -> Starts {
        std::array::from_fn(|degree| {
            self.counts[variables][..degree]
                .iter()
                .fold(0, |sum: usize, &count| sum.saturating_add(count))
        })
    }

    /// Within degree `degree + power`, where the multiples of the `power`-th basis polynomial of
    /// `variable` start. Their cofactors are the monomials of `degree` in the earlier variables.
    /// The power is 1 or 2.
    #[inline(always)]
    pub fn cofactors(&self, variable: usize, power: usize, degree: usize) -> usize {
        let counts = &self.counts[variable];
        counts[degree + 1] + if power == 2 { counts[degree + 2] } else { 0 }
    }

    /// The codes of the monomials up to a degree, in the order of storage.
    pub fn codes(&self, variables: usize, degree: usize) -> Vec<u32> {
        let (starts, mut codes) = (self.starts(variables), vec![0]);
        for total in 1..=degree {
            for variable in 0..variables {
                for power in 1..=total.min(self.p as usize - 1) {
                    let (first, length) = (starts[total - power], codes.len());
                    codes.extend_from_within(first..first + self.count(variable, total - power));
                    let factor = single(self.p, variable, power as u32);
                    codes[length..].iter_mut().for_each(|code| *code |= factor);
                }
            }
        }
        codes
    }

    /// Turns the values at the points of [`codes`](Self::codes) into coefficients, by taking
    /// differences along each variable.
    #[inline(never)]
    pub fn interpolate<P: Prime>(
        &self,
        values: &mut [u8],
        starts: &Starts,
        variables: usize,
        degree: usize,
    ) {
        if degree == 1 {
            let constant = values[starts[0]];
            values[starts[1]..][..variables]
                .iter_mut()
                .for_each(|value| *value = P::sub(*value, constant));
            return;
        }
        for variable in (0..variables).rev() {
            let mut parts = [*starts; 3];
            for (power, part) in parts.iter_mut().enumerate().take(P::P as usize).skip(1) {
                for e in 0..=degree - power {
                    part[e] = starts[e + power] + self.cofactors(variable, power, e);
                }
            }
            for &power in P::DIFFERENCES {
                for e in 0..=degree - power {
                    let (below, part) = values.split_at_mut(parts[power][e]);
                    let below = &below[parts[power - 1][e]..][..self.count(variable, e)];
                    part.iter_mut()
                        .zip(below)
                        .for_each(|(value, below)| *value = P::sub(*value, *below));
                }
            }
            for (power, part) in parts.iter().enumerate().take(degree.min(P::P as usize)).skip(1) {
                self.interpolate::<P>(values, part, variable, degree - power);
            }
        }
    }
}

//! The p-th power of bit-sliced elements. It is a linear map, and a sparse one if the modulus is.

use super::DigitLanes;
use crate::Modulus;

pub(crate) struct Frobenius {
    /// For each digit of the power in turn, the places of the digits that add up to it. A place is
    /// doubled, and odd if its digit is subtracted.
    terms: Vec<u16>,
    /// The number of terms of each digit, which is never 0.
    counts: Vec<u16>,
}

impl Frobenius {
    pub fn new(modulus: &Modulus) -> Self {
        let (p, n) = (modulus.characteristic() as u8, modulus.degree());
        let (mut rows, mut power) = (vec![Vec::new(); n], vec![0; n + 1]);
        power[0] = 1;
        for input in 0..n as u16 {
            for (row, &digit) in rows.iter_mut().zip(&power).filter(|(_, digit)| **digit != 0) {
                row.push(2 * input + u16::from(digit == 2));
            }
            for _ in 0..p {
                power.rotate_right(1);
                if let top @ 1.. = power[n] {
                    for (digit, f) in power.iter_mut().zip(modulus.coefficients()) {
                        *digit = (*digit + (p - top) * f) % p;
                    }
                }
            }
        }
        Self { terms: rows.concat(), counts: rows.iter().map(|row| row.len() as u16).collect() }
    }

    /// Writes the n digits of `power`.
    #[inline(always)]
    pub fn apply<D: DigitLanes>(&self, a: &[D], power: &mut [D]) {
        let signs = [D::constant(a[0].vector(), 1), D::constant(a[0].vector(), 2)];
        let mut terms = &self.terms[..];
        for (digit, &count) in power.iter_mut().zip(&self.counts) {
            let row;
            (row, terms) = terms.split_at(count.into());
            let mut sum = term(a, &signs, row[0]);
            for &place in &row[1..] {
                sum = sum.add(term(a, &signs, place));
            }
            *digit = sum;
        }
    }
}

#[inline(always)]
fn term<D: DigitLanes>(a: &[D], signs: &[D; 2], place: u16) -> D {
    let digit = a[usize::from(place / 2)];
    if D::P == 2 { digit } else { digit.mul(signs[usize::from(place % 2)]) }
}

//! The search for a given value of K(a).
//!
//! A block is the set of elements that share their high digits. The residue of the sum rules out
//! most of them, and a point multiplication nearly all the others that are wrong.

mod batch;
mod ladder;
mod residue;

use super::lanes::{Bits, Digits, Quotient, Trits};
use super::sieve::{Finds, Scanner, Sieve};
use crate::arch::vector::{MAX_BYTES, Vector, VectorVisitor};
use crate::sum::check_value;
use crate::{Error, Kernel, Modulus};
use batch::{Squares, Workspace};
use num_bigint::{BigInt, BigUint};
use residue::Residues;
use std::sync::atomic::AtomicBool;

/// The sieve for K(a) = `value`, or the reason why no nonzero a has that sum.
pub(super) fn sieve(
    modulus: &Modulus,
    kernel: Kernel,
    value: &BigInt,
) -> Result<Box<dyn Sieve>, Error> {
    check_value(modulus.characteristic(), modulus.degree(), value)?;
    Ok(kernel.with_vectors(Setup { modulus, kernel, value }))
}

struct Setup<'a> {
    modulus: &'a Modulus,
    kernel: Kernel,
    value: &'a BigInt,
}

impl VectorVisitor for Setup<'_> {
    type Output = Box<dyn Sieve>;

    fn visit<V: Vector>(self, zero: V) -> Self::Output {
        match self.modulus.characteristic() {
            2 => Box::new(ValueSieve::<Bits<V>>::new(self, zero)),
            _ => Box::new(ValueSieve::<Trits<V>>::new(self, zero)),
        }
    }
}

/// How many digits vary within a block: enough for some milliseconds of work and for a full batch,
/// but so few that a small field has many blocks.
fn low_digits(p: u32, n: usize, trace: &BigUint) -> usize {
    const CYCLES_A_BLOCK: u64 = 1 << 23;
    let (least, most, cycles_a_digit, cycles_a_bit) =
        if p == 2 { (12, 20, 1, 3) } else { (7, 12, 9, 25) };
    let steps = cycles_a_digit * n as u64 + cycles_a_bit * trace.bits();
    // A batch of the widest vectors has 512 lanes, and each stands for about 8 candidates.
    let batches = CYCLES_A_BLOCK / (steps * (n as u64 + 8).pow(2));
    let digits = (8 * 512 * batches).max(1).ilog(p.into()) as usize;
    digits.clamp(least, most).min(n - (n / 3).min(8))
}

struct ValueSieve<D> {
    low_digits: usize,
    /// |1 − value|, the size of the trace of Frobenius. It is not zero, as p divides the value.
    trace: BigUint,
    residues: Residues,
    ring: Quotient<D>,
    squares: Squares,
}

impl<D: Digits> ValueSieve<D> {
    fn new(Setup { modulus, kernel, value }: Setup, vector: D::Vector) -> Self {
        let trace = (value - 1u32).into_parts().1;
        let low_digits = low_digits(D::P, modulus.degree(), &trace);
        Self {
            low_digits,
            trace,
            residues: Residues::new(modulus, low_digits, value, kernel),
            ring: Quotient::new(vector, modulus),
            squares: Squares::new(modulus),
        }
    }
}

impl<D: Digits> Sieve for ValueSieve<D> {
    fn name(&self) -> String {
        format!("value-low{}", self.low_digits)
    }

    fn block_digits(&self) -> usize {
        self.ring.degree() - self.low_digits
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        let space = Workspace::new(&self.ring, &self.squares);
        Box::new(ValueScanner { sieve: self, space, table: Vec::new(), passed: Vec::new() })
    }
}

struct ValueScanner<'s, D> {
    sieve: &'s ValueSieve<D>,
    space: Workspace<'s, D>,
    table: Vec<u8>,
    passed: Vec<u32>,
}

impl<D: Digits> Scanner for ValueScanner<'_, D> {
    fn scan(&mut self, block: &[u8], stop: &AtomicBool) -> Option<Finds> {
        let ValueSieve { low_digits, trace, residues, ring, .. } = self.sieve;
        residues.sift(block, &mut self.table, &mut self.passed);
        let mut finds = Finds::default();
        for lows in self.passed.chunks(D::LANES) {
            let a = self.space.batch(
                #[inline(always)]
                |digits| spread(lows, block, digits),
            );
            let refuted = ladder::refuted(&self.space, &a, ring.degree(), trace, stop)?.bytes();
            let nonzero = a.support().bytes();
            for (lane, &low) in lows.iter().enumerate() {
                if (nonzero[lane / 8] & !refuted[lane / 8]) >> (lane % 8) & 1 == 1 {
                    let digits = (0..*low_digits as u32).map(|i| (low / D::P.pow(i) % D::P) as u8);
                    finds.suspects.push(digits.chain(block.iter().copied()).collect());
                }
            }
        }
        Some(finds)
    }
}

/// Gives lane i the digits of the integer `lows[i]`, and above them those of `high`.
#[inline(always)]
fn spread<D: Digits>(lows: &[u32], high: &[u8], digits: &mut [D]) {
    let (vector, mut rest) = (digits[0].vector(), [0; 8 * MAX_BYTES]);
    let (low_digits, high_digits) = digits.split_at_mut(digits.len() - high.len());
    rest[..lows.len()].copy_from_slice(lows);
    for digit in low_digits {
        let mut planes = [[[0; 8]; MAX_BYTES / 8]; 2];
        for (k, rest) in rest[..D::LANES].as_chunks_mut::<64>().0.iter_mut().enumerate() {
            let (mut nonzero, mut negative) = (0, 0);
            for (lane, rest) in rest.iter_mut().enumerate() {
                nonzero |= u64::from(*rest % D::P != 0) << lane;
                negative |= u64::from(*rest % D::P == 2) << lane;
                *rest /= D::P;
            }
            (planes[0][k], planes[1][k]) = (nonzero.to_le_bytes(), negative.to_le_bytes());
        }
        *digit = D::from_planes(
            vector.load(planes[0].as_flattened()),
            vector.load(planes[1].as_flattened()),
        );
    }
    for (digit, &value) in high_digits.iter_mut().zip(high) {
        *digit = D::constant(vector, value.into());
    }
}

#[cfg(test)]
mod tests;

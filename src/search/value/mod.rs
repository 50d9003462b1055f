//! The search for a given value of K(a).
//!
//! A block is the set of elements that share their high digits. The residue of the sum rules out
//! most of them, and a point multiplication nearly all the others that are wrong.

mod ladder;
mod residue;
mod sliced;

use super::sieve::{Finds, Scanner, Sieve};
use crate::sum::check_value;
use crate::{Error, Kernel, Modulus};
use num_bigint::{BigInt, BigUint};
use residue::Residues;
use sliced::{Bits, Digits, LANES, Signed, SlicedField, Workspace};
use std::sync::atomic::AtomicBool;

/// The sieve for K(a) = `value`, or the reason why no nonzero a has that sum.
pub(super) fn sieve(
    modulus: &Modulus,
    kernel: Kernel,
    value: &BigInt,
) -> Result<Box<dyn Sieve>, Error> {
    let (p, degree) = (modulus.characteristic(), modulus.degree());
    check_value(p, degree, value)?;
    let trace = (value - 1u32).into_parts().1;
    let low_digits = low_digits(p, degree, &trace);
    Ok(Box::new(ValueSieve {
        p,
        degree,
        low_digits,
        trace,
        residues: Residues::new(modulus, low_digits, value, kernel),
        field: SlicedField::new(modulus, kernel),
    }))
}

/// How many digits vary within a block: enough for some milliseconds of work and for a full batch,
/// but so few that a small field has many blocks.
fn low_digits(p: u32, n: usize, trace: &BigUint) -> usize {
    const CYCLES_A_BLOCK: u64 = 1 << 23;
    let (least, most, cycles_a_digit, cycles_a_bit) =
        if p == 2 { (12, 20, 1, 3) } else { (7, 12, 9, 25) };
    let steps = cycles_a_digit * n as u64 + cycles_a_bit * trace.bits();
    let batches = CYCLES_A_BLOCK / (steps * (n as u64 + 8).pow(2));
    let digits = (8 * LANES as u64 * batches).max(1).ilog(p.into()) as usize;
    digits.clamp(least, most).min(n - (n / 3).min(8))
}

struct ValueSieve {
    p: u32,
    degree: usize,
    low_digits: usize,
    /// |1 − value|, the size of the trace of Frobenius. It is not zero, as p divides the value.
    trace: BigUint,
    residues: Residues,
    field: SlicedField,
}

impl Sieve for ValueSieve {
    fn name(&self) -> String {
        format!("value-low{}", self.low_digits)
    }

    fn block_digits(&self) -> usize {
        self.degree - self.low_digits
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        if self.p == 2 {
            Box::new(ValueScanner::<Bits>::new(self))
        } else {
            Box::new(ValueScanner::<Signed>::new(self))
        }
    }
}

struct ValueScanner<'s, D> {
    sieve: &'s ValueSieve,
    space: Workspace<'s, D>,
    table: Vec<u8>,
    passed: Vec<u32>,
}

impl<'s, D: Digits> ValueScanner<'s, D> {
    fn new(sieve: &'s ValueSieve) -> Self {
        Self { sieve, space: Workspace::new(&sieve.field), table: Vec::new(), passed: Vec::new() }
    }
}

impl<D: Digits> Scanner for ValueScanner<'_, D> {
    fn scan(&mut self, block: &[u8], stop: &AtomicBool) -> Option<Finds> {
        let ValueSieve { degree, low_digits, ref trace, ref residues, .. } = *self.sieve;
        residues.sift(block, &mut self.table, &mut self.passed);
        let high: Vec<D> = block.iter().map(|&digit| D::last_of(&[digit.into(); LANES])).collect();
        let mut finds = Finds::default();
        for lows in self.passed.chunks(LANES) {
            let mut rest = [0; LANES];
            rest[..lows.len()].copy_from_slice(lows);
            let a = self.space.batch(
                #[inline(always)]
                |digits| {
                    for digit in &mut digits[..low_digits] {
                        *digit = D::last_of(&rest);
                        rest.iter_mut().for_each(|low| *low /= D::P);
                    }
                    digits[low_digits..].copy_from_slice(&high);
                },
            );
            let (refuted, nonzero) =
                (ladder::refuted(&self.space, &a, degree, trace, stop)?, a.support());
            for (_, &low) in
                lows.iter().enumerate().filter(|&(i, _)| !refuted.get(i) && nonzero.get(i))
            {
                let digits = (0..low_digits as u32).map(|i| (low / D::P.pow(i) % D::P) as u8);
                finds.suspects.push(digits.chain(block.iter().copied()).collect());
            }
        }
        Some(finds)
    }
}

#[cfg(test)]
mod tests;

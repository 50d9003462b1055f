//! An element's place in a table is its integer. Only fields whose tables fit in memory come here.

use crate::arch::{Limb, Trits};
use crate::{Field, FiniteField};

pub(super) fn of<F: FiniteField>(a: F) -> usize {
    let digits = (0..a.field().degree()).rev().map(|i| usize::from(a.coefficient(i)));
    digits.fold(0, |high, digit| high * F::CHARACTERISTIC as usize + digit)
}

pub(super) fn element<F: FiniteField>(field: Field<F>, place: usize) -> F {
    field.from_integer(place).expect("a place is below the field's order")
}

/// Visits the place of Σ cᵢ·`basis[i]` for each vector c, in the order of the integers Σ cᵢ·pⁱ.
pub(super) fn for_each<F: FiniteField>(basis: &[F], visit: impl FnMut(usize)) {
    if F::CHARACTERISTIC == 2 {
        count::<u64, F>(basis, visit);
    } else {
        count::<Trits, F>(basis, visit);
    }
}

fn count<W: Limb, F: FiniteField>(basis: &[F], mut visit: impl FnMut(usize)) {
    // Counting adds 1 to the lowest digit, and to each that a carry reaches.
    let running = basis.iter().scan(W::ZERO, |sum, a| {
        *sum = (0..a.field().degree()).fold(*sum, |sum, i| sum.add(W::single(i, a.coefficient(i))));
        Some(*sum)
    });
    let (steps, p): (Vec<W>, _) = (running.collect(), W::P as usize);
    let mut word = W::ZERO;
    visit(0);
    for mut index in 1..p.pow(basis.len() as u32) {
        let mut carries = 0;
        if p == 2 {
            carries = index.trailing_zeros() as usize;
        } else {
            while index % p == 0 {
                (index, carries) = (index / p, carries + 1);
            }
        }
        word = word.add(steps[carries]);
        let (ones, twos) = word.planes();
        visit(if p == 2 { ones } else { ternary(ones) + 2 * ternary(twos) } as usize);
    }
}

/// Up to 40 bits, read as ternary digits.
#[inline]
fn ternary(bits: u64) -> u64 {
    const BYTES: [u16; 256] = {
        let (mut table, mut byte) = ([0; 256], 1);
        while byte < 256 {
            table[byte] = 3 * table[byte / 2] + byte as u16 % 2;
            byte += 1;
        }
        table
    };
    let bytes = bits.to_le_bytes().into_iter().take(5).rev();
    bytes.fold(0, |high, byte| high * 3u64.pow(8) + u64::from(BYTES[usize::from(byte)]))
}

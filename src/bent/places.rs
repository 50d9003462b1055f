//! Places in a table of a field: the place of an element is its [integer](FiniteField::to_integer).
//!
//! The table fits in memory, so the degree is below 64 and an element is one cell.

use crate::FiniteField;
use crate::characteristic::Characteristic::{Three, Two};
use crate::field::characteristic_of;
use crate::sliced::cells;
use std::iter::successors;

/// The place of Σ cᵢ·`basis[i]` for each vector c, in the order of the integers Σ cᵢ·pⁱ.
pub(super) fn in_basis<F: FiniteField>(basis: &[F]) -> impl Iterator<Item = usize> + use<F> {
    let p = F::CHARACTERISTIC;
    // Counting adds 1 to the lowest digit, and to each that a carry reaches.
    let running = basis.iter().scan(0, |sum, a| {
        *sum = cells::add(p, *sum, cells::of(a, 0));
        Some(*sum)
    });
    let (steps, mut cell): (Vec<_>, _) = (running.collect(), 0);
    let others = (1..(p as usize).pow(basis.len() as u32)).map(move |index| {
        let carries = match characteristic_of::<F>() {
            Two => index.trailing_zeros() as usize,
            Three => successors(Some(index), |rest| Some(rest / 3))
                .take_while(|rest| rest % 3 == 0)
                .count(),
        };
        cell = cells::add(F::CHARACTERISTIC, cell, steps[carries]);
        (match characteristic_of::<F>() {
            Two => cell as u64,
            Three => ternary(cell as u64) + 2 * ternary((cell >> 64) as u64),
        }) as usize
    });
    std::iter::once(0).chain(others)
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

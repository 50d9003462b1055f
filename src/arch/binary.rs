//! Products of single elements in characteristic 2.

use super::clmul::{Carryless, Software};
use super::ring::{Multiplier, Ring, Wide};

impl<C: Carryless> Multiplier<u64> for C {
    #[inline(always)]
    fn product<const L: usize>(self, a: &[u64; L], b: &[u64; L]) -> Wide<u64, L> {
        let mut columns = [[self.zero(); L]; 2];
        let columns = columns.as_flattened_mut();
        for i in 0..L {
            for j in 0..L {
                columns[i + j] = self.mul_add(columns[i + j], a[i], b[j]);
            }
        }
        let (mut wide, mut carry) = ([[0; L]; 2], 0);
        for (word, column) in wide.as_flattened_mut().iter_mut().zip(columns) {
            let (low, high) = self.split(*column);
            (*word, carry) = (low ^ carry, high);
        }
        wide
    }

    #[inline(always)]
    fn short_product<const L: usize>(self, a: &[u64; L], b: u64) -> ([u64; L], u64) {
        let (mut product, mut carry) = ([0; L], 0);
        for i in 0..L {
            let (low, high) = self.split(self.mul_add(self.zero(), a[i], b));
            (product[i], carry) = (low ^ carry, high);
        }
        (product, carry)
    }
}

#[inline(always)]
fn wide_square<const L: usize>(c: impl Carryless, a: &[u64; L]) -> Wide<u64, L> {
    let mut wide = [[0; L]; 2];
    let words = wide.as_flattened_mut();
    for i in 0..L {
        (words[2 * i], words[2 * i + 1]) = c.split(c.mul_add(c.zero(), a[i], a[i]));
    }
    wide
}

/// Evaluates `$body` with `$c` bound to the ring's multiplier.
macro_rules! with_multiplier {
    ($ring:ident, $c:ident => $body:expr) => {
        match $ring.hardware {
            Some($c) => $c.enable(
                #[inline(always)]
                move || $body,
            ),
            None => outlined(move |$c| $body),
        }
    };
}

/// Keeps the long software path out of callers that have hardware.
#[inline(never)]
fn outlined<T>(work: impl FnOnce(Software) -> T) -> T {
    work(Software)
}

#[inline(always)]
pub(super) fn mul<const L: usize>(ring: &Ring<u64>, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
    with_multiplier!(ring, c => ring.reduce(c, c.product(a, b)))
}

#[inline(always)]
pub(super) fn square<const L: usize>(ring: &Ring<u64>, a: &[u64; L]) -> [u64; L] {
    with_multiplier!(ring, c => ring.reduce(c, wide_square(c, a)))
}

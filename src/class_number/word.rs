//! Square roots and factors of integers that fit in a word.

use crate::modular::IntegersMod;
use crate::primes::factor;

/// A square root of a residue x modulo a prime ℓ.
pub(crate) fn square_root(x: u32, l: u32) -> Option<u32> {
    IntegersMod::new(l).sqrt(x.into()).map(|root| root as u32)
}

/// Divides all factors ℓ out of x, and counts them.
pub(crate) fn remove(x: &mut u64, l: u64) -> u32 {
    let mut exponent = 0;
    while x.is_multiple_of(l) {
        (*x, exponent) = (*x / l, exponent + 1);
    }
    exponent
}

/// Calls `visit` with each prime factor of a positive integer and its exponent.
pub(super) fn for_each_factor(mut x: u64, mut visit: impl FnMut(u64, u32)) {
    /// Up to here trial division is faster than the general method, which works in big integers.
    const MAX_TRIAL: u64 = 1 << 28;
    if x > MAX_TRIAL {
        return factor(x.into()).into_iter().for_each(|(l, exponent)| visit(l as u64, exponent));
    }
    let mut l = 2;
    while l * l <= x {
        if x.is_multiple_of(l) {
            visit(l, remove(&mut x, l));
        }
        l += 1 + l % 2;
    }
    if x > 1 {
        visit(x, 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_squares_have_roots() {
        for l in crate::primes::primes(300).skip(1) {
            for x in 0..l {
                let is_square = (0..l).any(|y| y * y % l == x);
                assert_eq!(square_root(x, l).map(|y| y * y % l), is_square.then_some(x));
            }
        }
    }
}

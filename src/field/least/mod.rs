//! The default moduli, for the compiler, which is too slow to search for them.
//!
//! The ternary table ends at degree 256. Such long products gain nothing from a constant modulus,
//! and each further row is slow to prove.

mod table;

use crate::arch::{Digits, Monic};

/// What [`Modulus::least`](super::Modulus::least) finds, if the table has it.
pub(super) const fn monic(p: u32, n: usize) -> Option<Monic> {
    let table = match p {
        2 => table::BINARY,
        3 => table::TERNARY,
        _ => return None,
    };
    if n == 0 || n > table.len() {
        return None;
    }
    let (mut low, mut value, mut i) = (Digits::ZERO, table[n - 1] as u32, 0);
    while value != 0 {
        low.set(i, (value % p) as u8);
        (value, i) = (value / p, i + 1);
    }
    Some(Monic::new(p, n, low))
}

#[cfg(test)]
mod tests {
    use crate::Modulus;

    #[test]
    fn every_row_is_the_least_modulus() {
        for (p, n) in (1..=1024).map(|n| (2, n)).chain((1..=256).map(|n| (3, n))) {
            assert_eq!(super::monic(p, n), Some(Modulus::least(p, n).unwrap().to_monic()));
        }
    }
}

//! Ben-Or's irreducibility test.

use super::{size::any_width, vector};
use crate::arch::{Kernel, Limb, Ring, Trits};

/// The least degree of a proper factor of the monic `f` over GF(p), or `None` if it is irreducible.
pub(super) fn least_factor_degree(p: u32, f: &[u8]) -> Option<usize> {
    if p == 2 { ben_or::<u64>(f) } else { ben_or::<Trits>(f) }
}

/// t^(p^k) − t is the product of the irreducible polynomials whose degree divides k.
fn ben_or<W: Limb>(f: &[u8]) -> Option<usize> {
    let n = f.len() - 1;
    let ring = Ring::<W>::new(&f[..n], Kernel::current());
    let packed = vector::pack::<W>(f, ring.limbs() + 1);
    let mut power = vector::unit::<W>(1, ring.limbs());
    (1..=n / 2).find(|_| {
        power = any_width::frobenius(&ring, &power);
        let mut difference = power.clone();
        difference[0] = difference[0].sub(W::single(1, 1));
        difference.push(W::ZERO);
        !coprime(packed.clone(), difference)
    })
}

/// Euclid's algorithm, on vectors of one length.
fn coprime<W: Limb>(mut a: Vec<W>, mut b: Vec<W>) -> bool {
    while let Some(low) = vector::degree(&b) {
        let lead = vector::digit(&b, low);
        while let Some(high) = vector::degree(&a).filter(|&high| high >= low) {
            let digit = vector::cancelling::<W>(vector::digit(&a, high), lead);
            let (limbs, places, mut below) = ((high - low) / 64, (high - low) % 64, W::ZERO);
            for (a, b) in a[limbs..=high / 64].iter_mut().zip(&b) {
                let term = b.zip(below, |b, below| b << places | below >> 1 >> (63 - places));
                (*a, below) = (a.add(term.scale(digit)), *b);
            }
        }
        std::mem::swap(&mut a, &mut b);
    }
    vector::degree(&a) == Some(0)
}

//! Products of single elements in characteristic 2.
//!
//! One factor and the modulus are first shifted up so that t^n falls on a limb boundary. The high
//! half of a product then needs no shifting, and the remainder is shifted back at the end.

mod columns;
#[cfg(target_arch = "x86_64")]
mod inline;

use super::Kernel;
use super::clmul::{Clmul, Hardware, Software};
use super::ring::{self, Constant, MAX_LIMBS, Ring, shifted_up};

/// Barrett's constants, shifted up by `spare` places.
#[derive(Debug)]
pub struct Reducer {
    tail: Constant<u64>,
    reciprocal: Constant<u64>,
    /// How many limbs of each are in use: one, for nearly every default modulus.
    length: usize,
    spare: u32,
    hardware: Option<Hardware>,
    clmul: Option<Clmul>,
}

impl ring::Reducer<u64> for Reducer {
    fn new(n: usize, tail: &Constant<u64>, reciprocal: &Constant<u64>, kernel: Kernel) -> Self {
        let spare = ring::spare(n);
        let tail = aligned(tail, spare);
        Self {
            length: 1 + tail.iter().rposition(|&limb| limb != 0).unwrap_or(0),
            tail,
            reciprocal: aligned(reciprocal, spare),
            spare,
            hardware: Hardware::new(kernel),
            clmul: Clmul::new(kernel),
        }
    }
}

/// The limbs shifted up by `spare` places, and padded with zeros.
#[inline(always)]
fn aligned<const L: usize>(limbs: &[u64], spare: u32) -> [u64; L] {
    let (mut aligned, mut below) = ([0; L], 0);
    for (aligned, &limb) in aligned.iter_mut().zip(limbs) {
        (*aligned, below) = (shifted_up(limb, below, spare), limb);
    }
    aligned
}

/// The product of `a` with `b`, or with itself if there is no `b`.
#[inline(always)]
pub(super) fn mul<const L: usize>(
    ring: &Ring<u64>,
    a: &[u64; L],
    b: Option<&[u64; L]>,
) -> [u64; L] {
    #[cfg(target_arch = "x86_64")]
    if const { L <= 2 } {
        return inline::mul(ring, a, b);
    }
    #[cfg(target_arch = "x86_64")]
    if let (true, Some(b)) = (const { L == 3 }, b) {
        return inline::mul_three(ring, a, b);
    }
    let (reducer, mut product) = (&ring.reducer, [0; L]);
    match (reducer.hardware, b) {
        (Some(c), Some(b)) if reducer.length == 1 => c.enable(
            #[inline(always)]
            || columns::mul::<_, L>(c.clmul(), reducer, 1, a, b, &mut product),
        ),
        (Some(c), None) if reducer.length == 1 => c.enable(
            #[inline(always)]
            || columns::square::<_, L>(c.clmul(), reducer, 1, a, &mut product),
        ),
        _ => mul_slices(ring, a, b.unwrap_or(a), &mut product),
    }
    product
}

/// The product for any modulus and any multiplier, in one copy for all lengths.
pub(super) fn mul_slices(ring: &Ring<u64>, a: &[u64], b: &[u64], product: &mut [u64]) {
    #[inline(always)]
    fn run(c: impl columns::Columns, r: &Reducer, a: &[u64], b: &[u64], product: &mut [u64]) {
        if a[0] == b[0] && a == b {
            columns::square::<_, MAX_LIMBS>(c, r, r.length, a, product);
        } else {
            columns::mul::<_, MAX_LIMBS>(c, r, r.length, a, b, product);
        }
    }
    let (reducer, limbs) = (&ring.reducer, ring.limbs());
    let (a, b, product) = (&a[..limbs], &b[..limbs], &mut product[..limbs]);
    match (reducer.hardware, reducer.clmul) {
        (Some(c), _) => c.enable(
            #[inline(always)]
            || run(c.clmul(), reducer, a, b, product),
        ),
        (None, Some(c)) => c.enable(
            #[inline(always)]
            || run(c, reducer, a, b, product),
        ),
        (None, None) => run(Software, reducer, a, b, product),
    }
}

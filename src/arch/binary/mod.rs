//! Products of single elements in characteristic 2.
//!
//! One factor and the modulus are first shifted up so that t^n falls on a limb boundary. The high
//! half of a product then needs no shifting, and the remainder is shifted back at the end.

mod columns;
#[cfg(target_arch = "x86_64")]
mod inline;

use super::clmul::Software;
use super::ring::{self, Constant, MAX_LIMBS, Ring, RingSource, shifted_up};
use super::{Digits, Monic};

/// Barrett's constants, shifted up by `spare` places.
#[derive(Debug)]
pub struct Reducer {
    tail: Constant<u64>,
    reciprocal: Constant<u64>,
    /// How many limbs of each are in use: one, for nearly every default modulus.
    length: usize,
    spare: u32,
}

impl Reducer {
    const fn constant(f: &Monic) -> Self {
        const fn shifted(digits: Digits, places: u32) -> Constant<u64> {
            let (mut limbs, mut below, mut i) = (digits.ones, 0, 0);
            while i < MAX_LIMBS {
                (limbs[i], below) = (limbs[i] << places | below >> 1 >> (63 - places), limbs[i]);
                i += 1;
            }
            limbs
        }
        let spare = ring::spare(f.degree);
        Self {
            tail: shifted(f.tail, spare),
            reciprocal: shifted(f.reciprocal(), spare),
            length: 1 + (f.tail.length() + spare as usize).saturating_sub(1) / 64,
            spare,
        }
    }
}

impl ring::Reducer<u64> for Reducer {
    fn new(f: &Monic) -> Self {
        Self::constant(f)
    }
}

/// The ring, as a constant if the source has one.
#[inline(always)]
fn constants<S: RingSource<u64>>(source: &S) -> &Ring<u64> {
    let constant = const {
        &match S::CONSTANT {
            Some(f) => Some(Ring::constant(&f, Reducer::constant(&f))),
            None => None,
        }
    };
    if let Some(ring) = constant { ring } else { source.ring() }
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
    source: impl RingSource<u64>,
    a: &[u64; L],
    b: Option<&[u64; L]>,
) -> [u64; L] {
    #[cfg(target_arch = "x86_64")]
    if const { L <= 2 } {
        return inline::mul(source, a, b);
    }
    #[cfg(target_arch = "x86_64")]
    if const { L == 3 } {
        return inline::mul_three(source, a, b.unwrap_or(a));
    }
    let mut product = [0; L];
    match (source.instructions().hardware(), constants(&source).reducer.length, b) {
        (Some(c), 1, Some(b)) => c.enable(
            #[inline(always)]
            || columns::mul::<_, L>(c.clmul(), &constants(&source).reducer, 1, a, b, &mut product),
        ),
        (Some(c), 1, None) => c.enable(
            #[inline(always)]
            || columns::square::<_, L>(c.clmul(), &constants(&source).reducer, 1, a, &mut product),
        ),
        _ => mul_slices(source.ring(), a, b.unwrap_or(a), &mut product),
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
    match (ring.instructions.hardware(), ring.instructions.clmul()) {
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

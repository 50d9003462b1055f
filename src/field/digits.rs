//! Polynomials over GF(p) as digits, constant term first.

use super::vector;
use crate::arch::{Limb, Trits};

/// The monic f of least degree with Σ fᵢ·`terms[k + i]` = 0 for every k, by Berlekamp and Massey's
/// algorithm. It is unique if there are at least 2·deg f terms.
pub(super) fn least_recurrence(p: u32, terms: &[u8]) -> Vec<u8> {
    if p == 2 { berlekamp_massey::<u64>(terms) } else { berlekamp_massey::<Trits>(terms) }
}

fn berlekamp_massey<W: Limb>(terms: &[u8]) -> Vec<u8> {
    let one = vector::unit::<W>(0, terms.len() / 64 + 1);
    // `taps` is f reversed, and `recent` holds the terms so far, the newest first. `fix` is what
    // `taps` was before `degree` last grew, shifted so that its error is still `fix_error`.
    let (mut taps, mut fix, mut recent) = (one.clone(), one.clone(), vec![W::ZERO; one.len()]);
    let (mut degree, mut fix_error) = (0, 1);
    for (k, &term) in terms.iter().enumerate() {
        push(&mut recent, term);
        push(&mut fix, 0);
        let error = (taps.iter().zip(&recent).map(|(a, b)| a.dot(*b)).sum::<u32>() % W::P) as u8;
        let before = (error != 0 && 2 * degree <= k).then(|| taps.clone());
        vector::add_scaled(&mut taps, &fix, vector::cancelling::<W>(error, fix_error));
        if let Some(before) = before {
            (fix, fix_error, degree) = (before, error, k + 1 - degree);
        }
    }
    (0..=degree).rev().map(|i| vector::digit(&taps, i)).collect()
}

/// Moves all digits up one place, and makes `digit` the lowest.
fn push<W: Limb>(limbs: &mut [W], digit: u8) {
    let mut below = W::single(63, digit);
    for limb in limbs {
        below = std::mem::replace(limb, limb.zip(below, |limb, below| limb << 1 | below >> 63));
    }
}

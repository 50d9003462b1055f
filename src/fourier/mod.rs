//! The Fourier transform of ζ^f, for a function f from GF(p)^n to GF(p): entry w is the sum of
//! ζ^(f(x) + w·x) over all x. For p = 2 it is the Walsh–Hadamard transform. The *place* of a vector in
//! a table is the integer that has its digits in base p.
//!
//! The transform is a *butterfly*, a transform of p entries, applied along each digit of the place in
//! turn. The order of the digits does not matter, so it is chosen to suit vectors and caches.

mod passes;
mod rings;
#[cfg(test)]
mod tests;

use crate::Kernel;
use crate::arch::allocator::large_table;
use crate::characteristic::Characteristic::{self, Three, Two};
use passes::{NewPasses, PADDING};
use rings::{Eisenstein, Integers, Residues, Ring};
use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Continue};

/// Replaces the contents of the vector by the next values of f, or breaks off the work. Their number
/// is the same power of p each time: at least [`LEAST_RUN`], or else all p^n. Their order is that of the
/// places, in a basis that has been through [`arrange`].
pub(crate) type Values<'a> = &'a mut dyn FnMut(&mut Vec<u8>) -> ControlFlow<()>;

/// The size of the largest tile in [`transform`].
pub(crate) const LEAST_RUN: usize = 81 * 81;

/// Reorders a basis of GF(p)^n for [`Values`], so that each tile arrives transposed.
pub(crate) fn arrange<T>(p: u32, basis: &mut [T]) {
    let digits = 2 * rings::radix(p as usize).ilog(p as usize) as usize;
    if let Some(of_tile) = basis.get_mut(..2 * digits) {
        of_tile.rotate_left(digits);
    }
}

/// The transform, if all its q entries are known to be integers. For p = 3 they must also be below
/// 2^28 in absolute value.
pub(crate) fn integers(
    kernel: Kernel,
    (p, q): (u32, usize),
    values: Values,
) -> ControlFlow<(), Vec<i32>> {
    match Characteristic::new(p) {
        Two => transform::<Integers>(kernel, q, values),
        Three => transform::<Residues>(kernel, q, values).map_continue(Residues::nearest_to_zero),
    }
}

/// The transform for p = 3 and q < 2^31. The entry a + b·ζ has a in the first half of the table, and b
/// at the same place of the second.
pub(crate) fn eisenstein_integers(
    kernel: Kernel,
    q: usize,
    values: Values,
) -> ControlFlow<(), Vec<i32>> {
    transform::<Eisenstein>(kernel, q, values)
}

/// Transforms square *tiles*, which fit the smallest cache, as their values arrive. Neighbouring parts
/// are combined as soon as they are done, while they are still in some cache.
///
/// A butterfly along a low digit would join the lanes of one vector. So a tile arrives transposed,
/// with its low and high digits swapped. It is transformed along the high digits, transposed, and
/// transformed along them again.
fn transform<R: Ring>(kernel: Kernel, q: usize, values: Values) -> ControlFlow<(), Vec<i32>> {
    let (side, passes) = (R::RADIX * R::RADIX, kernel.with_vectors(NewPasses::<R>(PhantomData)));
    let (tile, len) = (side * side, q.max(side * side));
    let (mut table, mut spare) = (large_table(R::PLANES * len), vec![0; R::PLANES * tile]);
    // Above a tile, parts are joined p at a time up to this size, and from there `RADIX` at a time.
    let last_single = len / tile / R::RADIX.pow((len / tile).ilog(R::RADIX)) * tile;
    let (mut run, mut done) = (Vec::new(), 0);
    while done < len {
        values(&mut run)?;
        if q < tile {
            // A short table is transposed here, and padded with entries that add nothing to a sum. That adds
            // variables, and the first q entries of the result, in which those are 0, are the ones wanted.
            let digit = |place: usize| run.get(place % side * side + place / side).copied();
            run = (0..tile).map(|place| digit(place).unwrap_or(PADDING)).collect();
        }
        for digits in run.chunks_exact(tile) {
            passes.embed(digits, &mut spare);
            passes.combine(&mut spare, 0..tile, side, R::RADIX);
            passes.combine(&mut spare, 0..tile, R::RADIX * side, R::RADIX);
            for (from, to) in spare.chunks_exact_mut(tile).zip(table.chunks_exact_mut(len)) {
                passes.transpose(from, &mut to[done..]);
            }
            done += tile;
            let mut part = side;
            loop {
                let parts = if (tile..last_single).contains(&part) { R::P } else { R::RADIX };
                if !done.is_multiple_of(parts * part) {
                    break;
                }
                passes.combine(&mut table, done - tile.max(parts * part)..done, part, parts);
                part *= parts;
            }
        }
    }
    if q < len {
        table = table.chunks_exact(len).flat_map(|plane| &plane[..q]).copied().collect();
    }
    Continue(table)
}

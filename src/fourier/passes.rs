//! The loops of the transform, written once for any vectors.

use super::rings::{Entry, Ring};
use crate::arch::vector::{MAX_BYTES, Vector, VectorVisitor, Word};
use crate::sliced::unroll;
use std::{marker::PhantomData, ops::Range};

/// A digit that stands for the entry 0.
pub(super) const PADDING: u8 = 3;

/// The loops for one ring.
pub(super) trait Passes {
    /// Writes ζ^digit for each digit, one plane after the other.
    fn embed(&self, digits: &[u8], planes: &mut [i32]);
    /// Transposes one plane of a tile.
    fn transpose(&self, from: &mut [i32], to: &mut [i32]);
    /// Cuts a range of each plane into groups of this many `parts`, of `len` entries each, and transforms
    /// each group along the digits that tell its parts apart. There are p parts, or the ring's radix.
    fn combine(&self, table: &mut [i32], range: Range<usize>, len: usize, parts: usize);
}

pub(super) struct NewPasses<R>(pub PhantomData<R>);

impl<R: Ring> VectorVisitor for NewPasses<R> {
    type Output = Box<dyn Passes>;

    fn visit<V: Vector>(self, zero: V) -> Self::Output {
        Box::new((zero, self.0))
    }
}

impl<R: Ring, V: Vector> Passes for (V, PhantomData<R>) {
    fn embed(&self, digits: &[u8], planes: &mut [i32]) {
        self.0.enable(
            #[inline(always)]
            || {
                unroll!(k < R::PLANES => for (entry, &digit) in planes[k * digits.len()..].iter_mut().zip(digits) {
                    let term = |j: usize| if usize::from(digit) == j { R::ROOTS[k][j] } else { 0 };
                    *entry = term(0) | term(1) | term(2);
                })
            },
        )
    }

    fn transpose(&self, from: &mut [i32], to: &mut [i32]) {
        self.0.enable(
            #[inline(always)]
            || transpose(self.0, R::RADIX * R::RADIX, words(from), to),
        )
    }

    fn combine(&self, table: &mut [i32], range: Range<usize>, len: usize, parts: usize) {
        self.0.enable(
            #[inline(always)]
            || match parts == R::RADIX {
                true => combine::<R, V, true>(self.0, words(table), range, len),
                false => combine::<R, V, false>(self.0, words(table), range, len),
            },
        )
    }
}

#[inline(always)]
fn words(table: &mut [i32]) -> &[Word] {
    std::cell::Cell::from_mut(table).as_slice_of_cells()
}

/// Two rounds of shuffles transpose 4 by 4 entries in each cell of four vectors. The last vectors of a
/// row or a column may overlap those before them.
#[inline(always)]
fn transpose<V: Vector>(zero: V, side: usize, from: &[Word], to: &mut [i32]) {
    let (from, to, lanes) = (&from[..side * side], &mut to[..side * side], V::BYTES / 4);
    for column in (0..side).step_by(lanes).map(|first| first.min(side - lanes)) {
        for row in (0..side).step_by(4).map(|first| first.min(side - 4)) {
            let mut rows = [zero; 4];
            unroll!(i < 4 => rows[i] = zero.load_words(&from[(row + i) * side + column..]));
            let (even, odd) =
                (rows[0].interleave::<32>(rows[2]), rows[1].interleave::<32>(rows[3]));
            unroll!(j < 4 => {
                let mut cells = [0; MAX_BYTES / 4];
                even[j / 2].interleave::<32>(odd[j / 2])[j % 2].store_words(words(&mut cells));
                unroll!(cell < V::CELLS => {
                    to[(column + 4 * cell + j) * side + row..][..4].copy_from_slice(&cells[4 * cell..][..4]);
                });
            });
        }
    }
}

const fn parts<R: Ring, const IS_RADIX: bool>() -> usize {
    if IS_RADIX { R::RADIX } else { R::P }
}

/// [`Passes::combine`], in one pass over the parts. It holds a vector of each in registers.
#[inline(always)]
fn combine<R: Ring, V: Vector, const IS_RADIX: bool>(
    zero: V,
    table: &[Word],
    range: Range<usize>,
    len: usize,
) {
    let (lanes, plane) = (V::BYTES / 4, table.len() / R::PLANES);
    let mut held = [[[zero; 2]; 9]; 2];
    for start in range.step_by(parts::<R, IS_RADIX>() * len) {
        let table = &table[start..];
        let mut rows = [[&table[..len]; 2]; 9];
        unroll!(j < parts::<R, IS_RADIX>() => unroll!(k < R::PLANES => rows[j][k] = &table[k * plane + j * len..][..len]));
        // A long pass is faster if no vector straddles two cache lines. So it may skip a few entries at
        // the start, and the vectors may leave a few over at the end. Those are served by two more
        // vectors that overlap the others. They are transformed first, and stored last.
        let skipped =
            if len > 16 * lanes { table.as_ptr().addr().wrapping_neg() / 4 % lanes } else { 0 };
        let edges = if skipped > 0 { 2 } else { usize::from(!len.is_multiple_of(lanes)) };
        for step in 0..edges + (len - skipped) / lanes {
            let first = if step < edges {
                (len - lanes) * (1 - step)
            } else {
                skipped + (step - edges) * lanes
            };
            let mut entries = [[zero; 2]; 9];
            unroll!(j < parts::<R, IS_RADIX>() => unroll!(k < R::PLANES => entries[j][k] = zero.load_words(&rows[j][k][first..])));
            butterflies::<R, V, IS_RADIX>(&mut entries);
            if let Some(held) = held[..edges].get_mut(step) {
                unroll!(j < parts::<R, IS_RADIX>() => unroll!(k < R::PLANES => held[j][k] = entries[j][k]));
            } else {
                unroll!(j < parts::<R, IS_RADIX>() => unroll!(k < R::PLANES => entries[j][k].store_words(&rows[j][k][first..])));
            }
        }
        for (entries, first) in held[..edges].iter().zip([len - lanes, 0]) {
            unroll!(j < parts::<R, IS_RADIX>() => unroll!(k < R::PLANES => entries[j][k].store_words(&rows[j][k][first..])));
        }
    }
}

/// The whole transform of one entry from each part.
#[inline(always)]
fn butterflies<R: Ring, V: Vector, const IS_RADIX: bool>(entries: &mut [Entry<V>; 9]) {
    unroll!(digit < parts::<R, IS_RADIX>().ilog(R::P) as usize => unroll!(i < parts::<R, IS_RADIX>() / R::P => {
        let stride = R::P.pow(digit as u32);
        let member = |j: usize| i / stride * stride * R::P + i % stride + j * stride;
        let mut group = [entries[0]; 3];
        unroll!(j < R::P => group[j] = entries[member(j)]);
        let group = R::butterfly(group);
        unroll!(j < R::P => entries[member(j)] = group[j]);
    }));
}

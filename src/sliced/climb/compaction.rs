//! Compaction: finds the points that can be divided again, and closes the gaps between them.
//!
//! The answers for up to 64 rows are first gathered in the bits of a word, and a table then turns
//! each byte of it into row numbers. A branch on each answer could not be predicted, and a store at
//! a place that depends on each would hold up the next load.

use crate::Kernel;
use crate::arch::vector::{Cell, Vector, VectorVisitor};
use crate::sliced::{cells, unroll::unroll};

/// Lists in `kept` those of the first `count` elements that are not zero and, if there are `traces`,
/// have trace zero. Returns their number. The elements have a column for each of their cells, and
/// digit i of `traces` is Tr(t^i).
pub(super) fn survivors(
    kernel: Kernel,
    p: u32,
    (columns, count): (&[Vec<Cell>], usize),
    traces: Option<&[Cell]>,
    kept: &mut [u16],
) -> usize {
    if p == 2 {
        return kernel.with_vectors(EvenCells {
            masks: traces.unwrap_or_default(),
            columns,
            rows: count,
            kept,
        });
    }
    let first = &columns[0][..count];
    kernel.enable(
        #[inline(always)]
        || match (columns, traces) {
            // The usual cases have one or two cells, and loops of their own, which are much faster.
            ([_], None) => rows(first, kept, |_, &cell| cell != 0),
            ([_, high], None) => rows(first, kept, |row, &cell| cell | high[row] != 0),
            _ => rows(first, kept, |row, _| {
                let support = columns.iter().fold(0, |support, column| support | column[row]);
                let mut trace = 0;
                for (column, &t) in columns.iter().zip(traces.unwrap_or_default()) {
                    trace += cells::dot(3, column[row], t);
                }
                trace.is_multiple_of(3) & (support != 0)
            }),
        },
    )
}

/// Moves the entries at the places `kept`, which are in increasing order, to the front.
pub(super) fn close_up<T: Copy>(column: &mut [T], kept: &[u16]) {
    for (to, &from) in kept.iter().enumerate() {
        column[to] = column[usize::from(from)];
    }
}

/// The places of the set bits of each byte.
static PLACES: [[u16; 8]; 256] = {
    let (mut table, mut byte) = ([[0; 8]; 256], 0);
    while byte < 256 {
        let (mut rest, mut i) = (byte, 0);
        while rest != 0 {
            table[byte][i] = rest.trailing_zeros() as u16;
            (rest, i) = (rest & (rest - 1), i + 1);
        }
        byte += 1;
    }
    table
};

/// Lists the rows below `rows` that pass a test, and returns their number. Bit i of `word(first)`
/// says that row `first` + i passes, for i below `width`. `kept` must have room for a multiple of
/// `width` rows.
#[inline(always)]
fn list(rows: usize, width: usize, kept: &mut [u16], word: impl Fn(usize) -> u64) -> usize {
    let mut count = 0;
    for first in (0..rows).step_by(width) {
        let word = word(first) & u64::MAX >> (64 - width.min(rows - first));
        for (k, &byte) in word.to_le_bytes()[..width / 8].iter().enumerate() {
            let places = PLACES[usize::from(byte)].map(|place| place + (first + 8 * k) as u16);
            kept[count..count + 8].copy_from_slice(&places);
            count += byte.count_ones() as usize;
        }
    }
    count
}

/// Lists the rows for which `keep(row, entry)` holds, and returns their number.
#[inline(always)]
pub(super) fn rows<T>(column: &[T], kept: &mut [u16], keep: impl Fn(usize, &T) -> bool) -> usize {
    list(
        column.len(),
        64,
        kept,
        #[inline(always)]
        |first| {
            let (entries, mut word) = (&column[first..column.len().min(first + 64)], 0);
            for (i, entry) in entries.iter().enumerate().rev() {
                word = 2 * word + u64::from(keep(first + i, entry));
            }
            word
        },
    )
}

/// [`rows`] for the binary elements that are not zero and share an even number of bits with `masks`.
struct EvenCells<'a> {
    /// One for each column. Those that are missing are zero.
    masks: &'a [Cell],
    /// They go on beyond their first `rows` cells, to fill 16 vectors.
    columns: &'a [Vec<Cell>],
    rows: usize,
    kept: &'a mut [u16],
}

impl VectorVisitor for EvenCells<'_> {
    type Output = usize;

    fn visit<V: Vector>(self, zero: V) -> usize {
        let Self { masks, columns, rows: count, kept } = self;
        // Portable vectors have no quick look-up.
        if const { matches!(V::KERNEL, Kernel::Portable) } {
            let (first, mask) = (&columns[0][..count], |k| masks.get(k).copied().unwrap_or(0));
            return rows(first, kept, |row, &cell| {
                let (mut support, mut masked) = (cell, cell & mask(0));
                for (k, column) in columns.iter().enumerate().skip(1) {
                    (support, masked) = (support | column[row], masked ^ column[row] & mask(k));
                }
                cells::dot(2, masked, Cell::MAX).is_multiple_of(2) & (support != 0)
            });
        }
        zero.enable(
            #[inline(always)]
            || even_cells(zero, masks, columns, count, kept),
        )
    }
}

#[inline(always)]
fn even_cells<V: Vector>(
    zero: V,
    masks: &[Cell],
    columns: &[Vec<Cell>],
    rows: usize,
    kept: &mut [u16],
) -> usize {
    // Byte i is the parity of i.
    let parity = zero.splat_cell(&0x0001_0100_0100_0001_0100_0001_0001_0100);
    list(
        rows,
        V::BYTES,
        kept,
        #[inline(always)]
        |first| {
            // The OR and the masked XOR over the columns take the first round of `fold` together.
            let (mut all, mut masked) = ([zero; 8], [zero; 8]);
            for (k, column) in columns.iter().enumerate() {
                let (cells, mask) =
                    (&column[first..][..V::BYTES], zero.splat_cell(masks.get(k).unwrap_or(&0)));
                unroll!(i < 8 => {
                    let [low, high] = zero.load_cells(&cells[i * V::CELLS..]).interleave::<8>(zero.load_cells(&cells[(i + 8) * V::CELLS..]));
                    let [low_mask, high_mask] = mask.interleave::<8>(mask);
                    (all[i], masked[i]) = (all[i] | low | high, masked[i].xor_and(low, low_mask).xor_and(high, high_mask));
                });
            }
            let sums = fold::<V, true>(masked);
            let odd = parity.look_up((sums ^ sums.shift_down(4)) & zero.splat(0x0f0f_0f0f));
            in_order_of_rows::<V>(odd.zero_bytes() & !fold::<V, false>(all).zero_bytes())
        },
    )
}

/// Reduces each cell of 16 vectors to one byte, by XOR or else by OR. A round interleaves vector i with
/// one of the second half, and joins the low bytes of each cell with the high ones. These are the
/// three rounds after the first. Byte i of each cell of the result comes from vector i.
#[inline(always)]
fn fold<V: Vector, const XOR: bool>(mut vectors: [V; 8]) -> V {
    unroll!(round < 3 => unroll!(i < 4 => if i < 4 >> round {
        let [low, high] = vectors[i].interleave::<8>(vectors[i + (4 >> round)]);
        vectors[i] = if XOR { low ^ high } else { low | high };
    }));
    vectors[0]
}

/// Moves bit 16·c + i, which is about cell c of vector i, to the place of that cell's row.
#[inline(always)]
fn in_order_of_rows<V: Vector>(answers: u64) -> u64 {
    let mut word = 0;
    unroll!(c < V::CELLS => {
        // Runs of 8, 4, 2 and 1 bits move apart in turn.
        let mut spread = answers >> (16 * c) & 0xffff;
        unroll!(round < 4 => {
            let run = 8 >> round;
            let runs = u64::MAX / ((1 << (run * V::CELLS)) - 1) * ((1 << run) - 1);
            spread = (spread | spread << (run * (V::CELLS - 1))) & runs;
        });
        word |= spread << c;
    });
    word
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SeededRng;
    use rand_core::Rng;

    struct AgainstOneByOne;

    impl VectorVisitor for AgainstOneByOne {
        type Output = ();

        fn visit<V: Vector>(self, zero: V) {
            let mut rng = SeededRng::new(1);
            let mut random = || Cell::from(rng.next_u64()) << 64 | Cell::from(rng.next_u64());
            let mut column: Vec<Cell> = (0..256).map(|i| [random(), 1 << (i / 2)][i % 2]).collect();
            (column[0], column[70]) = (0, 0);
            let second = (0..256).map(|i| [0, 0, random()][i % 3]).collect();
            let columns = [column, second];
            for (length, width) in
                [(0, 1), (1, 2), (31, 1), (64, 2), (65, 1), (255, 2), (256, 1), (256, 2)]
            {
                let (columns, mut kept) = (&columns[..width], [0; 256]);
                let masks = &[random(), random()][..width];
                let keep = |row: usize| {
                    let shared = columns
                        .iter()
                        .zip(masks)
                        .map(|(column, mask)| (column[row] & mask).count_ones());
                    columns.iter().any(|column| column[row] != 0) && shared.sum::<u32>() % 2 == 0
                };
                let expected: Vec<u16> =
                    (0..length).filter(|&row| keep(row)).map(|row| row as u16).collect();
                let count = even_cells(zero, masks, columns, length, &mut kept);
                assert_eq!(kept[..count], expected);
                let count = EvenCells { masks, columns, rows: length, kept: &mut kept }.visit(zero);
                assert_eq!(kept[..count], expected);
                let count = rows(&columns[0][..length], &mut kept, |row, _| keep(row));
                assert_eq!(kept[..count], expected);
            }
        }
    }

    #[test]
    fn the_listed_rows_are_those_that_pass() {
        Kernel::available().for_each(|kernel| kernel.with_vectors(AgainstOneByOne));
    }
}

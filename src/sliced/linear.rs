//! GF(p)-linear maps on bit-sliced vectors, by the method of the four Russians.

use super::{DigitLanes, Scratch, unroll};
use crate::arch::vector::Vector;

/// A matrix over GF(p), arranged for look-ups.
pub(crate) struct SlicedMap {
    /// For each band of outputs and each table, the entry that each output takes.
    entries: Vec<u32>,
}

/// The number of inputs that share a table.
const fn span(p: u32) -> usize {
    if p == 2 { 4 } else { 3 }
}

/// The bits that name an entry of a table.
const fn entry_bits(p: u32) -> usize {
    if p == 2 { 4 } else { 5 }
}

/// Outputs are summed this many at a time, in registers.
const fn band(p: u32) -> usize {
    32 / entry_bits(p)
}

/// The [`band`] for p = 2, which is the wider.
const WIDEST_BAND: usize = band(2);

/// The most entries that the inputs before a table's last one make: 2^3, or 3^2.
const MOST_BEFORE_LAST: usize = 9;

/// The entry that is the negative of entry j, for j made of two ternary inputs.
const OPPOSITE: [usize; MOST_BEFORE_LAST] = [0, 2, 1, 6, 8, 7, 3, 5, 4];

impl SlicedMap {
    /// The map that sends input i to the digits `images[i]`.
    pub fn new(p: u32, images: &[Vec<u8>]) -> Self {
        let entry = |images: &[Vec<u8>], output: usize| {
            images
                .iter()
                .rev()
                .fold(0, |high, image| high * p as u8 + image.get(output).unwrap_or(&0))
        };
        let entries = |first| {
            images.chunks(span(p)).map(move |images| {
                (0..band(p))
                    .map(|i| u32::from(entry(images, first + i)) << (entry_bits(p) * i))
                    .sum()
            })
        };
        Self { entries: (0..images[0].len()).step_by(band(p)).flat_map(entries).collect() }
    }

    /// The additions of digits that a map of this shape takes, tables included.
    pub fn additions(p: u32, inputs: usize, outputs: usize) -> usize {
        inputs.div_ceil(span(p)) * (outputs + p.pow(span(p) as u32) as usize)
    }

    /// Adds the image of `input` to `output`.
    #[inline(never)]
    pub fn apply<D: DigitLanes>(&self, input: &[D], output: &mut [D], scratch: &mut Scratch<D>) {
        input[0].vector().enable(
            #[inline(always)]
            || {
                let (p, zero) = (D::P as usize, input[0].zero());
                let (count, room) = (input.len().div_ceil(span(D::P)), const { 1 << entry_bits(D::P) });
                if scratch.0.len() < count * room {
                    scratch.0.resize(count * room, zero);
                }
                for (table, inputs) in scratch.0.chunks_exact_mut(room).zip(input.chunks(span(D::P))) {
                    table[0] = zero;
                    unroll!(i < span(D::P) => {
                        let (digit, size) = (inputs.get(i).copied().unwrap_or(zero), p.pow(i as u32));
                        unroll!(j < MOST_BEFORE_LAST => if j < size {
                            table[size + j] = if j == 0 { digit } else { table[j].add(digit) };
                        });
                        // In characteristic 3 the rest are the negatives of these.
                        unroll!(j < MOST_BEFORE_LAST => if p == 3 && j < size {
                            table[2 * size + OPPOSITE[j]] = table[size + j].neg();
                        });
                    });
                }
                for (outputs, entries) in output.chunks_mut(band(D::P)).zip(self.entries.chunks_exact(count)) {
                    let mut sums = [zero; WIDEST_BAND];
                    unroll!(i < band(D::P) => sums[i] = outputs.get(i).copied().unwrap_or(zero));
                    for (table, entries) in scratch.0.chunks_exact(room).zip(entries) {
                        unroll!(i < band(D::P) => {
                            sums[i] = sums[i].add(table[(entries >> (entry_bits(D::P) * i)) as usize % room]);
                        });
                    }
                    unroll!(i < band(D::P) => {
                        if let Some(output) = outputs.get_mut(i) {
                            *output = sums[i];
                        }
                    });
                }
            },
        )
    }
}

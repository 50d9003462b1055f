//! GF(p)-linear maps on bit-sliced vectors, by the method of the four Russians.

use super::{DigitLanes, Scratch, unroll};
use crate::arch::vector::Vector;

/// Room for every combination of a few inputs.
const TABLE: usize = 16;
/// Outputs are summed this many at a time, in registers.
const BAND: usize = 8;

/// A matrix over GF(p), arranged for look-ups.
pub(crate) struct SlicedMap {
    /// For each band of outputs and each table, the entry that each output takes, in four bits.
    entries: Vec<u32>,
}

/// The number of inputs that share a table.
const fn span(p: u32) -> usize {
    if p == 2 { 4 } else { 2 }
}

impl SlicedMap {
    /// The map that sends input i to the digits `images[i]`.
    pub fn new(p: u32, images: &[Vec<u8>]) -> Self {
        let entry = |images: &[Vec<u8>], output: usize| {
            images
                .iter()
                .rev()
                .fold(0, |high, image| high * p as u8 + image.get(output).unwrap_or(&0))
        };
        let band = |first| {
            images.chunks(span(p)).map(move |images| {
                (0..BAND).map(|i| u32::from(entry(images, first + i)) << (4 * i)).sum()
            })
        };
        Self { entries: (0..images[0].len()).step_by(BAND).flat_map(band).collect() }
    }

    /// Adds the image of `input` to `output`.
    #[inline(never)]
    pub fn apply<D: DigitLanes>(&self, input: &[D], output: &mut [D], scratch: &mut Scratch<D>) {
        input[0].vector().enable(
            #[inline(always)]
            || {
                let (p, zero) = (D::P as usize, input[0].zero());
                let count = input.len().div_ceil(span(D::P));
                if scratch.0.len() < count * TABLE {
                    scratch.0.resize(count * TABLE, zero);
                }
                let tables = scratch.0.as_chunks_mut::<TABLE>().0;
                for (table, inputs) in tables.iter_mut().zip(input.chunks(span(D::P))) {
                    let mut sums = [zero; TABLE];
                    table[0] = zero;
                    unroll!(i < span(D::P) => {
                        let (digit, size) = (inputs.get(i).copied().unwrap_or(zero), p.pow(i as u32));
                        for j in 0..size {
                            sums[size + j] = if j == 0 { digit } else { sums[j].add(digit) };
                            table[size + j] = sums[size + j];
                            if p == 3 {
                                sums[2 * size + j] = if j == 0 { digit.neg() } else { sums[j].sub(digit) };
                                table[2 * size + j] = sums[2 * size + j];
                            }
                        }
                    });
                }
                for (outputs, entries) in output.chunks_mut(BAND).zip(self.entries.chunks_exact(count)) {
                    let mut sums = [zero; BAND];
                    unroll!(i < BAND => sums[i] = outputs.get(i).copied().unwrap_or(zero));
                    for (table, entries) in tables.iter().zip(entries) {
                        unroll!(i < BAND => sums[i] = sums[i].add(table[(entries >> (4 * i)) as usize % TABLE]));
                    }
                    unroll!(i < BAND => {
                        if let Some(output) = outputs.get_mut(i) {
                            *output = sums[i];
                        }
                    });
                }
            },
        )
    }
}

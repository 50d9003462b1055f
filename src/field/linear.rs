//! GF(p)-linear maps of a field to itself, as look-up tables.

use super::vector;
use crate::arch::{Limb, MAX_LIMBS};

/// For each window of input places, the image of every subset of its basis vectors.
#[derive(Debug)]
pub(super) struct LinearMap<W> {
    sums: Vec<W>,
}

/// Wide elements get narrow windows, which keeps the largest table at 1 MiB.
#[inline(always)]
fn window(limbs: usize) -> usize {
    if limbs <= 2 { 8 } else { 4 }
}

impl<W: Limb> LinearMap<W> {
    /// The map that sends t^i to `images[i]`.
    pub(super) fn new(images: &[Vec<W>]) -> Self {
        let limbs = images[0].len();
        let table_length = limbs << window(limbs);
        let length = images.len().div_ceil(window(limbs)) * table_length;
        // The padding lets `apply` read past the end of the last row.
        let mut sums = vec![W::ZERO; length + MAX_LIMBS];
        for (table, images) in sums.chunks_mut(table_length).zip(images.chunks(window(limbs))) {
            for (bit, image) in images.iter().enumerate() {
                table.copy_within(..limbs << bit, limbs << bit);
                for sum in table[limbs << bit..limbs << (bit + 1)].chunks_mut(limbs) {
                    vector::add_scaled(sum, image, 1);
                }
            }
        }
        Self { sums }
    }

    /// Adds the image of `input`, which has exactly ⌈n/64⌉ limbs, to `output`.
    ///
    /// Inlining lets constant lengths keep the sum in registers. To that end `output` may be longer
    /// than an input of three limbs or more; its surplus then gets nonsense.
    #[inline(always)]
    pub(super) fn apply(&self, n: usize, input: &[W], output: &mut [W]) {
        let (limbs, width, window) = (input.len(), output.len(), window(output.len()));
        let (table_length, windows) = (limbs << window, n.div_ceil(window));
        let sums = &self.sums[..windows * table_length + width - limbs];
        for (i, limb) in input.iter().enumerate() {
            let first = i * 64 / window;
            let (mut ones, mut twos) = limb.planes();
            for k in first..if i + 1 < limbs { first + 64 / window } else { windows } {
                let table = &sums[k * table_length..][..table_length + width - limbs];
                let row = |plane: u64| &table[plane as usize % (1 << window) * limbs..][..width];
                for ((sum, &plus), &minus) in output.iter_mut().zip(row(ones)).zip(row(twos)) {
                    *sum = sum.add(if W::P == 2 { plus } else { plus.sub(minus) });
                }
                (ones, twos) = (ones >> window, twos >> window);
            }
        }
    }
}

/// Images of the basis under a map g with `map(g(b)) = b` for every b in the range of `map`,
/// where `map` sends t^i to `images[i]`. Basis vectors that `map` kills appear in no image of g.
pub(super) fn right_inverse<W: Limb>(images: &[Vec<W>]) -> Vec<Vec<W>> {
    let limbs = images[0].len();
    // Rows [image | preimage], kept in reduced echelon form, each with its pivot's place.
    let mut rows: Vec<(usize, Vec<W>)> = Vec::new();
    for (i, image) in images.iter().enumerate() {
        let mut row = [image.clone(), vector::unit(i, limbs)].concat();
        for (pivot, earlier) in &rows {
            let digit = vector::cancelling::<W>(vector::digit(&row, *pivot), 1);
            vector::add_scaled(&mut row, earlier, digit);
        }
        let Some(pivot) = vector::degree(&row[..limbs]) else { continue };
        let lead = vector::digit(&row, pivot);
        row.iter_mut().for_each(|limb| *limb = limb.scale(lead));
        for (_, earlier) in &mut rows {
            let digit = vector::cancelling::<W>(vector::digit(earlier, pivot), 1);
            vector::add_scaled(earlier, &row, digit);
        }
        rows.push((pivot, row));
    }
    let mut inverse = vec![vec![W::ZERO; limbs]; images.len()];
    for (pivot, row) in rows {
        inverse[pivot] = row[limbs..].to_vec();
    }
    inverse
}

//! Cubes without products: (Σ a_i·t^i)³ = Σ a_i·t^3i.

use super::{for_each_term, mul_slices, signed_sum};
use crate::arch::ring::{self, MAX_LIMBS, Ring, shifted_up};
use crate::arch::{Limb, Trits};

/// Moves bit i to bit 3i, for i up to 20.
#[inline(always)]
fn spaced(bits: u64) -> u64 {
    let steps = [
        (32, 0x001f_0000_0000_ffff),
        (16, 0x001f_0000_ff00_00ff),
        (8, 0x100f_00f0_0f00_f00f),
        (4, 0x10c3_0c30_c30c_30c3),
        (2, 0x1249_2492_4924_9249),
    ];
    steps.into_iter().fold(bits & 0x1f_ffff, |bits, (gap, mask)| (bits | bits << gap) & mask)
}

/// The cube of a residue, in the first `ring.limbs()` limbs of each slice.
pub(in crate::arch) fn cube(ring: &Ring<Trits>, a: &[Trits], cube: &mut [Trits]) {
    let (n, limbs) = (ring.degree(), ring.limbs());
    // A folded limb must land wholly below the place that it came from.
    if !ring.reducer.sparse || n < 128 {
        let mut square = [Trits::ZERO; MAX_LIMBS];
        mul_slices(ring, a, a, &mut square);
        return mul_slices(ring, &square, a, cube);
    }
    let mut wide = [Trits::ZERO; 3 * MAX_LIMBS];
    for (three, limb) in wide.chunks_exact_mut(3).zip(&a[..limbs]) {
        three[0] = limb.map(|plane| spaced(plane) | plane >> 21 << 63);
        three[1] = limb.map(|plane| spaced(plane >> 22) << 2);
        three[2] = limb.map(|plane| spaced(plane >> 43) << 1);
    }
    for i in (0..(2 * n).div_ceil(64)).rev() {
        // The digits from t^(n + 64i) on, of which those beyond the first 64 are folded already.
        let top = shifted_up(wide[limbs + i], wide[limbs + i - 1], ring::spare(n));
        let (mut low, mut high) = (wide[i], wide[i + 1]);
        for_each_term(
            ring.tail[0],
            #[inline(always)]
            |place, negative| {
                low = signed_sum(low, shifted_up(top, Trits::ZERO, place), negative);
                high = signed_sum(high, shifted_up(Trits::ZERO, top, place), negative);
            },
        );
        (wide[i], wide[i + 1]) = (low, high);
    }
    wide[limbs - 1] = wide[limbs - 1].map(|plane| plane & ring.top_mask());
    cube[..limbs].copy_from_slice(&wide[..limbs]);
}

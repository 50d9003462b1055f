//! Products of single elements in characteristic 3.

use super::ring::{Multiplier, Ring, Wide};
use super::{Limb, Trits};

/// Shift and add on the bit planes.
#[derive(Clone, Copy)]
struct Comb;

/// `high` shifted up by fewer than 64 places, and filled from the top of `low`.
#[inline(always)]
fn shifted(high: Trits, low: Trits, places: u32) -> Trits {
    high.zip(low, |high, low| high << places | low >> 1 >> (63 - places))
}

impl Multiplier<Trits> for Comb {
    #[inline(always)]
    fn product<const L: usize>(self, a: &[Trits; L], b: &[Trits; L]) -> Wide<Trits, L> {
        let multiples = [[Trits::ZERO; L], *a, a.map(Trits::neg)];
        let mut wide = [[Trits::ZERO; L]; 2];
        let sum = wide.as_flattened_mut();
        for place in (0..64).rev() {
            for k in (1..2 * L).rev() {
                sum[k] = shifted(sum[k], sum[k - 1], 1);
            }
            sum[0] = shifted(sum[0], Trits::ZERO, 1);
            for j in 0..L {
                let multiple = &multiples[usize::from(b[j].digit(place))];
                for i in 0..L {
                    sum[i + j] = sum[i + j].add(multiple[i]);
                }
            }
        }
        wide
    }

    #[inline(always)]
    fn short_product<const L: usize>(self, a: &[Trits; L], b: Trits) -> ([Trits; L], Trits) {
        let (mut product, mut carry) = ([Trits::ZERO; L], Trits::ZERO);
        let (ones, twos) = b.planes();
        for (mut places, a) in [(ones, *a), (twos, a.map(Trits::neg))] {
            while places != 0 {
                let (place, mut below) = (places.trailing_zeros(), Trits::ZERO);
                for i in 0..L {
                    product[i] = product[i].add(shifted(a[i], below, place));
                    below = a[i];
                }
                carry = carry.add(shifted(Trits::ZERO, below, place));
                places &= places - 1;
            }
        }
        (product, carry)
    }
}

pub(super) fn mul<const L: usize>(
    ring: &Ring<Trits>,
    a: &[Trits; L],
    b: &[Trits; L],
) -> [Trits; L] {
    ring.reduce(Comb, Comb.product(a, b))
}

//! Products of polynomials: Karatsuba's method above, unrolled schoolbook below.

use super::{Lanes, unroll};
use crate::arch::vector::Vector;

/// The least length from `n` up that halves evenly into a length with a schoolbook routine.
pub(super) fn padded<L: Lanes>(n: usize) -> usize {
    if n <= L::BASE { n.max(L::BASE / 2 + 1) } else { 2 * padded::<L>(n.div_ceil(2)) }
}

/// `wide = a·b`, or `a²` if `SQUARE`. The factors have one padded length, `wide` twice that and
/// `scratch` twice too.
#[inline(never)]
pub(super) fn product<L: Lanes, const SQUARE: bool>(a: &[L], b: &[L], wide: &mut [L], scratch: &mut [L]) {
    macro_rules! schoolbook {
        ($($length:literal)*) => {
            match a.len() {
                $($length if const { $length <= L::BASE && L::BASE < 2 * $length } => {
                    a[0].vector().enable(#[inline(always)] || schoolbook::<L, SQUARE, $length>(a, b, wide))
                })*
                _ => a[0].vector().enable(#[inline(always)] || karatsuba::<L, SQUARE>(a, b, wide, scratch)),
            }
        };
    }
    schoolbook!(5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20)
}

#[inline(always)]
fn karatsuba<L: Lanes, const SQUARE: bool>(a: &[L], b: &[L], wide: &mut [L], scratch: &mut [L]) {
    let h = a.len() / 2;
    let ((a_low, a_high), (b_low, b_high)) = (a.split_at(h), b.split_at(h));
    let (low, high) = wide.split_at_mut(2 * h);
    let (middle, scratch) = scratch.split_at_mut(2 * h);
    // The sums borrow the place of a product that is not made yet.
    let (a_sum, b_sum) = low.split_at_mut(h);
    let (a_high, b_high) = (&a_high[..h], &b_high[..h]);
    for i in 0..h {
        a_sum[i] = a_low[i].add(a_high[i]);
        if !SQUARE {
            b_sum[i] = b_low[i].add(b_high[i]);
        }
    }
    product::<L, SQUARE>(a_sum, b_sum, middle, scratch);
    product::<L, SQUARE>(a_low, b_low, low, scratch);
    product::<L, SQUARE>(a_high, b_high, high, scratch);
    let ((w0, w1), (w2, w3), (m0, m1)) = (low.split_at_mut(h), high[..2 * h].split_at_mut(h), middle.split_at(h));
    let (w1, w3, m1) = (&mut w1[..h], &w3[..h], &m1[..h]);
    for i in 0..h {
        let shared = w1[i].sub(w2[i]);
        w1[i] = m0[i].sub(w0[i]).add(shared);
        w2[i] = m1[i].sub(w3[i]).sub(shared);
    }
}

#[inline(always)]
fn schoolbook<L: Lanes, const SQUARE: bool, const N: usize>(a: &[L], b: &[L], wide: &mut [L]) {
    let (a, wide) = (&a[..N], &mut wide[..2 * N]);
    let b = if SQUARE { a } else { &b[..N] };
    let mut columns = [[a[0].zero(); N]; 2];
    let columns = columns.as_flattened_mut();
    unroll(
        N,
        #[inline(always)]
        |i| {
            let factor = if SQUARE { a[i].double() } else { a[i] };
            for j in 0..N {
                let (x, y) = if SQUARE && i == j { (a[i], a[i]) } else { (factor, b[j]) };
                if !SQUARE || i <= j {
                    let first = i == 0 || j == N - 1;
                    columns[i + j] = if first { x.mul(y) } else { columns[i + j].mul_add(x, y) };
                }
            }
            // These columns are complete.
            if SQUARE {
                (wide[2 * i], wide[2 * i + 1]) = (columns[2 * i], columns[2 * i + 1]);
            } else {
                wide[i] = columns[i];
            }
        },
    );
    if !SQUARE {
        unroll(N, #[inline(always)] |i| wide[N + i] = columns[N + i]);
    }
}

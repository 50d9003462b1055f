//! Products of polynomials: Karatsuba's method above, the schoolbook's below.

use super::{Lanes, unroll};
use crate::arch::vector::Vector;

/// The least length from `n` up that halves evenly until it is short enough for the schoolbook.
pub(super) fn padded<L: Lanes>(n: usize) -> usize {
    if n <= L::BASE { n.max(L::STRIP) } else { 2 * padded::<L>(n.div_ceil(2)) }
}

/// `wide = a·b`, or `a²` if `SQUARE`. The factors have one padded length, and the others twice that.
#[inline(never)]
pub(super) fn product<L: Lanes, const SQUARE: bool>(
    a: &[L],
    b: &[L],
    wide: &mut [L],
    scratch: &mut [L],
) {
    // A schoolbook square costs half as much, so it wins for longer.
    if a.len() <= L::BASE + usize::from(SQUARE) * L::BASE / 2 {
        schoolbook::<L, SQUARE>(a, b, wide)
    } else {
        a[0].vector().enable(
            #[inline(always)]
            || karatsuba::<L, SQUARE>(a, b, wide, scratch),
        )
    }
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
    let b_sum = &mut b_sum[..h];
    for i in 0..h {
        a_sum[i] = a_low[i].add(a_high[i]);
        if !SQUARE {
            b_sum[i] = b_low[i].add(b_high[i]);
        }
    }
    product::<L, SQUARE>(a_sum, b_sum, middle, scratch);
    product::<L, SQUARE>(a_low, b_low, low, scratch);
    product::<L, SQUARE>(a_high, b_high, high, scratch);
    let ((w0, w1), (w2, w3), (m0, m1)) =
        (low.split_at_mut(h), high[..2 * h].split_at_mut(h), middle.split_at(h));
    let (w1, w3, m1) = (&mut w1[..h], &w3[..h], &m1[..h]);
    for i in 0..h {
        let shared = w1[i].sub(w2[i]);
        w1[i] = m0[i].sub(w0[i]).add(shared);
        w2[i] = m1[i].sub(w3[i]).sub(shared);
    }
}

/// Takes `b` in strips of nearly equal width, each of which fits in registers.
#[inline(always)]
fn schoolbook<L: Lanes, const SQUARE: bool>(a: &[L], b: &[L], wide: &mut [L]) {
    let (mut start, mut strips) = (0, a.len().div_ceil(L::STRIP));
    while strips > 0 {
        let rest = a.len() - start;
        // The usual cases spare a division.
        let width = match strips {
            1 => rest,
            2 => rest.div_ceil(2),
            _ => rest.div_ceil(strips),
        };
        let (a, b, wide) = if SQUARE {
            (&a[start..], &a[start..], &mut wide[2 * start..])
        } else {
            (a, &b[start..], &mut wide[start..])
        };
        macro_rules! strip {
            ($($width:literal)*) => {
                match width {
                    $($width if const { L::STRIP / 2 <= $width && $width <= L::STRIP } => {
                        outlined::<L, SQUARE, $width>(a, b, wide, start > 0)
                    })*
                    _ => unreachable!("a padded length has at least one whole strip"),
                }
            };
        }
        strip!(2 3 4 5 6 7 8 9 10 11 12);
        (start, strips) = (start + width, strips - 1);
    }
}

/// Keeps the large stack frames of an unoptimised build out of the recursion.
#[inline]
fn outlined<L: Lanes, const SQUARE: bool, const W: usize>(
    a: &[L],
    b: &[L],
    wide: &mut [L],
    onto: bool,
) {
    a[0].vector().enable(
        #[inline(always)]
        || strip::<L, SQUARE, W>(a, b, wide, onto),
    )
}

/// Multiplies `a` by the first `W` coefficients of `b`. If `onto`, the first `a.len()` entries of
/// `wide` are added to. A square takes each pair once, and doubles it.
#[inline(always)]
fn strip<L: Lanes, const SQUARE: bool, const W: usize>(
    a: &[L],
    b: &[L],
    wide: &mut [L],
    onto: bool,
) {
    let ((low, high), zero) = (wide.split_at_mut(a.len()), a[0].zero());
    let (b, mut factors, mut sums) = (&b[..W], [zero; W], [zero; W]);
    unroll!(j < W => (factors[j], sums[j]) = (b[j], zero));
    if SQUARE {
        unroll!(i < W => {
            let (x, square) = (a[i], a[i].mul(a[i]));
            let column = if i == 0 { square } else { sums[0].mul_add(x, factors[0]) };
            low[i] = if onto { low[i].add(column) } else { column };
            unroll!(j < W - 1 => if j < i {
                sums[j] = if j + 1 == i { square } else { sums[j + 1].mul_add(x, factors[j + 1]) };
            });
            factors[i] = x.double();
        });
    }
    let done = if SQUARE { W } else { 0 };
    let (low, a) = (&mut low[done..], &a[done..]);
    // The sums move down a register with each row. Within an unrolled run that costs nothing.
    let runs = if const { L::RUN > 1 } { a.len() / L::RUN * L::RUN } else { 0 };
    for (low, a) in low[..runs].chunks_exact_mut(L::RUN).zip(a.chunks_exact(L::RUN)) {
        unroll!(i < L::RUN => row(&mut sums, &factors, a[i], &mut low[i], onto));
    }
    for (low, &x) in low[runs..].iter_mut().zip(&a[runs..]) {
        row(&mut sums, &factors, x, low, onto);
    }
    let high = &mut high[..W];
    unroll!(j < W => high[j] = if j + 1 < W { sums[j] } else { zero });
}

/// Adds `x` times the factors to the open sums, of which the lowest is then complete.
#[inline(always)]
fn row<L: Lanes, const W: usize>(
    sums: &mut [L; W],
    factors: &[L; W],
    x: L,
    out: &mut L,
    onto: bool,
) {
    let column = sums[0].mul_add(x, factors[0]);
    *out = if onto { out.add(column) } else { column };
    unroll!(j < W - 2 => sums[j] = sums[j + 1].mul_add(x, factors[j + 1]));
    sums[W - 2] = x.mul(factors[W - 1]);
}

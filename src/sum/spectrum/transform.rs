//! The Fourier transform over GF(p)^n, in place on 32-bit words.
//!
//! For p = 3 the terms lie in Z\[ζ\], but the sums are small integers. So they are taken modulo
//! M = W² − W + 1, where −W is a cube root of unity: one word an element, and shifts for products.

use super::traces::InverseTraces;
use crate::Kernel;

const SHIFT: u32 = 15;
const W: i32 = 1 << SHIFT;
/// More than twice the greatest sum up to GF(3^35), which no memory holds.
const M: i32 = W * W - W + 1;

/// K(a) for each a, in the order of the integers.
pub(super) fn sums(kernel: Kernel, traces: &InverseTraces) -> Vec<i32> {
    let mut values = vec![0; traces.q];
    kernel.enable(
        #[inline(always)]
        || match traces.p {
            2 => transform::<2, 64>(traces, &mut values),
            _ => transform::<3, 81>(traces, &mut values),
        },
    );
    values
}

/// Works depth first, so that most levels find their data in a cache. A `SIDE` by `SIDE` tile fits
/// the smallest.
#[inline(always)]
fn transform<const P: usize, const SIDE: usize>(traces: &InverseTraces, values: &mut [i32]) {
    let tile = values.len().min(SIDE * SIDE);
    for start in (0..values.len()).step_by(tile) {
        let end = start + tile;
        let block = &mut values[start..end];
        for (place, value) in (start..end).zip(&mut *block) {
            *value = if P == 2 { [1, -1, 0] } else { [1, M - W, W - 1] }
                [traces.get::<P>(place) as usize];
        }
        if tile == SIDE * SIDE {
            // Short strides do not vectorise; transposing makes them long.
            for _ in 0..2 {
                levels::<P>(block, SIDE);
                transpose::<SIDE>(block);
            }
        } else {
            levels::<P>(block, 1);
        }
        let mut stride = tile;
        while end.is_multiple_of(stride * P) {
            butterflies::<P>(&mut values[end - stride * P..end]);
            stride *= P;
        }
    }
    if P == 3 {
        for value in values {
            *value -= if *value > M / 2 { M } else { 0 };
        }
    }
}

/// Transforms along each digit of the place from that of `stride` upwards.
#[inline(always)]
fn levels<const P: usize>(values: &mut [i32], mut stride: usize) {
    while stride < values.len() {
        for group in values.chunks_exact_mut(stride * P) {
            butterflies::<P>(group);
        }
        stride *= P;
    }
}

/// Transforms along the highest digit of the place.
#[inline(always)]
fn butterflies<const P: usize>(values: &mut [i32]) {
    let stride = values.len() / P;
    let (first, rest) = values.split_at_mut(stride);
    if P == 2 {
        for (a, b) in first.iter_mut().zip(rest) {
            (*a, *b) = (a.wrapping_add(*b), a.wrapping_sub(*b));
        }
        return;
    }
    let (second, third) = rest.split_at_mut(stride);
    for ((a, b), c) in first.iter_mut().zip(second).zip(third) {
        // As 1 + ζ + ζ² = 0, ζb + ζ²c = ζ(b − c) − c.
        let twist = times_w(sub(*c, *b));
        (*a, *b, *c) = (add(add(*a, *b), *c), add(sub(*a, *c), twist), sub(sub(*a, *b), twist));
    }
}

#[inline(always)]
fn transpose<const SIDE: usize>(tile: &mut [i32]) {
    let tile = &mut tile[..SIDE * SIDE];
    for row in 1..SIDE {
        for column in 0..row {
            tile.swap(row * SIDE + column, column * SIDE + row);
        }
    }
}

/// The residue of a difference that lies in −M..M. Wrapping keeps overflow checks out of the loops.
#[inline(always)]
fn sub(a: i32, b: i32) -> i32 {
    let difference = a.wrapping_sub(b) as u32;
    difference.min(difference.wrapping_add(M as u32)) as i32
}

#[inline(always)]
fn add(a: i32, b: i32) -> i32 {
    sub(a.wrapping_add(b), M)
}

/// W·(hW + l) = (h + l)·W − h modulo M, and that is below 2M.
#[inline(always)]
fn times_w(a: i32) -> i32 {
    let (high, low) = (a >> SHIFT, a & (W - 1));
    sub((high.wrapping_add(low) << SHIFT).wrapping_sub(high), M)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Modulus;

    #[test]
    fn residues_are_right_at_the_edges() {
        let edges = [0, 1, W - 1, W, W + 1, M / 2, M - W - 1, M - W, M - 2, M - 1];
        let residue = |value: i64| value.rem_euclid(M.into()) as i32;
        for a in edges {
            assert_eq!(times_w(a), residue(i64::from(a) * i64::from(W)));
            for b in edges {
                assert_eq!(add(a, b), residue(i64::from(a) + i64::from(b)));
                assert_eq!(sub(a, b), residue(i64::from(a) - i64::from(b)));
            }
        }
    }

    /// Both fields span several tiles.
    #[test]
    fn every_kernel_agrees_with_the_plain_sum() {
        for (p, n) in [(2, 14), (3, 10)] {
            let traces = InverseTraces::new(&Modulus::least(p as u32, n).unwrap());
            let plain = |a: usize| {
                let mut counts = [0; 3];
                for w in 0..traces.q {
                    let powers = (0..n as u32).map(|i| usize::pow(p, i));
                    let dot: usize = powers.map(|power| a / power * (w / power % p)).sum();
                    let trace = if p == 2 { traces.get::<2>(w) } else { traces.get::<3>(w) };
                    counts[(dot + trace as usize) % p] += 1;
                }
                (a, counts[0] - counts[1])
            };
            let expected: Vec<_> = (0..traces.q).step_by(traces.q / 37).map(plain).collect();
            let portable = sums(Kernel::Portable, &traces);
            assert!(expected.iter().all(|&(a, sum)| portable[a] == sum));
            for kernel in Kernel::available() {
                assert!(sums(kernel, &traces) == portable, "{kernel}");
            }
        }
    }
}

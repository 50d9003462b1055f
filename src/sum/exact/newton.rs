//! Fixed points of p-adic contractions, by Newton's method as Harley arranged it.

use super::poly::{Divisor, Poly};
use super::ring::{Linear, Ring};

/// Up to this many digits, plain iteration is cheaper than a derivative.
const PLAIN_DIGITS: usize = 4;

/// A polynomial map G of a ring to itself, whose derivative is a multiple of p.
///
/// Given x and two numbers of limbs, it returns G(x) to the first and G′(x) to the second, if any.
pub(super) type Contraction<'a> = &'a dyn Fn(&Poly, usize, Option<usize>) -> (Poly, Option<Linear>);

/// The x = G(x) that is congruent to `start` modulo p, to `digits` digits.
pub(super) fn fixed_point(ring: &Ring, start: &[u8], digits: usize, map: Contraction<'_>) -> Poly {
    let radix = &ring.radix;
    let halve = |&digits: &usize| match digits {
        1 => None,
        _ if digits <= PLAIN_DIGITS => Some(digits - 1),
        _ if digits <= radix.digits => Some(digits.div_ceil(2)),
        _ => Some(radix.limbs(digits).div_ceil(2) * radix.digits),
    };
    let stages: Vec<usize> = std::iter::successors(Some(digits), halve).collect();
    let (mut x, mut matrix) = (Poly::from_digits(start), Matrix::new(ring.degree));
    for stage in stages.windows(2).rev() {
        let (digits, known) = (stage[0], stage[1]);
        let (limbs, gain) = (radix.limbs(digits), digits - known);
        let (image, slope) = map(&x, limbs, (digits > PLAIN_DIGITS).then(|| radix.limbs(gain)));
        let Some(slope) = slope else {
            x = image;
            continue;
        };
        // Once a whole limb of x is known, the first limb of the derivative stays as it is.
        if known <= radix.digits {
            matrix.fill(ring, &slope);
        }
        let defect = ring.sum(limbs).term(1, &image).term(-1, &x).carry();
        x = if limbs == 1 {
            ring.sum(1).term(1, &x).integers(0, &matrix.solve(ring, &defect, known, digits)).carry()
        } else {
            let defect = defect.without_limbs(radix.limbs(known));
            x.with_limbs(&solve(ring, &slope, &matrix, &defect, gain))
        };
    }
    x
}

/// The x = c + `slope`(x), to `digits` digits: the low limbs, and then the high ones.
fn solve(ring: &Ring, slope: &Linear, matrix: &Matrix, c: &Poly, digits: usize) -> Poly {
    let limbs = ring.radix.limbs(digits);
    if limbs == 1 {
        return ring.sum(1).integers(0, &matrix.solve(ring, c, 0, digits)).carry();
    }
    let known = limbs / 2 * ring.radix.digits;
    let low = solve(ring, slope, matrix, c, known);
    let defect = slope.apply(ring, &low, limbs).term(1, c).term(-1, &low).carry();
    low.with_limbs(&solve(ring, slope, matrix, &defect.without_limbs(limbs / 2), digits - known))
}

/// Rows are summed in pieces of this many entries, which stay in registers.
const PIECE: usize = 32;

/// The first limb of a [`Linear`] map that is a multiple of p. Row i is the image of t^i.
///
/// With it, each digit of a solution costs a sum of rows instead of three products.
struct Matrix {
    stride: usize,
    entries: Vec<i32>,
}

impl Matrix {
    fn new(n: usize) -> Self {
        Self { stride: n.next_multiple_of(PIECE), entries: Vec::new() }
    }

    fn fill(&mut self, ring: &Ring, map: &Linear) {
        let (n, base, stride) = (ring.degree, ring.radix.base, self.stride);
        self.entries.clear();
        self.entries.resize(n * stride, 0);
        let mut tail = ring.tail.limb(0).to_vec();
        tail.resize(stride, 0);
        // Each factor times 1, t, t², … goes to rows `first`, `first + step`, …
        let sections = map.sections.iter().zip(0..).map(|(a, j)| (a, j, map.sections.len()));
        for (factor, first, step) in sections.chain(map.whole.iter().map(|a| (a, 0, 1))) {
            // The multiple lies at the end, and a shift moves its start down by one.
            let mut buffer = vec![0; n + stride];
            buffer[n..][..factor.len()].copy_from_slice(factor.limb(0));
            let (rows, mut top) = (self.entries.chunks_exact_mut(stride), 0);
            ring.radix.kernel.enable(
                #[inline(always)]
                || {
                    for (k, row) in rows.skip(first).step_by(step).enumerate() {
                        let multiple = &mut buffer[n - k..][..stride];
                        for ((entry, sum), &tail) in multiple.iter_mut().zip(row).zip(&tail) {
                            let shifted = i64::from(*entry) + i64::from(top) * i64::from(tail);
                            *entry = base.split(shifted).1 as i32;
                            *sum += *entry;
                        }
                        top = std::mem::take(&mut multiple[n - 1]);
                    }
                },
            );
        }
    }

    /// The x = c + M·x modulo p^`digits`, within one limb, for a multiple c of p^`known`.
    fn solve(&self, ring: &Ring, c: &Poly, known: usize, digits: usize) -> Vec<i64> {
        let (n, p, stride) = (ring.degree, ring.radix.p, self.stride);
        let (mut weight, prime) = (p.pow(known as u32), Divisor::new(p));
        let (mut x, mut rest, mut digit) = (vec![0; stride], vec![0; stride], vec![0; stride]);
        let (mut added, mut taken) = (vec![0; n], vec![0; n]);
        ring.radix.kernel.enable(
            #[inline(always)]
            || {
                let divisor = Divisor::new(weight);
                for (rest, &c) in rest.iter_mut().zip(c.limb(0)) {
                    *rest = divisor.split(c.into()).0;
                }
                for place in known..digits {
                    for ((x, rest), digit) in x.iter_mut().zip(&mut rest).zip(&mut digit) {
                        (*rest, *digit) = prime.split(*rest);
                        *x += weight * *digit;
                    }
                    if place + 1 == digits {
                        break;
                    }
                    weight *= p;
                    let (mut ones, mut minus_ones) = (0, 0);
                    for (i, &digit) in digit[..n].iter().enumerate() {
                        (added[ones], taken[minus_ones]) = (i * stride, i * stride);
                        ones += usize::from(digit > 0);
                        minus_ones += usize::from(digit < 0);
                    }
                    for (k, rest) in rest.as_chunks_mut::<PIECE>().0.iter_mut().enumerate() {
                        let entries = &self.entries[k * PIECE..];
                        let plus = sum_of_pieces(entries, &added[..ones]);
                        let minus = sum_of_pieces(entries, &taken[..minus_ones]);
                        for i in 0..PIECE {
                            rest[i] += prime.split(plus[i] - minus[i]).0;
                        }
                    }
                }
            },
        );
        x.truncate(n);
        x
    }
}

#[inline(always)]
fn sum_of_pieces(entries: &[i32], starts: &[usize]) -> [i64; PIECE] {
    let mut sums = [0; PIECE];
    for &start in starts {
        for (sum, &entry) in sums.iter_mut().zip(&entries[start..start + PIECE]) {
            *sum += i64::from(entry);
        }
    }
    sums
}

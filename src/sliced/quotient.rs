//! Polynomials over a ring of lanes, modulo the field's modulus f.
//!
//! The modulus is lifted to the integers with the coefficients 0 and ±1, so that a reduction takes
//! only sums and differences. Over GF(p) the quotient ring is the field itself, and over Z/p^k it
//! is the Galois ring of precision k.

use super::product::{padded, product, room};
use super::{lanes::Lanes, unroll::unroll};
use crate::Modulus;
use crate::arch::vector::Vector;

/// The ring L\[t\]/(f). Its elements are slices of one length, with zeros from t^n on.
pub(crate) struct Quotient<L> {
    zero: L,
    degree: usize,
    /// The tail t^n − f, as the exponents of its terms: first those with 1, then those with −1.
    tail: [Vec<usize>; 2],
    /// The degree of the tail.
    reach: usize,
    /// Whether the quotient of a reduction must be shrunk to keep the remainder from overflowing.
    shrinks_quotient: bool,
    /// Each k < 2n − 1 with a nonzero Tr(t^k), and that trace.
    traces: Vec<(usize, L)>,
}

/// Memory for intermediate results. All operations share it, so that it stays in the L1 cache.
pub(crate) struct Scratch<L>(pub(super) Vec<L>);

/// [`Quotient::tail`].
fn tail(modulus: &Modulus) -> [Vec<usize>; 2] {
    let mut tail = [Vec::new(), Vec::new()];
    for (i, &digit) in modulus.coefficients()[..modulus.degree()].iter().enumerate() {
        if digit != 0 {
            tail[usize::from(digit == 1)].push(i);
        }
    }
    tail
}

/// Each k < 2n − 1 for which Tr(t^k) is not zero modulo m, and that trace. The traces are the power
/// sums of the roots of f, which Newton's identities give.
fn traces(n: usize, tail: &[Vec<usize>; 2], m: usize) -> Vec<(usize, usize)> {
    let mut sums = vec![n % m];
    for k in 1..2 * n - 1 {
        let term =
            |&i: &usize| if n - i == k { k } else { k.checked_sub(n - i).map_or(0, |j| sums[j]) };
        let sum = |powers: &[usize]| powers.iter().map(term).sum::<usize>();
        sums.push((sum(&tail[0]) + sum(&tail[1]) * (m - 1)) % m);
    }
    sums.into_iter().enumerate().filter(|&(_, sum)| sum != 0).collect()
}

impl<L: Lanes> Quotient<L> {
    pub fn new(vector: L::Vector, modulus: &Modulus) -> Self {
        let (n, tail, mut lanes) = (modulus.degree(), tail(modulus), Vec::new());
        for &(k, trace) in &traces(n, &tail, L::MODULUS as usize) {
            lanes.push((k, L::constant(vector, trace as u32)));
        }
        let reach = *tail[0].last().max(tail[1].last()).unwrap_or(&0);
        // A coefficient of the remainder is a sum of `terms` coefficients of the product. Each of
        // those counts as seven small values, and 80 small values fit: see `Lanes::shrink`.
        let terms = tail[0].len() + tail[1].len() + 1;
        Self {
            zero: L::constant(vector, 0),
            degree: n,
            reach,
            shrinks_quotient: L::GROWS && 7 * terms > 80,
            tail,
            traces: lanes,
        }
    }

    #[inline(always)]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Any vector, as proof of the instructions.
    #[inline(always)]
    pub fn vector(&self) -> L::Vector {
        self.zero.vector()
    }

    /// A zero element.
    pub fn element(&self) -> Vec<L> {
        self.zeros(padded::<L>(self.degree))
    }

    /// Out of line, since the compiler unrolls this loop in each copy.
    #[inline(never)]
    pub fn zeros(&self, length: usize) -> Vec<L> {
        vec![self.zero; length]
    }

    pub fn scratch(&self) -> Scratch<L> {
        let length = padded::<L>(self.degree);
        Scratch(self.zeros(2 * length + room(length)))
    }

    pub fn mul(&self, a: &[L], b: &[L], out: &mut [L], scratch: &mut Scratch<L>) {
        self.reduce(self.wide::<false>(a, b, scratch), out);
    }

    /// `a *= b`.
    pub fn scale(&self, a: &mut [L], b: &[L], scratch: &mut Scratch<L>) {
        self.reduce(self.wide::<false>(a, b, scratch), a);
    }

    pub fn square(&self, a: &[L], out: &mut [L], scratch: &mut Scratch<L>) {
        self.reduce(self.wide::<true>(a, a, scratch), out);
    }

    fn wide<'s, const SQUARE: bool>(
        &self,
        a: &[L],
        b: &[L],
        scratch: &'s mut Scratch<L>,
    ) -> &'s mut [L] {
        let (wide, halves) = scratch.0.split_at_mut(2 * a.len());
        product::<L, SQUARE>(a, b, wide, halves);
        &mut wide[..2 * self.degree - 1]
    }

    #[inline(never)]
    fn reduce(&self, wide: &mut [L], out: &mut [L]) {
        self.vector().enable(
            #[inline(always)]
            || {
                // A coefficient of the quotient depends on those that are n − `reach` places higher
                // or more, so that many can be found at once. They must also fit in registers.
                if const { L::PLANES == 1 } && self.reach + 8 <= self.degree {
                    self.divide::<8>(wide, out)
                } else if const { L::PLANES == 2 } && self.reach + 6 <= self.degree {
                    self.divide::<6>(wide, out)
                } else {
                    self.divide::<1>(wide, out)
                }
            },
        )
    }

    /// Long division, `B` coefficients at a time. The high part of `wide` becomes the quotient.
    #[inline(always)]
    fn divide<const B: usize>(&self, wide: &mut [L], out: &mut [L]) {
        let (n, zero) = (self.degree, self.zero);
        let (low, high) = wide.split_at_mut(n);
        let mut end = if self.shrinks_quotient {
            high.len()
        } else {
            (high.len() + self.reach).saturating_sub(n)
        };
        while end > 0 {
            let start = end.saturating_sub(B);
            let band = self.band::<B>(&high[start..end], high, n + start);
            unroll!(i < B => if let Some(slot) = high[start..end].get_mut(i) { *slot = band[i] });
            end = start;
        }
        for (k, (low, out)) in low.chunks(B).zip(out.chunks_mut(B)).enumerate() {
            let band = self.band::<B>(low, high, k * B);
            unroll!(i < B => if let Some(slot) = out.get_mut(i) { *slot = if i < low.len() { band[i] } else { zero } });
        }
    }

    /// `own` plus `B` coefficients of the product of `quotient` with the tail, from that of t^`start` on.
    #[inline(always)]
    fn band<const B: usize>(&self, own: &[L], quotient: &[L], start: usize) -> [L; B] {
        let mut sums = [self.zero; B];
        unroll!(i < B => sums[i] = *own.get(i).unwrap_or(&self.zero));
        unroll!(sign < 2 => for (k, &power) in self.tail[sign].iter().enumerate() {
            if L::GROWS && k % 32 == 31 {
                unroll!(i < B => sums[i] = sums[i].shrink());
            }
            let first = start.wrapping_sub(power);
            if let Some(terms) = quotient.get(first..).and_then(<[L]>::first_chunk::<B>) {
                unroll!(i < B => sums[i] = signed(sign, sums[i], terms[i]));
            } else if first.wrapping_add(B) < quotient.len() + B {
                unroll!(i < B => if let Some(&term) = quotient.get(first.wrapping_add(i)) { sums[i] = signed(sign, sums[i], term) });
            }
        });
        unroll!(i < B => sums[i] = sums[i].shrink());
        sums
    }

    /// Tr(a).
    #[inline(always)]
    pub fn trace(&self, a: &[L]) -> L {
        let mut sum = self.zero;
        for &(k, trace) in self.traces.iter().take_while(|&&(k, _)| k < self.degree) {
            sum = sum.mul_add(a[k], trace).shrink();
        }
        sum
    }

    /// Tr(a·b). With a sparse modulus few powers of t have a nonzero trace, so few coefficients of
    /// the product are needed.
    #[inline(always)]
    pub fn trace_of_product(&self, a: &[L], b: &[L]) -> L {
        let mut sum = self.zero;
        for &(k, trace) in &self.traces {
            let places = k.saturating_sub(self.degree - 1)..self.degree.min(k + 1);
            sum = sum.mul_add(sum.column(&a[places.clone()], &b[places]), trace).shrink();
        }
        sum
    }
}

#[inline(always)]
fn signed<L: Lanes>(sign: usize, sum: L, term: L) -> L {
    if sign == 0 { sum.add(term) } else { sum.sub(term) }
}

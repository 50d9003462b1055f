//! Polynomials modulo the field's modulus, lifted to the integers with coefficients 0 and ±1.

use super::product::{padded, product, room};
use super::{Lanes, unroll};
use crate::Modulus;
use crate::arch::vector::Vector;

/// The ring L\[t\]/(f). Its elements are slices of one length, with zeros from t^n on.
pub(crate) struct Quotient<L> {
    zero: L,
    degree: usize,
    /// t^n is the sum of the powers in the first list less those in the second.
    tail: [Vec<usize>; 2],
    /// The highest power in the tail.
    reach: usize,
    /// Whether the quotient of a reduction must be shrunk, lest the remainder overflow.
    shrinks_quotient: bool,
    /// Each k < 2n − 1 with a nonzero Tr(t^k), and that trace.
    traces: Vec<(usize, L)>,
}

/// Room to work in. All operations share it, so that it stays in the first cache.
pub(crate) struct Scratch<L>(pub(super) Vec<L>);

impl<L: Lanes> Quotient<L> {
    pub fn new(vector: L::Vector, modulus: &Modulus) -> Self {
        let (f, n, m) = (modulus.coefficients(), modulus.degree(), L::MODULUS as usize);
        let tail = [2, 1].map(|digit| (0..n).filter(|&i| f[i] == digit).collect::<Vec<_>>());
        // Newton's identities give the power sums of the roots of f.
        let mut sums = vec![n % m];
        for k in 1..2 * n - 1 {
            let term = |&i: &usize| {
                if n - i == k { k } else { k.checked_sub(n - i).map_or(0, |j| sums[j]) }
            };
            let [plus, minus] =
                tail.each_ref().map(|powers| powers.iter().map(term).sum::<usize>());
            sums.push((plus + minus * (m - 1)) % m);
        }
        let nonzero = sums.into_iter().enumerate().filter(|&(_, sum)| sum != 0);
        let traces = nonzero.map(|(k, sum)| (k, L::constant(vector, sum as u32))).collect();
        let reach = f[..n].iter().rposition(|&digit| digit != 0).unwrap_or(0);
        // A remainder adds one coefficient of the product for each term of the modulus.
        let terms = tail[0].len() + tail[1].len() + 1;
        Self {
            zero: L::constant(vector, 0),
            degree: n,
            reach,
            shrinks_quotient: L::GROWS && 7 * terms > 80,
            tail,
            traces,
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
        vec![self.zero; padded::<L>(self.degree)]
    }

    pub fn scratch(&self) -> Scratch<L> {
        let length = padded::<L>(self.degree);
        Scratch(vec![self.zero; 2 * length + room(length)])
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
                // A band stays in registers, and must not depend on itself.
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

    /// `own` plus the coefficients of `quotient` times the tail, from t^`start` on.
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

    /// Tr(a·b). With a sparse modulus few coefficients of the product count.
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

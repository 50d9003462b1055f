//! Polynomials modulo the field's modulus, lifted to the integers with coefficients 0 and ±1.

use super::product::{padded, product};
use super::Lanes;
use crate::Modulus;
use crate::arch::vector::Vector;

/// The ring L\[t\]/(f). Its elements are slices of one length, with zeros from t^n on.
pub(in crate::search) struct Quotient<L> {
    zero: L,
    degree: usize,
    /// t^n is the sum of the powers in the first list less those in the second.
    tail: [Vec<usize>; 2],
    /// Each k < 2n − 1 with a nonzero Tr(t^k), and that trace.
    traces: Vec<(usize, L)>,
}

/// Room for a [`Quotient`] to work in.
pub(in crate::search) struct Scratch<L> {
    wide: Vec<L>,
    halves: Vec<L>,
}

impl<L: Lanes> Quotient<L> {
    pub fn new(vector: L::Vector, modulus: &Modulus) -> Self {
        let (f, n, m) = (modulus.coefficients(), modulus.degree(), L::MODULUS as usize);
        let tail = [2, 1].map(|digit| (0..n).filter(|&i| f[i] == digit).collect::<Vec<_>>());
        // Newton's identities give the power sums of the roots of f.
        let mut sums = vec![n % m];
        for k in 1..2 * n - 1 {
            let term = |&i: &usize| if n - i == k { k } else { k.checked_sub(n - i).map_or(0, |j| sums[j]) };
            let [plus, minus] = tail.each_ref().map(|powers| powers.iter().map(term).sum::<usize>());
            sums.push((plus + minus * (m - 1)) % m);
        }
        let nonzero = sums.into_iter().enumerate().filter(|&(_, sum)| sum != 0);
        let traces = nonzero.map(|(k, sum)| (k, L::constant(vector, sum as u32))).collect();
        Self { zero: L::constant(vector, 0), degree: n, tail, traces }
    }

    #[inline(always)]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// A zero element.
    pub fn element(&self) -> Vec<L> {
        vec![self.zero; padded::<L>(self.degree)]
    }

    pub fn scratch(&self) -> Scratch<L> {
        Scratch { wide: self.element().repeat(3), halves: self.element().repeat(2) }
    }

    pub fn mul(&self, a: &[L], b: &[L], out: &mut [L], scratch: &mut Scratch<L>) {
        product::<L, false>(a, b, &mut scratch.wide, &mut scratch.halves);
        self.reduce(&mut scratch.wide[..2 * self.degree - 1], out);
    }

    pub fn square(&self, a: &[L], out: &mut [L], scratch: &mut Scratch<L>) {
        product::<L, true>(a, a, &mut scratch.wide, &mut scratch.halves);
        self.reduce(&mut scratch.wide[..2 * self.degree - 1], out);
    }

    /// Replaces a(t) by a(t³), which is its cube in characteristic 3.
    #[inline(always)]
    pub fn cube(&self, a: &mut [L], scratch: &mut Scratch<L>) {
        for (spread, &digit) in scratch.wide.as_chunks_mut().0.iter_mut().zip(&a[..self.degree]) {
            *spread = [digit, self.zero, self.zero];
        }
        self.reduce(&mut scratch.wide[..3 * self.degree - 2], a);
    }

    #[inline(never)]
    fn reduce(&self, wide: &mut [L], out: &mut [L]) {
        let n = self.degree;
        self.zero.vector().enable(
            #[inline(always)]
            || {
                for k in (n..wide.len()).rev() {
                    let (top, window) = (wide[k].tidy(), &mut wide[k - n..k]);
                    for &i in &self.tail[0] {
                        window[i] = window[i].add(top);
                    }
                    for &i in &self.tail[1] {
                        window[i] = window[i].sub(top);
                    }
                }
                for (out, low) in out.iter_mut().zip(&wide[..n]) {
                    *out = low.tidy();
                }
            },
        )
    }

    #[inline(always)]
    pub fn trace(&self, a: &[L]) -> L {
        let mut sum = self.zero;
        for &(k, trace) in &self.traces {
            if k < self.degree {
                sum = sum.mul_add(a[k], trace);
            }
        }
        sum.tidy()
    }

    /// Tr(a·b). With a sparse modulus few coefficients of the product count.
    #[inline(always)]
    pub fn trace_of_product(&self, a: &[L], b: &[L]) -> L {
        let mut sum = self.zero;
        for &(k, trace) in &self.traces {
            let places = k.saturating_sub(self.degree - 1)..self.degree.min(k + 1);
            let mut column = self.zero;
            for (a, b) in a[places.clone()].iter().zip(b[places].iter().rev()) {
                column = column.mul_add(*a, *b);
            }
            sum = sum.mul_add(column.tidy(), trace);
        }
        sum.tidy()
    }
}

//! Work on rows of whole numbers, which is exact as long as they stay below 2^52.

use super::processor::Processor;
use crate::arch::floats::{Floats, FloatsVisitor, Quad};

/// A sum with this number has no bits left for a fraction, so to add it and subtract it again rounds
/// to the nearest integer.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

/// The base B of the limbs.
#[derive(Clone, Copy)]
pub(crate) struct Base {
    value: f64,
    inverse: f64,
}

impl Base {
    pub(crate) fn new(value: i64) -> Self {
        Self { value: value as f64, inverse: 1.0 / value as f64 }
    }

    pub(crate) fn value(self) -> i64 {
        self.value as i64
    }

    /// The quotient of x by B, and a remainder of size B/2 at most. For an x above 2^51, the rounding
    /// of 1/B may make that B/2 + 1.
    #[inline(always)]
    pub(super) fn split<V: Floats>(self, x: V) -> (V, V) {
        let quotient = V::splat(ROUNDER).plus(x, V::splat(self.inverse)) - V::splat(ROUNDER);
        (quotient, x.minus(quotient, V::splat(self.value)))
    }
}

/// A small factor, and the rows of a polynomial that it multiplies.
pub(crate) type Term<'a> = (f64, &'a [Quad]);

/// Adds to `sums` the row of each term that starts at `start`, if it has one.
#[inline(always)]
pub(super) fn add_row<V: Floats>(sums: &mut [Quad], terms: &[Term<'_>], start: usize) {
    for &(factor, rows) in terms {
        let factor = V::splat(factor);
        for (sum, entry) in sums.iter_mut().zip(rows.get(start..).unwrap_or_default()) {
            *sum = V::load(sum).plus(factor, V::load(entry)).store();
        }
    }
}

/// The same for many terms, which are whole rows. It keeps eight quads of the sums in registers.
#[inline(always)]
fn add_many_rows<V: Floats>(sums: &mut [Quad], terms: &[Term<'_>], start: usize) {
    for (k, block) in sums.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let mut sums = [V::splat(0.0); 8];
        for &(factor, rows) in terms {
            if let Some(entries) = rows.get(start + 8 * k..start + 8 * k + 8) {
                for l in 0..8 {
                    sums[l] = sums[l].plus(V::splat(factor), V::load(&entries[l]));
                }
            }
        }
        for l in 0..8 {
            block[l] = (V::load(&block[l]) + sums[l]).store();
        }
    }
}

impl Processor {
    /// Writes the sum of the terms to `rows`, with carries. `scratch` is one row long.
    pub(crate) fn combine(
        self,
        base: Base,
        terms: &[Term<'_>],
        rows: &mut [Quad],
        scratch: &mut [Quad],
    ) {
        struct Combine<'a>(Base, &'a [Term<'a>], &'a mut [Quad], &'a mut [Quad]);
        impl FloatsVisitor for Combine<'_> {
            #[inline(always)]
            fn visit<V: Floats>(self) {
                let Self(base, terms, rows, carries) = self;
                // The usual case, of one limb and few terms, takes a single pass.
                if let ([(x, a)] | [(x, a), _], true) = (terms, rows.len() == carries.len())
                    && let (y, b) = terms.get(1).copied().unwrap_or((0.0, a))
                    && a.len().min(b.len()) >= rows.len()
                {
                    let (x, y) = (V::splat(*x), V::splat(y));
                    for ((entry, a), b) in rows.iter_mut().zip(*a).zip(b) {
                        *entry = base.split((x * V::load(a)).plus(y, V::load(b))).1.store();
                    }
                    return;
                }
                carries.fill(Quad::default());
                for (i, row) in rows.chunks_exact_mut(carries.len()).enumerate() {
                    if terms.len() < 8 {
                        add_row::<V>(carries, terms, i * row.len());
                    } else {
                        add_many_rows::<V>(carries, terms, i * row.len());
                    }
                    for (entry, carry) in row.iter_mut().zip(&mut *carries) {
                        let (quotient, remainder) = base.split(V::load(carry));
                        (*carry, *entry) = (quotient.store(), remainder.store());
                    }
                }
            }
        }
        self.run(Combine(base, terms, rows, scratch));
    }

    /// Writes Σ a_i·b_j over i + j = k to `columns[k]`, where the product of two rows of `width`
    /// quads is their scalar product. The width is a multiple of 8.
    pub(crate) fn dot(self, width: usize, a: &[Quad], b: &[Quad], columns: &mut [f64]) {
        struct Dot<'a>(usize, &'a [Quad], &'a [Quad], &'a mut [f64]);
        impl FloatsVisitor for Dot<'_> {
            #[inline(always)]
            fn visit<V: Floats>(self) {
                let Self(width, a, b, columns) = self;
                for (k, column) in columns.iter_mut().enumerate() {
                    let mut sums = [V::splat(0.0); 8];
                    for i in 0..k + 1 {
                        let a = a[i * width..][..width].as_chunks::<8>().0;
                        let b = b[(k - i) * width..][..width].as_chunks::<8>().0;
                        for (a, b) in a.iter().zip(b) {
                            for l in 0..8 {
                                sums[l] = sums[l].plus(V::load(&a[l]), V::load(&b[l]));
                            }
                        }
                    }
                    let [a, b, c, d, e, f, g, h] = sums;
                    let [a, b, c, d] = (((a + b) + (c + d)) + ((e + f) + (g + h))).store().0;
                    *column = (a + b) + (c + d);
                }
            }
        }
        self.run(Dot(width, a, b, columns));
    }

    /// Writes entries j, j + p, j + 2p, … of each row of `width` quads to a row of `section`, and
    /// zeros after them.
    pub(crate) fn section(
        self,
        width: usize,
        (p, j): (usize, usize),
        rows: &[Quad],
        section: &mut [Quad],
    ) {
        struct Section<'a>(usize, usize, usize, &'a [Quad], &'a mut [Quad]);
        impl FloatsVisitor for Section<'_> {
            #[inline(always)]
            fn visit<V: Floats>(self) {
                let Self(width, p, j, rows, section) = self;
                for (from, to) in rows.chunks_exact(width).zip(section.chunks_exact_mut(width)) {
                    to[width / p..].fill(Quad::default());
                    if p == 2 {
                        for ([a, b], to) in from.as_chunks().0.iter().zip(to) {
                            let [even, odd] = V::load(a).unzip(V::load(b));
                            *to = if j == 0 { even } else { odd }.store();
                        }
                    } else {
                        let (from, to) = (Quad::flat(from), Quad::flat_mut(to));
                        for k in 0..(from.len() - j).div_ceil(p) {
                            to[k] = from[p * k + j];
                        }
                    }
                }
            }
        }
        self.run(Section(width, p, j, rows, section));
    }
}

//! Finds every point of a block where a polynomial vanishes, with additions alone.
//!
//! The first variables run along the bytes of a vector, a *row*. The last ones are fixed one at a
//! time, which is cheap because a polynomial of low degree has few coefficients. Those between
//! are expanded in registers.

use super::newton::{self, Grading, MAX_DEGREE};
use crate::arch::vector::{MAX_BYTES, Vector};
use crate::search::prime::Prime;
use crate::sliced::unroll;
use std::marker::PhantomData;

/// The rows of each degree.
type Rows<'a, V> = [&'a [V]; MAX_DEGREE + 1];

/// The constants for polynomials of one shape.
pub(super) struct Sweep<P, V> {
    zero: V,
    prime: PhantomData<fn() -> P>,
    grading: Grading,
    degree: usize,
    /// The variables that do not run along a row.
    variables: usize,
    /// For each number of degrees, the monomials of a row's variables below it.
    widths: newton::Starts,
    /// The places of the coefficients that make each row.
    sources: Vec<u32>,
    /// For each coefficient, its product with each monomial of a row's variables.
    multiples: Vec<[V; MAX_BYTES]>,
    /// The code of each byte of a row.
    byte_codes: [u32; MAX_BYTES],
    /// For each row of a leaf: its degree, its place within that degree, and its code.
    leaf: [(u8, u8, u32); 256],
}

/// One thread's memory for a [`Sweep`].
pub(super) struct Buffers<V> {
    rows: Vec<V>,
    /// The polynomial that each fixed variable leaves, less its top degree, which never changes.
    levels: Vec<Vec<V>>,
    leaf: Leaf<V>,
}

struct Leaf<V> {
    rows: Box<[[V; 16]; 16]>,
    /// The rows with zeros: their masks of bytes, and their codes.
    masks: [u64; 256],
    codes: [u32; 256],
    zeros: Vec<u32>,
}

impl<P: Prime, V: Vector> Sweep<P, V> {
    const ROW_VARIABLES: usize = V::BYTES.ilog(P::P as usize) as usize;
    const ROW: usize = P::P.pow(Self::ROW_VARIABLES as u32) as usize;
    /// The rows of a pass. A leaf is expanded in two passes.
    const PASS: usize = P::P.pow(P::PASS_VARIABLES as u32) as usize;

    /// For polynomials whose monomials have these `codes`.
    pub fn new(zero: V, codes: &[u32], variables: usize, degree: usize) -> Self {
        let (grading, variables) = (Grading::new(P::P), variables - Self::ROW_VARIABLES);
        let (widths, monomials) =
            (grading.starts(Self::ROW_VARIABLES), grading.codes(Self::ROW_VARIABLES, degree));
        let first_row_code = newton::single(P::P, Self::ROW_VARIABLES, 1);

        let mut next = [[0; MAX_BYTES]; MAX_DEGREE + 1];
        let mut start = 0;
        for (e, next) in next.iter_mut().enumerate().take(degree + 1) {
            (0..).zip(&monomials).for_each(|(i, &monomial)| next[monomial as usize] = start + i);
            start += grading.count(variables, e) * widths[degree - e + 1];
        }
        let mut sources = vec![0; codes.len()];
        for (place, &code) in (0..).zip(codes) {
            let e = newton::degree(P::P, code / first_row_code);
            let next = &mut next[e][(code % first_row_code) as usize];
            sources[*next] = place;
            *next += widths[degree - e + 1];
        }

        let byte_codes = std::array::from_fn(|i| newton::code(P::P, i));
        let mut multiples = vec![[zero; MAX_BYTES]; P::BYTE_MODULUS as usize];
        for (i, &monomial) in monomials.iter().enumerate() {
            let row =
                zero.load(&byte_codes.map(|point| newton::value(P::P, monomial, point) as u8));
            (1..multiples.len())
                .for_each(|c| multiples[c][i] = P::add_rows(multiples[c - 1][i], row));
        }

        let mut counts = [0; 2 * MAX_DEGREE];
        let leaf = std::array::from_fn(|i| {
            let code = newton::code(P::P, i);
            let e = newton::degree(P::P, code);
            counts[e] += 1;
            (e.min(MAX_DEGREE) as u8, counts[e] - 1, code * first_row_code)
        });
        Self {
            zero,
            prime: PhantomData,
            grading,
            degree,
            variables,
            widths,
            sources,
            multiples,
            byte_codes,
            leaf,
        }
    }

    pub fn buffers(&self) -> Buffers<V> {
        let rows =
            |variables, degrees: usize| vec![self.zero; self.grading.starts(variables)[degrees]];
        Buffers {
            rows: rows(self.variables, self.degree + 1),
            levels: (2 * P::PASS_VARIABLES..self.variables).map(|v| rows(v, self.degree)).collect(),
            leaf: Leaf {
                rows: Box::new([[self.zero; 16]; 16]),
                masks: [0; 256],
                codes: [0; 256],
                zeros: Vec::new(),
            },
        }
    }

    /// The codes of the points where the polynomial is zero, in no order.
    pub fn zeros<'a>(&self, coefficients: &[u8], buffers: &'a mut Buffers<V>) -> &'a [u32] {
        let mut rows: Rows<V> = Default::default();
        let (mut room, mut sources) = (&mut buffers.rows[..], &self.sources[..]);
        for (e, rows) in rows.iter_mut().enumerate().take(self.degree + 1) {
            let (count, width) =
                (self.grading.count(self.variables, e), self.widths[self.degree - e + 1]);
            let part;
            (part, room) = room.split_at_mut(count);
            self.gather(coefficients, &sources[..count * width], width, part);
            (*rows, sources) = (part, &sources[count * width..]);
        }
        buffers.leaf.zeros.clear();
        self.descend(&rows, 0, &mut buffers.levels, &mut buffers.leaf);
        &buffers.leaf.zeros
    }

    /// Evaluates the variables of a row, for rows that take `width` coefficients each.
    #[inline(never)]
    fn gather(&self, coefficients: &[u8], sources: &[u32], width: usize, rows: &mut [V]) {
        self.zero.enable(
            #[inline(always)]
            || {
                for (row, sources) in rows.iter_mut().zip(sources.chunks_exact(width)) {
                    let mut sum = self.zero;
                    for (i, &source) in sources.iter().enumerate().take(MAX_BYTES) {
                        sum = P::add_rows(
                            sum,
                            self.multiples[usize::from(coefficients[source as usize])][i],
                        );
                    }
                    *row = sum;
                }
            },
        )
    }

    /// Gives each value in turn to the last variable that is still free.
    fn descend(&self, rows: &Rows<V>, code: u32, levels: &mut [Vec<V>], leaf: &mut Leaf<V>) {
        let Some((level, levels)) = levels.split_last_mut() else {
            return self.finish(rows, code, leaf);
        };
        let variable = 2 * P::PASS_VARIABLES + levels.len();
        self.descend(rows, code, levels, leaf);
        for digit in 1..P::P {
            let (mut child, mut room) = (*rows, &mut level[..]);
            self.zero.enable(
                #[inline(always)]
                || {
                    for e in 0..self.degree {
                        let sums;
                        (sums, room) =
                            std::mem::take(&mut room).split_at_mut(self.grading.count(variable, e));
                        let first =
                            &rows[e + 1][self.grading.cofactors(variable, 1, e)..][..sums.len()];
                        // f(1) = f(0) + Δf and f(2) = f(1) + Δf + Δ²f.
                        if digit == 1 {
                            for ((sum, base), first) in sums.iter_mut().zip(rows[e]).zip(first) {
                                *sum = P::add_rows(*base, *first);
                            }
                        } else if e + 2 <= self.degree {
                            let second = &rows[e + 2][self.grading.cofactors(variable, 2, e)..];
                            for ((sum, first), second) in sums.iter_mut().zip(first).zip(second) {
                                *sum = P::add_rows(*sum, P::add_rows(*first, *second));
                            }
                        } else {
                            for (sum, first) in sums.iter_mut().zip(first) {
                                *sum = P::add_rows(*sum, *first);
                            }
                        }
                        child[e] = sums;
                    }
                },
            );
            self.descend(
                &child,
                code | newton::single(P::P, Self::ROW_VARIABLES + variable, digit),
                levels,
                leaf,
            );
        }
    }

    /// Keeps the large stack frame of an unoptimised build out of the recursion.
    #[inline(never)]
    fn finish(&self, rows: &Rows<V>, code: u32, leaf: &mut Leaf<V>) {
        self.zero.enable(
            #[inline(always)]
            || self.expand(rows, code, leaf),
        )
    }

    /// From coefficients to values, for the variables of one pass.
    #[inline(always)]
    fn butterflies(rows: &mut [V; 16]) {
        unroll!(variable < P::PASS_VARIABLES => {
            let stride = P::P.pow(variable as u32) as usize;
            unroll!(i < Self::PASS => {
                if (i / stride).is_multiple_of(P::P as usize) {
                    P::evaluate_rows(&mut rows[i..], stride);
                }
            });
        });
    }

    /// Evaluates the last free variables and notes the zeros. No branch depends on a single row.
    #[inline(always)]
    fn expand(&self, rows: &Rows<V>, code: u32, leaf: &mut Leaf<V>) {
        let mut pass = [self.zero; 16];
        for high in 0..Self::PASS {
            unroll!(low < Self::PASS => {
                let (e, place, _) = self.leaf[high * Self::PASS + low];
                pass[low] = *rows[usize::from(e)].get(usize::from(place)).unwrap_or(&self.zero);
            });
            Self::butterflies(&mut pass);
            unroll!(low < Self::PASS => leaf.rows[low][high] = pass[low]);
        }
        let mut count = 0;
        for low in 0..Self::PASS {
            unroll!(high < Self::PASS => pass[high] = leaf.rows[low][high]);
            Self::butterflies(&mut pass);
            unroll!(high < Self::PASS => {
                let mask = pass[high].zero_bytes() & u64::MAX >> (64 - Self::ROW);
                (leaf.masks[count % 256], leaf.codes[count % 256]) = (mask, self.leaf[high * Self::PASS + low].2);
                count += usize::from(mask != 0);
            });
        }
        while count > 0 {
            let first = leaf.zeros.len();
            leaf.zeros.resize(first + count, 0);
            count = 0;
            for (i, zero) in leaf.zeros[first..].iter_mut().enumerate() {
                let (mask, row) = (leaf.masks[i % 256], leaf.codes[i % 256]);
                *zero = code | row | self.byte_codes[mask.trailing_zeros() as usize % MAX_BYTES];
                (leaf.masks[count % 256], leaf.codes[count % 256]) = (mask & (mask - 1), row);
                count += usize::from(mask & (mask - 1) != 0);
            }
        }
    }
}

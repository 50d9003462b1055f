//! The logarithm on one cube as a polynomial, interpolated as its blocks ask for it.
//!
//! Write a point as (x, y), where y names its block. The polynomial is Σ m(y)·P_m(x) over the
//! monomials m in y, and m(y) is zero unless m's digits are at most y's. So block y needs only the
//! *pieces* P_m of y's divisors, and its neighbours have needed most of them. The threads share the
//! pieces, and the cost of interpolation is spread over the cube.
//!
//! A late block has thousands of divisors. So y is fixed in two stages: its high digits once for a
//! whole *slab* of blocks, and then its few low ones.

use super::newton;
use crate::arch::vector::Vector;
use crate::search::prime::Prime;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// Gives the polynomial of one block, up to a degree, or `None` if the search has been stopped.
pub(super) type Sampler<'a> = dyn FnMut(u32, usize) -> Option<Vec<u8>> + 'a;

/// Sums are made so many bytes at a time, which stay in the second cache. Shorter runs of a piece
/// come from memory more slowly.
const CHUNK: usize = 64 << 10;

#[derive(Default)]
struct Piece {
    coefficients: OnceLock<Arc<Vec<u8>>>,
    /// Held by the thread that makes the piece, which waits only for lesser pieces. It keeps the
    /// polynomial of the piece's block, if that was sampled ahead of need.
    making: Mutex<Option<Vec<u8>>>,
}

/// Pieces by the code of their monomial.
#[derive(Default)]
struct Table(Mutex<HashMap<u32, Arc<Piece>>>);

impl Table {
    fn get(&self, monomial: u32) -> Arc<Piece> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(monomial).or_default().clone()
    }
}

/// The pieces that are left once the high digits of y are fixed.
#[derive(Default)]
pub(super) struct Slab(Table);

/// A piece with its weight.
type Term = (Arc<Vec<u8>>, u32);

pub(super) struct Pieces<P, V> {
    vector: V,
    /// The number of digits in y.
    digits: usize,
    degree: usize,
    table: Table,
    prime: PhantomData<fn() -> P>,
}

impl<P: Prime, V: Vector> Pieces<P, V> {
    /// For a polynomial of this degree on a cube of p^`digits` blocks.
    pub fn new(vector: V, digits: usize, degree: usize) -> Self {
        Self { vector, digits, degree, table: Table::default(), prime: PhantomData }
    }

    /// Adds the polynomial of a block to `polynomial`. `slab` serves only blocks with the same high digits.
    pub fn restrict(
        &self,
        block: u32,
        slab: &Slab,
        polynomial: &mut [u8],
        sample: &mut Sampler,
    ) -> Option<()> {
        let low = block % newton::single(P::P, P::SIZES.slab, 1);
        let mut terms = Vec::new();
        for (monomial, weight) in divisors::<P>(low, self.degree) {
            let piece = slab.0.get(monomial);
            if piece.coefficients.get().is_none() {
                let rest = divisors::<P>(block - low, self.degree - newton::degree(P::P, monomial));
                let parts =
                    self.terms(rest.map(|(high, weight)| (high | monomial, weight)), sample)?;
                piece.coefficients.get_or_init(|| match &parts[..] {
                    [(only, 1)] => only.clone(),
                    _ => {
                        let mut sum =
                            vec![0; parts.iter().map(|part| part.0.len()).max().unwrap_or(0)];
                        self.accumulate(&mut sum, &parts);
                        Arc::new(sum)
                    }
                });
            }
            terms.push((piece.coefficients.get()?.clone(), weight));
        }
        self.accumulate(polynomial, &terms);
        Some(())
    }

    /// The number of pieces that blocks have asked for.
    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.table.0.lock().unwrap().len()
    }

    fn terms(
        &self,
        monomials: impl Iterator<Item = (u32, u32)>,
        sample: &mut Sampler,
    ) -> Option<Vec<Term>> {
        monomials.map(|(monomial, weight)| Some((self.piece(monomial, sample)?, weight))).collect()
    }

    /// The polynomial of the monomial's own block, less the pieces of its divisors.
    fn piece(&self, monomial: u32, sample: &mut Sampler) -> Option<Arc<Vec<u8>>> {
        let piece = self.table.get(monomial);
        if let Some(coefficients) = piece.coefficients.get() {
            return Some(coefficients.clone());
        }
        let mut making = self.claim(&piece, monomial, sample)?;
        if let Some(coefficients) = piece.coefficients.get() {
            return Some(coefficients.clone());
        }
        let degree = self.degree - newton::degree(P::P, monomial);
        let mut coefficients = making.take().or_else(|| sample(monomial, degree))?;
        let lesser = divisors::<P>(monomial, self.degree).skip(1);
        let terms = self.terms(lesser.map(|(m, weight)| (m, P::BYTE_MODULUS - weight)), sample)?;
        self.accumulate(&mut coefficients, &terms);
        Some(piece.coefficients.get_or_init(|| Arc::new(coefficients)).clone())
    }

    /// Locks a piece. While another thread holds it, this one samples for later pieces.
    fn claim<'a>(
        &self,
        wanted: &'a Piece,
        monomial: u32,
        sample: &mut Sampler,
    ) -> Option<MutexGuard<'a, Option<Vec<u8>>>> {
        let first = newton::index(P::P, monomial) + 1;
        for later in (first..P::P.pow(self.digits as u32) as usize).map(|i| newton::code(P::P, i)) {
            if let Ok(guard) = wanted.making.try_lock() {
                return Some(guard);
            }
            let Some(degree) = self.degree.checked_sub(newton::degree(P::P, later)) else {
                continue;
            };
            let piece = self.table.get(later);
            if let Ok(mut ahead) = piece.making.try_lock()
                && ahead.is_none()
                && piece.coefficients.get().is_none()
            {
                *ahead = Some(sample(later, degree)?);
            }
        }
        Some(wanted.making.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Adds each weighted term to `sum`, as far as both go.
    fn accumulate(&self, sum: &mut [u8], terms: &[Term]) {
        self.vector.enable(
            #[inline(always)]
            || {
                for (k, sum) in sum.chunks_mut(CHUNK).enumerate() {
                    for (term, weight) in terms {
                        let pairs = sum.iter_mut().zip(term.get(k * CHUNK..).unwrap_or_default());
                        match *weight {
                            1 => pairs.for_each(|(sum, &term)| *sum = P::add(*sum, term)),
                            2 => pairs
                                .for_each(|(sum, &term)| *sum = P::add(*sum, P::add(term, term))),
                            weight => pairs.for_each(|(sum, &term)| {
                                let total = u16::from(*sum) + weight as u16 * u16::from(term);
                                *sum = (total % P::BYTE_MODULUS as u16) as u8;
                            }),
                        }
                    }
                }
            },
        )
    }
}

/// The monomials up to a degree that do not vanish on a block, each with its value there. The
/// greatest comes first, so that threads at neighbouring blocks start on different pieces.
fn divisors<P: Prime>(block: u32, degree: usize) -> impl Iterator<Item = (u32, u32)> {
    let (p, mut divisors) = (P::P, vec![(0, 1)]);
    for variable in 0..32 / (p as usize - 1) {
        let (known, digit) = (divisors.len(), newton::digit(p, block, variable));
        for power in 1..=digit {
            let factor = newton::value(p, power, digit);
            for i in 0..known {
                let monomial = divisors[i].0 | newton::single(p, variable, power);
                if newton::degree(p, monomial) <= degree {
                    divisors.push((monomial, divisors[i].1 * factor % P::BYTE_MODULUS));
                }
            }
        }
    }
    divisors.into_iter().rev()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Kernel;
    use crate::arch::vector::VectorVisitor;
    use crate::search::prime::{Three, Two};

    struct SamplesAhead<P>(PhantomData<P>);

    impl<P: Prime> VectorVisitor for SamplesAhead<P> {
        type Output = ();

        fn visit<V: Vector>(self, vector: V) {
            let (pieces, blocks) = (&Pieces::<P, V>::new(vector, 3, 6), P::P.pow(3) as usize);
            let value = |block: u32| ((7 * block * block + 3) % 13) as u8;
            let (sampled, log) = std::sync::mpsc::channel();
            let first = pieces.table.get(0);
            std::thread::scope(|scope| {
                let held = first.making.lock().unwrap();
                scope.spawn(move || {
                    let mut sample =
                        |block, _| sampled.send(block).ok().map(|()| vec![value(block)]);
                    let slab = Slab::default();
                    for block in (0..blocks).map(|index| newton::code(P::P, index)) {
                        let mut polynomial = [0];
                        pieces.restrict(block, &slab, &mut polynomial, &mut sample).unwrap();
                        assert_eq!(polynomial, [value(block)]);
                    }
                });
                assert!(log.iter().take(blocks - 1).eq((1..blocks).map(|i| newton::code(P::P, i))));
                drop(held);
                assert!(log.iter().eq([0]));
            });
        }
    }

    #[test]
    fn a_waiting_thread_samples_each_later_piece_once() {
        Kernel::Portable.with_vectors(SamplesAhead::<Two>(PhantomData));
        Kernel::Portable.with_vectors(SamplesAhead::<Three>(PhantomData));
    }
}

//! The logarithm on one cube as a polynomial, interpolated as its blocks ask for it.
//!
//! Write a point as (x, y), where y names its block. The polynomial is Σ m(y)·P_m(x) over the
//! monomials m in y, and m(y) is zero unless m's digits are at most y's. So block y needs only
//! *pieces* P_m that earlier blocks have needed, and at most one new one, P_y. The threads share
//! them, and the cost of interpolation is spread over the cube.

use super::newton::{self, byte_modulus};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// The polynomial of one block, up to a degree; `None` if the search has been stopped.
pub(super) type Sampler<'a> = dyn FnMut(u32, usize) -> Option<Vec<u8>> + 'a;

/// Adds a multiple of one polynomial to another, as far as both go.
pub(super) type Accumulate<'a> = dyn Fn(&mut [u8], &[u8], u32) + 'a;

#[derive(Default)]
struct Piece {
    coefficients: OnceLock<Box<[u8]>>,
    /// Held by the thread that makes the piece. Pieces wait only for lesser ones.
    /// It keeps the polynomial of the piece's block, if that was sampled ahead of need.
    making: Mutex<Option<Vec<u8>>>,
}

pub(super) struct Pieces {
    p: u32,
    degree: usize,
    /// By the base-p value of the monomial's digits.
    pieces: Vec<Piece>,
}

/// `sum += weight·term`, for the compiler to vectorise.
#[inline(always)]
pub(super) fn accumulate<const P: u32>(sum: &mut [u8], term: &[u8], weight: u32) {
    let modulus = byte_modulus(P) as u16;
    if weight == 1 {
        for (sum, term) in sum.iter_mut().zip(term) {
            let total = sum.wrapping_add(*term);
            *sum = total.min(total.wrapping_sub(modulus as u8));
        }
    } else {
        for (sum, term) in sum.iter_mut().zip(term) {
            *sum = ((u16::from(*sum) + weight as u16 * u16::from(*term)) % modulus) as u8;
        }
    }
}

impl Pieces {
    /// For a polynomial of this degree on a cube of p^`digits` blocks.
    pub fn new(p: u32, digits: usize, degree: usize) -> Self {
        Self { p, degree, pieces: (0..p.pow(digits as u32)).map(|_| Piece::default()).collect() }
    }

    /// Sets `polynomial` to that of the block with this code.
    pub fn restrict(
        &self,
        block: u32,
        polynomial: &mut [u8],
        sample: &mut Sampler,
        add: &Accumulate,
    ) -> Option<()> {
        polynomial.fill(0);
        // The block's own piece comes first, so that threads sample side by side.
        for (index, monomial, weight) in self.divisors(block).into_iter().rev() {
            add(polynomial, self.piece(index, monomial, sample, add)?, weight);
        }
        Some(())
    }

    /// The monomials within the degree that do not vanish on a block: index, code and value there.
    fn divisors(&self, block: u32) -> Vec<(usize, u32, u32)> {
        let (p, mut divisors) = (self.p, vec![(0, 0, 1)]);
        for variable in 0..self.pieces.len().ilog(p as usize) as usize {
            let (known, digit) = (divisors.len(), newton::digit(p, block, variable));
            for power in 1..=digit {
                let (step, factor) =
                    (power * p.pow(variable as u32), newton::value(p, power, digit));
                for i in 0..known {
                    let (index, code, weight) = divisors[i];
                    let code = code | newton::single(p, variable, power);
                    if newton::degree(p, code) <= self.degree {
                        divisors.push((
                            index + step as usize,
                            code,
                            weight * factor % byte_modulus(p),
                        ));
                    }
                }
            }
        }
        divisors
    }

    fn piece(
        &self,
        index: usize,
        monomial: u32,
        sample: &mut Sampler,
        add: &Accumulate,
    ) -> Option<&[u8]> {
        let piece = &self.pieces[index];
        if let Some(coefficients) = piece.coefficients.get() {
            return Some(coefficients);
        }
        let mut making = self.claim(index, sample)?;
        if let Some(coefficients) = piece.coefficients.get() {
            return Some(coefficients);
        }
        let degree = self.degree - newton::degree(self.p, monomial);
        let mut coefficients = making.take().or_else(|| sample(monomial, degree))?;
        for (index, lesser, weight) in self.divisors(monomial).into_iter().rev().skip(1) {
            add(
                &mut coefficients,
                self.piece(index, lesser, sample, add)?,
                byte_modulus(self.p) - weight,
            );
        }
        Some(piece.coefficients.get_or_init(|| coefficients.into()))
    }

    /// Locks a piece. Every other block needs the piece of the one before it, so a thread samples
    /// for later pieces while it waits.
    fn claim(&self, index: usize, sample: &mut Sampler) -> Option<MutexGuard<'_, Option<Vec<u8>>>> {
        let wanted = &self.pieces[index].making;
        for (later, piece) in self.pieces.iter().enumerate().skip(index + 1) {
            if let Ok(guard) = wanted.try_lock() {
                return Some(guard);
            }
            let monomial = newton::code(self.p, later);
            if let Some(degree) = self.degree.checked_sub(newton::degree(self.p, monomial))
                && let Ok(mut ahead) = piece.making.try_lock()
                && ahead.is_none()
                && piece.coefficients.get().is_none()
            {
                *ahead = Some(sample(monomial, degree)?);
            }
        }
        Some(wanted.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn samples_ahead<const P: u32>() {
        let (pieces, blocks) = (&Pieces::new(P, 3, 6), P.pow(3) as usize);
        let value = |block: u32| ((7 * block * block + 3) % 13 % byte_modulus(P)) as u8;
        let (sampled, log) = std::sync::mpsc::channel();
        std::thread::scope(|scope| {
            let held = pieces.pieces[0].making.lock().unwrap();
            scope.spawn(move || {
                let mut sample = |block, _| sampled.send(block).ok().map(|()| vec![value(block)]);
                for block in (0..blocks).map(|index| newton::code(P, index)) {
                    let mut polynomial = [0];
                    pieces.restrict(block, &mut polynomial, &mut sample, &accumulate::<P>).unwrap();
                    assert_eq!(polynomial, [value(block)]);
                }
            });
            assert!(log.iter().take(blocks - 1).eq((1..blocks).map(|i| newton::code(P, i))));
            drop(held);
            assert!(log.iter().eq([0]));
        });
    }

    #[test]
    fn a_waiting_thread_samples_each_later_piece_once() {
        samples_ahead::<2>();
        samples_ahead::<3>();
    }
}

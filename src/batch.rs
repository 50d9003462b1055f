//! Heights, zeros, sums and inverses of many elements at once.
//!
//! The results are those of the functions for single elements, for any field type. From a few
//! hundred elements on they come several times as fast for p = 3, and for p = 2 from about degree 70
//! to 128, or with AVX-512 from 200 on. In other binary fields the single test is nearly as fast, or is used.
//!
//! ```
//! use kloosterman::{Field, Gf2, batch};
//!
//! let elements: Vec<_> = Field::<Gf2<10>>::new()?.elements().collect();
//! let zeros = batch::zeros(&elements);
//! assert_eq!(zeros.len(), 60);
//! assert_eq!(batch::heights(&zeros)?, [10; 60]);
//! # Ok::<(), kloosterman::Error>(())
//! ```

use crate::characteristic::Characteristic;
use crate::curve::check_parameter;
use crate::field::{Recent, RuntimeField};
use crate::sliced::{Climb, Climbers};
use crate::sum::ExactSums;
use crate::sylow::nonzero_height;
use crate::{Error, FiniteField, Kernel, Modulus, is_kloosterman_zero};
use num_bigint::BigInt;
use std::convert::Infallible;
use std::sync::Arc;

/// Shorter slices leave too many lanes idle, and take the single test.
const SHORTEST: usize = 512;

/// The [`height`](crate::height) of each element.
///
/// # Errors
/// If an element is 0. The message gives its index.
pub fn heights<F: FiniteField>(elements: &[F]) -> Result<Vec<usize>, Error> {
    let least = Characteristic::new(F::CHARACTERISTIC).least_height();
    let mut heights = Vec::with_capacity(elements.len());
    in_parts(elements, |part, climbers| {
        let start = heights.len();
        check_parameters(part, start)?;
        let Some(climbers) = climbers else {
            heights.extend(part.iter().map(|&a| nonzero_height(a)));
            return Ok(());
        };
        heights.resize(start + part.len(), least);
        let heights = &mut heights[start..];
        let mut note = |tags: &[u16], height| {
            tags.iter().for_each(|&tag| heights[usize::from(tag)] = height);
        };
        note(climbers.tags(), least + 1);
        for i in highest(climbers, F::CHARACTERISTIC, usize::MAX, &mut note) {
            heights[i] = nonzero_height(part[i]);
        }
        Ok(())
    })?;
    Ok(heights)
}

/// Refuses the first 0 in a part of the elements that begins at the index `start`.
fn check_parameters<F: FiniteField>(part: &[F], start: usize) -> Result<(), Error> {
    // This pass has no early exit, so the compiler vectorises it.
    let limbs = part[0].field().degree().div_ceil(64);
    let support =
        |a: &F| (0..limbs).flat_map(|limb| a.digit_planes(limb)).fold(0, |all, plane| all | plane);
    if part.iter().fold(true, |nonzero, a| nonzero & (support(a) != 0)) {
        return Ok(());
    }
    for (index, &a) in (start..).zip(part) {
        let located = |error: Error| Error::new(error.kind(), format!("at index {index}: {error}"));
        check_parameter(a).map_err(located)?;
    }
    Ok(())
}

/// The elements that are [Kloosterman zeros](is_kloosterman_zero), in their order.
pub fn zeros<F: FiniteField>(elements: &[F]) -> Vec<F> {
    let mut zeros = Vec::new();
    let Ok(()) = in_parts::<_, Infallible>(elements, |part, climbers| {
        let (n, is_zero) = (part[0].field().degree(), |a: &F| is_kloosterman_zero(*a));
        match climbers {
            // In GF(2), GF(4) and GF(3), to reach the height n does not prove that a is a zero.
            Some(climbers) if n > 2 => {
                let mut reached = 0;
                let suspects =
                    highest(climbers, F::CHARACTERISTIC, n, &mut |_, height| reached = height);
                zeros.extend(suspects.map(|i| part[i]).filter(|a| reached == n || is_zero(a)));
            }
            _ => zeros.extend(part.iter().copied().filter(is_zero)),
        }
        Ok(())
    });
    zeros
}

/// Cuts the elements into parts that each lie in one field, and hands each part to `work` until it
/// fails. Unless single tests are faster, `work` also gets climbers: the elements of the part whose
/// height is above the least.
fn in_parts<F: FiniteField, E>(
    elements: &[F],
    mut work: impl FnMut(&[F], Option<&mut Climbers>) -> Result<(), E>,
) -> Result<(), E> {
    for run in elements.chunk_by(|a, b| a.context() == b.context()) {
        if run.len() < SHORTEST || prefers_single_tests(F::CHARACTERISTIC, run[0].field().degree())
        {
            work(run, None)?;
            continue;
        }
        let climb = climb(run[0].field().modulus());
        let mut climbers = climb.climbers(run.len());
        for part in run.chunks(run.len().div_ceil(run.len().div_ceil(climbers.capacity()))) {
            climbers.start_above_least(part);
            work(part, Some(&mut climbers))?;
        }
    }
    Ok(())
}

/// Whether the single test, with its hardware multiplier, beats bit-sliced products. In binary fields
/// that are too long for carry-less halving it does, unless the vectors have 512 bits.
fn prefers_single_tests(p: u32, n: usize) -> bool {
    p == 2 && n > 128 && !matches!(Kernel::current(), Kernel::Portable | Kernel::Avx512)
}

/// Climbs to `goal`, or until so few are left that single tests are faster, and returns the places
/// of those left. `note` is called at each height, with the places of those that have reached it.
fn highest<'c>(
    climbers: &'c mut Climbers,
    p: u32,
    goal: usize,
    note: &mut dyn FnMut(&[u16], usize),
) -> impl Iterator<Item = usize> + use<'c> {
    let few = climbers.lanes() / 32;
    climbers.climb(Characteristic::new(p).least_height() + 1, goal, &mut |tags, height| {
        note(tags, height);
        tags.len() > few
    });
    climbers.tags().iter().map(|&tag| tag.into())
}

/// The [`kloosterman_sum`](crate::sum::kloosterman_sum) of each element, on the caller's thread.
///
/// In fields of degree up to about 170 for p = 2 or 110 for p = 3, and given at least as many elements,
/// each lane of the processor's vectors works on another element. [`ExactSums::of_each`] does
/// the same on all threads.
///
/// ```
/// use kloosterman::{Field, Gf2, batch};
///
/// let elements: Vec<_> = Field::<Gf2<10>>::new()?.elements().skip(1).collect();
/// assert_eq!(batch::sums(&elements).iter().filter(|&sum| *sum == 0.into()).count(), 60);
/// # Ok::<(), kloosterman::Error>(())
/// ```
pub fn sums<F: FiniteField>(elements: &[F]) -> Vec<BigInt> {
    let of_run = |run: &[F]| ExactSums::new(run[0].field()).threads(1).of_each(run);
    let runs = elements.chunk_by(|a, b| a.context() == b.context());
    runs.flat_map(|run| of_run(run).expect("a run lies in one field")).collect()
}

/// The constants for a field. Those of the last few fields are kept.
fn climb(modulus: Modulus) -> Arc<Climb> {
    static RECENT: Recent<Climb, 8> = Recent::new();
    RECENT.get(&modulus, &|| Climb::new(&RuntimeField::new(modulus.clone()), Kernel::current()))
}

/// The [`inverse`](FiniteField::inverse) of each element, which is `None` for 0.
///
/// Montgomery's trick makes it three products for each element, and one inversion in all.
pub fn inverses<F: FiniteField>(elements: &[F]) -> Vec<Option<F>> {
    let mut inverses = Vec::with_capacity(elements.len());
    for run in elements.chunk_by(|a, b| a.context() == b.context()) {
        let (zero, start) = (run[0].field().zero(), inverses.len());
        // Each place first gets the product of the nonzero elements before it.
        let mut product = run[0].field().one();
        for &a in run {
            inverses.push((a != zero).then_some(product));
            if a != zero {
                product *= a;
            }
        }
        let mut inverse = product.inverse().expect("no factor is zero");
        for (place, &a) in inverses[start..].iter_mut().zip(run).rev() {
            if let Some(before) = place {
                *before *= inverse;
                inverse *= a;
            }
        }
    }
    inverses
}

//! Fixes the last variables of a polynomial in all ways at once, by one [pass](super::pass). That
//! leaves the polynomials for the lanes of a [tile](super::tile).

use super::newton::{self, Grading};
use super::pass::{Pass, REGISTERS};
use crate::arch::vector::Vector;
use crate::search::prime::Prime;
use crate::sliced::unroll;
use std::marker::PhantomData;

/// The cells that hold 3^8 coefficients and a vector more. They make an odd number of cache lines,
/// so that the lanes do not compete for the same ones.
pub(super) const LANE_CELLS: usize = 420;

/// The coefficients of a polynomial for one lane.
pub(super) type Lane = [[u8; 16]; LANE_CELLS];

/// The constants for polynomials of one shape.
pub(super) struct Feed<P> {
    /// The code of each point of the fixed variables, which is also that of a monomial in them.
    pub codes: Vec<u32>,
    /// For each degree that is left, the number of its coefficients and where they come from.
    degrees: Vec<(usize, [Source; REGISTERS])>,
    /// Stands in for the coefficients beyond the greatest degree.
    zeros: Vec<u8>,
    prime: PhantomData<fn() -> P>,
}

/// The degree, and the place within it, of the first multiple of a monomial in the fixed variables.
/// It is `None` beyond the greatest degree.
type Source = Option<(usize, usize)>;

impl<P: Prime> Feed<P> {
    /// For lanes whose polynomials have so many variables.
    pub fn new(grading: &Grading, variables: usize, degree: usize) -> Self {
        let unit = newton::single(P::P, variables, 1);
        let codes: Vec<u32> =
            (0..Pass::<P>::POINTS).map(|i| newton::code(P::P, i) * unit).collect();
        let source = |monomial: u32, mut e: usize| {
            (e + newton::degree(P::P, monomial) <= degree).then_some(())?;
            let mut first = 0;
            for variable in variables..variables + Pass::<P>::VARIABLES {
                if let power @ 1.. = newton::digit(P::P, monomial, variable) as usize {
                    (first, e) = (first + grading.cofactors(variable, power, e), e + power);
                }
            }
            Some((e, first))
        };
        let sources = |e| std::array::from_fn(|i| source(*codes.get(i)?, e));
        let degrees = (0..=degree).map(|e| (grading.count(variables, e), sources(e))).collect();
        Self { codes, degrees, zeros: vec![0; size_of::<Lane>()], prime: PhantomData }
    }

    /// Takes a polynomial by degrees, each of which goes on for a vector, and fills a lane for each code.
    #[inline(never)]
    pub fn fill<V: Vector>(&self, vector: V, polynomial: &[&[u8]], lanes: &mut [Lane]) {
        vector.enable(
            #[inline(always)]
            || {
                let (lanes, zeros, mut start) = (&mut lanes[..Pass::<P>::POINTS], &self.zeros[..], 0);
                for (count, sources) in &self.degrees {
                    let (length, mut from) = (count.next_multiple_of(V::BYTES), [zeros; REGISTERS]);
                    unroll!(i < Pass::<P>::POINTS => {
                        from[i] = &sources[i].map_or(zeros, |(e, first)| &polynomial[e][first..])[..length];
                    });
                    for k in (0..length).step_by(V::BYTES) {
                        let mut pass = [vector; REGISTERS];
                        unroll!(i < Pass::<P>::POINTS => pass[i] = vector.load(&from[i][k..]));
                        Pass::<P>::evaluate(&mut pass);
                        unroll!(i < Pass::<P>::POINTS => {
                            pass[i].store(&mut lanes[i].as_flattened_mut()[start + k..]);
                        });
                    }
                    start += count;
                }
            },
        )
    }
}

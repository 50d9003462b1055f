//! A *pass* turns a few variables from coefficients into values, in registers.

use crate::arch::vector::Vector;
use crate::search::prime::Prime;
use crate::sliced::unroll;
use std::marker::PhantomData;

/// The vectors that a pass may hold.
pub(super) const REGISTERS: usize = 16;

pub(super) struct Pass<P>(PhantomData<P>);

impl<P: Prime> Pass<P> {
    /// The most variables whose points fit in the registers, and the number of those points.
    pub const VARIABLES: usize = REGISTERS.ilog(P::P as usize) as usize;
    pub const POINTS: usize = P::P.pow(Self::VARIABLES as u32) as usize;

    /// Vector i holds coefficients of the monomial whose exponents are the digits of i, and then
    /// values at that point.
    #[inline(always)]
    pub fn evaluate<V: Vector>(vectors: &mut [V; REGISTERS]) {
        unroll!(variable < Self::VARIABLES => {
            let stride = P::P.pow(variable as u32) as usize;
            unroll!(i < Self::POINTS => {
                if (i / stride).is_multiple_of(P::P as usize) {
                    P::evaluate_rows(&mut vectors[i..], stride);
                }
            });
        });
    }
}

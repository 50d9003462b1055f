//! Arithmetic on many elements at once. A polynomial is a slice with one vector for each
//! coefficient, and each lane of the vectors belongs to another element.

pub(crate) mod cells;
mod climb;
mod frobenius;
mod lifts;
mod linear;
mod pairs;
mod product;
mod quotient;
mod rings;
mod strips;
#[cfg(test)]
mod tests;
pub(crate) mod transpose;

pub(crate) use climb::{Climb, Climbers, Sprint, Sprinters, Step, sprint_length};
pub(crate) use frobenius::Frobenius;
pub(crate) use lifts::{Dyadic, Lift, Triadic};
pub(crate) use linear::SlicedMap;
pub(crate) use quotient::{Quotient, Scratch};
pub(crate) use rings::{DigitLanes, Lanes, SlicedBit, SlicedTrit};

/// `for $i in 0..$count` as straight-line code, so that arrays stay in registers. The count is a
/// constant up to 16.
macro_rules! unroll {
    ($i:ident < $count:expr => $body:expr) => {
        unroll!($i, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($i:ident, $count:expr, $body:expr, $($value:literal)*) => {{
        $(if const { $value < $count } {
            let $i: usize = $crate::sliced::index($value);
            $body;
        })*
    }};
}
pub(crate) use unroll;

/// Hides an index from the lints, which would object to branches that are never taken.
#[inline(always)]
pub(crate) const fn index(i: usize) -> usize {
    i
}

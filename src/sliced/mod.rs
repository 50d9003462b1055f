//! Arithmetic on many elements at once.
//!
//! A polynomial is a slice with one vector for each coefficient, and each lane of the vectors
//! belongs to another element. A lane is one bit for an element of GF(p^n), which is then called
//! *bit-sliced*, and 8, 16 or 64 bits for a lift to the p-adic integers. No operation looks across
//! lanes, so each is a textbook algorithm on polynomials, with vectors for coefficients.
//!
//! | Module | Holds |
//! |---|---|
//! | `lanes` | The trait for a ring of coefficients |
//! | `strips`, `pairs`, `product` | Products of polynomials: two schoolbook methods, and Karatsuba's |
//! | `digits`, `lifts`, `floats` | The rings GF(2) and GF(3), Z/2^10 and Z/3^6, and the integers |
//! | `quotient`, `frobenius`, `linear` | Reduction and traces, the p-th power, and any linear map |
//! | `cells`, `transpose` | Elements one by one, and their way into the lanes and back |
//! | `climb` | Algorithm 1 |
//! | `tabulate` | The values of Tr(Σ c·x^d) on a whole field |

pub(crate) mod cells;
mod climb;
mod digits;
mod floats;
mod frobenius;
mod lanes;
mod lifts;
mod linear;
mod pairs;
mod product;
mod quotient;
mod strips;
mod tabulate;
#[cfg(test)]
mod tests;
pub(crate) mod transpose;
mod unroll;

pub(crate) use climb::{Climb, Climbers, Sprint, Step};
pub(crate) use digits::{DigitLanes, SlicedBit, SlicedTrit};
pub(crate) use floats::Floating;
pub(crate) use frobenius::SlicedFrobenius;
pub(crate) use lanes::Lanes;
pub(crate) use lifts::{Dyadic, Lift, Triadic};
pub(crate) use linear::SlicedMap;
pub(crate) use quotient::{Quotient, Scratch};
pub(crate) use tabulate::{Tabulator, tabulator};
pub(crate) use unroll::unroll;

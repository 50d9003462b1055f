//! Arithmetic on many elements at once. A polynomial is a slice with one vector for each
//! coefficient, and each lane of the vectors belongs to another element.

mod linear;
mod product;
mod quotient;
mod rings;

pub(super) use linear::LinearMap;
pub(super) use quotient::{Quotient, Scratch};
pub(super) use rings::{Bits, Digits, Lanes, Residues, Trits};

/// Calls `f(0)` to `f(count − 1)` as straight-line code, so that arrays stay in registers.
#[inline(always)]
pub(super) fn unroll(count: usize, mut f: impl FnMut(usize)) {
    macro_rules! calls {
        ($($i:literal)*) => { $(if $i < count { f($i) })* };
    }
    debug_assert!(count <= 20);
    calls!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19);
}

//! [proptest](https://docs.rs/proptest) strategies, behind the feature `proptest`.
//!
//! Values are drawn coefficient by coefficient, so a failing case shrinks towards few, low terms.
//! `any::<Gf<P, N>>()` works too.
//!
//! ```
//! use kloosterman::{Field, FiniteField, Gf3, strategy};
//! use proptest::prelude::*;
//!
//! let field = Field::<Gf3<47>>::new()?;
//! proptest!(|(a in strategy::nonzero(field), b in any::<Gf3<47>>())| {
//!     prop_assert_eq!(a * b / a, b);
//! });
//! # Ok::<(), kloosterman::Error>(())
//! ```

use crate::field::{Size, StaticModulus, Supported};
use crate::{Error, Field, FiniteField, Gf, Modulus};
use proptest::prelude::{Arbitrary, BoxedStrategy, Strategy};
use proptest::{collection::vec, prop_oneof};
use std::ops::RangeInclusive;

/// `n` digits below `p`: mostly uniform, but now and then nearly all 0 or nearly all p − 1.
fn digits(p: u32, n: usize) -> impl Strategy<Value = Vec<u8>> + Clone {
    let p = p as u8;
    // The bias is drawn apart from the digits, so that each digit shrinks by itself.
    let bias = prop_oneof![6 => 0..1u8, 1 => 1..3u8];
    (vec(0..p, n), bias, vec(0..n, 0..4)).prop_map(move |(mut digits, bias, kept)| {
        for (i, digit) in digits.iter_mut().enumerate() {
            if bias != 0 && !kept.contains(&i) {
                *digit = (bias - 1) * (p - 1);
            }
        }
        digits
    })
}

/// Any element of a field. Shrinks towards 0.
pub fn element<F: FiniteField>(field: Field<F>) -> impl Strategy<Value = F> + Clone {
    digits(field.characteristic(), field.degree())
        .prop_map(move |digits| F::from_fn(field.context(), |i| digits[i]))
}

/// Any element but 0. Shrinks towards 1.
pub fn nonzero<F: FiniteField>(field: Field<F>) -> impl Strategy<Value = F> + Clone {
    element(field).prop_map(move |a| if a == field.zero() { field.one() } else { a })
}

/// A modulus over GF(p) with a degree in this range, dense as a rule. Shrinks towards
/// [`Modulus::least`] of the least degree.
///
/// # Errors
/// If p is not 2 or 3, or the range is empty or not within 1 to 1024.
pub fn modulus(
    p: u32,
    degrees: RangeInclusive<usize>,
) -> Result<impl Strategy<Value = Modulus> + Clone, Error> {
    let (least, most) = (*degrees.start(), *degrees.end());
    Modulus::check_size(p, least).and(Modulus::check_size(p, most))?;
    if degrees.is_empty() {
        return Err(Error::invalid(format!("there is no degree from {least} to {most}")));
    }
    Ok((degrees, digits(p, most)).prop_map(move |(n, low)| Modulus::next_from(p, &low[..n])))
}

/// Draws as [`element`] does, and panics if the type's modulus defines no field.
impl<const P: u32, const N: usize, M: StaticModulus<P, N>> Arbitrary for Gf<P, N, M>
where
    Size<P, N>: Supported,
{
    type Parameters = ();
    type Strategy = BoxedStrategy<Self>;

    fn arbitrary_with((): ()) -> Self::Strategy {
        element(Self::default().field()).boxed()
    }
}

//! The multiplicative group: orders and primitive elements.

use super::{Field, FiniteField};
use crate::group::{PrimePowers, expand, order_factors};
use crate::primes::{WORK, expect_divisors, factor_within};
use crate::{Error, ErrorKind};
use num_bigint::BigUint;

/// The multiplicative group of a field, with the prime factors of its order q − 1.
///
/// A factor above 2^81 is taken as prime if it passes Miller's test to 32 bases or more.
///
/// ```
/// use kloosterman::field::UnitGroup;
/// use kloosterman::{Field, Gf2};
///
/// let aes = Field::<Gf2<8>>::new()?;
/// let units = UnitGroup::new(aes)?;
/// assert_eq!(units.order_of(aes.t())?, 51u8.into());
/// assert_eq!(units.primitive_element().to_string(), "t + 1");
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnitGroup<F: FiniteField> {
    field: Field<F>,
    factors: Vec<(BigUint, u32)>,
}

impl<F: FiniteField> UnitGroup<F> {
    /// Factors q − 1, which takes at most a few seconds.
    ///
    /// # Errors
    /// If that was not enough. The message has the number that did not split. Whether a field is
    /// refused does not depend on the machine.
    pub fn new(field: Field<F>) -> Result<Self, Error> {
        Self::with_factors(field, &[])
    }

    /// The same, helped by known divisors of q − 1. It is enough to give all large primes but one.
    ///
    /// # Errors
    /// If one of them does not divide q − 1, or a number that is left does not split.
    pub fn with_factors(field: Field<F>, divisors: &[BigUint]) -> Result<Self, Error> {
        Ok(Self { field, factors: unit_factors(F::CHARACTERISTIC, field.degree(), divisors)? })
    }

    /// The field.
    pub fn field(&self) -> Field<F> {
        self.field
    }

    /// The primes of q − 1 in rising order, with their exponents.
    pub fn factors(&self) -> &[(BigUint, u32)] {
        &self.factors
    }

    /// The least k > 0 with a^k = 1.
    ///
    /// # Errors
    /// If a is zero, or of another field.
    pub fn order_of(&self, a: F) -> Result<BigUint, Error> {
        self.field.check(a)?;
        expect_unit(a)?;
        Ok(order_dividing(a, &self.factors))
    }

    /// Whether a generates the group.
    pub fn is_primitive(&self, a: F) -> bool {
        self.order_of(a).is_ok_and(|order| order + 1u8 == self.field.order())
    }

    /// The least generator, as a base-p integer.
    pub fn primitive_element(&self) -> F {
        self.field.elements().find(|&a| self.is_primitive(a)).expect("the group is cyclic")
    }
}

/// The order of a. An element of a subfield needs only the factors of that subfield's group.
pub(super) fn multiplicative_order<F: FiniteField>(a: F) -> Result<BigUint, Error> {
    expect_unit(a)?;
    Ok(order_dividing(a, &unit_factors(F::CHARACTERISTIC, a.subfield_degree(), &[])?))
}

fn expect_unit<F: FiniteField>(a: F) -> Result<(), Error> {
    if a == a.field().zero() {
        Err(Error::invalid("0 has no multiplicative order"))
    } else {
        Ok(())
    }
}

/// The order of a, given the factors of a multiple of it.
fn order_dividing<F: FiniteField>(a: F, factors: &PrimePowers) -> BigUint {
    expand(&order_factors(a, &a.field().one(), factors, &|a, k| a.power(k)))
}

/// The factors of p^n − 1, with the help of a caller's divisors.
pub(super) fn unit_factors(
    p: u32,
    n: usize,
    given: &[BigUint],
) -> Result<Vec<(BigUint, u32)>, Error> {
    let units = BigUint::from(p).pow(n as u32) - 1u8;
    expect_divisors(given, &units, &format_args!("{p}^{n} - 1"))?;
    factor_units(p.into(), n, given, WORK).map_err(|composite| {
        let message = format!(
            "{p}^{n} - 1 could not be factored: give UnitGroup::with_factors the primes of \
             {composite}, which the Cunningham tables may list"
        );
        Error::new(ErrorKind::Limit, message)
    })
}

/// [`factor_within`] for p^n − 1, whose algebraic factors are known.
pub(super) fn factor_units(
    p: u64,
    n: usize,
    given: &[BigUint],
    work: u64,
) -> Result<Vec<(BigUint, u32)>, BigUint> {
    let power = |exponent: usize| BigUint::from(p).pow(exponent as u32);
    let mut hints = given.to_vec();
    for d in (1..=n).filter(|&d| n.is_multiple_of(d)) {
        // The gcds with p^d − 1 separate the cyclotomic factors. If p ≤ 3 and d = 2p·h with h odd,
        // the factor of d splits once more, by Aurifeuille's identity.
        hints.push(power(d) - 1u8);
        if p <= 3 && d as u64 % (4 * p) == 2 * p {
            let h = d / (2 * p as usize);
            hints.push(power(h) + power(h.div_ceil(2)) + 1u8);
        }
    }
    factor_within(power(n) - 1u8, &hints, work)
}

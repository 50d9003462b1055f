//! Discrete logarithms in a field.

use super::units::{factor_units, unit_factors};
use super::{Field, FiniteField, Modulus, OwnedField, OwnedGf};
use crate::error::brief;
use crate::group::{Group, PohligHellman, PrimePowers, expand, order_factors};
use crate::machine::check_memory;
use crate::primes::WORK;
use crate::{Error, ErrorKind};
use num_bigint::BigUint;
use std::fmt;

/// The primes in the order of a base may have this many bits. The greatest take 2^25 products.
const MAX_PRIME_BITS: u64 = 48;

/// The most baby steps for one prime. Their table then has 2^19 places, and takes 9 MB.
const MAX_TABLE: u64 = 450_000;

/// Discrete logarithms to one base. It keeps the tables that all of them use.
///
/// The method is Pohlig and Hellman's, which takes about √ℓ products for each prime ℓ in the order
/// of the base. Those primes must be below 2^48.
///
/// ```
/// use kloosterman::field::Logarithms;
/// use kloosterman::{Field, FiniteField, Gf2};
///
/// let field = Field::<Gf2<64>>::new()?;
/// let k = Logarithms::new(field)?.of(field.parse("t + 1")?)?;
/// assert_eq!(field.t().power(&k), field.parse("t + 1")?);
///
/// // In the field of AES, t is not primitive, but t + 1 is.
/// let aes = Field::<Gf2<8>>::new()?;
/// assert!(Logarithms::new(aes).is_err());
/// assert_eq!(Logarithms::with_base(aes.parse("t + 1")?)?.of(aes.t())?, 25u8.into());
/// # Ok::<(), kloosterman::Error>(())
/// ```
pub struct Logarithms {
    /// Owned elements let one copy of the code serve every type, and let the tables be cached.
    base: OwnedGf,
    method: PohligHellman<OwnedField>,
}

impl Logarithms {
    /// Logarithms to the base t, which every element but 0 has.
    ///
    /// # Errors
    /// If q − 1 has a prime factor above 2^48 or a factor that does not split quickly, or if t is
    /// not primitive. The message says which.
    pub fn new<F: FiniteField>(field: Field<F>) -> Result<Self, Error> {
        Self::for_modulus(&field.modulus())
    }

    pub(super) fn for_modulus(modulus: &Modulus) -> Result<Self, Error> {
        let (field, p, n) =
            (OwnedField::new(modulus.clone()), modulus.characteristic(), modulus.degree());
        let remedy = Modulus::conway(p, n).map_or("a primitive modulus", |_| "Modulus::conway");
        let t = (!field.t().is_zero()).then(|| field.t());
        let method = to_base_t(field.clone(), t, (p.into(), n), modulus, remedy)?;
        Ok(Self { base: field.t(), method })
    }

    /// Logarithms to any base, which only its powers have.
    ///
    /// # Errors
    /// If the base is 0, its order has a prime factor above 2^48, or that order cannot be found
    /// since q − 1 is [too hard to factor](super::UnitGroup::new).
    pub fn with_base<F: FiniteField>(base: F) -> Result<Self, Error> {
        Self::in_subfield(base, base.subfield_degree(), &[])
    }

    /// The same, helped by known divisors of q − 1 as [`UnitGroup`](super::UnitGroup::with_factors) is.
    ///
    /// # Errors
    /// As for [`with_base`](Self::with_base), or if one of them does not divide q − 1.
    pub fn with_factors<F: FiniteField>(base: F, divisors: &[BigUint]) -> Result<Self, Error> {
        Self::in_subfield(base, base.field().degree(), divisors)
    }

    fn in_subfield<F: FiniteField>(base: F, n: usize, divisors: &[BigUint]) -> Result<Self, Error> {
        let field = OwnedField::new(base.field().modulus());
        let base = field.element(base)?;
        if base.is_zero() {
            return Err(Error::invalid("0 is no base for logarithms"));
        }
        let units = unit_factors(F::CHARACTERISTIC, n, divisors)?;
        let factors = order_factors(base.clone(), &field.one(), &units, &OwnedGf::power);
        expect_small(&factors, &format_args!("the order of {}", brief(&base)))?;
        Ok(Self { method: with_tables(field, base.clone(), &factors), base })
    }

    /// The multiplicative order of the base.
    pub fn order(&self) -> &BigUint {
        self.method.order()
    }

    /// The least k ≥ 0 for which the k-th power of the base is a.
    ///
    /// # Errors
    /// If a is 0, is of another field, or is no power of the base.
    pub fn of<F: FiniteField>(&self, a: F) -> Result<BigUint, Error> {
        self.of_owned(self.base.field().element(a)?)
    }

    pub(super) fn of_owned(&self, a: OwnedGf) -> Result<BigUint, Error> {
        if a.is_zero() {
            return Err(Error::invalid("0 has no logarithm"));
        }
        // A cyclic group has only one subgroup of each order.
        if a.power(self.order()) != a.field().one() {
            let (a, base, order) = (brief(&a), brief(&self.base), brief(self.order()));
            return Err(Error::invalid(format!(
                "{a} is no power of {base}, which is not primitive: its order is {order}"
            )));
        }
        Ok(self.method.logarithm(a))
    }

    pub(super) fn field(&self) -> &OwnedField {
        self.base.field()
    }
}

impl fmt::Debug for Logarithms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "logarithms to the base {} in {:?}", self.base, self.base.field())
    }
}

/// Logarithms to the base t in GF(p^n), for any p. `t` is `None` if the root of the modulus is 0.
pub(super) fn to_base_t<G: Group>(
    units: G,
    t: Option<G::Element>,
    (p, n): (u64, usize),
    modulus: &dyn fmt::Display,
    remedy: &str,
) -> Result<PohligHellman<G>, Error> {
    // Only small primes are of use here, and a part of the usual work finds them.
    let factors = factor_units(p, n, &[], WORK / 8).map_err(|composite| {
        let message = format!(
            "{p}^{n} - 1 most likely has a prime factor that is too large for logarithms: its \
             divisor {} did not split into primes below 2^{MAX_PRIME_BITS}",
            brief(&composite)
        );
        Error::new(ErrorKind::Limit, message)
    })?;
    expect_small(&factors, &format_args!("{p}^{n} - 1"))?;
    let refusal = |reason: &str| {
        let modulus = brief(modulus);
        Error::invalid(format!(
            "t is not primitive modulo {modulus}, since {reason}: choose {remedy}"
        ))
    };
    let t = t.ok_or_else(|| refusal("it is 0"))?;
    let one = units.power(&t, &BigUint::ZERO);
    let order = order_factors(t.clone(), &one, &factors, &|a, k| units.power(a, k));
    if order != factors {
        return Err(refusal(&format!("its order is {}, not {p}^{n} - 1", brief(&expand(&order)))));
    }
    Ok(with_tables(units, t, &factors))
}

/// Refuses a number, which has this name, if one of its primes would take too long.
fn expect_small(factors: &PrimePowers, name: &dyn fmt::Display) -> Result<(), Error> {
    match factors.last() {
        Some((prime, _)) if prime.bits() > MAX_PRIME_BITS => {
            let message = format!(
                "{name} has the prime factor {}, which is too large for logarithms: the limit is \
                 2^{MAX_PRIME_BITS}",
                brief(prime)
            );
            Err(Error::new(ErrorKind::Limit, message))
        }
        _ => Ok(()),
    }
}

/// Where memory is short, the larger primes go without tables, and so take longer.
fn with_tables<G: Group>(units: G, base: G::Element, factors: &PrimePowers) -> PohligHellman<G> {
    let large = factors.iter().filter(|(prime, _)| prime.bits() > 16).count();
    let has_room = large == 0 || check_memory("logarithms", 1e7 * large as f64).is_ok();
    PohligHellman::new(units, base, factors, if has_room { MAX_TABLE } else { 1 << 10 })
}

impl Group for OwnedField {
    type Element = OwnedGf;

    fn multiply(&self, a: &mut OwnedGf, b: &OwnedGf) {
        *a *= b;
    }

    fn power(&self, a: &OwnedGf, k: &BigUint) -> OwnedGf {
        a.power(k)
    }

    fn words(&self, a: &OwnedGf) -> impl Iterator<Item = u64> {
        a.planes().as_flattened().iter().copied()
    }
}

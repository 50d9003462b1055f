//! Fields of any characteristic, for the sums that are defined over all of them.

use super::terms::general_polynomial;
use super::word_poly::{PolynomialsModulo, digits, widen};
use super::{FiniteField, MAX_DEGREE, Modulus};
use crate::error::brief;
use crate::group::Group;
use crate::modular::IntegersMod;
use crate::primes::factor;
use crate::{Error, ErrorKind};
use num_bigint::BigUint;
use rand_core::Rng;
use std::fmt;
use std::ops::{Add, Mul};
use std::sync::Arc;

/// A field has at most 2^this elements, which is room for GF(3^1024).
const MAX_BITS: u64 = 2048;

/// GF(p^n) = GF(p)\[t\]/(f) for any prime p below 2^64, chosen at run time. Clones are cheap.
///
/// It names the arguments of [`HyperSums`](crate::sum::HyperSums). Its arithmetic is plain, and far
/// slower than that of a [`FiniteField`].
///
/// ```
/// use kloosterman::field::GeneralField;
///
/// let field = GeneralField::new(5, 3)?;
/// assert_eq!(format!("{field:#}"), "GF(5^3) modulo t^3 + t + 1");
/// let a = field.from_coefficients(&[2, 0, 1])?;
/// assert_eq!((&a * &field.t()).to_string(), "t + 4");
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct GeneralField {
    p: u64,
    modulus: Arc<[u64]>,
}

/// An element of a [`GeneralField`]. Any element of a [`FiniteField`] converts to one.
///
/// The operators `+` and `*` take references, and panic if the fields differ.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct GeneralElement {
    field: GeneralField,
    coefficients: Vec<u64>,
}

impl GeneralField {
    /// GF(p^n) with its default modulus: of the monic irreducible polynomials with a constant term,
    /// the least as a base-p integer. For p = 2 and 3 that is [`Modulus::least`].
    ///
    /// # Errors
    /// If p is not prime, n is not from 1 to 1024, or p^n exceeds 2^2048.
    pub fn new(p: u64, n: usize) -> Result<Self, Error> {
        Self::check_size(p, n)?;
        if let Some(modulus) = u32::try_from(p).ok().and_then(|p| Modulus::least(p, n).ok()) {
            return Ok(Self::from(&modulus));
        }
        let mut f = vec![0; n + 1];
        f[n] = 1;
        // Some t^n + c is irreducible just if each prime in n, and 4 if it divides n, divides p − 1.
        // If none is, trying all p of them could take for ever.
        let divides = |l: u128| u128::from(p - 1).is_multiple_of(l);
        if !(factor(n as u128).iter().all(|&(l, _)| divides(l))
            && (!n.is_multiple_of(4) || divides(4)))
        {
            f[1] = 1;
        }
        while f[0] == 0 || PolynomialsModulo(p).least_factor_degree(&f).is_some() {
            let carries = f.iter().take_while(|&&c| c == p - 1).count();
            f[..carries].fill(0);
            f[carries] += 1;
        }
        Ok(Self { p, modulus: f.into() })
    }

    /// The field whose modulus has these coefficients, constant term first and leading 1 last.
    ///
    /// # Errors
    /// If it is reducible or not monic, a coefficient is p or more, or [`new`](Self::new) would
    /// refuse p and the degree.
    pub fn with_modulus(p: u64, coefficients: &[u64]) -> Result<Self, Error> {
        let n = coefficients.iter().rposition(|&c| c != 0).unwrap_or(0);
        Self::check_size(p, n)?;
        check_coefficients(p, coefficients)?;
        let f = &coefficients[..=n];
        let name = || format!("the modulus {}", brief(&general_polynomial(f)));
        if let Some(d) = PolynomialsModulo(p).least_factor_degree(f) {
            let message =
                format!("{} is reducible over GF({p}): it has a factor of degree {d}", name());
            return Err(Error::new(ErrorKind::Reducible, message));
        }
        if f[n] != 1 {
            return Err(Error::invalid(format!("{} is not monic: divide it by {}", name(), f[n])));
        }
        Ok(Self { p, modulus: f.into() })
    }

    pub(super) fn check_size(p: u64, n: usize) -> Result<(), Error> {
        if p < 2 || factor(p.into()) != [(p.into(), 1)] {
            return Err(Error::invalid(format!("the characteristic must be a prime, not {p}")));
        }
        let refuse = |message| Err(Error::new(ErrorKind::Limit, message));
        if !(1..=MAX_DEGREE).contains(&n) {
            return refuse(format!("the degree must be from 1 to {MAX_DEGREE}, not {n}"));
        }
        if BigUint::from(p).pow(n as u32).bits() > MAX_BITS {
            return refuse(format!("GF({p}^{n}) has more than the limit of 2^{MAX_BITS} elements"));
        }
        Ok(())
    }

    /// The prime p.
    pub fn characteristic(&self) -> u64 {
        self.p
    }

    /// The degree n.
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The number q = p^n of elements.
    pub fn order(&self) -> BigUint {
        BigUint::from(self.p).pow(self.degree() as u32)
    }

    /// The n + 1 coefficients of the modulus, constant term first.
    pub fn modulus(&self) -> &[u64] {
        &self.modulus
    }

    /// The modulus as a polynomial in t.
    pub fn modulus_text(&self) -> String {
        general_polynomial(&self.modulus)
    }

    /// The root t of the modulus.
    pub fn t(&self) -> GeneralElement {
        self.reduce(vec![0, 1])
    }

    /// The element with these coefficients, constant term first. Those left out are zero.
    ///
    /// # Errors
    /// If one is p or more, or one of t^n or a higher power is not zero.
    pub fn from_coefficients(&self, coefficients: &[u64]) -> Result<GeneralElement, Error> {
        check_coefficients(self.p, coefficients)?;
        match coefficients.iter().rposition(|&c| c != 0).filter(|&top| top >= self.degree()) {
            Some(top) => Err(Error::invalid(format!("no element of {self} has a term in t^{top}"))),
            None => Ok(self.reduce(coefficients.to_vec())),
        }
    }

    /// The element whose coefficients are the base-p digits of an integer.
    ///
    /// # Errors
    /// If the integer is q or more.
    pub fn from_integer(&self, integer: &BigUint) -> Result<GeneralElement, Error> {
        if *integer >= self.order() {
            let message =
                format!("an integer for {self} must be below {}^{}", self.p, self.degree());
            return Err(Error::invalid(message));
        }
        Ok(self.reduce(digits(self.p, integer)))
    }

    /// A uniformly random element.
    pub fn random<R: Rng + ?Sized>(&self, rng: &mut R) -> GeneralElement {
        let draws = std::iter::repeat_with(|| rng.next_u64() >> self.p.leading_zeros());
        self.reduce(draws.filter(|&c| c < self.p).take(self.degree()).collect())
    }

    /// The residue of a polynomial whose coefficients are below p.
    pub(crate) fn reduce(&self, polynomial: Vec<u64>) -> GeneralElement {
        let coefficients = PolynomialsModulo(self.p).remainder(polynomial, &self.modulus);
        GeneralElement { field: self.clone(), coefficients }
    }

    /// Refuses an element of another field.
    pub(crate) fn check(&self, a: &GeneralElement) -> Result<(), Error> {
        if a.field == *self {
            return Ok(());
        }
        let [found, expected] = [&a.field, self].map(|field| brief(&format_args!("{field:#}")));
        let message = format!("the element is in {found}, not in {expected}");
        Err(Error::new(ErrorKind::FieldMismatch, message))
    }

    /// Tr(t^k) for k < n, which are the power sums of the roots of f, by Newton's identities.
    pub(crate) fn traces_of_basis(&self) -> Vec<u64> {
        let (ring, f, n) = (IntegersMod::new(self.p), &self.modulus, self.degree());
        let mut traces = vec![ring.reduce(n as u64)];
        for k in 1..n {
            let terms = (1..k).map(|i| ring.mul(f[n - i], traces[k - i]));
            traces.push(ring.neg(terms.fold(ring.mul(k as u64, f[n - k]), |x, y| ring.add(x, y))));
        }
        traces
    }
}

fn check_coefficients(p: u64, coefficients: &[u64]) -> Result<(), Error> {
    match coefficients.iter().enumerate().find(|&(_, &c)| c >= p) {
        None => Ok(()),
        Some((i, c)) => Err(Error::invalid(format!(
            "the coefficient of t^{i} is {c}, but must be less than {p}"
        ))),
    }
}

impl GeneralElement {
    /// The field.
    pub fn field(&self) -> &GeneralField {
        &self.field
    }

    /// The coefficients of 1, t, t², …, up to the last that is not zero.
    pub fn coefficients(&self) -> &[u64] {
        &self.coefficients
    }

    /// The integer whose base-p digits are the coefficients.
    pub fn to_integer(&self) -> BigUint {
        self.coefficients.iter().rev().fold(BigUint::ZERO, |high, &c| high * self.field.p + c)
    }

    /// The k-th power, where 0^0 is 1.
    #[must_use]
    pub fn pow(&self, k: &BigUint) -> Self {
        let GeneralField { p, modulus } = &self.field;
        self.field.reduce(PolynomialsModulo(*p).power(&self.coefficients, k, modulus))
    }

    /// The trace to GF(p).
    pub fn trace(&self) -> u64 {
        let (ring, traces) = (IntegersMod::new(self.field.p), self.field.traces_of_basis());
        self.coefficients.iter().zip(traces).fold(0, |sum, (&c, t)| ring.add(sum, ring.mul(c, t)))
    }

    fn common_ring(&self, other: &Self) -> PolynomialsModulo {
        self.field.check(other).unwrap_or_else(|error| panic!("{error}"));
        PolynomialsModulo(self.field.p)
    }
}

impl Add for &GeneralElement {
    type Output = GeneralElement;

    fn add(self, other: Self) -> GeneralElement {
        let ring = self.common_ring(other);
        self.field.reduce(ring.sum(self.coefficients.clone(), 1, &other.coefficients))
    }
}

impl Mul for &GeneralElement {
    type Output = GeneralElement;

    fn mul(self, other: Self) -> GeneralElement {
        self.field.reduce(self.common_ring(other).product(&self.coefficients, &other.coefficients))
    }
}

/// The units.
impl Group for GeneralField {
    type Element = GeneralElement;

    fn multiply(&self, a: &mut GeneralElement, b: &GeneralElement) {
        *a = &*a * b;
    }

    fn power(&self, a: &GeneralElement, k: &BigUint) -> GeneralElement {
        a.pow(k)
    }

    fn words(&self, a: &GeneralElement) -> impl Iterator<Item = u64> {
        a.coefficients.iter().copied()
    }
}

impl From<&Modulus> for GeneralField {
    fn from(modulus: &Modulus) -> Self {
        Self { p: modulus.characteristic().into(), modulus: widen(modulus.coefficients()).into() }
    }
}

impl<F: FiniteField> From<F> for GeneralElement {
    fn from(a: F) -> Self {
        GeneralField::from(&a.field().modulus()).reduce(widen(&a.coefficients()))
    }
}

/// `GF(5^3)`, and with `{:#}` also the modulus.
impl fmt::Display for GeneralField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({}^{})", self.p, self.degree())?;
        if f.alternate() { write!(f, " modulo {}", self.modulus_text()) } else { Ok(()) }
    }
}

impl fmt::Debug for GeneralField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")
    }
}

impl fmt::Display for GeneralElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&general_polynomial(&self.coefficients))
    }
}

impl fmt::Debug for GeneralElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}", self.field)
    }
}

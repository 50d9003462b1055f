//! A field as a whole.

use super::{FiniteField, Modulus, characteristic_of};
use crate::characteristic::Characteristic;
use crate::{Error, ErrorKind};
use num_bigint::BigUint;
use rand_core::Rng;
use std::{borrow::Borrow, fmt};

/// The field whose elements have the type `F`. It is `Copy`, and has size 0 for a [`Gf`](super::Gf).
///
/// ```
/// use kloosterman::{Field, FiniteField, Gf3};
///
/// let field = Field::<Gf3<4>>::new()?;
/// assert_eq!(field.modulus().to_string(), "t^4 + t + 2");
/// assert_eq!(field.elements().filter(|a| a.trace() == 0).count(), 27);
/// assert_eq!(field.from_coefficients(&[2, 0, 1])?.to_string(), "t^2 + 2");
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Field<F: FiniteField> {
    context: F::Context,
}

impl<F: FiniteField<Context = ()>> Field<F> {
    /// The field of a type that is fixed at compile time.
    ///
    /// # Errors
    /// If the type's modulus is reducible, malformed or of the wrong degree.
    pub fn new() -> Result<Self, Error> {
        Self::from_context(())
    }
}

impl<F: FiniteField> Field<F> {
    /// The field with this [context](FiniteField::Context).
    ///
    /// # Errors
    /// If its modulus defines no field of the type's characteristic.
    pub fn from_context(context: F::Context) -> Result<Self, Error> {
        F::modulus_of(context)?.expect_characteristic(F::CHARACTERISTIC)?;
        Ok(Self { context })
    }

    /// For a context that comes from an element, and so is known to be good.
    #[inline]
    pub(super) fn trusted(context: F::Context) -> Self {
        Self { context }
    }

    /// Refuses a type that implements the wrong one of `BinaryField` and `TernaryField`.
    #[inline]
    pub(crate) fn expect_characteristic(marked: Characteristic) -> Result<(), Error> {
        let (marker, p) = match marked {
            Characteristic::Two => ("BinaryField", 2),
            Characteristic::Three => ("TernaryField", 3),
        };
        let (name, found) = (std::any::type_name::<F>(), F::CHARACTERISTIC);
        if found == p {
            return Ok(());
        }
        let message =
            format!("`{name}` implements `{marker}`, but its characteristic is {found}, not {p}");
        Err(Error::new(ErrorKind::FieldMismatch, message))
    }

    /// Refuses an element of another field, which only fields chosen at run time allow.
    #[inline]
    pub(crate) fn check(self, a: F) -> Result<(), Error> {
        if a.field() == self { Ok(()) } else { Err(a.field().modulus().mismatch(&self.modulus())) }
    }

    /// [`check`](Self::check) for each element.
    pub(crate) fn check_all(self, elements: &[F]) -> Result<(), Error> {
        elements.iter().try_for_each(|&a| self.check(a))
    }

    /// Panics where [`check`](Self::check) returns an error.
    #[inline]
    #[track_caller]
    pub(crate) fn assert_contains(self, a: F) {
        if let Err(error) = self.check(a) {
            panic!("{error}");
        }
    }

    /// The [context](FiniteField::Context) of this field.
    #[inline]
    pub fn context(self) -> F::Context {
        self.context
    }

    /// The prime p.
    #[inline]
    pub fn characteristic(self) -> u32 {
        F::CHARACTERISTIC
    }

    /// The degree n over GF(p).
    #[inline]
    pub fn degree(self) -> usize {
        F::degree_of(self.context)
    }

    /// The number of elements, q = p^n.
    pub fn order(self) -> BigUint {
        BigUint::from(F::CHARACTERISTIC).pow(self.degree() as u32)
    }

    /// The irreducible polynomial f that defines the field.
    pub fn modulus(self) -> Modulus {
        F::modulus_of(self.context).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The additive identity.
    #[inline]
    pub fn zero(self) -> F {
        self.constant(0)
    }

    /// The multiplicative identity.
    #[inline]
    pub fn one(self) -> F {
        self.constant(1)
    }

    /// An integer's residue modulo p. To read it as digits, use [`from_integer`](Self::from_integer).
    #[inline]
    pub fn constant(self, residue: i64) -> F {
        F::constant_in(self.context, residue)
    }

    /// The class of t, a root of the modulus. It need not generate the multiplicative group.
    pub fn t(self) -> F {
        (self.basis().nth(1))
            .unwrap_or_else(|| self.constant(-i64::from(self.modulus().coefficients()[0])))
    }

    /// The polynomial basis 1, t, …, t^(n−1).
    pub fn basis(self) -> impl Iterator<Item = F> {
        (0..self.degree()).map(move |k| F::from_fn(self.context, |i| u8::from(i == k)))
    }

    /// The elements βⱼ for which Tr(tⁱ·βⱼ) is 1 if i = j, and 0 if not. By Euler's lemma they are the
    /// coefficients of f(X)/(X − t), divided by f′(t).
    pub(crate) fn dual_basis(self) -> Vec<F> {
        let (modulus, t) = (self.modulus(), self.t());
        let (mut basis, mut derivative, mut last) = (Vec::new(), self.zero(), self.zero());
        for &coefficient in modulus.coefficients()[1..].iter().rev() {
            last = last * t + self.constant(coefficient.into());
            derivative = derivative * t + last;
            basis.push(last);
        }
        let inverse = derivative.inverse().expect("an irreducible polynomial has simple roots");
        basis.iter().rev().map(|&element| element * inverse).collect()
    }

    /// An element of trace 1: ± the first element of the [basis](Self::basis) whose trace is not zero.
    pub(crate) fn unit_trace(self) -> F {
        let first = self.basis().find(|e| e.trace() != 0).expect("the trace is not the zero map");
        first * self.constant(first.trace().into())
    }

    /// The element with these coefficients, constant term first; missing ones are zero.
    ///
    /// # Errors
    /// If a coefficient is p or more, or one beyond t^(n−1) is not zero.
    pub fn from_coefficients(self, coefficients: &[u8]) -> Result<F, Error> {
        super::modulus::check_digits(F::CHARACTERISTIC, coefficients)?;
        match coefficients.iter().rposition(|&digit| digit != 0) {
            Some(top) if top >= self.degree() => Err(Error::invalid(format!(
                "an element of {self} has {} coefficients, but that of t^{top} is not zero",
                self.degree()
            ))),
            _ => Ok(F::from_fn(self.context, |i| coefficients.get(i).copied().unwrap_or(0))),
        }
    }

    /// The element whose coefficients are the base-p digits of an integer.
    ///
    /// # Errors
    /// If the integer is p^n or more.
    pub fn from_integer(self, integer: impl Into<BigUint>) -> Result<F, Error> {
        let integer = integer.into();
        if integer >= self.order() {
            let (p, n) = (F::CHARACTERISTIC, self.degree());
            let message =
                format!("the integer is not below {p}^{n}, so it is no element of {self}");
            return Err(Error::invalid(message));
        }
        self.from_coefficients(&integer.to_radix_le(F::CHARACTERISTIC))
    }

    /// The number of bytes in which an element is written: the least that can hold p^n − 1.
    pub fn byte_len(self) -> usize {
        match characteristic_of::<F>() {
            Characteristic::Two => self.degree().div_ceil(8),
            Characteristic::Three => self.order().bits().div_ceil(8) as usize,
        }
    }

    /// Reads what [`FiniteField::to_bytes_be`] writes, as in SEC 1, section 2.3.6.
    ///
    /// # Errors
    /// If there are not [`byte_len`](Self::byte_len) bytes, or their integer is p^n or more.
    pub fn from_bytes_be(self, bytes: &[u8]) -> Result<F, Error> {
        self.from_integer(BigUint::from_bytes_be(self.expect_length(bytes)?))
    }

    /// Reads what [`FiniteField::to_bytes_le`] writes.
    ///
    /// # Errors
    /// As for [`from_bytes_be`](Self::from_bytes_be).
    pub fn from_bytes_le(self, bytes: &[u8]) -> Result<F, Error> {
        self.from_integer(BigUint::from_bytes_le(self.expect_length(bytes)?))
    }

    fn expect_length(self, bytes: &[u8]) -> Result<&[u8], Error> {
        let (found, expected) = (bytes.len(), self.byte_len());
        if found == expected {
            return Ok(bytes);
        }
        Err(Error::invalid(format!("an element of {self} takes {expected} bytes, not {found}")))
    }

    /// The sum of elements of this field, or of references to them: zero if there are none.
    ///
    /// Unlike [`Iterator::sum`], it needs no bound besides [`FiniteField`].
    pub fn sum(self, terms: impl IntoIterator<Item: Borrow<F>>) -> F {
        terms.into_iter().fold(self.zero(), |sum, term| sum + *term.borrow())
    }

    /// The product of elements of this field, or of references to them: one if there are none.
    pub fn product(self, factors: impl IntoIterator<Item: Borrow<F>>) -> F {
        factors.into_iter().fold(self.one(), |product, factor| product * *factor.borrow())
    }

    /// A uniformly random element, which may be zero.
    #[inline]
    pub fn random<R: Rng + ?Sized>(self, rng: &mut R) -> F {
        F::random_in(self.context, rng)
    }

    /// All elements, from zero, in the order of their [integers](FiniteField::to_integer).
    pub fn elements(self) -> Elements<F> {
        Elements { field: self, digits: Some(vec![0; self.degree()]) }
    }
}

/// Prints `GF(p^n)`.
impl<F: FiniteField> fmt::Display for Field<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("GF({}^{})", F::CHARACTERISTIC, self.degree()))
    }
}

impl<F: FiniteField> fmt::Debug for Field<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} modulo {}", self.modulus())
    }
}

/// The iterator of [`Field::elements`].
#[derive(Clone, Debug)]
pub struct Elements<F: FiniteField> {
    field: Field<F>,
    digits: Option<Vec<u8>>,
}

impl<F: FiniteField> Iterator for Elements<F> {
    type Item = F;

    fn next(&mut self) -> Option<F> {
        let digits = self.digits.as_mut()?;
        let element = F::from_fn(self.field.context, |i| digits[i]);
        if !super::vector::increment(F::CHARACTERISTIC, digits) {
            self.digits = None;
        }
        Some(element)
    }
}

impl<F: FiniteField> std::iter::FusedIterator for Elements<F> {}

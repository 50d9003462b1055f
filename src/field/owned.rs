//! Run-time fields and elements that borrow nothing.

use super::runtime::sums_and_products;
use super::size::{Size, Supported};
use super::{DynGf, Field, FiniteField, MAX_DEGREE, Modulus, RuntimeField};
use crate::{Error, ErrorKind};
use num_bigint::BigUint;
use num_traits::PrimInt;
use rand_core::Rng;
use std::hash::{Hash, Hasher};
use std::{borrow::Borrow, cmp::Ordering, fmt, ops, sync::Arc};

/// A shared [`RuntimeField`], to which it dereferences, whose elements keep it alive.
///
/// Clones are cheap and share one set of tables, which is freed with the last clone or element.
///
/// ```
/// use kloosterman::field::OwnedField;
/// use kloosterman::{Modulus, is_kloosterman_zero};
///
/// let field = OwnedField::new(Modulus::least(2, 75)?);
/// let a = field.parse("0x6f11bb84eb0ed5416a5")?;
/// let square = std::thread::spawn(move || &a * &a).join().unwrap();
/// assert!(is_kloosterman_zero(square.in_field(field.binary()?)?));
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct OwnedField(Arc<RuntimeField>);

/// An element of an [`OwnedField`] of either characteristic, which can be stored or sent anywhere.
///
/// It is not `Copy`, and so not a [`FiniteField`]: [`in_field`](Self::in_field) hands it to the
/// algorithms, and [`OwnedField::element`] takes their results back.
///
/// # Panics
/// As for [`DynGf`], an operator or `<` panics if its operands have different moduli, and so does
/// an iterator's empty `sum` or `product`.
#[derive(Clone, PartialEq, Eq)]
pub struct OwnedGf {
    digits: Stored,
    field: OwnedField,
}

/// The variant is that of the field's characteristic.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stored {
    Binary(<Size<2, MAX_DEGREE> as Supported>::Limbs),
    Ternary(<Size<3, MAX_DEGREE> as Supported>::Limbs),
}

impl From<DynGf<'_, 2>> for Stored {
    fn from(a: DynGf<'_, 2>) -> Self {
        Self::Binary(a.into_limbs())
    }
}

impl From<DynGf<'_, 3>> for Stored {
    fn from(a: DynGf<'_, 3>) -> Self {
        Self::Ternary(a.into_limbs())
    }
}

/// Evaluates `$body` with `$field` bound to the [`Field`] of an [`OwnedField`].
macro_rules! with_field {
    ($owned:expr, |$field:ident| $body:expr) => {
        if $owned.characteristic() == 2 {
            let $field = $owned.borrowed::<2>();
            $body
        } else {
            let $field = $owned.borrowed::<3>();
            $body
        }
    };
}

/// Evaluates `$body` with one or two elements bound as [`DynGf`].
macro_rules! with_elements {
    ($owned:expr, |$a:ident| $body:expr) => {
        match $owned.digits {
            Stored::Binary(limbs) => {
                let $a = DynGf::from_limbs($owned.field.borrowed::<2>(), limbs);
                $body
            }
            Stored::Ternary(limbs) => {
                let $a = DynGf::from_limbs($owned.field.borrowed::<3>(), limbs);
                $body
            }
        }
    };
    ($left:expr, $right:expr, |$a:ident, $b:ident| $body:expr) => {
        match ($left.digits, $right.digits) {
            (Stored::Binary(a), Stored::Binary(b)) => {
                let $a = DynGf::from_limbs($left.field.borrowed::<2>(), a);
                let $b = DynGf::from_limbs($right.field.borrowed::<2>(), b);
                $body
            }
            (Stored::Ternary(a), Stored::Ternary(b)) => {
                let $a = DynGf::from_limbs($left.field.borrowed::<3>(), a);
                let $b = DynGf::from_limbs($right.field.borrowed::<3>(), b);
                $body
            }
            _ => super::runtime::mixed($left.field.modulus(), $right.field.modulus()),
        }
    };
}

impl OwnedField {
    /// The field that a modulus defines.
    pub fn new(modulus: Modulus) -> Self {
        RuntimeField::new(modulus).into()
    }

    /// The prime p.
    pub fn characteristic(&self) -> u32 {
        self.modulus().characteristic()
    }

    /// The degree n over GF(p).
    pub fn degree(&self) -> usize {
        self.modulus().degree()
    }

    /// The number of elements, q = p^n.
    pub fn order(&self) -> BigUint {
        with_field!(self, |field| field.order())
    }

    /// The additive identity.
    pub fn zero(&self) -> OwnedGf {
        self.constant(0)
    }

    /// The multiplicative identity.
    pub fn one(&self) -> OwnedGf {
        self.constant(1)
    }

    /// An integer's residue modulo p.
    pub fn constant(&self, residue: i64) -> OwnedGf {
        with_field!(self, |field| self.own(field.constant(residue)))
    }

    /// The class of t, a root of the modulus.
    pub fn t(&self) -> OwnedGf {
        with_field!(self, |field| self.own(field.t()))
    }

    /// A uniformly random element, which may be zero.
    pub fn random<R: Rng + ?Sized>(&self, rng: &mut R) -> OwnedGf {
        with_field!(self, |field| self.own(field.random(rng)))
    }

    /// Reads an element.
    ///
    /// # Errors
    /// As [`Field::parse`].
    pub fn parse(&self, text: &str) -> Result<OwnedGf, Error> {
        with_field!(self, |field| Ok(self.own(field.parse(text)?)))
    }

    /// The element with these coefficients, constant term first.
    ///
    /// # Errors
    /// As [`Field::from_coefficients`].
    pub fn from_coefficients(&self, coefficients: &[u8]) -> Result<OwnedGf, Error> {
        with_field!(self, |field| Ok(self.own(field.from_coefficients(coefficients)?)))
    }

    /// The element whose coefficients are the base-p digits of an integer.
    ///
    /// # Errors
    /// If the integer is p^n or more.
    pub fn from_integer(&self, integer: impl Into<BigUint>) -> Result<OwnedGf, Error> {
        with_field!(self, |field| Ok(self.own(field.from_integer(integer)?)))
    }

    /// An owned copy of an element of any type.
    ///
    /// # Errors
    /// If it has another modulus.
    pub fn element<F: FiniteField>(&self, a: F) -> Result<OwnedGf, Error> {
        expect_modulus(&F::modulus_of(a.context())?, self.modulus())?;
        Ok(with_field!(self, |field| self.own(copy_into(field, &a))))
    }

    /// The number of bytes in which an element is written.
    pub fn byte_len(&self) -> usize {
        with_field!(self, |field| field.byte_len())
    }

    /// Reads what [`OwnedGf::to_bytes_be`] writes.
    ///
    /// # Errors
    /// As [`Field::from_bytes_be`].
    pub fn from_bytes_be(&self, bytes: &[u8]) -> Result<OwnedGf, Error> {
        with_field!(self, |field| Ok(self.own(field.from_bytes_be(bytes)?)))
    }

    /// Reads what [`OwnedGf::to_bytes_le`] writes.
    ///
    /// # Errors
    /// As [`Field::from_bytes_le`].
    pub fn from_bytes_le(&self, bytes: &[u8]) -> Result<OwnedGf, Error> {
        with_field!(self, |field| Ok(self.own(field.from_bytes_le(bytes)?)))
    }

    /// The sum of elements of this field, or of references to them: zero if there are none.
    pub fn sum(&self, terms: impl IntoIterator<Item: Borrow<OwnedGf>>) -> OwnedGf {
        terms.into_iter().fold(self.zero(), |sum, term| sum + term)
    }

    /// The product of elements of this field, or of references to them: one if there are none.
    pub fn product(&self, factors: impl IntoIterator<Item: Borrow<OwnedGf>>) -> OwnedGf {
        factors.into_iter().fold(self.one(), |product, factor| product * factor)
    }

    fn borrowed<const P: u32>(&self) -> Field<DynGf<'_, P>>
    where
        Size<P, MAX_DEGREE>: Supported,
    {
        self.0.field().expect("the caller has looked at the characteristic")
    }

    fn own(&self, a: impl Into<Stored>) -> OwnedGf {
        OwnedGf { digits: a.into(), field: self.clone() }
    }
}

#[inline]
fn copy_into<F: FiniteField>(field: Field<F>, a: &impl FiniteField) -> F {
    F::from_digit_planes(field.context(), |limb| a.digit_planes(limb))
}

fn expect_modulus(found: &Modulus, expected: &Modulus) -> Result<(), Error> {
    if found == expected {
        return Ok(());
    }
    let message = format!("the element has the modulus {found:?}, not {expected:?}");
    Err(Error::new(ErrorKind::FieldMismatch, message))
}

impl From<RuntimeField> for OwnedField {
    fn from(field: RuntimeField) -> Self {
        Self(Arc::new(field))
    }
}

impl ops::Deref for OwnedField {
    type Target = RuntimeField;

    fn deref(&self) -> &RuntimeField {
        &self.0
    }
}

impl Hash for OwnedField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.modulus().hash(state);
    }
}

/// Prints `GF(p^n)`.
impl fmt::Display for OwnedField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_field!(self, |field| fmt::Display::fmt(&field, f))
    }
}

impl fmt::Debug for OwnedField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_field!(self, |field| fmt::Debug::fmt(&field, f))
    }
}

/// Methods of [`FiniteField`] whose result is an element, perhaps an element, or a plain value.
macro_rules! delegate {
    ($($kind:ident fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty;)*) => {$(
        #[doc = concat!("See [`FiniteField::", stringify!($name), "`].")]
        pub fn $name(&self $(, $argument: $type)*) -> $output {
            with_elements!(self, |a| delegate!(@$kind self.field, a.$name($($argument),*)))
        }
    )*};
    (@element $field:expr, $result:expr) => { $field.own($result) };
    (@optional $field:expr, $result:expr) => { $result.map(|result| $field.own(result)) };
    (@value $field:expr, $result:expr) => { $result };
}

impl OwnedGf {
    /// The field that this element belongs to.
    pub fn field(&self) -> &OwnedField {
        &self.field
    }

    /// The same element as a [`FiniteField`]: a [`Gf`](super::Gf), a [`DynGf`] or a type of your own.
    ///
    /// # Errors
    /// If `field` has another modulus.
    pub fn in_field<F: FiniteField>(&self, field: Field<F>) -> Result<F, Error> {
        expect_modulus(self.field.modulus(), &field.modulus())?;
        Ok(with_elements!(self, |a| copy_into(field, &a)))
    }

    /// Whether this is the additive identity.
    pub fn is_zero(&self) -> bool {
        with_elements!(self, |a| a == a.field().zero())
    }

    delegate! {
        value fn coefficient(i: usize) -> u8;
        value fn coefficients() -> Vec<u8>;
        value fn to_integer() -> BigUint;
        value fn to_bytes_be() -> Vec<u8>;
        value fn to_bytes_le() -> Vec<u8>;
        value fn trace() -> u8;
        value fn norm() -> u8;
        element fn square() -> Self;
        element fn power(exponent: &BigUint) -> Self;
        element fn powi(exponent: impl PrimInt) -> Self;
        element fn frobenius() -> Self;
        element fn frobenius_power(k: i64) -> Self;
        element fn pth_root() -> Self;
        element fn least_conjugate() -> Self;
        optional fn inverse() -> Option<Self>;
        optional fn sqrt() -> Option<Self>;
        optional fn solve_artin_schreier() -> Option<Self>;
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident;)*) => {$(
        impl<R: Borrow<OwnedGf>> ops::$assign_trait<R> for OwnedGf {
            fn $assign(&mut self, other: R) {
                let other = other.borrow();
                self.digits = with_elements!(self, other, |a, b| ops::$trait::$method(a, b).into());
            }
        }

        impl<R: Borrow<OwnedGf>> ops::$trait<R> for OwnedGf {
            type Output = OwnedGf;
            fn $method(mut self, other: R) -> OwnedGf {
                ops::$assign_trait::$assign(&mut self, other);
                self
            }
        }

        impl<R: Borrow<OwnedGf>> ops::$trait<R> for &OwnedGf {
            type Output = OwnedGf;
            fn $method(self, other: R) -> OwnedGf {
                ops::$trait::$method(self.clone(), other)
            }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign;
    Sub sub SubAssign sub_assign;
    Mul mul MulAssign mul_assign;
    Div div DivAssign div_assign;
}

sums_and_products!([] OwnedGf where);

impl ops::Neg for &OwnedGf {
    type Output = OwnedGf;

    fn neg(self) -> OwnedGf {
        with_elements!(self, |a| self.field.own(-a))
    }
}

impl ops::Neg for OwnedGf {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl Hash for OwnedGf {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digits.hash(state);
    }
}

impl Ord for OwnedGf {
    fn cmp(&self, other: &Self) -> Ordering {
        with_elements!(self, other, |a, b| a.cmp(&b))
    }
}

impl PartialOrd for OwnedGf {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! formats {
    ($($trait:ident)*) => {$(
        impl fmt::$trait for OwnedGf {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                with_elements!(self, |a| fmt::$trait::fmt(&a, f))
            }
        }
    )*};
}
formats!(Display Debug LowerHex);

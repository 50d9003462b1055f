//! Run-time fields and elements that borrow nothing.
//!
//! An [`OwnedGf`] has no arithmetic of its own. Each operation copies its coefficients into a
//! [`DynGf`](super::DynGf), and copies the result back. The methods are marked `#[inline]` so that
//! they are compiled only for programs that call them.

use super::runtime::{mixed, sums_and_products, with_field};
use super::{Field, FiniteField, MAX_DEGREE, Modulus, RuntimeField};
use crate::Error;
use crate::arch::MAX_LIMBS;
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
/// As for [`DynGf`](super::DynGf), an operator or `<` panics if its operands have different moduli, and so does
/// an iterator's empty `sum` or `product`.
#[derive(Clone, PartialEq, Eq)]
pub struct OwnedGf {
    /// The [`digit_planes`](FiniteField::digit_planes) of each limb.
    planes: [[u64; 2]; MAX_LIMBS],
    field: OwnedField,
}

/// Writes the limbs that the field of `a` uses. The others are always zero.
#[inline]
fn store(planes: &mut [[u64; 2]; MAX_LIMBS], a: impl FiniteField) {
    (0..a.field().degree().div_ceil(64)).for_each(|limb| planes[limb] = a.digit_planes(limb));
}

/// Evaluates `$body` with an [`OwnedGf`], or two of one field, as `DynGf`s.
macro_rules! borrowed {
    ($owned:expr, $a:ident => $body:expr) => {
        with_field!($owned.field, MAX_DEGREE, field => {
            let $a = $owned.copy_into(field);
            $body
        })
    };
    ($left:expr, $right:expr, $a:ident, $b:ident => $body:expr) => {{
        if $left.field != $right.field {
            mixed($left.field.modulus(), $right.field.modulus());
        }
        borrowed!($left, $a => {
            let $b = $right.copy_into($a.field());
            $body
        })
    }};
}

/// Methods that call their namesakes in [`Field`] or [`FiniteField`]. The word before each tells
/// whether its result is a plain value, an element, or an element wrapped in an `Option` or `Result`.
macro_rules! delegate {
    ($source:ident: $($kind:ident fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty;)*) => {$(
        #[doc = concat!("See [`", stringify!($source), "::", stringify!($name), "`].")]
        #[inline]
        pub fn $name(&self $(, $argument: $type)*) -> $output {
            delegate!(@$source self, $kind, $name($($argument),*))
        }
    )*};
    (@Field $field:ident, $kind:ident, $($call:tt)*) => {
        with_field!($field, MAX_DEGREE, field => delegate!(@$kind $field, field.$($call)*))
    };
    (@FiniteField $element:ident, $kind:ident, $($call:tt)*) => {
        borrowed!($element, a => delegate!(@$kind $element.field, a.$($call)*))
    };
    (@value $field:expr, $result:expr) => { $result };
    (@element $field:expr, $result:expr) => { $field.own($result) };
    (@wrapped $field:expr, $result:expr) => { $result.map(|result| $field.own(result)) };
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

    delegate! {
        Field:
        value fn order() -> BigUint;
        value fn byte_len() -> usize;
        element fn zero() -> OwnedGf;
        element fn one() -> OwnedGf;
        element fn constant(residue: i64) -> OwnedGf;
        element fn t() -> OwnedGf;
        wrapped fn parse(text: &str) -> Result<OwnedGf, Error>;
        wrapped fn from_coefficients(coefficients: &[u8]) -> Result<OwnedGf, Error>;
        wrapped fn from_integer(integer: impl Into<BigUint>) -> Result<OwnedGf, Error>;
        wrapped fn from_bytes_be(bytes: &[u8]) -> Result<OwnedGf, Error>;
        wrapped fn from_bytes_le(bytes: &[u8]) -> Result<OwnedGf, Error>;
    }

    /// A uniformly random element, which may be zero.
    pub fn random<R: Rng + ?Sized>(&self, rng: &mut R) -> OwnedGf {
        with_field!(self, MAX_DEGREE, field => self.own(field.random(rng)))
    }

    /// An owned copy of an element of any type.
    ///
    /// # Errors
    /// If it has another modulus.
    pub fn element<F: FiniteField>(&self, a: F) -> Result<OwnedGf, Error> {
        expect_modulus(&F::modulus_of(a.context())?, self.modulus())?;
        Ok(self.own(a))
    }

    /// The sum of elements of this field, or of references to them: zero if there are none.
    pub fn sum(&self, terms: impl IntoIterator<Item: Borrow<OwnedGf>>) -> OwnedGf {
        terms.into_iter().fold(self.zero(), |sum, term| sum + term)
    }

    /// The product of elements of this field, or of references to them: one if there are none.
    pub fn product(&self, factors: impl IntoIterator<Item: Borrow<OwnedGf>>) -> OwnedGf {
        factors.into_iter().fold(self.one(), |product, factor| product * factor)
    }

    fn own(&self, a: impl FiniteField) -> OwnedGf {
        let mut owned = OwnedGf { planes: [[0; 2]; MAX_LIMBS], field: self.clone() };
        store(&mut owned.planes, a);
        owned
    }
}

fn expect_modulus(found: &Modulus, expected: &Modulus) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(found.mismatch(expected)) }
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
        with_field!(self, MAX_DEGREE, field => fmt::Display::fmt(&field, f))
    }
}

impl fmt::Debug for OwnedField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_field!(self, MAX_DEGREE, field => fmt::Debug::fmt(&field, f))
    }
}

impl OwnedGf {
    /// The field that this element belongs to.
    pub fn field(&self) -> &OwnedField {
        &self.field
    }

    /// The same element as a [`FiniteField`]: a [`Gf`](super::Gf), a [`DynGf`](super::DynGf)
    /// or a type of your own.
    ///
    /// # Errors
    /// If `field` has another modulus.
    pub fn in_field<F: FiniteField>(&self, field: Field<F>) -> Result<F, Error> {
        expect_modulus(self.field.modulus(), &field.modulus())?;
        Ok(self.copy_into(field))
    }

    #[inline]
    fn copy_into<F: FiniteField>(&self, field: Field<F>) -> F {
        F::from_digit_planes(field.context(), |limb| self.planes[limb])
    }

    /// The [`digit_planes`](FiniteField::digit_planes) of the limbs that the field uses.
    pub(super) fn planes(&self) -> &[[u64; 2]] {
        &self.planes[..self.field.degree().div_ceil(64)]
    }

    /// Whether this is the additive identity.
    pub fn is_zero(&self) -> bool {
        self.planes == [[0; 2]; MAX_LIMBS]
    }

    delegate! {
        FiniteField:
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
        wrapped fn inverse() -> Option<Self>;
        wrapped fn sqrt() -> Option<Self>;
        wrapped fn solve_artin_schreier() -> Option<Self>;
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident;)*) => {$(
        impl<R: Borrow<OwnedGf>> ops::$assign_trait<R> for OwnedGf {
            fn $assign(&mut self, other: R) {
                let other = other.borrow();
                borrowed!(self, other, a, b => store(&mut self.planes, ops::$trait::$method(a, b)));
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
        borrowed!(self, a => self.field.own(-a))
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
        self.planes.hash(state);
    }
}

impl Ord for OwnedGf {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        borrowed!(self, other, a, b => a.cmp(&b))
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
                borrowed!(self, a => fmt::$trait::fmt(&a, f))
            }
        }
    )*};
}
formats!(Display Debug LowerHex);

//! Which elements give a bent function, and with which coefficients.

use super::BentFunction;
use crate::field::{Embedding, compare_integers};
use crate::sum::kloosterman_sum;
use crate::{Error, ErrorKind, Field, FiniteField, is_kloosterman_zero};
use std::{fmt, ops::Deref};

/// A family of bent functions. The [module](super) has their formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// See [`Dillon`].
    Dillon,
    /// See [`Mesnager`].
    Mesnager,
    /// See [`HellesethKholosha`].
    HellesethKholosha,
}

/// Prints `Dillon`, `Mesnager` or `Helleseth-Kholosha`.
impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Dillon => "Dillon",
            Self::Mesnager => "Mesnager",
            Self::HellesethKholosha => "Helleseth-Kholosha",
        })
    }
}

impl Family {
    /// The family in which `a` gives a bent function.
    ///
    /// # Errors
    /// If there is none. The message gives K(a).
    pub fn of<F: FiniteField>(a: F) -> Result<Self, Error> {
        let (field, binary) = (a.field(), F::CHARACTERISTIC == 2);
        if a == field.zero() {
            return Err(Error::invalid("a = 0 gives a constant function, which is not bent"));
        }
        if is_kloosterman_zero(a) {
            return Ok(if binary { Self::Dillon } else { Self::HellesethKholosha });
        }
        let (sum, m) = (kloosterman_sum(a), field.degree());
        let has_mesnager = binary && m % 2 == 1 && m > 3;
        let needed = match (has_mesnager, binary && sum == 4.into()) {
            (true, true) => return Ok(Self::Mesnager),
            (true, false) => "0 (Dillon) or 4 (Mesnager)",
            (false, true) => "0 (Dillon), since Mesnager's need an odd degree above 3",
            (false, false) if binary => "0 (Dillon)",
            (false, false) => "0 (Helleseth-Kholosha)",
        };
        let message = format!("K(a) = {sum}, but the bent functions from {field} need {needed}");
        Err(Error::invalid(message))
    }

    fn expect<F: FiniteField>(self, a: F) -> Result<(), Error> {
        let (field, p) = (a.field(), if self == Self::HellesethKholosha { 3 } else { 2 });
        if F::CHARACTERISTIC != p {
            let message = format!("a {self} function needs characteristic {p}, not {field}");
            return Err(Error::invalid(message));
        }
        let message = match Self::of(a)? {
            found if found == self => return Ok(()),
            Self::Mesnager => "K(a) = 4 gives a Mesnager function; a Dillon function needs 0",
            _ => "K(a) = 0 gives a Dillon function; a Mesnager function needs 4",
        };
        Err(Error::invalid(message))
    }

    /// The function of an `a` that belongs to this family, with b = 1 in Mesnager's.
    pub(super) fn function<F: FiniteField, G: FiniteField>(
        self,
        a: F,
        domain: Field<G>,
    ) -> Result<BentFunction<G>, Error> {
        let (small, p, n) = (a.field(), F::CHARACTERISTIC, 2 * a.field().degree());
        if (G::CHARACTERISTIC, domain.degree()) != (p, n) {
            let message =
                format!("an element of {small} gives a function on GF({p}^{n}), not on {domain}");
            return Err(Error::new(ErrorKind::FieldMismatch, message));
        }
        let up = Embedding::new(small, domain)?;
        let c = if p == 2 { up.map(a) } else { with_norm(a, &up) };
        let b = (self == Self::Mesnager).then(|| domain.one());
        Ok(BentFunction { c, b })
    }
}

/// A c with the norm c^(q+1) = a. On the subfield the norm is the square, so c = ±z·√(a/N(z)) for
/// the first z that makes the quotient a square, as every other z does.
fn with_norm<F: FiniteField, G: FiniteField>(a: F, up: &Embedding<F, G>) -> G {
    let mut units = up.codomain().elements().skip(1);
    let c = units.find_map(|z| Some(z * up.map((a / up.norm(z)).sqrt()?)));
    let c = c.expect("the norm takes every value");
    std::cmp::min_by(c, -c, compare_integers)
}

macro_rules! families {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        ///
        /// Its methods are those of [`BentFunction`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name<G: FiniteField>(BentFunction<G>);

        impl<G: FiniteField> $name<G> {
            /// The function of `a`, on a field of twice its degree.
            ///
            /// # Errors
            /// If `a` gives no function of this family, or `domain` has another size.
            pub fn new<F: FiniteField>(a: F, domain: Field<G>) -> Result<Self, Error> {
                Family::$name.expect(a)?;
                Family::$name.function(a, domain).map(Self)
            }
        }

        impl<G: FiniteField> Deref for $name<G> {
            type Target = BentFunction<G>;
            fn deref(&self) -> &BentFunction<G> {
                &self.0
            }
        }

        impl<G: FiniteField> From<$name<G>> for BentFunction<G> {
            fn from(function: $name<G>) -> Self {
                function.0
            }
        }

        impl<G: FiniteField> fmt::Display for $name<G> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

families! {
    /// Tr(a·x^(q−1)) on GF(q²), for a zero a of GF(q), q = 2^m.
    Dillon
    /// Tr(a·x^(q−1) + b·x^((q²−1)/3)) on GF(q²), for K(a) = 4 in GF(q), q = 2^m, with odd m > 3.
    ///
    /// b is 1 unless [`with_b`](Self::with_b) sets it. Since m is odd, the trace of the second term
    /// equals its trace from GF(4).
    Mesnager
    /// Tr(c·x^(q−1)) on GF(q²), where c^(q+1) is a zero a of GF(q), q = 3^m.
    HellesethKholosha
}

impl<G: FiniteField> Mesnager<G> {
    /// The function with the same a and another b.
    ///
    /// # Errors
    /// If b is not one of the three cube roots of 1 in the domain.
    pub fn with_b(self, b: G) -> Result<Self, Error> {
        let domain = self.domain();
        if b.field() != domain {
            let message = format!("b is in {:?}, not in {domain:?}", b.field());
            return Err(Error::new(ErrorKind::FieldMismatch, message));
        }
        if b.square() * b != domain.one() {
            return Err(Error::invalid(format!("b must be a nonzero element of GF(4), not {b}")));
        }
        Ok(Self(BentFunction { b: Some(b), ..self.0 }))
    }
}

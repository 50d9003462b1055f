//! One type for the functions of each family.

use super::{BentFunction, Family};
use crate::error::brief;
use crate::{Error, Field, FiniteField};
use std::{fmt, ops::Deref};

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
                BentFunction::in_family(Family::$name, a, domain).map(Self)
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
    /// Tr(a·x^(q−1)) + y + y² on GF(q²), where y = b·x^((q²−1)/3), for K(a) = 4 in GF(q), q = 2^m.
    ///
    /// b is 1 unless [`with_b`](Self::with_b) sets it. The element y lies in GF(4), and y + y² is its
    /// trace from there. For odd m that equals Tr(y).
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
        domain.check(b)?;
        if b.square() * b != domain.one() {
            let message = format!("b must be a nonzero element of GF(4), not {}", brief(&b));
            return Err(Error::invalid(message));
        }
        Ok(Self(BentFunction { b: Some(b), ..self.0 }))
    }
}

//! The same forms of text, for a field of any characteristic.

use super::evaluate::{Arithmetic, Elements, reduce_in_field};
use super::fault::Fault;
use super::syntax::Exponent;
use super::{Notation, Reading, moduli, notation, size};
use crate::field::logarithm::to_base_t;
use crate::field::word_poly::{LAZY, narrow};
use crate::field::{GeneralElement, GeneralField, Recent};
use crate::group::PohligHellman;
use crate::{Error, ErrorKind, Modulus};
use num_bigint::BigUint;

impl GeneralField {
    /// Reads the size of a field like [`parse_size`](super::parse_size), but for any prime.
    ///
    /// # Errors
    /// If the text is no power of a prime, or [`new`](Self::new) would refuse the size.
    pub fn parse_size(text: &str) -> Result<(u64, usize), Error> {
        let Some((p, n)) = size::prime_power_size(text)? else {
            let reason = "does not have p^n elements for a prime p below 2^64: for degree 75, write \
                          2^75 or 5^75";
            return Err(size::refusal(text, ErrorKind::InvalidArgument, reason));
        };
        Self::check_size(p, n).map(|()| (p, n))
    }

    /// GF(p^n) with the modulus that a text names, in any of the forms of [`Modulus::parse`].
    ///
    /// # Errors
    /// If the text cannot be read, the degree is not n, or [`with_modulus`](Self::with_modulus)
    /// refuses the polynomial.
    pub fn parse_modulus(p: u64, n: usize, text: &str, reading: Reading) -> Result<Self, Error> {
        Self::check_size(p, n)?;
        if p <= 3 {
            return Ok(Self::from(&Modulus::parse_of_degree(p as u32, n, text, reading)?));
        }
        if text.trim().eq_ignore_ascii_case("conway") {
            let message = format!(
                "we have no Conway polynomials over GF({p}): give the modulus that your other \
                 system prints"
            );
            return Err(Error::new(ErrorKind::Unavailable, message));
        }
        let f = moduli::polynomial_coefficients(p, text, reading)?;
        if f.len() != n + 1 {
            let degree = f.len().saturating_sub(1);
            let message =
                format!("the modulus has degree {degree}, but GF({p}^{n}) needs degree {n}");
            return Err(Error::new(ErrorKind::FieldMismatch, message));
        }
        Self::with_modulus(p, &f)
    }

    /// Reads an element in any of the forms of [`Field::parse`](crate::Field::parse). For p ≥ 5 that
    /// excludes the powers of GAP's and galois's generators.
    ///
    /// ```
    /// let field = kloosterman::field::GeneralField::new(11, 2)?;
    /// assert_eq!(field.parse("Mod(-1, 11)*x + 10")?, field.parse("120")?);
    /// # Ok::<(), kloosterman::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Field::parse`](crate::Field::parse).
    pub fn parse(&self, text: &str) -> Result<GeneralElement, Error> {
        self.parse_as(text, Reading::Strict)
    }

    /// Reads an element like [`parse`](Self::parse), and settles the ambiguous forms.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_as(&self, text: &str, reading: Reading) -> Result<GeneralElement, Error> {
        super::element(self, &|| self.small_modulus(), text, reading)
    }

    /// The modulus, if the characteristic is 2 or 3.
    pub(crate) fn small_modulus(&self) -> Option<Modulus> {
        let p = self.characteristic();
        (p <= 3).then(|| Modulus::trusted(p as u32, narrow(self.modulus())))
    }
}

impl GeneralElement {
    /// The element in a notation, as [`Notation::format`] writes those of other fields.
    pub fn format(&self, notation: Notation) -> String {
        self.try_format(notation).unwrap_or_else(|_| self.to_string())
    }

    /// The same, as [`Notation::try_format`] writes them.
    ///
    /// # Errors
    /// As for that method.
    pub fn try_format(&self, notation: Notation) -> Result<String, Error> {
        Ok(match notation {
            Notation::Hex => format!("{:#x}", self.to_integer()),
            Notation::Integer => self.to_integer().to_string(),
            Notation::Polynomial => self.to_string(),
            Notation::Power => self.as_power()?,
        })
    }

    fn as_power(&self) -> Result<String, Error> {
        type Method = Result<PohligHellman<GeneralField>, Error>;
        static RECENT: Recent<Method, 4, GeneralField> = Recent::new();
        let field = self.field();
        if let Some(modulus) = field.small_modulus() {
            return notation::power(&modulus, &narrow(self.coefficients()));
        }
        let unit = |a: Self| Some(a).filter(|a| !a.coefficients().is_empty());
        let method = RECENT.get(field, &|| {
            let (size, modulus) = ((field.characteristic(), field.degree()), field.modulus_text());
            to_base_t(field.clone(), unit(field.t()), size, &modulus, "a primitive modulus")
        });
        let method = Method::as_ref(&method).map_err(Error::clone)?;
        Ok(notation::power_of_t(unit(self.clone()).map(|a| method.logarithm(a))))
    }
}

impl Arithmetic for GeneralField {
    type Value = GeneralElement;

    fn characteristic(&self) -> u64 {
        self.characteristic()
    }

    fn degree(&self) -> usize {
        self.degree()
    }

    fn span(&self) -> usize {
        2 * self.degree()
    }

    /// Less than the true work, so that a power with any exponent fits for q up to 2^1024.
    fn cost(&self) -> u64 {
        64 + self.degree().pow(2) as u64 / if self.characteristic() < LAZY { 256 } else { 4 }
    }

    fn collect(&self, digits: Vec<u64>) -> GeneralElement {
        self.reduce(digits)
    }

    fn add(&self, a: GeneralElement, b: GeneralElement) -> GeneralElement {
        &a + &b
    }

    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> Option<GeneralElement> {
        Some(a * b)
    }

    fn reduce<'a>(&self, base: &GeneralElement, e: Exponent<'a>) -> Result<BigUint, Fault<'a>> {
        reduce_in_field(self.order(), base.coefficients().is_empty(), e)
    }
}

impl Elements for GeneralField {
    fn modulus_coefficients(&self) -> Vec<u64> {
        self.modulus().to_vec()
    }
}

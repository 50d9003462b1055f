//! Elements, moduli and field sizes as text.
//!
//! Reading goes in stages: `frame` and `galois` drop what surrounds the value, `literal` takes
//! integers and lists, and anything else passes through `token`, `syntax` and `evaluate` as a
//! polynomial.

mod evaluate;
mod fault;
mod frame;
mod galois;
mod gap;
#[cfg(feature = "general")]
mod general;
mod integer;
mod list;
mod literal;
mod moduli;
mod notation;
mod printed;
mod size;
mod syntax;
mod token;

pub use notation::Notation;
pub use size::parse_size;

use super::{Field, FiniteField, Modulus};
use crate::{Error, ErrorKind};
use fault::Fault;

/// The length in bytes of the longest text that is read as one element or modulus: 1 MiB.
pub const MAX_TEXT_LEN: usize = 1 << 20;

/// How to read the forms that have more than one meaning. The other forms are read as ever.
///
/// ```
/// use kloosterman::field::Reading;
/// use kloosterman::{Field, Gf2};
///
/// let field = Field::<Gf2<8>>::new()?;
/// assert!(field.parse("[1, 1, 0, 1]").is_err());
/// assert_eq!(field.parse_as("[1, 1, 0, 1]", Reading::ConstantFirst)?.to_string(), "t^3 + t + 1");
/// assert_eq!(field.parse_as("0083", Reading::Hex)?.to_string(), "t^7 + t + 1");
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reading {
    /// Refuse them.
    #[default]
    Strict,
    /// Hexadecimal digits with no prefix are hexadecimal, even `83`, `a` and `0b11`.
    Hex,
    /// Digits with no prefix are binary.
    Binary,
    /// Digits with no prefix are decimal, even after leading zeros.
    Decimal,
    /// Lists of coefficients start with the constant term, as in Sage and Magma. Digits with no
    /// prefix are such a list.
    ConstantFirst,
    /// Lists of coefficients end with the constant term, as in PARI and galois. Digits with no
    /// prefix are such a list.
    ConstantLast,
    /// Digits with no prefix are ternary.
    Ternary,
    /// Digits with no prefix are octal, as in the tables of coding theory.
    Octal,
}

impl Reading {
    /// The reading of digits in base p, and that base in words.
    fn of_base(p: u64) -> Option<(Self, &'static str)> {
        match p {
            2 => Some((Self::Binary, "binary")),
            3 => Some((Self::Ternary, "ternary")),
            _ => None,
        }
    }

    fn is_order(self) -> bool {
        matches!(self, Self::ConstantFirst | Self::ConstantLast)
    }
}

impl<F: FiniteField> Field<F> {
    /// Reads an element as people and other systems write it.
    ///
    /// | Form | Examples |
    /// |---|---|
    /// | A polynomial in any one variable, which stands for t | `t^7 + t + 1`, `1 - x**4`, `2α⁴`, `F.1^200`, `t^{7}`, `(t + 1)^-1`, `Mod(2, 3)*x` |
    /// | An integer whose base-p digits are the coefficients | `131`, `0x83`, `0b1000_0011`, `0x1 0badf00d`, `01:0b:ad:f0:0d`, `-0x1f` |
    /// | NTL's list, constant term first | `[1 1 0 1]` |
    /// | GAP's elements, in a field with the [Conway modulus](super::Modulus::conway) | `Z(2^8)^5`, `Z(2,4)`, `0*Z(2)` |
    /// | galois's elements and polynomials | `GF(131, order=2^8)`, `Poly(x^7 + 1, GF(2))` |
    ///
    /// Quotes, a leading `a =` and closing punctuation are dropped. An integer is never reduced
    /// modulo p unless `Mod` says so: a coefficient of p or more is an error.
    ///
    /// # Errors
    /// If the text is malformed, has [several readings](Reading) or names no element of this
    /// field; the message points at the place. Also if it is longer than [`MAX_TEXT_LEN`], nests
    /// more than 32 brackets, or holds products and powers by the thousand.
    pub fn parse(self, text: &str) -> Result<F, Error> {
        self.parse_as(text, Reading::Strict)
    }

    /// Reads an element like [`parse`](Self::parse), and settles the ambiguous forms.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_as(self, text: &str, reading: Reading) -> Result<F, Error> {
        element(&self, &|| Some(self.modulus()), text, reading)
    }
}

/// Reads an element of any field. `modulus` gives that of a field of characteristic 2 or 3, for the
/// forms that are powers of another system's generator.
fn element<R: evaluate::Elements>(
    field: &R,
    modulus: &dyn Fn() -> Option<Modulus>,
    text: &str,
    reading: Reading,
) -> Result<R::Value, Error> {
    let (p, n) = (field.characteristic(), field.degree());
    read(text, |value| {
        if let Some(digits) = printed::read(value, p, n) {
            return Ok(field.collect(digits));
        }
        let (value, reading) = galois::unwrap(value, p, Some(n), reading)?;
        galois::expect_primitive(text, value, modulus)?;
        match literal::read(value, p, reading)? {
            Some(digits) if digits.len() > n => Err(literal::too_large(value, p, n, reading)),
            Some(digits) => Ok(field.collect(digits)),
            None => {
                let expression = syntax::parse(value, p, Some(n))?;
                if let Some(place) = expression.generator
                    && let Some(modulus) = modulus()
                {
                    gap::expect_conway(&modulus, place)?;
                }
                evaluate::element(field, &expression)
            }
        }
    })
}

/// The name that stands for t in the text of an element of GF(p^n), if there is one.
pub(crate) fn variable(text: &str, p: u64, n: usize, reading: Reading) -> Option<&str> {
    let (value, reading) = galois::unwrap(frame::value(text), p, Some(n), reading).ok()?;
    match literal::read(value, p, reading).ok()? {
        Some(_) => None,
        None => syntax::parse(value, p, Some(n)).ok()?.variable,
    }
}

/// The value of a character that is a digit below p.
fn coefficient(c: char, p: u64) -> Option<u64> {
    c.to_digit(10).map(u64::from).filter(|&digit| digit < p)
}

/// Hands the value within `text` to `reader`, and shows any fault in its surroundings.
fn read<'a, T>(
    text: &'a str,
    reader: impl FnOnce(&'a str) -> Result<T, Fault<'a>>,
) -> Result<T, Error> {
    if text.len() > MAX_TEXT_LEN {
        return Err(Error::new(ErrorKind::Limit, "the text is longer than the limit of 1 MiB"));
    }
    reader(frame::value(text)).map_err(|fault| frame::prompt(text).unwrap_or(fault).within(text))
}

/// Drops the zeros above the leading coefficient.
fn trimmed(mut digits: Vec<u64>) -> Vec<u64> {
    digits.truncate(digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1));
    digits
}

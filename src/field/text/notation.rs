//! Printing.

use crate::FiniteField;
use crate::field::MAX_DEGREE;
use std::sync::LazyLock;

/// A way to print an element. Each parses back.
///
/// ```
/// use kloosterman::{Gf3, field::Notation};
///
/// let a: Gf3<5> = "-t^4 + t - 1".parse()?;
/// assert_eq!(Notation::Polynomial.format(a), "2*t^4 + t + 2");
/// assert_eq!(Notation::Hex.format(a), "0xa7");
/// assert_eq!(Notation::Integer.format(a), "167");
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// A polynomial in t, as PARI, Sage and Magma read it.
    #[default]
    Polynomial,
    /// [`FiniteField::to_integer`] in hexadecimal, after `0x`.
    Hex,
    /// [`FiniteField::to_integer`] in decimal.
    Integer,
}

impl Notation {
    /// The element in this notation.
    pub fn format<F: FiniteField>(self, a: F) -> String {
        match self {
            Self::Polynomial => polynomial(&a.coefficients()),
            Self::Hex => format!("{:#x}", a.to_integer()),
            Self::Integer => a.to_integer().to_string(),
        }
    }
}

/// Room for the longest term, with the " + " before it.
const ROOM: usize = 16;

/// " + c*t^i" padded with spaces, and its length, which is 0 if c is.
type Term = ([u8; ROOM], usize);

fn term(i: usize, c: u8) -> Term {
    let text = match (i, c) {
        (_, 0) => String::new(),
        (0, _) => format!(" + {c}"),
        (1, 1) => " + t".into(),
        (1, _) => format!(" + {c}*t"),
        (_, 1) => format!(" + t^{i}"),
        _ => format!(" + {c}*t^{i}"),
    };
    (std::array::from_fn(|k| *text.as_bytes().get(k).unwrap_or(&b' ')), text.len())
}

/// A polynomial in t, highest term first.
pub(in crate::field) fn polynomial(coefficients: &[u8]) -> String {
    // Lists run to millions of elements, so terms are copied from a table, with no branch on a digit.
    static TERMS: LazyLock<Vec<[Term; 3]>> =
        LazyLock::new(|| (0..=MAX_DEGREE).map(|i| [0, 1, 2].map(|c| term(i, c))).collect());
    let (terms, mut text, mut end) = (&*TERMS, vec![0; ROOM * coefficients.len()], 0);
    for (i, &c) in coefficients.iter().enumerate().rev() {
        let tabulated = terms.get(i).and_then(|row| row.get(usize::from(c)));
        let (padded, length) = tabulated.copied().unwrap_or_else(|| term(i, c));
        text[end..end + ROOM].copy_from_slice(&padded);
        end += length;
    }
    text.get(" + ".len()..end).and_then(|text| str::from_utf8(text).ok()).unwrap_or("0").into()
}

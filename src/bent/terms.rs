//! A trace function from its formula.

use super::TraceFunction;
use crate::error::brief;
use crate::field::{MAX_TEXT_LEN, Reading, variable};
use crate::{Error, ErrorKind, Field, FiniteField};
use num_bigint::BigInt;
use num_integer::Integer;

/// The most bits in an exponent, or in any number on the way to it.
const MAX_BITS: u64 = 1 << 16;
/// The most brackets that may be open at once.
const MAX_DEPTH: usize = 32;

impl<F: FiniteField> TraceFunction<F> {
    /// Reads a sum of terms, with or without `Tr(…)` around it.
    ///
    /// A term is a product of powers of `x` and of coefficients, such as `x^7`, `1/x`, `(t+1)*x^-3` or
    /// `0x1b*x^(2^5 + 3)`. A coefficient is [an element](Field::parse) whose variable, if it has one, is t.
    /// Any other letter could be a parameter, or could be meant as x.
    ///
    /// # Errors
    /// If a term is malformed. Also if a coefficient is a decimal integer of p or more, which could
    /// be a residue or have the coefficients of an element as its digits.
    pub fn parse(domain: Field<F>, text: &str) -> Result<Self, Error> {
        Self::parse_as(domain, text, Reading::Strict)
    }

    /// Reads a formula like [`parse`](Self::parse), and settles the ambiguous forms of a coefficient.
    /// Exponents are always decimal.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_as(domain: Field<F>, text: &str, reading: Reading) -> Result<Self, Error> {
        let text = plain(text)?;
        let sum = text.strip_prefix("Tr").and_then(inside).unwrap_or(&text);
        let read = |(sign, part): (u8, &str)| {
            if part.is_empty() {
                return Err(malformed(&text, MISSING));
            }
            let (c, d) = term(domain, part, reading)?;
            Ok((if sign == b'-' { -c } else { c }, d))
        };
        let terms: Result<Vec<_>, Error> = split(sum, b"+-").into_iter().map(read).collect();
        Self::new(domain, terms?)
    }
}

/// The c and d of a product c·x^d.
fn term<F: FiniteField>(
    domain: Field<F>,
    text: &str,
    reading: Reading,
) -> Result<(F, BigInt), Error> {
    let (mut c, mut d, mut follows_exponent) = (domain.one(), BigInt::ZERO, false);
    let refusal = |reason: &str| malformed(text, reason);
    for (operator, factor) in split(text, b"*/") {
        let (is_divisor, exponent) = (operator == b'/', power_of_x(factor));
        if is_divisor && follows_exponent && power(factor).is_ok() {
            return Err(refusal(
                "to divide the exponent write x^(d/k), and to divide the term write 1/k*x^d",
            ));
        }
        follows_exponent = exponent.is_some() && factor != "x";
        if let Some(exponent) = exponent {
            let exponent = exponent.map_err(refusal)?;
            d += if is_divisor { -exponent } else { exponent };
            continue;
        }
        let value = coefficient(domain, factor, reading, &refusal)?;
        let value = if is_divisor { value.inverse() } else { Some(value) };
        c *= value.ok_or_else(|| refusal("it divides by zero"))?;
    }
    Ok((c, d))
}

fn malformed(term: &str, reason: &str) -> Error {
    Error::new(ErrorKind::Parse, format!("the term {:?} cannot be read: {reason}", brief(&term)))
}

/// The text with one spelling for each operator, if its brackets match.
fn plain(text: &str) -> Result<String, Error> {
    let plain = text.trim().replace("**", "^").replace('−', "-").replace(['·', '×'], "*");
    let mut depth = 0usize;
    let is_nested = plain.bytes().all(|byte| {
        depth = depth.wrapping_add_signed(nesting(byte));
        depth <= MAX_DEPTH
    });
    match () {
        _ if text.len() > MAX_TEXT_LEN => Err(malformed(text, "it is longer than 1 MiB")),
        _ if !is_nested || depth > 0 => {
            Err(malformed(text, "its brackets do not match, or nest too deeply"))
        }
        _ => Ok(plain),
    }
}

fn nesting(byte: u8) -> isize {
    isize::from(b"([{".contains(&byte)) - isize::from(b")]}".contains(&byte))
}

/// What stands between round or curly brackets that enclose all of the text.
fn inside(text: &str) -> Option<&str> {
    let strip = |(open, close)| text.trim().strip_prefix(open)?.strip_suffix(close);
    let (inner, mut depth) = ([('(', ')'), ('{', '}')].into_iter().find_map(strip)?, 0);
    let stays_open = inner.bytes().all(|byte| {
        depth += nesting(byte);
        depth >= 0
    });
    stays_open.then(|| inner.trim())
}

/// Cuts the text at those of the `operators` that are outside all brackets, and gives each part with
/// the operator before it. A first part without one gets the first operator. A sign after `^` belongs
/// to the exponent.
fn split<'a>(text: &'a str, operators: &[u8]) -> Vec<(u8, &'a str)> {
    let (mut parts, mut start, mut operator) = (Vec::new(), 0, operators[0]);
    let (mut depth, mut before) = (0, None);
    for (i, byte) in text.bytes().enumerate().filter(|(_, byte)| !byte.is_ascii_whitespace()) {
        depth += nesting(byte);
        if depth == 0 && operators.contains(&byte) && before != Some(b'^') {
            if before.is_some() || !b"+-".contains(&byte) {
                parts.push((operator, text[start..i].trim()));
            }
            (start, operator) = (i + 1, byte);
        }
        before = Some(byte);
    }
    parts.push((operator, text[start..].trim()));
    parts
}

/// The exponent, if this factor is a power of x.
fn power_of_x(factor: &str) -> Option<Result<BigInt, &'static str>> {
    match factor.strip_prefix('x')?.trim_start() {
        "" => Some(Ok(1.into())),
        rest => Some(power(rest.strip_prefix('^')?)),
    }
}

/// The value of a factor that is no power of x.
fn coefficient<F: FiniteField>(
    domain: Field<F>,
    mut factor: &str,
    reading: Reading,
    refusal: &dyn Fn(&str) -> Error,
) -> Result<F, Error> {
    while let Some(inner) = inside(factor) {
        factor = inner;
    }
    check_words(factor).map_err(refusal)?;
    let value = domain.parse_as(factor, reading).map_err(|error| {
        Error::new(error.kind(), format!("in the coefficient {:?}, {error}", brief(&factor)))
    })?;
    if variable(factor, F::CHARACTERISTIC.into(), domain.degree(), reading)
        .is_some_and(|name| name != "t")
    {
        return Err(refusal("the function's variable is x, and coefficients are written in t"));
    }
    // Without letters or a list, only an integer of p or more gives an element outside GF(p).
    let is_decimal = !factor.contains(|c: char| c.is_alphabetic() || "[:".contains(c));
    if reading == Reading::Strict && is_decimal && value.frobenius() != value {
        return Err(refusal(
            "an integer of p or more could be a residue or an element; write it with t or with 0x",
        ));
    }
    Ok(value)
}

/// Refuses a coefficient that is empty, or holds a part of the function.
fn check_words(factor: &str) -> Result<(), &'static str> {
    let words = || factor.split(|c: char| !c.is_alphanumeric());
    let is_hexadecimal = |word: &str| {
        let digits = word.strip_prefix("0x").or(word.strip_prefix("0X"));
        digits.is_some_and(|digits| !digits.is_empty() && !digits.contains(['x', 'X']))
    };
    if factor.is_empty() {
        Err(MISSING)
    } else if words().any(|word| word.eq_ignore_ascii_case("tr")) {
        Err("write one Tr(…) around the whole sum, or none; the trace of a subfield is not read")
    } else if words().any(|word| word.contains(['x', 'X']) && !is_hexadecimal(word)) {
        Err("x may stand only in a factor x^d of its own, as in (t+1)*x^3, and coefficients use t")
    } else {
        Ok(())
    }
}

/// The value of an expression in integers. Each division must be exact.
fn integer(text: &str) -> Result<BigInt, &'static str> {
    let mut sum = BigInt::ZERO;
    for (sign, term) in split(text, b"+-") {
        let mut product = BigInt::from(if sign == b'-' { -1 } else { 1 });
        for (operator, factor) in split(term, b"*/") {
            let factor = power(factor)?;
            product = match operator {
                b'*' => bounded(product * factor)?,
                _ if factor != BigInt::ZERO && product.is_multiple_of(&factor) => product / factor,
                _ => return Err("a division in its exponent is not exact"),
            };
        }
        sum += product;
    }
    Ok(sum)
}

/// The value of a number or a bracket, with a sign and an exponent if it has them.
fn power(text: &str) -> Result<BigInt, &'static str> {
    let atom = |text: &str| match inside(text) {
        Some(inner) => integer(inner),
        None if text.len() as u64 > MAX_BITS => Err(TOO_LARGE),
        None if text.bytes().all(|byte| byte.is_ascii_digit()) => {
            bounded(text.parse().map_err(|_| NO_INTEGER)?)
        }
        None => Err(NO_INTEGER),
    };
    let text = text.trim();
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let size = match split(text, b"^")[..] {
        [(_, base)] => atom(base)?,
        [(_, base), (_, exponent)] => {
            let (base, exponent) = (atom(base)?, atom(exponent)?);
            let fits = |&e: &u32| u64::from(e) * base.bits() <= 2 * MAX_BITS;
            bounded(base.pow(u32::try_from(exponent).ok().filter(fits).ok_or(TOO_LARGE)?))?
        }
        _ => return Err("a tower of powers needs brackets"),
    };
    Ok(sign * size)
}

const MISSING: &str = "something is missing; write as in x^7, x^-1 or (t+1)*x^3";
const NO_INTEGER: &str = "its exponent must be an integer, such as 7, -1 or (2^5 + 3)";
const TOO_LARGE: &str = "its exponent has a negative power, or a number of more than 65,536 bits";

fn bounded(number: BigInt) -> Result<BigInt, &'static str> {
    if number.bits() <= MAX_BITS { Ok(number) } else { Err(TOO_LARGE) }
}

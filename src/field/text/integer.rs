//! Strings of digits: plain, in groups, as OpenSSL's bytes or in parentheses.

use super::fault::Fault;
use super::frame::{self, inside, is_space};
use super::{Reading, coefficient};
use crate::field::{MAX_DEGREE, word_poly};
use num_bigint::BigUint;

/// An integer of this many digits is too large for every element and modulus, in every base.
const MAX_DIGITS: usize = 2 * MAX_DEGREE + 128;

/// The base that `0x`, `0o` or `0b` announces, and what follows it.
pub(super) fn prefixed(text: &str) -> Option<(u32, &str)> {
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return None,
    };
    Some((radix, &text[2..]))
}

/// Whether the text or the reading says what digits mean.
pub(super) fn has_base(text: &str, reading: Reading) -> bool {
    reading != Reading::Strict || prefixed(text).is_some()
}

/// The coefficients, constant term first, or `None` if the text is no string of digits.
pub(super) fn read(text: &str, p: u64, reading: Reading) -> Result<Option<Vec<u64>>, Fault<'_>> {
    let text = text.strip_prefix('+').unwrap_or(text);
    if let Some(inner) = inside(text, "()").or_else(|| inside(text, "{}")) {
        return parenthesised(inner.trim_matches(is_space), p, reading);
    }
    if !text.starts_with(|c: char| c.is_ascii_hexdigit()) {
        Ok(None)
    } else if is_one_word(text) {
        word(text, p, reading)
    } else if is_bytes(text, reading) {
        bytes(text, p).map(Some)
    } else {
        Ok(in_two_bases(text, p))
    }
}

/// Textbooks write the element t³ + t² as `(1100)` or `(1 1 0 0)`, and FIPS 197 as `{0c}`.
fn parenthesised(inner: &str, p: u64, reading: Reading) -> Result<Option<Vec<u64>>, Fault<'_>> {
    let is_digits = inner.len() > 1 && inner.chars().all(|c| c.is_ascii_digit() || c == ' ');
    let is_spelled = is_digits && inner.split(' ').all(|word| word.len() == 1);
    match reading {
        Reading::Strict if is_digits => {
            let is_in_base = inner.chars().all(|c| coefficient(c, p).is_some() || c == ' ');
            let message = match Reading::of_base(p).filter(|_| is_in_base) {
                Some((base, _)) => format!(
                    "digits in brackets may start at either end: choose Reading::{base:?} if the \
                     last is the constant term, or Reading::ConstantFirst"
                ),
                None => "digits in brackets have no base: choose Reading::Hex or Reading::Decimal"
                    .into(),
            };
            Err(Fault::new(inner, message))
        }
        Reading::Binary if is_spelled => value(inner, 2, p).map(Some),
        Reading::Ternary if is_spelled => value(inner, 3, p).map(Some),
        _ if (inner.len() > 1 || reading == Reading::Hex)
            && has_base(inner, reading)
            && is_one_word(inner) =>
        {
            word(inner, p, reading)
        }
        _ => Ok(None),
    }
}

fn word(text: &str, p: u64, reading: Reading) -> Result<Option<Vec<u64>>, Fault<'_>> {
    let is_hex = text.starts_with(|c: char| c.is_ascii_hexdigit())
        && text.chars().all(|c| c.is_ascii_hexdigit() || is_separator(c));
    let is_numeral = is_hex && !text.contains(|c: char| c.is_ascii_alphabetic());
    // Underscores set groups apart, but also mark a subscript, as in 1100_2.
    if let Some((_, base @ ("2" | "3" | "8" | "10" | "16"))) = text.split_once('_')
        && is_hex
        && text.starts_with(|c: char| c.is_ascii_digit())
        && prefixed(text).is_none()
    {
        let message = "if this is the base, leave it out, and write 0x, 0o or 0b before the digits or \
                       choose Reading::Ternary; if it is not, leave out the underscore";
        return Err(Fault::new(base, message));
    }
    let (radix, digits) = match (prefixed(text), reading) {
        (_, Reading::Hex) if is_hex => (16, text),
        (Some(prefixed), _) => prefixed,
        (_, Reading::Binary) if is_numeral => (2, text),
        (_, Reading::Ternary) if is_numeral => (3, text),
        (_, Reading::Octal) if is_numeral => (8, text),
        _ if is_numeral && reading.is_order() => return coefficients(text, p, reading).map(Some),
        _ if is_numeral && text.contains(is_space) => {
            return Err(Fault::new(
                text,
                "digits in groups may be hexadecimal, or several values: write 0x before them or \
                 choose Reading::Hex, or give one value at a time",
            ));
        }
        (_, Reading::Strict) if is_numeral && text.len() > 1 && text.starts_with('0') => {
            return Err(Fault::new(
                text,
                "with leading zeros this may be hexadecimal, binary, ternary, octal or decimal: \
                 write 0x or 0b before it, or choose Reading::Hex, Reading::Binary, \
                 Reading::Ternary, Reading::Octal or Reading::Decimal",
            ));
        }
        _ if is_numeral => (10, text),
        // A lone letter is a variable.
        _ if is_hex && text.len() > 1 => {
            return Err(Fault::new(
                text,
                "this looks hexadecimal: write 0x before it, or choose Reading::Hex (in a \
                 polynomial, write * and ^)",
            ));
        }
        _ => return Ok(None),
    };
    value(digits, radix, p).map(Some)
}

/// One digit for each coefficient, in the order that the reading gives.
fn coefficients(text: &str, p: u64, reading: Reading) -> Result<Vec<u64>, Fault<'_>> {
    if p > 10 && text.len() > 1 {
        let message = "a coefficient may have several digits in this field: write a list in [ ], or \
                       for an integer choose Reading::Decimal";
        return Err(Fault::new(text, message));
    }
    if let Some(i) = text.find(|c: char| coefficient(c, p).is_none() && !is_separator(c)) {
        let message = format!(
            "given the order of the coefficients, each digit is one, and must be less than {p}: \
             for an integer, choose Reading::Decimal or Reading::Hex"
        );
        return Err(Fault::new(&text[i..], message));
    }
    let digits = text.chars().filter_map(|c| coefficient(c, p));
    Ok(if reading == Reading::ConstantLast { digits.rev().collect() } else { digits.collect() })
}

fn is_separator(c: char) -> bool {
    c == '_' || is_space(c)
}

/// Letters and digits, with no space but before groups of eight, as standards print hexadecimal.
fn is_one_word(text: &str) -> bool {
    let is_group = |word: &str| word.len() == 8 && word.bytes().all(|c| c.is_ascii_hexdigit());
    let words = || {
        let digits = text.strip_prefix("0x ").unwrap_or(text);
        digits.split(is_space).filter(|word| !word.is_empty())
    };
    text.bytes().all(|c| c.is_ascii_alphanumeric())
        || text.chars().all(|c| c.is_ascii_alphanumeric() || is_separator(c))
            && words().skip(1).all(is_group)
            && !text.split(|c| !is_space(c)).any(frame::parts_columns)
}

/// Whether this is like `01:0a:ff:03`. Up to three bytes may as well be a time of day.
fn is_bytes(text: &str, reading: Reading) -> bool {
    let is_byte = |byte: &str| byte.len() == 2 && byte.bytes().all(|c| c.is_ascii_hexdigit());
    let bytes = || text.strip_suffix(':').unwrap_or(text).split(':');
    bytes().all(|byte| is_byte(byte.trim_start_matches(is_space)))
        && bytes().count() >= if reading == Reading::Hex { 1 } else { 4 }
        && !text.split(|c| !is_space(c)).any(frame::parts_columns)
}

fn bytes(text: &str, p: u64) -> Result<Vec<u64>, Fault<'_>> {
    if text.ends_with(':') {
        return Err(Fault::new(&text[text.len()..], "the text ends where a byte must follow"));
    }
    value(text, 16, p)
}

/// OpenSSL prints a small integer as `17 (0x11)`.
fn in_two_bases(text: &str, p: u64) -> Option<Vec<u64>> {
    let (decimal, hex) = text.strip_suffix(')')?.split_once(" (0x")?;
    let integer = decimal.parse::<u64>().ok()?;
    (u64::from_str_radix(hex, 16) == Ok(integer)).then(|| word_poly::digits(p, &integer.into()))
}

/// The base-p digits of an integer, whose separators the caller has checked.
fn value(text: &str, radix: u32, p: u64) -> Result<Vec<u64>, Fault<'_>> {
    let (mut digits, mut empty) = (Vec::with_capacity(text.len().min(MAX_DIGITS)), true);
    for (i, c) in text.char_indices() {
        match c.to_digit(radix) {
            Some(0) if digits.is_empty() => empty = false,
            // Conversion takes quadratic time, and the caller refuses the value all the same.
            Some(_) if digits.len() == MAX_DIGITS => {}
            Some(digit) => digits.push(digit as u8),
            None if c == ':' || is_separator(c) => {}
            None => {
                let message = format!("{c:?} is not a digit in base {radix}");
                return Err(Fault::new(&text[i..], message));
            }
        }
    }
    if empty && digits.is_empty() {
        return Err(Fault::new(text, "digits must follow the prefix, as in 0x83"));
    }
    Ok(word_poly::digits(p, &BigUint::from_radix_be(&digits, radix).unwrap_or_default()))
}

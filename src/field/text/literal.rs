//! Integers and lists, which spell out the coefficients.

use super::fault::Fault;
use super::frame::is_space;
use super::token::is_minus;
use super::{Reading, trimmed};
use crate::field::MAX_DEGREE;
use num_bigint::BigUint;

/// An integer of this many digits is too large for every field, in every base.
const MAX_DIGITS: usize = 2 * MAX_DEGREE;

/// The coefficients without leading zeros, or `None` if the text is neither integer nor list.
pub(super) fn read(text: &str, p: u32, reading: Reading) -> Result<Option<Vec<u8>>, Fault<'_>> {
    let digits = match list_body(text, reading) {
        Some(body) => Some(list(text, body, p, reading)?),
        None => integer(text, reading)?.map(|integer| integer.to_radix_le(p)),
    };
    Ok(digits.map(trimmed))
}

/// For a literal that has more than n coefficients.
pub(super) fn too_large(text: &str, p: u32, n: usize) -> Fault<'_> {
    let message = if text.starts_with(['[', '(']) || text.contains(',') {
        format!("the list is too long: an element of GF({p}^{n}) has {n} coefficients")
    } else {
        format!(
            "the integer is not below {p}^{n}: its base-{p} digits are the coefficients, and an \
             element of GF({p}^{n}) has only {n}"
        )
    };
    Fault::new(text, message)
}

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

fn integer(text: &str, reading: Reading) -> Result<Option<BigUint>, Fault<'_>> {
    let text = text.strip_prefix('+').unwrap_or(text);
    if !text.starts_with(|c: char| c.is_ascii_hexdigit()) || !is_one_word(text) {
        return Ok(None);
    }
    let is_hex = text.chars().all(|c| c.is_ascii_hexdigit() || is_separator(c));
    let is_decimal = is_hex && !text.contains(|c: char| c.is_ascii_alphabetic());
    let (radix, digits) = match (prefixed(text), reading) {
        (_, Reading::Hex) if is_hex => (16, text),
        (Some(prefixed), _) => prefixed,
        (_, Reading::Binary) if is_decimal => (2, text),
        (_, Reading::Decimal) if is_decimal => (10, text),
        _ if is_decimal && text.len() > 1 && text.starts_with('0') => {
            return Err(Fault::new(
                text,
                "with leading zeros this may be hexadecimal, binary or decimal: write 0x or 0b \
                 before it, drop the zeros, or choose Reading::Hex, Reading::Binary or \
                 Reading::Decimal",
            ));
        }
        _ if is_decimal => (10, text),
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
    value(digits, radix).map(Some)
}

fn is_separator(c: char) -> bool {
    c == '_' || is_space(c)
}

/// Letters and digits, with no space but before groups of eight, as standards print hexadecimal.
fn is_one_word(text: &str) -> bool {
    let is_group = |word: &str| word.len() == 8 && word.bytes().all(|c| c.is_ascii_hexdigit());
    text.chars().all(|c| c.is_ascii_alphanumeric() || is_separator(c))
        && text.split(is_space).skip(1).all(|word| word.is_empty() || is_group(word))
}

fn value(text: &str, radix: u32) -> Result<BigUint, Fault<'_>> {
    let (mut digits, mut empty) = (Vec::new(), true);
    for (i, c) in text.char_indices() {
        match c.to_digit(radix) {
            Some(0) if digits.is_empty() => empty = false,
            // Conversion takes quadratic time, and the caller refuses the value all the same.
            Some(_) if digits.len() == MAX_DIGITS => {}
            Some(digit) => digits.push(digit as u8),
            None if c == '_' || (radix != 10 && is_space(c)) => {}
            None => {
                let message = format!("{c:?} is not a digit in base {radix}");
                return Err(Fault::new(&text[i..], message));
            }
        }
    }
    if empty && digits.is_empty() {
        return Err(Fault::new(text, "digits must follow the prefix, as in 0x83"));
    }
    Ok(digits.iter().fold(BigUint::ZERO, |high, &digit| high * radix + digit))
}

/// The entries of `[1 0 1]`, `[1, 0, 1]` or `(1, 0, 1)`; given the order, brackets are optional.
fn list_body(text: &str, reading: Reading) -> Option<&str> {
    let is_entries = |body: &&str| {
        body.chars().all(|c| c.is_ascii_digit() || c == ',' || is_space(c) || is_minus(c))
            && (body.contains(',') || (body.contains(is_space) && !body.contains(is_minus)))
    };
    let ordered = matches!(reading, Reading::ConstantFirst | Reading::ConstantLast);
    let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    (inside('[', ']'))
        .or_else(|| inside('(', ')').filter(is_entries).filter(|body| body.contains(',')))
        .or_else(|| Some(text).filter(|_| ordered).filter(is_entries))
}

fn list<'a>(text: &'a str, body: &'a str, p: u32, reading: Reading) -> Result<Vec<u8>, Fault<'a>> {
    let commas = body.contains(',');
    let entries: Vec<&str> = if commas {
        body.split(',').map(|entry| entry.trim_matches(is_space)).collect()
    } else {
        body.split(is_space).filter(|entry| !entry.is_empty()).collect()
    };
    let coefficient = |entry: &'a str| {
        let size = entry.strip_prefix(is_minus);
        match size.unwrap_or(entry).parse::<u32>() {
            Ok(digit) if digit < p && size.is_some() => Ok(((p - digit) % p) as u8),
            Ok(digit) if digit < p => Ok(digit as u8),
            _ => Err(Fault::new(
                entry,
                format!(
                    "a list holds the coefficients of one polynomial, each from 0 to {}",
                    p - 1
                ),
            )),
        }
    };
    let mut digits = entries.into_iter().map(coefficient).collect::<Result<Vec<_>, _>>()?;
    match reading {
        Reading::ConstantLast => digits.reverse(),
        Reading::ConstantFirst => {}
        _ if commas => {
            return Err(Fault::new(
                text,
                "Sage and Magma put the constant term of a list first, PARI and galois last: \
                 choose Reading::ConstantFirst or Reading::ConstantLast",
            ));
        }
        _ => {}
    }
    Ok(digits)
}

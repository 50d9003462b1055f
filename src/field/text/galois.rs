//! What the Python package galois prints: `GF(131, order=2^8)` and `Poly(x^2 + 1, GF(3))`.

use super::fault::{Fault, shorten};
use super::{Reading, parse_size};
use crate::ErrorKind;

/// The value inside either form and its reading, or else the text as it is.
///
/// `degree` is that of the field if an element is wanted.
pub(super) fn unwrap(
    text: &str,
    p: u32,
    degree: Option<usize>,
    reading: Reading,
) -> Result<(&str, Reading), Fault<'_>> {
    let call = |name| text.strip_prefix(name)?.strip_suffix(')')?.rsplit_once(',');
    let (value, size, n) = match (call("GF("), call("Poly(")) {
        (Some((value, order)), _) => match (order.trim().strip_prefix("order="), degree) {
            (None, _) => return Ok((text, reading)),
            (Some(size), Some(n)) => (value.trim(), size, n),
            (Some(_), None) => return Err(Fault::new(text, "this is an element, not a modulus")),
        },
        (_, Some((value, size))) => (value.trim(), size.trim(), 1),
        _ => return Ok((text, reading)),
    };
    if value.starts_with('[') {
        return Err(Fault::new(value, "this is an array: give one element at a time"));
    }
    if parse_size(size) != Ok((p, n)) {
        let message = format!("this names the field {}, but must name {p}^{n}", shorten(size));
        return Err(Fault::new(size, message).of_kind(ErrorKind::FieldMismatch));
    }
    Ok((value, Reading::Strict))
}

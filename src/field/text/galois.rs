//! What the Python package galois prints: `GF(131, order=2^8)` and `Poly(x^2 + 1, GF(3))`.

use super::Reading;
use super::fault::{Fault, shorten};
use super::size::prime_power_size;
use crate::field::{MAX_DEGREE, Recent, RuntimeField, with_field};
use crate::{ErrorKind, FiniteField, Modulus};

/// The value inside either form and its reading, or else the text as it is.
///
/// `degree` is that of the field if an element is wanted.
pub(super) fn unwrap(
    text: &str,
    p: u64,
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
    if prime_power_size(size) != Ok(Some((p, n))) {
        let message = format!("this names the field {}, but must name {p}^{n}", shorten(size));
        return Err(Fault::new(size, message).of_kind(ErrorKind::FieldMismatch));
    }
    Ok((value, Reading::Strict))
}

/// Refuses galois's `GF(α^80, order=2^8)` unless t is primitive. Its α is the least primitive
/// element, which is t only then. `value` is what [`unwrap`] has found in `text`.
pub(super) fn expect_primitive<'a>(
    text: &str,
    value: &'a str,
    modulus: &dyn Fn() -> Option<Modulus>,
) -> Result<(), Fault<'a>> {
    if !value.starts_with('α') || value.contains('+') || !text.contains("order=") {
        return Ok(());
    }
    // The test factors p^n − 1, which is too much for each line of a file.
    static RECENT: Recent<bool, 4> = Recent::new();
    if modulus().is_some_and(|modulus| *RECENT.get(&modulus, &|| is_primitive(modulus.clone()))) {
        return Ok(());
    }
    let message = "galois's α is a primitive element, and the root of this modulus is not known to \
                   be one: print the element with repr=\"int\", or check the modulus";
    Err(Fault::new(value, message).of_kind(ErrorKind::FieldMismatch))
}

fn is_primitive(modulus: Modulus) -> bool {
    let conway = Modulus::conway(modulus.characteristic(), modulus.degree());
    conway.is_ok_and(|conway| conway == modulus)
        || with_field!(RuntimeField::new(modulus), MAX_DEGREE, field => {
            field.t().multiplicative_order().is_ok_and(|order| order + 1u8 == field.order())
        })
}

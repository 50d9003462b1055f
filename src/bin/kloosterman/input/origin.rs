//! Whether the input belongs to the field that we compute in.

use crate::options::{explain, modulus};
use crate::status;
use kloosterman::Modulus;
use kloosterman::field::{Reading, parse_size};

/// The field that the input says it belongs to.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Origin {
    pub field: Option<String>,
    pub modulus: Option<String>,
}

/// For input that names its variable as Sage or Magma does, when nobody chose the modulus.
pub fn warn_of_conway(ours: &Modulus) {
    if !Modulus::conway(ours.characteristic(), ours.degree()).is_ok_and(|conway| conway == *ours) {
        status::note(format_args!(
            "note: the input seems to come from Sage or Magma, whose default modulus may not be \
             ours, {ours}: give theirs with --modulus, which takes the word conway"
        ));
    }
}

/// Refuses an element that belongs to another field or modulus than ours.
pub fn agree(origin: &Origin, ours: &Modulus, reading: Reading) -> Result<(), String> {
    let (p, n) = (ours.characteristic(), ours.degree());
    if let Some(field) = &origin.field {
        let theirs = parse_size(field).map_err(|error| explain(&error))?;
        if theirs != (p, n) {
            return Err(format!(
                "the element is in the field GF({}^{}) with its own modulus, not in GF({p}^{n})",
                theirs.0, theirs.1
            ));
        }
    }
    match origin.modulus.as_ref().map(|text| modulus(p, n, text, reading)) {
        Some(Err(reason)) => Err(reason),
        Some(Ok(theirs)) if theirs != *ours => Err(format!(
            "the element has the modulus {theirs}, not {ours}: give that as --modulus, or leave \
             out --field and --modulus"
        )),
        _ => Ok(()),
    }
}

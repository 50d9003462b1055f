//! GAP's `Z(p^d)`, the root of the Conway polynomial of degree d.

use super::fault::{Fault, shorten};
use super::parse_size;
use crate::field::Recent;
use crate::{ErrorKind, Modulus};

/// The d of `Z(size)`, where GF(p^d) must lie in the field of this degree, or be GF(p) if none is given.
pub(super) fn subfield(size: &str, p: u64, degree: Option<usize>) -> Result<usize, Fault<'_>> {
    let shown = shorten(size);
    let message = match (parse_size(size), degree) {
        _ if p > 3 => format!("GAP's Z needs the Conway polynomial, and we have none over GF({p})"),
        (Ok((q, d)), _) if p == u64::from(q) && degree.unwrap_or(1).is_multiple_of(d) => {
            return Ok(d);
        }
        (Err(error), _) if error.kind() == ErrorKind::Parse => {
            return Err(Fault::new(size, "write GAP's generator as in Z(2^8), Z(256) or Z(2,8)"));
        }
        (_, Some(n)) => format!("GAP's Z({shown}) is not in GF({p}^{n})"),
        (_, None) => format!("the coefficients of a modulus are in GF({p}), and Z({shown}) is not"),
    };
    Err(Fault::new(size, message).of_kind(ErrorKind::FieldMismatch))
}

/// Refuses the generator at `place` unless t is the one that GAP means.
pub(super) fn expect_conway<'a>(modulus: &Modulus, place: &'a str) -> Result<(), Fault<'a>> {
    // Making a modulus costs a test for irreducibility, which is too much for each line of a file.
    static RECENT: Recent<Option<Modulus>, 4> = Recent::new();
    let (p, n) = (modulus.characteristic(), modulus.degree());
    let message = match &*RECENT.get(modulus, &|| Modulus::conway(p, n).ok()) {
        Some(conway) if conway == modulus => return Ok(()),
        Some(_) => format!(
            "GAP's Z is a root of the Conway polynomial, but the field is modulo {modulus}: \
             choose Modulus::conway"
        ),
        None => format!("GAP's Z needs the Conway polynomial, and we have none for GF({p}^{n})"),
    };
    Err(Fault::new(place, message).of_kind(ErrorKind::FieldMismatch))
}

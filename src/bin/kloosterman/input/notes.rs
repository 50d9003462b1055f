//! A warning that an element may have been meant for another modulus than our default.

use crate::status;
use kloosterman::Modulus;
use kloosterman::field::Reading;

/// The degrees and moduli of the binary fields in SEC 2, which include those of FIPS 186.
const STANDARDS: [(usize, &str); 9] = [
    (113, "t^113 + t^9 + 1"),
    (131, "t^131 + t^8 + t^3 + t^2 + 1"),
    (163, "t^163 + t^7 + t^6 + t^3 + 1"),
    (193, "t^193 + t^15 + 1"),
    (233, "t^233 + t^74 + 1"),
    (239, "t^239 + t^158 + 1"),
    (283, "t^283 + t^12 + t^7 + t^5 + 1"),
    (409, "t^409 + t^87 + 1"),
    (571, "t^571 + t^10 + t^5 + t^2 + 1"),
];

/// The notes that are yet to be given. The default has none, for a modulus that was chosen.
#[derive(Default)]
pub struct Notes {
    /// Our modulus, until another system's name has been seen.
    ours: Option<Modulus>,
    standard: Option<String>,
}

impl Notes {
    /// For a modulus that nobody chose.
    pub fn new(ours: &Modulus) -> Self {
        let (p, n) = (ours.characteristic(), ours.degree());
        let theirs = STANDARDS
            .iter()
            .find(|(degree, theirs)| (p, n) == (2, *degree) && ours.to_string() != *theirs);
        let standard = theirs.map(|(_, theirs)| {
            format!(
                "note: the standards for elliptic curves take GF(2^{n}) modulo {theirs}, and our \
                 default is {ours}: for one of their constants, give --modulus \"{theirs}\""
            )
        });
        Self { ours: Some(ours.clone()), standard }
    }

    /// Looks at the text of an element that has been read.
    pub fn see(&mut self, text: &str, reading: Reading) {
        if self.ours.is_none() && self.standard.is_none() {
            return;
        }
        let value = text.rsplit('=').next().filter(|_| !text.contains("order=")).unwrap_or(text);
        let name = variable(value, reading);
        let is_constant =
            matches!(value.trim().trim_start_matches("0x").trim_start_matches('0'), "" | "1");
        if let Some(note) = self.standard.take_if(|_| name != Some("t") && !is_constant) {
            status::note(note);
        }
        let Some(name) = name.filter(|&name| name != "t") else { return };
        let Some(ours) = self.ours.take() else { return };
        // Sage, Magma and galois show themselves, and all take the Conway polynomial.
        let takes_conway =
            name == "GF" || name == "α" || name.starts_with('z') || value.contains(".1");
        if !takes_conway
            || Modulus::conway(ours.characteristic(), ours.degree()).as_ref() != Ok(&ours)
        {
            status::note(format_args!(
                "note: the input seems to come from another system, whose modulus may not be our \
                 default, {ours}: give it with --modulus, which takes the word conway for Sage, \
                 Magma and galois"
            ));
        }
    }
}

/// The first name in an element that stands for a root of the modulus, or galois's `GF`.
fn variable(value: &str, reading: Reading) -> Option<&str> {
    const OTHERS: [&str; 8] = ["Mod", "Poly", "left", "right", "cdot", "times", "end", "nonumber"];
    let is_hex =
        value.chars().all(|c| c.is_ascii_hexdigit() || !c.is_alphabetic() && !"+^*.".contains(c));
    let has_prefix = ["0x", "0X", "0b", "0B", "0o", "0O"]
        .iter()
        .any(|prefix| value.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(prefix));
    if has_prefix
        || value.contains("(0x")
        || is_hex && (reading == Reading::Hex || value.contains(':'))
    {
        return None;
    }
    let mut names = value.split(|c: char| !c.is_alphabetic() && c != '$' || c == 'ˆ');
    let is_variable = |name: &&str| {
        !name.is_empty() && !OTHERS.contains(name) && (*name != "$" || value.contains("$.1"))
    };
    // GAP's Z is refused unless it is right.
    names.find(is_variable).map(|name| name.trim_matches('$')).filter(|_| !value.contains("Z("))
}

//! Notes that an element may have been meant for another modulus than our default.

use crate::input::line::is_printed;
use crate::status;
use kloosterman::Modulus;
use kloosterman::field::{GeneralField, Reading};

/// The moduli of the binary curves in the standards that OpenSSL knows, by their exponents. WTLS
/// takes its moduli from the others. `scripts/standard-curves` lists the curves for the tests.
const STANDARDS: [(&str, &[usize]); 21] = [
    ("SEC 2", &[113, 9]),
    ("SEC 2", &[131, 8, 3, 2]),
    ("Oakley", &[155, 62]),
    ("SEC 2", &[163, 7, 6, 3]),
    ("X9.62", &[163, 8, 2, 1]),
    ("X9.62", &[176, 43, 2, 1]),
    ("Oakley", &[185, 69]),
    ("X9.62", &[191, 9]),
    ("SEC 2", &[193, 15]),
    ("X9.62", &[208, 83, 2, 1]),
    ("SEC 2", &[233, 74]),
    ("SEC 2", &[239, 158]),
    ("X9.62", &[239, 36]),
    ("X9.62", &[272, 56, 3, 1]),
    ("SEC 2", &[283, 12, 7, 5]),
    ("X9.62", &[304, 11, 2, 1]),
    ("X9.62", &[359, 68]),
    ("X9.62", &[368, 85, 2, 1]),
    ("SEC 2", &[409, 87]),
    ("X9.62", &[431, 120]),
    ("SEC 2", &[571, 10, 5, 2]),
];

/// The notes that are yet to be given. There are none for a modulus that the user chose.
#[derive(Default)]
pub struct Notes {
    /// Our modulus, until another system's variable has been seen.
    ours: Option<GeneralField>,
    /// The note on the standards' moduli, until a constant has been seen.
    standard: Option<String>,
}

impl Notes {
    /// The notes for a field with our default modulus.
    pub fn new(ours: GeneralField) -> Self {
        let has_root = ours.degree() > 1 || ours.characteristic() <= 3;
        Self { standard: standard_note(&ours, false), ours: has_root.then_some(ours) }
    }

    /// Says that the elements are the coefficients of a curve, which may be any standard's.
    pub fn expect_curve(&mut self) {
        self.standard = self.ours.as_ref().and_then(|ours| standard_note(ours, true));
    }

    /// Looks at the text of an element that has been read.
    pub fn see(&mut self, text: &str, reading: Reading) {
        if self.ours.is_none() || is_printed(text) {
            return;
        }
        let value = without_label(text);
        let name = if value.contains("order=") { Some("GF") } else { variable(text, reading) };
        let is_constant =
            matches!(value.trim().trim_start_matches("0x").trim_start_matches('0'), "" | "1");
        if let Some(note) = self.standard.take_if(|_| name != Some("t") && !is_constant) {
            status::note(note);
        }
        let Some(name) = name.filter(|&name| name != "t") else { return };
        let Some(field) = self.ours.take() else { return };
        let (p, ours) = (field.characteristic(), field.modulus_text());
        // Sage, Magma and galois show themselves, and all take the Conway polynomial.
        let takes_conway =
            matches!(name, "GF" | "α") || name.starts_with('z') || name.ends_with(".1");
        let conway = Modulus::conway(p.min(4) as u32, field.degree()).map(|f| f.to_string());
        let word =
            if p > 3 { "" } else { ", which takes the word conway for Sage, Magma and galois" };
        if !takes_conway || conway.as_ref() != Ok(&ours) {
            status::note(format_args!(
                "note: the input seems to come from another system, whose modulus may not be our \
                 default, {ours}: give it with --modulus{word}"
            ));
        }
    }
}

/// The note for a field in which a standard has another modulus than ours. Where a second standard
/// agrees with us, it is given only for curves.
fn standard_note(field: &GeneralField, is_curve: bool) -> Option<String> {
    let (p, n, ours) = (field.characteristic(), field.degree(), field.modulus_text());
    let standards = STANDARDS.iter().filter(|(_, exponents)| (p, n) == (2, exponents[0]));
    let (same, others): (Vec<_>, Vec<_>) = standards
        .map(|(name, exponents)| {
            let power = |&e: &usize| if e == 1 { "t + ".into() } else { format!("t^{e} + ") };
            (name, exponents.iter().map(power).collect::<String>() + "1")
        })
        .partition(|(_, theirs)| *theirs == ours);
    let shared = same.first().map_or(String::new(), |(name, _)| format!(", as in {name}"));
    let advice = |(name, theirs): &(_, String)| {
        format!("for a constant of {name}, give --modulus \"{theirs}\"")
    };
    let advice: Vec<String> = others.iter().map(advice).collect();
    (!others.is_empty() && (is_curve || same.is_empty()))
        .then(|| format!("note: our default modulus is {ours}{shared}; {}", advice.join("; ")))
}

fn without_label(text: &str) -> &str {
    text.rsplit('=').next().filter(|_| !text.contains("order=")).unwrap_or(text)
}

/// The name that stands for the root of the modulus in an element that has been read.
pub fn variable(text: &str, reading: Reading) -> Option<&str> {
    const OTHERS: &str = "Mod Poly GF order left right cdot times begin end eqnarray nonumber";
    let value = without_label(text);
    let is_digit = |c: char| c.is_ascii_hexdigit() || !c.is_alphabetic() && !"+^*.".contains(c);
    let is_hex = value.chars().all(is_digit) && (reading == Reading::Hex || value.contains(':'));
    let start = value.trim_start_matches(|c: char| !c.is_alphanumeric()).as_bytes();
    let has_prefix = matches!(start, [b'0', prefix, ..] if b"xXbBoO".contains(prefix));
    // GAP's Z is refused unless it is right.
    if is_hex || has_prefix || value.contains("(0x") || value.contains("Z(") {
        return None;
    }
    let is_part =
        |c: char| c.is_alphabetic() && c != 'ˆ' || c.is_ascii_digit() || "$_.".contains(c);
    let words = value.split(|c| !is_part(c)).map(|word| word.trim_end_matches(['$', '.']));
    // A digit before a name is its coefficient, and a dollar is LaTeX's unless it is Magma's `$.1`.
    let mut names = words.map(|word| match word {
        "$.1" => word,
        _ => word.trim_start_matches(|c: char| !c.is_alphabetic()),
    });
    names.find(|name| !name.is_empty() && !OTHERS.split(' ').any(|other| other == *name))
}

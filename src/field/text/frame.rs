//! What surrounds a value in a script, a table or a sentence.

const PAIRS: [(&str, &str); 10] = [
    ("\"", "\""),
    ("'", "'"),
    ("`", "`"),
    ("“", "”"),
    ("„", "“"),
    ("‘", "’"),
    ("«", "»"),
    ("$", "$"),
    ("\\(", "\\)"),
    ("\\[", "\\]"),
];

/// White space, and the invisible characters that come along in a paste.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
}

/// The value without quotes, closing punctuation and a label such as `a =`.
pub(super) fn value(text: &str) -> &str {
    let text = unwrap(text);
    match text.split_once('=') {
        Some((label, value)) if is_label(label) => unwrap(value),
        _ => text,
    }
}

pub(super) fn unwrap(mut text: &str) -> &str {
    loop {
        text = text.trim_matches(|c| is_space(c) || c == '&');
        match peel(text) {
            Some(inner) => text = inner,
            None => return text,
        }
    }
}

fn peel(text: &str) -> Option<&str> {
    // Most values have no frame.
    if text.ends_with(|c: char| c.is_ascii_alphanumeric()) {
        return None;
    }
    (text.strip_suffix([',', ';']))
        .or_else(|| text.strip_suffix("\\\\"))
        // An ellipsis stays, since it means that part of the value is missing.
        .or_else(|| text.strip_suffix('.').filter(|rest| !rest.ends_with('.')))
        .or_else(|| {
            PAIRS.iter().find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))
        })
        .or_else(|| {
            let (name, body) = text.strip_prefix("\\begin")?.split_once('}')?;
            body.strip_suffix('}')?.strip_suffix(name)?.strip_suffix("\\end")
        })
}

/// Whether this is the left side of `a =`, `a[3] :=`, `f(x) =`, `a & =` or PARI's `%1 =`.
fn is_label(text: &str) -> bool {
    let name = text.trim_end_matches(|c| is_space(c) || c == '&' || c == ':');
    name.starts_with(|c: char| c.is_alphabetic() || c == '%' || c == '\\')
        && name.chars().all(|c| c.is_alphanumeric() || "%\\_'()[]{}".contains(c))
}

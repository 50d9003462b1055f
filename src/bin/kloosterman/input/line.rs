//! What one line of input holds, whatever the layout.

use super::origin::Origin;
use kloosterman::field::MAX_TEXT_LEN;

pub const MINUS: [char; 4] = ['-', '−', '–', '‐'];

pub const ERROR_CELL: &str = "this is a spreadsheet's error, not an element: mend the cell";
const TOO_LONG: &str = "the line is longer than the limit of 1 MiB";

/// Labels of things that are not elements, though their values would parse.
const SETTINGS: [&str; 14] = [
    "n", "p", "q", "k", "degree", "field", "modulus", "seed", "sum", "count", "height", "kernel",
    "order", "K(a)",
];

pub enum Content<'a> {
    Blank,
    Comment,
    /// The first line of our text output.
    Heading(Origin),
    /// An object of JSON.
    Json(&'a str),
    /// The start of a list or a set, or of an object that has a line for each key.
    List(&'a str),
    /// An element, or part of a wrapped one.
    Text(&'a str),
    Bad(String),
}

/// Whether this is white space, a byte-order mark (joined files have several) or DOS's
/// end-of-file mark.
pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

pub fn classify(line: &str) -> Content<'_> {
    let line = line.trim_start_matches('\u{feff}').trim_end_matches(is_padding);
    let start = line.trim_start_matches(is_padding);
    if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return Content::Json(start.trim_end_matches(','));
    }
    let unquoted = start.trim_start_matches(['"', '\'']);
    if is_comment(unquoted) {
        return heading(start).map_or(Content::Comment, Content::Heading);
    }
    // A spreadsheet saves an empty row as its separators.
    if start.chars().all(|c| matches!(c, ',' | ';' | '"') || is_padding(c)) {
        return Content::Blank;
    }
    if is_error_cell(unquoted) {
        return Content::Bad(ERROR_CELL.into());
    }
    if opens_list(start) {
        return Content::List(start);
    }
    let code = code(line);
    let Some((label, value)) = code.split_once('=') else {
        let is_long = code.len() > MAX_TEXT_LEN;
        return if is_long { Content::Bad(TOO_LONG.into()) } else { Content::Text(code) };
    };
    let label = label.trim_matches(|c| is_padding(c) || c == ':' || c == '"');
    if SETTINGS.iter().any(|setting| setting.eq_ignore_ascii_case(label)) {
        return Content::Bad(format!(
            "{label} is not an element: start the line with #, or write a ="
        ));
    }
    if opens_list(value.trim_start()) && nesting(label) == 0 && !label.contains(',') {
        return Content::List(value.trim_start());
    }
    // A row of our own output has more after the element, which is cut off.
    let keys = [", height = ", ", sum = ", ", residue = ", ", family = "];
    let end = keys.iter().filter_map(|key| value.find(key)).min().unwrap_or(value.len());
    Content::Text(&code[..code.len() - value.len() + end])
}

fn opens_list(text: &str) -> bool {
    let is_set = text.starts_with('{') && text.contains(',');
    text.starts_with('[') || text.starts_with("GF([") || text == "{" || is_set
}

/// The line without a comment at its end.
pub fn code(line: &str) -> &str {
    let hash = line.match_indices('#').map(|(i, _)| i).find(|&i| !is_error_cell(&line[i..]));
    let code = &line[..hash.unwrap_or(line.len())];
    let slashes = code.match_indices('/').map(|(i, _)| i).find(|&i| code[i..].starts_with("//"));
    code[..slashes.unwrap_or(code.len())].trim_end()
}

/// Whether the text starts like `#N/A`, `#DIV/0!` or `#NAME?`, in any language.
fn is_error_cell(text: &str) -> bool {
    const UNMARKED: [&str; 7] = ["N/A", "N/B", "N/D", "NV", "Н/Д", "PUUTTUU", "GETTING_DATA"];
    let Some(rest) = text.strip_prefix('#') else { return false };
    let after = rest.trim_start_matches(|c: char| c.is_uppercase() || "/_0¡¿".contains(c));
    let name = &rest[..rest.len() - after.len()];
    let (is_marked, after) =
        after.strip_prefix(['!', '?']).map_or((false, after), |rest| (true, rest));
    (is_marked && name.len() > 1 || UNMARKED.contains(&name))
        && !after.starts_with(char::is_alphanumeric)
}

/// Whether this is eight hexadecimal digits, the group that standards print.
pub fn is_group(word: &str) -> bool {
    word.len() == 8 && word.bytes().all(|c| c.is_ascii_hexdigit())
}

/// Whether this is a line drawn under a header or round a table.
pub fn is_rule(line: &str) -> bool {
    line.contains(['-', '=']) && line.len() > 2 && line.chars().all(|c| "-=+|: \t".contains(c))
}

/// Whether a line may hold an element, a header or a title.
pub fn is_content(line: &str) -> bool {
    !is_rule(line) && !matches!(classify(line), Content::Blank | Content::Comment)
}

/// Whether this starts as a polynomial that we have printed. Most lines do, and need no closer look.
pub fn is_printed(text: &str) -> bool {
    text.starts_with("t^") || text.starts_with("2*t^")
}

/// The number of brackets that are opened, less the number closed.
pub fn nesting(text: &str) -> i64 {
    text.bytes().map(|c| i64::from(b"([{".contains(&c)) - i64::from(b")]}".contains(&c))).sum()
}

/// The text after the bullet of a list in Markdown or YAML.
pub fn after_bullet(line: &str) -> Option<&str> {
    line.trim_start_matches(is_padding).strip_prefix(['-', '*', '•'])?.strip_prefix([' ', '\t'])
}

/// Whether this is a comment of the shell, Magma, PARI or LaTeX, or the first or last line of a
/// displayed block.
pub fn is_comment(line: &str) -> bool {
    let is_latex = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_digit());
    let is_environment = |rest: &str| rest.find('}') == Some(rest.len().wrapping_sub(1));
    ["//", "\\\\", "```"].iter().any(|mark| line.starts_with(mark))
        || line.starts_with('#') && !is_error_cell(line)
        || line.strip_prefix('%').is_some_and(is_latex)
        || ["\\begin{", "\\end{"]
            .iter()
            .any(|mark| line.strip_prefix(mark).is_some_and(is_environment))
}

/// The field that the first line of our own text output names.
pub fn heading(line: &str) -> Option<Origin> {
    let (field, modulus) = line.strip_prefix("# GF(")?.split_once("), modulus ")?;
    let is_ours = modulus.chars().all(|c| c.is_ascii_digit() || "t^*+ ".contains(c));
    is_ours.then(|| Origin { field: Some(field.into()), modulus: Some(modulus.into()) })
}

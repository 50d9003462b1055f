//! What one line of input holds.

use super::origin::Origin;
use serde_json::Value;

/// Labels of things that are not elements, though their values would parse.
const SETTINGS: [&str; 14] = [
    "n", "p", "q", "k", "degree", "field", "modulus", "seed", "sum", "count", "height", "kernel",
    "order", "K(a)",
];

pub enum Line<'a> {
    Blank,
    Comment,
    /// The first line of our text output.
    Heading(Origin),
    /// An object's `a`, with the field that the object names.
    Json(String, Origin),
    /// An element, or part of a wrapped one.
    Text(&'a str),
    Bad(String),
}

/// White space, byte-order marks (joined files have several) and DOS's end-of-file mark.
pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

pub fn classify(line: &str) -> Line<'_> {
    let line = line.trim_start_matches('\u{feff}').trim_end_matches(is_padding);
    let start = line.trim_start_matches(is_padding);
    if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return json(start.trim_end_matches(',')).unwrap_or_else(Line::Bad);
    }
    if start.starts_with("[{") {
        return Line::Bad(
            "this is a JSON array: give one object a line, as jq -c '.[]' does".into(),
        );
    }
    if is_comment(start.trim_start_matches(['"', '\''])) {
        return heading(start).map_or(Line::Comment, Line::Heading);
    }
    // A spreadsheet saves an empty row as its separators.
    if start.chars().all(|c| matches!(c, ',' | ';' | '"') || is_padding(c)) {
        return Line::Blank;
    }
    let code = line.split_once('#').map_or(line, |(code, _)| code);
    let code = code.split_once("//").map_or(code, |(code, _)| code).trim_end();
    let Some((label, value)) = code.split_once('=') else { return Line::Text(code) };
    let label = label.trim_matches(|c| is_padding(c) || c == ':' || c == '"');
    if SETTINGS.iter().any(|setting| setting.eq_ignore_ascii_case(label)) {
        return Line::Bad(format!(
            "{label} is not an element: start the line with #, or write a ="
        ));
    }
    // Our own rows go on after the element.
    let rest = [", height = ", ", sum = "].iter().filter_map(|key| value.find(key)).min();
    Line::Text(&code[..code.len() - value.len() + rest.unwrap_or(value.len())])
}

/// Whether this is one letter, which may name a column as well as the variable.
pub fn may_be_header(text: &str) -> bool {
    let name = text.trim_matches(|c| is_padding(c) || "\"',;".contains(c));
    matches!(name.as_bytes(), [letter] if letter.is_ascii_alphabetic() && *letter != b't')
}

/// Comments of the shell, Magma, PARI and LaTeX, and the lines round a displayed block.
fn is_comment(line: &str) -> bool {
    let is_latex = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_digit());
    let is_environment = |rest: &str| rest.find('}') == Some(rest.len().wrapping_sub(1));
    ["#", "//", "\\\\", "```"].iter().any(|mark| line.starts_with(mark))
        || line.strip_prefix('%').is_some_and(is_latex)
        || ["\\begin{", "\\end{"]
            .iter()
            .any(|mark| line.strip_prefix(mark).is_some_and(is_environment))
}

fn heading(line: &str) -> Option<Origin> {
    let (field, modulus) = line.strip_prefix("# GF(")?.split_once("), modulus ")?;
    let is_ours = modulus.chars().all(|c| c.is_ascii_digit() || "t^*+ ".contains(c));
    is_ours.then(|| Origin { field: Some(field.into()), modulus: Some(modulus.into()) })
}

fn json(line: &str) -> Result<Line<'static>, String> {
    let object: Value = serde_json::from_str(line).map_err(|error| {
        format!("each line of JSON must be one whole object: {error}").replace("line 1 ", "")
    })?;
    let text = |key: &str| match &object.get(key) {
        None => Ok(None),
        Some(Value::String(text)) => Ok(Some(text.clone())),
        Some(Value::Number(number)) if number.is_u64() => Ok(Some(number.to_string())),
        Some(_) => Err(format!("the value of \"{key}\" must be a string")),
    };
    let a = text("a")?.ok_or("the object has no key \"a\" for an element")?;
    Ok(Line::Json(a, Origin { field: text("field")?, modulus: text("modulus")? }))
}

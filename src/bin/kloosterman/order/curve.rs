//! A curve as LMFDB, Sage, Magma and PARI print one: a list of five coefficients, or an equation.

use super::GENERAL;
use crate::notes::variable;
use crate::options::explain;
use crate::status;
use kloosterman::field::{Reading, parse_size};
use kloosterman::num_bigint::BigInt;

/// The text of an element that is to be added to a coefficient, or subtracted from it.
pub struct Term {
    /// The coefficient's index in a1, a2, a3, a4, a6.
    pub index: usize,
    pub is_negated: bool,
    /// What to call it in an error.
    pub place: String,
    pub text: String,
}

/// The powers of x and y that a1, a2, a3, a4 and a6 multiply.
const MONOMIALS: [[u8; 2]; 5] = [[1, 1], [2, 0], [0, 1], [1, 0], [0, 0]];

const FORMS: &str = "write the curve as [a1, a2, a3, a4, a6], or as y^2 + a1*x*y + a3*y = x^3 + \
                     a2*x^2 + a4*x + a6";

/// The terms of a curve over GF(p^n), over GF(p) or over the rationals.
pub fn terms(text: &str, p: u32, n: usize, reading: Reading) -> Result<Vec<Term>, String> {
    let text = text.replace('−', "-").replace("**", "^").replace('²', "^2").replace('³', "^3");
    let text = text.trim_matches(|c: char| c.is_whitespace() || "$;,.~".contains(c));
    let (text, base) = text.split_once(" over ").unwrap_or((text, "Rational Field"));
    check_base(base, p, n)?;
    let mut terms = match list(text) {
        Some(entries) => of_list(&entries)?,
        None => of_equation(text, p, reading)?,
    };
    // Those systems take an integer as a residue. Elsewhere we take it as digits, hence the note.
    let mut reduced = None;
    for term in terms.iter_mut().filter(|_| reading == Reading::Strict) {
        let digits = term.text.trim_start_matches('-');
        let is_plain = !digits.starts_with('0') && digits.bytes().all(|c| c.is_ascii_digit());
        if let Some(size) =
            digits.parse::<BigInt>().ok().filter(|size| is_plain && *size >= p.into())
        {
            reduced = reduced.or_else(|| Some((size.to_string(), size % p)));
            term.text = format!("Mod({}, {p})", term.text);
        }
    }
    if let Some((size, residue)) = reduced {
        status::note(format_args!(
            "note: an integer in a curve is a residue modulo {p}, so {size} is {residue}: for the \
             element with those digits, give --read-as decimal"
        ));
    }
    Ok(terms)
}

/// Sage and Magma name the curve's field, and its elements must be those of ours.
fn check_base(base: &str, p: u32, n: usize) -> Result<(), String> {
    if ["Rational Field", "Integer Ring"].contains(&base) {
        return Ok(());
    }
    let size = base.rsplit_once(" of size ").map_or(base, |(_, size)| size);
    match parse_size(size) {
        Ok(theirs) if theirs == (p, n) || theirs == (p, 1) => Ok(()),
        Ok((q, m)) => Err(format!("the curve is over GF({q}^{m}), but --field names GF({p}^{n})")),
        Err(error) => {
            Err(format!("the curve must be over GF({p}^{n}) or the rationals: {}", explain(&error)))
        }
    }
}

/// The entries of a list or a tuple, which may follow a label or be the argument of a constructor.
fn list(text: &str) -> Option<Vec<&str>> {
    let is_label = |label: &str| {
        label.trim_end_matches([' ', ':']).chars().all(|c| c.is_alphanumeric() || c == '%')
    };
    let text = text
        .split_once('=')
        .filter(|(label, _)| is_label(label))
        .map_or(text, |(_, value)| value.trim());
    let call = |name: &&str| text.strip_prefix(name)?.strip_suffix(')');
    let text = ["EllipticCurve(", "ellinit("].iter().find_map(call).unwrap_or(text).trim();
    let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    let entries = split(inside('[', ']').or_else(|| inside('(', ')'))?, |_, c| c == ',');
    Some(entries.into_iter().map(|entry| entry.trim_start_matches(',').trim()).collect())
}

fn of_list(entries: &[&str]) -> Result<Vec<Term>, String> {
    // PARI's own object goes on with the invariants.
    let is_pari = entries.len() > 5 && entries.iter().any(|entry| entry.starts_with("Vecsmall("));
    if entries.len() != 5 && !is_pari {
        return Err(format!("the list has {} entries, not five: {FORMS}", entries.len()));
    }
    let term = |index: usize| Term {
        index,
        is_negated: false,
        place: GENERAL[index].into(),
        text: entries[index].into(),
    };
    Ok((0..5).map(term).collect())
}

fn of_equation(text: &str, p: u32, reading: Reading) -> Result<Vec<Term>, String> {
    let text = text
        .split_once("defined by")
        .or_else(|| text.split_once(": "))
        .map_or(text, |(_, rest)| rest);
    let sides = split(text, |_, c| c == '=');
    let [left, right] = sides[..] else { return Err(FORMS.into()) };
    let (mut terms, mut leading) = (Vec::new(), Vec::new());
    for (side, is_right) in [(left, false), (&right[1..], true)] {
        for term in split(side.trim(), |before, c| {
            "+-".contains(c) && !before.trim_end().ends_with(['^', '*', '+'])
        }) {
            let unsigned = term.trim_start_matches(['+', '-', ' ']);
            let is_minus = term[..term.len() - unsigned.len()].matches('-').count() % 2 == 1;
            let (coefficient, powers) = monomial(unsigned);
            // The terms with y belong on the left, and the others on the right.
            let is_negated = is_minus ^ (is_right == (powers[1] > 0));
            let has_coordinate = variable(coefficient, reading)
                .is_some_and(|name| name.contains(['x', 'y', 'X', 'Y']));
            match MONOMIALS.iter().position(|&monomial| monomial == powers) {
                _ if unsigned.trim().is_empty() => {
                    return Err(format!("a term is missing: {FORMS}"));
                }
                None if matches!(powers, [3, 0] | [0, 2]) && coefficient == "1" => {
                    leading.push((powers, is_negated && p != 2));
                }
                Some(index) if !has_coordinate => {
                    terms.push(Term {
                        index,
                        is_negated,
                        place: GENERAL[index].into(),
                        text: coefficient.into(),
                    });
                }
                _ => {
                    return Err(format!(
                        "{} is no term of a Weierstrass equation: {FORMS}",
                        unsigned.trim()
                    ));
                }
            }
        }
    }
    // The sides may be the other way round, which changes every sign.
    match leading[..] {
        [(first, is_swapped), (second, same)] if first != second && is_swapped == same => {
            terms.iter_mut().for_each(|term| term.is_negated ^= is_swapped);
            Ok(terms)
        }
        _ => Err(format!("the equation needs y^2 on one side and x^3 on the other: {FORMS}")),
    }
}

/// The coefficient at the start of a term, and the powers of x and y at its end.
fn monomial(term: &str) -> (&str, [u8; 2]) {
    let (mut rest, mut powers) = (term.trim(), [0u8; 2]);
    loop {
        let raised = |power: u8| {
            let exponents = [format!("^{power}"), format!("^{{{power}}}")];
            Some((exponents.iter().find_map(|exponent| rest.strip_suffix(exponent))?, power))
        };
        let (base, power) = (2..=9).find_map(raised).unwrap_or((rest, 1));
        let Some(factor) = base.strip_suffix(['x', 'X', 'y', 'Y']) else { break };
        let index = usize::from(base.ends_with(['y', 'Y']));
        powers[index] = powers[index].saturating_add(power);
        rest = factor.trim_end().trim_end_matches("\\cdot").trim_end_matches(['*', '·', ' ']);
    }
    (if rest.is_empty() { "1" } else { rest }, powers)
}

/// Cuts the text before each character outside brackets that `starts_part`, given what precedes it.
fn split(text: &str, starts_part: impl Fn(&str, char) -> bool) -> Vec<&str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (i, c) in text.char_indices() {
        if depth == 0 && i > 0 && starts_part(&text[..i], c) {
            parts.push(&text[std::mem::replace(&mut start, i)..i]);
        }
        depth += crate::input::line::nesting(&text[i..i + c.len_utf8()]);
    }
    parts.push(&text[start..]);
    parts
}

//! The grammar of polynomials.
//!
//! ```text
//! sum    = [sign] term {sign term}
//! term   = factor {["*"] factor}
//! factor = (number | name | "(" sum ")" | "Mod(" sum "," sum ")" | "Z(" size ")") [exponent]
//! ```

use super::fault::{Fault, shorten};
use super::token::{self, Kind, Token};
use super::{frame, gap};
use crate::ErrorKind;
use crate::modular::IntegersMod;

/// The deepest nesting of brackets, which bounds the recursion.
const MAX_DEPTH: usize = 32;

const GREEK: [&str; 12] = [
    "alpha", "beta", "gamma", "delta", "zeta", "eta", "theta", "lambda", "xi", "rho", "tau",
    "omega",
];

pub(super) struct Expression<'a> {
    pub terms: Vec<Term<'a>>,
    /// The f of each `Mod(…, f)`.
    pub moduli: Vec<(&'a str, Vec<Term<'a>>)>,
    /// The first of GAP's generators that is not in GF(p).
    pub generator: Option<&'a str>,
    /// The name that stands for t.
    pub variable: Option<&'a str>,
}

/// `coefficient`·t^`degree`·Π`factors`. A plain polynomial has no factors.
pub(super) struct Term<'a> {
    pub place: &'a str,
    pub coefficient: u64,
    pub degree: u32,
    pub factors: Vec<Factor<'a>>,
}

pub(super) struct Factor<'a> {
    pub place: &'a str,
    pub base: Base<'a>,
    pub exponent: Option<Exponent<'a>>,
}

pub(super) enum Base<'a> {
    Sum(Vec<Term<'a>>),
    /// The norm of t to the subfield of this degree, which is GAP's generator of it.
    Norm(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Exponent<'a> {
    pub negative: bool,
    pub digits: &'a str,
}

/// Reads a polynomial over GF(p), which stands for an element if the field's degree is given.
pub(super) fn parse(
    text: &str,
    p: u64,
    degree: Option<usize>,
) -> Result<Expression<'_>, Fault<'_>> {
    let mut rest = text;
    let mut parser = Parser {
        ahead: token::next(&mut rest)?,
        rest,
        p,
        degree,
        depth: 0,
        generator: None,
        variable: None,
        raised: false,
        unreduced: None,
        moduli: Vec::new(),
    };
    if parser.ahead.kind == Kind::End {
        return Err(Fault::new(text, "there is no value: write as in t^5 + t + 1 or 0x23"));
    }
    let terms = parser.sum()?;
    parser.expect(Kind::End)?;
    parser.check_variable(text)?;
    if let Some(number) = parser.unreduced {
        let shown = shorten(number);
        let advice = match token::small(number) {
            _ if parser.variable.is_some() => format!("write Mod({shown}, {p}) for the residue"),
            Some(small) => format!(
                "write {small:#x}, alone or after a minus, for the element with its base-{p} \
                 digits, or Mod({shown}, {p}) for the residue"
            ),
            None => "for the element with these digits, give the integer alone, or after a minus \
                     with Reading::Decimal"
                .into(),
        };
        let message = format!("a coefficient must be less than {p}: {advice}");
        return Err(Fault::new(number, message));
    }
    let Parser { moduli, generator, variable, .. } = parser;
    Ok(Expression { terms, moduli, generator, variable })
}

struct Parser<'a> {
    ahead: Token<'a>,
    rest: &'a str,
    p: u64,
    degree: Option<usize>,
    depth: usize,
    generator: Option<&'a str>,
    variable: Option<&'a str>,
    /// The variable has had an exponent.
    raised: bool,
    /// The first number that is p or more and that no `Mod(…, p)` covers.
    unreduced: Option<&'a str>,
    moduli: Vec<(&'a str, Vec<Term<'a>>)>,
}

impl<'a> Term<'a> {
    fn monomial(place: &'a str, coefficient: u64, degree: u32) -> Self {
        Self { place, coefficient, degree, factors: Vec::new() }
    }

    /// Multiplies by a residue modulo p.
    fn scale(&mut self, factor: u64, p: u64) {
        self.coefficient = IntegersMod::new(p).mul(self.coefficient, factor);
    }

    /// Multiplies by a power of t.
    fn raise(&mut self, place: &'a str, exponent: Option<Exponent<'a>>) {
        let degree = exponent.map_or(Some(1), |e| token::small(e.digits).filter(|_| !e.negative));
        match degree.and_then(|degree| degree.checked_add(self.degree)) {
            Some(degree) => self.degree = degree,
            None => {
                let base = Base::Sum(vec![Self::monomial(place, 1, 1)]);
                self.factors.push(Factor { place, base, exponent });
            }
        }
    }
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>, Fault<'a>> {
        Ok(std::mem::replace(&mut self.ahead, token::next(&mut self.rest)?))
    }

    fn accept(&mut self, kind: Kind) -> Result<bool, Fault<'a>> {
        Ok(self.ahead.kind == kind && self.advance().map(|_| true)?)
    }

    /// Takes the token that must follow a sum.
    fn expect(&mut self, kind: Kind) -> Result<Token<'a>, Fault<'a>> {
        let message = match self.ahead.kind {
            found if found == kind => return self.advance(),
            Kind::End | Kind::Close if kind == Kind::Comma => {
                "Mod takes two values, as in Mod(2, 3)"
            }
            Kind::End => "a bracket is still open: close it",
            Kind::Close => "this bracket was never opened",
            Kind::Comma => "a comma cannot be here: write one value, or a list in [ ]",
            Kind::Caret | Kind::Superscript => "a power of a power needs brackets, as in (t^2)^3",
            _ => "an operator is missing: write +, -, * or ^ here, and one value at a time",
        };
        Err(Fault::new(self.ahead.text, message))
    }

    fn close(&mut self, open: Token<'a>) -> Result<(), Fault<'a>> {
        match (open.text, self.expect(Kind::Close)?.text) {
            ("(", ")") | ("{", "}") => Ok(()),
            (_, close) => Err(Fault::new(close, format!("this does not close {}", open.text))),
        }
    }

    fn sum(&mut self) -> Result<Vec<Term<'a>>, Fault<'a>> {
        let mut terms = Vec::new();
        // The sign of a term is its own, so `t + -1` is read too.
        while self.accept(Kind::Plus)? || terms.is_empty() || self.ahead.kind == Kind::Minus {
            terms.push(self.term()?);
            if self.depth == 0 && self.starts_column(&terms) {
                let message = "this may be a second column or one more term: give one value at a \
                               time, or put one space on each side of the sign";
                return Err(Fault::new(self.ahead.text, message));
            }
        }
        Ok(terms)
    }

    /// Whether the sign ahead, after these terms, more likely belongs to a value of its own.
    fn starts_column(&self, terms: &[Term]) -> bool {
        let Token { kind: kind @ (Kind::Plus | Kind::Minus), gap, .. } = self.ahead else {
            return false;
        };
        let clings = !self.rest.starts_with(|c| frame::is_space(c) || c == '&');
        if gap.len() > 1 || gap == "\t" || gap == "&" {
            return frame::parts_columns(gap)
                && (clings || kind == Kind::Minus && gap.contains('\t'));
        }
        // The classical sum of a zero is −1, so tables of zeros have that after each element.
        let is_constant = |term: &Term| term.degree == 0 && term.factors.is_empty();
        (gap, kind, self.rest) == (" ", Kind::Minus, "1")
            && (self.p == 2 || terms.iter().any(is_constant))
    }

    fn term(&mut self) -> Result<Term<'a>, Fault<'a>> {
        let sign = if self.accept(Kind::Minus)? { self.p - 1 } else { 1 };
        let mut term = Term::monomial(self.ahead.text, sign, 0);
        loop {
            let juxtaposes = self.factor(&mut term)?;
            let follows =
                self.ahead.is_adjacent() && matches!(self.ahead.kind, Kind::Name | Kind::Open);
            if !(juxtaposes && follows || self.accept(Kind::Times)?) {
                return Ok(term);
            }
        }
    }

    /// Multiplies `term` by the next factor, and tells whether another may follow with no `*`.
    fn factor(&mut self, term: &mut Term<'a>) -> Result<bool, Fault<'a>> {
        let token = self.advance()?;
        let place = token.text;
        let base = match token.kind {
            Kind::Number => {
                let reduced = token::word(place).filter(|&number| number < self.p);
                if reduced.is_none() {
                    self.unreduced.get_or_insert(place);
                }
                if matches!(self.ahead.kind, Kind::Caret | Kind::Superscript) {
                    let message = "a number cannot have an exponent: write the integer out";
                    return Err(Fault::new(place, message));
                }
                let ring = IntegersMod::new(self.p);
                let step = |high, digit| ring.reduce(10 * u128::from(high) + u128::from(digit));
                term.scale(reduced.unwrap_or_else(|| token::digits(place).fold(0, step)), self.p);
                return Ok(true);
            }
            Kind::Name if place == "Mod" && self.ahead.kind == Kind::Open => {
                let open = self.advance()?;
                self.bracket(open, Self::residue)?
            }
            Kind::Name if place == "Z" && self.ahead.text == "(" => {
                return self.power_of_generator(place, term).map(|()| false);
            }
            Kind::Name => return self.power_of_variable(place, term).map(|()| false),
            Kind::Open => self.bracket(token, Self::sum)?,
            Kind::End => return Err(Fault::new(place, "the text ends where a term must follow")),
            _ => return Err(Fault::new(place, "a term such as 1, t or t^2 must come here")),
        };
        match (&base[..], self.exponent()?) {
            // PARI writes every coefficient as Mod(c, p), which should cost no product.
            ([Term { coefficient, degree: 0, factors, .. }], None) if factors.is_empty() => {
                term.scale(*coefficient, self.p);
            }
            (_, exponent) => term.factors.push(Factor { place, base: Base::Sum(base), exponent }),
        }
        Ok(true)
    }

    fn power_of_variable(&mut self, name: &'a str, term: &mut Term<'a>) -> Result<(), Fault<'a>> {
        let first = *self.variable.get_or_insert(name);
        if name != first {
            let (first, second) = (shorten(first), shorten(name));
            let message = format!(
                "there are two variables, {first} and {second}: use one, with ^ before each exponent"
            );
            return Err(Fault::new(name, message));
        }
        let exponent = self.exponent()?;
        self.raised |= exponent.is_some();
        term.raise(name, exponent);
        Ok(())
    }

    /// GAP's `Z(p^d)`, with the bracket ahead.
    fn power_of_generator(&mut self, place: &'a str, term: &mut Term<'a>) -> Result<(), Fault<'a>> {
        let Some((size, rest)) = self.rest.split_once(')') else {
            return Err(Fault::new(self.ahead.text, "a bracket is still open: close it"));
        };
        let d = gap::subfield(size, self.p, self.degree)?;
        self.rest = rest;
        self.advance()?;
        let exponent = self.exponent()?;
        if d == 1 {
            // −1 generates the units of GF(2) and of GF(3).
            if exponent.is_none_or(|e| token::digits(e.digits).last().is_some_and(|d| d % 2 == 1)) {
                term.scale(self.p - 1, self.p);
            }
            return Ok(());
        }
        self.generator.get_or_insert(place);
        if Some(d) == self.degree {
            term.raise(place, exponent);
        } else {
            term.factors.push(Factor { place, base: Base::Norm(d), exponent });
        }
        Ok(())
    }

    fn exponent(&mut self) -> Result<Option<Exponent<'a>>, Fault<'a>> {
        if self.ahead.kind == Kind::Superscript {
            let digits = self.advance()?.text;
            return Ok(Some(Exponent { negative: digits.starts_with('⁻'), digits }));
        }
        if !self.accept(Kind::Caret)? {
            return Ok(None);
        }
        let open = self.ahead;
        let bracketed = self.accept(Kind::Open)?;
        let negative = self.accept(Kind::Minus)?;
        let number = self.advance()?;
        if number.kind != Kind::Number
            || (bracketed && !matches!(self.ahead.kind, Kind::Close | Kind::End))
        {
            return Err(Fault::new(number.text, "an exponent must be one integer, written out"));
        }
        if bracketed {
            self.close(open)?;
        }
        Ok(Some(Exponent { negative, digits: number.text }))
    }

    fn bracket(
        &mut self,
        open: Token<'a>,
        inside: fn(&mut Self) -> Result<Vec<Term<'a>>, Fault<'a>>,
    ) -> Result<Vec<Term<'a>>, Fault<'a>> {
        if self.depth == MAX_DEPTH {
            let message = format!("brackets are nested deeper than the limit of {MAX_DEPTH}");
            return Err(Fault::new(open.text, message).of_kind(ErrorKind::Limit));
        }
        self.depth += 1;
        let terms = inside(self)?;
        self.depth -= 1;
        self.close(open).map(|()| terms)
    }

    /// The inside of PARI's `Mod(x, p)` or `Mod(x, f)`.
    fn residue(&mut self) -> Result<Vec<Term<'a>>, Fault<'a>> {
        let outside = self.unreduced;
        let value = self.sum()?;
        self.expect(Kind::Comma)?;
        let (second, mut rest) = (self.ahead, self.rest);
        if second.kind != Kind::Number || token::next(&mut rest)?.kind != Kind::Close {
            let modulus = self.sum()?;
            self.moduli.push((second.text, modulus));
        } else if token::word(self.advance()?.text) == Some(self.p) {
            self.unreduced = outside;
        } else {
            let message = format!(
                "this is a residue modulo {}, but the field has characteristic {}",
                shorten(second.text),
                self.p
            );
            return Err(Fault::new(second.text, message).of_kind(ErrorKind::FieldMismatch));
        }
        Ok(value)
    }

    /// Any name may be the variable, so this refuses those that more likely mean something else.
    fn check_variable(&self, text: &str) -> Result<(), Fault<'a>> {
        let Some(name) = self.variable else { return Ok(()) };
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (index, shown) = (&name[stem.len()..], shorten(name));
        let message = match (stem, self.degree) {
            _ if self.generator.is_some() => {
                format!(
                    "with GAP's Z, {shown} makes this a polynomial over the field, not an element"
                )
            }
            ("z", Some(n)) if index.parse() == Ok(n) => return Ok(()),
            ("z", Some(n)) if !index.is_empty() => format!(
                "{shown} is Sage's generator of another field than this one, whose own is z{n}"
            ),
            _ if self.raised || stem.ends_with('.') => return Ok(()),
            _ if !index.is_empty() && !stem.ends_with('_') => {
                format!("{shown} may be a power that has lost its ^: put it back, or write t")
            }
            _ if is_word(name) && !text.contains(['+', '*']) => {
                format!("{shown} is a word, not a value: for the root of the modulus, write t")
            }
            _ => return Ok(()),
        };
        Err(Fault::new(name, message))
    }
}

fn is_word(name: &str) -> bool {
    let name = name.trim_start_matches('\\');
    name.chars().filter(|c| c.is_alphabetic()).count() != 1 && !GREEK.contains(&name)
}

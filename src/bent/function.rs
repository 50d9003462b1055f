//! A bent function as a formula.

use super::{Family, TraceFunction, TruthTable, even_dual};
use crate::characteristic::Characteristic::{Three, Two};
use crate::error::brief;
use crate::field::{Embedding, characteristic_of, compare_integers};
use crate::{Error, ErrorKind, Field, FiniteField};
use num_bigint::BigInt;
use num_integer::Integer;
use std::fmt;

/// A bent function on GF(q²), of any of the three [families](super).
///
/// It holds only its coefficients, so all but the truth table works at any size.
///
/// ```
/// use kloosterman::bent::{BentFunction, Family};
/// use kloosterman::{Field, Gf3, zeros};
///
/// let (a, domain) = (zeros::known(Field::<Gf3<40>>::new()?)?, Field::<Gf3<80>>::new()?);
/// let f = BentFunction::new(a, domain)?;
/// assert_eq!((f.family(), f.degree()), (Family::HellesethKholosha, 80));
/// assert_eq!(f.evaluate(domain.t()), f.evaluate(-domain.t()));
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BentFunction<G: FiniteField> {
    /// The coefficient of x^(r·(q−1)).
    pub(super) c: G,
    /// The number r, from 1 to q. It is held as the element with that integer, since a big integer
    /// would not be `Copy`.
    pub(super) r: G,
    /// The coefficient of x^((q²−1)/3), which only Mesnager's functions have.
    pub(super) b: Option<G>,
    /// Whether this is the dual of the function that the other fields describe. Only Mesnager's
    /// functions for even m need that, since we know no formula for their duals.
    pub(super) is_dual: bool,
}

impl<G: FiniteField> BentFunction<G> {
    /// The function of `a` in its [family](Family::of), on a field of twice its degree.
    ///
    /// `a` enters the domain through [`Embedding::new`].
    ///
    /// # Errors
    /// If `a` belongs to no family, with K(a) in the message; or if `domain` has another size.
    pub fn new<F: FiniteField>(a: F, domain: Field<G>) -> Result<Self, Error> {
        Self::in_family(Family::of(a)?, a, domain)
    }

    /// The function of an `a` that belongs to this family, with b = 1 in Mesnager's.
    pub(super) fn in_family<F: FiniteField>(
        family: Family,
        a: F,
        domain: Field<G>,
    ) -> Result<Self, Error> {
        let (small, p, n) = (a.field(), F::CHARACTERISTIC, 2 * a.field().degree());
        if (G::CHARACTERISTIC, domain.degree()) != (p, n) {
            let message =
                format!("an element of {small} gives a function on GF({p}^{n}), not on {domain}");
            return Err(Error::new(ErrorKind::FieldMismatch, message));
        }
        let up = Embedding::new(small, domain)?;
        let c = match characteristic_of::<F>() {
            Two => up.map(a),
            Three => with_norm(a, &up),
        };
        let b = (family == Family::Mesnager).then(|| domain.one());
        Ok(Self { c, r: domain.one(), b, is_dual: false })
    }

    /// The function with the same coefficient and the exponent r·(q − 1), which is bent too.
    ///
    /// # Errors
    /// If r is not prime to q + 1, or if this is one of Mesnager's functions and r ≠ 1 modulo q + 1.
    pub fn with_exponent(self, r: impl Into<BigInt>) -> Result<Self, Error> {
        let (given, order) = (r.into(), self.q() + 1);
        let r = given.mod_floor(&order);
        let (given, factor) = (brief(&given), r.gcd(&order));
        if factor != 1.into() {
            let (p, m, factor) = (G::CHARACTERISTIC, self.half(), brief(&factor));
            let message =
                format!("r must be prime to {p}^{m} + 1, but {given} shares the factor {factor}");
            return Err(Error::invalid(message));
        }
        if self.b.is_some() && r != 1.into() {
            let message = format!(
                "Mesnager's function takes r = 1, not {given}: other exponents need K(a) = 0"
            );
            return Err(Error::invalid(message));
        }
        Ok(Self { r: self.domain().from_integer(r.into_parts().1)?, ..self })
    }

    /// The family.
    pub fn family(&self) -> Family {
        if self.b.is_some() { Family::Mesnager } else { Family::of_zeros::<G>() }
    }

    /// GF(q²).
    pub fn domain(&self) -> Field<G> {
        self.c.field()
    }

    /// The coefficient of x^(r·(q−1)). A [dual](Self::dual) that has no formula gives that of the
    /// function whose dual it is.
    pub fn coefficient(&self) -> G {
        self.c
    }

    /// The degree m of GF(q).
    fn half(&self) -> usize {
        self.domain().degree() / 2
    }

    fn q(&self) -> BigInt {
        BigInt::from(G::CHARACTERISTIC).pow(self.half() as u32)
    }

    /// The b of one of Mesnager's functions for even m.
    fn even_b(&self) -> Option<G> {
        self.b.filter(|_| self.half().is_multiple_of(2))
    }

    /// f(x), as an integer less than p.
    ///
    /// # Panics
    /// If `x` belongs to another run-time field than the [domain](Self::domain).
    pub fn evaluate(&self, x: G) -> u8 {
        self.domain().assert_contains(x);
        if let (true, Some(b)) = (self.is_dual, self.b) {
            return even_dual::value(self.c, b, x);
        }
        let Some(inverse) = x.inverse() else { return 0 };
        let mut power = x.frobenius_power(self.half() as i64) * inverse;
        if self.r != self.domain().one() {
            power = power.power(&self.r.to_integer());
        }
        // x^((q²−1)/3) is the norm to GF(4).
        let y = self.b.map(|b| b * x.norm_to(2).expect("the degree is even"));
        (self.c * power).trace() ^ y.map_or(0, |y| (y + y.square()).coefficient(0))
    }

    /// The algebraic degree, which is m·(p − 1): the sum of the base-p digits of either exponent. A dual
    /// has this degree too, as that of any bent function of the greatest degree does.
    pub fn degree(&self) -> usize {
        self.half() * (G::CHARACTERISTIC as usize - 1)
    }

    /// The bent function g whose value at b gives the Walsh coefficient q·ζ^g(b).
    ///
    /// For even m we know no formula for the dual of Mesnager's function. Its truth table then takes a
    /// Walsh transform, and each single value takes q steps.
    ///
    /// # Panics
    /// Where [`try_dual`](Self::try_dual) fails, which is for Mesnager's function with even m > 24.
    pub fn dual(&self) -> Self {
        self.try_dual().unwrap_or_else(|error| panic!("{error}"))
    }

    /// The [dual](Self::dual), or the reason why its values are out of reach.
    ///
    /// # Errors
    /// For Mesnager's function with even m > 24.
    pub fn try_dual(&self) -> Result<Self, Error> {
        if self.even_b().is_some() {
            even_dual::check_reach(self.half())?;
            return Ok(Self { is_dual: !self.is_dual, ..*self });
        }
        // f is constant on each line u·GF(q) less 0, and g(b) = f(u) for the line orthogonal to b.
        // That one has u^(q−1) = −b^(q·(q−1)). For p = 3, r is odd.
        Ok(Self {
            c: -self.c.frobenius_power(self.half() as i64),
            b: self.b.map(G::square),
            ..*self
        })
    }

    /// The function as a sum of traces, which has its Walsh spectrum and its other properties.
    ///
    /// # Errors
    /// For a [dual](Self::dual) that has no formula.
    pub fn trace_function(&self) -> Result<TraceFunction<G>, Error> {
        if self.is_dual {
            let message = "we know no formula for the dual of Mesnager's function for even m";
            return Err(Error::new(ErrorKind::Unavailable, message));
        }
        let (domain, q) = (self.domain(), self.q());
        // For y in GF(4), Tr(z·y) = y + y² if z has the trace 1 over GF(4). For odd m, z is 1.
        let second = self.b.map(|b| {
            let traces = domain.basis().filter_map(|z| Some(z * z.trace_to(2).ok()?.inverse()?));
            (b * { traces }.next().expect("the trace is not the zero map"), (&q * &q - 1) / 3)
        });
        let first = (self.c, BigInt::from(self.r.to_integer()) * (q - 1));
        TraceFunction::new(domain, [first].into_iter().chain(second))
    }

    /// All q² values, at one byte each.
    ///
    /// # Errors
    /// If there is too little memory. The refusal comes at once, and tells the size needed.
    pub fn truth_table(&self) -> Result<TruthTable<G>, Error> {
        if !self.is_dual {
            return self.trace_function()?.truth_table();
        }
        let spectrum = self.dual().trace_function()?.walsh_spectrum()?;
        let mut table = TruthTable::zeroed(self.domain())?;
        table
            .values
            .iter_mut()
            .zip(spectrum.iter())
            .for_each(|(g, w)| *g = u8::from(w.integer < 0));
        Ok(table)
    }

    /// Lines for Sage that define the domain `F`, its generator `t` and the function `f`.
    pub fn to_sage(&self) -> String {
        let (p, domain) = (G::CHARACTERISTIC, self.domain());
        let (n, modulus) = (domain.degree(), domain.modulus());
        let (argument, y) = self.formula("//");
        let rest = y.map_or(String::new(), |y| format!(" + GF(2)({y} + ({y})^2)"));
        let mut value = format!("({argument}).trace(){rest}");
        let mut variable = "x";
        if self.is_dual {
            value = format!("GF(2)(sum((-1)^ZZ({value} + (b*x).trace()) for x in t.parent()) < 0)");
            variable = "b";
        }
        format!(
            "t = polygen(GF({p}), 't')\n\
             F.<t> = GF({p}^{n}, modulus={modulus})\n\
             f = lambda {variable}, t=t: {value}\n"
        )
    }

    /// What the trace is taken of, and the y of Mesnager's function if it cannot be a part of that.
    /// `over` is the sign for an exact division.
    fn formula(&self, over: &str) -> (String, Option<String>) {
        let (p, m, one) = (G::CHARACTERISTIC, self.half(), self.domain().one());
        let times = |c: G| if c == one { String::new() } else { format!("({c})*") };
        let mut exponent = format!("({p}^{m} - 1)");
        if self.r != one {
            exponent = format!("({}*{exponent})", self.r.to_integer());
        }
        let first = format!("{}x^{exponent}", times(self.c));
        match self.b.map(|b| format!("{}x^((2^{} - 1){over}3)", times(b), 2 * m)) {
            Some(y) if self.even_b().is_none() => (format!("{first} + {y}"), None),
            y => (first, y),
        }
    }
}

/// A c with the norm c^(q+1) = a. On the subfield the norm is the square, so c = ±z·√(a/N(z)) for
/// the first z that makes the quotient a square, as every other z does.
fn with_norm<F: FiniteField, G: FiniteField>(a: F, up: &Embedding<F, G>) -> G {
    let mut units = up.codomain().elements().skip(1);
    let c = units.find_map(|z| Some(z * up.map((a / up.norm(z)).sqrt()?)));
    let c = c.expect("the norm takes every value");
    std::cmp::min_by(c, -c, compare_integers)
}

/// Prints the formula, such as `Tr((t^3 + t)*x^(2^4 - 1))`, where t is that of the domain. For even m,
/// Mesnager's has a second part `Tr_1^2(y)`, which is y + y², and its dual is written `dual(…)`.
impl<G: FiniteField> fmt::Display for BentFunction<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (argument, y) = self.formula("/");
        let formula =
            format!("Tr({argument}){}", y.map_or(String::new(), |y| format!(" + Tr_1^2({y})")));
        f.pad(&if self.is_dual { format!("dual({formula})") } else { formula })
    }
}

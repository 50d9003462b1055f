//! Fixed points of p-adic contractions, by Newton's method as Harley arranged it.
//!
//! A *contraction* here is a polynomial map G whose derivative G′ is a multiple of p, so that each
//! application of G gains a digit. Newton's method doubles the digits instead: if x = G(x) holds to
//! k digits, then x + d is right to 2k digits, where d = (G(x) − x) + G′(x)·d.
//!
//! G′(x) may involve Frobenius, so d cannot be had by a division. The equation is solved for the
//! low half of the limbs of d, and what remains is an equation of the same form for the high half.
//! Within one limb it is iterated, which gains a digit each time, unless the derivative brings a
//! faster method of its own.

use super::poly::{Layout, Poly};
use crate::arch::padic::{Quad, Term};

/// The linear map G′(x).
pub(super) struct Derivative<'a> {
    pub apply: Box<Apply<'a>>,
    /// Given a number of digits that fit one limb, this makes a [`Solver`] to that precision.
    pub solver: Option<Box<dyn Fn(usize) -> Box<Solver<'a>> + 'a>>,
}

/// Given d, some terms and a precision in limbs, this returns G′(x)·d plus the terms, which are
/// cheaper to add within the product than after it.
type Apply<'a> = dyn Fn(&Poly, &[Term<'_>], usize) -> Poly + 'a;

/// Given c, this returns the d that satisfies d = c + G′(x)·d.
pub(super) type Solver<'a> = dyn Fn(Poly) -> Poly + 'a;

impl<'a> Derivative<'a> {
    pub(super) fn new(apply: impl Fn(&Poly, &[Term<'_>], usize) -> Poly + 'a) -> Self {
        Self { apply: Box::new(apply), solver: None }
    }
}

/// The map G. Given x and a precision in limbs, it returns G(x). If it is given a second precision,
/// it also returns G′(x) to that one.
pub(super) type Contraction<'a> =
    dyn Fn(&Poly, usize, Option<usize>) -> (Poly, Option<Derivative<'a>>) + 'a;

/// The x = G(x) that is congruent to `start` modulo p, to `digits` digits. `start` has one limb.
pub(super) fn fixed_point(
    layout: &Layout,
    start: Poly,
    digits: usize,
    map: &Contraction<'_>,
) -> Poly {
    newton(layout, start, digits, map, &mut None)
}

/// Once x is known to a whole limb, G′(x) no longer changes within that limb. So the first solver from
/// then on is `kept` for all later steps.
fn newton<'a>(
    layout: &Layout,
    start: Poly,
    digits: usize,
    map: &Contraction<'a>,
    kept: &mut Option<Box<Solver<'a>>>,
) -> Poly {
    // The digits that the step before this one provides: about half, and whole limbs if possible.
    let known = match digits {
        1 => return start,
        _ if digits <= layout.plain_digits => digits - 1,
        _ if digits <= layout.digits => digits.div_ceil(2),
        _ => layout.limbs(digits).div_ceil(2) * layout.digits,
    };
    let x = newton(layout, start, known, map, kept);
    let (limbs, gain) = (layout.limbs(digits), digits - known);
    let (image, derivative) =
        map(&x, limbs, (digits > layout.plain_digits).then(|| layout.limbs(gain)));
    let Some(Derivative { apply, solver }) = derivative else {
        return image;
    };
    if known <= layout.digits {
        *kept = solver.map(|make| make(gain));
    }
    let defect = layout.sum(&[image.times(1), x.times(-1)], x.len, limbs);
    let equation = Equation { layout, derivative: &apply, solver: kept.as_deref(), len: x.len };
    if limbs == 1 {
        // The defect is a multiple of p^known, so the iteration starts with that many digits right.
        layout.sum(&[x.times(1), equation.solve(&defect.rows, gain).times(1)], x.len, 1)
    } else {
        layout.join(&x, &equation.solve(defect.above(x.limbs), gain))
    }
}

/// The equation d = c + `derivative`(d), in polynomials of `len` coefficients.
struct Equation<'a> {
    layout: &'a Layout,
    derivative: &'a Apply<'a>,
    solver: Option<&'a Solver<'a>>,
    len: usize,
}

impl Equation<'_> {
    /// The solution to `digits` digits, given the rows of c.
    fn solve(&self, c: &[Quad], digits: usize) -> Poly {
        let (layout, c) = (self.layout, (1.0, c));
        let limbs = layout.limbs(digits);
        if limbs == 1 {
            let first = layout.sum(&[c], self.len, 1);
            return match &self.solver {
                Some(solve) => solve(first),
                None => (1..digits).fold(first, |d, _| (self.derivative)(&d, &[c], 1)),
            };
        }
        let known = limbs / 2 * layout.digits;
        let low = self.solve(c.1, known);
        let defect = (self.derivative)(&low, &[c, low.times(-1)], limbs);
        layout.join(&low, &self.solve(defect.above(low.limbs), digits - known))
    }
}

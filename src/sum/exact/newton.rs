//! Fixed points of p-adic contractions, by Newton's method as Harley arranged it.
//!
//! If x = G(x) holds to k digits, then x + d is right to 2k, where d = G(x) − x + G′(x)·d. That
//! linear equation is solved in two halves in the same way, down to one limb. There each
//! application of G′ gives one more digit.

use super::poly::{Layout, Poly};
use crate::arch::padic::{Quad, Term};

/// Up to this many digits, plain iteration is cheaper than a derivative.
const PLAIN_DIGITS: usize = 4;

/// A derivative, which is a multiple of p. Given x, some terms and a number of limbs, it returns
/// the image of x plus the terms.
pub(super) type Slope<'a> = Box<dyn Fn(&Poly, &[Term<'_>], usize) -> Poly + 'a>;

/// A polynomial map G of a ring to itself.
///
/// Given x and two numbers of limbs, it returns G(x) to the first and G′(x) to the second, if any.
pub(super) type Contraction<'a> =
    dyn Fn(&Poly, usize, Option<usize>) -> (Poly, Option<Slope<'a>>) + 'a;

/// The x = G(x) that is congruent to `start` modulo p, to `digits` digits. `start` has one limb.
pub(super) fn fixed_point(
    layout: &Layout,
    start: Poly,
    digits: usize,
    map: &Contraction<'_>,
) -> Poly {
    let known = match digits {
        1 => return start,
        _ if digits <= PLAIN_DIGITS => digits - 1,
        _ if digits <= layout.digits => digits.div_ceil(2),
        _ => layout.limbs(digits).div_ceil(2) * layout.digits,
    };
    let x = fixed_point(layout, start, known, map);
    let (limbs, gain) = (layout.limbs(digits), digits - known);
    let (image, slope) = map(&x, limbs, (digits > PLAIN_DIGITS).then(|| layout.limbs(gain)));
    let Some(slope) = slope else {
        return image;
    };
    let defect = layout.sum(&[image.times(1), x.times(-1)], x.len, limbs);
    let equation = Equation { layout, slope, len: x.len };
    if limbs == 1 {
        // The defect is a multiple of p^known, and so is each error of the iteration.
        layout.sum(&[x.times(1), equation.solve(&defect.rows, gain).times(1)], x.len, 1)
    } else {
        layout.join(&x, &equation.solve(defect.above(x.limbs), gain))
    }
}

/// The equation d = c + `slope`(d), in polynomials of `len` coefficients.
struct Equation<'a> {
    layout: &'a Layout,
    slope: Slope<'a>,
    len: usize,
}

impl Equation<'_> {
    /// The solution to `digits` digits, given the rows of c.
    fn solve(&self, c: &[Quad], digits: usize) -> Poly {
        let (layout, c) = (self.layout, (1.0, c));
        let limbs = layout.limbs(digits);
        if limbs == 1 {
            return (1..digits)
                .fold(layout.sum(&[c], self.len, 1), |d, _| (self.slope)(&d, &[c], 1));
        }
        let known = limbs / 2 * layout.digits;
        let low = self.solve(c.1, known);
        let defect = (self.slope)(&low, &[c, low.times(-1)], limbs);
        layout.join(&low, &self.solve(defect.above(low.limbs), digits - known))
    }
}

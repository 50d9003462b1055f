//! The canonical lift of E(a) to Z_q.

use super::extension::Extension;
use super::newton::{Slope, fixed_point};
use super::poly::Poly;
use super::ring::Semilinear;

/// The k of [`canonical_lift`].
pub(super) fn level(p: usize) -> i32 {
    2 * p as i32
}

/// The parameter y ≡ a of the canonical lift of E(a), on X₀(8) or X₀(9).
///
/// It is tied to x = σ⁻¹(y) by a modular equation: Landen's transformation of the modulus 4x for
/// p = 2, and the Borweins' cubic one of 3x for p = 3. With z = x·(1 + k·y), they are
///
/// ```text
/// y = z²                 k = 4
/// y = z³ − 3y² − 9y³     k = 6
/// ```
///
/// The unit 1 + k·y has the unit eigenvalue of Frobenius as its norm.
pub(super) fn canonical_lift(extension: &Extension, a: &[u8]) -> Poly {
    let Extension { ring, digits, one, rho_squared, root, .. } = extension;
    let (layout, p, k) = (&ring.layout, ring.layout.p as i32, level(ring.layout.p));
    let start = ring.mul_by([(rho_squared, &ring.operand(&layout.small(a), 1))], &[], 1);
    fixed_point(layout, start, *digits, &|y, limbs, slope| {
        let operand = |a: &Poly| ring.operand(a, limbs);
        let x = operand(&root.apply(ring, y, &[], limbs));
        let unit = operand(&ring.sum(&[one.times(1), y.times(k)], limbs));
        let z = operand(&ring.mul(&[[&x, &unit]], &[], limbs));
        let zz = ring.mul(&[[&z, &z]], &[], limbs);
        // The image, z^(p−1), and y² if the equation has it.
        let (image, power, yy) = if p == 2 {
            (zz, z, None)
        } else {
            let (zz, y_operand) = (operand(&zz), operand(y));
            let yy = ring.mul(&[[&y_operand, &y_operand]], &[], limbs);
            let rest = operand(&ring.sum(&[y.times(-3), yy.times(-9)], limbs));
            (ring.mul(&[[&zz, &z], [&rest, &y_operand]], &[], limbs), zz, Some(yy))
        };
        let slope = slope.map(|limbs| -> Slope<'_> {
            let [by_x, by_y] = [&unit, &x].map(|a| ring.mul(&[[&power, a]], &[], limbs));
            let by_x = ring.operand(&ring.sum(&[by_x.times(p)], limbs), limbs);
            let by_y = match &yy {
                None => ring.sum(&[by_y.times(p * k)], limbs),
                Some(yy) => ring.sum(&[by_y.times(p * k), y.times(-6), yy.times(-27)], limbs),
            };
            let multiplier = |a: &Poly| ring.multiplier(ring.operand(a, limbs), limbs);
            let section = |root| multiplier(&ring.mul_by([(root, &by_x)], &[], limbs));
            let sections = root.sections.iter().map(section).collect();
            let slope = Semilinear { whole: Some(multiplier(&by_y)), sections };
            Box::new(move |d, terms, limbs| slope.apply(ring, d, terms, limbs))
        });
        (image, slope)
    })
}

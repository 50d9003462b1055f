//! The canonical lift of E(a) to Z_q.
//!
//! The lift is given by a parameter y ≡ a modulo p, on the modular curve X₀(8) for p = 2 and X₀(9)
//! for p = 3. It is canonical when it is p-isogenous to its conjugate, whose parameter is
//! x = σ⁻¹(y). A modular equation says so: Landen's transformation of the elliptic modulus 4x for
//! p = 2, and the Borweins' cubic transformation of 3x for p = 3. With k = 2p and z = x·(1 + k·y),
//!
//! ```text
//! y = z²                 for p = 2
//! y = z³ − 3y² − 9y³     for p = 3.
//! ```
//!
//! As a function of y, the right side is congruent to y modulo p, and its derivative is a multiple
//! of p. So it has just one fixed point y ≡ a. The norm of 1 + k·y is the unit eigenvalue of
//! Frobenius.

use super::arithmetic::Arithmetic;
use super::newton::fixed_point;
use super::poly::Poly;
use crate::characteristic::Characteristic;

/// The k in the unit 1 + k·y.
pub(super) fn unit_factor(p: usize) -> i32 {
    2 * p as i32
}

/// The parameter y of the canonical lift, given an element of one limb that is congruent to a.
pub(super) fn canonical_lift(ring: &impl Arithmetic, start: Poly) -> Poly {
    let layout = ring.layout();
    let (p, k) = (layout.p as i32, unit_factor(layout.p));
    fixed_point(layout, start, ring.digits(), &|y, limbs, derivative| {
        let operand = |a: &Poly| ring.operand(a, limbs);
        let x = operand(&ring.inverse_frobenius(y, limbs));
        let unit = operand(&ring.sum(&[ring.one().times(1), y.times(k)], limbs));
        let z = operand(&ring.mul(&[[&x, &unit]], limbs));
        let zz = ring.mul(&[[&z, &z]], limbs);
        // The right side of the equation, then z^(p−1), and y² if the equation has that term.
        let (image, power, yy) = match layout.characteristic() {
            Characteristic::Two => (zz, z, None),
            Characteristic::Three => {
                let (zz, y_operand) = (operand(&zz), operand(y));
                let yy = ring.mul(&[[&y_operand, &y_operand]], limbs);
                let rest = operand(&ring.sum(&[y.times(-3), yy.times(-9)], limbs));
                (ring.mul(&[[&zz, &z], [&rest, &y_operand]], limbs), zz, Some(yy))
            }
        };
        // With the partial derivatives by x and by y, the derivative is d ↦ by_x·σ⁻¹(d) + by_y·d.
        let derivative = derivative.map(|limbs| {
            let [by_x, by_y] = [&unit, &x].map(|a| ring.mul(&[[&power, a]], limbs));
            let (by_y, valuation) = match &yy {
                None => (ring.sum(&[by_y.times(p * k)], limbs), 3),
                Some(yy) => (ring.sum(&[by_y.times(p * k), y.times(-6), yy.times(-27)], limbs), 1),
            };
            ring.semilinear(ring.sum(&[by_x.times(p)], limbs), by_y, valuation)
        });
        (image, derivative)
    })
}

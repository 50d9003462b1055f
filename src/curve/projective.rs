//! The Weierstrass law with no inversion until the end.
//!
//! Costs count products (M), squares (S), cubes (C) and inversions (I), on E(a) itself. The
//! formulas hold on a [`Twist`] too, with the terms in d that they name.
#![allow(non_snake_case, reason = "capitals are projective coordinates, as in the formulas")]

use super::affine::{self, Twist, is_zero};
use super::scalar;
use crate::FiniteField;
use crate::characteristic::Characteristic::{Three, Two};
use crate::field::characteristic_of;
use num_bigint::BigInt;

/// \[k\](x, y) on E(a); `None` is the identity.
pub(super) fn multiply<F: FiniteField>(a: F, point: [F; 2], k: &BigInt) -> Option<[F; 2]> {
    multiply_on_twist(a, None, point, k)
}

/// The same on a twist.
pub(super) fn multiply_on_twist<F: FiniteField>(
    a: F,
    twist: Twist<F>,
    point: [F; 2],
    k: &BigInt,
) -> Option<[F; 2]> {
    let add = |sum, point| add(twist, sum, point);
    let times_p = |sum| match characteristic_of::<F>() {
        Two => double(a, twist, sum),
        Three => ternary_triple(a, twist, sum),
    };
    let addends = [point, affine::negate(point)];
    to_affine(scalar::multiple(F::CHARACTERISTIC, k, addends, lift, times_p, add)?)
}

/// \[3\](x, y) on E(a), with one inversion.
pub(super) fn triple<F: FiniteField>(a: F, point: [F; 2]) -> Option<[F; 2]> {
    to_affine(match characteristic_of::<F>() {
        Two => add(None, double(a, None, lift(point)), point),
        Three => ternary_triple(a, None, lift(point)),
    })
}

/// \[X, Y, Z\] is (X/Z, Y/Z²) for p = 2 (López and Dahab), and (X/Z, Y/Z) for p = 3.
/// Z = 0 is the identity.
type Projective<F> = [F; 3];

fn lift<F: FiniteField>([x, y]: [F; 2]) -> Projective<F> {
    [x, y, x.field().one()]
}

/// The power of Z by which Y is divided.
#[inline(always)]
fn y_denominator<F: FiniteField>(Z: F) -> F {
    match characteristic_of::<F>() {
        Two => Z.square(),
        Three => Z,
    }
}

/// 1I + 2M, and 1S for p = 2.
fn to_affine<F: FiniteField>([X, Y, Z]: Projective<F>) -> Option<[F; 2]> {
    if is_zero(Z) {
        return None;
    }
    let inverse = Z.inverse()?;
    Some([X * inverse, Y * y_denominator(inverse)])
}

/// In characteristic 2 the tangent has the slope x + y/x, which on the curve is (y² + a)/x². So
/// x₂ = x² + a/x² and y₂ = (a + x₂(y² + a))/x². Clearing the denominators,
///
/// ```text
/// A = aZ⁴    Z₂ = X²Z²    X₂ = X⁴ + A    Y₂ = AZ₂ + X₂(Y² + A)                  4M + 5S
/// ```
///
/// A twist adds dZ₂ to Y² + A.
#[inline]
fn double<F: FiniteField>(a: F, twist: Twist<F>, [X, Y, Z]: Projective<F>) -> Projective<F> {
    let (XX, ZZ) = (X.square(), Z.square());
    let A = a * ZZ.square();
    let (Z2, X2) = (XX * ZZ, XX.square() + A);
    let B = twist.map_or(A, |&d| A + d * Z2);
    [X2, A * Z2 + X2 * (Y.square() + B), Z2]
}

/// In characteristic 3, tripling is the Frobenius map followed by its dual: with w = x³ − a and
/// z = y³/w, the triple is (z² − x³/w, z³ − z). Over the denominator D³, both numerators contain
/// one product W:
///
/// ```text
/// U = X³    V = Y³    D = U − aZ³    W = V(V + D)
/// X₃ = D(W − D(U + V))    Y₃ = W(V − D)    Z₃ = D³                              5M + 4C
/// ```
///
/// On a twist z = y³/(dw), and the triple is (z² − dx³/w, z³ − dz), whose numerators share nothing.
#[inline]
fn ternary_triple<F: FiniteField>(
    a: F,
    twist: Twist<F>,
    [X, Y, Z]: Projective<F>,
) -> Projective<F> {
    let (U, V) = (X.frobenius(), Y.frobenius());
    let D = U - a * Z.frobenius();
    if let Some(&d) = twist {
        let (E, VV) = (d * D, V.square());
        let dE = d * E;
        return [E * (VV - d * dE * U), V * (VV - dE * E), E.frobenius()];
    }
    let W = V * (V + D);
    [D * (W - D * (U + V)), W * (V - D), D.frobenius()]
}

/// The sum with an affine point. A and B are the rise and the run of the chord, times a power of Z.
#[inline]
fn add<F: FiniteField>(twist: Twist<F>, sum: Projective<F>, [x, y]: [F; 2]) -> Projective<F> {
    let [X, Y, Z] = sum;
    if is_zero(Z) {
        return lift([x, y]);
    }
    let (A, B) = (y * y_denominator(Z) - Y, x * Z - X);
    if is_zero(B) {
        // The points are equal or opposite.
        let double = if is_zero(A) { affine::add_on_twist(twist, [x, y], [x, y]) } else { None };
        return double.map_or([B, x.field().one(), B], lift);
    }
    match characteristic_of::<F>() {
        Two => binary_chord(twist, Z, [x, y], A, B),
        Three => ternary_chord(twist, sum, A, B),
    }
}

/// The slope is m = A/C. Then x₃ = m² + m + B/Z and y₃ = (m + 1)(x + x₃) + x + y give
///
/// ```text
/// A = yZ² + Y    B = xZ + X    C = BZ    Z₃ = C²
/// X₃ = A² + C(A + B²)    Y₃ = (AC + Z₃)(xZ₃ + X₃) + (x + y)Z₃²                  8M + 5S
/// ```
///
/// A twist adds dZ₃ to X₃.
#[inline]
fn binary_chord<F: FiniteField>(
    twist: Twist<F>,
    Z: F,
    [x, y]: [F; 2],
    A: F,
    B: F,
) -> Projective<F> {
    let C = B * Z;
    let (Z3, X3) = (C.square(), A.square() + C * (A + B.square()));
    let X3 = twist.map_or(X3, |&d| X3 + d * Z3);
    [X3, (A * C + Z3) * (x * Z3 + X3) + (x + y) * Z3.square(), Z3]
}

/// The slope is m = A/B. Then x₃ = m² − 1 − X/Z − x is W/(B²Z), and y₃ = m(X/Z − x₃) − Y/Z:
///
/// ```text
/// A = yZ − Y    B = xZ − X    V = B²X    W = (A² − B²)Z − B³ + V
/// X₃ = BW    Y₃ = A(V − W) − B³Y    Z₃ = B³Z                                    8M + 2S + 1C
/// ```
///
/// On a twist, W has A² − dB².
#[inline]
fn ternary_chord<F: FiniteField>(
    twist: Twist<F>,
    [X, Y, Z]: Projective<F>,
    A: F,
    B: F,
) -> Projective<F> {
    let (BB, BBB) = (B.square(), B.frobenius());
    let V = BB * X;
    let W = (A.square() - twist.map_or(BB, |&d| d * BB)) * Z - BBB + V;
    [B * W, A * (V - W) - BBB * Y, BBB * Z]
}

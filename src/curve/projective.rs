//! Scalar multiples with no inversion until the end.
//!
//! The scalar is written in base p with digits 0 and ±1, since multiplication by the
//! characteristic is cheap. Costs count products (M), squares (S) and cubes (C).

use super::affine::{self, is_zero};
use crate::FiniteField;
use num_bigint::{BigInt, BigUint, Sign};

/// \[k\](x, y) on E(a); `None` is the identity.
pub(super) fn multiply<F: FiniteField>(a: F, point: [F; 2], k: &BigInt) -> Option<[F; 2]> {
    let point = if k.sign() == Sign::Minus { affine::negate(point) } else { point };
    let mut sum = Projective::new(a, None);
    for digit in signed_digits(F::CHARACTERISTIC, k.magnitude()).into_iter().rev() {
        sum = if F::CHARACTERISTIC == 2 { sum.double(a) } else { sum.triple(a) };
        if digit != 0 {
            sum = sum.add(if digit == 1 { point } else { affine::negate(point) });
        }
    }
    sum.to_affine()
}

/// The non-adjacent form for p = 2 and the balanced form for p = 3, lowest digit first.
fn signed_digits(p: u32, k: &BigUint) -> Vec<i8> {
    let plain = k.to_radix_le(p);
    let mut digits = Vec::with_capacity(plain.len() + 1);
    let mut carry = 0;
    for (i, &digit) in plain.iter().enumerate() {
        let sum = digit as i8 + carry;
        let in_run = p == 2 && sum == 1 && plain.get(i + 1) == Some(&1);
        carry = i8::from(sum >= 2 || in_run);
        digits.push(sum - carry * p as i8);
    }
    digits.extend((carry != 0).then_some(carry));
    digits
}

/// The point (X/Z, Y/Z²) for p = 2 (López and Dahab) or (X/Z, Y/Z) for p = 3. Z = 0 is the identity.
#[derive(Clone, Copy)]
struct Projective<F> {
    x: F,
    y: F,
    z: F,
}

impl<F: FiniteField> Projective<F> {
    /// `any` tells the field.
    fn new(any: F, point: Option<[F; 2]>) -> Self {
        let (zero, one) = (any.field().zero(), any.field().one());
        point.map_or(Self { x: zero, y: one, z: zero }, |[x, y]| Self { x, y, z: one })
    }

    fn to_affine(self) -> Option<[F; 2]> {
        if is_zero(self.z) {
            return None;
        }
        let inverse = self.z.inverse()?;
        let weight = if F::CHARACTERISTIC == 2 { inverse.square() } else { inverse };
        Some([self.x * inverse, self.y * weight])
    }

    /// In characteristic 2, from x′ = x² + a/x². 4M + 5S.
    #[inline]
    fn double(self, a: F) -> Self {
        let (xx, zz) = (self.x.square(), self.z.square());
        let scaled = a * zz.square();
        let (x, z) = (xx.square() + scaled, xx * zz);
        Self { x, y: scaled * z + x * (self.y.square() + scaled), z }
    }

    /// In characteristic 3: with d = x³ − a and s = y³/d, the triple is (s² − x³/d, s³ − s).
    /// 4M + 2S + 4C.
    #[inline]
    fn triple(self, a: F) -> Self {
        let (x, y) = (self.x.frobenius(), self.y.frobenius());
        let d = x - a * self.z.frobenius();
        let yy = y.square();
        Self { x: d * (yy - x * d), y: y * (yy - d.square()), z: d.frobenius() }
    }

    /// The sum with an affine point, along the chord. 8M + 5S for p = 2, and 9M + 2S for p = 3.
    fn add(self, [x2, y2]: [F; 2]) -> Self {
        let Self { x: x1, y: y1, z: z1 } = self;
        if is_zero(z1) {
            return Self::new(x2, Some([x2, y2]));
        }
        let binary = F::CHARACTERISTIC == 2;
        let (rise, run) = (y2 * if binary { z1.square() } else { z1 } - y1, x2 * z1 - x1);
        if is_zero(run) {
            let double = is_zero(rise).then(|| affine::add([x2, y2], [x2, y2]));
            return Self::new(x2, double.flatten());
        }
        if binary {
            let c = run * z1;
            let z = c.square();
            let x = rise.square() + c * (rise + run.square());
            Self { x, y: (x2 * z + x) * (rise * c + z) + (x2 + y2) * z.square(), z }
        } else {
            let square = run.square();
            let (cube, shifted) = (square * run, square * x1);
            let w = (rise.square() - square) * z1 - cube + shifted;
            Self { x: run * w, y: rise * (shifted - w) - y1 * cube, z: cube * z1 }
        }
    }
}

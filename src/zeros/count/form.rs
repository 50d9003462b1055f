//! Classes of positive definite binary quadratic forms.

use crate::primes::kronecker;
use num_integer::Integer;

/// The reduced form ax² + bxy + cy², of a discriminant b² − 4ac between −2^120 and 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Form {
    pub a: i64,
    pub b: i64,
    c: i128,
}

impl Form {
    /// The class of the form with these first two coefficients.
    fn reduced(mut a: i128, mut b: i128, discriminant: i128) -> Self {
        loop {
            if b <= -a || b > a {
                b = a - (a - b).rem_euclid(2 * a);
            }
            let c = (b * b - discriminant) / (4 * a);
            if a < c || (a == c && b >= 0) {
                return Self { a: a as i64, b: b as i64, c };
            }
            (a, b) = (c, -b);
        }
    }

    /// The class of an ideal of this small prime norm, unless the prime is inert.
    pub fn of_prime(discriminant: i128, prime: u32) -> Option<Self> {
        if kronecker(discriminant, prime.into()) < 0 {
            return None;
        }
        let modulus = 4 * u64::from(prime);
        let residue = discriminant.rem_euclid(modulus.into()) as u64;
        let b = (residue % 2..=prime.into()).step_by(2).find(|b| b * b % modulus == residue)?;
        Some(Self::reduced(prime.into(), b.into(), discriminant))
    }

    fn discriminant(self) -> i128 {
        i128::from(self.b).pow(2) - 4 * i128::from(self.a) * self.c
    }

    pub fn is_identity(self) -> bool {
        self.a == 1
    }

    pub fn inverse(self) -> Self {
        Self::reduced(self.a.into(), (-self.b).into(), self.discriminant())
    }

    /// The product of two classes, by Shanks's NUCOMP, whose terms stay near the discriminant's size.
    ///
    /// Dirichlet's composite is f(x, y) = g(v₁x + ry, y)/v₁, for g = (v₂, b₂, d·c₂). Half of
    /// Euclid's algorithm on (v₁, r) finds a basis on which it is almost reduced.
    pub fn compose(self, other: Self) -> Self {
        let (f1, f2) = if self.a >= other.a { (self, other) } else { (other, self) };
        let (s, m) = ((f1.b + f2.b) / 2, (f2.b - f1.b) / 2);
        let first = f2.a.extended_gcd(&f1.a);
        let second = s.extended_gcd(&first.gcd);
        let d = second.gcd;
        let (v1, v2) = (i128::from(f1.a / d), i128::from(f2.a / d));
        let [s, m, d] = [s, m, d].map(i128::from);
        let mut r = i128::from(first.x) * m % v1 * i128::from(second.y);
        if second.x != 0 {
            r += f2.c % v1 * i128::from(second.x);
        }
        let r = (-r).rem_euclid(v1);

        let bound = (f1.a as f64 * (f2.c as f64 / f2.a as f64).sqrt()).sqrt() as i64;
        let (mut last, mut next, mut sign) = ((v1 as i64, 0), (r as i64, 1), 1);
        while next.0 > bound {
            let quotient = last.0 / next.0;
            (last, next) = (next, (last.0 - quotient * next.0, last.1 - quotient * next.1));
            sign = -sign;
        }
        let [x0, y0, x1, y1] = [last.0, last.1, next.0, next.1].map(i128::from);
        let (m1, m2) = ((v2 * x1 + m * y1) / v1, (s * x1 + d * f2.c * y1) / v1);
        let b = -2 * sign * (x0 * m1 + y0 * m2) - i128::from(f1.b);
        Self::reduced(x1 * m1 + y1 * m2, b, self.discriminant())
    }

    pub fn pow(self, exponent: u64) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return self.compose(self.inverse()) };
        (0..top).rev().fold(self, |power, i| {
            let square = power.compose(power);
            if exponent >> i & 1 == 1 { square.compose(self) } else { square }
        })
    }
}

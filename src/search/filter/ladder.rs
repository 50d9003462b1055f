//! Tests the order of many curves at once, on the x-coordinate of one point of each.
//!
//! The point P has x = 1 on E(a⁴) for p = 2, and x = 0 on E(a) for p = 3. It lies on that curve or
//! on its twist, which have q + 1 − T and q + 1 + T points, where T = 1 − K(a). Either way
//! \[q\]P ± \[T\]P ± P = O for some signs, and Semaev's third summation polynomial tells that from
//! the three x-coordinates. Costs count products (M), squares (S) and cubes (C).

use super::arithmetic::{Batch, Workspace};
use crate::sliced::Digits;
use num_bigint::BigUint;
use std::sync::atomic::{AtomicBool, Ordering};

/// x = X/Z, where Z = 0 is the identity.
struct Point<'w, D: Digits> {
    x: Batch<'w, D>,
    z: Batch<'w, D>,
}

/// The lanes whose trace of Frobenius is certainly not ±`trace`, or `None` once `stop` is set.
///
/// A wrong curve slips through only if the order of P divides one of q ± 1 ± `trace`.
pub(super) fn refuted<'w, D: Digits>(
    space: &'w Workspace<'w, D>,
    a: &Batch<'w, D>,
    trace: &BigUint,
    stop: &AtomicBool,
) -> Option<D::Vector> {
    let going = || (!stop.load(Ordering::Relaxed)).then_some(());
    let base = || Point { x: space.constant(u32::from(D::P == 2)), z: space.constant(1) };
    let mut by_q = base();
    for _ in 0..space.degree() {
        going()?;
        by_q = if D::P == 2 { by_q.double(a) } else { by_q.triple(a) };
    }
    // Montgomery's ladder: `next` is `by_trace` + P.
    let (mut by_trace, mut next) = (base(), base().double(a));
    for i in (0..trace.bits() - 1).rev() {
        going()?;
        let sum = by_trace.add(&next, a);
        (by_trace, next) =
            if trace.bit(i) { (sum, next.double(a)) } else { (by_trace.double(a), sum) };
    }
    Some(by_q.summation(&by_trace, a).support())
}

impl<'w, D: Digits> Point<'w, D> {
    /// For p = 2, x′ = (x + a)⁴/x²: 2M + 3S.
    /// For p = 3, with u = x³ − a, x′ = (x·u + a)/(u + x²): 5M + 1S + 2C.
    fn double(&self, a: &Batch<'w, D>) -> Self {
        let Self { x, z } = self;
        if D::P == 2 {
            return Self { x: (x + &(a * z)).square().square(), z: (x * z).square() };
        }
        let w = a * &z.cube();
        let u = &x.cube() - &w;
        Self { x: &(x * &u) + &(&w * z), z: &(z * &u) + &(x * z).square() }
    }

    /// For p = 3, with u = x³ − a, x′ = u + a·x³/u²: 4M + 1S + 3C.
    fn triple(&self, a: &Batch<'w, D>) -> Self {
        let (x, z) = (self.x.cube(), self.z.cube());
        let w = a * &z;
        let u = &x - &w;
        Self { x: &u.cube() + &(&(&w * &x) * &z), z: &u.square() * &z }
    }

    /// The sum of two points whose difference is P.
    ///
    /// For p = 2, x′ = 1 + x₁x₂/(x₁ + x₂)²: 3M + 1S.
    /// For p = 3, x′ = (x₁x₂·(1 − x₁ − x₂) − a)/(x₁ − x₂)²: 6M + 2S.
    fn add(&self, other: &Self, a: &Batch<'w, D>) -> Self {
        let (c, d) = (&self.x * &other.z, &other.x * &self.z);
        let z = (&c - &d).square();
        if D::P == 2 {
            return Self { x: &z + &(&c * &d), z };
        }
        let (xx, zz) = (&self.x * &other.x, &self.z * &other.z);
        Self { x: &(&xx * &(&zz - &(&c + &d))) - &(a * &zz.square()), z }
    }

    /// Zero exactly when the sum or the difference of the two points is ±P.
    ///
    /// It is (x₁x₂ + x₁ + x₂ + a²)² + x₁x₂ for p = 2, and (x₁x₂)² + a·(x₁ + x₂ + 1) for p = 3.
    fn summation(&self, other: &Self, a: &Batch<'w, D>) -> Batch<'w, D> {
        let (xx, zz) = (&self.x * &other.x, &self.z * &other.z);
        let sum = &(&self.x * &other.z) + &(&other.x * &self.z);
        if D::P == 2 {
            &(&(&xx + &sum) + &(&a.square() * &zz)).square() + &(&xx * &zz)
        } else {
            &xx.square() + &(&(a * &zz) * &(&sum + &zz))
        }
    }
}

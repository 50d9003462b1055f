//! Tests the order of many curves at once, on the x-coordinate of one point of each.
//!
//! The point P has x = 1 on E(a⁴) for p = 2, and x = 0 on E(a) for p = 3. It lies on that curve or
//! on its twist, which have q + 1 − T and q + 1 + T points, where T = 1 − K(a). Either way
//! \[q\]P ± \[T\]P ± P = O for some signs, and Semaev's third summation polynomial tells that from
//! the three x-coordinates. Costs count products (M), squares (S) and cubes (C).

use super::arithmetic::{Batch, Workspace};
use crate::arch::vector::Vector;
use crate::sliced::{DigitLanes, SlicedBit, SlicedTrit, Step};
use num_bigint::BigUint;
use std::sync::atomic::{AtomicBool, Ordering};

/// x = X/Z, where Z = 0 is the identity.
pub(in crate::search) struct Point<'w, D: DigitLanes> {
    x: Batch<'w, D>,
    z: Batch<'w, D>,
}

/// The x-only formulas of one characteristic, on the curve with the parameter `a`.
pub(in crate::search) trait Formulas: Step {
    /// The x-coordinate of P.
    const BASE_X: u32;

    fn twice<'w>(point: &Point<'w, Self>, a: &Batch<'w, Self>) -> Point<'w, Self>;
    fn times_p<'w>(point: &Point<'w, Self>, a: &Batch<'w, Self>) -> Point<'w, Self>;
    /// The sum of two points whose difference is P.
    fn sum<'w>(points: [&Point<'w, Self>; 2], a: &Batch<'w, Self>) -> Point<'w, Self>;
    /// Zero exactly when the sum or the difference of two points is ±P. It is given x₁x₂ and
    /// x₁ + x₂, and their common denominator.
    fn semaev<'w>(parts: [&Batch<'w, Self>; 3], a: &Batch<'w, Self>) -> Batch<'w, Self>;
}

/// The lanes whose trace of Frobenius is certainly not ±`trace`, or `None` once `stop` is set.
///
/// A wrong curve slips through only if the order of P divides one of q ± 1 ± `trace`.
pub(super) fn refuted<'w, D: Formulas>(
    space: &'w Workspace<'w, D>,
    a: &Batch<'w, D>,
    trace: &BigUint,
    stop: &AtomicBool,
) -> Option<D::Vector> {
    let going = || (!stop.load(Ordering::Relaxed)).then_some(());
    let base = || Point { x: space.constant(D::BASE_X), z: space.constant(1) };
    let mut by_q = base();
    for _ in 0..space.degree() {
        going()?;
        by_q = D::times_p(&by_q, a);
    }
    // Montgomery's ladder: `next` is `by_trace` + P.
    let (mut by_trace, mut next) = (base(), D::twice(&base(), a));
    for i in (0..trace.bits() - 1).rev() {
        going()?;
        let sum = D::sum([&by_trace, &next], a);
        (by_trace, next) =
            if trace.bit(i) { (sum, D::twice(&next, a)) } else { (D::twice(&by_trace, a), sum) };
    }
    let (xx, zz) = (&by_q.x * &by_trace.x, &by_q.z * &by_trace.z);
    let sum = &(&by_q.x * &by_trace.z) + &(&by_trace.x * &by_q.z);
    Some(D::semaev([&xx, &sum, &zz], a).support())
}

impl<V: Vector> Formulas for SlicedBit<V> {
    const BASE_X: u32 = 1;

    /// x′ = (x + a)⁴/x²: 2M + 3S.
    fn twice<'w>(Point { x, z }: &Point<'w, Self>, a: &Batch<'w, Self>) -> Point<'w, Self> {
        Point { x: (x + &(a * z)).square().square(), z: (x * z).square() }
    }

    fn times_p<'w>(point: &Point<'w, Self>, a: &Batch<'w, Self>) -> Point<'w, Self> {
        Self::twice(point, a)
    }

    /// x′ = 1 + x₁x₂/(x₁ + x₂)²: 3M + 1S.
    fn sum<'w>([one, two]: [&Point<'w, Self>; 2], _: &Batch<'w, Self>) -> Point<'w, Self> {
        let (c, d) = (&one.x * &two.z, &two.x * &one.z);
        let z = (&c + &d).square();
        Point { x: &z + &(&c * &d), z }
    }

    /// (x₁x₂ + x₁ + x₂ + a²)² + x₁x₂.
    fn semaev<'w>([xx, sum, zz]: [&Batch<'w, Self>; 3], a: &Batch<'w, Self>) -> Batch<'w, Self> {
        &(&(xx + sum) + &(&a.square() * zz)).square() + &(xx * zz)
    }
}

impl<V: Vector> Formulas for SlicedTrit<V> {
    const BASE_X: u32 = 0;

    /// With u = x³ − a, x′ = (x·u + a)/(u + x²): 5M + 1S + 2C.
    fn twice<'w>(Point { x, z }: &Point<'w, Self>, a: &Batch<'w, Self>) -> Point<'w, Self> {
        let w = a * &z.frobenius();
        let u = &x.frobenius() - &w;
        Point { x: &(x * &u) + &(&w * z), z: &(z * &u) + &(x * z).square() }
    }

    /// With u = x³ − a, x′ = u + a·x³/u²: 4M + 1S + 3C.
    fn times_p<'w>(point: &Point<'w, Self>, a: &Batch<'w, Self>) -> Point<'w, Self> {
        let (x, z) = (point.x.frobenius(), point.z.frobenius());
        let w = a * &z;
        let u = &x - &w;
        Point { x: &u.frobenius() + &(&(&w * &x) * &z), z: &u.square() * &z }
    }

    /// x′ = (x₁x₂·(1 − x₁ − x₂) − a)/(x₁ − x₂)²: 6M + 2S.
    fn sum<'w>([one, two]: [&Point<'w, Self>; 2], a: &Batch<'w, Self>) -> Point<'w, Self> {
        let (c, d) = (&one.x * &two.z, &two.x * &one.z);
        let (xx, zz) = (&one.x * &two.x, &one.z * &two.z);
        Point { x: &(&xx * &(&zz - &(&c + &d))) - &(a * &zz.square()), z: (&c - &d).square() }
    }

    /// (x₁x₂)² + a·(x₁ + x₂ + 1).
    fn semaev<'w>([xx, sum, zz]: [&Batch<'w, Self>; 3], a: &Batch<'w, Self>) -> Batch<'w, Self> {
        &xx.square() + &(&(a * zz) * &(sum + zz))
    }
}

//! The elliptic curve E(a) with q + K(a) points, in three systems of coordinates.
//!
//! E(a) is y² + xy = x³ + a in characteristic 2, and y² = x³ + x² − a in characteristic 3. Each
//! back end implements [`Curve`] with a group law of its own. They differ most in what a division
//! by p costs:
//!
//! | Back end | p | A point | A division, besides a trace and a root of x^p − x = b |
//! |---|---|---|---|
//! | [`Weierstrass`] | 2 | (x, y) | 2 products, a square root |
//! | [`Lambda`] | 2 | (x, x + y/x) | 1 product, a square root |
//! | [`Weierstrass`] | 3 | (x, y) | an inversion, a square root, a cube root, several products |
//! | [`Hessian`] | 3 | (r₀, r₁, r₂) with sum 1 | 2 products, a square, 2 cube roots |
//!
//! ```
//! use kloosterman::curve::{Curve, Hessian};
//! use kloosterman::{Gf3, sylow};
//!
//! let curve = Hessian::new("2*t^2".parse::<Gf3<4>>()?)?;
//! let p = sylow(&curve).generator;
//! assert_eq!(27 * p, curve.torsion_point());
//! assert_eq!(80 * p + p, curve.identity());
//! assert_eq!((-p + p).to_string(), "(0 : 2 : 1)");
//! # Ok::<(), kloosterman::Error>(())
//! ```
//!
//! [`EllipticCurve`] is any curve over these fields, with its invariants, its number of points, and
//! those points as [`EllipticPoint`]s.

mod affine;
mod elliptic;
mod hessian;
mod lambda;
mod law;
pub(crate) mod lookahead;
mod operators;
mod point;
mod projective;
mod scalar;
#[cfg(feature = "serde")]
mod serde;
pub(crate) mod step;
#[cfg(test)]
mod tests;
mod traits;
mod weierstrass;

#[cfg(any(test, feature = "proptest"))]
pub(crate) use affine::ordinate;
pub use elliptic::EllipticCurve;
pub use hessian::{Hessian, HessianPoint};
pub use lambda::{Lambda, LambdaPoint};
pub use operators::PointOps;
pub use point::EllipticPoint;
pub use traits::Curve;
pub use weierstrass::{Weierstrass, WeierstrassPoint};

use crate::{Error, FiniteField};

/// Refuses a = 0, for which E(a) is singular.
#[inline]
pub(crate) fn check_parameter<F: FiniteField>(a: F) -> Result<F, Error> {
    #[cold]
    fn singular() -> Error {
        Error::invalid("a = 0 has no height and no curve, since E(0) is singular; K(0) = 0")
    }
    if affine::is_zero(a) { Err(singular()) } else { Ok(a) }
}

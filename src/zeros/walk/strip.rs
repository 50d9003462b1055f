//! Many paths of isogenies, walked side by side.
//!
//! A split prime has an ideal class that permutes the orbits of zeros in cycles. A *column* follows
//! such a cycle until it meets the start of a column. Neighbouring columns are joined by isogenies
//! of a second split prime, and the two classes commute:
//!
//! ```text
//!     · ── across ── a
//!     │              │ along
//!   left ─────────── b
//! ```
//!
//! So b is the common root of two modular polynomials (Enge and Sutherland, 2010). Their gcd takes
//! about n times fewer products than finding a root of either.

use super::modular::ModularPolynomial;
use crate::FiniteField;
use crate::field::poly;
use std::collections::HashSet;

/// A Frobenius orbit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Orbit<F> {
    pub least: F,
    pub size: usize,
}

impl<F: FiniteField> Orbit<F> {
    pub fn of(a: F) -> Self {
        let (mut orbit, mut conjugate) = (Self { least: a, size: 1 }, a.frobenius());
        while conjugate != a {
            orbit = Self { least: orbit.least.min(conjugate), size: orbit.size + 1 };
            conjugate = conjugate.frobenius();
        }
        orbit
    }
}

/// The head of a path. The zero before it gives the direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Column<F> {
    pub previous: F,
    pub current: F,
}

/// Neighbouring columns, which one thread advances; `None` stands for one that has ended.
pub(super) type Tile<F> = Vec<Option<Column<F>>>;

/// The two split primes that span a strip.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub along: ModularPolynomial,
    pub across: ModularPolynomial,
}

impl Grid {
    /// The corner b of the diagram. In tiny fields, and only there, it may be ambiguous.
    pub fn corner<F: FiniteField>(&self, a: F, left: F, scratch: &mut [Vec<F>; 2]) -> Option<F> {
        let [f, g] = scratch;
        self.along.evaluate(a, f);
        self.across.evaluate(left, g);
        poly::gcd(f, g);
        (f.len() == 2).then(|| -f[0])
    }

    /// Advances a tile by `rows` steps, and returns the orbits on the way.
    pub fn advance<F: FiniteField>(
        &self,
        tile: &mut Tile<F>,
        rows: usize,
        starts: &HashSet<F>,
    ) -> Vec<Orbit<F>> {
        let (mut orbits, mut scratch) = (Vec::with_capacity(rows * tile.len()), Default::default());
        for _ in 0..rows {
            let mut left = None;
            for slot in tile.iter_mut() {
                let Some(Column { previous, current }) = slot.take() else {
                    left = None;
                    continue;
                };
                left = (left.and_then(|left| self.corner(current, left, &mut scratch)))
                    .or_else(|| self.along.neighbours(current, Some(previous)).pop());
                let Some(next) = left else { continue };
                let orbit = Orbit::of(next);
                if !starts.contains(&orbit.least) {
                    *slot = Some(Column { previous: current, current: next });
                    orbits.push(orbit);
                }
            }
        }
        orbits
    }
}

//! Finds every point of a block where a polynomial vanishes, with additions alone.
//!
//! The outer variables are fixed one at a time, which is cheap because a polynomial of low degree
//! has few coefficients. A [feed](super::feed) fixes the last few together, for a [tile](super::tile).

use super::newton::{self, Grading, MAX_DEGREE};
use super::tile::{Tile, Tiling};
use crate::arch::vector::{MAX_BYTES, Vector};
use crate::search::prime::Prime;

/// A polynomial's coefficients of each degree. Each slice goes on for at least a vector more, so
/// that no loop has a remainder.
type Degrees<'a> = [&'a [u8]; MAX_DEGREE + 1];

/// The constants for polynomials of one shape.
pub(super) struct Sweep<P, V> {
    vector: V,
    grading: Grading,
    degree: usize,
    variables: usize,
    tiling: Tiling<P, V>,
}

/// One thread's memory for a [`Sweep`].
pub(super) struct Buffers<V> {
    /// The input, with zeros after it.
    pub polynomial: Vec<u8>,
    /// The polynomial that each fixed variable leaves, less its top degree, which never changes.
    children: Vec<Vec<u8>>,
    tile: Tile<V>,
}

/// The bytes that hold so many coefficients and the rest of their last vector.
fn padded(count: usize) -> usize {
    count.next_multiple_of(MAX_BYTES) + MAX_BYTES
}

impl<P: Prime, V: Vector> Sweep<P, V> {
    pub fn new(vector: V, variables: usize, degree: usize) -> Self {
        let grading = Grading::new(P::P);
        let tiling = Tiling::new(vector, &grading, variables, degree);
        Self { vector, grading, degree, variables, tiling }
    }

    pub fn buffers(&self) -> Buffers<V> {
        let child = |variables| {
            vec![0; (0..self.degree).map(|e| padded(self.grading.count(variables, e))).sum()]
        };
        Buffers {
            polynomial: vec![0; padded(self.grading.starts(self.variables)[self.degree + 1])],
            children: (self.tiling.variables()..self.variables).map(child).collect(),
            tile: self.tiling.tile(),
        }
    }

    /// The codes of the points where the polynomial in `buffers` is zero, in no order.
    pub fn zeros<'a>(&self, buffers: &'a mut Buffers<V>) -> &'a [u32] {
        let (Buffers { polynomial, children, tile }, starts) =
            (buffers, self.grading.starts(self.variables));
        let degrees = std::array::from_fn(|e| &polynomial[starts[e.min(self.degree)]..]);
        tile.zeros.clear();
        self.descend(&degrees, 0, children, tile);
        self.tiling.flush(tile);
        &tile.zeros
    }

    /// Gives each value in turn to the last variable that is still free.
    fn descend(&self, parent: &Degrees, code: u32, children: &mut [Vec<u8>], tile: &mut Tile<V>) {
        let Some((room, children)) = children.split_last_mut() else {
            return self.tiling.push(&parent[..=self.degree], code, tile);
        };
        let variable = self.tiling.variables() + children.len();
        self.descend(parent, code, children, tile);
        for digit in 1..P::P {
            let child = self.step(parent, variable, digit, room);
            self.descend(&child, code | newton::single(P::P, variable, digit), children, tile);
        }
    }

    /// The polynomial with `variable` at `digit`, in the room that holds it for the digit before.
    #[inline(never)]
    fn step<'a>(
        &self,
        parent: &Degrees<'a>,
        variable: usize,
        digit: u32,
        mut room: &'a mut [u8],
    ) -> Degrees<'a> {
        let (mut child, vector) = (*parent, self.vector);
        vector.enable(
            #[inline(always)]
            || {
                for e in 0..self.degree {
                    let (count, sums) =
                        (self.grading.count(variable, e), std::mem::take(&mut room));
                    let (sums, rest) = sums.split_at_mut(padded(count));
                    let difference = |power: usize| {
                        let start = self.grading.cofactors(variable, power, e);
                        parent[e + power][start..].chunks_exact(V::BYTES)
                    };
                    let used = sums[..count.next_multiple_of(V::BYTES)].chunks_exact_mut(V::BYTES);
                    // f(1) = f(0) + Δf and f(2) = f(1) + Δf + Δ²f.
                    if digit == 1 {
                        let bases = parent[e].chunks_exact(V::BYTES);
                        for ((sum, first), base) in used.zip(difference(1)).zip(bases) {
                            P::add_vectors(vector.load(base), vector.load(first)).store(sum);
                        }
                    } else if e + 2 <= self.degree {
                        for ((sum, first), second) in used.zip(difference(1)).zip(difference(2)) {
                            let change = P::add_vectors(vector.load(first), vector.load(second));
                            P::add_vectors(vector.load(sum), change).store(sum);
                        }
                    } else {
                        for (sum, first) in used.zip(difference(1)) {
                            P::add_vectors(vector.load(sum), vector.load(first)).store(sum);
                        }
                    }
                    (child[e], room) = (sums, rest);
                }
            },
        );
        child
    }
}

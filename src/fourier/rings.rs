//! The rings in which the transform works, on lanes of 32 bits. Sums of integers wrap, which does no
//! harm where the final results fit.

use crate::arch::vector::Vector;

/// An element in each lane, as one vector for each of its words. A ring may leave the second unused.
pub(super) type Entry<V> = [V; 2];

/// The number of parts that one pass combines. This many vectors fit in registers.
pub(super) const fn radix(p: usize) -> usize {
    p.pow(9usize.ilog(p))
}

/// A ring with a p-th root of unity ζ.
pub(super) trait Ring: 'static {
    const P: usize;
    const RADIX: usize = radix(Self::P);
    /// For each word of an element: that word of 1, ζ and ζ².
    const ROOTS: &[[i32; 3]];
    /// The number of words in an element. A table has a *plane* of entries for each.
    const PLANES: usize = Self::ROOTS.len();

    /// The transform of the first p entries.
    fn butterfly<V: Vector>(entries: [Entry<V>; 3]) -> [Entry<V>; 3];
}

/// The integers, with ζ = −1.
pub(super) struct Integers;

impl Ring for Integers {
    const P: usize = 2;
    const ROOTS: &[[i32; 3]] = &[[1, -1, 1]];

    #[inline(always)]
    fn butterfly<V: Vector>([[a, _], [b, _], unused]: [Entry<V>; 3]) -> [Entry<V>; 3] {
        [[a.add::<32>(b); 2], [a.sub::<32>(b); 2], unused]
    }
}

/// The butterfly for p = 3, given ζ(b − c). A function that took `add` and `sub` as arguments might
/// not be inlined, and would then lose the vector instructions.
macro_rules! ternary {
    ($entries:expr, $twist:expr, $add:expr, $sub:expr) => {{
        let ([a, b, c], twist) = ($entries, $twist);
        [$add($add(a, b), c), $add($sub(a, c), twist), $sub($sub(a, b), twist)]
    }};
}

/// The ring Z\[ζ\] for p = 3, with \[a, b\] for a + b·ζ.
pub(super) struct Eisenstein;

impl Ring for Eisenstein {
    const P: usize = 3;
    const ROOTS: &[[i32; 3]] = &[[1, 0, -1], [0, 1, -1]];

    /// As 1 + ζ + ζ² = 0, ζb + ζ²c = ζ(b − c) − c. And ζ(x + yζ) = −y + (x − y)ζ.
    #[inline(always)]
    fn butterfly<V: Vector>([a, b, c]: [Entry<V>; 3]) -> [Entry<V>; 3] {
        let minus_y = c[1].sub::<32>(b[1]);
        let first = ternary!([a[0], b[0], c[0]], minus_y, V::add::<32>, V::sub::<32>);
        let twist = b[0].sub::<32>(c[0]).add::<32>(minus_y);
        let second = ternary!([a[1], b[1], c[1]], twist, V::add::<32>, V::sub::<32>);
        [[first[0], second[0]], [first[1], second[1]], [first[2], second[2]]]
    }
}

/// The residues modulo M = W² − W + 1, with ζ = −W. This quotient of Z\[ζ\] tells small integers
/// apart in half the memory. Since W is a power of 2, a product with ζ needs only shifts.
pub(super) struct Residues;

const SHIFT: u32 = 15;
const W: i32 = 1 << SHIFT;
const M: i32 = W * W - W + 1;

impl Ring for Residues {
    const P: usize = 3;
    const ROOTS: &[[i32; 3]] = &[[1, M - W, W - 1]];

    #[inline(always)]
    fn butterfly<V: Vector>([[a, _], [b, _], [c, _]]: [Entry<V>; 3]) -> [Entry<V>; 3] {
        let [a, b, c] = ternary!([a, b, c], times_w(sub(c, b)), add, sub);
        [[a; 2], [b; 2], [c; 2]]
    }
}

impl Residues {
    /// Replaces each residue by the integer of least absolute value that has it.
    pub(super) fn nearest_to_zero(mut table: Vec<i32>) -> Vec<i32> {
        table
            .iter_mut()
            .for_each(|entry| *entry = entry.wrapping_sub(M * i32::from(*entry > M / 2)));
        table
    }
}

/// The residue of a difference that lies in −M..M.
#[inline(always)]
fn sub<V: Vector>(a: V, b: V) -> V {
    let difference = a.sub::<32>(b);
    let is_negative = a.splat(0).sub::<32>(difference.shift_down(31));
    difference.add::<32>(is_negative & a.splat(M as u32))
}

#[inline(always)]
fn add<V: Vector>(a: V, b: V) -> V {
    sub(a.add::<32>(b), a.splat(M as u32))
}

/// W·(hW + l) = (h + l)·W − h modulo M, and that is below 2M.
#[inline(always)]
fn times_w<V: Vector>(a: V) -> V {
    let (high, low) = (a.shift_down(SHIFT), a & a.splat(W as u32 - 1));
    sub(high.add::<32>(low).shift_up(SHIFT).sub::<32>(high), a.splat(M as u32))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Kernel;
    use crate::arch::vector::VectorVisitor;

    struct Edges;

    impl VectorVisitor for Edges {
        type Output = ();

        fn visit<V: Vector>(self, zero: V) {
            let edges =
                [0, 1, W - 1, W, W + 1, M / 2, M - W - 1, M - W, M - 2, M - 1].map(i64::from);
            let residue = |value: i64| zero.splat(value.rem_euclid(M.into()) as u32);
            for a in edges {
                assert_eq!(times_w(residue(a)).bytes(), residue(a * i64::from(W)).bytes());
                for b in edges {
                    assert_eq!(add(residue(a), residue(b)).bytes(), residue(a + b).bytes());
                    assert_eq!(sub(residue(a), residue(b)).bytes(), residue(a - b).bytes());
                }
            }
        }
    }

    #[test]
    fn residues_are_right_at_the_edges() {
        Kernel::available().for_each(|kernel| kernel.with_vectors(Edges));
    }
}

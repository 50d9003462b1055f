//! All that differs between the searches for p = 2 and p = 3.

use super::enumeration::Enumeration;
use super::filter::Formulas;
use crate::Kernel;
use crate::arch::vector::{Vector, VectorVisitor};
use crate::sliced::{Climb, Dyadic, Lift, SlicedBit, SlicedTrit, Triadic};

/// Makes an enumeration, once its characteristic and its vectors are known as types.
pub(super) trait Builder {
    fn build<P: Prime, V: Vector>(self, vector: V) -> Box<dyn Enumeration>;
}

/// Hands `builder` the types for a characteristic and a kernel.
pub(super) fn build(p: u32, kernel: Kernel, builder: impl Builder) -> Box<dyn Enumeration> {
    struct Visitor<B>(u32, B);

    impl<B: Builder> VectorVisitor for Visitor<B> {
        type Output = Box<dyn Enumeration>;

        fn visit<V: Vector>(self, zero: V) -> Self::Output {
            if self.0 == 2 { self.1.build::<Two, V>(zero) } else { self.1.build::<Three, V>(zero) }
        }
    }
    kernel.with_vectors(Visitor(p, builder))
}

/// A characteristic.
pub(super) trait Prime: 'static {
    const P: u32;
    /// p to this power divides every sum.
    const LEAST_HEIGHT: usize = Climb::least_height(Self::P);
    /// The greatest level. One more would overflow the bytes, and need gigabytes of them.
    const MAX_LEVEL: usize;
    /// Each j prime to p whose C_j is not zero modulo p^`MAX_LEVEL`, with that residue. A test in
    /// `sieve/logarithm.rs` derives them.
    const SERIES: &[(u32, u32)];
    /// Polynomials have coefficients modulo p to this power, the greatest that a byte holds.
    const BYTE_DIGITS: usize;
    const BYTE_MODULUS: u32 = Self::P.pow(Self::BYTE_DIGITS as u32);
    /// Values at 0, …, p − 1 become Newton's coefficients when each of these in turn loses the one
    /// before it.
    const DIFFERENCES: &[usize];
    const SIZES: Sizes;
    const COSTS: Costs;

    /// A bit-sliced digit.
    type Digit<V: Vector>: Formulas<Vector = V>;
    /// An integer modulo p^(`MAX_LEVEL` − `LEAST_HEIGHT`) in each lane.
    type Lift<V: Vector>: Lift<Vector = V>;

    /// The degree of the logarithm modulo p^`level`, on any cube.
    fn degree(level: usize) -> usize;
    /// The sum modulo `BYTE_MODULUS`.
    fn add(a: u8, b: u8) -> u8;
    /// The difference modulo `BYTE_MODULUS`.
    fn sub(a: u8, b: u8) -> u8;
    /// [`add`](Self::add) in each byte.
    fn add_vectors<V: Vector>(a: V, b: V) -> V;
    /// Turns the Newton coefficients at `rows[0]`, `rows[stride]`, … into the values at 0, …, p − 1.
    fn evaluate_rows<V: Vector>(rows: &mut [V], stride: usize);
}

/// Numbers of axes, and the degrees from which each kind of cube pays.
pub(super) struct Sizes {
    /// A block that goes straight to the filter fills its vectors several times.
    pub plain_block: usize,
    /// The most variables of a tile, whose rows then fit the second cache.
    pub tile: usize,
    /// The sweep's smallest input: a tile of two passes, in the widest vectors.
    pub least_block: usize,
    /// A block of this size takes about ten milliseconds, and its polynomial fits the last cache.
    pub greatest_block: usize,
    /// The axes beyond a block's that are fixed last. More would make each block add up more
    /// pieces, and fewer would make slabs too frequent.
    pub slab: usize,
    /// The polynomial of the greatest level in use fills about 600 MB on so many axes.
    pub greatest_group: usize,
    /// The axes left to name groups, so that a small field has a few hundred for its shards.
    pub between_groups: usize,
    /// Below this height results are so common that confirming them outweighs any sieve.
    pub least_height: usize,
    /// Below these degrees the special cubes are too small to repay their samples.
    pub subfield_from: usize,
    pub isotropic_from: Option<usize>,
}

/// Nanoseconds on one core with AVX2, from profiles at 2^57, 2^100, 2^127, 3^47 and 3^54. Only their
/// ratios matter. All but the first two are to be multiplied by n^1.6, as for Karatsuba's method.
pub(super) struct Costs {
    /// The sweep, for one point.
    pub sweep: f64,
    /// Moving one survivor into and out of the vectors, over its whole climb.
    pub thinning: f64,
    /// One sample, for each level above 2.
    pub sample: f64,
    /// One bit-sliced division by p in the filter. Carry-less products take a quarter of that.
    pub division: f64,
    /// One multiplication by p in the ladder. A bit of the trace costs about three of them.
    pub multiplication: f64,
}

pub(super) struct Two;

impl Prime for Two {
    const P: u32 = 2;
    const MAX_LEVEL: usize = 12;
    const SERIES: &[(u32, u32)] = &[
        (1, 3164),
        (3, 3264),
        (5, 1408),
        (7, 1024),
        (9, 2816),
        (11, 2048),
        (13, 2048),
        (17, 1536),
        (33, 3072),
        (65, 2048),
    ];
    const BYTE_DIGITS: usize = 8;
    const DIFFERENCES: &[usize] = &[1];
    const COSTS: Costs =
        Costs { sweep: 0.27, thinning: 20.0, sample: 0.04, division: 0.008, multiplication: 0.009 };
    const SIZES: Sizes = Sizes {
        plain_block: 12,
        tile: 12,
        least_block: 14,
        greatest_block: 24,
        slab: 5,
        greatest_group: 42,
        between_groups: 9,
        least_height: 10,
        subfield_from: 60,
        isotropic_from: Some(70),
    };

    type Digit<V: Vector> = SlicedBit<V>;
    type Lift<V: Vector> = Dyadic<V>;

    fn degree(level: usize) -> usize {
        level - 2
    }
    #[inline(always)]
    fn add(a: u8, b: u8) -> u8 {
        a.wrapping_add(b)
    }
    #[inline(always)]
    fn sub(a: u8, b: u8) -> u8 {
        a.wrapping_sub(b)
    }
    #[inline(always)]
    fn add_vectors<V: Vector>(a: V, b: V) -> V {
        a.add::<8>(b)
    }
    #[inline(always)]
    fn evaluate_rows<V: Vector>(rows: &mut [V], stride: usize) {
        rows[stride] = Self::add_vectors(rows[0], rows[stride]);
    }
}

pub(super) struct Three;

impl Prime for Three {
    const P: u32 = 3;
    const MAX_LEVEL: usize = 7;
    const SERIES: &[(u32, u32)] = &[
        (1, 1698),
        (2, 1854),
        (4, 1809),
        (5, 1296),
        (7, 2106),
        (8, 486),
        (10, 324),
        (11, 972),
        (13, 1944),
        (14, 1458),
        (16, 729),
        (19, 1944),
        (20, 1458),
        (22, 729),
        (28, 972),
        (29, 729),
        (31, 1458),
        (37, 1458),
        (55, 1458),
        (82, 729),
    ];
    const BYTE_DIGITS: usize = 5;
    const DIFFERENCES: &[usize] = &[2, 1, 2];
    const COSTS: Costs =
        Costs { sweep: 0.29, thinning: 25.0, sample: 0.22, division: 0.04, multiplication: 0.06 };
    const SIZES: Sizes = Sizes {
        plain_block: 7,
        tile: 8,
        least_block: 7,
        greatest_block: 15,
        slab: 3,
        greatest_group: 27,
        between_groups: 6,
        least_height: 6,
        subfield_from: 44,
        // No subspace makes 27 | K a linear condition.
        isotropic_from: None,
    };

    type Digit<V: Vector> = SlicedTrit<V>;
    type Lift<V: Vector> = Triadic<V>;

    fn degree(level: usize) -> usize {
        2 * level - 3
    }
    /// Adding 13 takes 243 away by overflow, and gives the lesser byte exactly if the sum reached 243.
    #[inline(always)]
    fn add(a: u8, b: u8) -> u8 {
        a.saturating_add(b).min(a.wrapping_add(b).wrapping_add(13))
    }
    #[inline(always)]
    fn sub(a: u8, b: u8) -> u8 {
        a.wrapping_sub(b).wrapping_sub(if a < b { 13 } else { 0 })
    }
    #[inline(always)]
    fn add_vectors<V: Vector>(a: V, b: V) -> V {
        a.saturating_add_bytes(b).min_bytes(a.add::<8>(b.add::<8>(a.splat(0x0101_0101 * 13))))
    }
    /// f(1) = f(0) + Δf and f(2) = f(1) + Δf + Δ²f.
    #[inline(always)]
    fn evaluate_rows<V: Vector>(rows: &mut [V], stride: usize) {
        let (first, second) = (rows[stride], rows[2 * stride]);
        rows[stride] = Self::add_vectors(rows[0], first);
        rows[2 * stride] = Self::add_vectors(Self::add_vectors(rows[stride], first), second);
    }
}

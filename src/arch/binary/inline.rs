//! Products of up to three limbs on x86-64, inlined into code built for any processor.
//!
//! An intrinsic cannot be inlined into a function that lacks its feature, and the call would cost as
//! much as the product. Inline assembly can, so the one instruction beyond SSE2 is written that way.

use crate::arch::monic::Monic;
use crate::arch::ring::{Aligned, Ring, RingSource};
use crate::arch::set::WordPair;
use crate::arch::sets::{avx2::Avx2, sse2::Xmm};
use std::arch::x86_64::*;

impl Xmm {
    /// The first two limbs, or the only one and a zero.
    #[inline(always)]
    fn of(limbs: &[u64]) -> Self {
        let pair = limbs.first_chunk().copied().unwrap_or([limbs[0], 0]);
        // SAFETY: both types are 16 bytes of plain data.
        Self(unsafe { std::mem::transmute::<[u64; 2], __m128i>(pair) })
    }

    /// The product of limb `I` with limb `J` of `other`.
    #[inline(always)]
    fn times<const I: u8, const J: u8>(self, other: Self, _: Avx2) -> Self {
        let product;
        // SAFETY: an `Avx2` proves PCLMULQDQ and AVX. The block is not `pure`, so that it is never
        // moved ahead of the test that yields the `Avx2`.
        unsafe {
            std::arch::asm!(
                "vpclmulqdq {}, {}, {}, {}",
                lateout(xmm_reg) product,
                in(xmm_reg) self.0,
                in(xmm_reg) other.0,
                const I | J << 4,
                options(nomem, nostack, preserves_flags),
            );
        }
        Self(product)
    }

    /// The same value, hidden from the optimiser. Without this it regroups a sum so that the term
    /// that arrives last is added first, which lengthens the chain of dependent instructions.
    #[inline(always)]
    fn pinned(mut self) -> Self {
        // SAFETY: the block is empty.
        unsafe {
            std::arch::asm!(
                "/* {} */",
                inout(xmm_reg) self.0,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        self
    }

    #[inline(always)]
    fn masked(self, mask: [u64; 2]) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_and_si128(self.0, Self::of(&mask).0) })
    }

    /// The low limbs of `self` and `other`.
    #[inline(always)]
    fn lows(self, other: Self) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_unpacklo_epi64(self.0, other.0) })
    }

    /// Shifts up by a limb.
    #[inline(always)]
    fn up(self) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_slli_si128::<8>(self.0) })
    }
}

/// The product of `a` with `b`, or with itself if there is no `b`. `L` is 1 or 2.
#[inline(always)]
pub(super) fn mul<S: RingSource<u64>, const L: usize>(
    source: S,
    a: &[u64; L],
    b: Option<&[u64; L]>,
) -> [u64; L] {
    let (ring, a, b) = (source.constants(), Xmm::of(a), b.map(|b| Xmm::of(b)));
    let product = match (source.instructions().get::<Avx2>(), const { middle_term(S::CONSTANT) }) {
        (Some(avx2), _) if L == 1 => one_limb(avx2, &ring.aligned, a, b.unwrap_or(a)),
        (Some(avx2), Some(k)) => trinomial(avx2, ring.degree() as u32, k, a, b),
        (Some(avx2), None) => two_limbs(avx2, ring, a, b),
        (None, _) => in_general(source, [a, a], [b.unwrap_or(a); 2])[0],
    };
    std::array::from_fn(|i| product.words()[i])
}

/// The product, where `L` is 3.
#[inline(always)]
pub(super) fn mul_three<const L: usize>(
    source: impl RingSource<u64>,
    a: &[u64; L],
    b: &[u64; L],
) -> [u64; L] {
    let (a, b) = ([Xmm::of(a), Xmm::of(&a[2..])], [Xmm::of(b), Xmm::of(&b[2..])]);
    let ring = source.constants();
    let product = match source.instructions().get::<Avx2>() {
        Some(avx2) if ring.aligned.length == 1 => three_limbs(avx2, ring, a, b),
        _ => in_general(source, a, b),
    };
    std::array::from_fn(|i| product[i / 2].words()[i % 2])
}

/// The product for all the cases that are not inlined. It passes on copies of the operands, so that
/// the inlined paths can keep theirs in registers.
#[inline(always)]
fn in_general(source: impl RingSource<u64>, a: [Xmm; 2], b: [Xmm; 2]) -> [Xmm; 2] {
    let copy = |x: [Xmm; 2]| [x[0].pinned().words(), x[1].pinned().words()];
    let (a, b, mut product) = (copy(a), copy(b), [0; 4]);
    out_of_line(source, a.as_flattened(), b.as_flattened(), &mut product);
    [Xmm::of(&product).pinned(), Xmm::of(&product[2..]).pinned()]
}

/// This is marked cold, so that the caller saves its registers only on the path that calls it.
#[cold]
#[inline(never)]
fn out_of_line(source: impl RingSource<u64>, a: &[u64], b: &[u64], product: &mut [u64]) {
    super::mul_slices(source.ring(), a, b, product);
}

/// The k of a constant modulus t^n + t^k + 1 with 2k < n.
const fn middle_term(modulus: Option<Monic>) -> Option<u32> {
    match modulus {
        Some(Monic { degree, tail, .. })
            if tail.terms() == 2 && tail.get(0) == 1 && tail.length() <= degree.div_ceil(2) =>
        {
            Some(tail.length() as u32 - 1)
        }
        _ => None,
    }
}

/// The product modulo t^n + t^k + 1, for constants with 2k < n and 64 < n ≤ 128. Barrett's
/// reduction then takes only shifts, and leaves the multiplier free for the next product.
#[inline(always)]
fn trinomial(avx2: Avx2, n: u32, k: u32, a: Xmm, b: Option<Xmm>) -> Xmm {
    let (spare, used) = (128 - n, n - 64);
    let truncated = |x: Xmm| x.masked([u64::MAX, u64::MAX >> spare]);
    // The product is below + above·t^n.
    let (below, above) = if let Some(b) = b {
        let b = b.each_up(spare) ^ b.each_down(used).up();
        let middle = a.times::<0, 1>(b, avx2) ^ a.times::<1, 0>(b, avx2);
        let above = a.times::<1, 1>(b, avx2) ^ middle.down();
        let low = a.times::<0, 0>(b, avx2) ^ middle.up();
        (low.each_down(spare) ^ low.down().each_up(used), above)
    } else {
        let (high, low) = (a.times::<1, 1>(a, avx2), a.times::<0, 0>(a, avx2));
        (truncated(low), high.each_up(spare) ^ (low.down() ^ high.up()).each_down(used))
    };
    // The top k − 1 digits of `above` pass t^n a second time.
    let quotient = match n - k {
        _ if k == 1 => above,
        gap @ 64.. => above ^ above.down().each_down(gap - 64),
        gap => above ^ above.each_down(gap) ^ above.down().each_up(64 - gap),
    };
    let folded = quotient ^ quotient.each_up(k) ^ quotient.up().each_down(64 - k);
    below ^ if k == 1 { folded } else { truncated(folded) }
}

/// Barrett's method as it stands, in three carry-less products.
#[inline(always)]
fn one_limb(avx2: Avx2, modulus: &Aligned, a: Xmm, b: Xmm) -> Xmm {
    let wide = a.times::<0, 0>(b.each_up(modulus.spare), avx2);
    let quotient = wide ^ wide.times::<1, 0>(Xmm::of(&modulus.reciprocal), avx2);
    (wide ^ quotient.times::<1, 0>(Xmm::of(&modulus.tail), avx2)).each_down(modulus.spare)
}

/// The product of two limbs for any modulus, or the square if there is no `b`.
#[inline(always)]
fn two_limbs(avx2: Avx2, ring: &Ring<u64>, a: Xmm, b: Option<Xmm>) -> Xmm {
    let modulus = &ring.aligned;
    let (spare, used, tail) = (modulus.spare, 64 - modulus.spare, Xmm::of(&modulus.tail));
    let aligned = |x: Xmm| x.each_up(spare) ^ x.each_down(used).up();
    // The aligned product is low + middle·t^64 + high·t^128.
    let (high, middle, low) = if let Some(b) = b {
        let b = aligned(b);
        let high = a.times::<1, 1>(b, avx2);
        (high, a.times::<0, 1>(b, avx2) ^ a.times::<1, 0>(b, avx2), a.times::<0, 0>(b, avx2))
    } else {
        let (high, low) = (a.times::<1, 1>(a, avx2), a.times::<0, 0>(a, avx2));
        (aligned(high), low.each_down(used), low.each_up(spare))
    };
    let unaligned = |x: Xmm| x.each_down(spare) ^ x.down().each_up(used);
    if modulus.length == 1 {
        // The top two limbs are replaced in turn by their products with the tail. The second
        // product takes the tail that is not aligned, so that nothing is left to shift after it.
        let folded = (middle ^ high.up()).pinned() ^ high.times::<1, 0>(tail, avx2);
        let rest = unaligned(low).pinned() ^ folded.each_up(used).lows(folded.each_down(spare));
        return rest.pinned() ^ folded.times::<1, 0>(Xmm::new(ring.tail[0].ones, 0), avx2);
    }
    let (high, reciprocal) = (high ^ middle.down(), Xmm::of(&modulus.reciprocal));
    let cross = |x: Xmm, y: Xmm| x.times::<0, 1>(y, avx2) ^ x.times::<1, 0>(y, avx2);
    let quotient = high ^ high.times::<1, 1>(reciprocal, avx2) ^ cross(high, reciprocal).down();
    unaligned(low ^ quotient.times::<0, 0>(tail, avx2) ^ (middle ^ cross(quotient, tail)).up())
}

/// As [`two_limbs`], for constants of one limb. Column k is Σ a_i·b_j over i + j = k.
#[inline(always)]
fn three_limbs(avx2: Avx2, ring: &Ring<u64>, [a, a2]: [Xmm; 2], [b, b2]: [Xmm; 2]) -> [Xmm; 2] {
    let (spare, used, tail) =
        (ring.aligned.spare, 64 - ring.aligned.spare, Xmm::of(&ring.aligned.tail));
    let spill = b.each_down(used);
    let (b, b2) = (b.each_up(spare) ^ spill.up(), b2.each_up(spare) ^ spill.down());
    let column4 = a2.times::<0, 0>(b2, avx2);
    let column3 = a2.times::<0, 1>(b, avx2) ^ a.times::<1, 0>(b2, avx2);
    let column2 = a2.times::<0, 0>(b, avx2) ^ a.times::<1, 1>(b, avx2) ^ a.times::<0, 0>(b2, avx2);
    // Limbs 5, 4 and 3 are replaced in turn by their products with the tail, three limbs lower.
    let column2 = column2 ^ column3.up() ^ column4.times::<1, 0>(tail, avx2);
    let column1 = a.times::<0, 1>(b, avx2) ^ a.times::<1, 0>(b, avx2);
    let column1 = column1.pinned() ^ (column3 ^ column4.up()).times::<1, 0>(tail, avx2);
    let (low, top) = (a.times::<0, 0>(b, avx2) ^ column1.up(), column2 ^ column1.down());
    let above = low.down().lows(top).each_up(used);
    let rest = low.each_down(spare) ^ column2.times::<1, 0>(Xmm::new(ring.tail[0].ones, 0), avx2);
    [rest.pinned() ^ above, top.each_down(spare)]
}

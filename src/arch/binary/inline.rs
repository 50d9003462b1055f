//! Products of up to three limbs on x86-64, inlined into code built for any processor.
//!
//! An intrinsic cannot be inlined into a function that lacks its feature, and the call would cost as
//! much as the product. Inline assembly can, so the one instruction beyond SSE2 is written that way.

use super::{Reducer, constants};
use crate::arch::{Monic, Ring, RingSource, clmul::Hardware};
use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::BitXor;

/// Two limbs in a vector register.
#[derive(Clone, Copy)]
struct Pair(__m128i);

impl Pair {
    /// The first two limbs, or the only one and a zero.
    #[inline(always)]
    fn new(limbs: &[u64]) -> Self {
        let pair = limbs.first_chunk().copied().unwrap_or([limbs[0], 0]);
        // SAFETY: both types are 16 bytes of plain data.
        Self(unsafe { transmute::<[u64; 2], __m128i>(pair) })
    }

    #[inline(always)]
    fn limbs(self) -> [u64; 2] {
        // SAFETY: both types are 16 bytes of plain data.
        unsafe { transmute::<__m128i, [u64; 2]>(self.0) }
    }

    /// The product of limb `I` with limb `J` of `other`.
    #[inline(always)]
    fn times<const I: u8, const J: u8>(self, other: Self, _: Hardware) -> Self {
        let product;
        // SAFETY: the token proves PCLMULQDQ and AVX. The block is not `pure`, so that it is never
        // moved ahead of the test for the token.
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

    /// The same value, which the compiler then cannot regroup so as to add late terms first.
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
        Self(unsafe { _mm_and_si128(self.0, Self::new(&mask).0) })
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

    /// Shifts down by a limb.
    #[inline(always)]
    fn down(self) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_srli_si128::<8>(self.0) })
    }

    /// Shifts each limb up by at most 64 places.
    #[inline(always)]
    fn each_up(self, places: u32) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_sll_epi64(self.0, _mm_cvtsi32_si128(places as i32)) })
    }

    /// Shifts each limb down by at most 64 places.
    #[inline(always)]
    fn each_down(self, places: u32) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_srl_epi64(self.0, _mm_cvtsi32_si128(places as i32)) })
    }
}

impl BitXor for Pair {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_xor_si128(self.0, other.0) })
    }
}

/// The product of `a` with `b`, or with itself if there is no `b`. `L` is 1 or 2.
#[inline(always)]
pub(super) fn mul<S: RingSource<u64>, const L: usize>(
    source: S,
    a: &[u64; L],
    b: Option<&[u64; L]>,
) -> [u64; L] {
    let (ring, a, b) = (constants(&source), Pair::new(a), b.map(|b| Pair::new(b)));
    let product = match (source.instructions().hardware(), const { middle_term(S::CONSTANT) }) {
        (Some(c), _) if L == 1 => one_limb(c, &ring.reducer, a, b.unwrap_or(a)),
        (Some(c), Some(k)) => trinomial(c, ring.degree() as u32, k, a, b),
        (Some(c), None) => two_limbs(c, ring, a, b),
        (None, _) => in_general(source, [a, a], [b.unwrap_or(a); 2])[0],
    };
    std::array::from_fn(|i| product.limbs()[i])
}

/// The product, where `L` is 3.
#[inline(always)]
pub(super) fn mul_three<const L: usize>(
    source: impl RingSource<u64>,
    a: &[u64; L],
    b: &[u64; L],
) -> [u64; L] {
    let (a, b) = ([Pair::new(a), Pair::new(&a[2..])], [Pair::new(b), Pair::new(&b[2..])]);
    let ring = constants(&source);
    let product = match source.instructions().hardware() {
        Some(c) if ring.reducer.length == 1 => three_limbs(c, ring, a, b),
        _ => in_general(source, a, b),
    };
    std::array::from_fn(|i| product[i / 2].limbs()[i % 2])
}

/// Copies the operands, so that the other paths need not keep theirs in memory.
#[inline(always)]
fn in_general(source: impl RingSource<u64>, a: [Pair; 2], b: [Pair; 2]) -> [Pair; 2] {
    let copy = |x: [Pair; 2]| [x[0].pinned().limbs(), x[1].pinned().limbs()];
    let (a, b, mut product) = (copy(a), copy(b), [0; 4]);
    out_of_line(source, a.as_flattened(), b.as_flattened(), &mut product);
    [Pair::new(&product).pinned(), Pair::new(&product[2..]).pinned()]
}

/// Marked cold so that registers are saved around this call only.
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
fn trinomial(c: Hardware, n: u32, k: u32, a: Pair, b: Option<Pair>) -> Pair {
    let zero = Pair::new(&[0]);
    let middle = b.map_or(zero, |b| a.times::<0, 1>(b, c) ^ a.times::<1, 0>(b, c));
    let b = b.unwrap_or(a);
    let (high, low) = (a.times::<1, 1>(b, c), a.times::<0, 0>(b, c));
    // Limbs 0 and 1, 1 and 2, and 2 and 3 of the product.
    let (low, middle, high) =
        (low ^ middle.up(), middle ^ low.down() ^ high.up(), high ^ middle.down());
    let above = high.each_up(128 - n) ^ middle.each_down(n - 64);
    // The top k − 1 digits of `above` pass t^n a second time.
    let quotient = match n - k {
        _ if k == 1 => above,
        gap @ 64.. => above ^ above.down().each_down(gap - 64),
        gap => above ^ above.each_down(gap) ^ above.down().each_up(64 - gap),
    };
    let shifted = quotient.each_up(k) ^ quotient.up().each_down(64 - k);
    (low ^ quotient ^ shifted).masked([u64::MAX, u64::MAX >> (128 - n)])
}

#[inline(always)]
fn one_limb(c: Hardware, reducer: &Reducer, a: Pair, b: Pair) -> Pair {
    let wide = a.times::<0, 0>(b.each_up(reducer.spare), c);
    let quotient = wide ^ wide.times::<1, 0>(Pair::new(&reducer.reciprocal), c);
    (wide ^ quotient.times::<1, 0>(Pair::new(&reducer.tail), c)).each_down(reducer.spare)
}

#[inline(always)]
fn two_limbs(c: Hardware, ring: &Ring<u64>, a: Pair, b: Option<Pair>) -> Pair {
    let reducer = &ring.reducer;
    let (spare, used, tail) = (reducer.spare, 64 - reducer.spare, Pair::new(&reducer.tail));
    let aligned = |x: Pair| x.each_up(spare) ^ x.each_down(used).up();
    // The aligned product is low + middle·t^64 + high·t^128.
    let (high, middle, low) = if let Some(b) = b {
        let b = aligned(b);
        let high = a.times::<1, 1>(b, c);
        (high, a.times::<0, 1>(b, c) ^ a.times::<1, 0>(b, c), a.times::<0, 0>(b, c))
    } else {
        let (high, low) = (a.times::<1, 1>(a, c), a.times::<0, 0>(a, c));
        (aligned(high), low.each_down(used), low.each_up(spare))
    };
    let unaligned = |x: Pair| x.each_down(spare) ^ x.down().each_up(used);
    if reducer.length == 1 {
        // The second fold uses the tail as it was, so that nothing is left to shift after it.
        let folded = (middle ^ high.up()).pinned() ^ high.times::<1, 0>(tail, c);
        let rest = unaligned(low).pinned() ^ folded.each_up(used).lows(folded.each_down(spare));
        return rest.pinned() ^ folded.times::<1, 0>(Pair::new(&ring.tail), c);
    }
    let (high, reciprocal) = (high ^ middle.down(), Pair::new(&reducer.reciprocal));
    let cross = |x: Pair, y: Pair| x.times::<0, 1>(y, c) ^ x.times::<1, 0>(y, c);
    let quotient = high ^ high.times::<1, 1>(reciprocal, c) ^ cross(high, reciprocal).down();
    unaligned(low ^ quotient.times::<0, 0>(tail, c) ^ (middle ^ cross(quotient, tail)).up())
}

/// As [`two_limbs`], for constants of one limb. Column k is Σ a_i·b_j over i + j = k.
#[inline(always)]
fn three_limbs(c: Hardware, ring: &Ring<u64>, [a, a2]: [Pair; 2], [b, b2]: [Pair; 2]) -> [Pair; 2] {
    let (spare, used, tail) =
        (ring.reducer.spare, 64 - ring.reducer.spare, Pair::new(&ring.reducer.tail));
    let spill = b.each_down(used);
    let (b, b2) = (b.each_up(spare) ^ spill.up(), b2.each_up(spare) ^ spill.down());
    let column4 = a2.times::<0, 0>(b2, c);
    let column3 = a2.times::<0, 1>(b, c) ^ a.times::<1, 0>(b2, c);
    let column2 = a2.times::<0, 0>(b, c) ^ a.times::<1, 1>(b, c) ^ a.times::<0, 0>(b2, c);
    // Limbs 5, 4 and 3 are folded three limbs down, each from the high half of a pair.
    let column2 = column2 ^ column3.up() ^ column4.times::<1, 0>(tail, c);
    let column1 = a.times::<0, 1>(b, c) ^ a.times::<1, 0>(b, c);
    let column1 = column1.pinned() ^ (column3 ^ column4.up()).times::<1, 0>(tail, c);
    let (low, top) = (a.times::<0, 0>(b, c) ^ column1.up(), column2 ^ column1.down());
    let above = low.down().lows(top).each_up(used);
    let rest = low.each_down(spare) ^ column2.times::<1, 0>(Pair::new(&ring.tail), c);
    [rest.pinned() ^ above, top.each_down(spare)]
}

//! Products of single elements in characteristic 3.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod comb;
mod cube;

pub(super) use cube::cube;

use super::ring::{self, Constant, MAX_LIMBS, Ring, RingSource, shifted_up};
use super::{Limb, Monic, Trits};

/// With more terms than this in the two constants together, full products are quicker.
const FEW_TERMS: u32 = 24;

/// Barrett's reciprocal, and the choice of method.
#[derive(Debug)]
pub struct Reducer {
    reciprocal: Constant<Trits>,
    /// Whether the tail and the reciprocal have few terms, all in their first limbs.
    sparse: bool,
}

impl Reducer {
    const fn constant(f: &Monic) -> Self {
        let reciprocal = f.reciprocal();
        Self {
            reciprocal: reciprocal.limbs::<Trits, _>(),
            sparse: f.tail.terms() + reciprocal.terms() <= FEW_TERMS && f.tail.length() <= 64,
        }
    }
}

impl ring::Reducer<Trits> for Reducer {
    fn new(f: &Monic) -> Self {
        Self::constant(f)
    }
}

/// The ring, as a constant if the source has one.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn constants<S: RingSource<Trits>>(source: &S) -> &Ring<Trits> {
    let constant = const {
        &match S::CONSTANT {
            Some(f) => Some(Ring::constant(&f, Reducer::constant(&f))),
            None => None,
        }
    };
    if let Some(ring) = constant { ring } else { source.ring() }
}

/// An unreduced product of residues of at most `L` limbs, to be read flattened.
type Wide<const L: usize> = [[Trits; L]; 2];

/// A way to multiply polynomials.
trait Multiplier: Copy {
    /// The product of two polynomials of degree below `n`, each of exactly ⌈n/64⌉ ≤ `L` limbs.
    fn product<const L: usize>(self, n: usize, a: &[Trits], b: &[Trits]) -> Wide<L>;
}

#[inline(always)]
pub(super) fn mul<const L: usize>(
    source: impl RingSource<Trits>,
    a: &[Trits; L],
    b: &[Trits; L],
) -> [Trits; L] {
    let mut product = [Trits::ZERO; L];
    if const { L == 1 } {
        product[0] = mul_one(source, a[0], b[0]);
    } else if const { L == 2 } {
        product.copy_from_slice(&mul_two(source, a[0], a[L - 1], b[0], b[L - 1]));
    } else {
        mul_slices(source.ring(), a, b, &mut product);
    }
    product
}

/// Defines a function whose body is compiled for each multiplier `$m`, and picks the best that
/// the source allows.
///
/// A closure under [`Kernel::enable`](super::Kernel::enable) would take its arguments through memory, where loads wider
/// than the stores make each product wait for the one before.
macro_rules! for_each_multiplier {
    ($(#[$attribute:meta])* $visibility:vis fn $name:ident($ring:ident $(, $argument:ident: $type:ty)*)
        $(-> $output:ty)? = |$m:ident| $body:block) => {
        $(#[$attribute])*
        $visibility fn $name(source: impl RingSource<Trits> $(, $argument: $type)*) $(-> $output)? {
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,bmi1,bmi2")]
            fn with_avx2(source: impl RingSource<Trits> $(, $argument: $type)*) $(-> $output)? {
                let ($m, $ring) = (avx2::Avx2::new(), constants(&source));
                $body
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512vl,avx512vbmi2,bmi1,bmi2")]
            fn with_avx512(source: impl RingSource<Trits> $(, $argument: $type)*) $(-> $output)? {
                let ($m, $ring) = (avx512::Avx512::new(), constants(&source));
                $body
            }
            #[inline(never)]
            fn portable($ring: &Ring<Trits> $(, $argument: $type)*) $(-> $output)? {
                let $m = comb::Comb;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            {
                let instructions = source.instructions();
                if instructions.has_vbmi2() {
                    // SAFETY: the token proves AVX-512 with VBMI2, and BMI2.
                    return unsafe { with_avx512(source $(, $argument)*) };
                } else if instructions.hardware().is_some() {
                    // SAFETY: the token proves AVX2 and BMI2.
                    return unsafe { with_avx2(source $(, $argument)*) };
                }
            }
            portable(source.ring() $(, $argument)*)
        }
    };
}

for_each_multiplier! {
    fn mul_one(ring, a: Trits, b: Trits) -> Trits = |m| { modular::<1>(m, ring, &[a], &[b])[0] }
}

for_each_multiplier! {
    fn mul_two(ring, a0: Trits, a1: Trits, b0: Trits, b1: Trits) -> [Trits; 2] = |m| {
        modular(m, ring, &[a0, a1], &[b0, b1])
    }
}

for_each_multiplier! {
    fn mul_any(ring, a: &[Trits], b: &[Trits], product: &mut [Trits]) = |m| {
        let limbs = ring.limbs();
        let residue = modular::<MAX_LIMBS>(m, ring, &a[..limbs], &b[..limbs]);
        product[..limbs].copy_from_slice(&residue[..limbs]);
    }
}

/// The product, in one copy for all lengths and all moduli.
pub(super) fn mul_slices(ring: &Ring<Trits>, a: &[Trits], b: &[Trits], product: &mut [Trits]) {
    mul_any(ring, a, b, product);
}

/// The product with Barrett's reduction, in the first `a.len()` limbs.
#[inline(always)]
fn modular<const L: usize>(
    m: impl Multiplier,
    ring: &Ring<Trits>,
    a: &[Trits],
    b: &[Trits],
) -> [Trits; L] {
    let (n, limbs, reducer) = (ring.degree(), a.len(), &ring.reducer);
    let wide = m.product::<L>(n, a, b);
    let (mut low, mut quotient) = (wide[0], high_part(&wide, n, limbs));
    if reducer.sparse {
        // Only the 64 digits under t^n are carried past it by a term of the first limb.
        let below = if limbs > 1 { quotient[limbs - 2] } else { Trits::ZERO };
        let top = shifted_up(quotient[limbs - 1], below, ring::spare(n));
        for_each_term(
            reducer.reciprocal[0],
            #[inline(always)]
            |place, negative| {
                quotient[0] =
                    signed_sum(quotient[0], shifted_up(Trits::ZERO, top, place), negative);
            },
        );
        for_each_term(
            ring.tail[0],
            #[inline(always)]
            |place, negative| {
                let mut below = Trits::ZERO;
                for (low, &limb) in low.iter_mut().zip(&quotient[..limbs]) {
                    (*low, below) =
                        (signed_sum(*low, shifted_up(limb, below, place), negative), limb);
                }
            },
        );
    } else {
        let excess = m.product::<L>(n, &quotient[..limbs], &reducer.reciprocal[..limbs]);
        accumulate(&mut quotient[..limbs], &high_part(&excess, n, limbs));
        let multiple = m.product::<L>(n, &quotient[..limbs], &ring.tail[..limbs]);
        accumulate(&mut low[..limbs], &multiple[0]);
    }
    low[limbs - 1] = low[limbs - 1].map(|plane| plane & ring.top_mask());
    low
}

/// A product divided by t^n.
#[inline(always)]
fn high_part<const L: usize>(wide: &Wide<L>, n: usize, limbs: usize) -> [Trits; L] {
    let (wide, mut high) = (wide.as_flattened(), [Trits::ZERO; L]);
    for i in 0..limbs {
        high[i] = shifted_up(wide[limbs + i], wide[limbs + i - 1], ring::spare(n));
    }
    high
}

/// Calls `f` with the place of each nonzero digit, and whether that digit is −1.
#[inline(always)]
fn for_each_term(terms: Trits, mut f: impl FnMut(u32, bool)) {
    let (mut ones, mut twos) = terms.planes();
    while ones != 0 {
        f(ones.trailing_zeros(), false);
        ones &= ones - 1;
    }
    while twos != 0 {
        f(twos.trailing_zeros(), true);
        twos &= twos - 1;
    }
}

#[inline(always)]
fn signed_sum(a: Trits, b: Trits, negative: bool) -> Trits {
    if negative { a.sub(b) } else { a.add(b) }
}

#[inline(always)]
fn accumulate(sum: &mut [Trits], term: &[Trits]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum = sum.add(*term);
    }
}

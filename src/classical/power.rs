//! Sums modulo a prime power q = p^e, by stationary phase.
//!
//! The method is that of Iwaniec and Kowalski, "Analytic number theory", chapter 12. For e > 1 put
//! α = ⌊e/2⌋ and β = e − α. Then χ(1 + p^β·z) = e(ℓz/p^α) for some ℓ, and the term at y·(1 + p^β·z)
//! is the term at y times e(z·(ay − b/y + ℓ)/p^α). The sum over z leaves
//!
//! ```text
//! S = p^α · Σ χ(y)·e((ay + b/y)/q)    over the units y modulo p^β with ay² + ℓy − b ≡ 0 modulo p^α.
//! ```

use super::character::Character;
use super::{Factor, prime};
use crate::cyclotomic::Disc;
use crate::modular::{IntegersMod, PrimeUnits};

/// The sum modulo the prime power of χ, for residues a and b.
pub(super) fn sum(chi: &Character, a: u64, b: u64) -> Factor<'_> {
    let (ring, p) = (chi.ring, chi.units.p);
    // If p divides a and b, and χ is a character modulo p^(e−1), then the sum is p times the one for
    // a/p and b/p modulo p^(e−1). We take out all such factors, so that the quadratic has few roots.
    let (mut e, mut multiple) = (chi.e, 1);
    let divides = |d: u64| a.is_multiple_of(d) && b.is_multiple_of(d);
    while e > 1 && divides(multiple * p) && chi.wild(1 + p.pow(e - 1)) == 0 {
        (e, multiple) = (e - 1, multiple * p);
    }
    if e == 1 {
        return prime::sum(chi, a / multiple, b / multiple, multiple);
    }

    let (q, p_alpha, p_beta) = (ring.modulus(), p.pow(e / 2), p.pow(e - e / 2));
    let l = chi.wild(1 + p_beta) / (q / u128::from(p_alpha)) as u64;
    let h = Quadratic { a: a / multiple, l, b: b / multiple };
    // The term at y is the tame character of y times e(phase(y)/q).
    let phase = |y| ring.add(ring.add(ring.mul(a, y), ring.div(b, y)), chi.wild(y));
    let term = |y| Disc::root(phase(y).into(), q);

    // For an odd e, each root y modulo p^α stands for y·(1 + p^α·z) with z modulo p. For an odd p
    // their terms are that of y times e((Az² + Bz)/p), and those at z = ±1 tell A and B.
    let terms_above = |y: u64| match (e % 2, p) {
        (0, _) => Some(term(y)),
        (_, 2) => Some(term(y) + term(y + p_alpha)),
        _ => {
            let [plus, minus] = [1 + p_alpha, ring.sub(1, p_alpha)]
                .map(|u| ring.sub(phase(ring.mul(y, u)), phase(y)) / (q / u128::from(p)) as u64);
            let field = chi.units.ring;
            let [a, b] = [field.add(plus, minus), field.sub(plus, minus)].map(|x| field.div(x, 2));
            prime::quadratic_gauss_sum(&chi.units, a, b).map(|gauss| term(y) * gauss)
        }
    };
    let class = |root: u64| {
        let sum =
            h.lift(root, p, e / 2).into_iter().filter_map(terms_above).reduce(|s, t| s + t)?;
        Some(sum * Disc::root(chi.tame(root).into(), chi.tame_order.into()))
    };
    match h.unit_roots(&chi.units).into_iter().filter_map(class).reduce(|s, t| s + t) {
        Some(sum) => Factor::Closed(sum * Disc::rounded((multiple * p_alpha) as f64)),
        None => Factor::Integer(0),
    }
}

/// h(y) = ay² + ℓy − b, where p does not divide all three coefficients.
struct Quadratic {
    a: u64,
    l: u64,
    b: u64,
}

impl Quadratic {
    fn at(&self, y: u64, ring: IntegersMod) -> u64 {
        let linear = ring.add(ring.mul(self.a, y), ring.reduce(self.l));
        ring.sub(ring.mul(linear, y), ring.reduce(self.b))
    }

    /// The roots modulo p, other than 0.
    fn unit_roots(&self, units: &PrimeUnits) -> Vec<u64> {
        let field = units.ring;
        let [a, l, b] = [self.a, self.l, self.b].map(|x| field.reduce(x));
        let mut roots = if units.p == 2 {
            vec![1]
        } else if a == 0 {
            Vec::from_iter(field.inverse(l).map(|inverse| field.mul(b, inverse)))
        } else {
            let root = units.ring.sqrt(field.add(field.mul(l, l), field.mul(4, field.mul(a, b))));
            let both = root.into_iter().flat_map(|r| [r, field.neg(r)]);
            both.map(|r| field.div(field.sub(r, l), field.mul(2, a))).collect()
        };
        roots.dedup();
        roots.retain(|&y| y != 0 && self.at(y, field) == 0);
        roots
    }

    /// The roots modulo p^α above a root modulo p, by h(y + p^k·t) ≡ h(y) + p^k·t·h′(y).
    ///
    /// A simple root has one. A double root has at most 2·p^(α/2), and p^α is at most 2^32.
    fn lift(&self, root: u64, p: u64, alpha: u32) -> Vec<u64> {
        let field = IntegersMod::new(p);
        let derivative = field.add(field.mul(self.a, 2 * root), field.reduce(self.l));
        let inverse = field.inverse(derivative);
        (1..alpha).map(|k| p.pow(k)).fold(vec![root], |roots, p_k| {
            let above = |y: u64| {
                let value = self.at(y, IntegersMod::new(p_k * p)) / p_k;
                let digits = match inverse.map(|inverse| field.neg(field.mul(value, inverse))) {
                    Some(t) => t..t + 1,
                    None if value == 0 => 0..p,
                    None => 0..0,
                };
                digits.map(move |t| y + p_k * t)
            };
            roots.into_iter().flat_map(above).collect()
        })
    }
}

//! Discrete logarithms, by the method of Pohlig and Hellman.
//!
//! Let g have the order N, and let x = g^k. For each prime power ℓ^e of N, raising both to N/ℓ^e
//! leaves a problem for k modulo ℓ^e. Each of its e digits in base ℓ is a logarithm in the subgroup
//! of order ℓ, which takes about √ℓ products. The Chinese remainder theorem joins the results.

use super::{PrimePowers, expand, primary_parts};
use crate::SeededRng;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rand_core::Rng;
use std::collections::HashMap;

/// A finite abelian group, written multiplicatively.
pub(crate) trait Group {
    type Element: Clone + Eq;
    /// Multiplies a by b.
    fn multiply(&self, a: &mut Self::Element, b: &Self::Element);
    fn power(&self, a: &Self::Element, k: &BigUint) -> Self::Element;
    /// Words that determine the element.
    fn words(&self, a: &Self::Element) -> impl Iterator<Item = u64>;
}

/// A hash whose high bits depend on the whole element.
fn fingerprint<G: Group>(group: &G, a: &G::Element) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    group.words(a).fold(0, mix)
}

/// All that the logarithms to one base g have in common.
pub(crate) struct PohligHellman<G: Group> {
    group: G,
    /// The order N of g, and its factors.
    order: BigUint,
    factors: Vec<(BigUint, u32)>,
    /// One for each factor.
    subgroups: Vec<PrimarySubgroup<G>>,
}

/// The subgroup of order ℓ^e, which h = g^(N/ℓ^e) generates.
struct PrimarySubgroup<G: Group> {
    /// 1/h.
    inverse: G::Element,
    /// The integer that is 1 modulo ℓ^e, and 0 modulo N/ℓ^e.
    idempotent: BigUint,
    bottom: PrimeSubgroup<G>,
}

impl<G: Group> PohligHellman<G> {
    /// `factors` are those of the order of g, and are below 2^64. Each of them gets a table of at
    /// most `max_table` entries, which changes the speed and nothing else.
    pub(crate) fn new(group: G, g: G::Element, factors: &PrimePowers, max_table: u64) -> Self {
        let order = expand(factors);
        let generators = primary_parts(g, factors, &|a, k| group.power(a, k));
        let subgroup = |(h, (prime, e)): (G::Element, &(BigUint, u32))| {
            let (size, below) = (prime.pow(*e), prime.pow(e - 1));
            let (cofactor, totient) = (&order / &size, &size - &below);
            let prime = prime.to_u64().expect("the primes are below 2^64");
            PrimarySubgroup {
                inverse: group.power(&h, &(&size - 1u8)),
                idempotent: cofactor.modpow(&(totient - 1u8), &size) * cofactor,
                bottom: PrimeSubgroup::new(&group, group.power(&h, &below), prime, max_table),
            }
        };
        let subgroups = generators.into_iter().zip(factors).map(subgroup).collect();
        Self { group, order, factors: factors.to_vec(), subgroups }
    }

    /// The order of g.
    pub(crate) fn order(&self) -> &BigUint {
        &self.order
    }

    /// The k below the order with g^k = x. It never returns unless x is a power of g.
    pub(crate) fn logarithm(&self, x: G::Element) -> BigUint {
        let (group, mut k) = (&self.group, BigUint::ZERO);
        let parts = primary_parts(x, &self.factors, &|a, k| group.power(a, k));
        for ((mut rest, subgroup), (prime, e)) in
            parts.into_iter().zip(&self.subgroups).zip(&self.factors)
        {
            for place in 0..*e {
                let above = e - 1 - place;
                let bottom = group.power(&rest, &prime.pow(above));
                let term = subgroup.bottom.logarithm(group, &bottom) * prime.pow(place);
                if above > 0 {
                    group.multiply(&mut rest, &group.power(&subgroup.inverse, &term));
                }
                k += term * &subgroup.idempotent;
            }
        }
        k % &self.order
    }
}

/// The subgroup of prime order ℓ that g generates.
struct PrimeSubgroup<G: Group> {
    g: G::Element,
    prime: u64,
    /// The number m of baby steps, which is 0 if the rho method is the faster.
    stride: u64,
    /// From the fingerprint of g^j to j, for j < m.
    babies: HashMap<u64, u32>,
    /// g^(−m).
    giant: G::Element,
}

impl<G: Group> PrimeSubgroup<G> {
    fn new(group: &G, g: G::Element, prime: u64, max_table: u64) -> Self {
        // One logarithm would be fastest with √ℓ baby steps, but the table is to serve many.
        let size = prime.min(16 * prime.isqrt()).min(max_table);
        // On average there are ℓ/2m giant steps, and the rho method takes about 2√ℓ steps.
        let stride = if prime.isqrt() <= 4 * size { size } else { 0 };
        let mut babies = HashMap::with_capacity(stride as usize);
        let mut baby = group.power(&g, &BigUint::ZERO);
        for j in 0..stride as u32 {
            babies.insert(fingerprint(group, &baby), j);
            group.multiply(&mut baby, &g);
        }
        Self { giant: group.power(&g, &(prime - stride).into()), g, prime, stride, babies }
    }

    fn logarithm(&self, group: &G, x: &G::Element) -> BigUint {
        self.by_giant_steps(group, x).unwrap_or_else(|| self.by_rho(group, x))
    }

    /// Shanks's method: if x·g^(−i) is the baby step g^j, the logarithm is i + j.
    ///
    /// It fails if there is no table, or if that baby step has the fingerprint of another.
    fn by_giant_steps(&self, group: &G, x: &G::Element) -> Option<BigUint> {
        let mut y = x.clone();
        (0..self.prime.checked_div(self.stride)? + 1).find_map(|step| {
            let baby = self.babies.get(&fingerprint(group, &y));
            group.multiply(&mut y, &self.giant);
            let k = BigUint::from((step * self.stride + u64::from(*baby?)) % self.prime);
            (group.power(&self.g, &k) == *x).then_some(k)
        })
    }

    /// Pollard's rho method, with Brent's cycle finding. It needs no table.
    fn by_rho(&self, group: &G, x: &G::Element) -> BigUint {
        let (mut rng, prime) = (SeededRng::new(self.prime), BigUint::from(self.prime));
        loop {
            // The walk multiplies y by one of these products g^i·x^j, which y itself chooses.
            let steps: [_; 16] = std::array::from_fn(|_| {
                let [i, j] = [(); 2].map(|()| u128::from(rng.next_u64() % self.prime));
                let mut step = group.power(&self.g, &i.into());
                group.multiply(&mut step, &group.power(x, &j.into()));
                (step, i, j)
            });
            // Throughout, y = anchor·g^i·x^j.
            let (mut y, mut anchor, mut i, mut j) = (x.clone(), x.clone(), 0, 0);
            for count in 1u64.. {
                let step = &steps[(fingerprint(group, &y) >> 60) as usize];
                group.multiply(&mut y, &step.0);
                (i, j) = (i + step.1, j + step.2);
                if y == anchor {
                    break;
                }
                if count.is_power_of_two() {
                    (anchor, i, j) = (y.clone(), 0, 0);
                }
            }
            // Now i + jk = 0 modulo ℓ.
            if !j.is_multiple_of(self.prime.into()) {
                let inverse = BigUint::from(j).modpow(&(&prime - 2u8), &prime);
                return inverse * i * (self.prime - 1) % prime;
            }
        }
    }
}

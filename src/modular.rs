//! Arithmetic modulo an integer from 1 to 2^64, whose residues fit in a machine word.

use crate::group::{Group, PohligHellman};
use crate::primes::factor;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The inverse of an odd number modulo 2^64.
pub(crate) fn word_inverse(odd: u64) -> u64 {
    // An odd number is its own inverse modulo 8, and each step of Newton's method doubles the bits.
    (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

/// The ring Z/m. Results lie in 0..m. So must the arguments of sums and differences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct IntegersMod {
    m: u128,
}

impl IntegersMod {
    pub fn new(m: impl Into<u128>) -> Self {
        let m = m.into();
        assert!((1..=1 << 64).contains(&m), "the modulus is from 1 to 2^64");
        Self { m }
    }

    pub fn modulus(self) -> u128 {
        self.m
    }

    #[inline]
    pub fn reduce(self, x: impl Into<u128>) -> u64 {
        (x.into() % self.m) as u64
    }

    pub fn reduce_big(self, x: &BigInt) -> u64 {
        x.mod_floor(&self.m.into()).to_u64().expect("a residue is below 2^64")
    }

    #[inline]
    pub fn add(self, x: u64, y: u64) -> u64 {
        let sum = u128::from(x) + u128::from(y);
        (if sum < self.m { sum } else { sum - self.m }) as u64
    }

    #[inline]
    pub fn neg(self, x: u64) -> u64 {
        if x == 0 { 0 } else { (self.m - u128::from(x)) as u64 }
    }

    #[inline]
    pub fn sub(self, x: u64, y: u64) -> u64 {
        self.add(x, self.neg(y))
    }

    #[inline]
    pub fn mul(self, x: u64, y: u64) -> u64 {
        // A division of one word is much the faster.
        match (x.checked_mul(y), u64::try_from(self.m)) {
            (Some(product), Ok(m)) => product % m,
            _ => self.reduce(u128::from(x) * u128::from(y)),
        }
    }

    pub fn pow(self, mut x: u64, mut exponent: u64) -> u64 {
        let mut power = self.reduce(1u8);
        while exponent != 0 {
            if exponent % 2 == 1 {
                power = self.mul(power, x);
            }
            (x, exponent) = (self.mul(x, x), exponent / 2);
        }
        power
    }

    /// 1/x, if x is a unit.
    pub fn inverse(self, x: u64) -> Option<u64> {
        let euclid = i128::from(x).extended_gcd(&(self.m as i128));
        (euclid.gcd == 1).then(|| euclid.x.rem_euclid(self.m as i128) as u64)
    }

    /// A square root of x, if it has one, by the method of Tonelli and Shanks. The modulus is a prime.
    pub fn sqrt(self, x: u64) -> Option<u64> {
        // The k with y of order 2^k.
        let log_order = |y: u64| {
            let squares = std::iter::successors(Some(y), |&y| Some(self.mul(y, y)));
            squares.take_while(|&y| y != 1).count() as u32
        };
        if x == 0 {
            return Some(0);
        }
        let twos = (self.m - 1).trailing_zeros();
        let odd = ((self.m - 1) >> twos) as u64;
        // Throughout, root² = x·excess, and the order of `excess` is a power of two that falls.
        let half = self.pow(x, odd / 2);
        let (mut root, mut generator) = (self.mul(half, x), None);
        let mut excess = self.mul(root, half);
        while excess != 1 {
            let k = log_order(excess);
            if k == twos {
                return None;
            }
            if generator.is_none() {
                generator = (2..).map(|y| self.pow(y, odd)).find(|&y| log_order(y) == twos);
            }
            let step = self.pow(generator?, 1 << (twos - k - 1));
            (root, excess) = (self.mul(root, step), self.mul(excess, self.mul(step, step)));
        }
        Some(root)
    }

    /// x/y for a unit y.
    pub fn div(self, x: u64, y: u64) -> u64 {
        self.mul(x, self.inverse(y).expect("the divisor is a unit"))
    }
}

/// The group of units modulo a prime p, which is cyclic of order p − 1.
#[derive(Clone, Debug)]
pub(crate) struct PrimeUnits {
    pub p: u64,
    pub ring: IntegersMod,
    /// The primes that divide p − 1.
    primes: Vec<u64>,
}

impl PrimeUnits {
    pub fn new(p: u64) -> Self {
        let primes = factor((p - 1).into()).into_iter().map(|(prime, _)| prime as u64).collect();
        Self { p, ring: IntegersMod::new(p), primes }
    }

    /// The multiplicative order of a unit.
    pub fn order(&self, x: u64) -> u64 {
        self.primes.iter().fold(self.p - 1, |mut order, &l| {
            while order.is_multiple_of(l) && self.ring.pow(x, order / l) == 1 {
                order /= l;
            }
            order
        })
    }

    pub fn is_primitive_root(&self, x: u64) -> bool {
        let is_power = |&l: &u64| self.ring.pow(x, (self.p - 1) / l) == 1;
        !x.is_multiple_of(self.p) && !self.primes.iter().any(is_power)
    }

    /// Euler's criterion, for a unit.
    pub fn is_square(&self, x: u64) -> bool {
        self.ring.pow(x, (self.p - 1) / 2) == 1
    }

    /// The k below `order` with g^k = x, where g has that order and x is a power of g.
    pub fn log(&self, g: u64, order: u64, x: u64) -> u64 {
        let exponent = |l: u64| (1..=order.ilog(l)).rfind(|&e| order.is_multiple_of(l.pow(e)));
        let factors =
            Vec::from_iter(self.primes.iter().filter_map(|&l| Some((l.into(), exponent(l)?))));
        // Tables would serve only this one logarithm, so they are kept small.
        word(&PohligHellman::new(self.ring, g, &factors, 16).logarithm(x))
    }
}

/// An integer below 2^64.
fn word(k: &BigUint) -> u64 {
    k.iter_u64_digits().next().unwrap_or(0)
}

/// The units. No exponent of a logarithm exceeds the modulus.
impl Group for IntegersMod {
    type Element = u64;

    fn multiply(&self, a: &mut u64, b: &u64) {
        *a = self.mul(*a, *b);
    }

    fn power(&self, a: &u64, k: &BigUint) -> u64 {
        self.pow(*a, word(k))
    }

    fn words(&self, a: &u64) -> impl Iterator<Item = u64> {
        std::iter::once(*a)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_moduli_agree_with_big_integers() {
        for m in [1u128, 2, (1 << 64) - 59, (1 << 64) - 1, 1 << 64] {
            let ring = IntegersMod::new(m);
            let values = [0, 1, 2, 7, 1 << 63, u64::MAX - 60, u64::MAX].map(|x| ring.reduce(x));
            for (x, y) in values.iter().flat_map(|&x| values.map(|y| (x, y))) {
                let (a, b) = (BigInt::from(x), BigInt::from(y));
                let expected = [&a + &b, &a - &b, &a * &b, a.modpow(&b, &m.into())];
                let results = [ring.add(x, y), ring.sub(x, y), ring.mul(x, y), ring.pow(x, y)];
                assert_eq!(results, expected.map(|value| ring.reduce_big(&value)));
                assert_eq!(ring.inverse(x).map(BigInt::from), a.modinv(&m.into()));
            }
        }
    }

    #[test]
    fn orders_roots_and_logarithms_follow_their_definitions() {
        for p in [2, 3, 5, 17, 97, 109, 257, 563, 1543] {
            let units = PrimeUnits::new(p);
            let g = (1..p).find(|&g| units.is_primitive_root(g)).unwrap();
            for k in 0..p - 1 {
                let x = units.ring.pow(g, k);
                assert_eq!(units.log(g, p - 1, x), k);
                assert_eq!(units.order(x), (p - 1) / k.gcd(&(p - 1)));
                assert_eq!(
                    units.ring.sqrt(x).map(|root| root * root % p),
                    (k % 2 == 0).then_some(x)
                );
            }
        }
    }
}

//! Integers modulo an odd n of at most `L` words, in Montgomery's form.

use crate::modular::word_inverse;
use num_bigint::BigUint;
use num_integer::Integer;

/// x stands for x/2^(64·L) mod n. It is below n, and its lowest word is first.
pub(super) type Residue<const L: usize> = [u64; L];

pub(super) struct Montgomery<const L: usize> {
    pub(super) n: BigUint,
    words: [u64; L],
    /// −1/n modulo 2^64.
    inverse: u64,
}

fn words<const L: usize>(x: &BigUint) -> [u64; L] {
    let mut digits = x.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

/// a + b + carry, and whether it overflows.
#[inline(always)]
fn sum<const L: usize>(a: [u64; L], b: [u64; L], mut carry: bool) -> ([u64; L], bool) {
    let mut sum = a;
    for (word, b) in sum.iter_mut().zip(b) {
        let wide = u128::from(*word) + u128::from(b) + u128::from(carry);
        (*word, carry) = (wide as u64, wide >> 64 != 0);
    }
    (sum, carry)
}

impl<const L: usize> Montgomery<L> {
    pub(super) fn new(n: &BigUint) -> Self {
        let words = words::<L>(n);
        Self { n: n.clone(), words, inverse: word_inverse(words[0]).wrapping_neg() }
    }

    pub(super) fn residue(&self, x: u64) -> Residue<L> {
        words(&((BigUint::from(x) << (64 * L)) % &self.n))
    }

    /// The greatest common divisor with n.
    pub(super) fn gcd(&self, a: Residue<L>) -> BigUint {
        BigUint::from_bytes_le(a.map(u64::to_le_bytes).as_flattened()).gcd(&self.n)
    }

    /// The residue of a number below 2n, whose top bit is given apart.
    #[inline(always)]
    fn reduce(&self, a: [u64; L], top: bool) -> Residue<L> {
        let (difference, at_least_n) = sum(a, self.words.map(|word| !word), true);
        let keep = u64::from(!(top | at_least_n)).wrapping_neg();
        std::array::from_fn(|i| a[i] & keep | difference[i] & !keep)
    }

    #[inline(always)]
    pub(super) fn add(&self, a: Residue<L>, b: Residue<L>) -> Residue<L> {
        let (sum, carry) = sum(a, b, false);
        self.reduce(sum, carry)
    }

    #[inline(always)]
    pub(super) fn sub(&self, a: Residue<L>, b: Residue<L>) -> Residue<L> {
        let (difference, at_least_b) = sum(a, b.map(|word| !word), true);
        let wrapped = u64::from(!at_least_b).wrapping_neg();
        sum(difference, self.words.map(|word| word & wrapped), false).0
    }

    pub(super) fn mul(&self, a: Residue<L>, b: Residue<L>) -> Residue<L> {
        let step = |x: u64, y: u64, u: u64, v: u64| {
            let wide = u128::from(x) * u128::from(y) + u128::from(u) + u128::from(v);
            (wide as u64, (wide >> 64) as u64)
        };
        let (mut t, mut top) = ([0; L], 0);
        for b in b {
            // t ← (t + a·b + m·n)/2^64, for the m that makes the division exact.
            let (low, mut carry) = step(a[0], b, t[0], 0);
            let m = low.wrapping_mul(self.inverse);
            let mut other = step(m, self.words[0], low, 0).1;
            for i in 1..L {
                let word;
                (word, carry) = step(a[i], b, t[i], carry);
                (t[i - 1], other) = step(m, self.words[i], word, other);
            }
            (t[L - 1], top) = step(top, 1, carry, other);
        }
        self.reduce(t, top != 0)
    }
}

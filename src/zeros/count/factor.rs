//! Factors of integers below 2^127.

use crate::primes::primes;
use num_bigint::BigUint;
use num_integer::Integer;
use std::collections::BTreeMap;

const TRIAL_BOUND: u32 = 1 << 10;

/// The prime factors of a positive integer, with their exponents.
pub(super) fn factor(mut n: u128) -> BTreeMap<u128, u32> {
    let mut factors = BTreeMap::new();
    for prime in primes(n.isqrt().min(TRIAL_BOUND.into()) as usize).map(u128::from) {
        while n.is_multiple_of(prime) {
            n /= prime;
            *factors.entry(prime).or_default() += 1;
        }
    }
    let mut pending = Vec::from_iter((n > 1).then_some(n));
    while let Some(n) = pending.pop() {
        if n < TRIAL_BOUND.pow(2).into() || is_prime(n) {
            *factors.entry(n).or_default() += 1;
        } else {
            let root = n.isqrt();
            let divisor = if root * root == n { root } else { rho(n) };
            pending.extend([divisor, n / divisor]);
        }
    }
    factors
}

/// Miller's test of a large odd n. Under GRH a composite has a witness below 2·ln²n (Bach, 1990).
fn is_prime(n: u128) -> bool {
    let twos = (n - 1).trailing_zeros();
    let [modulus, minus_one, odd] = [n, n - 1, (n - 1) >> twos].map(BigUint::from);
    primes((2.0 * (n as f64).ln().powi(2)) as usize + 1).all(|base| {
        let power = BigUint::from(base).modpow(&odd, &modulus);
        power == 1u8.into()
            || std::iter::successors(Some(power), |x| Some(x * x % &modulus))
                .take(twos as usize)
                .any(|x| x == minus_one)
    })
}

/// The high half of a product.
fn high_product(a: u128, b: u128) -> u128 {
    let halves = |x: u128| (x >> 64, u128::from(x as u64));
    let ((a1, a0), (b1, b0)) = (halves(a), halves(b));
    let (carry, middle) = halves(a1 * b0 + ((a0 * b0) >> 64));
    a1 * b1 + carry + ((a0 * b1 + middle) >> 64)
}

/// A proper divisor of an odd composite, by Pollard's rho method with Brent's cycle finding.
fn rho(n: u128) -> u128 {
    let inverse = (0..6).fold(n, |x, _| x.wrapping_mul(2u128.wrapping_sub(n.wrapping_mul(x))));
    // Montgomery's product a·b/2^128. The stray unit changes no common divisor.
    let product = |a: u128, b: u128| {
        let multiple = high_product(a.wrapping_mul(b).wrapping_mul(inverse), n);
        let (difference, borrow) = high_product(a, b).overflowing_sub(multiple);
        if borrow { difference.wrapping_add(n) } else { difference }
    };
    let attempt = |constant: u128| {
        let (mut anchor, mut x, mut differences) = (0, 0, 1);
        for step in 1u64.. {
            x = product(x, x) + constant;
            differences = product(differences, x.abs_diff(anchor));
            // Small factors show early, and a long batch would catch them all at once.
            if step < 1 << 10 || step % (1 << 10) == 0 {
                match differences.gcd(&n) {
                    1 => {}
                    divisor => return (divisor != n).then_some(divisor),
                }
            }
            if step.is_power_of_two() {
                anchor = x;
            }
        }
        None
    };
    (1..).find_map(attempt).expect("the attempts have no end")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_of_known_primes_are_factored() {
        let cases: [&[(u128, u32)]; 8] = [
            &[],
            &[(2, 5), (3, 1), (1021, 2)],
            &[(1031, 1), (1033, 1), (1039, 3)],
            &[((1 << 107) - 1, 1)],
            &[(1_000_000_007, 1), ((1 << 31) - 1, 2)],
            &[((1 << 61) - 1, 2)],
            // Mersenne's 2^67 − 1, and a strong pseudoprime to the first nine prime bases.
            &[(193_707_721, 1), (761_838_257_287, 1)],
            &[(149_491, 1), (747_451, 1), (34_233_211, 1)],
        ];
        for factors in cases {
            let n = factors.iter().map(|(prime, exponent)| prime.pow(*exponent)).product();
            assert_eq!(Vec::from_iter(factor(n)), factors);
        }
    }
}

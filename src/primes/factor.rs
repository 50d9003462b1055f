//! Prime factors of integers below 2^1664, with bounded work.

use super::{ecm::Stages, montgomery::Montgomery, primes};
use crate::Error;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

/// The work allowed for factoring the order of a group, in products of two words: a few seconds.
pub(crate) const WORK: u64 = 3_000_000_000;

const TRIAL_BOUND: u32 = 1 << 10;

/// Steps of the rho method before curves are tried. They find most factors below 2^24.
const RHO_STEPS: u64 = 1 << 13;

/// The prime factors of a positive integer in rising order, with their exponents.
pub(crate) fn factor(n: u128) -> Vec<(u128, u32)> {
    let factors = factor_within(n.into(), &[], u64::MAX).expect("the work has no limit");
    let narrow = |prime: BigUint| prime.to_u128().expect("a factor is at most n");
    factors.into_iter().map(|(prime, exponent)| (narrow(prime), exponent)).collect()
}

/// The same, or a composite divisor that did not split within `work` products of two words.
///
/// `hints` are any numbers that may have factors in common with n.
pub(crate) fn factor_within(
    mut n: BigUint,
    hints: &[BigUint],
    mut work: u64,
) -> Result<Vec<(BigUint, u32)>, BigUint> {
    let mut factors: Vec<(BigUint, u32)> = Vec::new();
    let mut record = |prime: BigUint| match factors.binary_search_by(|(known, _)| known.cmp(&prime))
    {
        Ok(place) => factors[place].1 += 1,
        Err(place) => factors.insert(place, (prime, 1)),
    };
    for prime in primes(n.sqrt().min(TRIAL_BOUND.into()).to_usize().unwrap_or(0)) {
        while (&n % prime).is_zero() {
            n /= prime;
            record(prime.into());
        }
    }
    let mut pending = Vec::from_iter((!n.is_one()).then_some(n));
    while let Some(n) = pending.pop() {
        let hinted = hints.iter().map(|hint| hint.gcd(&n)).find(|divisor| is_proper(divisor, &n));
        if hinted.is_none() && (n < TRIAL_BOUND.pow(2).into() || is_prime(&n)) {
            record(n);
            continue;
        }
        let Some(divisor) = hinted.or_else(|| root(&n)).or_else(|| split(&n, &mut work)) else {
            return Err(n);
        };
        pending.extend([n / &divisor, divisor]);
    }
    Ok(factors)
}

/// Refuses a caller's factors of n, which has this name, unless each divides it.
pub(crate) fn expect_divisors(
    divisors: &[BigUint],
    n: &BigUint,
    name: &dyn std::fmt::Display,
) -> Result<(), Error> {
    match divisors.iter().find(|&d| d.is_zero() || !n.is_multiple_of(d)) {
        Some(wrong) => Err(Error::invalid(format!("{wrong} does not divide {name}"))),
        None => Ok(()),
    }
}

fn is_proper(divisor: &BigUint, n: &BigUint) -> bool {
    !divisor.is_one() && divisor != n
}

/// Miller's test of an n with no small factor.
///
/// The 13 bases up to 41 decide below 2^81 (Sorenson and Webster, 2017), and under GRH those up to
/// 2·ln²n always do (Bach, 1990). Above 2^128 that is too many, and 32 bases find a probable prime.
fn is_prime(n: &BigUint) -> bool {
    let last_base = match n.bits() {
        ..=81 => 41,
        bits @ 82..=128 => (2.0 * (bits as f64 * std::f64::consts::LN_2).powi(2)) as usize + 1,
        _ => 131,
    };
    let minus_one = n - 1u8;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let odd = &minus_one >> twos;
    primes(last_base).all(|base| {
        let power = BigUint::from(base).modpow(&odd, n);
        power.is_one()
            || std::iter::successors(Some(power), |x| Some(x * x % n))
                .take(twos as usize)
                .any(|x| x == minus_one)
    })
}

/// A root of a perfect power with no small factor. Curves cannot split a prime's square.
fn root(n: &BigUint) -> Option<BigUint> {
    let mut exponents = primes((n.bits() / u64::from(TRIAL_BOUND.ilog2())) as usize);
    exponents.find_map(|k| Some(n.nth_root(k)).filter(|root| root.pow(k) == *n))
}

/// A proper divisor of an odd composite, unless the work runs out.
fn split(n: &BigUint, work: &mut u64) -> Option<BigUint> {
    match n.bits().div_ceil(64) {
        ..=2 => split_in::<2>(n, work),
        3..=4 => split_in::<4>(n, work),
        5..=7 => split_in::<7>(n, work),
        8..=13 => split_in::<13>(n, work),
        14..=26 => split_in::<26>(n, work),
        _ => None,
    }
}

fn split_in<const L: usize>(n: &BigUint, work: &mut u64) -> Option<BigUint> {
    let ring = Montgomery::<L>::new(n);
    if let Some(divisor) = rho(&ring) {
        return Some(divisor);
    }
    // The bound doubles, and the number of curves grows by half, which stays near the best pair
    // for each size of factor: 25 curves at 2,000 for 15 digits, and 90 at 11,000 for 20.
    let (mut bound, mut curves, mut sigmas) = (250, 6, 6..);
    loop {
        let stages = Stages::new(bound);
        // A product of L words takes 2L² products of two words. The extra 4L allows for additions.
        let cost = stages.products() * (2 * L * (L + 2)) as u64;
        for sigma in sigmas.by_ref().take(curves) {
            *work = work.checked_sub(cost)?;
            let divisor = stages.try_curve(&ring, sigma);
            if is_proper(&divisor, n) {
                return Some(divisor);
            }
            // The curve found every factor at once. A smaller bound makes that less likely.
            if divisor == *n {
                bound = (bound / 2).max(125);
            }
        }
        (bound, curves) = (2 * bound, curves + curves / 2);
    }
}

/// A small proper divisor, by Pollard's rho method with Brent's cycle finding.
fn rho<const L: usize>(ring: &Montgomery<L>) -> Option<BigUint> {
    'constants: for constant in (1..).map(|constant| ring.residue(constant)) {
        let (mut anchor, mut x, mut differences) = ([0; L], [0; L], constant);
        for step in 1..=RHO_STEPS {
            x = ring.add(ring.mul(x, x), constant);
            differences = ring.mul(differences, ring.sub(x, anchor));
            // The gcd is taken more often at the start, or all small factors would show together.
            if step.is_multiple_of(step.next_power_of_two() / 8) {
                match ring.gcd(differences) {
                    divisor if divisor == ring.n => continue 'constants,
                    divisor if divisor.is_one() => {}
                    divisor => return Some(divisor),
                }
            }
            if step.is_power_of_two() {
                anchor = x;
            }
        }
        break;
    }
    None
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
            assert_eq!(factor(n), factors);
        }
    }

    /// Factors of one size tend to show together, which is no use.
    #[test]
    fn neighbouring_primes_are_parted() {
        let is_prime = |n: &u128| (2..=n.isqrt()).all(|d| !n.is_multiple_of(&d));
        for bits in 10..32 {
            let primes: Vec<u128> = (1u128 << bits..).filter(is_prime).take(12).collect();
            for some in primes.windows(2).chain(primes.windows(3)) {
                assert!(factor(some.iter().product()).into_iter().eq(some.iter().map(|&p| (p, 1))));
            }
        }
    }

    /// Mersenne primes, with a factor too large for the rho method, in each size of arithmetic.
    #[test]
    fn curves_find_a_factor_beside_a_large_prime() {
        let small = BigUint::from(761_838_257_287u64);
        for exponent in [61, 127, 521, 1279] {
            let large = (BigUint::one() << exponent) - 1u8;
            let n: BigUint = &small * &large;
            assert_eq!(factor_within(n.clone(), &[], 0), Err(n.clone()));
            let factors = factor_within(n, &[], 1 << 32).unwrap();
            assert_eq!(factors, [(small.clone(), 1), (large, 1)]);
        }
    }
}

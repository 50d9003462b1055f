//! Orders and discrete logarithms in any finite abelian group, given the primes of its order.

mod logarithm;

pub(crate) use logarithm::{Group, PohligHellman};

use num_bigint::BigUint;

/// A positive integer, as its primes in rising order with their exponents.
pub(crate) type PrimePowers = [(BigUint, u32)];

/// The k-th power of an element, or in additive notation its k-th multiple.
type Power<'a, T> = &'a dyn Fn(&T, &BigUint) -> T;

/// The integer that has these factors.
pub(crate) fn expand(factors: &PrimePowers) -> BigUint {
    factors.iter().map(|(prime, exponent)| prime.pow(*exponent)).product()
}

/// The factors of the order of a, given those of a multiple of it.
pub(crate) fn order_factors<T: Eq>(
    a: T,
    one: &T,
    multiple: &PrimePowers,
    power: Power<T>,
) -> Vec<(BigUint, u32)> {
    let mut factors = Vec::new();
    for (mut part, (prime, bound)) in primary_parts(a, multiple, power).into_iter().zip(multiple) {
        let mut exponent = 0;
        while part != *one {
            exponent += 1;
            if exponent == *bound {
                break;
            }
            part = power(&part, prime);
        }
        factors.extend((exponent > 0).then(|| (prime.clone(), exponent)));
    }
    factors
}

/// a^(N/ℓ^e) for each prime power ℓ^e of N.
///
/// Each half of the list is treated alone, after a power has removed the other half from the order.
/// For k primes that costs as much as log k powers with the full exponent.
fn primary_parts<T>(a: T, factors: &PrimePowers, power: Power<T>) -> Vec<T> {
    if factors.len() < 2 {
        return Vec::from_iter(factors.first().map(|_| a));
    }
    let (low, high) = factors.split_at(factors.len() / 2);
    let mut parts = primary_parts(power(&a, &expand(high)), low, power);
    parts.extend(primary_parts(power(&a, &expand(low)), high, power));
    parts
}

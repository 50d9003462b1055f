//! Small primes, Kronecker symbols and the factors of integers.

mod ecm;
mod factor;
mod montgomery;

pub(crate) use factor::{WORK, expect_divisors, factor, factor_within};

/// The primes up to `bound`, in rising order.
pub(crate) fn primes(bound: usize) -> impl Iterator<Item = u32> {
    // Entry i stands for the odd number 2i + 1.
    let mut composite = vec![false; bound.div_ceil(2)];
    for n in (3..=bound.isqrt()).step_by(2) {
        if !composite[n / 2] {
            composite[n * n / 2..].iter_mut().step_by(n).for_each(|entry| *entry = true);
        }
    }
    let odd = (1..composite.len()).filter(move |&i| !composite[i]).map(|i| 2 * i as u32 + 1);
    (bound >= 2).then_some(2).into_iter().chain(odd)
}

/// The Kronecker symbol (d/ℓ) of a discriminant and a prime: 1 if ℓ splits, −1 if it is inert.
pub(crate) fn kronecker(d: i128, prime: u64) -> i32 {
    if prime == 2 {
        return [0, 1, 0, -1, 0, -1, 0, 1][(d & 7) as usize];
    }
    let (mut top, mut bottom, mut sign) = (d.rem_euclid(prime.into()) as u64, prime, 1);
    while top != 0 {
        let twos = top.trailing_zeros();
        top >>= twos;
        if (twos % 2 == 1 && matches!(bottom % 8, 3 | 5)) != (top & bottom & 2 != 0) {
            sign = -sign;
        }
        (top, bottom) = (bottom % top, top);
    }
    if bottom == 1 { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_agrees_with_trial_division() {
        for bound in 0..130 {
            let expected = (2..=bound as u32).filter(|n| (2..*n).all(|k| n % k != 0));
            assert!(primes(bound).eq(expected), "{bound}");
        }
    }

    #[test]
    fn kronecker_counts_square_roots() {
        for d in (-200..0i128).filter(|d| d & 3 < 2) {
            for prime in primes(60).map(i128::from) {
                let roots = (0..2 * prime).filter(|b| (b * b - d) % (4 * prime) == 0).count();
                assert_eq!(kronecker(d, prime as u64), roots as i32 - 1, "({d}/{prime})");
            }
        }
    }
}

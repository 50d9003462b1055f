//! Small primes, Kronecker symbols and the factors of integers.

mod ecm;
mod factor;
mod montgomery;

pub(crate) use factor::{WORK, expect_divisors, factor, factor_within};

/// The primes up to `bound`, in rising order.
pub(crate) fn primes(bound: usize) -> impl Iterator<Item = u32> {
    let mut composite = vec![false; bound + 1];
    for n in 2..=bound.isqrt() {
        if !composite[n] {
            (n * n..=bound).step_by(n).for_each(|k| composite[k] = true);
        }
    }
    (2..=bound).filter(move |&n| !composite[n]).map(|n| n as u32)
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
    fn kronecker_counts_square_roots() {
        for d in (-200..0i128).filter(|d| d & 3 < 2) {
            for prime in primes(60).map(i128::from) {
                let roots = (0..2 * prime).filter(|b| (b * b - d) % (4 * prime) == 0).count();
                assert_eq!(kronecker(d, prime as u64), roots as i32 - 1, "({d}/{prime})");
            }
        }
    }
}

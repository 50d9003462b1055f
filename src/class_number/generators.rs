//! Prime ideals that need not be adjoined to a class group, because smaller ones generate them.
//!
//! If a form takes the value v at coprime integers, its class holds an ideal of norm v, which is a
//! product of prime ideals above the factors of v. So a prime ℓ adds nothing to the group if its form
//! takes a value whose prime factors are all below ℓ. To find such a value costs much less than to
//! raise the form to a power, as long as the discriminant is small.

use super::form::Form;
use crate::modular::word_inverse;
use crate::primes::primes;

/// Above this size of the discriminant, too few values of a form have only small factors.
const MAX_SIZE: i128 = 1 << 48;

/// Some primes up to `bound`, whose ideals generate the same group as those of all, for a fundamental d.
pub(super) fn generators(d: i128, bound: usize) -> Vec<u32> {
    if -d > MAX_SIZE {
        return primes(bound).collect();
    }
    // An inert prime divides no value at coprime integers.
    let (mut needed, mut below) = (Vec::new(), Vec::new());
    for (l, Form { a, b, c }) in primes(bound).filter_map(|l| Some((l, Form::of_prime(d, l)?))) {
        let mut values = (-16..16).map(|x| (a * x * x + b * x + c as i64) as u64);
        if l == 2 || !values.any(|value| has_factors_below(value, l.into(), &below)) {
            needed.push(l);
        }
        below.extend((l > 2).then(|| OddDivisor::new(l.into())));
    }
    needed
}

/// Whether dividing by 2 and by the divisors brings a positive value below the limit.
fn has_factors_below(mut value: u64, limit: u64, divisors: &[OddDivisor]) -> bool {
    value >>= value.trailing_zeros();
    for divisor in divisors {
        while let Some(quotient) = divisor.exact_quotient(value) {
            value = quotient;
        }
    }
    value < limit
}

/// Tests divisibility by an odd number with one product (Granlund and Montgomery). Multiplying by its
/// inverse modulo 2^64 permutes the words, and takes the multiples to their quotients, which are the least.
struct OddDivisor {
    inverse: u64,
    greatest_quotient: u64,
}

impl OddDivisor {
    fn new(odd: u64) -> Self {
        Self { inverse: word_inverse(odd), greatest_quotient: u64::MAX / odd }
    }

    fn exact_quotient(&self, value: u64) -> Option<u64> {
        Some(value.wrapping_mul(self.inverse)).filter(|&x| x <= self.greatest_quotient)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_multiples_have_quotients() {
        for odd in [3, 5, 7, 255, 4093] {
            for value in (0..9000).chain(u64::MAX - 9000..=u64::MAX) {
                let expected = (value % odd == 0).then_some(value / odd);
                assert_eq!(OddDivisor::new(odd).exact_quotient(value), expected);
            }
        }
    }
}

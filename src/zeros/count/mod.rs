//! How often a value of the Kloosterman sum occurs, by the class number formula.

mod form;
mod group;

use crate::primes::{factor, kronecker};
use crate::{Error, ErrorKind, Field, FiniteField};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// Fields of up to 2 to this power elements are counted. The time grows as q^(1/5) to q^(1/4).
const MAX_BITS: u32 = 110;

/// The number of Kloosterman zeros in a field: [`count_value`] for the value 0.
///
/// ```
/// use kloosterman::{Field, Gf2, zeros};
///
/// assert_eq!(zeros::count(Field::<Gf2<48>>::new()?)?, 19_184_640u32.into());
/// # Ok::<(), kloosterman::Error>(())
/// ```
///
/// # Errors
/// If the field is larger than GF(2^110) or GF(3^69).
pub fn count<F: FiniteField>(field: Field<F>) -> Result<BigUint, Error> {
    count_value(field, 0)
}

/// The number of nonzero a with K(a) = `value`, which is 0 for a value that never occurs.
///
/// It is the Kronecker class number H((1 − `value`)² − 4q), by Katz and Livné's formula. The result
/// is exact if the generalised Riemann hypothesis holds, and assumes nothing else.
///
/// ```
/// use kloosterman::{Field, Gf3, zeros};
///
/// let field = Field::<Gf3<4>>::new()?;
/// assert_eq!(zeros::count_value(field, 18)?, 2u32.into());
/// assert_eq!(zeros::count_value(field, 1)?, 0u32.into());
/// # Ok::<(), kloosterman::Error>(())
/// ```
///
/// # Errors
/// If the value occurs and the field is larger than GF(2^110) or GF(3^69).
pub fn count_value<F: FiniteField>(
    field: Field<F>,
    value: impl Into<BigInt>,
) -> Result<BigUint, Error> {
    frequency(field.characteristic(), field.degree(), &value.into()).map(BigUint::from)
}

pub(super) fn frequency(p: u32, n: usize, value: &BigInt) -> Result<u64, Error> {
    let q = BigInt::from(p).pow(n as u32);
    let discriminant = (value - 1u8).pow(2) - &q * 4u8;
    // E(a) has q + K(a) points, and one of them has order 4 (p = 2) or 3 (p = 3).
    let torsion = BigInt::from(if p == 2 { 4 } else { 3 });
    if discriminant.sign() != Sign::Minus || !(&q + value).is_multiple_of(&torsion) {
        return Ok(0);
    }
    match discriminant.to_i128() {
        Some(discriminant) if q <= BigInt::from(1u128 << MAX_BITS) => {
            Ok(kronecker_class_number(discriminant))
        }
        _ => Err(Error::new(
            ErrorKind::Limit,
            format!(
                "GF({p}^{n}) is too large to count in: the limit in characteristic {p} is GF({p}^{})",
                (1u128 << MAX_BITS).ilog(p.into())
            ),
        )),
    }
}

/// A negative discriminant as d·f², for a fundamental d: d, and the prime powers in the conductor f.
fn split_conductor(discriminant: i128) -> (i128, Vec<(u64, u32)>) {
    let (mut d, mut conductor) = (discriminant, Vec::new());
    for (prime, multiplicity) in factor(discriminant.unsigned_abs()) {
        let square = |exponent: u32| prime.pow(2 * exponent) as i128;
        // A discriminant is 0 or 1 modulo 4, which may keep one factor 4 out of the conductor.
        let exponent = multiplicity / 2 - u32::from((d / square(multiplicity / 2)) & 3 > 1);
        if exponent > 0 {
            d /= square(exponent);
            conductor.push((prime as u64, exponent));
        }
    }
    (d, conductor)
}

/// The sum of the class numbers of all orders that contain the one of this discriminant.
///
/// The order of conductor ℓ^k has ℓ^(k−1)·(ℓ − (d/ℓ)) classes for each class of the field. That
/// needs ±1 to be the only units, and they are: p splits, which rules out d = −3 and d = −4.
fn kronecker_class_number(discriminant: i128) -> u64 {
    let (d, conductor) = split_conductor(discriminant);
    conductor.into_iter().fold(group::class_number(d), |sum, (l, exponent)| {
        let first = l.saturating_add_signed((-kronecker(d, l)).into());
        sum * (1 + (0..exponent).map(|k| first * l.pow(k)).sum::<u64>())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::zeros::walk::MAX_PRIME;

    /// Counts the reduced forms, primitive or not.
    fn by_definition(discriminant: i128) -> u64 {
        let pairs =
            (1..=(-discriminant / 3).isqrt()).flat_map(|a| (1 - a..=a).map(move |b| (a, b)));
        let is_reduced = |&(a, b): &(i128, i128)| {
            let (c, remainder) = (b * b - discriminant).div_rem(&(4 * a));
            remainder == 0 && (a < c || (a == c && b >= 0))
        };
        pairs.filter(is_reduced).count() as u64
    }

    #[test]
    fn class_numbers_count_reduced_forms() {
        for discriminant in (-5000..0).filter(|d| d & 3 < 2) {
            if split_conductor(discriminant).0 < -4 {
                let expected = by_definition(discriminant);
                assert_eq!(kronecker_class_number(discriminant), expected, "{discriminant}");
            }
        }
    }

    /// The structures are from PARI's `quadclassunit`.
    #[test]
    fn groups_that_are_far_from_cyclic() {
        let groups: [(i128, &[u64]); 12] = [
            (-3321607, &[63, 3, 3]),
            (-11203620, &[10, 10, 10]),
            (-653329427, &[210, 3, 3, 3]),
            (-258559351511807, &[59140, 10, 5, 5]),
            (-501510767, &[378, 7, 7]),
            (-5460, &[2, 2, 2, 2]),
            (-1229779565176982820, &[44446, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2]),
            (-288230376151711743, &[17140032, 2, 2, 2, 2]),
            (-2305843009213693951, &[740609005]),
            (-3299, &[9, 3]),
            (-4447704, &[24, 6, 6]),
            (-1571310110659, &[7095, 3, 3, 3]),
        ];
        for (d, structure) in groups {
            assert_eq!(group::class_number(d), structure.iter().product(), "{d}");
        }
    }

    /// The walk reaches every zero if it has the conductor's primes and generators of the class group.
    #[test]
    fn the_primes_of_the_walk_suffice_wherever_a_list_could_fit_in_memory() {
        for q in (2..=80).map(|n| 1 << n).chain((1..=50).map(|n| 3i128.pow(n))) {
            let (d, conductor) = split_conductor(1 - 4 * q);
            assert!(conductor.iter().all(|&(prime, _)| prime <= 7), "q = {q}");
            assert_eq!(group::generated_order(d, MAX_PRIME), group::class_number(d), "q = {q}");
        }
    }
}

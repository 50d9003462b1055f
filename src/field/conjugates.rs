//! What the Galois group tells about an element: the provided methods of [`FiniteField`] that
//! concern conjugates and subfields.

use super::{FiniteField, Modulus, PrimePoly};
use crate::Error;
use crate::arch::Trits;
use crate::primes::primes;
use std::iter::successors;

/// The first `count` of a, a^p, a^(p²), ….
pub(super) fn frobenius_orbit<F: FiniteField>(a: F, count: usize) -> Vec<F> {
    // A cube in a dense modulus takes two products, but four cubes are one look-up in a table.
    const STRIDE: usize = 4;
    let singles = if F::CHARACTERISTIC == 3 && count > 256 { STRIDE } else { count };
    let mut orbit: Vec<F> = successors(Some(a), |a| Some(a.frobenius())).take(singles).collect();
    for i in singles..count {
        orbit.push(orbit[i - STRIDE].frobenius_power(STRIDE as i64));
    }
    orbit
}

/// 1, a, a², … without end.
pub(super) fn powers<F: FiniteField>(a: F) -> impl Iterator<Item = F> {
    successors(Some(a.field().one()), move |&power| Some(power * a))
}

pub(super) fn subfield_degree<F: FiniteField>(a: F) -> usize {
    // Going down by primes tries few exponents, each of which may need a table.
    let mut degree = a.field().degree();
    for prime in primes(degree).map(|prime| prime as usize) {
        while degree.is_multiple_of(prime) && a.frobenius_power((degree / prime) as i64) == a {
            degree /= prime;
        }
    }
    degree
}

/// Combines the conjugates of `a` over GF(p^m), doubling their number at each step.
pub(super) fn fold<F: FiniteField>(a: F, m: usize, combine: fn(F, F) -> F) -> Result<F, Error> {
    let (field, n) = (a.field(), a.field().degree());
    if !n.is_multiple_of(m) {
        let message = format!("{field} has no subfield of degree {m}: {m} does not divide {n}");
        return Err(Error::invalid(message));
    }
    let count = n / m;
    Ok((0..count.ilog2()).rev().fold(a, |all, bit| {
        let doubled = combine(all, all.frobenius_power((m * (count >> bit >> 1)) as i64));
        if count >> bit & 1 == 1 { combine(a, doubled.frobenius_power(m as i64)) } else { doubled }
    }))
}

/// The constant terms of 1, a, a², … obey the recurrence of the minimal polynomial. They obey no
/// shorter one, since it is irreducible and the first term is not zero.
pub(super) fn minimal_polynomial<F: FiniteField>(a: F) -> Modulus {
    let terms = powers(a).take(2 * subfield_degree(a)).map(|power| power.coefficient(0));
    let (p, terms) = (F::CHARACTERISTIC, Vec::from_iter(terms));
    let recurrence = if p == 2 {
        PrimePoly::<u64>::least_recurrence
    } else {
        PrimePoly::<Trits>::least_recurrence
    };
    Modulus::trusted(p, recurrence(&terms))
}

//! What the Galois group tells about an element: the provided methods of [`FiniteField`] that
//! concern conjugates and subfields.

use super::{FiniteField, LimbOf, Modulus, PrimePoly, characteristic_of, vector};
use crate::arch::{Limb, Ring, Trits};
use crate::characteristic::{Characteristic, with_prime};
use crate::primes::primes;
use crate::{Error, Kernel};
use std::iter::successors;

/// The first `count` of a, a^p, a^(p²), ….
pub(super) fn frobenius_orbit<F: FiniteField>(a: F, count: usize) -> Vec<F> {
    // In a large ternary field with a dense modulus, a cube costs two products. Four cubes in a row
    // are one tabulated linear map, which is cheaper, so each conjugate comes from the fourth before it.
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
    // Each power of Frobenius that is tried may need a table, so we divide the degree by one prime
    // at a time, and do not try every divisor.
    let mut degree = a.field().degree();
    for prime in primes(degree).map(|prime| prime as usize) {
        while degree.is_multiple_of(prime) && a.frobenius_power((degree / prime) as i64) == a {
            degree /= prime;
        }
    }
    degree
}

/// The sum or the product of a^(p^(`stride`·i)) over i < `count`, or `None` if `count` is 0.
///
/// This is Itoh and Tsujii's method: `block` combines 2^j conjugates, and doubles at each step. The
/// bits of `count` are taken from the bottom, so that every power of Frobenius is `stride` times a
/// power of two, for which a field may have tables.
pub(super) fn fold<F: FiniteField>(
    a: F,
    mut stride: i64,
    mut count: usize,
    combine: impl Fn(F, F) -> F,
) -> Option<F> {
    let (mut block, mut all) = (a, None);
    while count != 0 {
        if count % 2 == 1 {
            all = Some(all.map_or(block, |rest: F| combine(block, rest.frobenius_power(stride))));
        }
        if count > 1 {
            block = combine(block, block.frobenius_power(stride));
        }
        (stride, count) = (2 * stride, count / 2);
    }
    all
}

/// a^(p + p² + … + p^(n−1)).
pub(super) fn product_of_others<F: FiniteField>(a: F) -> F {
    // `F::mul` itself would be called through a shim that is not inlined.
    let product = fold(
        a,
        1,
        a.field().degree() - 1,
        #[inline(always)]
        |x, y| x * y,
    );
    product.unwrap_or_else(|| a.field().one()).frobenius()
}

/// The sum or the product of the conjugates of `a` over GF(p^m).
pub(super) fn fold_over_subfield<F: FiniteField>(
    a: F,
    m: usize,
    combine: impl Fn(F, F) -> F,
) -> Result<F, Error> {
    let (field, n) = (a.field(), a.field().degree());
    let count = if n.is_multiple_of(m) { n / m } else { 0 };
    fold(a, m as i64, count, combine).ok_or_else(|| {
        Error::invalid(format!("{field} has no subfield of degree {m}: {m} does not divide {n}"))
    })
}

/// The constant terms of 1, a, a², … obey the recurrence of the minimal polynomial. They obey no
/// shorter one, since it is irreducible and the first term is not zero.
pub(super) fn minimal_polynomial<F: FiniteField>(a: F) -> Modulus {
    let (p, count) = (F::CHARACTERISTIC, 2 * subfield_degree(a));
    let terms = match characteristic_of::<F>() {
        Characteristic::Three if count > 4 * BABIES => {
            let babies: Vec<F> = powers(a).take(BABIES + 1).collect();
            let giants = powers(babies[BABIES]).take(count.div_ceil(BABIES));
            let limbs =
                |x: F| (0..a.field().degree().div_ceil(64)).map(|i| x.digit_planes(i)).collect();
            let babies = babies[..BABIES].iter().map(F::coefficients).collect();
            constant_terms(&a.field().modulus(), babies, giants.map(limbs).collect())
        }
        // In the other cases the products cost less than that method's tables.
        _ => powers(a).take(count).map(|power| power.coefficient(0)).collect(),
    };
    Modulus::trusted(p, with_prime!(p, P => PrimePoly::<LimbOf<P>>::least_recurrence(&terms)))
}

/// The number of baby steps in [`constant_terms`], which fill one limb.
const BABIES: usize = 64;

/// The constant term of g·b for each giant g and each baby b in turn, for p = 3 (Shoup's projection of
/// powers). It is the sum of bₖ times the constant term of g·t^k, so no product is needed.
fn constant_terms(modulus: &Modulus, babies: Vec<Vec<u8>>, giants: Vec<Vec<[u64; 2]>>) -> Vec<u8> {
    let n = modulus.degree();
    let ring = Ring::<Trits>::new(&modulus.coefficients()[..n], Kernel::current());
    let column = |k: usize| vector::planes(BABIES, |i| babies[i][k]);
    let columns: Vec<Trits> =
        (0..n).map(column).map(|[ones, twos]| Trits::from_planes(ones, twos)).collect();
    let mut terms = Vec::new();
    for giant in giants {
        let mut multiple: Vec<Trits> =
            giant.iter().map(|&[ones, twos]| Trits::from_planes(ones, twos)).collect();
        let mut sums = Trits::ZERO;
        for column in &columns {
            sums = sums.add(column.scale(multiple[0].digit(0)));
            ring.shift(&mut multiple);
        }
        terms.extend((0..BABIES).map(|i| sums.digit(i)));
    }
    terms
}

//! The exact sum, by counting the points of E(a) p-adically.
//!
//! E(a) has q + K(a) points, so K(a) = 1 − T, where T is the trace of Frobenius. The curve is
//! ordinary, so one eigenvalue u of Frobenius is a p-adic unit, and T = u + q/u. By Hasse's bound
//! |T| ≤ 2√q, about n/2 digits of u determine T.
//!
//! Let Z_q be the ring of integers of the unramified extension of degree n of the p-adic numbers,
//! and σ its Frobenius automorphism. E(a) has one lift to Z_q that is p-isogenous to its conjugate
//! under σ, the canonical lift. That isogeny contributes a unit of Z_q to u, and since Frobenius is
//! the composite of its n conjugates, u is the norm of that unit.
//!
//! | Module | Computes |
//! |---|---|
//! | `counter` | K(a), from the next two |
//! | `lift` | The canonical lift, as the root of a modular equation |
//! | `norm` | The norm from Z_q to Z_p |
//! | `arithmetic` | Nothing: it says what those two need of Z_q, which the next two rows offer |
//! | `extension` | Z_q for one element at a time, with fast products |
//! | `batch`, `lanes` | Z_q for an element in each lane of a vector, with plain products |
//! | `newton` | The fixed point of a p-adic contraction |
//! | `ring` | Products modulo a monic polynomial over Z_p whose constant term is a unit |
//! | `binomial` | Products modulo t^m + c, by a Fourier transform in floating point |
//! | `poly`, `buffer` | Polynomials over Z_p, and their memory |
//! | `dwork` | The sums of any prime and rank, by another method in the same ring |

mod arithmetic;
mod batch;
mod binomial;
mod buffer;
mod counter;
#[cfg(feature = "general")]
pub(super) mod dwork;
mod extension;
mod lanes;
mod lift;
mod newton;
mod norm;
mod poly;
mod ring;

use crate::characteristic::{Characteristic, Prime, with_prime};
use crate::field::Recent;
use crate::{Error, Field, FiniteField, Kernel, Modulus, machine, pool};
use batch::SparseForm;
pub(super) use counter::PointCounter;
use extension::ResidueField;
use num_bigint::BigInt;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

static RECENT: Recent<PointCounter, 4> = Recent::new();

/// The Kloosterman sum K(a) = 1 + Σ ζ^Tr(1/x + a·x) over x ≠ 0, where ζ = exp(2πi/p).
///
/// **It includes the +1**, so that E(a) has q + K(a) points and K(0) = 0. The classical sum is one
/// less. The result is exact in every field.
///
/// The constants of the last few fields are kept between calls. [`ExactSums`] keeps those of one
/// field for as long as you like.
///
/// ```
/// use kloosterman::{Gf2, sum::kloosterman_sum};
///
/// // The curve K-163 of FIPS 186 is the twist of E(1).
/// let a: Gf2<163> = "1".parse()?;
/// assert_eq!(kloosterman_sum(a).to_string(), "-4845466632539410776804316");
/// # Ok::<(), kloosterman::Error>(())
/// ```
pub fn kloosterman_sum<F: FiniteField>(a: F) -> BigInt {
    ExactSums::new(a.field()).counter.sum(&a.coefficients())
}

/// The constants for many exact sums in one field. Threads may share it, and clones are cheap.
///
/// ```
/// use kloosterman::{Field, Gf3, sum::ExactSums};
///
/// let field = Field::<Gf3<4>>::new()?;
/// let sums = ExactSums::new(field);
/// let zeros = field.elements().skip(1).filter(|&a| sums.of(a) == Ok(0.into()));
/// assert_eq!(zeros.count(), 4);
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone)]
pub struct ExactSums<F: FiniteField> {
    field: Field<F>,
    counter: Arc<PointCounter>,
    threads: Option<usize>,
}

impl<F: FiniteField> ExactSums<F> {
    /// Prepares the field, which takes about as long as a few sums.
    pub fn new(field: Field<F>) -> Self {
        let prepare = || PointCounter::new(&ResidueField::new(field), Kernel::current());
        Self { field, counter: RECENT.get(&field.modulus(), &prepare), threads: None }
    }

    /// Sums that are right only modulo p^k, and so need fewer digits.
    pub(super) fn modulo(field: Field<F>, k: usize) -> Self {
        if k > field.degree() / 2 {
            return Self::new(field);
        }
        let counter = recent_modulo(&field.modulus(), k, &|| ResidueField::new(field));
        Self { field, counter, threads: None }
    }

    /// Lets [`of_each`](Self::of_each) use at most this many threads. The default is one for each
    /// processor.
    #[must_use]
    pub fn threads(self, count: usize) -> Self {
        Self { threads: Some(count), ..self }
    }

    /// K(a), as [`kloosterman_sum`] defines it.
    ///
    /// # Errors
    /// If a belongs to another field, which only fields chosen at run time allow.
    pub fn of(&self, a: F) -> Result<BigInt, Error> {
        self.field.check(a)?;
        Ok(self.counter.sum(&a.coefficients()))
    }

    /// K(a) for each element, in their order, computed on several [threads](Self::threads).
    ///
    /// In small fields each lane of the processor's vectors works on another element, as in
    /// [`batch::sums`](crate::batch::sums). That is faster than a call of [`of`](Self::of) for each.
    ///
    /// ```
    /// use kloosterman::{Field, Gf2, sum::ExactSums};
    ///
    /// let field = Field::<Gf2<5>>::new()?;
    /// let sums = ExactSums::new(field).of_each(&[field.one(), field.zero()])?;
    /// assert_eq!(sums, [12.into(), 0.into()]);
    /// # Ok::<(), kloosterman::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an element belongs to another field, or the number of threads is 0 or absurdly large.
    /// No sum is computed then.
    pub fn of_each(&self, elements: &[F]) -> Result<Vec<BigInt>, Error> {
        self.field.check_all(elements)?;
        let (threads, n) = (machine::threads(self.threads)?, self.field.degree());
        let modulus = || self.field.modulus();
        if !self.counter.has_batches() && batch::pays(&modulus(), elements.len(), Kernel::current())
        {
            let form =
                with_prime!(const F::CHARACTERISTIC, P => SparseForm::new::<{ P::P }>(modulus()));
            self.counter.prepare_batches(&form);
        }
        let sums =
            |chunk: &[F]| self.counter.sums(&Vec::from_iter(chunk.iter().map(F::coefficients)));
        // The sums of one chunk take a few times as long as starting a thread does.
        let chunk = 256_usize.div_ceil(n.max(8)) * if self.counter.has_batches() { 16 } else { 1 };
        let sums = pool::map(threads, elements.chunks(chunk), sums);
        Ok(sums.into_iter().flatten().collect())
    }
}

impl<F: FiniteField> fmt::Debug for ExactSums<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExactSums").field("field", &self.field).finish_non_exhaustive()
    }
}

/// The counter for sums modulo p^k. Each of the last few fields keeps the one that it used last.
fn recent_modulo(
    modulus: &Modulus,
    k: usize,
    field: &dyn Fn() -> ResidueField,
) -> Arc<PointCounter> {
    type Slot = Mutex<Option<(usize, Arc<PointCounter>)>>;
    static RECENT: Recent<Slot, 4> = Recent::new();
    let slot = RECENT.get(modulus, &Slot::default);
    let lock = || slot.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = lock().clone().filter(|(digits, _)| *digits == k);
    // The lock is not held while a counter is built, since the process may fork meanwhile.
    let prepare = || (k, Arc::new(PointCounter::modulo(&field(), k, Kernel::current())));
    let entry = kept.unwrap_or_else(prepare);
    lock().insert(entry).1.clone()
}

/// The constants of a field that is known only by its modulus.
#[cfg(feature = "general")]
pub(super) fn point_counter(modulus: &Modulus) -> Arc<PointCounter> {
    use crate::field::{MAX_DEGREE, RuntimeField, with_field};
    RECENT.get(modulus, &|| {
        let runtime = RuntimeField::new(modulus.clone());
        let residues = with_field!(runtime, MAX_DEGREE, field => ResidueField::new(field));
        PointCounter::new(&residues, Kernel::current())
    })
}

/// Refuses, with the reason, a value that K(a) takes at no nonzero a of GF(p^n).
///
/// Each value that passes does occur: Lachaud and Wolfmann (1990) for p = 2, and Katz and Livné
/// (1989) for p = 3.
pub(crate) fn check_value(p: u32, n: usize, value: &BigInt) -> Result<(), Error> {
    let q = BigInt::from(p).pow(n as u32);
    let refuse = |reason: String| {
        Err(Error::invalid(format!("no nonzero a in GF({p}^{n}) has K(a) = {value}: {reason}")))
    };
    let radius = (&q * 4u32).sqrt();
    let (least, greatest) = (1 - &radius, 1 + &radius);
    if *value < least || *value > greatest {
        return refuse(format!("the Weil bound keeps K(a) between {least} and {greatest}"));
    }
    // E(a) has a point of this order, which therefore divides q + K(a).
    let torsion = p.pow(Characteristic::new(p).least_height() as u32);
    if (&q + value) % torsion == BigInt::ZERO {
        return Ok(());
    }
    refuse(match (p, n) {
        (2, 1) => "the only value is K(1) = 2".into(),
        _ => format!("K(a), which includes the +1, is always a multiple of {torsion}"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::{Curve, Weierstrass};
    use crate::field::RuntimeField;
    use crate::{Modulus, SeededRng};
    use std::collections::BTreeSet;

    /// K(a) for each nonzero a, by counting the x with each trace.
    fn by_definition<F: FiniteField>(field: Field<F>) -> Vec<(F, BigInt)> {
        let pairs: Vec<(F, F)> = field.elements().filter_map(|x| Some((x, x.inverse()?))).collect();
        // The traces 1 and 2 are equally common for p = 3, and ζ + ζ² = −1.
        let term =
            |a: F, &(x, inverse): &(F, F)| [1, -1, 0][usize::from((a * x + inverse).trace())];
        let sum = |a| BigInt::from(1 + pairs.iter().map(|pair| term(a, pair)).sum::<i32>());
        pairs.iter().map(|&(a, _)| (a, sum(a))).collect()
    }

    fn in_batches<F: FiniteField>(counter: &PointCounter, elements: &[F]) -> Vec<BigInt> {
        let modulus = elements[0].field().modulus();
        counter.prepare_batches(
            &with_prime!(F::CHARACTERISTIC, P => SparseForm::new::<{ P::P }>(modulus)),
        );
        counter.sums(&Vec::from_iter(elements.iter().map(F::coefficients)))
    }

    fn check_small<F: FiniteField>(field: Field<F>) {
        let (p, n, sums) = (F::CHARACTERISTIC, field.degree(), by_definition(field));
        for kernel in Kernel::available() {
            let counter = PointCounter::new(&ResidueField::new(field), kernel);
            for (a, sum) in &sums {
                assert_eq!(counter.sum(&a.coefficients()), *sum, "{a} in {field}, {kernel}");
            }
            if n > 1 {
                let elements: Vec<F> = sums.iter().map(|&(a, _)| a).chain([field.zero()]).collect();
                let expected = sums.iter().map(|(_, sum)| sum.clone()).chain([BigInt::ZERO]);
                assert!(
                    in_batches(&counter, &elements).into_iter().eq(expected),
                    "{field}, {kernel}"
                );
            }
        }
        let passed = (-80..80).map(BigInt::from).filter(|value| check_value(p, n, value).is_ok());
        let taken: BTreeSet<_> = sums.into_iter().map(|(_, sum)| sum).collect();
        assert_eq!(passed.collect::<BTreeSet<_>>(), taken, "{field}");
    }

    fn runtime(p: u32, n: usize) -> RuntimeField {
        RuntimeField::new(Modulus::least(p, n).unwrap())
    }

    #[test]
    fn sums_and_possible_values_match_the_definition_on_every_kernel() {
        (1..=9).for_each(|n| check_small(runtime(2, n).binary().unwrap()));
        (1..=5).for_each(|n| check_small(runtime(3, n).ternary().unwrap()));
    }

    /// The group law is the referee. A random point has an order far above 4√q, so only one
    /// multiple of that order lies within Hasse's bound.
    fn check_large<F: FiniteField>(field: Field<F>) {
        let (rng, q) = (&mut SeededRng::new(1), BigInt::from(field.order()));
        let curve = Weierstrass::new(field.random(rng)).unwrap();
        let point = curve.random_point(rng);
        for kernel in Kernel::available() {
            let counter = PointCounter::new(&ResidueField::new(field), kernel);
            let sum = counter.sum(&curve.a().coefficients());
            assert!((&sum - 1u8).pow(2) <= &q * 4u8, "{field}, {kernel}");
            assert_eq!(curve.multiply(point, &q + &sum), curve.identity(), "{field}, {kernel}");
            let conjugates = [curve.a(), curve.a().frobenius(), curve.a().pth_root()];
            assert_eq!(
                in_batches(&counter, &conjugates),
                [&sum; 3].map(BigInt::clone),
                "{field}, {kernel}"
            );
        }
    }

    #[test]
    fn sums_of_several_limbs_give_the_group_order_on_every_kernel() {
        check_large(runtime(2, 175).binary().unwrap());
        check_large(runtime(3, 110).ternary().unwrap());
        let dense =
            |p, n| RuntimeField::new(Modulus::random(p, n, &mut SeededRng::new(1)).unwrap());
        check_large(dense(2, 75).binary().unwrap());
        check_large(dense(3, 47).ternary().unwrap());
    }

    #[test]
    fn refusals_name_the_reason() {
        let reason = |p, n, value: i32| check_value(p, n, &value.into()).unwrap_err().to_string();
        assert!(reason(2, 8, 36).contains("Weil bound keeps K(a) between -31 and 33"));
        assert!(reason(2, 8, 3).contains("multiple of 4"));
        assert!(reason(3, 8, 4).contains("multiple of 3"));
        assert!(reason(2, 1, 0).contains("K(1) = 2"));
    }
}

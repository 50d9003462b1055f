//! Moving elements from one modulus of a field to another.

use super::{Field, FiniteField, poly};
use crate::{Error, ErrorKind, SeededRng};
use std::iter::successors;

/// A field isomorphism between two forms of GF(p^n), which may differ in modulus and element type.
///
/// It preserves sums, products and traces, and hence Kloosterman sums.
///
/// ```
/// use kloosterman::field::Isomorphism;
/// use kloosterman::{Field, Gf2, modulus};
///
/// modulus!(Other: GF(2^8) = "t^8 + t^4 + t^3 + t^2 + 1");
/// let (aes, other) = (Field::<Gf2<8>>::new()?, Field::<Gf2<8, Other>>::new()?);
/// let there = Isomorphism::new(aes, other)?;
/// let (a, b) = (aes.parse("0x57")?, aes.parse("0x83")?);
/// assert_eq!(there.map(a * b), there.map(a) * there.map(b));
/// assert_eq!(there.inverse().map(there.map(a)), a);
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Isomorphism<F: FiniteField, G: FiniteField> {
    from: Field<F>,
    /// The images of 1, t, …, t^(n−1).
    images: Vec<G>,
}

impl<F: FiniteField, G: FiniteField> Isomorphism<F, G> {
    /// The isomorphism that sends t to the least root, as a base-p integer, of `from`'s modulus
    /// in `to`; or the identity if the moduli agree. That choice among the n maps never changes.
    ///
    /// It costs about 2·n² products in `to`.
    ///
    /// # Errors
    /// If the fields differ in characteristic or degree.
    pub fn new(from: Field<F>, to: Field<G>) -> Result<Self, Error> {
        if (from.characteristic(), from.degree()) != (to.characteristic(), to.degree()) {
            let message = format!("{from} is not isomorphic to {to}: their orders differ");
            return Err(Error::new(ErrorKind::FieldMismatch, message));
        }
        if from.modulus() == to.modulus() {
            return Ok(Self { from, images: to.basis().collect() });
        }
        let root = conjugates(any_root(from, to))
            .min_by_key(|root| root.coefficients().into_iter().rev().collect::<Vec<_>>())
            .expect("the degree is positive");
        let powers = successors(Some(to.one()), |&power| Some(power * root));
        Ok(Self { from, images: powers.take(to.degree()).collect() })
    }

    /// The image of an element.
    ///
    /// # Panics
    /// If `a` belongs to another run-time field than the one that this map starts from.
    pub fn map(&self, a: F) -> G {
        assert!(a.field() == self.from, "{a} is in {:?}, not in {:?}", a.field(), self.from);
        let zero = self.images[0].field().zero();
        (0..).zip(&self.images).fold(zero, |sum, (i, &image)| add(sum, a.coefficient(i), image))
    }

    /// The map that undoes this one. `Isomorphism::new(to, from)` may be a conjugate of it.
    pub fn inverse(&self) -> Isomorphism<G, F> {
        // Gauss–Jordan elimination on the pairs (image, preimage) leaves (t^i, its preimage).
        let mut rows: Vec<(G, F)> = self.images.iter().copied().zip(self.from.basis()).collect();
        for i in 0..rows.len() {
            let pivot = (i..rows.len()).find(|&k| rows[k].0.coefficient(i) != 0);
            rows.swap(i, pivot.expect("the images are a basis"));
            let (image, preimage) = rows[i];
            let pivot = if image.coefficient(i) == 1 { rows[i] } else { (-image, -preimage) };
            for row in &mut rows {
                let digit = row.0.coefficient(i);
                *row = (add(row.0, digit, -pivot.0), add(row.1, digit, -pivot.1));
            }
            rows[i] = pivot;
        }
        let images = rows.into_iter().map(|(_, preimage)| preimage).collect();
        Isomorphism { from: self.images[0].field(), images }
    }
}

/// `sum + digit·term`.
fn add<F: FiniteField>(sum: F, digit: u8, term: F) -> F {
    match digit {
        0 => sum,
        1 => sum + term,
        _ => sum - term,
    }
}

fn conjugates<F: FiniteField>(a: F) -> impl Iterator<Item = F> {
    successors(Some(a), |a| Some(a.frobenius())).take(a.field().degree())
}

/// A root in `to` of the modulus f of `from`, by Berlekamp's trace algorithm.
///
/// The polynomial Tr(βx) = Σ β^(p^i)·x^(p^i) takes each value at about one in p of the roots.
/// Modulo f it costs no products: x^(p^i) mod f has the digits of a conjugate of t in `from`.
fn any_root<F: FiniteField, G: FiniteField>(from: Field<F>, to: Field<G>) -> G {
    let powers: Vec<Vec<u8>> = conjugates(from.t()).map(|power| power.coefficients()).collect();
    let mut factor: Vec<G> =
        from.modulus().coefficients().iter().map(|&digit| to.constant(digit.into())).collect();
    let mut rng = SeededRng::new(0);
    while factor.len() > 2 {
        let mut trace = vec![to.zero(); to.degree()];
        for (beta, power) in conjugates(to.random(&mut rng)).zip(&powers) {
            trace.iter_mut().zip(power).for_each(|(sum, &digit)| *sum = add(*sum, digit, beta));
        }
        // Without a constant, the roots x and −x would never part.
        trace[0] += to.constant(to.random(&mut rng).coefficient(0).into());
        poly::gcd(&mut trace, &mut factor.clone());
        if trace.len() > 1 {
            factor = trace;
        }
    }
    -factor[0]
}

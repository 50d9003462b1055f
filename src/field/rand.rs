//! Uniformly random elements through the crate `rand`.

use super::{Field, FiniteField, Gf, OwnedField, OwnedGf, Size, StaticModulus, Supported};
use rand::Rng;
use rand::distr::{Distribution, StandardUniform};

/// Lets `rng.random()` draw an element, which may be zero.
impl<const P: u32, const N: usize, M: StaticModulus<P, N>> Distribution<Gf<P, N, M>>
    for StandardUniform
where
    Size<P, N>: Supported,
{
    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Gf<P, N, M> {
        Gf::random(rng)
    }
}

/// The uniform distribution on the field, for `rng.sample(field)`.
impl<F: FiniteField> Distribution<F> for Field<F> {
    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> F {
        self.random(rng)
    }
}

/// The uniform distribution on the field, for `rng.sample(&field)`.
impl Distribution<OwnedGf> for OwnedField {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> OwnedGf {
        self.random(rng)
    }
}

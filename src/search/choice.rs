//! Which sieve serves a search.

use super::cube::{Setup, Shape};
use super::filter::Goal;
use super::sieve::Sieve;
use super::{plain, target::Target};
use crate::{Kernel, Modulus};

/// How much a search can use: it ends after this many results, or this much time on all threads.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub count: u64,
    pub seconds: f64,
    /// The bytes for the tables of all threads together: at least 16 MB for each.
    #[allow(dead_code)]
    pub bytes: usize,
    /// The most threads that will scan at once.
    #[allow(dead_code)]
    pub threads: usize,
}

/// The blocks depend on the field, the target and the seed. The budget only decides how much to
/// invest in sieving them.
pub(super) fn sieve(
    modulus: &Modulus,
    kernel: Kernel,
    target: &Target,
    seed: u64,
    budget: Budget,
) -> Box<dyn Sieve> {
    let (p, n) = (modulus.characteristic(), modulus.degree());
    let goal = match target {
        Target::Zero => Goal::Height(n),
        Target::MinHeight(height) => Goal::Height(*height),
        Target::Value(value) => Goal::Value(value),
    };
    let Some(shape) = Shape::new(p, n, goal) else { return plain::sieve(modulus, kernel, goal) };
    let wanted = budget.count as f64 * target.mean_candidates(p, n);
    // The steps of Algorithm 1 that a thread takes in a second. Too low a guess costs less than too
    // high a one, which spends a short search on sampling.
    let speed = if kernel == Kernel::Avx512 { 2.5e11 } else { 1.5e11 }
        / (f64::from(3 * p - 5) * (n as f64).powf(1.6));
    let level = shape.level(p, n, goal, wanted, budget.seconds * speed);
    Setup { modulus, shape, goal, level, seed }.sieve(kernel)
}

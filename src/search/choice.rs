//! Which enumeration serves a search.

use super::enumeration::Enumeration;
use super::filter::Goal;
use super::prime::{self, Three, Two};
use super::{plain, sieve, target::Target};
use crate::{Kernel, Modulus};

/// How much a search can use: it ends after this many results, or this much time on all threads.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub count: u64,
    pub seconds: f64,
    /// The bytes for the tables of all threads together: at least 16 MB for each.
    pub bytes: usize,
    /// The most threads that will scan at once.
    pub threads: usize,
}

/// The blocks depend on the field, the target and the seed. The budget only decides how much to
/// invest in sieving them.
pub(super) fn enumeration(
    modulus: &Modulus,
    kernel: Kernel,
    target: &Target,
    seed: u64,
    budget: Budget,
) -> Box<dyn Enumeration> {
    let (p, n) = (modulus.characteristic(), modulus.degree());
    let goal = match target {
        Target::Zero => Goal::Height(n),
        Target::MinHeight(height) => Goal::Height(*height),
        Target::Value(value) => Goal::Value(value),
    };
    let candidates = budget.count as f64 * target.mean_candidates(p, n);
    let setup = if p == 2 { sieve::Setup::new::<Two> } else { sieve::Setup::new::<Three> };
    match setup(modulus, kernel, goal, seed, candidates, budget) {
        Some(setup) => prime::build(p, kernel, setup),
        None => prime::build(p, kernel, plain::Setup { modulus, goal }),
    }
}

//! The laws of a field and of a curve, as property tests, behind the feature `proptest`.
//!
//! One line tests your own [`FiniteField`] or [`Curve`]:
//!
//! ```
//! use kloosterman::curve::Hessian;
//! use kloosterman::{Field, Gf3, laws};
//!
//! let field = Field::<Gf3<47>>::new()?;
//! laws::field(field)?;
//! laws::curve(field, Hessian::new)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The inputs are seeded, so a run can be repeated. The first law that fails comes back as a
//! [`Violation`], with its inputs shrunk towards few, low terms. A panic counts as a failure.

mod of_curves;
mod of_fields;

use crate::curve::Curve;
use crate::{Error, Field, FiniteField, SeededRng};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseError, TestError, TestRng, TestRunner};
use rand_core::Rng;
use std::fmt;

/// Tests every method and operator of a field type, against polynomial arithmetic modulo its modulus.
///
/// # Errors
/// The first law that fails.
pub fn field<F: FiniteField>(field: Field<F>) -> Result<(), Violation> {
    Check::new().field(field)
}

/// Tests every method of a back end on random curves, against the Weierstrass form.
///
/// `back_end` makes E(a), as `Lambda::new` does. The field's laws are tested first.
///
/// # Errors
/// The first law that fails.
pub fn curve<C: Curve>(
    field: Field<C::Element>,
    back_end: impl Fn(C::Element) -> Result<C, Error>,
) -> Result<(), Violation> {
    Check::new().curve(field, back_end)
}

/// [`field()`] and [`curve()`] with another number of cases, or another seed.
///
/// ```
/// use kloosterman::{Field, Gf2, laws::Check};
///
/// Check::new().cases(4).seed(7).field(Field::<Gf2<571>>::new()?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Check {
    cases: u32,
    seed: u64,
}

impl Default for Check {
    fn default() -> Self {
        Self::new()
    }
}

impl Check {
    /// 64 cases of each law, from the seed 0.
    pub fn new() -> Self {
        Self { cases: 64, seed: 0 }
    }

    /// Tries each law on this many inputs, and on at least one.
    pub fn cases(self, cases: u32) -> Self {
        Self { cases: cases.max(1), ..self }
    }

    /// Draws the inputs from this seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// As [`field()`].
    ///
    /// # Errors
    /// The first law that fails.
    pub fn field<F: FiniteField>(self, field: Field<F>) -> Result<(), Violation> {
        of_fields::check(self, field)
    }

    /// As [`curve()`].
    ///
    /// # Errors
    /// The first law that fails.
    pub fn curve<C: Curve>(
        self,
        field: Field<C::Element>,
        back_end: impl Fn(C::Element) -> Result<C, Error>,
    ) -> Result<(), Violation> {
        // In a wrong field the search for a point might never end.
        self.field(field)?;
        of_curves::check(self, field, &back_end)
    }

    /// Tries one law. `describe` words the inputs of a failure.
    fn law<S: Strategy>(
        self,
        law: &'static str,
        inputs: &S,
        holds: impl Fn(S::Value) -> bool,
        describe: impl Fn(S::Value) -> String,
    ) -> Result<(), Violation> {
        let mut seed = [0; 32];
        SeededRng::new(self.seed).fill_bytes(&mut seed);
        let config = Config {
            cases: self.cases,
            failure_persistence: None,
            // The default gives up before it has tried each coefficient of a large element.
            max_shrink_iters: 1 << 14,
            ..Config::default()
        };
        let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);
        let test = |values| if holds(values) { Ok(()) } else { Err(TestCaseError::fail("")) };
        let counterexample = match TestRunner::new_with_rng(config, rng).run(inputs, test) {
            Ok(()) => return Ok(()),
            Err(TestError::Fail(why, values)) if why.message().is_empty() => describe(values),
            Err(TestError::Fail(why, values)) => format!("{} (panic: {why})", describe(values)),
            Err(TestError::Abort(why)) => format!("no input, since proptest gave up: {why}"),
        };
        Err(Violation { law, counterexample })
    }
}

/// A law that fails, and where. `Debug` prints as `Display` does, so that `unwrap` reads well.
#[derive(Clone, PartialEq, Eq)]
pub struct Violation {
    law: &'static str,
    counterexample: String,
}

impl Violation {
    /// The statement of the law, such as `a.square() = a·a`.
    pub fn law(&self) -> &str {
        self.law
    }

    /// The inputs for which it fails, such as `a = t^2`.
    pub fn counterexample(&self) -> &str {
        &self.counterexample
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the law \"{}\" fails for {}", self.law, self.counterexample)
    }
}

impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Violation {}

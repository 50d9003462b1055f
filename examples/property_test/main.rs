//! Tests claims about Kloosterman sums with the crate's proptest strategies.
//!
//! `cargo run --release --features proptest --example property_test`

use kloosterman::curve::{Curve, Lambda};
use kloosterman::{Error, Field, FiniteField, Gf2, height, strategy};
use proptest::prelude::*;
use proptest::test_runner::{Config, TestError, TestRng, TestRunner};

type F = Gf2<75>;

/// In a test suite, the `proptest!` macro does this.
fn report<S: Strategy>(claim: &str, values: S, holds: impl Fn(S::Value) -> bool) {
    let config = Config { failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(config.rng_algorithm);
    let outcome = TestRunner::new_with_rng(config, rng).run(&values, |value| {
        prop_assert!(holds(value));
        Ok(())
    });
    match outcome {
        Ok(()) => println!("{claim}: no counterexample"),
        Err(TestError::Fail(_, value)) => println!("{claim}: false for {value:?}"),
        Err(TestError::Abort(reason)) => println!("{claim}: not tested, since {reason}"),
    }
}

fn main() -> Result<(), Error> {
    let field = Field::<F>::new()?;
    let nonzero = strategy::nonzero(field);

    report("Conjugates have one height", &nonzero, |a| height(a) == height(a.frobenius()));
    report("8 divides K(a) exactly when Tr(a) = 0", &nonzero, |a| {
        height(a).is_ok_and(|h| h >= 3) == (a.trace() == 0)
    });

    let curve = Lambda::new(field.t())?;
    report("Every double has a half", strategy::point(curve), |point| {
        curve.divide(curve.double(point)).is_some()
    });

    // This one is false. The counterexample shrinks from dozens of terms to a few.
    report("The trace is multiplicative", any::<(F, F)>(), |(a, b)| {
        (a * b).trace() == a.trace() * b.trace()
    });
    Ok(())
}

//! Tests claims about Kloosterman sums with the crate's proptest strategies, and then tests a
//! user's own field and back end with its laws.
//!
//! `cargo run --release --features proptest --example property_test`

mod own;

use kloosterman::curve::{Curve, Lambda};
use kloosterman::laws::{self, Violation};
use kloosterman::{Error, Field, FiniteField, Gf2, Gf3, height, strategy};
use own::{Byte, Textbook};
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

fn claims() -> Result<(), Error> {
    let field = Field::<F>::new()?;
    let nonzero = strategy::nonzero(field);

    report("Conjugates have one height", &nonzero, |a| height(a) == height(a.frobenius()));
    report("8 divides K(a) exactly when Tr(a) = 0", &nonzero, |a| {
        height(a).is_ok_and(|h| h >= 3) == (a.trace() == 0)
    });

    let curve = Lambda::new(field.t())?;
    report("Every double has a half", strategy::point(curve), |point| {
        curve.divide(point + point).is_some()
    });

    // This one is false. The counterexample shrinks from dozens of terms to a few.
    report("The trace is multiplicative", any::<(F, F)>(), |(a, b)| {
        (a * b).trace() == a.trace() * b.trace()
    });
    Ok(())
}

/// In a test suite, `unwrap` does this.
fn verdict(subject: &str, outcome: Result<(), Violation>, is_right: bool) {
    assert_eq!(outcome.is_ok(), is_right);
    match outcome {
        Ok(()) => println!("{subject}: every law holds"),
        Err(violation) => println!("{subject}: {violation}"),
    }
}

fn own_types() -> Result<(), Error> {
    verdict("Bytes reduced by 0x1b", laws::field(Field::<Byte<0x1b>>::new()?), true);
    verdict("Bytes reduced by 0x1d", laws::field(Field::<Byte<0x1d>>::new()?), false);

    let (ternary, binary) = (Field::<Gf3<5>>::new()?, Field::<Gf2<8>>::new()?);
    verdict("Textbook over GF(3^5)", laws::curve(ternary, |a| Ok(Textbook(a))), true);
    verdict("Textbook over GF(2^8)", laws::curve(binary, |a| Ok(Textbook(a))), false);
    Ok(())
}

fn main() -> Result<(), Error> {
    claims()?;
    println!();
    own_types()
}

//! The search as a library user sees it. No test depends on which results a seed gives.

mod common;

use common::{dense, height_of_sum, runtime};
use kloosterman::field::{FieldVisitor, RuntimeField};
use kloosterman::search::{End, Event, Report, Search};
use kloosterman::sum::{kloosterman_sum, spectrum};
use kloosterman::{BinaryField, ErrorKind, Field, FiniteField, Gf2, Kernel, Modulus, TernaryField};
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
enum Target {
    Zero,
    MinHeight(usize),
    Value(i64),
}
use Target::{MinHeight, Value, Zero};

impl Target {
    fn search<F: FiniteField>(self, field: Field<F>) -> Search<F> {
        let search = Search::new(field).seed(1);
        match self {
            Zero => search,
            MinHeight(height) => search.min_height(height),
            Value(value) => search.value(value),
        }
    }
}

/// Runs `$check(field, …)` in a field of either characteristic.
macro_rules! visit {
    ($runtime:expr, $check:ident($($argument:ident: $type:ty = $value:expr),*)) => {{
        struct Visit { $($argument: $type),* }
        impl FieldVisitor for Visit {
            type Output = ();
            fn binary<F: BinaryField>(self, field: Field<F>) {
                $check(field, $(self.$argument),*)
            }
            fn ternary<F: TernaryField>(self, field: Field<F>) {
                $check(field, $(self.$argument),*)
            }
        }
        $runtime.visit(Visit { $($argument: $value),* })
    }};
}

fn conway(p: u32, n: usize) -> RuntimeField {
    RuntimeField::new(Modulus::conway(p, n).unwrap())
}

/// The results' orbits, which must all differ.
fn orbits<F: FiniteField>(report: &Report<F>) -> BTreeSet<F> {
    let orbits: BTreeSet<F> = report.hits.iter().map(|hit| hit.a.least_conjugate()).collect();
    assert_eq!(orbits.len(), report.hits.len(), "two results are conjugate");
    assert_eq!(report.progress.hits, report.hits.len() as u64);
    orbits
}

/// Checks each result and its height by counting the curve's points.
fn gives_true_results<F: FiniteField>(field: Field<F>, target: Target, count: u64) {
    let report = target.search(field).count(count).run().unwrap();
    assert_eq!((report.end, orbits(&report).len() as u64), (End::Complete, count));
    assert_eq!(report.progress.greatest_height == 0, matches!(target, Value(_)));
    for hit in report.hits {
        let sum = kloosterman_sum(hit.a);
        let points = (&sum + kloosterman::num_bigint::BigInt::from(field.order())).into_parts().1;
        let digits = points.to_radix_le(F::CHARACTERISTIC);
        assert_eq!(digits.iter().position(|&digit| digit != 0), Some(hit.height));
        match target {
            Zero => assert_eq!(sum, 0.into()),
            MinHeight(height) => assert!(hit.height >= height),
            Value(value) => assert_eq!(sum, value.into()),
        }
    }
}

fn is_repeatable<F: FiniteField>(field: Field<F>, target: Target, count: u64) {
    let search = target.search(field).count(count).threads(1);
    let expected = search.run().unwrap().hits;
    let hits = |search: Search<F>| search.run().unwrap().hits;
    let case = format!("{target:?} in {field:?}");
    for (kernel, threads) in Kernel::available().zip([2, 3, 7]) {
        assert_eq!(
            hits(search.clone().kernel(kernel).threads(threads)),
            expected,
            "{case}, {kernel}"
        );
    }
    // The count and the time limit change how deep the sieve goes.
    assert_eq!(hits(search.clone().count(1)), expected[..1], "{case}");
    for milliseconds in [0, 3, 30] {
        let some = hits(search.clone().time_limit(Duration::from_millis(milliseconds)));
        assert!(expected.starts_with(&some), "{case}");
    }
    let mut first = Vec::new();
    let end = search.clone().count(u64::MAX).run_with(|event| {
        if let Event::Hit(hit) = event {
            first.push(hit);
        }
        if first.len() < expected.len() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    assert_eq!((end, first), (Ok(End::Cancelled), expected.clone()), "{case}");
    assert_ne!(hits(search.seed(2)), expected, "{case}");
    gives_true_results(field, target, count);
}

#[test]
fn one_seed_gives_one_sequence() {
    for (runtime, target, count) in [
        (runtime(2, 16), Zero, 8),
        (runtime(2, 36), Zero, 8),
        (dense(2, 33), Zero, 8),
        (runtime(2, 75), MinHeight(6), 300),
        (runtime(2, 75), MinHeight(14), 100),
        (runtime(2, 128), MinHeight(12), 50),
        (conway(2, 28), Value(4), 8),
        (runtime(3, 9), Zero, 8),
        (runtime(3, 21), Zero, 8),
        (conway(3, 18), Zero, 8),
        (runtime(3, 47), MinHeight(4), 100),
        (dense(3, 47), MinHeight(8), 100),
        (runtime(3, 15), Value(-3), 8),
    ] {
        visit!(runtime, is_repeatable(target: Target = target, count: u64 = count));
    }
}

#[test]
fn great_degrees_and_any_modulus() {
    fn agrees_with_algorithm_1<F: FiniteField>(field: Field<F>, least: usize) {
        let report = MinHeight(least).search(field).count(3).threads(1).run().unwrap();
        assert_eq!(orbits(&report).len(), 3);
        for hit in report.hits {
            assert_eq!(kloosterman::height(hit.a), Ok(hit.height));
            assert!(hit.height >= least);
        }
    }
    for (runtime, heights) in [
        (runtime(2, 129), [5, 13]),
        (dense(2, 131), [5, 13]),
        (conway(2, 163), [0, 12]),
        (conway(3, 131), [3, 7]),
        (dense(3, 129), [1, 7]),
    ] {
        for height in heights {
            visit!(runtime, gives_true_results(target: Target = MinHeight(height), count: u64 = 3));
        }
    }
    // Here counting points would take longer than all the other tests.
    for (p, n, heights) in [(2, 571, [4, 12]), (2, 1024, [4, 12]), (3, 1024, [2, 6])] {
        let runtime = runtime(p, n);
        for height in heights {
            visit!(runtime, agrees_with_algorithm_1(least: usize = height));
        }
    }
}

/// The whole search, and its shards together, give the orbits that the field's spectrum has.
fn gives_every_orbit<F: FiniteField>(field: Field<F>, targets: Vec<Target>, shards: u64) {
    let (p, n, spectrum) = (F::CHARACTERISTIC, field.degree(), spectrum(field).unwrap());
    let order = u128::from(p).pow(n as u32);
    for target in targets {
        let step = match target {
            MinHeight(height) => i64::from(p).pow(height as u32),
            _ => 1,
        };
        let meets = |sum: i64| match target {
            Zero => sum == 0,
            MinHeight(_) => (order as i64 + sum) % step == 0,
            Value(value) => sum == value,
        };
        let wanted = spectrum.iter().filter(|&(_, sum)| meets(sum));
        let expected: BTreeSet<F> = wanted.map(|(a, _)| a.least_conjugate()).collect();
        for count in [1, shards] {
            let case = format!("{target:?} in {field:?}, {count} shards");
            let (mut found, mut elements, mut covered) = (BTreeSet::new(), BTreeSet::new(), 0);
            for index in 0..count {
                let search = target.search(field).count(u64::MAX).shard(index, count);
                let report = search.threads(2).run().unwrap();
                assert_eq!(report.end, End::Exhausted, "{case}");
                found.extend(orbits(&report));
                covered += report.progress.covered;
                for hit in report.hits {
                    assert!(elements.insert(hit.a), "{case}: two shards have {}", hit.a);
                    assert_eq!(hit.height, height_of_sum(p, n, spectrum.get(hit.a).unwrap()));
                }
            }
            assert_eq!(found, expected, "{case}");
            assert_eq!(covered, order, "{case}");
        }
    }
}

#[test]
fn small_fields_give_every_orbit_and_end() {
    for (p, n) in (1..=13).map(|n| (2, n)).chain((1..=8).map(|n| (3, n))) {
        let value = if (p, n) == (2, 1) {
            2
        } else if p == 2 {
            4
        } else {
            3
        };
        let targets = vec![Zero, MinHeight(0), MinHeight(n / 2 + 1), MinHeight(n), Value(value)];
        // The smallest fields have fewer blocks than that.
        visit!(conway(p, n), gives_every_orbit(targets: Vec<Target> = targets, shards: u64 = 5));
    }
    // Over GF(2) and GF(4), a = 1 has a greater height than a zero would.
    for n in [1, 2] {
        let targets = vec![MinHeight(n + 1)];
        visit!(runtime(2, n), gives_every_orbit(targets: Vec<Target> = targets, shards: u64 = 2));
    }
}

#[test]
fn the_least_fields_that_are_sieved_give_every_orbit_too() {
    for (runtime, targets, shards) in [
        (runtime(2, 23), vec![Zero, MinHeight(11), Value(4), Value(-16)], 3),
        (conway(3, 13), vec![Zero, MinHeight(7), Value(-6), Value(9)], 4),
        // More shards than groups of blocks.
        (runtime(3, 13), vec![Zero], 250),
    ] {
        visit!(runtime, gives_every_orbit(targets: Vec<Target> = targets, shards: u64 = shards));
    }
}

#[test]
fn shards_of_a_large_field_agree_on_a_seed_and_share_nothing() {
    let (field, mut all) = (Field::<Gf2<75>>::new().unwrap(), BTreeSet::new());
    for (index, count) in [(0, 3), (1, 3), (2, 3), (12_345, 1 << 40)] {
        let search = Search::new(field).min_height(6).count(200).shard(index, count);
        let report = search.run().unwrap();
        assert_eq!((report.progress.seed, report.end), (0, End::Complete));
        assert!(orbits(&report).into_iter().all(|orbit| all.insert(orbit)));
    }
}

/// One candidate in 2^(k − 2), or in 3^(k − 1), has height k or more.
#[test]
fn coverage_agrees_with_the_number_of_results() {
    fn check<F: FiniteField>(field: Field<F>, height: usize, rarity: f64) {
        let report = MinHeight(height).search(field).count(4000).run().unwrap();
        let (progress, hits) = (report.progress, &report.hits);
        // The standard deviation is 1.6%, and the last block is covered but not used up.
        let ratio = progress.covered as f64 / rarity / hits.len() as f64;
        assert!((0.9..1.15).contains(&ratio), "{field}, height {height}: {ratio}");
        assert_eq!(progress.mean_candidates, rarity);
        assert!(hits.iter().all(|hit| hit.height <= progress.greatest_height));
        let seconds = progress.elapsed.as_secs_f64();
        assert!((progress.rate * seconds / progress.covered as f64 - 1.0).abs() < 1e-6);
    }
    for (p, n, height) in [(2, 64, 7), (2, 64, 15), (2, 75, 15), (3, 47, 4), (3, 47, 9)] {
        let rarity = f64::from(p).powi(height as i32 - if p == 2 { 2 } else { 1 });
        visit!(runtime(p, n), check(height: usize = height, rarity: f64 = rarity));
    }
}

/// A search that could run for ever.
fn hopeless() -> Search<Gf2<127>> {
    Search::new(Field::new().unwrap()).seed(1).threads(2)
}

#[test]
fn a_hopeless_search_can_be_ended_in_three_ways() {
    for search in [hopeless(), hopeless().value(4)] {
        let report = search.clone().time_limit(Duration::from_millis(30)).run().unwrap();
        assert_eq!((report.end, report.hits.len()), (End::TimeLimit, 0));

        let mut reports = 0;
        let end = search.run_with(|_| {
            reports += 1;
            if reports < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        assert_eq!(end, Ok(End::Cancelled));

        let (flag, mut reports) = (Arc::new(AtomicBool::new(false)), 0);
        let search = search.cancel_on(Arc::clone(&flag));
        let end = search.run_with(|_| {
            reports += 1;
            flag.store(reports >= 2, Ordering::Relaxed);
            ControlFlow::Continue(())
        });
        assert_eq!(end, Ok(End::Cancelled));
        let report = search.run().unwrap();
        assert_eq!((report.end, report.progress.covered), (End::Cancelled, 0));
    }
}

#[test]
fn a_panic_in_the_observer_stops_the_threads() {
    let mut reports = 0;
    let observe = |_| {
        reports += 1;
        assert!(reports < 2, "the observer gives up");
        ControlFlow::Continue(())
    };
    let run = std::panic::AssertUnwindSafe(|| hopeless().run_with(observe));
    assert!(std::panic::catch_unwind(run).is_err());
}

#[test]
fn a_result_is_saved_before_it_is_reported_and_a_break_loses_none() {
    let folder = tempfile::tempdir().unwrap();
    let (path, search) = (folder.path().join("checkpoint"), hopeless().min_height(6).count(40));
    let expected = search.run().unwrap().hits;
    let search = search.checkpoint(&path);
    // The first break is in a fresh search, and the last among the checkpoint's own results.
    for most in [1, 39, 40, 2] {
        let mut hits = Vec::new();
        let end = search.run_with(|event| {
            if let Event::Hit(hit) = event {
                let line = format!("hit {:#x}\n", hit.a.to_integer());
                assert!(std::fs::read_to_string(&path).unwrap().contains(&line));
                assert!(search.run().unwrap_err().to_string().contains("in use"));
                hits.push(hit);
            }
            if hits.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        assert_eq!(end, Ok(if most < 40 { End::Cancelled } else { End::Complete }));
        assert_eq!(hits, expected[..most]);
    }
}

#[test]
fn a_checkpoint_that_fails_for_a_while_costs_one_warning_and_no_result() {
    let folder = tempfile::tempdir().unwrap();
    let search = hopeless().min_height(6).count(300);
    let expected = search.run().unwrap().hits;
    let search = search.checkpoint(folder.path().join("checkpoint"));
    let (obstacle, mut hits, mut warnings) = (folder.path().join("checkpoint.tmp"), vec![], vec![]);
    search.clone().count(1).run().unwrap();
    std::fs::create_dir(&obstacle).unwrap();
    let end = search.clone().count(u64::MAX).run_with(|event| {
        match event {
            Event::Hit(hit) => hits.push(hit),
            Event::Warning(warning) => warnings.push(warning.kind()),
            _ => {}
        }
        if hits.len() < 300 {
            return ControlFlow::Continue(());
        }
        let _ = std::fs::remove_dir(&obstacle);
        ControlFlow::Break(())
    });
    assert_eq!((end, warnings), (Ok(End::Cancelled), vec![ErrorKind::Io]));
    assert_eq!(hits, expected);
    assert_eq!(search.time_limit(Duration::ZERO).run().unwrap().hits, expected);
}

#[test]
fn bad_options_are_refused_with_the_cause() {
    let search = || hopeless().time_limit(Duration::ZERO);
    for (search, cause) in [
        (search().count(0), "at least 1"),
        (search().threads(0), "threads must be from 1"),
        (search().threads(usize::MAX), "threads must be from 1"),
        (search().shard(4, 4), "shards count from 0"),
        (search().shard(0, 0), "no shard 0/0"),
        (search().min_height(128), "no element of GF(2^127) has height 128"),
        (search().min_height(usize::MAX), "no element"),
        (search().value(6), "multiple of 4"),
        (search().value(1i128 << 65), "Weil bound"),
    ] {
        let error = search.run().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        assert!(error.to_string().contains(cause), "{error}");
    }
    let foreign = if cfg!(target_arch = "aarch64") { Kernel::Avx2 } else { Kernel::Pmull };
    assert_eq!(search().kernel(foreign).run().unwrap_err().kind(), ErrorKind::Unavailable);
}

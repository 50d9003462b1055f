//! The filters against the scalar test and the exact sum, on every element of small fields.

use super::*;
use crate::search::sieve::tests::{dense, digits};
use crate::sum::kloosterman_sum;
use crate::{Field, FiniteField, Kernel, height};
use std::collections::{BTreeMap, BTreeSet};

/// The suspects of all blocks, which must not overlap.
fn suspects(modulus: &Modulus, kernel: Kernel, goal: Goal) -> BTreeSet<Vec<u8>> {
    let p = modulus.characteristic();
    let plain = crate::search::prime::build(p, kernel, Setup { modulus, goal });
    let (d, mut cursor) = (plain.block_digits(), plain.cursor());
    let scan = |i| cursor.scan(&digits(p, i, d), &AtomicBool::new(false)).unwrap().suspects;
    let all: Vec<_> = (0..u64::from(p).pow(d as u32)).flat_map(scan).collect();
    let distinct: BTreeSet<_> = all.iter().cloned().collect();
    assert_eq!(distinct.len(), all.len());
    distinct
}

/// Returns the number of false suspects over all values.
fn check_field<F: FiniteField>(field: Field<F>, kernel: Kernel) -> usize {
    for least in 0..=field.degree() + 1 {
        let high = field.elements().filter(|&a| height(a).is_ok_and(|height| height >= least));
        let high: BTreeSet<_> = high.map(|a| a.coefficients()).collect();
        assert!(
            suspects(&field.modulus(), kernel, Goal::Height(least)) == high,
            "{field:?}, {kernel}, {least}"
        );
    }
    let mut classes = BTreeMap::<_, BTreeSet<_>>::new();
    for a in field.elements().skip(1) {
        classes.entry(kloosterman_sum(a)).or_default().insert(a.coefficients());
    }
    let false_suspects = classes.iter().map(|(value, class)| {
        let suspects = suspects(&field.modulus(), kernel, Goal::Value(value));
        assert!(suspects.is_superset(class), "{value} in {field:?}, {kernel}");
        assert!(!suspects.contains(&field.zero().coefficients()));
        suspects.len() - class.len()
    });
    false_suspects.sum()
}

fn check(modulus: Modulus, kernel: Kernel) -> usize {
    let runtime = RuntimeField::new(modulus);
    match runtime.field::<2, 64>() {
        Ok(field) => check_field(field, kernel),
        Err(_) => check_field(runtime.field::<3, 64>().unwrap(), kernel),
    }
}

#[test]
fn every_height_and_value_is_found_wherever_it_occurs() {
    for kernel in Kernel::available() {
        for (p, n) in (1..=9).map(|n| (2, n)).chain((1..=6).map(|n| (3, n))) {
            check(Modulus::least(p, n).unwrap(), kernel);
            check(dense(p, n), kernel);
        }
    }
}

#[test]
fn the_ladder_passes_few_wrong_curves() {
    // Each of the about √q values is tried on all q elements.
    for (p, n, values) in [(2, 13, 91), (3, 8, 108)] {
        let wrong = check(Modulus::least(p, n).unwrap(), Kernel::current());
        assert!(50 * wrong < values * p.pow(n as u32) as usize, "{wrong} in GF({p}^{n})");
    }
}

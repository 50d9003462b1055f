use super::*;
use crate::field::RuntimeField;
use crate::sum::kloosterman_sum;
use crate::{Field, FiniteField, SeededRng};
use rand_core::Rng;
use std::collections::{BTreeMap, BTreeSet};

fn scan(scanner: &mut dyn Scanner, block: &[u8]) -> Vec<Vec<u8>> {
    scanner.scan(block, &AtomicBool::new(false)).unwrap().suspects
}

fn dense_modulus(p: u32, n: usize) -> Modulus {
    let mut rng = SeededRng::new(n as u64);
    let mut random = || (0..n).map(|_| (rng.next_u32() % p) as u8).chain([1]).collect::<Vec<_>>();
    std::iter::repeat_with(|| Modulus::from_coefficients(p, &random()))
        .find_map(Result::ok)
        .unwrap()
}

/// Searches the whole field for each value that occurs, and returns the number of false suspects.
fn check_field<F: FiniteField>(field: Field<F>, kernels: &[Kernel]) -> usize {
    let mut classes = BTreeMap::<_, BTreeSet<_>>::new();
    for a in field.elements().skip(1) {
        classes.entry(kloosterman_sum(a)).or_default().insert(a.coefficients());
    }
    let (p, mut wrong) = (F::CHARACTERISTIC, 0);
    for (value, class) in &classes {
        for &kernel in kernels {
            let sieve = sieve(&field.modulus(), kernel, value).unwrap();
            let (d, mut scanner) = (sieve.block_digits() as u32, sieve.scanner());
            let block = |k: u32| (0..d).map(|i| (k / p.pow(i) % p) as u8).collect::<Vec<_>>();
            let all: Vec<_> = (0..p.pow(d)).flat_map(|k| scan(&mut *scanner, &block(k))).collect();
            let suspects: BTreeSet<_> = all.iter().cloned().collect();
            assert_eq!(suspects.len(), all.len(), "the blocks overlap");
            assert!(suspects.is_superset(class), "{value} in {field:?}, {kernel}");
            assert!(!suspects.contains(&field.zero().coefficients()));
            wrong += suspects.len() - class.len();
        }
    }
    wrong
}

fn check_modulus(modulus: Modulus, kernels: &[Kernel]) -> usize {
    let runtime = RuntimeField::new(modulus);
    match runtime.binary() {
        Ok(field) => check_field(field, kernels),
        Err(_) => check_field(runtime.ternary().unwrap(), kernels),
    }
}

#[test]
fn every_value_is_found_wherever_it_occurs() {
    let kernels: Vec<_> = Kernel::available().collect();
    for (p, n) in (1..=9).map(|n| (2, n)).chain((1..=6).map(|n| (3, n))) {
        check_modulus(Modulus::least(p, n).unwrap(), &kernels);
        check_modulus(dense_modulus(p, n), &kernels);
    }
}

#[test]
fn false_suspects_are_fewer_than_true_ones() {
    for (p, n) in [(2, 13), (3, 8)] {
        let wrong = check_modulus(Modulus::least(p, n).unwrap(), &[Kernel::current()]);
        assert!(wrong < p.pow(n as u32) as usize / 2, "{wrong} in GF({p}^{n})");
    }
}

/// The block of a random element yields that element, and nothing else, when its sum is sought.
fn check_planted<F: FiniteField>(field: Field<F>) {
    let a = field.random(&mut SeededRng::new(7));
    let (digits, value) = (a.coefficients(), kloosterman_sum(a));
    for kernel in Kernel::available() {
        let sieve = sieve(&field.modulus(), kernel, &value).unwrap();
        let block = &digits[digits.len() - sieve.block_digits()..];
        assert_eq!(scan(&mut *sieve.scanner(), block), [&digits[..]], "{field:?}, {kernel}");
        assert!(sieve.scanner().scan(block, &AtomicBool::new(true)).is_none());
    }
}

#[test]
fn a_planted_value_is_found_in_a_large_field() {
    check_planted(RuntimeField::new(Modulus::least(2, 50).unwrap()).binary().unwrap());
    check_planted(RuntimeField::new(dense_modulus(2, 131)).binary().unwrap());
    check_planted(RuntimeField::new(Modulus::least(3, 31).unwrap()).ternary().unwrap());
    check_planted(RuntimeField::new(dense_modulus(3, 70)).ternary().unwrap());
}

#[test]
fn an_impossible_value_is_refused() {
    let refusal = sieve(&Modulus::least(2, 20).unwrap(), Kernel::Portable, &6.into()).err();
    assert!(refusal.unwrap().to_string().contains("multiple of 4"));
}

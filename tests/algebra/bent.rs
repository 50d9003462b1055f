//! Bent functions against the definitions.

use crate::common::{dense, runtime, sums_by_definition};
use crate::{Binary, in_fields};
use kloosterman::bent::{
    BentFunction, Dillon, Family, HellesethKholosha, Mesnager, TraceFunction, TruthTable,
};
use kloosterman::field::Embedding;
use kloosterman::search::Search;
use kloosterman::{ErrorKind, Field, FiniteField, SeededRng, zeros};

/// W(b) as [u, v] for u + v·ω, summed term by term.
pub fn walsh<F: FiniteField>(values: &[u8], b: F) -> [i32; 2] {
    let (p, mut counts) = (F::CHARACTERISTIC as u8, [0; 3]);
    for (x, value) in b.field().elements().zip(values) {
        counts[usize::from((value + p - (b * x).trace()) % p)] += 1;
    }
    if p == 2 { [counts[0] - counts[1], 0] } else { [counts[0] - counts[2], counts[1] - counts[2]] }
}

/// About 20 elements, spread over the field.
pub fn sample<F: FiniteField>(field: Field<F>) -> impl Iterator<Item = F> {
    field.elements().step_by(usize::try_from(field.order()).unwrap() / 20 + 1)
}

/// Checks `f` against its formula, and that its spectrum is q·ζ^dual.
fn check<F: FiniteField>(f: BentFunction<F>, formula: impl Fn(F) -> u8) {
    let (domain, table) = (f.domain(), f.truth_table().unwrap());
    assert!(table.values().iter().copied().eq(domain.elements().map(&formula)), "{f}");
    let (spectrum, dual) = (table.walsh_spectrum().unwrap(), f.dual().truth_table().unwrap());
    let q = F::CHARACTERISTIC.pow(domain.degree() as u32 / 2) as i32;
    let roots = [[q, 0], if F::CHARACTERISTIC == 2 { [-q, 0] } else { [0, q] }, [-q, -q]];
    let expected = dual.values().iter().map(|&value| roots[usize::from(value)]);
    assert!(spectrum.iter().map(|w| [w.integer, w.omega]).eq(expected), "{f}");
    assert!(spectrum.is_flat());
    for b in sample(domain) {
        assert_eq!(walsh(table.values(), b), roots[usize::from(f.dual().evaluate(b))]);
        assert_eq!([f.evaluate(b), table.evaluate(b)], [formula(b); 2]);
    }
    assert_eq!(table.degree().unwrap(), f.degree());
}

/// Checks Tr(c·x^(r·(q−1))) for r = 1, and for some other r on either side of the condition.
fn check_exponents<F: FiniteField>(f: BentFunction<F>, c: F) {
    let q = i64::from(F::CHARACTERISTIC).pow(f.domain().degree() as u32 / 2);
    check(f, |x| (c * x.powi(q - 1)).trace());
    for r in [0, 3, 5, -7, q + 3].into_iter().filter(|_| q < 64) {
        if (2..=q + 1).any(|d| r % d == 0 && (q + 1) % d == 0) {
            assert!(f.with_exponent(r).unwrap_err().to_string().contains("must be prime to"));
        } else {
            let g = f.with_exponent(r).unwrap();
            check(g, |x| (c * x.powi(r.rem_euclid(q + 1) * (q - 1))).trace());
            let read = TraceFunction::parse(g.domain(), &g.to_string()).unwrap();
            assert_eq!(read.truth_table(), g.truth_table());
        }
    }
}

fn check_every_element<F: FiniteField>(small: Field<F>, large: Field<F>) {
    let up = Embedding::new(small, large).unwrap();
    let (below, third) = (small.order() - 1u8, (large.order() - 1u8) / 3u8);
    for (a, sum) in sums_by_definition(small) {
        let first = |c: F, x: F| (c * x.power(&below)).trace();
        match (F::CHARACTERISTIC, sum) {
            (2, 0) => check_exponents(*Dillon::new(a, large).unwrap(), up.map(a)),
            (2, 4) => {
                let (f, one) = (Mesnager::new(a, large).unwrap(), large.one());
                assert_eq!(BentFunction::new(a, large), Ok(*f));
                for b in large.elements().filter(|&b| b * b * b == one) {
                    check(*f.with_b(b).unwrap(), |x| {
                        let y = b * x.power(&third);
                        first(up.map(a), x) ^ (y + y * y).coefficient(0)
                    });
                }
            }
            (3, 0) => {
                let f = HellesethKholosha::new(a, large).unwrap();
                assert_eq!(f.coefficient().power(&(small.order() + 1u8)), up.map(a));
                check_exponents(f.into(), f.coefficient());
            }
            _ => {
                let message = BentFunction::new(a, large).unwrap_err().to_string();
                assert!(message.contains(&format!("K(a) = {sum},")), "{message}");
            }
        }
    }
}

#[test]
fn exactly_the_right_sums_give_functions_and_their_spectra_are_flat() {
    for (p, m) in (1..=6).map(|m| (2, m)).chain((1..=4).map(|m| (3, m))) {
        in_fields!(small = dense(p, m), large = dense(p, 2 * m) => check_every_element(small, large));
    }
}

#[test]
fn tables_of_many_tiles_are_flat() {
    for (p, m) in [(2, 9), (3, 6)] {
        in_fields!(small = runtime(p, m), large = dense(p, 2 * m) => {
            let f = BentFunction::new(zeros::known(small).unwrap(), large).unwrap();
            let table = f.truth_table().unwrap();
            assert!(table.walsh_spectrum().unwrap().is_flat());
            assert_eq!(table.degree().unwrap(), f.degree());
        });
    }
}

fn check_random_function<F: FiniteField>(field: Field<F>) {
    let mut rng = SeededRng::new(3);
    let table = TruthTable::from_fn(field, |_| field.random(&mut rng).coefficient(0)).unwrap();
    let spectrum = table.walsh_spectrum().unwrap();
    for b in sample(field) {
        let w = spectrum.get(b).unwrap();
        assert_eq!([w.integer, w.omega], walsh(table.values(), b));
    }
    // Parseval's identity.
    let size = table.values().len() as u64;
    assert_eq!(spectrum.iter().map(|w| w.norm()).sum::<u64>(), size * size);
    assert!(size < 100 || !spectrum.is_flat());
}

#[test]
fn the_spectrum_of_any_function_is_that_of_the_definition() {
    for (p, n) in [(2, 1), (2, 5), (2, 13), (3, 1), (3, 3), (3, 7)] {
        in_fields!(field = dense(p, n) => check_random_function(field));
    }
}

#[test]
fn a_monomial_has_the_sum_of_its_exponents_as_its_degree() {
    for (p, exponents) in
        [(2, [0, 0, 0, 0]), (2, [1, 0, 1, 1]), (3, [2, 0, 1, 2]), (3, [0, 1, 0, 0])]
    {
        in_fields!(field = runtime(p, 4) => {
            let table = TruthTable::from_fn(field, |x| {
                (0..4).map(|i| x.coefficient(i).pow(exponents[i])).product::<u8>() % p as u8
            });
            assert_eq!(table.unwrap().degree().unwrap() as u32, exponents.iter().sum::<u32>());
        });
    }
}

#[test]
fn refusals_name_their_cause() {
    let runtimes = [5, 10, 64, 128].map(|n| runtime(2, n));
    let [small, large, big, huge]: [Field<Binary>; 4] =
        [0, 1, 2, 3].map(|i| runtimes[i].binary().unwrap());
    let with_sum = |k| sums_by_definition(small).into_iter().find(|&(_, sum)| sum == k).unwrap().0;
    let (zero, four) = (with_sum(0), with_sum(4));
    let too_big = Dillon::new(zeros::known(big).unwrap(), huge).unwrap().truth_table().unwrap_err();
    assert_eq!(too_big.kind(), ErrorKind::Limit);
    for (error, cause) in [
        (too_big, "of memory"),
        (Family::of(small.zero()).unwrap_err(), "a = 0"),
        (Dillon::new(four, large).unwrap_err(), "K(a) = 4"),
        (Mesnager::new(zero, large).unwrap_err(), "K(a) = 0"),
        (HellesethKholosha::new(zero, large).unwrap_err(), "characteristic 3"),
        (Dillon::new(zero, huge).unwrap_err(), "on GF(2^10), not on GF(2^128)"),
        (Mesnager::new(four, large).unwrap().with_b(large.zero()).unwrap_err(), "GF(4)"),
        (Mesnager::new(four, large).unwrap().with_exponent(2).unwrap_err(), "takes r = 1"),
        (TruthTable::from_fn(small, |_| 2).unwrap_err(), "less than 2"),
    ] {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn the_formula_is_printed_for_people_and_for_sage() {
    let (small, large) = (runtime(2, 4), runtime(2, 8));
    // K(1) = 0 in GF(16).
    let f = Dillon::new(small.binary().unwrap().one(), large.binary().unwrap()).unwrap();
    assert_eq!(f.to_string(), "Tr(x^(2^4 - 1))");
    assert!(f.to_sage().contains("F.<t> = GF(2^8, modulus=t^8 + t^4 + t^3 + t + 1)\n"));
    assert!(f.to_sage().ends_with("(x^(2^4 - 1)).trace()\n"));
}

#[test]
fn the_dual_for_even_m_has_values_but_no_formula() {
    let with_four = |m: usize, test: &dyn Fn(BentFunction<Binary>)| {
        let (small, large) = (runtime(2, m), runtime(2, 2 * m));
        let found = Search::new(small.binary().unwrap()).value(4).run().unwrap().hits[0].a;
        test(BentFunction::new(found, large.binary().unwrap()).unwrap());
    };
    with_four(8, &|f| {
        assert!(f.to_string().ends_with(" + Tr_1^2(x^((2^16 - 1)/3))"), "{f}");
        assert_eq!((f.dual().to_string(), f.dual().dual()), (format!("dual({f})"), f));
        assert_eq!(f.dual().trace_function().unwrap_err().kind(), ErrorKind::Unavailable);
        assert_eq!(f.dual().truth_table().unwrap().degree(), Ok(8));
        check(f, |x| f.evaluate(x));
    });
    with_four(26, &|f| assert!(f.try_dual().unwrap_err().to_string().contains("limit of 24")));
}

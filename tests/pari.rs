//! Heights, generators and sums against PARI/GP, on seeded random moduli and on the catalogue.
//!
//! `KLOOSTERMAN_TEST_PARI=1 cargo test --test pari` runs it, with `gp` on the path.

mod common;

use common::gp::referee;
use kloosterman::curve::{Curve, Hessian, Lambda, Weierstrass};
use kloosterman::field::RuntimeField;
use kloosterman::sum::kloosterman_sum;
use kloosterman::zeros::known;
use kloosterman::{FiniteField, Modulus, SeededRng, height, sylow};

/// For a point P of E(a), prints K(a), the height, and the h for which P has order p^h.
const PRELUDE: &str = r#"
default(parisizemax, 2^30);
curve(p, a) = ellinit(if(p == 2, [1, 0, 0, 0, a], [0, 1, 0, 0, -a]));
depth(E, P, p) = if(ellisoncurve(E, P), for(h = 0, 2000, if(P == [0], return(h)); P = ellmul(E, P, p)));
check(p, n, a, points) = my(E = curve(p, a), N = ellcard(E)); \
    print(N - p^n, " ", valuation(N, p), " ", [depth(E, P * a^0, p) | P <- points]);
"#;

fn generator<C: Curve>(curve: &C) -> String {
    let [x, y] = curve.to_weierstrass(sylow(curve).generator).unwrap();
    format!("[{x}, {y}]")
}

/// A line for PARI, and the answer that agrees with ours.
fn question<F: FiniteField>(a: F, special: String) -> (String, String) {
    let (p, n, h) = (F::CHARACTERISTIC, a.field().degree(), height(a).unwrap());
    let (modulus, plain) = (a.field().modulus(), generator(&Weierstrass::new(a).unwrap()));
    (
        format!(
            "t = 't; t = ffgen(Mod(1, {p}) * ({modulus})); check({p}, {n}, ({a}) * t^0, [{plain}, {special}])"
        ),
        format!("{} {h} [{h}, {h}]", kloosterman_sum(a)),
    )
}

/// Two random elements, and the highest of many, whose generator takes several divisions.
fn elements<F: FiniteField>(field: kloosterman::Field<F>, rng: &mut SeededRng) -> [F; 3] {
    let mut units = std::iter::repeat_with(|| field.random(rng)).filter(|a| *a != field.zero());
    let mut highest =
        |count| units.by_ref().take(count).max_by_key(|a| height(*a).unwrap()).unwrap();
    [highest(1), highest(1), highest(300)]
}

#[test]
fn heights_generators_and_sums_agree_with_pari() {
    referee(PRELUDE, || {
        let rng = &mut SeededRng::new(2011);
        let mut cases = Vec::new();
        for n in (1..=12).chain([31, 48, 63, 64, 65, 75, 128, 129, 163]) {
            let runtime = RuntimeField::new(Modulus::random(2, n, rng).unwrap());
            let elements = elements(runtime.binary().unwrap(), rng);
            cases.extend(elements.map(|a| question(a, generator(&Lambda::new(a).unwrap()))));
        }
        for n in (1..=12).chain([27, 47, 63, 64, 65, 97, 129]) {
            let runtime = RuntimeField::new(Modulus::random(3, n, rng).unwrap());
            let elements = elements(runtime.ternary().unwrap(), rng);
            cases.extend(elements.map(|a| question(a, generator(&Hessian::new(a).unwrap()))));
        }

        cases
    });
}

#[test]
fn pari_counts_q_points_for_every_zero_of_the_catalogue() {
    fn zero<F: FiniteField>(field: kloosterman::Field<F>) -> Option<(String, String)> {
        let (a, n) = (known(field).ok()?, field.degree());
        Some((question(a, generator(&Weierstrass::new(a).unwrap())).0, format!("0 {n} [{n}, {n}]")))
    }
    referee(PRELUDE, || {
        let runtime = |p, n| RuntimeField::new(Modulus::least(p, n).unwrap());
        let binary = (1..=128).filter_map(|n| zero(runtime(2, n).binary().unwrap()));
        let cases: Vec<_> =
            binary.chain((1..=80).filter_map(|n| zero(runtime(3, n).ternary().unwrap()))).collect();
        assert!(cases.len() >= 128);
        cases
    });
}

//! Outside values that several test files compare with: the definition, the paper and FIPS 186.
#![allow(dead_code, unused_imports, unused_macros, reason = "each test file uses its own part")]

pub mod gp;
pub mod nist;
pub mod paper;

use kloosterman::field::RuntimeField;
use kloosterman::{Field, FiniteField, Modulus, SeededRng};

/// Evaluates the body with `$field` bound to the field of a `RuntimeField` of degree up to `$max`.
macro_rules! in_field {
    ($runtime:expr, $max:literal, $field:ident => $body:expr) => {{
        let runtime = &$runtime;
        match (runtime.field::<2, $max>(), runtime.field::<3, $max>()) {
            (Ok($field), _) => $body,
            (_, Ok($field)) => $body,
            _ => panic!("the degree is above {}", $max),
        }
    }};
}
pub(crate) use in_field;

/// GF(p^n) with the default modulus.
pub fn runtime(p: u32, n: usize) -> RuntimeField {
    RuntimeField::new(Modulus::least(p, n).unwrap())
}

/// GF(p^n) with a modulus of many terms.
pub fn dense(p: u32, n: usize) -> RuntimeField {
    RuntimeField::new(Modulus::random(p, n, &mut SeededRng::new(n as u64)).unwrap())
}

/// Each nonzero a of a small field with K(a) = Σ ζ^Tr(x^(q−2) + ax), summed term by term over all x.
pub fn sums_by_definition<F: FiniteField>(field: Field<F>) -> Vec<(F, i64)> {
    let inverses: Vec<(F, F)> = field.elements().map(|x| (x, x.inverse().unwrap_or(x))).collect();
    let sum = |a: F| {
        let mut counts = [0; 3];
        for &(x, inverse) in &inverses {
            counts[usize::from((inverse + a * x).trace())] += 1;
        }
        // For p = 3 the sum is real, so ζ and ζ² occur equally often, and ζ + ζ² = −1.
        assert!(F::CHARACTERISTIC == 2 || counts[1] == counts[2]);
        counts[0] - counts[1]
    };
    field.elements().skip(1).map(|a| (a, sum(a))).collect()
}

/// The exponent of p in p^n + `sum`.
pub fn height_of_sum(p: u32, n: usize, sum: i64) -> usize {
    let p = i64::from(p);
    let points = p.pow(n as u32) + sum;
    (1..).take_while(|&k| points % p.pow(k) == 0).count()
}

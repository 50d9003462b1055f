//! Builds bent functions from Kloosterman zeros, and shows by Walsh spectra that nothing else works.
//!
//!     cargo run --release --example bent
//!
//! Let q = p^m. A function f from GF(q²) to GF(p) is bent if every Walsh coefficient
//! Σ ζ^(f(x) − Tr(bx)) has absolute value q. The function f(x) = Tr(c·x^(q−1)) is bent exactly when
//!
//! - p = 2, for c in GF(q): K(c) = 0 (Dillon, 1974);
//! - p = 3: K(c^(q+1)) = 0 (Helleseth and Kholosha, 2006),
//!
//! where K is the Kloosterman sum of GF(q).

use kloosterman::field::RuntimeField;
use kloosterman::{Error, Field, FiniteField, Modulus, is_kloosterman_zero};
use std::collections::{BTreeSet, HashMap};

/// The values that |W|² takes, for a function given in the order of `Field::elements`.
///
/// The maps x ↦ Tr(bx) are all the linear forms, so the transform may run over plain digits.
fn walsh_norms(p: usize, function: impl Iterator<Item = u8>) -> BTreeSet<i64> {
    // [c₀, c₁, c₂] stands for c₀ + c₁ζ + c₂ζ².
    let mut sums: Vec<[i64; 3]> = function.map(|f| [0, 1, 2].map(|e| (e == f).into())).collect();
    let mut stride = 1;
    while stride < sums.len() {
        let before = sums.clone();
        for (place, sum) in sums.iter_mut().enumerate() {
            let digit = place / stride % p;
            *sum = [0; 3];
            for j in 0..p {
                let term = before[place - digit * stride + j * stride];
                (0..p).for_each(|e| sum[(e + j * digit) % p] += term[e]);
            }
        }
        stride *= p;
    }
    let norm = |[a, b, c]: [i64; 3]| match p {
        2 => (a - b).pow(2),
        _ => a * a + b * b + c * c - a * b - b * c - c * a,
    };
    sums.into_iter().map(norm).collect()
}

/// The image of a polynomial when t goes to `root`.
fn evaluate<F: FiniteField>(coefficients: &[u8], root: F) -> F {
    let field = root.field();
    coefficients.iter().rev().fold(field.zero(), |high, &c| high * root + field.constant(c.into()))
}

/// Tries the function of every a ≠ 0 in `small` = GF(q), on `large` = GF(q²).
fn survey<F: FiniteField>(small: Field<F>, large: Field<F>) {
    let (p, q, modulus) = (small.characteristic(), small.order(), small.modulus());
    let root = large.elements().find(|&x| evaluate(modulus.coefficients(), x) == large.zero());
    let root = root.expect("GF(q²) contains GF(q)");
    let powers: Vec<F> = large.elements().map(|x| x.power(&(&q - 1u8))).collect();
    let with_norm: HashMap<F, F> = large.elements().map(|c| (c.power(&(&q + 1u8)), c)).collect();
    let flat = BTreeSet::from([powers.len() as i64]);

    let (mut bent, mut shown) = (0, BTreeSet::new());
    println!("Functions on {large}, with a in {small} modulo {modulus}");
    for a in small.elements().skip(1) {
        let image = evaluate(&a.coefficients(), root);
        let c = if p == 2 { image } else { with_norm[&image] };
        let norms = walsh_norms(p as usize, powers.iter().map(|&power| (c * power).trace()));
        let zero = is_kloosterman_zero(a);
        assert_eq!(norms == flat, zero, "a = {a}");
        bent += usize::from(zero);
        if shown.insert(zero) {
            let verdict = if zero { "a zero:   bent,    " } else { "no zero:  not bent," };
            println!("  a = {a:20} {verdict} |W|² in {norms:?}");
        }
    }
    println!("  {bent} of the {} functions are bent: exactly those of the zeros\n", q - 1u8);
}

fn main() -> Result<(), Error> {
    let field = |p, n| Modulus::least(p, n).map(RuntimeField::new);
    println!("Dillon: Tr(a·x^(q-1))\n");
    for m in [3, 5, 7] {
        survey(field(2, m)?.field::<2, 64>()?, field(2, 2 * m)?.field()?);
    }
    println!("Helleseth and Kholosha: Tr(c·x^(q-1)), where c^(q+1) = a\n");
    for m in [2, 3, 4] {
        survey(field(3, m)?.field::<3, 64>()?, field(3, 2 * m)?.field()?);
    }
    Ok(())
}

//! A root of one field's modulus in another, in about m·log m products.
//!
//! Let the small field have degree m and the normal basis αᵢ = α^(p^i). Let S be its image in the
//! large field, and write βᵢ = β^(p^i) for β in S. The tensor Σ βᵢ ⊗ αᵢ is a function on the m
//! embeddings φ, with the value Tr(β·φ(α)) in GF(p), and each such function comes from one β.
//!
//! 1. The pointwise product of the functions of β and γ is that of Σ βᵢ·wᵢ, where wᵢ = Σ cᵢⱼ·γⱼ
//!    and cᵢⱼ is the first coordinate of αᵢ·αⱼ. The weights w are computed once for a random γ.
//! 2. The Frobenius map rotates a function. So rotating β at random and multiplying by γ clears
//!    some of its values, until only that at some φ is left. For p = 3, γ² + γ serves better than
//!    γ, since it clears two in three.
//! 3. Then ±βᵢ is the image under φ of the dual basis, and φ(t) = ±Σ Tr(t·αᵢ)·βᵢ.

use crate::SeededRng;
use crate::field::conjugates::{frobenius_orbit, powers};
use crate::field::linear::combination;
use crate::field::{Field, FiniteField, NormalBasis};
use rand_core::Rng;

/// Rounds for one γ. About 12 are needed at m = 1024, but a periodic γ would never finish.
const ROUNDS: usize = 64;

/// Some root in `large` of the modulus of `small`, whose degree divides that of `large`.
pub(super) fn any_root<F: FiniteField, G: FiniteField>(small: Field<F>, large: Field<G>) -> G {
    let (m, basis, modulus) = (small.degree(), NormalBasis::new(small), small.modulus());
    let (alpha, t) = (basis.elements(), small.t());
    let table: Vec<Vec<u8>> = alpha.iter().map(|&a| basis.coordinates(a * alpha[0])).collect();
    let traces: Vec<u8> = alpha.iter().map(|&a| (a * t).trace()).collect();
    let is_root = |&x: &G| {
        // Baby steps and giant steps take 2·√m products.
        let mut babies: Vec<G> = powers(x).take(m.isqrt() + 2).collect();
        let giant = babies.pop().expect("there are powers");
        let value = |digits: &[u8]| combination(&babies[..digits.len()], |i| digits[i]);
        let parts = modulus.coefficients().chunks(babies.len()).rev().map(value);
        parts.fold(large.zero(), |high, part| high * giant + part) == large.zero()
    };
    let weights_of = |gamma: &[G]| -> Vec<G> {
        // αᵢ·αⱼ is the i-th conjugate of α·α_(j−i).
        let weight = |i| {
            let column = (m - i) % m;
            combination(gamma, |j| table[if j < i { j + m - i } else { j - i }][column])
        };
        (0..m).map(weight).collect()
    };
    let pointwise = |beta: &[G], weights: &[G]| {
        beta.iter().zip(weights).fold(large.zero(), |sum, (&b, &w)| sum + b * w)
    };

    let mut rng = SeededRng::new(0);
    loop {
        let mut gamma = large.random(&mut rng).trace_to(m).expect("m divides the degree");
        if G::CHARACTERISTIC == 3 {
            let orbit = frobenius_orbit(gamma, m);
            gamma += pointwise(&orbit, &weights_of(&orbit));
        }
        if gamma == large.zero() {
            continue;
        }
        let mut beta = frobenius_orbit(gamma, m);
        let weights = weights_of(&beta);
        for _ in 0..ROUNDS {
            beta.rotate_left(rng.next_u32() as usize % m);
            let product = pointwise(&beta, &weights);
            if ![large.zero(), beta[0], -beta[0]].contains(&product) {
                beta = frobenius_orbit(product, m);
                continue;
            }
            // Nothing was gained, as is always so when only one value is left.
            let image = combination(&beta, |i| traces[i]);
            let mut signed = [image, -image].into_iter().take(G::CHARACTERISTIC as usize - 1);
            if let Some(root) = signed.find(is_root) {
                return root;
            }
        }
    }
}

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
    // The conjugates of β, and those of β·β^p.
    let orbits = |beta: G| [beta, beta * beta.frobenius()].map(|a| frobenius_orbit(a, m));
    // Winograd's b₀w₀ + b₁w₁ = (b₀ + w₁)(b₁ + w₀) − b₀b₁ − w₀w₁ halves the products, since the
    // b₀b₁ are conjugates and the w₀w₁ serve every round.
    let paired = |weights: &[G]| large.sum(weights.chunks_exact(2).map(|w| w[0] * w[1]));
    let pointwise = |[beta, neighbours]: &[Vec<G>; 2], weights: &[G], paired: G| {
        let term = |i: usize| match i + 1 < m {
            true => (beta[i] + weights[i + 1]) * (beta[i + 1] + weights[i]) - neighbours[i],
            false => beta[i] * weights[i],
        };
        large.sum((0..m).step_by(2).map(term)) - paired
    };

    let mut rng = SeededRng::new(0);
    loop {
        let mut gamma = large.random(&mut rng).trace_to(m).expect("m divides the degree");
        if G::CHARACTERISTIC == 3 {
            let orbits = orbits(gamma);
            let weights = weights_of(&orbits[0]);
            gamma += pointwise(&orbits, &weights, paired(&weights));
        }
        if gamma == large.zero() {
            continue;
        }
        let mut current = orbits(gamma);
        let weights = weights_of(&current[0]);
        let paired = paired(&weights);
        for _ in 0..ROUNDS {
            let turn = rng.next_u32() as usize % m;
            current.iter_mut().for_each(|orbit| orbit.rotate_left(turn));
            let (product, beta) = (pointwise(&current, &weights, paired), &current[0]);
            if ![large.zero(), beta[0], -beta[0]].contains(&product) {
                current = orbits(product);
                continue;
            }
            // Nothing was gained, as is always so when only one value is left.
            let image = combination(beta, |i| traces[i]);
            let mut signed = [image, -image].into_iter().take(G::CHARACTERISTIC as usize - 1);
            if let Some(root) = signed.find(is_root) {
                return root;
            }
        }
    }
}

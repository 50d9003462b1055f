//! The unramified extension Z_q of Z_p, and the canonical lift of a curve to it.

use super::newton::fixed_point;
use super::poly::{Poly, Radix};
use super::ring::{Linear, Ring};
use crate::{Field, FiniteField, Modulus};

/// What the lift needs from the field GF(p)\[t\]/(f).
pub(super) struct Residues {
    pub modulus: Modulus,
    /// The p-th root c of t.
    root: Vec<u8>,
    /// −1/f′(c).
    scale: Vec<u8>,
}

impl Residues {
    pub(super) fn new<F: FiniteField>(field: Field<F>) -> Self {
        let modulus = field.modulus();
        let f = modulus.coefficients();
        let derivative = F::from_fn(field.context(), |i| {
            ((i + 1) * usize::from(f[i + 1]) % F::CHARACTERISTIC as usize) as u8
        });
        let inverse = derivative.inverse().expect("an irreducible polynomial has simple roots");
        let (root, scale) = (field.t().pth_root(), -inverse.pth_root());
        Self { root: root.coefficients(), scale: scale.coefficients(), modulus }
    }
}

/// Z_q to `digits` digits, on a basis in which Frobenius is σ(t) = t^p.
pub(super) struct Extension {
    pub ring: Ring,
    digits: usize,
    /// σ⁻¹, whose sections are the powers of σ⁻¹(t).
    root: Linear,
}

impl Extension {
    pub(super) fn new(radix: Radix, residues: &Residues, digits: usize) -> Self {
        let (n, limbs) = (residues.modulus.degree(), radix.limbs(digits));
        let low = teichmuller_modulus(radix, &residues.modulus.coefficients()[..n], digits);
        let ring = Ring::new(radix, &low, limbs);
        let root = root_of_t(&ring, &sections(&radix, &low, limbs), residues, digits);
        let square = (radix.p == 3).then(|| ring.mul(&root, &root, limbs));
        let sections = [Poly::from_digits(&[1]), root].into_iter().chain(square).collect();
        Self { ring, digits, root: Linear { whole: None, sections } }
    }

    /// The parameter y ≡ a of the canonical lift of E(a), on X₀(8) or X₀(9).
    ///
    /// It is tied to x = σ⁻¹(y) by a modular equation: Landen's transformation of the modulus 4x
    /// for p = 2, and the Borweins' cubic one of 3x for p = 3. With z = x·(1 + m·y), they are
    ///
    /// ```text
    /// y = z²                 m = 4
    /// y = z³ − 3y² − 9y³     m = 6
    /// ```
    ///
    /// The multiplier 1 + m·y has the unit eigenvalue of Frobenius as its norm.
    pub(super) fn canonical_lift(&self, a: &[u8]) -> Poly {
        let ring = &self.ring;
        let (p, m) = (ring.radix.p as i32, multiplier(ring.radix.p));
        fixed_point(ring, a, self.digits, &|y, limbs, slope| {
            let x = self.root.apply(ring, y, limbs).carry();
            let unit = ring.sum(limbs).term(m, y).integers(0, &[1]).carry();
            let z = ring.mul(&x, &unit, limbs);
            // The image, z^(p−1), and y² if the equation has it.
            let (image, power, square) = if p == 2 {
                (ring.mul(&z, &z, limbs), z, None)
            } else {
                let (zz, yy) = (ring.mul(&z, &z, limbs), ring.mul(y, y, limbs));
                let cubes = (ring.radix.sum(0..2 * ring.degree - 1, limbs).product(&zz, &z))
                    .term(-9, &ring.wide(&yy, y, limbs));
                (ring.reduce(&cubes.carry(), limbs).term(-3, &yy).carry(), zz, Some(yy))
            };
            let slope = slope.map(|limbs| {
                let by_z = ring.sum(limbs).term(p, &power).carry();
                let mut by_y = ring.sum(limbs).term(m, &ring.mul(&by_z, &x, limbs));
                if let Some(square) = &square {
                    by_y = by_y.term(-6, y).term(-27, square);
                }
                let mut sections = vec![ring.mul(&by_z, &unit, limbs)];
                for root in &self.root.sections[1..] {
                    sections.push(ring.mul(&sections[0], root, limbs));
                }
                Linear { whole: Some(by_y.carry()), sections }
            });
            (image, slope)
        })
    }
}

/// The m of [`Extension::canonical_lift`].
pub(super) fn multiplier(p: i64) -> i32 {
    2 * p as i32
}

/// The p polynomials f_j in t^n + `low` = Σ t^j·f_j(t^p).
fn sections(radix: &Radix, low: &Poly, limbs: usize) -> Vec<Poly> {
    let (n, p) = (low.len(), radix.p as usize);
    let f = radix.sum(0..n + 1, limbs).term(1, low).integers(n, &[1]).carry();
    (0..p).map(|j| f.section(p, j)).collect()
}

/// The lift of t^n + `low` whose roots are roots of unity, without its leading term.
///
/// It is fixed by Graeffe's map, which raises each root to the p-th power: ±(f₀² − t·f₁²), or
/// f₀³ + t·f₁³ + t²·f₂³ − 3t·f₀f₁f₂. That is Σ g_j·f_j, where p·g_j is its derivative by f_j.
fn teichmuller_modulus(radix: Radix, low: &[u8], digits: usize) -> Poly {
    let ring = Ring::truncating(radix, low.len());
    let sign = if low.len().is_multiple_of(2) { 1 } else { -1 };
    fixed_point(&ring, low, digits, &|low, limbs, slope| {
        let f = sections(&radix, low, limbs);
        let len = ring.degree.min((ring.degree + 1) * (f.len() - 1) / f.len() + 2);
        let sum = || radix.sum(0..len, limbs);
        let cofactor = |j: usize| match &f[..] {
            [_, _] => sum().shifted([sign, -sign][j], j, &f[j]).carry(),
            _ => (sum().shifted(1, j, &ring.wide(&f[j], &f[j], limbs)))
                .shifted(-1, 1, &ring.wide(&f[(j + 1) % 3], &f[(j + 2) % 3], limbs))
                .carry(),
        };
        let g: Vec<Poly> = (0..f.len()).map(cofactor).collect();
        let image = g.iter().zip(&f).fold(ring.sum(limbs), |sum, (g, f)| sum.product(g, f));
        let slope = slope.map(|limbs| {
            let times_p = |g| radix.sum(0..len, limbs).term(radix.p as i32, g).carry();
            Linear { whole: None, sections: g.iter().map(times_p).collect() }
        });
        (image.carry(), slope)
    })
}

/// σ⁻¹(t): the simple root c of H(c) = Σ c^j·f_j(t), which is f(c) when c^p = t.
fn root_of_t(ring: &Ring, f: &[Poly], residues: &Residues, digits: usize) -> Poly {
    let (scale, limbs) = (Poly::from_digits(&residues.scale), ring.radix.limbs(digits));
    // With this scale, c + Σ c^j·h_j is a contraction.
    let h: Vec<Poly> = f.iter().map(|f| ring.mul(&scale, f, limbs)).collect();
    fixed_point(ring, &residues.root, digits, &|c, limbs, slope| {
        let top = h.get(2).map_or(Poly::zero(0, 0), |h| ring.mul(h, c, limbs));
        let linear =
            |k, limbs| ring.sum(limbs).term(k, &top).term(1, &h[1]).integers(0, &[1]).carry();
        let image = ring.reduce(&ring.wide(&linear(1, limbs), c, limbs), limbs).term(1, &h[0]);
        let slope = slope.map(|limbs| Linear { whole: Some(linear(2, limbs)), sections: vec![] });
        (image.carry(), slope)
    })
}

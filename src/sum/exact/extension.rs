//! The unramified extension Z_q = Z_p\[t\]/(F), with the inverse of its Frobenius automorphism σ.
//!
//! Any lift F of the field's modulus f defines Z_q. We take the Teichmüller modulus, whose roots
//! are roots of unity, because then σ(t) = t^p. For x = Σ t^j·x_j(t^p) with j < p, it follows that
//! σ⁻¹(x) = Σ c^j·x_j(t), where c = σ⁻¹(t). That costs p products by constants.
//!
//! The ring stores an element x as the polynomial x·ρ; see [`super::ring`].

use super::arithmetic::Arithmetic;
use super::binomial::{Binomial, Evaluated};
use super::newton::{Derivative, fixed_point};
use super::poly::{Layout, Poly};
use super::ring::{LiftedRing, Operand, PreparedFactor, Semilinear};
use crate::arch::padic::Transform;
use crate::characteristic::Characteristic;
use crate::{Field, FiniteField, Kernel};

/// What the extension needs from the field GF(p)\[t\]/(f), as coefficients. This is the only code
/// of the exact sum that is compiled for each type of field.
pub(super) struct ResidueField {
    p: usize,
    /// f − t^n.
    pub low: Vec<u8>,
    /// The p-th root c of t.
    pub root: Vec<u8>,
    /// −1/f′(c).
    pub scale: Vec<u8>,
    /// ρ² modulo p, which is t^(2m).
    rho_squared: Vec<u8>,
}

impl ResidueField {
    pub(super) fn new<F: FiniteField>(field: Field<F>) -> Self {
        let (p, n, modulus) = (F::CHARACTERISTIC as usize, field.degree(), field.modulus());
        if n == 1 {
            // Modulo t, ρ would not be a unit. The elements of GF(p) do not depend on the modulus,
            // so we use t − 1 for all.
            let (one, minus_one) = (vec![1], vec![p as u8 - 1]);
            let (low, root) = (minus_one.clone(), one.clone());
            return Self { p, low, root, scale: minus_one, rho_squared: one };
        }
        let f = modulus.coefficients();
        let derivative =
            F::from_fn(field.context(), |i| ((i + 1) * usize::from(f[i + 1]) % p) as u8);
        let inverse = derivative.inverse().expect("an irreducible polynomial has simple roots");
        Self {
            p,
            low: f[..n].to_vec(),
            root: field.t().pth_root().coefficients(),
            scale: (-inverse.pth_root()).coefficients(),
            rho_squared: field.t().power(&(2 * Transform::length(n)).into()).coefficients(),
        }
    }

    /// The characteristic and the degree.
    pub(super) fn size(&self) -> (usize, usize) {
        (self.p, self.low.len())
    }
}

/// Z_q to `digits` digits.
pub(super) struct Extension {
    ring: LiftedRing,
    digits: usize,
    /// The element 1, which is the polynomial ρ.
    one: Poly,
    /// ρ² mod F. The ring's product divides by ρ, so the product with this takes a polynomial x to
    /// its stored form x·ρ.
    rho_squared: PreparedFactor,
    inverse_frobenius: Semilinear,
    /// The polynomial (p − 1)·F′, whose [`LiftedRing::trace_form`] is the trace of an element.
    trace: Poly,
}

impl Extension {
    pub(super) fn new(field: &ResidueField, digits: usize, kernel: Kernel) -> Self {
        let (p, n) = field.size();
        // The load of the longest sum of products in a lift.
        let load = match Characteristic::new(p as u32) {
            Characteristic::Two => 2.5,
            Characteristic::Three => 7.5,
        };
        let binomials =
            Binomial::pair((p, n), digits, load, kernel).expect("one digit a limb always fits");
        let layout = binomials[0].layout;
        let limbs = layout.limbs(digits);
        let low = teichmuller_modulus(&binomials[0], &field.low, digits);
        let ring = LiftedRing::new(binomials, &low, limbs);
        let rho_squared = ring.rho_squared(&field.rho_squared, digits);
        let element = |x: &Poly| ring.product(x, &rho_squared, limbs);
        let constant = layout.small(&[1]);
        let one = element(&constant);

        // Applied to the stored form x·ρ, the formula for σ⁻¹ gives σ⁻¹(x)·σ⁻¹(ρ). So its factors
        // c^j are multiplied by ρ·σ⁻¹(1/ρ), which the plain formula computes first.
        let sections = sections(&layout, &low, limbs);
        let c = root_of_t(&ring, &element, &sections, field, digits);
        let multiples = |first: Poly| {
            let powers = std::iter::successors(Some(first), |a| Some(ring.product(a, &c, limbs)));
            let sections = powers.take(p).map(|a| ring.prepare(&a, limbs)).collect();
            Semilinear { whole: None, sections }
        };
        let over_rho = ring.product(&constant, &constant, limbs);
        let root_over_rho = multiples(element(&constant)).apply(&ring, &over_rho, &[], limbs);
        let inverse_frobenius = multiples(element(&element(&root_over_rho)));

        let mut trace = layout.zero(n, limbs);
        for i in 0..limbs {
            for (k, entry) in trace.row_mut(i)[..n].iter_mut().enumerate() {
                let coefficient = if k + 1 < n { low.row(i)[k + 1] } else { f64::from(i == 0) };
                *entry = ((p - 1) * (k + 1)) as f64 * coefficient;
            }
        }
        let (trace, rho_squared) = (layout.carried(&trace), ring.prepare(&rho_squared, limbs));
        Self { ring, digits, one, rho_squared, inverse_frobenius, trace }
    }

    /// The element of one limb that has these coefficients.
    pub(super) fn element(&self, coefficients: &[u8]) -> Poly {
        let polynomial = self.ring.operand(&self.ring.layout.small(coefficients), 1);
        self.mul_by(&self.rho_squared, &polynomial, 1)
    }
}

impl Arithmetic for Extension {
    type Operand = Operand;
    type Factor = PreparedFactor;
    const COSTS: [[usize; 2]; 3] = [[112, 8], [80, 6], [96, 8]];

    fn layout(&self) -> &Layout {
        &self.ring.layout
    }
    fn digits(&self) -> usize {
        self.digits
    }
    fn lanes(&self) -> usize {
        1
    }
    fn one(&self) -> &Poly {
        &self.one
    }
    fn trace_weight(&self) -> &Poly {
        &self.trace
    }
    fn operand(&self, a: &Poly, limbs: usize) -> Operand {
        self.ring.operand(a, limbs)
    }
    fn prepare(&self, a: &Poly, limbs: usize) -> PreparedFactor {
        self.ring.prepare(a, limbs)
    }
    fn mul(&self, pairs: &[[&Operand; 2]], limbs: usize) -> Poly {
        self.ring.mul(pairs, &[], limbs)
    }
    fn mul_by(&self, a: &PreparedFactor, b: &Operand, limbs: usize) -> Poly {
        self.ring.mul_by([(a, b)], &[], limbs)
    }
    fn inverse_frobenius(&self, x: &Poly, limbs: usize) -> Poly {
        self.inverse_frobenius.apply(&self.ring, x, &[], limbs)
    }
    fn semilinear(&self, a: Poly, b: Poly, _: usize) -> Derivative<'_> {
        let (limbs, a) = (a.limbs, self.operand(&a, a.limbs));
        let section = |factor| self.prepare(&self.mul_by(factor, &a, limbs), limbs);
        let sections = self.inverse_frobenius.sections.iter().map(section).collect();
        let map = Semilinear { whole: Some(self.prepare(&b, limbs)), sections };
        Derivative::new(move |d, terms, limbs| map.apply(&self.ring, d, terms, limbs))
    }
    fn trace_form(&self, g: &Operand, limbs: usize) -> Poly {
        self.ring.trace_form(g, limbs)
    }
    fn dot(&self, a: &Poly, b: &Poly, columns: &mut [f64]) {
        self.ring.layout.dot(a, b, columns);
    }
}

/// The p polynomials f_j in t^n + `low` = Σ t^j·f_j(t^p).
fn sections(layout: &Layout, low: &Poly, limbs: usize) -> Vec<Poly> {
    let (n, p) = (low.len, layout.p);
    let mut sections: Vec<Poly> = (0..p).map(|j| layout.section(low, j, limbs)).collect();
    sections[n % p].row_mut(0)[n / p] = 1.0;
    sections[n % p].len += 1;
    sections
}

/// The Teichmüller modulus F ≡ t^n + `low`, without its leading term.
///
/// It is the fixed point of Graeffe's map, which raises each root to the p-th power. In terms of
/// the sections f_j of F, that map is ±(f₀² − t·f₁²) for p = 2, and f₀³ + t·f₁³ + t²·f₂³ − 3t·f₀f₁f₂
/// for p = 3. Both have the form Σ g_j·f_j, where p·g_j is the partial derivative by f_j.
///
/// Products are taken in `ring`, modulo t^m + 1. Since m ≥ n, that can alter only the leading term
/// t^n, which is subtracted in the same ring.
fn teichmuller_modulus(ring: &Binomial, low: &[u8], digits: usize) -> Poly {
    let (layout, n, top) = (&ring.layout, low.len(), ring.monomial(low.len()));
    let sign = if n.is_multiple_of(2) { 1 } else { -1 };
    let evaluate = |polys: &[Poly], limbs| -> Vec<Evaluated> {
        polys.iter().map(|a| ring.evaluate(a, limbs)).collect()
    };
    fixed_point(layout, layout.small(low), digits, &|low, limbs, derivative| {
        let sections = sections(layout, low, limbs);
        let (p, f) = (layout.p, evaluate(&sections, limbs));
        let len = (n + 1) * (p - 1) / p + 3;
        let product = |i: usize, j: usize| ring.product([[&f[i % 3], &f[j % 3]]], &[], len, limbs);
        let cofactor = |j: usize| match layout.characteristic() {
            Characteristic::Two => {
                layout.sum(&[layout.shifted(&sections[j], j).times([sign, -sign][j])], len, limbs)
            }
            Characteristic::Three => {
                let square = layout.shifted(&product(j, j), j);
                let others = layout.shifted(&product(j + 1, j + 2), 1);
                layout.sum(&[square.times(1), others.times(-1)], len, limbs)
            }
        };
        let g: Vec<Poly> = (0..p).map(cofactor).collect();
        let values = evaluate(&g, limbs);
        let image = ring.product(values.iter().zip(&f).map(Into::into), &[top.times(-1)], n, limbs);
        let derivative = derivative.map(|limbs| -> Derivative<'_> {
            let times_p =
                |g: &Poly| ring.evaluate(&layout.sum(&[g.times(p as i32)], len, limbs), limbs);
            let partials: Vec<Evaluated> = g.iter().map(times_p).collect();
            Derivative::new(move |d, terms, limbs| {
                let section = |j| ring.evaluate(&layout.section(d, j, limbs), limbs);
                let sections: Vec<Evaluated> = (0..p).map(section).collect();
                ring.product(partials.iter().zip(&sections).map(Into::into), terms, n, limbs)
            })
        });
        (image, derivative)
    })
}

/// The element c = σ⁻¹(t), given the sections f_j of F.
///
/// It is a root of F with c^p = t, and hence a root of H(c) = Σ c^j·f_j(t), whose degree is below p.
fn root_of_t(
    ring: &LiftedRing,
    element: &dyn Fn(&Poly) -> Poly,
    f: &[Poly],
    field: &ResidueField,
    digits: usize,
) -> Poly {
    let (layout, limbs) = (&ring.layout, ring.layout.limbs(digits));
    let (one, scale) = (element(&layout.small(&[1])), element(&layout.small(&field.scale)));
    // The scale is −1/H′(c) modulo p, which makes c ↦ c + scale·H(c) = c + Σ c^j·h_j a contraction.
    let h: Vec<Poly> = f.iter().map(|f| ring.product(&scale, &element(f), limbs)).collect();
    let start = ring.sum(&[element(&layout.small(&field.root)).times(1)], 1);
    fixed_point(layout, start, digits, &|c, limbs, derivative| {
        let top = h.get(2).map_or(layout.zero(0, 1), |h| ring.product(h, c, limbs));
        let linear = |k, limbs| ring.sum(&[top.times(k), h[1].times(1), one.times(1)], limbs);
        let image = ring.product(&linear(1, limbs), c, limbs);
        let derivative = derivative.map(|limbs| -> Derivative<'_> {
            let whole = Some(ring.prepare(&linear(2, limbs), limbs));
            let derivative = Semilinear { whole, sections: vec![] };
            Derivative::new(move |d, terms, limbs| derivative.apply(ring, d, terms, limbs))
        });
        (ring.sum(&[image.times(1), h[0].times(1)], limbs), derivative)
    })
}

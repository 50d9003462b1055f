//! The roots of a polynomial of small degree in its field of coefficients.

use super::{divide, gcd};
use crate::{FiniteField, SeededRng};

/// The distinct roots of a monic polynomial, in rising order.
///
/// For degree d, it costs about n·d²·(p − 1)/p products.
pub(crate) fn roots<F: FiniteField>(f: &[F]) -> Vec<F> {
    let field = f[0].field();
    let mut split = f.to_vec();
    if f.len() > 2 {
        // x^q − x is the product of all linear polynomials.
        let mut frobenius = Frobenius::modulo(f);
        let mut power = frobenius.multiple_of_x(field.one());
        (0..field.degree()).for_each(|_| frobenius.apply(&mut power));
        power[1] -= field.one();
        gcd(&mut split, &mut power);
    }
    let (mut roots, mut pending, mut rng) = (Vec::new(), vec![split], SeededRng::new(0));
    while let Some(mut f) = pending.pop() {
        match f.len() {
            1 => {}
            2 => roots.push(-f[0]),
            _ => {
                let factor = random_factor(&f, &mut rng);
                divide(&mut f, &factor);
                pending.extend([f.split_off(factor.len() - 1), factor]);
            }
        }
    }
    roots.sort_unstable();
    roots
}

/// The factor of `f`, a product of two or more distinct x − r, on whose roots Tr(βr + γ) vanishes
/// for random β and γ.
fn random_factor<F: FiniteField>(f: &[F], rng: &mut SeededRng) -> Vec<F> {
    let (field, mut frobenius) = (f[0].field(), Frobenius::modulo(f));
    let beta = field.random(rng);
    let mut trace = frobenius.multiple_of_x(beta);
    for _ in 1..field.degree() {
        frobenius.apply(&mut trace);
        trace[1] += beta;
    }
    trace[0] += field.constant(field.random(rng).trace().into());
    gcd(&mut trace, &mut f.to_vec());
    trace
}

/// The p-th power modulo a monic f of degree d ≥ 2, on residues of exactly d coefficients.
struct Frobenius<F> {
    /// x^(p·i) mod f for each i < d with p·i ≥ d, one after another.
    rows: Vec<F>,
    scratch: Vec<F>,
}

impl<F: FiniteField> Frobenius<F> {
    const P: usize = F::CHARACTERISTIC as usize;

    fn modulo(f: &[F]) -> Self {
        let (field, degree) = (f[0].field(), f.len() - 1);
        let (mut rows, mut power) = (Vec::new(), vec![field.zero(); degree + 1]);
        power[degree - 1] = field.one();
        for exponent in degree..=Self::P * (degree - 1) {
            power.copy_within(..degree, 1);
            power[0] = field.zero();
            divide(&mut power, f);
            if exponent.is_multiple_of(Self::P) {
                rows.extend_from_slice(&power[..degree]);
            }
        }
        Self { rows, scratch: f[..degree].to_vec() }
    }

    fn multiple_of_x(&self, factor: F) -> Vec<F> {
        let mut residue = vec![factor.field().zero(); self.scratch.len()];
        residue[1] = factor;
        residue
    }

    fn apply(&mut self, residue: &mut Vec<F>) {
        let (degree, power) = (residue.len(), &mut self.scratch);
        let (low, high) = residue.split_at(degree.div_ceil(Self::P));
        power.fill(low[0].field().zero());
        power.iter_mut().step_by(Self::P).zip(low).for_each(|(to, c)| *to = c.frobenius());
        for (c, row) in high.iter().map(|c| c.frobenius()).zip(self.rows.chunks_exact(degree)) {
            power.iter_mut().zip(row).for_each(|(sum, &term)| *sum += c * term);
        }
        std::mem::swap(residue, power);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::RuntimeField;
    use crate::{Field, Modulus};

    fn check_by_trial<F: FiniteField>(field: Field<F>) {
        let mut rng = SeededRng::new(1);
        for degree in (0..12).flat_map(|degree| [degree; 30]) {
            let f: Vec<F> =
                (0..degree).map(|_| field.random(&mut rng)).chain([field.one()]).collect();
            let value = |x: F| f.iter().rev().fold(field.zero(), |high, &c| high * x + c);
            let expected: Vec<F> = field.elements().filter(|&x| value(x) == field.zero()).collect();
            assert_eq!(roots(&f), expected, "{f:?}");
        }
    }

    #[test]
    fn roots_are_those_found_by_trial() {
        for n in 1..=4 {
            check_by_trial(RuntimeField::new(Modulus::least(2, n).unwrap()).binary().unwrap());
            check_by_trial(RuntimeField::new(Modulus::least(3, n).unwrap()).ternary().unwrap());
        }
    }
}

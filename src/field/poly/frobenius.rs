//! The p-th and q-th powers modulo a monic f of degree d ≥ 2, on residues of exactly d coefficients.
//!
//! Both maps are additive: (Σ cᵢ·x^i)^p = Σ cᵢ^p·x^(p·i), and (Σ cᵢ·x^i)^q = Σ cᵢ·x^(q·i). So each is
//! a product with a matrix, whose rows are those powers of x modulo f.

use super::slices::{add_multiple, divide, product};
use crate::FiniteField;

pub(super) struct PowerMaps<'f, F> {
    f: &'f [F],
    /// x^(p·i) mod f for each i < d with p·i ≥ d, one after another.
    rows: Vec<F>,
    /// x^(q·i) mod f for each i < d, or nothing until enough q-th powers have been asked for.
    q_rows: Vec<F>,
    /// x^q mod f, or nothing if it has not come up yet.
    x_q: Vec<F>,
    /// The number of p-th powers taken so far to compute q-th powers.
    spent: usize,
    scratch: Vec<F>,
}

impl<'f, F: FiniteField> PowerMaps<'f, F> {
    const P: usize = F::CHARACTERISTIC as usize;

    pub(super) fn modulo(f: &'f [F]) -> Self {
        let (field, degree) = (f[0].field(), f.len() - 1);
        let mut rows = Vec::with_capacity((degree - degree.div_ceil(Self::P)) * degree);
        let mut power = vec![field.zero(); degree + 1];
        power[degree - 1] = field.one();
        for exponent in degree..=Self::P * (degree - 1) {
            power.copy_within(..degree, 1);
            power[0] = field.zero();
            divide(&mut power, f);
            if exponent.is_multiple_of(Self::P) {
                rows.extend_from_slice(&power[..degree]);
            }
        }
        Self {
            f,
            rows,
            q_rows: Vec::new(),
            x_q: Vec::new(),
            spent: 0,
            scratch: f[..degree].to_vec(),
        }
    }

    /// x^i, for i < d.
    pub(super) fn monomial(&self, i: usize) -> Vec<F> {
        let field = self.f[0].field();
        let mut residue = vec![field.zero(); self.scratch.len()];
        residue[i] = field.one();
        residue
    }

    /// Costs d²·(p − 1)/p products.
    pub(super) fn raise_to_p(&mut self, residue: &mut Vec<F>) {
        let (degree, power) = (residue.len(), &mut self.scratch);
        let (low, high) = residue.split_at(degree.div_ceil(Self::P));
        power.fill(low[0].field().zero());
        power.iter_mut().step_by(Self::P).zip(low).for_each(|(to, c)| *to = c.frobenius());
        for (c, row) in high.iter().zip(self.rows.chunks_exact(degree)) {
            add_multiple(power, c.frobenius(), row);
        }
        std::mem::swap(residue, power);
    }

    /// At first this takes n p-th powers. Once those would cost as much as building the matrix,
    /// it is built, and each further call costs d² products.
    pub(super) fn raise_to_q(&mut self, residue: &mut Vec<F>) {
        let (field, degree) = (self.f[0].field(), residue.len());
        let n = field.degree();
        let cost = 2 * degree + if self.x_q.is_empty() { 2 * n } else { 0 };
        if self.q_rows.is_empty() && n > 2 && self.spent + n >= cost {
            self.tabulate();
        }
        if self.q_rows.is_empty() {
            let is_x = *residue == self.monomial(1);
            (0..n).for_each(|_| self.raise_to_p(residue));
            self.spent += n;
            if is_x {
                self.x_q.clone_from(residue);
            }
            return;
        }
        self.scratch.fill(field.zero());
        for (&c, row) in residue.iter().zip(self.q_rows.chunks_exact(degree)) {
            add_multiple(&mut self.scratch, c, row);
        }
        std::mem::swap(residue, &mut self.scratch);
    }

    fn tabulate(&mut self) {
        let (degree, mut x_q, mut row) = (self.scratch.len(), self.x_q.clone(), self.monomial(0));
        if x_q.is_empty() {
            x_q = self.monomial(1);
            (0..self.f[0].field().degree()).for_each(|_| self.raise_to_p(&mut x_q));
        }
        self.q_rows.reserve_exact(degree * degree);
        for i in 1..=degree {
            self.q_rows.extend_from_slice(&row);
            if i.is_multiple_of(Self::P) {
                row.copy_from_slice(&self.q_rows[i / Self::P * degree..][..degree]);
                self.raise_to_p(&mut row);
            } else {
                row = product(&row, &x_q);
                divide(&mut row, self.f);
                row.truncate(degree);
            }
        }
    }
}

//! What the lift and the norm need of Z_q.

use super::newton::Derivative;
use super::poly::{Layout, Poly};
use crate::arch::padic::Term;

/// The ring Z_q to some precision. A [`Poly`] holds one element in each of its *lanes*, and sums and
/// carries treat all entries of a row alike, so only products need to know how the lanes are laid out.
///
/// Each operation takes the precision of its result, in limbs.
pub(super) trait Arithmetic {
    /// An element that is ready to be multiplied.
    type Operand;
    /// An element that is ready to multiply many others.
    type Factor;
    /// The times of a square, of a product by a [`Factor`](Self::Factor), and of such a product with its
    /// trace form. Each is a cost per limb and a cost per pair of limbs. The unit is the
    /// time of one scalar product of two rows.
    const COSTS: [[usize; 2]; 3];

    fn layout(&self) -> &Layout;
    /// The precision of the constants.
    fn digits(&self) -> usize;
    fn lanes(&self) -> usize;
    fn one(&self) -> &Poly;
    /// A constant by which [`trace_form`](Self::trace_form) divides, where that makes it cheaper.
    fn trace_weight(&self) -> &Poly;

    fn operand(&self, a: &Poly, limbs: usize) -> Self::Operand;
    fn prepare(&self, a: &Poly, limbs: usize) -> Self::Factor;
    /// Σ a·b over one or two pairs.
    fn mul(&self, pairs: &[[&Self::Operand; 2]], limbs: usize) -> Poly;
    fn mul_by(&self, a: &Self::Factor, b: &Self::Operand, limbs: usize) -> Poly;
    fn inverse_frobenius(&self, x: &Poly, limbs: usize) -> Poly;
    /// The map d ↦ a·σ⁻¹(d) + b·d, to the precision of a and b. Here p divides a, and p^`valuation`
    /// divides b.
    fn semilinear(&self, a: Poly, b: Poly, valuation: usize) -> Derivative<'_>;
    /// The linear form x ↦ Tr(x·g/`trace_weight`), which [`dot`](Self::dot) evaluates.
    fn trace_form(&self, g: &Self::Operand, limbs: usize) -> Poly;
    /// The scalar product of the coefficients, with no carries made. Limb i of lane l is written to
    /// `columns[i·lanes + l]`.
    fn dot(&self, a: &Poly, b: &Poly, columns: &mut [f64]);

    fn sum(&self, terms: &[Term<'_>], limbs: usize) -> Poly {
        self.layout().sum(terms, self.one().len, limbs)
    }
}

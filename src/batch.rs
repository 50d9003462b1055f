//! Heights, zeros and inverses of many elements at once.

use crate::{Error, FiniteField, height, is_kloosterman_zero};

/// The [`height`] of each element.
///
/// # Errors
/// If an element is 0. The message gives its index.
pub fn heights<F: FiniteField>(elements: &[F]) -> Result<Vec<usize>, Error> {
    let at = |i, error: Error| Error::new(error.kind(), format!("at index {i}: {error}"));
    elements.iter().enumerate().map(|(i, &a)| height(a).map_err(|error| at(i, error))).collect()
}

/// The elements that are [Kloosterman zeros](is_kloosterman_zero), in their order.
pub fn zeros<F: FiniteField>(elements: &[F]) -> Vec<F> {
    elements.iter().copied().filter(|&a| is_kloosterman_zero(a)).collect()
}

/// The [`inverse`](FiniteField::inverse) of each element, which is `None` for 0.
///
/// Montgomery's trick makes it three products for each element, and one inversion in all.
pub fn inverses<F: FiniteField>(elements: &[F]) -> Vec<Option<F>> {
    let mut inverses = Vec::with_capacity(elements.len());
    for run in elements.chunk_by(|a, b| a.context() == b.context()) {
        let (zero, start) = (run[0].field().zero(), inverses.len());
        // Each place first gets the product of the nonzero elements before it.
        let mut product = run[0].field().one();
        for &a in run {
            inverses.push((a != zero).then_some(product));
            if a != zero {
                product *= a;
            }
        }
        let mut inverse = product.inverse().expect("no factor is zero");
        for (place, &a) in inverses[start..].iter_mut().zip(run).rev() {
            if let Some(before) = place {
                *before *= inverse;
                inverse *= a;
            }
        }
    }
    inverses
}

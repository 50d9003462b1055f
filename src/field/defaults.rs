//! The longer algorithms behind the provided methods of [`FiniteField`].

use super::FiniteField;
use rand_core::Rng;

pub(super) fn random<F: FiniteField, R: Rng + ?Sized>(context: F::Context, rng: &mut R) -> F {
    let (width, mut pool, mut left) = (F::CHARACTERISTIC - 1, 0, 0);
    F::from_fn(context, |_| {
        loop {
            if left == 0 {
                (pool, left) = (rng.next_u64(), 64);
            }
            let digit = pool as u32 & ((1 << width) - 1);
            (pool, left) = (pool >> width, left - width);
            if digit < F::CHARACTERISTIC {
                return digit as u8;
            }
        }
    })
}

/// The product of a^(p^(`stride`·i)) over i < `count`, by Itoh and Tsujii's method.
///
/// The bits of `count` are taken from the bottom, so that the two chains of products overlap and
/// every Frobenius power is `stride` times a power of two, for which a field may have tables.
fn conjugate_product<F: FiniteField>(a: F, mut stride: i64, mut count: usize) -> F {
    let (mut block, mut product) = (a, None);
    while count != 0 {
        if count % 2 == 1 {
            product = Some(product.map_or(block, |rest: F| block * rest.frobenius_power(stride)));
        }
        if count > 1 {
            block *= block.frobenius_power(stride);
        }
        (stride, count) = (2 * stride, count / 2);
    }
    product.unwrap_or_else(|| a.field().one())
}

/// a^(p + p² + … + p^(n−1)).
pub(super) fn other_conjugates<F: FiniteField>(a: F) -> F {
    conjugate_product(a, 1, a.field().degree() - 1).frobenius()
}

/// A square root in characteristic 3.
pub(super) fn odd_sqrt<F: FiniteField>(a: F) -> Option<F> {
    let n = a.field().degree();
    if n.is_multiple_of(2) {
        return tonelli_shanks(a);
    }
    // The exponent (3^n + 1)/4 is 1 + 6·(1 + 9 + … + 9^((n − 3)/2)).
    let root = a * conjugate_product(a, 2, n / 2).square().frobenius();
    (root.square() == a).then_some(root)
}

fn tonelli_shanks<F: FiniteField>(a: F) -> Option<F> {
    // The norm is Euler's criterion.
    match a.norm() {
        0 => return Some(a),
        1 => {}
        _ => return None,
    }
    let (field, one) = (a.field(), a.field().one());
    let units = field.order() - 1u8;
    let mut twos = units.trailing_zeros()?;
    let odd = units >> twos;
    let half = a.power(&(&odd >> 1));
    let (mut root, mut error) = (a * half, a * half.square());
    if error == one {
        return Some(root);
    }
    let mut unit = field.elements().find(|c| c.norm() == 2)?.power(&odd);
    while error != one {
        let squares = std::iter::successors(Some(error), |e| Some(e.square()));
        let order = squares.take(twos as usize).position(|e| e == one)? as u64;
        let step = (order + 1..twos).fold(unit, |u, _| u.square());
        (unit, twos) = (step.square(), order);
        (root, error) = (root * step, error * unit);
    }
    Some(root)
}

/// The additive form of Hilbert's Theorem 90: with Tr(δ) = 1, a root of x^p − x = b is
/// −Σ δ^(p^i)·(b + b^p + … + b^(p^(i−1))).
pub(super) fn solve_artin_schreier<F: FiniteField>(b: F) -> Option<F> {
    if b.trace() != 0 {
        return None;
    }
    let field = b.field();
    let mut delta = field.basis().find(|e| e.trace() != 0)?;
    delta *= field.constant(delta.trace().into());
    let (mut root, mut partial) = (field.zero(), field.zero());
    for _ in 0..field.degree() {
        root -= delta * partial;
        (delta, partial) = (delta.frobenius(), partial.frobenius() + b);
    }
    Some(root - field.constant(root.coefficient(0).into()))
}

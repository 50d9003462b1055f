//! Single values of the dual of Mesnager's function for even m, in q steps each.
//!
//! With q = 2^m and χ(x) = x^((q²−1)/3), the function is Tr(c·x^(q−1)) + y + y², where y = b·χ(x). Let W
//! be its Walsh transform. Write x ≠ 0 as u·λ, with u^(q+1) = 1 and λ in GF(q). Since m is even, 3
//! divides q − 1, and so χ(x) = χ(λ). The first term of the function depends on u alone. Hence
//!
//! ```text
//! W(w) = 1 + Σ (−1)^Tr(c·u^(q−1))·I(wu + (wu)^q)    over u,
//! I(s) = Σ h(λ)·(−1)^tr(λs)                         over λ ≠ 0,
//! ```
//!
//! where tr is the trace of GF(q), and h(λ) is 1 if b·χ(λ) = 1, and −1 if not. That h is
//! (2ψ + 2ψ² − 1)/3, where ψ(λ) is b·χ(λ) as a complex cube root of 1. The Gauss sum of a cubic character
//! of GF(q) is G = −(−2)^(m/2) (Stickelberger). So 3·I(s) is 1 − q for s = 0, 1 + 4G for χ(s) = b, and
//! 1 − 2G otherwise.

use crate::field::UnitGroup;
use crate::{Error, ErrorKind, FiniteField};

/// Refuses an m for which one value would take more than about half a minute.
pub(super) fn check_reach(m: usize) -> Result<(), Error> {
    const GREATEST: usize = 24;
    if m <= GREATEST {
        return Ok(());
    }
    let message = format!(
        "we know no formula for the dual of Mesnager's function for even m, and each value takes \
         2^m steps: m = {m} is above the limit of {GREATEST}"
    );
    Err(Error::new(ErrorKind::Limit, message))
}

/// 0 if the Walsh coefficient at w is q, and 1 if it is −q.
pub(super) fn value<G: FiniteField>(c: G, b: G, w: G) -> u8 {
    let (domain, m) = (w.field(), w.field().degree() / 2);
    let (q, gauss) = (1i64 << m, -(-2i64).pow(m as u32 / 2));
    let units = UnitGroup::new(domain).expect("a number of one word is always factored");
    // This u generates the elements of norm 1, so u^q = 1/u, and u^(q−1) = 1/u².
    let u = units.primitive_element().powi(q - 1);
    // The total will be 3·W(w).
    let (inverse, mut total) = (u.powi(q), 3);
    let (mut argument, mut wu, mut conjugate) = (c, w, w.powi(q));
    for _ in 0..=q {
        let s = wu + conjugate;
        // The norm to GF(4) is χ.
        let inner = match s.norm_to(2).expect("the degree is even") {
            _ if s == domain.zero() => 1 - q,
            character if character == b => 1 + 4 * gauss,
            _ => 1 - 2 * gauss,
        };
        total += if argument.trace() == 0 { inner } else { -inner };
        (argument, wu, conjugate) = (argument * inverse.square(), wu * u, conjugate * inverse);
    }
    assert_eq!(total.abs(), 3 * q, "the function is bent");
    u8::from(total < 0)
}

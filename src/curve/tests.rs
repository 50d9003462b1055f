//! The laws of every back end, at the edges of the limbs and on dense moduli.

use super::{Hessian, Lambda, Weierstrass};
use crate::field::RuntimeField;
use crate::laws::Check;
use crate::{Modulus, SeededRng};

const EDGES: [usize; 5] = [63, 64, 65, 128, 129];

fn check(modulus: Modulus, cases: u32) {
    let check = Check::new().cases(cases).seed(modulus.degree() as u64);
    let runtime = RuntimeField::new(modulus.clone());
    let outcome = if let Ok(field) = runtime.field::<2, 192>() {
        check.curve(field, Weierstrass::new).and(check.curve(field, Lambda::new))
    } else {
        let field = runtime.field::<3, 192>().unwrap();
        check.curve(field, Weierstrass::new).and(check.curve(field, Hessian::new))
    };
    assert_eq!(outcome, Ok(()), "{modulus:?}");
}

#[test]
fn laws_hold_at_limb_edges() {
    for p in [2, 3] {
        for n in EDGES {
            check(Modulus::least(p, n).unwrap(), 12);
        }
    }
}

#[test]
fn laws_hold_on_dense_moduli() {
    let rng = &mut SeededRng::new(1);
    for p in [2, 3] {
        for n in (1..=9).chain([20, 47]).chain(EDGES) {
            check(Modulus::random(p, n, rng).unwrap(), 8);
        }
    }
}

//! The crate's own fields obey the exported laws, and two more.

use crate::field::{RuntimeField, defaults};
use crate::laws::Check;
use crate::{Field, FiniteField, Gf2, Gf3, Modulus, SeededRng};

fn laws<F: FiniteField>(field: Field<F>, cases: u32) {
    let seed = field.degree() as u64;
    assert_eq!(Check::new().cases(cases).seed(seed).field(field), Ok(()), "{field:?}");
    let rng = &mut SeededRng::new(seed);
    for _ in 0..cases {
        let (a, b) = (field.random(rng), field.random(rng));
        assert_eq!(a.cmp(&b), a.to_integer().cmp(&b.to_integer()));
        assert_eq!(defaults::solve_artin_schreier(a), a.solve_artin_schreier());
    }
}

#[test]
fn hold_at_the_edges_of_limbs() {
    for n in [1, 2, 3, 6, 63, 64, 65, 127, 128, 129, 192, 571, 1024] {
        let cases = if n < 200 { 32 } else { 3 };
        let runtime = [2, 3].map(|p| RuntimeField::new(Modulus::least(p, n).unwrap()));
        laws(runtime[0].binary().unwrap(), cases);
        laws(runtime[1].ternary().unwrap(), cases);
    }
}

#[test]
fn hold_for_any_modulus() {
    let rng = &mut SeededRng::new(1);
    for n in (1..=200).step_by(7) {
        let runtime = [2, 3].map(|p| RuntimeField::new(Modulus::random(p, n, rng).unwrap()));
        laws(runtime[0].binary().unwrap(), 4);
        laws(runtime[1].ternary().unwrap(), 4);
    }
}

#[test]
fn hold_in_fields_fixed_at_compile_time() {
    laws(Field::<Gf2<75>>::new().unwrap(), 64);
    laws(Field::<Gf3<47>>::new().unwrap(), 64);
}

//! The algebra against PARI/GP, in dense moduli. `KLOOSTERMAN_TEST_PARI=1` runs it.

use crate::common::{dense, gp::referee};
use crate::{in_fields, polynomials::random};
use kloosterman::field::{Embedding, NormalBasis, UnitGroup};
use kloosterman::{Field, FiniteField, SeededRng};

/// `int` is an element's integer, and `key` orders factors as we do.
const PRELUDE: &str = r#"
default(parisizemax, 2^30);
int(a) = subst(a.pol, variable(t.mod), t.p);
key(f) = [poldegree(f), apply(c -> int(c * t^0), Vec(f))];
factors(f) = my(F = factor(f)); vecsort(vector(#F~, i, [key(F[i, 1] / pollead(F[i, 1])), F[i, 2]]));
roots(f) = vecsort(apply(int, Vec(polrootsmod(f))));
conjugates(a, m) = vector(t.f / m, i, a^(t.p^(m * i)));
"#;

fn questions<F: FiniteField>(small: Field<F>, large: Field<F>) -> Vec<(String, String)> {
    let (p, m, n) = (F::CHARACTERISTIC, small.degree(), large.degree());
    let (rng, mut cases) = (&mut SeededRng::new(n as u64), Vec::new());
    let setup = format!("t = 't; t = ffgen(Mod(1, {p}) * ({}))", large.modulus());
    let mut ask = |question: String, ours: String| {
        cases.push((format!("{setup}; print({question})"), ours));
    };
    let integers = |all: &[F]| Vec::from_iter(all.iter().map(F::to_integer));
    let a = std::iter::repeat_with(|| large.random(rng)).find(|&a| a != large.zero()).unwrap();
    let (trace, norm) = (a.trace_to(m).unwrap(), a.norm_to(m).unwrap());
    ask(
        format!("c = conjugates(({a}) * t^0, {m}); [int(vecsum(c)), int(vecprod(c))]"),
        format!("{:?}", integers(&[trace, norm])),
    );
    for b in [a, trace] {
        ask(
            format!("Vecrev(lift(minpoly(({b}) * t^0)))"),
            format!("{:?}", b.minimal_polynomial().coefficients()),
        );
    }
    let image = Embedding::new(small, large).unwrap().map(small.t());
    let mut images = integers(&image.conjugates());
    images.sort();
    ask(
        format!("roots(Polrev({:?}) * t^0)", small.modulus().coefficients()),
        format!("{images:?}"),
    );

    let basis = NormalBasis::new(large);
    let (alpha, digits) = (basis.elements()[0], basis.coordinates(a));
    let matrix = format!("matconcat([Colrev(c.pol, {n}) | c <- conjugates(({alpha}) * t^0, 1)])");
    ask(
        format!("lift(matsolve(Mod({matrix}, {p}), Colrev((({a}) * t^0).pol, {n})))~"),
        format!("{:?}", [&digits[1..], &digits[..1]].concat()),
    );

    let units = UnitGroup::new(large).unwrap();
    ask(
        format!("[fforder(({a}) * t^0), fforder(({}) * t^0)]", units.primitive_element()),
        format!("[{}, {}]", units.order_of(a).unwrap(), large.order() - 1u8),
    );

    let [f, g, h] = [14, 3, 2].map(|degree| random(large, degree, rng));
    for f in [&f * &g * &g * &h * &h * &h, f, g, h] {
        let factors = f.factors().unwrap().into_iter().map(|(g, multiplicity)| {
            let top_first = Vec::from_iter(integers(g.coefficients()).into_iter().rev());
            format!("[[{}, {top_first:?}], {multiplicity}]", top_first.len() - 1)
        });
        let (factors, roots) = (Vec::from_iter(factors).join(", "), integers(&f.roots().unwrap()));
        ask(
            format!("f = ({f}) * t^0; [factors(f), roots(f), polisirreducible(f)]"),
            format!("[[{factors}], {roots:?}, {}]", u8::from(f.is_irreducible().unwrap())),
        );
    }
    cases
}

#[test]
fn the_algebra_agrees_with_pari() {
    referee(PRELUDE, || {
        let binary = [(1, 2), (3, 6), (8, 8), (16, 64), (25, 75), (1, 101), (66, 132)];
        let ternary = [(1, 2), (2, 6), (5, 5), (9, 27), (1, 59), (35, 70)];
        let sizes = binary.map(|size| (2, size)).into_iter().chain(ternary.map(|size| (3, size)));
        let cases = sizes.flat_map(|(p, (m, n))| {
            in_fields!(small = dense(p, m), large = dense(p, n) => questions(small, large))
        });
        cases.collect()
    });
}

//! The points of general curves, against the definition, the standards and PARI/GP.
//!
//! `KLOOSTERMAN_TEST_PARI=1 cargo test --test points` includes PARI, with `gp` on the path.

mod common;

use common::{dense, gp, in_field, nist, runtime};
use kloosterman::curve::{EllipticCurve, EllipticPoint};
use kloosterman::field::RuntimeField;
use kloosterman::num_bigint::{BigInt, BigUint};
use kloosterman::{ErrorKind, Field, FiniteField, Gf2, Modulus, PointGroup, SeededRng, sum};
use std::collections::{HashMap, HashSet};

/// The first program of many users. Its types must be inferred with no help.
#[test]
fn the_generator_of_b163_adds_and_multiplies() -> Result<(), Box<dyn std::error::Error>> {
    type F = Gf2<163>;
    let b = F::literal("0x20a601907b8c953ca1481eb10512f78744a3205fd");
    let b163 = EllipticCurve::new([F::ONE, F::ONE, F::ZERO, F::ZERO, b])?;
    let x = F::literal("0x3f0eba16286a2d57ea0991168d4994637e8343e36");
    let g = b163.point(x, F::literal("0xd51fbc6c71a0094fa2cdd545b11c5c0c797324f1"))?;
    assert!(g + g == g * 2 && g != b163.identity());
    assert!(g * (b163.order() / 2u8) == b163.identity());

    let histogram = sum::histogram(Field::<Gf2<30>>::new()?)?;
    assert_eq!(histogram.iter().map(|&(_, count)| count).sum::<u64>(), (1 << 30) - 1);
    Ok(())
}

/// Random curves, of which about half are supersingular.
fn curves<F: FiniteField>(field: Field<F>, pairs: usize) -> Vec<EllipticCurve<F>> {
    let rng = &mut SeededRng::new(field.degree() as u64);
    let pair = |_| {
        let any @ [a1, a2, a3, a4, a6] = [(); 5].map(|()| field.random(rng));
        let [a1, a2] = if F::CHARACTERISTIC == 2 { [field.zero(), a2] } else { [a1, -a1 * a1] };
        [any, [a1, a2, a3, a4, a6]]
    };
    (0..pairs).flat_map(pair).flat_map(EllipticCurve::new).collect()
}

/// Every point, by trying each (x, y) in the equation.
fn all_points<F: FiniteField>(curve: EllipticCurve<F>) -> Vec<EllipticPoint<F>> {
    let ([a1, a2, a3, a4, a6], mut points) = (curve.coefficients(), vec![curve.identity()]);
    for x in curve.field().elements() {
        let before = points.len();
        for y in curve.field().elements() {
            let is_on = y * y + a1 * x * y + a3 * y == x * x * x + a2 * x * x + a4 * x + a6;
            assert_eq!(curve.point(x, y).is_ok(), is_on);
            points.extend(curve.point(x, y));
        }
        assert_eq!(curve.lift_x(x).ok(), points.get(before).copied());
    }
    points
}

fn check_whole_group<F: FiniteField>(curve: EllipticCurve<F>) {
    let (points, zero) = (all_points(curve), curve.identity());
    let (set, group) = (HashSet::<_>::from_iter(&points), PointGroup::new(curve).unwrap());
    assert_eq!([set.len().into(), curve.order()], [(); 2].map(|()| BigUint::from(points.len())));
    for (i, &p) in points.iter().enumerate() {
        assert_eq!([p + zero, zero + p, -p + p], [p, p, zero], "{p} on {curve}");
        let r = points[(i * i + 1) % points.len()];
        for &q in &points {
            assert!(set.contains(&(p + q)) && p + q == q + p, "{p} + {q} on {curve}");
            assert_eq!([(p + q) + r, (p + q) - q], [p + (q + r), p]);
        }
        let (mut multiple, mut order) = (zero, None);
        for k in 1..=points.len() as i64 + 4 {
            multiple += p;
            assert_eq!([k * p, p * -k], [multiple, -multiple], "{k}·{p} on {curve}");
            order = order.or((multiple == zero).then(|| BigUint::from(k as u64)));
        }
        assert_eq!(group.order_of(p).ok(), order);
    }
}

#[test]
fn small_curves_are_groups_whose_multiples_are_repeated_sums() {
    for (p, n, pairs) in
        [(2, 1, 24), (2, 2, 24), (2, 3, 8), (2, 4, 4), (3, 1, 40), (3, 2, 10), (3, 3, 3)]
    {
        in_field!(dense(p, n), 192, field => curves(field, pairs).into_iter().for_each(check_whole_group));
    }
}

#[test]
fn random_points_are_uniform() {
    fn check<F: FiniteField>(curve: EllipticCurve<F>) {
        let (points, rng) = (all_points(curve), &mut SeededRng::new(1));
        let (expected, mut counts) = (&points[usize::from(points.len() > 1)..], HashMap::new());
        for _ in 0..200 * expected.len() {
            *counts.entry(curve.random_point(rng)).or_insert(0) += 1;
        }
        // That is more than four standard deviations.
        assert!(expected.iter().all(|point| (140..260).contains(&counts[point])), "{curve}");
    }
    for (p, n) in [(2, 1), (2, 2), (3, 1), (3, 2)] {
        in_field!(runtime(p, n), 192, field => curves(field, 4).into_iter().for_each(check));
    }
    // y² + y = x³ + t has no affine point over GF(4).
    in_field!(runtime(2, 2), 192, field => {
        let [zero, one] = [field.zero(), field.one()];
        let curve = EllipticCurve::new([zero, zero, one, zero, field.t()]).unwrap();
        assert_eq!(curve.random_point(&mut SeededRng::new(1)), curve.identity());
    });
}

#[test]
fn the_generators_of_the_standards_have_their_published_orders() {
    let mut nist_curves = HashSet::new();
    for row in include_str!("data/standard-curves.txt").lines().filter(|row| !row.starts_with('#'))
    {
        let words = Vec::from_iter(row.split(' '));
        let [name, _, a, b, points, modulus, x, y, order] = words[..] else { panic!("{row}") };
        let runtime = RuntimeField::new(Modulus::parse(2, modulus).unwrap());
        let field = runtime.binary().unwrap();
        let [a, b, x, y] = [a, b, x, y].map(|text| field.parse(text).unwrap());
        let curve = EllipticCurve::new([field.one(), a, field.zero(), field.zero(), b]).unwrap();
        let (g, order) = (curve.point(x, y).unwrap(), order.parse::<BigUint>().unwrap());
        assert_eq!([g * order.clone(), g * (&order - 1u8)], [curve.identity(), -g], "{name}");
        assert!([g, -g].contains(&curve.lift_x(x).unwrap()), "{name}");
        let is_it = |nist: &&nist::NistCurve| {
            nist.modulus() == field.modulus() && field.parse(nist.b) == Ok(b)
        };
        if nist::CURVES.iter().find(is_it).is_some_and(|nist| nist_curves.insert(nist.name)) {
            assert_eq!(
                (g.order(), curve.order().to_string()),
                (Ok(order), points.into()),
                "{name}"
            );
        }
    }
    assert_eq!(nist_curves.len(), 10);
}

#[test]
fn points_agree_with_pari() {
    fn question<F: FiniteField>(curve: EllipticCurve<F>) -> (String, String) {
        let (field, rng) = (curve.field(), &mut SeededRng::new(5));
        let [p, q] = [(); 2].map(|()| curve.random_point(rng));
        let k = -BigInt::from(field.random(rng).to_integer().pow(2) + 7u8);
        let [p_text, q_text, sum, double, negative, multiple] =
            [p, q, p + q, p + p, -p, p * k.clone()].map(|point| match point.coordinates() {
                Some([x, y]) => format!("([{x}, {y}] * t^0)"),
                None => "[0]".into(),
            });
        let line = format!(
            "t = 't; t = ffgen(Mod(1, {}) * ({})); E = ellinit([{}] * t^0); P = {p_text}; \
             print(ellisoncurve(E, P), elladd(E, P, {q_text}) == {sum}, elladd(E, P, P) == {double}, \
             ellneg(E, P) == {negative}, ellmul(E, P, {k}) == {multiple}, \" \", ellorder(E, P))",
            F::CHARACTERISTIC,
            field.modulus(),
            curve.coefficients().map(|a| a.to_string()).join(", "),
        );
        (line, format!("11111 {}", p.order().unwrap()))
    }
    gp::referee("", || {
        let mut cases = Vec::new();
        for (p, n) in [2, 3].into_iter().flat_map(|p| [1, 2, 5, 8, 31, 48, 65].map(|n| (p, n))) {
            in_field!(dense(p, n), 192, field => cases.extend(curves(field, 3).into_iter().map(question)));
        }
        cases
    });
}

#[test]
fn bad_points_and_mixed_curves_are_refused() {
    let (small, large) = (runtime(3, 2), runtime(3, 3));
    let (field, other) = (small.field::<3, 192>().unwrap(), large.field::<3, 192>().unwrap());
    let curve = |field: Field<_>, a6| {
        EllipticCurve::new([0, 0, 0, -1, a6].map(|digit| field.constant(digit))).unwrap()
    };
    let (zero, ours) = (field.zero(), curve(field, 1));
    let error = ours.point(zero, zero).unwrap_err();
    assert_eq!(error.to_string(), "(x, y) = (0, 0) is not on y^2 = x^3 + 2*x + 1");
    assert!(ours.lift_x(field.t()).unwrap_err().to_string().starts_with("no point of y^2 = "));
    assert_eq!(ours.point(zero, other.one()).unwrap_err().kind(), ErrorKind::FieldMismatch);
    assert_eq!(ours.lift_x(other.one()).unwrap_err().kind(), ErrorKind::FieldMismatch);

    let (p, stranger) = (ours.lift_x(zero).unwrap(), curve(field, 0).identity());
    let message = "two different curves were mixed: y^2 = x^3 + 2*x + 1 and y^2 = x^3 + 2*x";
    assert_eq!(p.checked_add(stranger).unwrap_err().to_string(), message);
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| p - stranger));
    assert_eq!(panic.unwrap_err().downcast_ref::<String>().unwrap(), message);
    assert_ne!(ours.identity(), stranger);
    let error = p.checked_add(curve(other, 1).identity()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FieldMismatch);
    assert_eq!(PointGroup::new(ours).unwrap().order_of(stranger).unwrap_err().to_string(), message);
    let error = PointGroup::with_factors(ours, &[5u8.into()]).unwrap_err();
    assert_eq!(error.to_string(), "5 does not divide the number of points, 7");
}

/// y² + y = x³ over GF(2^2n) with odd n has (2^n + 1)² points, and 2^n + 1 kills each.
#[test]
fn given_factors_make_up_for_an_order_that_is_too_hard() {
    let runtime = runtime(2, 2 * 257);
    let field = runtime.binary().unwrap();
    let curve = EllipticCurve::new([0, 0, 1, 0, 0].map(|digit| field.constant(digit))).unwrap();
    // The factors of 2^257 + 1 are PARI's.
    let given = ["37239639534523", "518144156602508243009"].map(|text| text.parse().unwrap());
    let group = PointGroup::with_factors(curve, &given).unwrap();
    let point = curve.random_point(&mut SeededRng::new(1));
    assert_eq!(group.order_of(point * 3), Ok(((BigUint::from(1u8) << 257) + 1u8) / 3u8));
}

#[cfg(feature = "proptest")]
mod laws {
    use super::*;
    use kloosterman::curve::Curve;
    use kloosterman::laws::Check;

    /// E(a) after the substitution x = u²X + r, y = u³Y + su²X + t, as a back end.
    struct Disguised<F: FiniteField> {
        a: F,
        change: [F; 4],
        curve: EllipticCurve<F>,
    }

    impl<F: FiniteField> Disguised<F> {
        /// The coefficients are those of Silverman's table 3.1.
        fn new(a: F) -> Result<Self, kloosterman::Error> {
            let (field, rng) = (a.field(), &mut SeededRng::new(1));
            let (u, [r, s, t]) = (a * a, [(); 3].map(|()| field.random(rng)));
            let k = |integer| field.constant(integer);
            let (a1, a2) = if F::CHARACTERISTIC == 2 { (k(1), k(0)) } else { (k(0), k(1)) };
            let curve = EllipticCurve::new([
                (a1 + k(2) * s) / u,
                (a2 - s * a1 + k(3) * r - s * s) / u.powi(2),
                (r * a1 + k(2) * t) / u.powi(3),
                (k(2) * (r * a2 - s * t) - (t + r * s) * a1 + k(3) * r * r) / u.powi(4),
                (r * r * (a2 + r) - t * (t + r * a1) - a) / u.powi(6),
            ])?;
            Ok(Self { a, change: [u, r, s, t], curve })
        }
    }

    impl<F: FiniteField> Curve for Disguised<F> {
        type Element = F;
        type Point = EllipticPoint<F>;

        fn a(&self) -> F {
            self.a
        }

        fn to_weierstrass(&self, point: Self::Point) -> Option<[F; 2]> {
            let ([x, y], [u, r, s, t]) = (point.coordinates()?, self.change);
            Some([u * u * x + r, u * u * (u * y + s * x) + t])
        }

        fn point_unchecked(&self, xy: Option<[F; 2]>) -> Self::Point {
            let (Some([x, y]), [u, r, s, t]) = (xy, self.change) else {
                return self.curve.identity();
            };
            self.curve.point((x - r) / u.powi(2), (y - s * (x - r) - t) / u.powi(3)).unwrap()
        }

        fn random_point<R: kloosterman::rand_core::Rng + ?Sized>(
            &self,
            rng: &mut R,
        ) -> Self::Point {
            self.curve.random_point(rng)
        }

        fn negate(&self, point: Self::Point) -> Self::Point {
            -point
        }

        fn add(&self, left: Self::Point, right: Self::Point) -> Self::Point {
            left + right
        }

        fn multiply(&self, point: Self::Point, k: impl Into<BigInt>) -> Self::Point {
            point * k
        }
    }

    #[test]
    fn ordinary_curves_obey_the_exported_laws() {
        for (p, n) in [(2, 3), (2, 65), (3, 2), (3, 20)] {
            let check = Check::new().cases(8);
            in_field!(dense(p, n), 192, field => check.curve(field, Disguised::new).unwrap());
        }
    }
}

//! Embeds the library in generic code: one function serves every field and every back end.
//!
//!     cargo run --release --example generic [P N]

use kloosterman::curve::{Curve, Hessian, Lambda, PointOps};
use kloosterman::field::{FieldVisitor, RuntimeField};
use kloosterman::{
    BinaryField, Error, Field, FiniteField, Gf2, Gf3, Modulus, SeededRng, TernaryField, height,
    modulus, sylow,
};

/// The highest of many random elements, in either characteristic. One bound is all it takes.
fn highest<F: FiniteField>(field: Field<F>) -> F {
    let mut rng = SeededRng::new(1);
    let samples = (0..10_000).map(|_| field.random(&mut rng));
    samples.max_by_key(|&a| height(a).ok()).unwrap_or(field.one())
}

/// Finds the Sylow subgroup of any back end, and checks its generator with the group law.
fn report<C: Curve<Point: PointOps>>(curve: C) {
    let (subgroup, a) = (sylow(&curve), curve.a());
    let (p, h) = (i64::from(a.field().characteristic()), subgroup.height);
    let bottom = (1..h).fold(subgroup.generator, |point, _| point * p);
    assert_ne!(bottom, curve.identity());
    assert_eq!(bottom * p, curve.identity());
    println!("{}: E({}) has a point of order {p}^{h}", a.field(), a.to_integer());
}

/// `Lambda` needs characteristic 2, and the bound says so.
fn binary<F: BinaryField>(field: Field<F>) -> Result<(), Error> {
    Lambda::new(highest(field)).map(report)
}

fn ternary<F: TernaryField>(field: Field<F>) -> Result<(), Error> {
    Hessian::new(highest(field)).map(report)
}

/// Carries the same two functions into a field that is chosen at run time.
struct Report;

impl FieldVisitor for Report {
    type Output = Result<(), Error>;

    fn binary<F: BinaryField>(self, field: Field<F>) -> Self::Output {
        binary(field)
    }

    fn ternary<F: TernaryField>(self, field: Field<F>) -> Self::Output {
        ternary(field)
    }
}

modulus!(Trinomial: GF(2^89) = "t^89 + t^38 + 1");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let chosen = match &arguments[..] {
        [] => Modulus::least(3, 20)?,
        [p, n] => Modulus::least(p.parse()?, n.parse()?)?,
        _ => return Err("give a characteristic and a degree, such as 2 100, or nothing".into()),
    };
    binary(Field::<Gf2<163>>::new()?)?;
    binary(Field::<Gf2<89, Trinomial>>::new()?)?;
    ternary(Field::<Gf3<47>>::new()?)?;
    Ok(RuntimeField::new(chosen).visit(Report)?)
}

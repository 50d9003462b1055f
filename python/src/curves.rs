//! Curves and their points. A point is the list of its coordinates, which is empty for O.

use crate::error::Result;
use crate::field::BaseField;
use crate::interrupt::QUICK_DEGREE;
use crate::lists::{self, Answer, Reply, exactly, typed, unknown};
use kloosterman::curve::{
    Curve, EllipticCurve, EllipticPoint, Hessian, HessianPoint, Lambda, LambdaPoint, Weierstrass,
    WeierstrassPoint,
};
use kloosterman::field::MAX_DEGREE;
use kloosterman::internal::with_field;
use kloosterman::num_bigint::BigInt;
use kloosterman::{BinaryField, Error, FiniteField, SeededRng, TernaryField, sylow};
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::fmt::Display;

/// An operation on a curve, which the first batch defines, and on the points that follow it.
///
/// `law` is `general` for the five coefficients of any curve, or a back end for the a of E(a). The
/// integer k is a factor or a seed.
#[pyfunction]
pub fn on_curve<'py>(
    field: &Bound<'py, BaseField>,
    law: String,
    operation: String,
    batches: Vec<Bound<'py, PyList>>,
    k: BigInt,
) -> Reply<'py> {
    let is_long = matches!(&*operation, "multiply" | "sylow" | "twist");
    let is_quick = !is_long || (field.get().owned().degree() <= QUICK_DEGREE && k.bits() <= 4096);
    lists::call(field, &batches, is_quick, move |owned, lists| match &*law {
        "general" => with_field!(owned, MAX_DEGREE, field => {
            typed(owned, field, lists, |lists| general(&operation, lists, k))
        }),
        "weierstrass" => with_field!(owned, MAX_DEGREE, field => {
            typed(owned, field, lists, |lists| back_end(Weierstrass::new, &operation, lists, k))
        }),
        "lambda" => typed(owned, owned.binary()?, lists, |lists| {
            back_end(Lambda::new, &operation, lists, k)
        }),
        "hessian" => typed(owned, owned.ternary()?, lists, |lists| {
            back_end(Hessian::new, &operation, lists, k)
        }),
        _ => Err(unknown(&law)),
    })
}

pub fn curve<F: FiniteField>(coefficients: &[F]) -> Result<EllipticCurve<F>> {
    Ok(EllipticCurve::new(exactly(coefficients, "coefficients")?)?)
}

pub fn point<F: FiniteField>(curve: &EllipticCurve<F>, xy: &[F]) -> Result<EllipticPoint<F>> {
    Ok(pair(xy)?.map_or(Ok(curve.identity()), |[x, y]| curve.point(x, y))?)
}

/// Two coordinates, or none for the identity.
fn pair<F: Copy>(list: &[F]) -> Result<Option<[F; 2]>> {
    (!list.is_empty()).then(|| exactly(list, "coordinates")).transpose()
}

fn listed<F>(xy: Option<[F; 2]>) -> Vec<F> {
    xy.map_or(Vec::new(), Vec::from)
}

fn general<F: FiniteField>(operation: &str, lists: &[Vec<F>], k: BigInt) -> Result<Answer<F>> {
    let (coefficients, operands) = lists.split_first().ok_or_else(|| unknown(operation))?;
    let curve = curve(coefficients)?;
    let read = |xy| point(&curve, xy);
    let result = match (operation, operands) {
        ("invariants", []) => {
            let answer = Answer::lists([vec![curve.discriminant(), curve.j_invariant()]]);
            return Ok(answer.with_integers([curve.is_supersingular().into()]));
        }
        ("twist", []) => return Ok(Answer::lists([curve.twist().coefficients().into()])),
        ("text", []) => return Ok(Answer::text(curve)),
        ("text", [p]) => return Ok(Answer::text(read(p)?)),
        ("lift_x", [x]) => curve.lift_x(exactly::<F, 1>(x, "coordinate")?[0])?,
        ("random", []) => {
            curve.random_point(&mut SeededRng::new(k.iter_u64_digits().next().unwrap_or(0)))
        }
        ("point" | "from_xy" | "to_xy", [p]) => read(p)?,
        ("add", [p, q]) => read(p)? + read(q)?,
        ("negate", [p]) => -read(p)?,
        ("multiply", [p]) => read(p)? * k,
        _ => return Err(unknown(operation)),
    };
    Ok(Answer::lists([listed(result.coordinates())]))
}

fn back_end<C: BackEnd>(
    new: fn(C::Element) -> std::result::Result<C, Error>,
    operation: &str,
    lists: &[Vec<C::Element>],
    k: BigInt,
) -> Result<Answer<C::Element>> {
    let (a, operands) = lists.split_first().ok_or_else(|| unknown(operation))?;
    let curve = new(exactly::<_, 1>(a, "parameter")?[0])?;
    let written = |point| curve.write(point);
    let result = match (operation, operands) {
        ("sylow", []) => {
            let subgroup = sylow(&curve);
            return Ok(
                Answer::lists([written(subgroup.generator)]).with_integers([subgroup.height])
            );
        }
        ("divide", [p]) => return Ok(Answer::lists(curve.divide(curve.read(p)?).map(written))),
        ("to_xy", [p]) => return Ok(Answer::lists([listed(curve.to_weierstrass(curve.read(p)?))])),
        ("text", [p]) => return Ok(Answer::text(curve.read(p)?)),
        ("torsion_point", []) => curve.torsion_point(),
        ("from_xy", [xy]) => from_xy(&curve, xy)?,
        ("point", [p]) => curve.read(p)?,
        ("add", [p, q]) => curve.add(curve.read(p)?, curve.read(q)?),
        ("negate", [p]) => curve.negate(curve.read(p)?),
        ("multiply", [p]) => curve.multiply(curve.read(p)?, k),
        _ => return Err(unknown(operation)),
    };
    Ok(Answer::lists([written(result)]))
}

fn from_xy<C: Curve>(curve: &C, xy: &[C::Element]) -> Result<C::Point> {
    Ok(pair(xy)?.map_or(Ok(curve.identity()), |[x, y]| curve.point(x, y))?)
}

/// A back end's points as lists of its own coordinates.
trait BackEnd: Curve<Point: Display> {
    fn read(&self, coordinates: &[Self::Element]) -> Result<Self::Point>;
    fn write(&self, point: Self::Point) -> Vec<Self::Element>;
}

impl<F: FiniteField> BackEnd for Weierstrass<F> {
    fn read(&self, xy: &[F]) -> Result<WeierstrassPoint<F>> {
        from_xy(self, xy)
    }

    fn write(&self, point: WeierstrassPoint<F>) -> Vec<F> {
        listed(point.coordinates())
    }
}

/// The point of order 2 has no λ, so its list holds only its x, which is 0.
impl<F: BinaryField> BackEnd for Lambda<F> {
    fn read(&self, coordinates: &[F]) -> Result<LambdaPoint<F>> {
        if coordinates == [self.a().field().zero()] {
            return Ok(self.torsion_point());
        }
        Ok(pair(coordinates)?.map_or(Ok(self.identity()), |xl| self.point_with_coordinates(xl))?)
    }

    fn write(&self, point: LambdaPoint<F>) -> Vec<F> {
        if point == self.torsion_point() {
            return vec![self.a().field().zero()];
        }
        listed(point.coordinates())
    }
}

impl<F: TernaryField> BackEnd for Hessian<F> {
    fn read(&self, r: &[F]) -> Result<HessianPoint<F>> {
        Ok(self.point_with_coordinates(exactly(r, "coordinates")?)?)
    }

    fn write(&self, point: HessianPoint<F>) -> Vec<F> {
        point.coordinates().into()
    }
}

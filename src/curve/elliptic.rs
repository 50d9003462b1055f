//! Any elliptic curve, by its Weierstrass coefficients. `crate::order` counts its points.

use super::affine::is_zero;
use crate::characteristic::Characteristic::{Three, Two};
use crate::error::brief;
use crate::field::characteristic_of;
use crate::{Error, Field, FiniteField};
use std::fmt;

/// Any elliptic curve y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆, with its invariants, its order
/// and its [points](super::EllipticPoint).
///
/// The curve y² + xy = x³ + ax² + b of the standards has the coefficients \[1, a, 0, 0, b\].
///
/// ```
/// use kloosterman::curve::EllipticCurve;
/// use kloosterman::{Field, Gf2};
///
/// let field = Field::<Gf2<163>>::new()?;
/// let k163 = EllipticCurve::new([1, 1, 0, 0, 1].map(|digit| field.constant(digit)))?;
/// assert_eq!(k163.to_string(), "y^2 + x*y = x^3 + x^2 + 1");
/// assert_eq!(k163.order().to_string(), "11692013098647223345629483507196896696658237148126");
/// assert_eq!(k163.twist().trace(), -k163.trace());
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EllipticCurve<F: FiniteField> {
    /// Of one field, with a discriminant that is not zero.
    coefficients: [F; 5],
}

impl<F: FiniteField> EllipticCurve<F> {
    /// The curve with the coefficients \[a₁, a₂, a₃, a₄, a₆\], in the order of Sage and PARI.
    ///
    /// # Errors
    /// If they are of different fields, or the curve is singular.
    pub fn new(coefficients: [F; 5]) -> Result<Self, Error> {
        coefficients[0].field().check_all(&coefficients)?;
        let curve = Self { coefficients };
        if is_zero(curve.discriminant()) {
            let (field, curve) = (curve.field(), brief(&curve));
            return Err(Error::invalid(format!(
                "the curve is singular, since its discriminant is 0 in {field}: {curve}"
            )));
        }
        Ok(curve)
    }

    /// \[a₁, a₂, a₃, a₄, a₆\].
    pub fn coefficients(&self) -> [F; 5] {
        self.coefficients
    }

    /// The field of the coefficients.
    pub fn field(&self) -> Field<F> {
        self.coefficients[0].field()
    }

    /// Tate's \[b₂, b₄, b₆\]. For p = 3, completing the square gives y² = x³ + b₂x² − b₄x + b₆.
    pub(crate) fn b_invariants(&self) -> [F; 3] {
        let [a1, a2, a3, a4, a6] = self.coefficients;
        let [two, four] = [2, 4].map(|k| self.field().constant(k));
        [a1.square() + four * a2, a1 * a3 + two * a4, a3.square() + four * a6]
    }

    /// The discriminant Δ, which is not zero.
    pub fn discriminant(&self) -> F {
        let ([a1, a2, a3, a4, a6], [b2, b4, b6]) = (self.coefficients, self.b_invariants());
        let b8 = b2 * a6 - a1 * a3 * a4 + a2 * a3.square() - a4.square();
        let k = |integer| self.field().constant(integer);
        k(9) * b2 * b4 * b6 - b2.square() * b8 - k(8) * b4.square() * b4 - k(27) * b6.square()
    }

    /// The j-invariant. That of E(a) is 1/a.
    pub fn j_invariant(&self) -> F {
        // j = c₄³/Δ, and c₄ = b₂² − 24b₄ is b₂² in both characteristics.
        let c4 = self.b_invariants()[0].square();
        c4.square() * c4 / self.discriminant()
    }

    /// Whether p divides the [trace](Self::trace). For p = 2 and 3 that means j = 0.
    pub fn is_supersingular(&self) -> bool {
        is_zero(self.b_invariants()[0])
    }

    /// The quadratic twist: a curve with the same j and the opposite [trace](Self::trace).
    ///
    /// For p = 2 it adds d·(a₁x + a₃)² to the right side, where d is the least element of trace 1.
    /// For p = 3 it is y² = x³ + db₂x² − d²b₄x + d³b₆, where d is the least non-square.
    pub fn twist(&self) -> Self {
        let (field, [a1, a2, a3, a4, a6]) = (self.field(), self.coefficients);
        let coefficients = match characteristic_of::<F>() {
            Two => {
                let d = field.unit_trace();
                [a1, a2 + d * a1.square(), a3, a4, a6 + d * a3.square()]
            }
            Three => {
                let d = field.elements().find(|d| d.norm() == 2).expect("the norm is onto");
                let [b2, b4, b6] = self.b_invariants();
                [field.zero(), d * b2, field.zero(), -d.square() * b4, d.frobenius() * b6]
            }
        };
        Self { coefficients }
    }
}

/// Prints the equation, such as `y^2 + x*y = x^3 + (t + 1)*x^2 + t`.
impl<F: FiniteField> fmt::Display for EllipticCurve<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |coefficient: F, monomial: &str| match coefficient.to_string() {
            _ if is_zero(coefficient) => String::new(),
            text if monomial.is_empty() => format!(" + {text}"),
            _ if coefficient == self.field().one() => format!(" + {monomial}"),
            text if text.contains(' ') => format!(" + ({text})*{monomial}"),
            text => format!(" + {text}*{monomial}"),
        };
        let [a1, a2, a3, a4, a6] = self.coefficients;
        let left = [term(a1, "x*y"), term(a3, "y")].concat();
        let right = [term(a2, "x^2"), term(a4, "x"), term(a6, "")].concat();
        write!(f, "y^2{left} = x^3{right}")
    }
}

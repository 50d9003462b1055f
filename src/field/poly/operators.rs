//! The operators of [`Polynomial`], on values and references.

use super::{Polynomial, slices};
use crate::FiniteField;
use std::ops::*;

const BY_ZERO: &str = "attempt to divide by the zero polynomial";

fn termwise<F: FiniteField>(
    a: &Polynomial<F>,
    b: &Polynomial<F>,
    combine: impl Fn(F, F) -> F,
) -> Polynomial<F> {
    let mut result = a.coefficients().to_vec();
    result.resize(result.len().max(b.coefficients().len()), a.field().zero());
    result.iter_mut().zip(b.coefficients()).for_each(|(a, &b)| *a = combine(*a, b));
    Polynomial::trimmed(a.field(), result)
}

macro_rules! operators {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident |$a:ident, $b:ident| $body:expr;)*) => {$(
        impl<F: FiniteField> $trait for &Polynomial<F> {
            type Output = Polynomial<F>;
            fn $method(self, other: Self) -> Polynomial<F> {
                let ($a, $b) = (self, other);
                $a.expect_field($b.field());
                $body
            }
        }

        impl<F: FiniteField> $trait<Polynomial<F>> for &Polynomial<F> {
            type Output = Polynomial<F>;
            fn $method(self, other: Polynomial<F>) -> Polynomial<F> {
                self.$method(&other)
            }
        }

        operators!(@owned $trait $method $assign_trait $assign Polynomial<F>);
        operators!(@owned $trait $method $assign_trait $assign &Polynomial<F>);
    )*};
    (@owned $trait:ident $method:ident $assign_trait:ident $assign:ident $other:ty) => {
        impl<F: FiniteField> $trait<$other> for Polynomial<F> {
            type Output = Self;
            fn $method(self, other: $other) -> Self {
                (&self).$method(other)
            }
        }

        impl<F: FiniteField> $assign_trait<$other> for Polynomial<F> {
            fn $assign(&mut self, other: $other) {
                *self = (&*self).$method(other);
            }
        }
    };
}

operators! {
    Add add AddAssign add_assign |a, b| termwise(a, b, F::add);
    Sub sub SubAssign sub_assign |a, b| termwise(a, b, F::sub);
    Mul mul MulAssign mul_assign |a, b| {
        Polynomial::trimmed(a.field(), slices::product(a.coefficients(), b.coefficients()))
    };
    Div div DivAssign div_assign |a, b| a.div_rem(b).expect(BY_ZERO).0;
    Rem rem RemAssign rem_assign |a, b| a.div_rem(b).expect(BY_ZERO).1;
}

impl<F: FiniteField> Neg for &Polynomial<F> {
    type Output = Polynomial<F>;
    fn neg(self) -> Polynomial<F> {
        Polynomial::zero(self.field()) - self
    }
}

impl<F: FiniteField> Neg for Polynomial<F> {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

//! A field type that counts its operations. It also shows how to implement [`FiniteField`].

use kloosterman::{BinaryField, Error, FiniteField, Modulus, TernaryField};
use std::cell::Cell;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

/// The names of the counts, in the order of `Operation`.
pub const OPERATIONS: [&str; 7] = ["mul", "square", "cube", "root", "solve", "inv", "sqrt"];

enum Operation {
    Product,
    Square,
    Cube,
    PthRoot,
    Solve,
    Inverse,
    SquareRoot,
}

thread_local!(static COUNTS: Cell<[u32; OPERATIONS.len()]> = Cell::default());

/// The operations on [`Counted`] elements that `work` does. Additions and traces are free.
pub fn count<T>(work: impl FnOnce() -> T) -> [u32; OPERATIONS.len()] {
    COUNTS.take();
    work();
    COUNTS.take()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counted<F>(pub F);

impl<F> Counted<F> {
    fn by(operation: Operation, result: F) -> Self {
        let mut counts = COUNTS.get();
        counts[operation as usize] += 1;
        COUNTS.set(counts);
        Self(result)
    }
}

impl<F: FiniteField> FiniteField for Counted<F> {
    const CHARACTERISTIC: u32 = F::CHARACTERISTIC;
    type Context = F::Context;

    fn context(&self) -> F::Context {
        self.0.context()
    }

    fn modulus_of(context: F::Context) -> Result<Modulus, Error> {
        F::modulus_of(context)
    }

    fn from_fn(context: F::Context, coefficient: impl FnMut(usize) -> u8) -> Self {
        Self(F::from_fn(context, coefficient))
    }

    fn coefficient(&self, i: usize) -> u8 {
        self.0.coefficient(i)
    }

    // The rest have defaults, but those would be counted as the products that they are made of.

    fn trace(self) -> u8 {
        self.0.trace()
    }

    fn square(self) -> Self {
        Self::by(Operation::Square, self.0.square())
    }

    fn frobenius(self) -> Self {
        let operation = if F::CHARACTERISTIC == 2 { Operation::Square } else { Operation::Cube };
        Self::by(operation, self.0.frobenius())
    }

    fn pth_root(self) -> Self {
        Self::by(Operation::PthRoot, self.0.pth_root())
    }

    fn solve_artin_schreier(self) -> Option<Self> {
        self.0.solve_artin_schreier().map(|root| Self::by(Operation::Solve, root))
    }

    fn inverse(self) -> Option<Self> {
        self.0.inverse().map(|inverse| Self::by(Operation::Inverse, inverse))
    }

    fn sqrt(self) -> Option<Self> {
        self.0.sqrt().map(|root| Self::by(Operation::SquareRoot, root))
    }
}

impl<F: BinaryField> BinaryField for Counted<F> {}
impl<F: TernaryField> TernaryField for Counted<F> {}

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $wrap:expr) => {
        impl<F: FiniteField> $trait for Counted<F> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                $wrap(self.0.$method(other.0))
            }
        }

        impl<F: FiniteField> $assign_trait for Counted<F> {
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}
operator!(Add add, AddAssign add_assign, Self);
operator!(Sub sub, SubAssign sub_assign, Self);
operator!(Mul mul, MulAssign mul_assign, |product| Self::by(Operation::Product, product));

impl<F: FiniteField> Div for Counted<F> {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.mul(other.inverse().expect("division by zero"))
    }
}

impl<F: FiniteField> Neg for Counted<F> {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<F: FiniteField> fmt::Display for Counted<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

//! Classes of positive definite binary quadratic forms.

use super::composition::{Forms, Number};
use super::word::square_root;
use crate::Kernel;

/// Up to this size of the discriminant, every term of a composition is exact in an `f64`.
pub(crate) const MAX_NARROW: i128 = 1 << 52;

/// So many forms are composed side by side. They fill several vectors, whose divisions overlap.
const LANES: usize = 32;

/// The reduced form ax² + bxy + cy², of a discriminant b² − 4ac between −2^120 and 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Form {
    pub a: i64,
    pub b: i64,
    pub c: i128,
}

impl Form {
    /// The class of an ideal of norm ℓ, for a fundamental discriminant d, unless ℓ is inert.
    pub fn of_prime(d: i128, l: u32) -> Option<Self> {
        // The middle coefficient is a square root of d modulo 4ℓ.
        let b = if l == 2 {
            (0..3).find(|b| (b * b - d) & 7 == 0)?
        } else {
            let root = i128::from(square_root(d.rem_euclid(l.into()) as u32, l)?);
            if (root - d) & 1 == 0 { root } else { root - i128::from(l) }
        };
        let a = i128::from(l);
        let mut form = Forms { a: [a], b: [b], c: [(b * b - d).exact_quotient(4 * a)] };
        form.reduce();
        Some(form.get(0))
    }

    /// The principal class of the same discriminant.
    pub fn identity(self) -> Self {
        let c = i128::from(self.a) * self.c - (i128::from(self.b).pow(2) >> 2);
        Self { a: 1, b: self.b & 1, c }
    }

    pub fn is_identity(self) -> bool {
        self.a == 1
    }

    pub fn inverse(self) -> Self {
        let is_own_inverse = self.b == self.a || i128::from(self.a) == self.c;
        if is_own_inverse { self } else { Self { b: -self.b, ..self } }
    }
}

/// The way in which forms are composed, which depends on the size of their discriminants.
#[derive(Clone, Copy, Debug)]
pub(super) enum Arithmetic {
    /// Many at once, in vectors of `f64`.
    Narrow(Kernel),
    /// One by one, in `i128`.
    Wide,
}

impl Arithmetic {
    /// The fastest way for discriminants up to this size.
    pub fn new(size: i128, kernel: Kernel) -> Self {
        if size <= MAX_NARROW { Self::Narrow(kernel) } else { Self::Wide }
    }

    /// The product of two classes. It costs about ten times as much as one among many.
    pub fn compose(self, f: Form, g: Form) -> Form {
        let mut product = [f];
        match self {
            _ if f.is_identity() => return g,
            Self::Narrow(_) => compose_each::<f64, 1>(&mut product, &[g]),
            Self::Wide => compose_each::<i128, 1>(&mut product, &[g]),
        }
        product[0]
    }

    /// Multiplies each class by its factor. Different pairs may have different discriminants.
    pub fn compose_each(self, forms: &mut [Form], factors: &[Form]) {
        match self {
            Self::Narrow(kernel) if forms.len() > 2 => {
                kernel.enable(
                    #[inline(always)]
                    || compose_each::<f64, LANES>(forms, factors),
                );
            }
            _ => forms.iter_mut().zip(factors).for_each(|(f, &g)| *f = self.compose(*f, g)),
        }
    }

    /// Raises each class to its exponent.
    pub fn powers(self, tasks: impl IntoIterator<Item = (Form, u64)>) -> Vec<Form> {
        let numbered = tasks.into_iter().enumerate();
        let (forms, exponents) =
            numbered.map(|(i, (form, exponent))| (form, (exponent, i))).unzip();
        self.raise_each(forms, exponents)
    }

    /// The work of [`powers`](Self::powers). It is long, and is not generic so that it is compiled once.
    fn raise_each(self, mut forms: Vec<Form>, mut exponents: Vec<(u64, usize)>) -> Vec<Form> {
        // The lanes of a vector wait for the longest exponent, so similar ones go together.
        exponents.sort_unstable_by_key(|&(exponent, _)| exponent);
        match self {
            Self::Narrow(kernel) if forms.len() > 2 => kernel.enable(
                #[inline(always)]
                || raise::<f64, LANES>(&mut forms, &exponents),
            ),
            Self::Narrow(_) => raise::<f64, 1>(&mut forms, &exponents),
            Self::Wide => raise::<i128, 1>(&mut forms, &exponents),
        }
        forms
    }
}

#[inline(always)]
fn compose_each<T: Number, const N: usize>(forms: &mut [Form], factors: &[Form]) {
    for (forms, factors) in forms.chunks_mut(N).zip(factors.chunks(N)) {
        let f = Forms::<T, N>::from_fn(forms.len(), |i| forms[i]);
        let product = f.compose(&Forms::from_fn(forms.len(), |i| factors[i]));
        for (i, form) in forms.iter_mut().enumerate() {
            *form = product.get(i);
        }
    }
}

/// Squares and multiplies, from the top bit down. Each exponent comes with the index of its form.
#[inline(always)]
fn raise<T: Number, const N: usize>(forms: &mut [Form], exponents: &[(u64, usize)]) {
    for tasks in exponents.chunks(N) {
        let base = Forms::<T, N>::from_fn(tasks.len(), |i| forms[tasks[i].1]);
        let identity = Forms::from_fn(tasks.len(), |i| forms[tasks[i].1].identity());
        let exponents: [u64; N] = std::array::from_fn(|i| tasks.get(i).map_or(0, |task| task.0));
        let bits = exponents.iter().fold(0, |bits, exponent| bits | exponent);
        let top = bits.max(1).ilog2();
        let mut power = Forms::select(&exponents, top, &base, &identity);
        // Even steps multiply, and odd ones square. One call serves both, since it is inlined.
        for step in (0..2 * top).rev().filter(|step| step % 2 == 1 || bits >> (step / 2) & 1 == 1) {
            let factor = match step % 2 {
                0 => Forms::select(&exponents, step / 2, &base, &identity),
                _ => power,
            };
            power = power.compose(&factor);
        }
        for (i, &(_, index)) in tasks.iter().enumerate() {
            forms[index] = power.get(i);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primes::primes;
    use num_bigint::BigInt;
    use num_integer::Integer;

    /// Dirichlet's composite in big integers, reduced by Gauss's steps.
    fn by_definition(f: Form, g: Form) -> Form {
        let [a1, b1, a2, b2] = [f.a, f.b, g.a, g.b].map(BigInt::from);
        let d = &b1 * &b1 - 4 * &a1 * f.c;
        let first = a1.extended_gcd(&a2);
        let second = first.gcd.extended_gcd(&((&b1 + &b2) / 2));
        let mut a = &a1 * &a2 / second.gcd.pow(2);
        let mixed = first.x * &a1 * &b2 + first.y * &a2 * &b1;
        let mut b: BigInt = (second.x * mixed + second.y * (&b1 * &b2 + &d) / 2) / second.gcd;
        loop {
            b = &a - (&a - b).mod_floor(&(2 * &a));
            let c: BigInt = (&b * &b - &d) / (4 * &a);
            if a < c || (a == c && b >= BigInt::ZERO) {
                let [a, b, c] = [a, b, c].map(|x| i128::try_from(x).unwrap());
                return Form { a: a as i64, b: b as i64, c };
            }
            (a, b) = (c, -b);
        }
    }

    /// Small forms, large ones, ambiguous ones and the identity, in all pairs.
    #[test]
    fn every_kernel_composes_as_dirichlet_does() {
        let sizes = [15, 84, 5460, 3321607, (1 << 38) - 1, MAX_NARROW - 1, (1 << 112) - 1];
        for size in sizes {
            let mut forms: Vec<Form> =
                primes(40).filter_map(|l| Form::of_prime(-size, l)).take(6).collect();
            for i in 0..20 {
                let last = forms[forms.len() - 1];
                let square = by_definition(last, last);
                forms.push(by_definition(square, forms[i]));
            }
            forms.extend([forms[0].identity(), forms[20].inverse()]);
            let pairs = || forms.iter().flat_map(|&f| forms.iter().map(move |&g| (f, g)));
            let products: Vec<Form> = pairs().map(|(f, g)| by_definition(f, g)).collect();
            let powers_of = |f: Form| {
                std::iter::successors(Some(f.identity()), move |&g| Some(by_definition(f, g)))
            };
            let powers: Vec<Form> = forms.iter().flat_map(|&f| powers_of(f).take(12)).collect();

            let ways = Kernel::available().map(|kernel| Arithmetic::new(size, kernel));
            for arithmetic in ways.chain([Arithmetic::Wide]) {
                let (mut ours, factors): (Vec<_>, Vec<_>) = pairs().unzip();
                arithmetic.compose_each(&mut ours, &factors);
                assert_eq!(ours, products, "{arithmetic:?}, {size}");
                assert!(pairs().map(|(f, g)| arithmetic.compose(f, g)).eq(ours));
                let tasks = forms.iter().flat_map(|&f| (0..12).map(move |k| (f, k)));
                assert_eq!(arithmetic.powers(tasks), powers, "{arithmetic:?}, {size}");
            }
        }
    }
}

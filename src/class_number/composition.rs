//! Composition and reduction of N forms side by side.
//!
//! Each stage is a loop over the N lanes whose body has no branch that the compiler cannot turn into
//! a selection, so with `f64` it runs in vectors. No vector unit divides integers, and a composition
//! is mostly divisions. With `i128` and N = 1 the same code serves the large discriminants.
#![allow(clippy::needless_range_loop, reason = "the lanes of many arrays share one index")]

use super::form::Form;
use std::ops::{Add, Mul, Neg, Sub};

/// A type that holds integers exactly, up to a little more than the size of the discriminant.
pub(super) trait Number:
    Copy
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    fn new(x: i128) -> Self;
    fn get(self) -> i128;
    /// The quotient by a divisor.
    fn exact_quotient(self, divisor: Self) -> Self;
    /// An integer nearest to the quotient.
    fn nearest_quotient(self, divisor: Self) -> Self;
    /// Roughly self·√(x/y).
    fn times_root(self, x: Self, y: Self) -> Self;

    /// The same number, which must fit in an `i64`. This lets the compiler use single words.
    #[inline(always)]
    fn short(self) -> Self {
        self
    }

    /// The [`nearest_quotient`](Self::nearest_quotient) of numbers below 2^62.
    #[inline(always)]
    fn short_quotient(self, divisor: Self) -> Self {
        self.nearest_quotient(divisor)
    }

    /// A residue of least size.
    #[inline(always)]
    fn modulo(self, modulus: Self) -> Self {
        self - self.nearest_quotient(modulus) * modulus
    }
}

impl Number for f64 {
    #[inline(always)]
    fn new(x: i128) -> Self {
        x as i64 as f64
    }
    #[inline(always)]
    fn get(self) -> i128 {
        (self as i64).into()
    }
    #[inline(always)]
    fn exact_quotient(self, divisor: Self) -> Self {
        self / divisor
    }
    #[inline(always)]
    fn nearest_quotient(self, divisor: Self) -> Self {
        // A sum of this size has no bits for a fraction, so adding it rounds a number below 2^51.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        self / divisor + ROUNDER - ROUNDER
    }
    #[inline(always)]
    fn times_root(self, x: Self, y: Self) -> Self {
        self * (x / y).sqrt()
    }
}

impl Number for i128 {
    #[inline(always)]
    fn new(x: i128) -> Self {
        x
    }
    #[inline(always)]
    fn get(self) -> i128 {
        self
    }
    #[inline(always)]
    fn exact_quotient(self, divisor: Self) -> Self {
        // Most terms fit in a word, whose division is one instruction.
        match (i64::try_from(self), i64::try_from(divisor)) {
            (Ok(x), Ok(y)) => (x / y).into(),
            _ => self / divisor,
        }
    }
    #[inline(always)]
    fn nearest_quotient(self, divisor: Self) -> Self {
        // The division rounds towards zero, so half the divisor is added away from zero.
        let half = if (self < 0) == (divisor < 0) { divisor / 2 } else { -divisor / 2 };
        (self + half).exact_quotient(divisor)
    }
    #[inline(always)]
    fn times_root(self, x: Self, y: Self) -> Self {
        self * i128::from((x as f64 / y as i64 as f64).sqrt() as i64)
    }
    #[inline(always)]
    fn short(self) -> Self {
        (self as i64).into()
    }
    #[inline(always)]
    fn short_quotient(self, divisor: Self) -> Self {
        let (x, y) = (self as i64, divisor as i64);
        ((x + (x >> 63 | 1) * (y.abs() / 2)) / y).into()
    }
}

/// The forms a\[i\]·x² + b\[i\]·xy + c\[i\]·y².
#[derive(Clone, Copy)]
pub(super) struct Forms<T, const N: usize> {
    pub a: [T; N],
    pub b: [T; N],
    pub c: [T; N],
}

impl<T: Number, const N: usize> Forms<T, N> {
    /// The lanes from `len` on hold x² + y².
    #[inline(always)]
    pub fn from_fn(len: usize, form: impl Fn(usize) -> Form) -> Self {
        let mut forms = Self { a: [T::new(1); N], b: [T::new(0); N], c: [T::new(1); N] };
        for i in 0..len.min(N) {
            let Form { a, b, c } = form(i);
            forms.set(i, [T::new(a.into()), T::new(b.into()), T::new(c)]);
        }
        forms
    }

    #[inline(always)]
    pub fn get(&self, i: usize) -> Form {
        Form { a: self.a[i].get() as i64, b: self.b[i].get() as i64, c: self.c[i].get() }
    }

    #[inline(always)]
    fn lane(&self, i: usize) -> [T; 3] {
        [self.a[i], self.b[i], self.c[i]]
    }

    #[inline(always)]
    fn set(&mut self, i: usize, [a, b, c]: [T; 3]) {
        (self.a[i], self.b[i], self.c[i]) = (a, b, c);
    }

    /// The lanes of `ones` whose word has this bit, and the others of `zeros`.
    #[inline(always)]
    pub fn select(words: &[u64; N], bit: u32, ones: &Self, zeros: &Self) -> Self {
        let mut forms = *zeros;
        for i in 0..N {
            forms.set(i, choose(words[i] >> bit & 1 == 1, ones.lane(i), zeros.lane(i)));
        }
        forms
    }

    /// The reduced products, by Shanks's NUCOMP (Cohen, "A course in computational algebraic number
    /// theory", section 5.4).
    ///
    /// Let a₁ ≥ a₂, s = (b₁ + b₂)/2, m = (b₂ − b₁)/2, and
    ///
    /// ```text
    /// e = gcd(a₁, a₂) ≡ u·a₂ mod a₁        d = gcd(e, s) = w·s + z·e
    /// v₁ = a₁/d,  v₂ = a₂/d                r = −(u·m·z + w·c₂) mod v₁
    /// ```
    ///
    /// On the lattice x ≡ r·y mod v₁, Dirichlet's composite is
    ///
    /// ```text
    /// (v₂x² + b₂xy + d·c₂y²)/v₁ = x·M + y·S,    M = (v₂x + m·y)/v₁,  S = (s·x + d·c₂y)/v₁.
    /// ```
    ///
    /// Half of Euclid's algorithm on (v₁, r) finds a basis on which that is almost reduced, so no
    /// term outgrows the discriminant.
    #[inline(always)]
    pub fn compose(&self, other: &Self) -> Self {
        let (zero, two) = (T::new(0), T::new(2));
        let (mut f1, mut f2) = (*self, *other);
        for i in 0..N {
            let (f, g) = (self.lane(i), other.lane(i));
            f1.set(i, choose(f[0] >= g[0], f, g));
            f2.set(i, choose(f[0] >= g[0], g, f));
        }

        let Euclid { x0: e, y0: u, .. } = Euclid::run(f1.a, f2.a, &[zero; N]);
        let [mut s, mut s_mod_e] = [[zero; N]; 2];
        for i in 0..N {
            s[i] = (f1.b[i] + f2.b[i]).exact_quotient(two);
            s_mod_e[i] = s[i].modulo(e[i]);
        }
        let Euclid { x0: mut d, y0: w, .. } = Euclid::run(e, s_mod_e, &[zero; N]);

        let [mut v1, mut r, mut bound] = [[zero; N]; 3];
        for i in 0..N {
            let [positive, w] = choose(d[i] > zero, [d[i], w[i]], [-d[i], -w[i]]);
            d[i] = positive;
            v1[i] = f1.a[i].exact_quotient(d[i]);
            let (m, z) = (f2.b[i] - s[i], (d[i] - w * s[i]).exact_quotient(e[i]));
            r[i] = -((u[i] * m).modulo(v1[i]) * z + w * f2.c[i].modulo(v1[i])).modulo(v1[i]);
            // The terms in x² and y² are about equal where x² is this.
            bound[i] = f1.a[i].times_root(f2.c[i], f2.a[i]);
        }

        let Euclid { x0, y0, x1, y1 } = Euclid::run(v1, r, &bound);
        let mut product = f1;
        for i in 0..N {
            let (v2, m) = (f2.a[i].exact_quotient(d[i]), f2.b[i] - s[i]);
            let m0 = (v2 * x0[i] + m * y0[i]).exact_quotient(v1[i]);
            let m1 = (v2 * x1[i] + m * y1[i]).exact_quotient(v1[i]);
            let s0 = (s[i] * x0[i] + d[i] * f2.c[i] * y0[i]).exact_quotient(v1[i]);
            let s1 = (s[i] * x1[i] + d[i] * f2.c[i] * y1[i]).exact_quotient(v1[i]);
            let b = -two * (x0[i] * m1 + y0[i] * s1) - f1.b[i];
            product.set(i, [x1[i] * m1 + y1[i] * s1, b, x0[i] * m0 + y0[i] * s0]);
        }
        product.reduce();
        product
    }

    /// Gauss's reduction, to |b| ≤ a ≤ c, with b ≥ 0 if either is an equality.
    #[inline(always)]
    pub fn reduce(&mut self) {
        let mut unfinished = true;
        while std::mem::take(&mut unfinished) {
            for i in 0..N {
                // The substitution x → x − k·y, and then (x, y) → (−y, x) if that lowers a.
                let [a, b, c] = self.lane(i);
                let k = b.nearest_quotient(a + a);
                let (b, c) = (b - k * (a + a), c - k * (b - k * a));
                self.set(i, choose(c < a, [c, -b, a], [a, b, c]));
                unfinished |= c < a;
            }
        }
        for i in 0..N {
            let [a, b, c] = self.lane(i);
            self.b[i] = if (b < T::new(0)) & ((b == -a) | (a == c)) { -b } else { b };
        }
    }
}

/// Entry by entry, because a choice between whole arrays is compiled as a branch.
#[inline(always)]
fn choose<T: Copy, const K: usize>(condition: bool, mut yes: [T; K], no: [T; K]) -> [T; K] {
    for k in 0..K {
        yes[k] = if condition { yes[k] } else { no[k] };
    }
    yes
}

/// A basis (x₀, y₀), (x₁, y₁) of the lattice x ≡ r·y mod v, with x₀y₁ − x₁y₀ = v.
struct Euclid<T, const N: usize> {
    x0: [T; N],
    y0: [T; N],
    x1: [T; N],
    y1: [T; N],
}

impl<T: Number, const N: usize> Euclid<T, N> {
    /// Euclid's algorithm with least remainders, from (v, 0) and (r, 1) until x₁² ≤ `bound`.
    ///
    /// With the bound 0, x₀ is ±gcd(v, r). No term outgrows v and r, which are below 2^62.
    #[inline(always)]
    fn run(v: [T; N], r: [T; N], bound: &[T; N]) -> Self {
        let (mut x0, mut y0, mut x1, mut y1) = (v, [T::new(0); N], r, [T::new(1); N]);
        let mut unfinished = false;
        for i in 0..N {
            (x0[i], x1[i]) = (v[i].short(), r[i].short());
            unfinished |= x1[i] * x1[i] > bound[i];
        }
        while std::mem::take(&mut unfinished) {
            for i in 0..N {
                // A lane that has finished keeps its basis. With N = 1 there is no such lane, so
                // only an `f64` is ever divided by zero.
                let k = x0[i].short_quotient(x1[i]);
                let next = [x1[i], y1[i], (k * x1[i] - x0[i]).short(), (k * y1[i] - y0[i]).short()];
                let last = [x0[i], y0[i], x1[i], y1[i]];
                [x0[i], y0[i], x1[i], y1[i]] =
                    choose(N == 1 || x1[i] * x1[i] > bound[i], next, last);
                unfinished |= x1[i].short() * x1[i].short() > bound[i];
            }
        }
        Self { x0, y0, x1, y1 }
    }
}

//! Cuts the elements that can meet the goal into affine subspaces, the *cubes*.
//!
//! The goal fixes the trace: only elements of trace 0 climb at all. Each *group* of blocks is a
//! coset of one subspace among those of that trace. In characteristic 2 the second step needs Q(a) = Tr(u³ + u) = 0, where u² + u = a. That is a
//! quadratic form with polar form Tr(ab), so it is affine on the cosets of an isotropic subspace,
//! and a cube need cover only the half of its coset where Q vanishes.

use super::Shape;
use crate::field::{DynGf, RuntimeField};
use crate::search::sieve::{combine, traceless_parts, unit_trace};
use crate::{Field, FiniteField, SeededRng};
use rand_core::Rng;

/// The points `origin + Σ x_i·axes[i]`, all given by their coefficients.
pub(super) struct Cube {
    pub origin: Vec<u8>,
    pub axes: Vec<Vec<u8>>,
}

/// A basis of the elements of trace 0, in two parts.
pub(super) struct Space {
    field: RuntimeField,
    /// An element of the trace that is wanted.
    base: Vec<u8>,
    /// Spans a group. If `isotropic`, it has one vector more than a cube has axes.
    inner: Vec<Vec<u8>>,
    outer: Vec<Vec<u8>>,
    isotropic: bool,
    /// Moves each cube's origin within the cube, so that the seed matters even if there is one group.
    shift: Vec<u8>,
}

/// An element of this trace, and a basis of trace 0 whose first `isotropic` vectors are isotropic.
fn split<F: FiniteField>(field: Field<F>, trace: u8, isotropic: usize) -> (Vec<u8>, Vec<Vec<u8>>) {
    let mut basis: Vec<F> = traceless_parts(field).filter(|&e| e != field.zero()).collect();
    isolate(&mut basis, isotropic);
    let base = unit_trace(field) * field.constant(trace.into());
    (base.coefficients(), basis.iter().map(F::coefficients).collect())
}

/// Reorders and mixes a basis so that Tr(ab) = 0 for any two of its first `count` vectors.
fn isolate<F: FiniteField>(basis: &mut [F], count: usize) {
    let mut end = basis.len();
    for i in 0..count {
        let (vector, rest) = (basis[i], &mut basis[i + 1..end]);
        let pairs = |other: &F| (vector * *other).trace() != 0;
        if let Some(place) = rest.iter().position(pairs) {
            rest[place..].rotate_left(1);
            let (&mut partner, rest) = rest.split_last_mut().expect("it holds the partner");
            rest.iter_mut().filter(|other| pairs(other)).for_each(|other| *other += partner);
            end -= 1;
        }
    }
}

impl Space {
    /// Isotropic cubes need p = 2, trace 0 and at most (n − 1)/2 − 1 axes.
    pub fn new(
        field: RuntimeField,
        Shape { axes, isotropic, .. }: Shape,
        trace: u8,
        seed: u64,
    ) -> Self {
        let (p, count) = (field.modulus().characteristic(), axes + usize::from(isotropic));
        let (base, mut inner) = match field.binary() {
            Ok(field) => split(field, trace, if isotropic { count } else { 0 }),
            Err(_) => split(field.ternary().expect("p is 2 or 3"), trace, 0),
        };
        let (outer, mut rng) = (inner.split_off(count), SeededRng::new(!seed));
        let shift = (0..axes).map(|_| (rng.next_u64() % u64::from(p)) as u8).collect();
        Self { field, base, inner, outer, isotropic, shift }
    }

    pub fn field(&self) -> &RuntimeField {
        &self.field
    }

    /// The number of digits that name a group.
    pub fn group_digits(&self) -> usize {
        self.outer.len()
    }

    /// The cubes of a group: one, except on the rare cosets where Q is constant.
    pub fn cubes(&self, group: &[u8]) -> Vec<Cube> {
        let p = self.field.modulus().characteristic();
        let coset = Cube {
            origin: combine(p, &self.base, &self.outer, group.iter().copied()),
            axes: self.inner.clone(),
        };
        let mut cubes = if self.isotropic { self.where_form_vanishes(coset) } else { vec![coset] };
        for cube in &mut cubes {
            cube.origin = combine(p, &cube.origin, &cube.axes, self.shift.iter().copied());
        }
        cubes
    }

    fn where_form_vanishes(&self, Cube { origin, mut axes }: Cube) -> Vec<Cube> {
        let field = self.field.binary().expect("the form exists in characteristic 2");
        let form = |a: &[u8]| {
            let u = DynGf::<2>::from_fn(field.context(), |i| a[i])
                .solve_artin_schreier()
                .expect("its trace is zero");
            (u * u.square() + u).trace()
        };
        let plus = |a: &[u8], b: &Vec<u8>, digit| combine(2, a, std::slice::from_ref(b), [digit]);
        let slope = |axis: &Vec<u8>| form(&plus(&origin, axis, 1)) ^ form(&origin);
        let pivot = axes.remove(axes.iter().position(|axis| slope(axis) == 1).unwrap_or(0));
        let axes: Vec<_> = axes.iter().map(|axis| plus(axis, &pivot, slope(axis))).collect();
        let halves = [0, 1].map(|digit| plus(&origin, &pivot, digit)).into_iter();
        halves
            .filter(|origin| form(origin) == 0)
            .map(|origin| Cube { origin, axes: axes.clone() })
            .collect()
    }
}

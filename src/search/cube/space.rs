//! Cuts the elements that can climb into affine subspaces, the *cubes*.
//!
//! Only elements of trace 0 climb at all. Each *group* of blocks is a coset of one subspace of
//! those. In characteristic 2 the next step needs Q(a) = Tr(u³ + u) = 0, where u² + u = a. That is a
//! quadratic form with polar form Tr(ab), so it is affine on the cosets of an isotropic subspace,
//! and a cube need cover only the half of its coset where Q vanishes.

use crate::field::{DynGf, RuntimeField};
use crate::search::sieve::combine;
use crate::{FiniteField, SeededRng};
use rand_core::Rng;

/// The points `origin + Σ x_i·axes[i]`, all given by their coefficients.
pub(super) struct Cube {
    pub origin: Vec<u8>,
    pub axes: Vec<Vec<u8>>,
}

/// A basis of the elements of trace 0, in two parts.
pub(super) struct Space {
    field: RuntimeField,
    /// Spans a group. If `isotropic`, it has one vector more than a cube has axes.
    inner: Vec<Vec<u8>>,
    outer: Vec<Vec<u8>>,
    isotropic: bool,
    /// Moves each cube's origin within the cube, so that the seed matters even if there is one group.
    shift: Vec<u8>,
}

fn traceless_basis<F: FiniteField>(field: crate::Field<F>) -> Vec<F> {
    let pivot = field.basis().find(|e| e.trace() != 0).expect("the trace is not zero");
    let traceless = |e: F| e - pivot * field.constant((e.trace() * pivot.trace()).into());
    field.basis().filter(|&e| e != pivot).map(traceless).collect()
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
    /// For cubes with this many axes: at most (n − 1)/2 − 1 if `isotropic`, which needs p = 2.
    pub fn new(field: RuntimeField, axes: usize, isotropic: bool, seed: u64) -> Self {
        let (p, count) = (field.modulus().characteristic(), axes + usize::from(isotropic));
        let mut inner: Vec<_> = match (field.binary(), field.ternary()) {
            (Ok(field), _) => {
                let mut basis = traceless_basis(field);
                isolate(&mut basis, if isotropic { count } else { 0 });
                basis.iter().map(FiniteField::coefficients).collect()
            }
            (_, field) => {
                field.into_iter().flat_map(traceless_basis).map(|e| e.coefficients()).collect()
            }
        };
        let (outer, mut rng) = (inner.split_off(count), SeededRng::new(!seed));
        let shift = (0..axes).map(|_| (rng.next_u64() % u64::from(p)) as u8).collect();
        Self { field, inner, outer, isotropic, shift }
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
        let (p, n) = (self.field.modulus().characteristic(), self.field.modulus().degree());
        let coset = Cube {
            origin: combine(p, &vec![0; n], &self.outer, group.iter().copied()),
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

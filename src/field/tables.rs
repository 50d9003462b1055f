//! What is computed once for a field. The big tables are built on first use.

use super::linear::{LinearMap, right_inverse};
use super::{Modulus, vector};
use crate::arch::{Kernel, Limb, MAX_LIMBS, Ring, Trits};
use std::sync::OnceLock;

/// The constants of one field, shared by its compile-time and run-time forms.
pub struct Tables<W> {
    pub(super) modulus: Modulus,
    pub(super) ring: Ring<W>,
    /// Digit i is Tr(t^i).
    pub(super) traces: [W; MAX_LIMBS],
    frobenius: OnceLock<LinearMap<W>>,
    pth_root: OnceLock<LinearMap<W>>,
    solver: OnceLock<LinearMap<W>>,
}

impl<W: Limb> Tables<W> {
    pub(super) fn new(modulus: Modulus, kernel: Kernel) -> Self {
        let (f, n, p) = (modulus.coefficients(), modulus.degree(), W::P as usize);
        // Newton's identities give the power sums of the roots of f.
        let mut sums = vec![n % p];
        for k in 1..n {
            let lower: usize = (1..k).map(|i| usize::from(f[n - i]) * sums[k - i]).sum();
            sums.push((lower + k * usize::from(f[n - k])) * (p - 1) % p);
        }
        let mut traces = [W::ZERO; MAX_LIMBS];
        vector::fill(&mut traces, n, |i| sums[i] as u8);
        Self {
            ring: Ring::new(&f[..n], kernel),
            modulus,
            traces,
            frobenius: OnceLock::new(),
            pth_root: OnceLock::new(),
            solver: OnceLock::new(),
        }
    }

    #[inline]
    pub(super) fn frobenius(&self) -> &LinearMap<W> {
        self.frobenius.get_or_init(|| LinearMap::new(&self.frobenius_images()))
    }

    #[inline]
    pub(super) fn pth_root(&self) -> &LinearMap<W> {
        self.pth_root.get_or_init(|| LinearMap::new(&right_inverse(&self.frobenius_images())))
    }

    /// Sends each b of trace zero to the root of x^p − x = b that has no constant term.
    #[inline]
    pub(super) fn solver(&self) -> &LinearMap<W> {
        self.solver.get_or_init(|| {
            let mut images = self.frobenius_images();
            for (i, image) in images.iter_mut().enumerate() {
                image[i / 64] = image[i / 64].sub(W::single(i % 64, 1));
            }
            LinearMap::new(&right_inverse(&images))
        })
    }

    fn frobenius_images(&self) -> Vec<Vec<W>> {
        let mut power = vector::unit(0, self.ring.limbs());
        let next = |_| {
            let image = power.clone();
            (0..W::P).for_each(|_| _ = self.ring.shift(&mut power));
            image
        };
        (0..self.ring.degree()).map(next).collect()
    }
}

impl<W> PartialEq for Tables<W> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.modulus == other.modulus
    }
}

impl<W> Eq for Tables<W> {}

impl<W> std::fmt::Debug for Tables<W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.modulus.fmt(f)
    }
}

/// The tables of a field of either characteristic.
#[derive(Debug, PartialEq, Eq)]
pub enum AnyTables {
    Binary(Box<Tables<u64>>),
    Ternary(Box<Tables<Trits>>),
}

impl AnyTables {
    pub(super) fn new(modulus: Modulus, kernel: Kernel) -> Self {
        match modulus.characteristic() {
            2 => Self::Binary(Box::new(Tables::new(modulus, kernel))),
            _ => Self::Ternary(Box::new(Tables::new(modulus, kernel))),
        }
    }

    pub(super) fn modulus(&self) -> &Modulus {
        match self {
            Self::Binary(tables) => &tables.modulus,
            Self::Ternary(tables) => &tables.modulus,
        }
    }
}

/// A limb whose tables an [`AnyTables`] can hold.
pub trait Stored: Limb {
    fn select(tables: &AnyTables) -> Option<&Tables<Self>>;
}

impl Stored for u64 {
    #[inline(always)]
    fn select(tables: &AnyTables) -> Option<&Tables<Self>> {
        if let AnyTables::Binary(tables) = tables { Some(tables) } else { None }
    }
}

impl Stored for Trits {
    #[inline(always)]
    fn select(tables: &AnyTables) -> Option<&Tables<Self>> {
        if let AnyTables::Ternary(tables) = tables { Some(tables) } else { None }
    }
}

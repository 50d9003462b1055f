//! Every Kloosterman sum of a field at once.
//!
//! Give each x the coordinates wᵢ = Tr(tⁱx), which are those in the dual of the polynomial basis. Then
//! Tr(ax) is the dot product of w and the coefficients of a. So K is the Fourier transform of
//! ζ^Tr(1/x) as a function of w, and the transform leaves K(a) at the integer of a.

use crate::field::index_of;
use crate::machine::check_memory;
use crate::{Error, Field, FiniteField, Kernel, fourier, sliced};
use std::{fmt, ops::ControlFlow};

/// K(a) for every a of a field. [`spectrum`] makes one.
#[derive(Clone)]
pub struct Spectrum<F: FiniteField> {
    field: Field<F>,
    /// K(a) stands at the integer of a.
    sums: Vec<i32>,
}

/// Computes K(a) for every a, by the fast Walsh–Hadamard transform or its ternary analogue.
///
/// That takes about n·q additions on one thread, and 4 bytes an element.
///
/// ```
/// use kloosterman::sum::spectrum;
/// use kloosterman::{Field, Gf2};
///
/// let field = Field::<Gf2<5>>::new()?;
/// let spectrum = spectrum(field)?;
/// assert_eq!(spectrum.get(field.one())?, 12);
/// assert_eq!(spectrum.iter().filter(|&(_, sum)| sum == 0).count(), 5);
/// assert_eq!(spectrum.histogram(), [(-8, 5), (-4, 5), (0, 5), (4, 10), (8, 5), (12, 1)]);
/// # Ok::<(), kloosterman::Error>(())
/// ```
///
/// # Errors
/// If there is too little memory. The refusal comes at once, and tells the size needed.
pub fn spectrum<F: FiniteField>(field: Field<F>) -> Result<Spectrum<F>, Error> {
    let spectrum = spectrum_with(field, |_| ControlFlow::Continue(()))?;
    Ok(spectrum.expect("nothing asked for a stop"))
}

/// [`spectrum`], which tells `report` the fraction done after each half million elements, and returns
/// `None` as soon as that breaks.
///
/// # Errors
/// If there is too little memory.
pub fn spectrum_with<F: FiniteField>(
    field: Field<F>,
    mut report: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<Option<Spectrum<F>>, Error> {
    const STEPS_PER_REPORT: usize = 1 << 19;
    let (p, n) = (F::CHARACTERISTIC, field.degree());
    let bytes = f64::from(p).powi(n as i32) * size_of::<i32>() as f64;
    check_memory(&format!("the spectrum of {field}"), bytes)?;
    let (q, kernel, mut done) = ((p as usize).pow(n as u32), Kernel::current(), 0);
    // The exponent of 1/x is q − 2, except in GF(2), where that would make 0^(q − 2) = 1.
    let inverse = (field.one(), (q as u64 - 2).max(1));
    let mut basis = field.dual_basis();
    fourier::arrange(p, &mut basis);
    let mut next = sliced::tabulator(kernel, &[inverse], &basis);
    let sums = fourier::integers(kernel, (p, q), &mut |values| {
        next(values);
        done += values.len();
        if done % STEPS_PER_REPORT >= values.len() {
            return ControlFlow::Continue(());
        }
        report(done as f64 / q as f64)
    });
    Ok(sums.continue_value().map(|sums| Spectrum { field, sums }))
}

impl<F: FiniteField> Spectrum<F> {
    /// The field.
    pub fn field(&self) -> Field<F> {
        self.field
    }

    /// K(a), which includes the +1, so that K(0) = 0.
    ///
    /// # Errors
    /// If a is of another field.
    pub fn get(&self, a: F) -> Result<i64, Error> {
        self.field.check(a)?;
        Ok(self.sums[index_of(a)].into())
    }

    /// Each a ≠ 0 with K(a), in the order of [`Field::elements`].
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (F, i64)> {
        let p = F::CHARACTERISTIC as usize;
        let (basis, mut a): (Vec<F>, F) = (self.field.basis().collect(), self.field.zero());
        self.sums.iter().enumerate().skip(1).map(move |(mut index, &sum)| {
            // Counting adds 1 to the lowest digit, and to each that a carry reaches.
            for &power in &basis {
                a += power;
                if index % p != 0 {
                    break;
                }
                index /= p;
            }
            (a, sum.into())
        })
    }

    /// All sums without a copy: K(a) stands at the [integer](FiniteField::to_integer) of a.
    pub fn into_vec(self) -> Vec<i32> {
        self.sums
    }

    /// Each value that K takes over a ≠ 0, in rising order, with how often it does.
    pub fn histogram(&self) -> Vec<(i64, u64)> {
        histogram(&self.sums)
    }
}

fn histogram(sums: &[i32]) -> Vec<(i64, u64)> {
    // Weil's bound is |K − 1| ≤ 2√q.
    let bound = (4 * sums.len() as i64).isqrt() + 1;
    let mut counts = vec![0; 2 * bound as usize + 1];
    for &sum in &sums[1..] {
        counts[(i64::from(sum) + bound) as usize] += 1;
    }
    (-bound..).zip(counts).filter(|&(_, count)| count != 0).collect()
}

impl<F: FiniteField> fmt::Debug for Spectrum<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Spectrum").field("field", &self.field).finish_non_exhaustive()
    }
}

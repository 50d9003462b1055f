//! Z_q for several elements at once, one in each lane of a vector.
//!
//! No operation looks across lanes, so the textbook methods keep the vectors full, and in small fields
//! they beat a Fourier transform. Here Z_q is Z_p\[t\]/(F), where F lifts the least modulus with the
//! coefficients 0 and ±1. That F is sparse, so a reduction costs little. The maps σ⁻¹ and
//! g ↦ (Tr(g·tⁱ))ᵢ are matrices. Elements of a field with another modulus enter by an isomorphism,
//! which does not change their sums.

use super::arithmetic::Arithmetic;
use super::extension::ResidueField;
use super::lanes::{BAND, Band, NewRowLoops, RowLoops};
use super::newton::{Derivative, Solver};
use super::poly::{Layout, Poly};
use crate::arch::padic::{Base, Processor, Term};
use crate::field::{Isomorphism, RuntimeField, Size, Supported};
use crate::{FiniteField, Kernel, Modulus};
use std::cell::RefCell;

/// The greatest degree of a batch, in either characteristic.
const MAX_DEGREE: usize = 240;

/// Whether this many sums repay the constants of a batch.
pub(super) fn pays(modulus: &Modulus, count: usize, kernel: Kernel) -> bool {
    let (p, n) = (modulus.characteristic(), modulus.degree());
    // A batch takes about n³ steps for each sum, and a single sum fewer. These are the measured degrees
    // at which the two meet for p = 2. For p = 3 they are about two thirds of that.
    let break_even = if kernel == Kernel::Avx512 { MAX_DEGREE } else { 168 };
    let is_least = || Modulus::least(p, n).is_ok_and(|least| least == *modulus);
    (2..=2 * break_even / p as usize).contains(&n)
        && count >= n.max(32)
        && (count >= 512 || is_least())
}

/// The field with the least modulus, and the way into it.
pub(super) struct SparseForm {
    modulus: Modulus,
    residues: ResidueField,
    /// The images of 1, t, t², … of the user's field, if that has another modulus.
    images: Option<Vec<Vec<u8>>>,
}

impl SparseForm {
    /// Being generic, this is compiled only into programs that ask for many sums.
    pub(super) fn new<const P: u32>(given: Modulus) -> Self
    where
        Size<P, MAX_DEGREE>: Supported,
    {
        let modulus = Modulus::least(P, given.degree()).expect("the field exists");
        let runtimes = [&given, &modulus].map(|modulus| RuntimeField::new(modulus.clone()));
        let [from, to] = runtimes.each_ref().map(|runtime| runtime.field::<P, MAX_DEGREE>());
        let [from, to] = [from, to].map(|field| field.expect("the degree is within the limit"));
        let images = (given != modulus).then(|| {
            let isomorphism = Isomorphism::new(from, to).expect("the fields have one size");
            from.basis().map(|power| isomorphism.map(power).coefficients()).collect()
        });
        Self { modulus, residues: ResidueField::new(to), images }
    }

    /// The coefficients of F below t^n.
    fn low(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.residues.low.iter().map(|&digit| [0.0, 1.0, -1.0][usize::from(digit)]).enumerate()
    }

    /// A bound on the coefficients of a product modulo F, if those of its factors are at most 1.
    fn growth(&self) -> f64 {
        let n = self.modulus.degree();
        let mut bounds: Vec<f64> = (1..2 * n).map(|k| k.min(2 * n - k) as f64).collect();
        for k in (n..2 * n - 1).rev() {
            self.low()
                .for_each(|(i, coefficient)| bounds[k - n + i] += coefficient.abs() * bounds[k]);
        }
        bounds.into_iter().fold(0.0, f64::max)
    }

    /// Tr(t^k) for k < 2n − 1. These are the power sums of the roots of F, by Newton's identities.
    fn traces(&self) -> Vec<f64> {
        let n = self.modulus.degree();
        let mut sums = vec![n as f64];
        for k in 1..2 * n - 1 {
            let earlier = |j: usize| if j == k { k as f64 } else { sums[k - j] };
            let terms = self.low().filter(|&(i, _)| n - i <= k).map(|(i, c)| c * earlier(n - i));
            sums.push(-terms.sum::<f64>());
        }
        sums
    }
}

/// A square matrix over Z_p, with one list of bands for each limb.
struct Matrix(Vec<Vec<Band>>);

impl Matrix {
    /// `entry(limb, row, column)` is at most B/2.
    fn new(n: usize, limbs: usize, entry: &dyn Fn(usize, usize, usize) -> f64) -> Self {
        let bands = |limb| {
            (0..n).step_by(BAND).map(move |top| {
                Band::new(n, &|row, column| {
                    if top + row < n { entry(limb, top + row, column) } else { 0.0 }
                })
            })
        };
        Self((0..limbs).map(|limb| bands(limb).collect()).collect())
    }
}

/// What all threads share.
pub(super) struct BatchConstants {
    modulus: Modulus,
    kernel: Kernel,
    layout: Layout,
    digits: usize,
    isomorphism: Option<Matrix>,
    /// Entry j is σ^(−2^j), for each 2^j below the digits of a limb. All but the first have one limb.
    inverse_frobenius: Vec<Matrix>,
    trace_form: Matrix,
}

impl BatchConstants {
    pub(super) fn new(form: &SparseForm, digits: usize, kernel: Kernel) -> Self {
        let (modulus, (p, n)) = (form.modulus.clone(), form.residues.size());
        let lanes = kernel.with_vectors(NewRowLoops(&modulus)).lanes();
        // A step of plain iteration takes two products for p = 2 and five for p = 3, so for p = 3
        // Newton's method pays sooner.
        let plain_digits = if p == 2 { 12 } else { 4 };
        let layout = |digits: usize| {
            let (base, processor) =
                (Base::new((p as i64).pow(digits as u32)), Processor::new(kernel));
            Layout { p, digits, base, width: (n * lanes).div_ceil(4), processor, plain_digits }
        };
        let growth = form.growth();
        let is_exact = |layout: &Layout| {
            // A limb of a result sums up to `limbs` products of rows, for each of two pairs. For p = 2 a
            // second pair comes only in a derivative, which has half the limbs, rounded up.
            let limbs = layout.limbs(digits);
            let products = if p == 2 { limbs.next_multiple_of(2) } else { 2 * limbs };
            // Each level of Karatsuba's method halves the length and doubles the entries. There are at
            // most three, and to join their products at most doubles the bound again.
            let karatsuba = 16.0 * n.next_multiple_of(8) as f64;
            let entry = (layout.base.value() / 2 + 1) as f64;
            (products as f64 * growth).max(karatsuba) * entry * entry < (1u64 << 52) as f64
        };
        let layouts = (1..=(1usize << 24).ilog(p) as usize).rev().map(layout);
        let layout = { layouts }.find(is_exact).expect("one digit a limb always fits");
        let traces = form.traces();
        assert!(traces.iter().all(|trace| trace.abs() <= (layout.base.value() / 2) as f64));
        let isomorphism = (form.images.as_ref())
            .map(|images| Matrix::new(n, 1, &|_, row, column| images[column][row].into()));
        let trace_form = Matrix::new(n, 1, &|_, row, column| traces[row + column]);
        let inverse_frobenius = Vec::new();
        let mut constants =
            Self { modulus, kernel, layout, digits, isomorphism, inverse_frobenius, trace_form };
        constants.inverse_frobenius = Batch::new(&constants).frobenius_matrices(form);
        constants
    }
}

/// One thread's Z_q.
pub(super) struct Batch<'c> {
    constants: &'c BatchConstants,
    loops: RefCell<Box<dyn RowLoops>>,
    lanes: usize,
    one: Poly,
}

impl<'c> Batch<'c> {
    pub(super) fn new(constants: &'c BatchConstants) -> Self {
        let loops = constants.kernel.with_vectors(NewRowLoops(&constants.modulus));
        let (lanes, mut one) =
            (loops.lanes(), constants.layout.zero(constants.modulus.degree(), 1));
        one.row_mut(0)[..lanes].fill(1.0);
        Self { constants, loops: RefCell::new(loops), lanes, one }
    }

    /// Elements of one limb, from their coefficients in the user's field. Idle lanes get 0.
    pub(super) fn elements(&self, elements: &[Vec<u8>]) -> Poly {
        let a = self.interleaved(elements);
        self.constants.isomorphism.as_ref().map(|matrix| self.image(matrix, &a, 1)).unwrap_or(a)
    }

    fn interleaved(&self, elements: &[Vec<u8>]) -> Poly {
        let mut a = self.layout().zero(self.one.len, 1);
        for (lane, digits) in elements.iter().enumerate() {
            let entries = a.row_mut(0)[lane..].iter_mut().step_by(self.lanes);
            entries.zip(digits).for_each(|(entry, &digit)| *entry = digit.into());
        }
        a
    }

    /// The matrices of σ⁻¹, σ⁻², σ⁻⁴, …. The columns of the matrix of an automorphism are
    /// the powers of the image of t.
    fn frobenius_matrices(&self, form: &SparseForm) -> Vec<Matrix> {
        let (n, layout) = (self.one.len, self.layout());
        let (mut c, mut limbs, mut matrices) =
            (self.root(form), layout.limbs(self.digits()), Vec::new());
        loop {
            let (mut power, mut columns) = (self.sum(&[self.one.times(1)], limbs), Vec::new());
            for _ in 0..n {
                (0..limbs).for_each(|limb| {
                    columns.extend(power.row(limb).iter().step_by(self.lanes).take(n))
                });
                power = self.mul(&[[&power, &c]], limbs);
            }
            let matrix = Matrix::new(n, limbs, &|limb, row, column| {
                columns[(column * limbs + limb) * n + row]
            });
            (c, limbs) = (self.image(&matrix, &c, 1), 1);
            matrices.push(matrix);
            if 1 << matrices.len() >= layout.digits.min(self.digits()) {
                return matrices;
            }
        }
    }

    /// c = σ⁻¹(t) in the first lane. That is the root of F which is congruent to the p-th root of t.
    /// Newton's method finds it, together with s = −1/F′(c).
    fn root(&self, form: &SparseForm) -> Poly {
        let (n, digits) = (self.one.len, self.digits());
        let [mut c, mut s] = [&form.residues.root, &form.residues.scale]
            .map(|digits| self.interleaved(std::slice::from_ref(digits)));
        for known in (0..usize::BITS).map(|step| 1 << step).take_while(|&known| known < digits) {
            let limbs = self.layout().limbs(digits.min(2 * known));
            let times = |a: &Poly, b: &Poly| self.mul(&[[a, b]], limbs);
            let power = |exponent: usize| {
                (0..usize::BITS - exponent.leading_zeros()).rev().fold(
                    self.operand(&self.one, 1),
                    |x, bit| {
                        let square = times(&x, &x);
                        if exponent >> bit & 1 == 1 { times(&square, &c) } else { square }
                    },
                )
            };
            let (mut value, mut slope) = (self.layout().zero(n, 1), self.layout().zero(n, 1));
            for (i, coefficient) in form.low().filter(|term| term.1 != 0.0).chain([(n, 1.0)]) {
                let below = power(i.saturating_sub(1));
                let term = if i == 0 { power(0) } else { times(&below, &c) };
                value = self.sum(&[value.times(1), term.times(coefficient as i32)], limbs);
                slope =
                    self.sum(&[slope.times(1), below.times(coefficient as i32 * i as i32)], limbs);
            }
            let error = self.sum_of_products(&[[&s, &slope]], &[self.one.times(1)], limbs);
            s = self.sum_of_products(&[[&s, &error]], &[s.times(1)], limbs);
            c = self.sum_of_products(&[[&s, &value]], &[c.times(1)], limbs);
        }
        c
    }

    /// Solves d = c + a·σ⁻¹(d) + b·d within one limb, in a number of steps that is logarithmic in the
    /// digits (Lercier and Lubicz).
    ///
    /// After a division by 1 − b the equation is d = c + T(d), with T(d) = a·σ⁻¹(d). Its solution is
    /// (1 + T)(1 + T²)(1 + T⁴)⋯c. The power T^k is d ↦ a_k·σ^(−k)(d), where a_2k = a_k·σ^(−k)(a_k) is a
    /// multiple of p^(2k), and so soon vanishes.
    fn solver(&self, a: &Poly, b: &Poly, valuation: usize, digits: usize) -> Box<Solver<'_>> {
        // 1/(1 − b) is (1 + b)(1 + b²)(1 + b⁴)⋯.
        let (mut inverse, mut power) =
            (self.sum(&[self.one.times(1), b.times(1)], 1), self.operand(b, 1));
        for _ in (1..usize::BITS).take_while(|&step| valuation << step < digits) {
            power = self.mul(&[[&power, &power]], 1);
            inverse = self.sum_of_products(&[[&inverse, &power]], &[inverse.times(1)], 1);
        }
        let matrices =
            &self.constants.inverse_frobenius[..digits.max(2).next_power_of_two().ilog2() as usize];
        let mut factors = vec![self.mul(&[[a, &inverse]], 1)];
        for (j, matrix) in matrices[..matrices.len() - 1].iter().enumerate() {
            factors.push(self.mul(&[[&factors[j], &self.image(matrix, &factors[j], 1)]], 1));
        }
        Box::new(move |c| {
            factors.iter().zip(matrices).fold(
                self.mul(&[[&c, &inverse]], 1),
                |d, (factor, matrix)| {
                    self.sum_of_products(&[[factor, &self.image(matrix, &d, 1)]], &[d.times(1)], 1)
                },
            )
        })
    }

    /// Σ a·b over the pairs, plus up to two terms.
    fn sum_of_products(&self, pairs: &[[&Poly; 2]], terms: &[Term<'_>], limbs: usize) -> Poly {
        let (mut sums, mut loops) =
            (self.layout().zero(self.one.len, limbs), self.loops.borrow_mut());
        for &[a, b] in pairs {
            let is_square = std::ptr::eq(a, b);
            for i in 0..a.limbs.min(limbs) {
                for j in if is_square { i } else { 0 }..b.limbs.min(limbs - i) {
                    let times = if is_square && i < j { 2.0 } else { 1.0 };
                    loops.product(times, a.row(i), b.row(j), sums.row_mut(i + j));
                }
            }
        }
        let mut all = [sums.times(1); 3];
        all[1..=terms.len()].copy_from_slice(terms);
        self.sum(&all[..=terms.len()], limbs)
    }

    fn image(&self, matrix: &Matrix, x: &Poly, limbs: usize) -> Poly {
        let (mut sums, mut loops) =
            (self.layout().zero(self.one.len, limbs), self.loops.borrow_mut());
        for (i, entries) in matrix.0.iter().enumerate().take(limbs) {
            for j in 0..x.limbs.min(limbs - i) {
                loops.image(entries, x.row(j), sums.row_mut(i + j));
            }
        }
        self.layout().carried(&sums)
    }
}

impl Arithmetic for Batch<'_> {
    type Operand = Poly;
    type Factor = Poly;
    const COSTS: [[usize; 2]; 3] = [[5, 32], [5, 55], [10, 55]];

    fn layout(&self) -> &Layout {
        &self.constants.layout
    }
    fn digits(&self) -> usize {
        self.constants.digits
    }
    fn lanes(&self) -> usize {
        self.lanes
    }
    fn one(&self) -> &Poly {
        &self.one
    }
    fn trace_weight(&self) -> &Poly {
        &self.one
    }
    fn operand(&self, a: &Poly, limbs: usize) -> Poly {
        let mut copy = self.layout().blank(a.len, limbs.min(a.limbs));
        let len = copy.rows.len();
        copy.rows.copy_from_slice(&a.rows[..len]);
        copy
    }
    fn prepare(&self, a: &Poly, limbs: usize) -> Poly {
        self.operand(a, limbs)
    }
    fn mul(&self, pairs: &[[&Poly; 2]], limbs: usize) -> Poly {
        self.sum_of_products(pairs, &[], limbs)
    }
    fn mul_by(&self, a: &Poly, b: &Poly, limbs: usize) -> Poly {
        self.mul(&[[a, b]], limbs)
    }
    fn inverse_frobenius(&self, x: &Poly, limbs: usize) -> Poly {
        self.image(&self.constants.inverse_frobenius[0], x, limbs)
    }
    fn semilinear(&self, a: Poly, b: Poly, valuation: usize) -> Derivative<'_> {
        let low = [self.operand(&a, 1), self.operand(&b, 1)];
        let apply = Derivative::new(move |d, terms, limbs| {
            self.sum_of_products(&[[&a, &self.inverse_frobenius(d, limbs)], [&b, d]], terms, limbs)
        });
        let solver = move |digits| self.solver(&low[0], &low[1], valuation, digits);
        Derivative { solver: Some(Box::new(solver)), ..apply }
    }
    fn trace_form(&self, g: &Poly, limbs: usize) -> Poly {
        self.image(&self.constants.trace_form, g, limbs)
    }
    fn dot(&self, a: &Poly, b: &Poly, columns: &mut [f64]) {
        columns.fill(0.0);
        for (k, column) in columns.chunks_exact_mut(self.lanes).enumerate() {
            (0..=k).for_each(|i| self.loops.borrow_mut().dot(a.row(i), b.row(k - i), column));
        }
    }
}

//! Field arithmetic on 512 elements at once, with one bit of each in a word.

use crate::{Kernel, Modulus};
use std::cell::RefCell;
use std::ops::{Add, Mul, Sub};

/// The number of elements in a [`Batch`].
pub(super) const LANES: usize = 64 * WORDS;
const WORDS: usize = 8;
/// Products are formed in squares of this many digits, which stay in registers.
const TILE: usize = 4;

/// One bit of each lane.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Bits(pub [u64; WORDS]);

impl Bits {
    /// The lanes whose entries pass a test.
    #[inline(always)]
    pub(super) fn select(entries: &[u32; LANES], test: impl Fn(u32) -> bool) -> Self {
        let mut bits = Self::default();
        for (word, entries) in bits.0.iter_mut().zip(entries.as_chunks::<64>().0) {
            for (lane, &entry) in entries.iter().enumerate() {
                *word |= u64::from(test(entry)) << lane;
            }
        }
        bits
    }

    pub(super) fn get(&self, lane: usize) -> bool {
        self.0[lane / 64] >> (lane % 64) & 1 == 1
    }

    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(u64, u64) -> u64) -> Self {
        let ([a, b, c, d, e, g, h, i], o) = (self.0, other.0);
        // Written out, so that it is straight-line code at every level of optimisation.
        Self([
            f(a, o[0]),
            f(b, o[1]),
            f(c, o[2]),
            f(d, o[3]),
            f(e, o[4]),
            f(g, o[5]),
            f(h, o[6]),
            f(i, o[7]),
        ])
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self.zip(other, |a, b| a ^ b)
    }

    #[inline(always)]
    fn not(self) -> Self {
        self.zip(self, |a, _| !a)
    }
}

/// One digit of GF(p) in each lane. The default is zero.
pub(super) trait Digits: Copy + Default + Send + Sync + 'static {
    const P: u32;
    /// The last base-p digit of each entry.
    fn last_of(entries: &[u32; LANES]) -> Self;
    /// The lanes that are not zero.
    fn support(self) -> Bits;
    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn negated(self) -> Self;
}

impl Digits for Bits {
    const P: u32 = 2;

    #[inline(always)]
    fn last_of(entries: &[u32; LANES]) -> Self {
        Self::select(entries, |entry| entry % 2 == 1)
    }
    #[inline(always)]
    fn support(self) -> Bits {
        self
    }
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.xor(other)
    }
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.and(other)
    }
    #[inline(always)]
    fn negated(self) -> Self {
        self
    }
}

/// Digits of GF(3). The sign of a zero is arbitrary, which makes a product two operations.
#[derive(Clone, Copy, Default)]
pub(super) struct Signed {
    nonzero: Bits,
    negative: Bits,
}

impl Digits for Signed {
    const P: u32 = 3;

    #[inline(always)]
    fn last_of(entries: &[u32; LANES]) -> Self {
        Self {
            nonzero: Bits::select(entries, |entry| entry % 3 != 0),
            negative: Bits::select(entries, |entry| entry % 3 == 2),
        }
    }
    #[inline(always)]
    fn support(self) -> Bits {
        self.nonzero
    }
    /// Two nonzero digits cancel if their signs differ, and otherwise flip the sign.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let differ = self.negative.xor(other.negative);
        let cancel = self.nonzero.and(other.nonzero).and(differ);
        Self {
            nonzero: self.nonzero.or(other.nonzero).xor(cancel),
            negative: self.negative.xor(self.nonzero.or(differ).and(other.nonzero)),
        }
    }
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self {
            nonzero: self.nonzero.and(other.nonzero),
            negative: self.negative.xor(other.negative),
        }
    }
    #[inline(always)]
    fn negated(self) -> Self {
        Self { negative: self.negative.not(), ..self }
    }
}

/// A linear map: for each digit of the image, the digits to add and those to subtract.
struct Map(Vec<[Vec<u16>; 2]>);

impl Map {
    /// The map that sends digit i to t^(`step`·i), for i below `inputs`.
    fn powers(modulus: &Modulus, step: usize, inputs: usize) -> Self {
        let (n, p) = (modulus.degree(), modulus.characteristic() as u8);
        let (mut map, mut power) = (vec![[Vec::new(), Vec::new()]; n], vec![0; n]);
        power[0] = 1;
        for input in 0..inputs {
            for (terms, &digit) in map.iter_mut().zip(&power).filter(|(_, digit)| **digit != 0) {
                terms[usize::from(digit) - 1].push(input as u16);
            }
            for _ in 0..step {
                power.rotate_right(1);
                let top = std::mem::take(&mut power[0]);
                for (digit, f) in power.iter_mut().zip(modulus.coefficients()) {
                    *digit = (*digit + (p - top) * f) % p;
                }
            }
        }
        Self(map)
    }

    #[inline(always)]
    fn apply<D: Digits>(&self, input: &[D], output: &mut [D]) {
        for (digit, [added, taken]) in output.iter_mut().zip(&self.0) {
            let mut sum = D::default();
            for &i in added {
                sum = sum.plus(input[usize::from(i)]);
            }
            if D::P == 3 {
                for &i in taken {
                    sum = sum.plus(input[usize::from(i)].negated());
                }
            }
            *digit = sum;
        }
    }
}

/// The constants of a field, which threads share.
pub(super) struct SlicedField {
    degree: usize,
    kernel: Kernel,
    reduction: Map,
    frobenius: Map,
}

impl SlicedField {
    pub(super) fn new(modulus: &Modulus, kernel: Kernel) -> Self {
        let (degree, p) = (modulus.degree(), modulus.characteristic() as usize);
        let reduction = Map::powers(modulus, 1, 2 * degree - 1);
        Self { degree, kernel, reduction, frobenius: Map::powers(modulus, p, degree) }
    }
}

/// One thread's memory for arithmetic in a field.
pub(super) struct Workspace<'f, D> {
    field: &'f SlicedField,
    /// An unreduced product.
    wide: RefCell<Vec<D>>,
    /// The buffers of dropped batches.
    spare: RefCell<Vec<Vec<D>>>,
}

impl<'f, D: Digits> Workspace<'f, D> {
    pub(super) fn new(field: &'f SlicedField) -> Self {
        let wide = vec![D::default(); 2 * field.degree.next_multiple_of(TILE)];
        Self { field, wide: wide.into(), spare: RefCell::default() }
    }

    /// The batch whose n digits `fill` writes, with the kernel's instructions enabled.
    #[inline(always)]
    pub(super) fn batch(&self, fill: impl FnOnce(&mut [D])) -> Batch<'_, D> {
        let n = self.field.degree;
        let fresh = || vec![D::default(); n.next_multiple_of(TILE) + 2 * TILE];
        let mut padded = self.spare.borrow_mut().pop().unwrap_or_else(fresh);
        self.field.kernel.enable(
            #[inline(always)]
            || fill(&mut padded[TILE..TILE + n]),
        );
        Batch { padded, space: self }
    }

    /// The element 0 or 1 in every lane.
    pub(super) fn constant(&self, digit: u32) -> Batch<'_, D> {
        self.batch(|digits| {
            digits.fill(D::default());
            digits[0] = D::last_of(&[digit; LANES]);
        })
    }
}

/// [`LANES`] elements of a field.
pub(super) struct Batch<'w, D: Digits> {
    /// The digits, filled to whole tiles with zeros, and with a tile of zeros on each side.
    padded: Vec<D>,
    space: &'w Workspace<'w, D>,
}

impl<D: Digits> Batch<'_, D> {
    #[inline(always)]
    fn digits(&self) -> &[D] {
        &self.padded[TILE..TILE + self.space.field.degree]
    }

    /// The lanes that are not zero.
    pub(super) fn support(&self) -> Bits {
        self.digits().iter().fold(Bits::default(), |support, digit| support.or(digit.support()))
    }

    /// The p-th power.
    pub(super) fn frobenius(&self) -> Self {
        self.space.batch(
            #[inline(always)]
            |power| self.space.field.frobenius.apply(self.digits(), power),
        )
    }

    pub(super) fn square(&self) -> Self {
        if D::P == 2 { self.frobenius() } else { self * self }
    }

    #[inline(always)]
    fn combine(&self, other: &Self, negate: bool) -> Self {
        self.space.batch(
            #[inline(always)]
            |sum| {
                for ((sum, a), b) in sum.iter_mut().zip(self.digits()).zip(other.digits()) {
                    *sum = a.plus(if negate { b.negated() } else { *b });
                }
            },
        )
    }
}

impl<D: Digits> Drop for Batch<'_, D> {
    fn drop(&mut self) {
        self.space.spare.borrow_mut().push(std::mem::take(&mut self.padded));
    }
}

impl<'w, D: Digits> Add for &Batch<'w, D> {
    type Output = Batch<'w, D>;

    fn add(self, other: Self) -> Batch<'w, D> {
        self.combine(other, false)
    }
}

impl<'w, D: Digits> Sub for &Batch<'w, D> {
    type Output = Batch<'w, D>;

    fn sub(self, other: Self) -> Batch<'w, D> {
        self.combine(other, true)
    }
}

impl<'w, D: Digits> Mul for &Batch<'w, D> {
    type Output = Batch<'w, D>;

    fn mul(self, other: Self) -> Batch<'w, D> {
        let mut wide = self.space.wide.borrow_mut();
        self.space.batch(
            #[inline(always)]
            |product| {
                schoolbook(&self.padded, &other.padded, &mut wide);
                self.space.field.reduction.apply(&wide, product);
            },
        )
    }
}

/// The product of two padded polynomials.
#[inline(always)]
fn schoolbook<D: Digits>(a: &[D], b: &[D], product: &mut [D]) {
    let a = a[TILE..a.len() - TILE].as_chunks::<TILE>().0;
    for (k, tile) in product.as_chunks_mut::<TILE>().0.iter_mut().enumerate() {
        let [mut s0, mut s1, mut s2, mut s3] = [D::default(); TILE];
        for (i, a) in a.iter().enumerate().take(k + 1).skip(k.saturating_sub(a.len())) {
            let b = &b[(k - i) * TILE + 1..][..2 * TILE - 1];
            s0 = add_column(s0, a, b);
            s1 = add_column(s1, a, &b[1..]);
            s2 = add_column(s2, a, &b[2..]);
            s3 = add_column(s3, a, &b[3..]);
        }
        *tile = [s0, s1, s2, s3];
    }
}

#[inline(always)]
fn add_column<D: Digits>(sum: D, a: &[D; TILE], b: &[D]) -> D {
    sum.plus(a[0].times(b[3])).plus(a[1].times(b[2])).plus(a[2].times(b[1])).plus(a[3].times(b[0]))
}

//! The values of f(x) = Tr(Σ c·x^d) at all elements of a field, in order, hundreds at a time.
//!
//! Write x = Σ wⱼ·βⱼ in some basis. The lowest digits wⱼ tell the lanes of a *block* apart, and the
//! others number the blocks. A vector holds a *batch* of one block, or of two where two fit. Each
//! conjugate x^(p^i) is linear in w, so it is a fixed pattern plus a constant for the block.
//!
//! With d = Σ dᵢ·pⁱ in signed digits, x^d is a quotient of
//! products of conjugates, and no power is ever computed. A *run* of batches shares one inversion, by
//! Montgomery's trick. So Tr(1/x) costs three products.

use super::cells::{self, Cell};
use super::{DigitLanes, Quotient, Scratch, SlicedBit, SlicedTrit, unroll};
use crate::arch::vector::{MAX_BYTES, Vector, VectorVisitor};
use crate::characteristic::Characteristic::{self, Three, Two};
use crate::{FiniteField, Kernel, Modulus};

/// Replaces the contents of the vector by the values of the next run. Their number is the same power
/// of p each time: at least 3^8, or else all.
pub(crate) type Tabulator = Box<dyn FnMut(&mut Vec<u8>)>;

/// Tabulates the function with these terms (c, d), in the order of the integers Σ wⱼ·pʲ.
///
/// The field has fewer than 2^62 elements, and 0 ≤ d < q. The power 0^d is 1 for d = 0 only.
pub(crate) fn tabulator<F: FiniteField>(
    kernel: Kernel,
    terms: &[(F, u64)],
    basis: &[F],
) -> Tabulator {
    let (field, p) = (basis[0].field(), F::CHARACTERISTIC);
    let term = |&(c, d): &(F, u64)| Term {
        form: field.basis().map(|power| (c * power).trace()).collect(),
        power: Fraction::cheapest(p, field.degree(), d),
    };
    let (mut conjugates, mut basis) = (Vec::new(), basis.to_vec());
    for _ in 0..field.degree() {
        conjugates.push(basis.iter().map(|element| cells::of(element, 0)).collect());
        basis.iter_mut().for_each(|element| *element = element.frobenius());
    }
    let at_zero = field.sum(terms.iter().filter(|term| term.1 == 0).map(|term| term.0)).trace();
    let terms = terms.iter().map(term).collect();
    Formula { modulus: field.modulus(), terms, conjugates, at_zero }.tabulator(kernel)
}

/// The function, in a form that does not depend on the type of the field.
struct Formula {
    modulus: Modulus,
    terms: Vec<Term>,
    /// Entry j of row i is βⱼ^(p^i).
    conjugates: Vec<Vec<Cell>>,
    at_zero: u8,
}

/// Tr(c·x^d).
struct Term {
    /// Entry i is Tr(c·tⁱ).
    form: Vec<u8>,
    power: Fraction,
}

/// A power of x ≠ 0, as the product of some conjugates x^(p^i) divided by that of others. Each list
/// has the i, and may repeat them.
#[derive(Default)]
struct Fraction {
    above: Vec<usize>,
    below: Vec<usize>,
}

impl Fraction {
    /// Tries d and d − (q − 1), each in plain digits and in signed ones.
    fn cheapest(p: u32, n: usize, d: u64) -> Self {
        let (p, d) = (i64::from(p), d as i64);
        let expand = |(exponent, is_signed): (i64, bool)| {
            let (mut fraction, mut rest, mut i) = (Self::default(), exponent.abs(), 0);
            while rest != 0 {
                // The digit −1 gives the non-adjacent form for p = 2, and the balanced one for p = 3.
                let period = if p == 2 { 4 } else { 3 };
                let digit = if is_signed && (rest + 1) % period == 0 { -1 } else { rest % p };
                let side =
                    if digit * exponent > 0 { &mut fraction.above } else { &mut fraction.below };
                side.extend(std::iter::repeat_n(i % n, digit.unsigned_abs() as usize));
                (rest, i) = ((rest - digit) / p, i + 1);
            }
            fraction
        };
        // One product for each factor, and three more if there is a denominator.
        let cost =
            |Self { above, below }: &Self| above.len() + below.len() + 3 * below.len().min(1);
        let ways = [d, d + 1 - p.pow(n as u32)].into_iter().flat_map(|d| [(d, false), (d, true)]);
        ways.map(expand).min_by_key(cost).expect("there are four ways")
    }
}

impl Formula {
    fn tabulator(self, kernel: Kernel) -> Tabulator {
        kernel.with_vectors(self)
    }

    /// The element x^(p^i) for the x whose coordinates are the base-p digits of `place`.
    fn conjugate(&self, i: usize, mut place: u64) -> Cell {
        let (p, mut sum) = (self.modulus.characteristic(), 0);
        for &element in &self.conjugates[i] {
            (0..place % u64::from(p)).for_each(|_| sum = cells::add(p, sum, element));
            place /= u64::from(p);
        }
        sum
    }

    /// The [`conjugate`](Self::conjugate) at each of the first `count` multiples of a power of p.
    fn conjugates_at(&self, i: usize, step: usize, count: usize) -> Vec<Cell> {
        let (p, mut all) = (self.modulus.characteristic(), vec![0]);
        for &element in &self.conjugates[i][step.ilog(p as usize) as usize..] {
            if all.len() < count {
                for j in 0..all.len() * (p as usize - 1) {
                    all.push(cells::add(p, all[j], element));
                }
            }
        }
        all
    }
}

impl VectorVisitor for Formula {
    type Output = Tabulator;

    fn visit<V: Vector>(self, zero: V) -> Tabulator {
        match Characteristic::new(self.modulus.characteristic()) {
            Two => Batches::<SlicedBit<V>>::tabulator(zero, self),
            Three => Batches::<SlicedTrit<V>>::tabulator(zero, self),
        }
    }
}

/// The conjugates of x in the batches of a run.
struct Conjugates<D: DigitLanes> {
    /// For each conjugate, its digits in the block that starts at x = 0, or none if no term has it.
    patterns: Vec<Vec<D>>,
    /// For each conjugate and each block, what it adds to the first block of its run.
    offsets: Vec<Vec<Cell>>,
    /// For each conjugate, its value at the start of this run.
    starts: Vec<Cell>,
    /// The upper half of the lanes.
    upper: D::Vector,
}

impl<D: DigitLanes> Conjugates<D> {
    /// The lanes of a block.
    const BLOCK: usize = (D::P as usize).pow(D::LANES.ilog(D::P as usize));
    /// The blocks in a batch. A second one starts in the middle of the vector.
    const BLOCKS: usize = D::LANES / Self::BLOCK;

    /// Writes conjugate i in this batch.
    #[inline(never)]
    fn write(&self, i: usize, batch: usize, digits: &mut [D]) {
        // The last batch may have a half to spare, which then repeats the other.
        let [mut lower, mut upper] = [0, Self::BLOCKS - 1].map(|half| {
            let offsets = &self.offsets[i];
            let offset = offsets[(Self::BLOCKS * batch + half).min(offsets.len() - 1)];
            let constant = cells::add(D::P, self.starts[i], offset);
            // The planes of the digits that are not 0, and of those that are 2.
            [constant as u64 | (constant >> 64) as u64, (constant >> 64) as u64]
        });
        self.upper.enable(
            #[inline(always)]
            || {
                for (digit, pattern) in digits.iter_mut().zip(&self.patterns[i]) {
                    let mut planes = [self.upper; 2];
                    unroll!(k < D::PLANES => {
                        planes[k] = self.upper.splat((lower[k] as u32 & 1).wrapping_neg());
                        if Self::BLOCKS == 2 {
                            let change = self.upper.splat(((lower[k] ^ upper[k]) as u32 & 1).wrapping_neg());
                            planes[k] = planes[k].xor_and(self.upper, change);
                        }
                        (lower[k], upper[k]) = (lower[k] >> 1, upper[k] >> 1);
                    });
                    *digit = pattern.add(D::from_planes(planes[0], planes[1]));
                }
            },
        )
    }
}

/// The memory for one run. Each element is a slice of `one.len()` digits.
struct Batches<D: DigitLanes> {
    formula: Formula,
    ring: Quotient<D>,
    scratch: Scratch<D>,
    conjugates: Conjugates<D>,
    /// The number of elements in a block, and of blocks in a run.
    lanes: usize,
    blocks: usize,
    /// The place of the run's first element.
    start: u64,
    one: Vec<D>,
    /// For each batch: the power of x, its denominator, and the sum of the terms so far.
    powers: Vec<D>,
    denominators: Vec<D>,
    sums: Vec<D>,
}

impl<D: DigitLanes> Batches<D> {
    fn tabulator(vector: D::Vector, formula: Formula) -> Tabulator {
        let ring = Quotient::<D>::new(vector, &formula.modulus);
        let (p, n) = (D::P as usize, ring.degree());
        let at_most = |limit: usize, digits: usize| p.pow(limit.ilog(p).min(digits as u32));
        let lanes = at_most(D::LANES, n);
        // This many batches make the inversion cheap, and still fit in the L2 cache.
        let blocks = at_most(128 * Conjugates::<D>::BLOCKS, n - lanes.ilog(p) as usize);
        let batches = blocks.div_ceil(Conjugates::<D>::BLOCKS);
        let (mut patterns, mut offsets) = (Vec::new(), Vec::new());
        for i in 0..n {
            let is_used =
                |Term { power, .. }: &Term| power.above.contains(&i) || power.below.contains(&i);
            let rows = if formula.terms.iter().any(is_used) { n } else { 0 };
            let mut pattern = Vec::new();
            for [ones, twos] in
                planes(&formula.conjugates_at(i, 1, lanes), rows, Conjugates::<D>::BLOCKS)
            {
                pattern.push(D::from_planes(
                    vector.load(&ones) | vector.load(&twos),
                    vector.load(&twos),
                ));
            }
            patterns.push(pattern);
            offsets.push(formula.conjugates_at(i, lanes, blocks));
        }
        let half = D::Vector::BYTES / 2;
        let upper = vector.load(&[vec![0; half], vec![u8::MAX; half]].concat());
        let mut one = ring.element();
        one[0] = D::constant(vector, 1);
        let mut work = Self {
            formula,
            scratch: ring.scratch(),
            conjugates: Conjugates { patterns, offsets, starts: Vec::new(), upper },
            lanes,
            blocks,
            start: 0,
            powers: ring.zeros(batches * one.len()),
            denominators: ring.zeros(batches * one.len()),
            sums: ring.zeros(batches),
            one,
            ring,
        };
        Box::new(move |values| work.run(values))
    }

    fn run(&mut self, values: &mut Vec<u8>) {
        let count = self.lanes * self.blocks;
        self.conjugates.starts = (self.conjugates.patterns.iter().enumerate())
            .map(
                |(i, pattern)| {
                    if pattern.is_empty() { 0 } else { self.formula.conjugate(i, self.start) }
                },
            )
            .collect();
        self.sums = self.ring.zeros(self.sums.len());
        for term in 0..self.formula.terms.len() {
            self.raise(term);
            let Self { formula, powers, sums, one, .. } = self;
            one[0].vector().enable(
                #[inline(always)]
                || {
                    let digits = [one[0].zero(), one[0], one[0].neg()];
                    for (sum, power) in sums.iter_mut().zip(powers.chunks_exact(one.len())) {
                        for (&digit, &weight) in power.iter().zip(&formula.terms[term].form) {
                            *sum = sum.mul_add(digit, digits[usize::from(weight)]);
                        }
                    }
                },
            );
        }
        // Each block writes whole bytes of lanes, and the next one overwrites those that were idle.
        values.resize(count + D::LANES, 0);
        for (batch, sum) in self.sums.iter().enumerate() {
            let planes = sum.vector().enable(
                #[inline(always)]
                || [sum.nonzero().bytes(), sum.twos().bytes()],
            );
            for half in 0..Conjugates::<D>::BLOCKS {
                let values = &mut values[(Conjugates::<D>::BLOCKS * batch + half) * self.lanes..];
                let planes = planes.each_ref().map(|plane| &plane[half * D::Vector::BYTES / 2..]);
                unpack(D::P, planes, &mut values[..self.lanes.next_multiple_of(8)]);
            }
        }
        values.truncate(count);
        if self.start == 0 {
            values[0] = self.formula.at_zero;
        }
        self.start += count as u64;
    }

    /// Sets the `powers` to the power of x in one term.
    fn raise(&mut self, term: usize) {
        let Self { formula, ring, scratch, conjugates, one, powers, denominators, start, .. } =
            self;
        let Fraction { above, below } = &formula.terms[term].power;
        let (mut running, mut factor) = (one.clone(), one.clone());
        let len = one.len();
        let batches = powers.chunks_exact_mut(len).zip(denominators.chunks_exact_mut(len));
        for (batch, (power, denominator)) in batches.enumerate() {
            let mut multiply = |product: &mut [D], places: &[usize], is_empty: bool| {
                for (k, &i) in places.iter().enumerate() {
                    if is_empty && k == 0 {
                        conjugates.write(i, batch, product);
                    } else {
                        conjugates.write(i, batch, &mut factor);
                        ring.scale(product, &factor, scratch);
                    }
                }
            };
            // `running` is the product of the denominators before this one.
            power.copy_from_slice(&running);
            multiply(power, above, below.is_empty());
            if !below.is_empty() {
                multiply(denominator, below, true);
                if (*start, batch) == (0, 0) {
                    // The first lane has x = 0, which would spoil that lane in all other batches. So its
                    // denominator is made 1, and its value is overwritten at the end.
                    let (vector, mut first) = (one[0].vector(), [0; MAX_BYTES]);
                    first[0] = 1;
                    let first = D::from_planes(vector.load(&first), vector.splat(0));
                    denominator[0] = denominator[0].add(first);
                }
                ring.scale(&mut running, denominator, scratch);
            }
        }
        if below.is_empty() {
            return;
        }
        // The inverse is the power q − 2.
        let (exponent, mut inverse) = (u64::from(D::P).pow(ring.degree() as u32) - 2, one.clone());
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            ring.square(&inverse, &mut factor, scratch);
            std::mem::swap(&mut inverse, &mut factor);
            if exponent >> bit & 1 == 1 {
                ring.scale(&mut inverse, &running, scratch);
            }
        }
        for (power, denominator) in
            powers.chunks_exact_mut(len).zip(denominators.chunks_exact(len)).rev()
        {
            ring.scale(power, &inverse, scratch);
            ring.scale(&mut inverse, denominator, scratch);
        }
    }
}

/// For each of the first `digits` digits, which of the elements have a 1 there, and which a 2. Each copy of the
/// elements starts at a power of 2. A binary element of degree below 64 has no twos in its cell.
fn planes(elements: &[Cell], digits: usize, copies: usize) -> Vec<[[u8; MAX_BYTES]; 2]> {
    let mut planes = vec![[[0; MAX_BYTES]; 2]; digits];
    let size = elements.len().next_power_of_two();
    for (lane, &cell) in (0..copies).flat_map(|copy| (copy * size..).zip(elements)) {
        for (i, [ones, twos]) in planes.iter_mut().enumerate() {
            ones[lane / 8] |= ((cell as u64 >> i) as u8 & 1) << (lane % 8);
            twos[lane / 8] |= (((cell >> 64) as u64 >> i) as u8 & 1) << (lane % 8);
        }
    }
    planes
}

/// Writes a byte for each lane, given the lanes that are not 0 and those that are 2.
#[inline]
fn unpack(p: u32, [nonzero, twos]: [&[u8]; 2], values: &mut [u8]) {
    /// Byte i of an entry is bit i of its index.
    static SPREAD: [u64; 256] = {
        let (mut table, mut byte) = ([0; 256], 1);
        while byte < 256 {
            table[byte] = table[byte / 2] << 8 | byte as u64 & 1;
            byte += 1;
        }
        table
    };
    for ((values, &nonzero), &twos) in values.as_chunks_mut().0.iter_mut().zip(nonzero).zip(twos) {
        let twos = if p == 3 { SPREAD[usize::from(twos)] } else { 0 };
        *values = (SPREAD[usize::from(nonzero)] + twos).to_le_bytes();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{RuntimeField, with_field};
    use crate::{Field, SeededRng};
    use rand_core::Rng;

    fn check<F: FiniteField>(field: Field<F>, rng: &mut SeededRng) {
        let q = u64::try_from(field.order()).unwrap();
        let exponents = [0, 1, q - 1, q - 2, rng.next_u64() % q, rng.next_u64() % q];
        let terms = exponents.map(|d| (field.random(rng), d));
        let value = |x: F| field.sum(terms.iter().map(|&(c, d)| c * x.powi(d))).trace();
        let expected: Vec<u8> = field.elements().map(value).collect();
        for kernel in Kernel::available() {
            let mut next = tabulator(kernel, &terms, &Vec::from_iter(field.basis()));
            let (mut table, mut run) = (Vec::<u8>::new(), Vec::new());
            while table.len() < expected.len() {
                next(&mut run);
                table.extend(&run);
            }
            assert!(table == expected, "{field}, {kernel}");
        }
    }

    /// The largest fields take more than one run with any vectors.
    #[test]
    fn every_kernel_gives_the_value_at_each_element() {
        let rng = &mut SeededRng::new(1);
        for (p, n) in
            [1, 2, 3, 5, 6].into_iter().flat_map(|n| [(2, n), (3, n)]).chain([(2, 17), (3, 10)])
        {
            let runtime = RuntimeField::new(Modulus::random(p, n, rng).unwrap());
            with_field!(runtime, 64, field => check(field, rng));
        }
    }
}

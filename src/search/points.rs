//! From the codes of points in a block to elements, bit-sliced or as cells.
//!
//! A point's *code* holds its coordinates in p − 1 bits each.

use crate::arch::vector::{MAX_BYTES, Vector};
use crate::search::enumeration::combine;
use crate::sliced::cells::{self, Cell};
use crate::sliced::{DigitLanes, Quotient, Scratch, SlicedMap, unroll};

/// The coordinate of a code along one axis.
pub(super) fn digit(p: u32, code: u32, axis: usize) -> u32 {
    code >> (axis as u32 * (p - 1)) & ((1 << (p - 1)) - 1)
}

/// The code whose only nonzero coordinate is this one.
#[inline(always)]
pub(super) fn single(p: u32, axis: usize, digit: u32) -> u32 {
    digit << (axis as u32 * (p - 1))
}

/// The code whose coordinates are the digits of `index` in base p.
pub(super) fn code(p: u32, index: usize) -> u32 {
    if index == 0 { 0 } else { single(p, 1, code(p, index / p as usize)) | (index as u32 % p) }
}

/// `origin` moved along `axes` by the coordinates of a code, all as coefficients.
pub(super) fn point(p: u32, origin: &[u8], axes: &[Vec<u8>], code: u32) -> Vec<u8> {
    combine(p, origin, axes, (0..axes.len()).map(|i| digit(p, code, i) as u8))
}

/// The bytes of a code within a block, which has at most 24 binary or 15 ternary axes.
const fn code_bytes(p: u32) -> usize {
    p as usize + 1
}

/// The points of a block, and the memory to lay them out in lanes.
pub(super) struct Points<D> {
    /// The coefficients of the point with code 0.
    pub origin: Vec<u8>,
    axes: SlicedMap,
    /// For each cell of an element and each byte of a code, the move that each value makes.
    moves: Vec<[[[u8; 16]; 256]; 4]>,
    coordinates: Vec<D>,
    scratch: Scratch<D>,
    elements: Vec<D>,
}

impl<D: DigitLanes> Points<D> {
    /// For blocks with these axes, of which there is at least one.
    pub fn new(ring: &Quotient<D>, axes: &[Vec<u8>]) -> Self {
        assert!(axes.len() * (D::P as usize - 1) <= 8 * code_bytes(D::P));
        let elements = ring.element();
        Self {
            origin: vec![0; ring.degree()],
            axes: SlicedMap::new(D::P, axes),
            moves: (0..ring.degree().div_ceil(cells::digits(D::P)))
                .map(|k| moves(D::P, axes, k))
                .collect(),
            coordinates: vec![elements[0]; axes.len()],
            scratch: ring.scratch(),
            elements,
        }
    }

    /// Writes cell `k` of the point with each code. `column` goes on to fill a vector.
    #[inline(never)]
    pub fn cells(&self, codes: &[u32], k: usize, column: &mut [Cell]) {
        let (vector, width) = (self.elements[0].vector(), D::Vector::CELLS);
        let (origin, moves) = (cells::pack(D::P, &self.origin, k), &self.moves[k]);
        let (whole, mut last) = (codes.chunks_exact(width), [0; MAX_BYTES / 16]);
        last[..whole.remainder().len()].copy_from_slice(whole.remainder());
        vector.enable(
            #[inline(always)]
            || {
                for (cells, codes) in column.chunks_exact_mut(width).zip(whole.chain([&last[..]])) {
                    let (codes, mut sum) = (&codes[..width], vector.splat_cell(&origin));
                    unroll!(i < code_bytes(D::P) => {
                        let moves = vector.join_cells(
                            #[inline(always)]
                            |cell| &moves[i][(codes[cell] >> (8 * i)) as usize % 256],
                        );
                        sum = cells::add_vectors(D::P, sum, moves);
                    });
                    sum.store_cells(cells);
                }
            },
        )
    }

    /// Lane i holds the point with `codes[i]`, and lanes beyond the codes hold the origin.
    #[inline(never)]
    pub fn elements(&mut self, codes: &[u32]) -> &[D] {
        let vector = self.elements[0].vector();
        vector.enable(
            #[inline(always)]
            || {
                let mut bytes = [[0; 8 * MAX_BYTES]; 4];
                for (k, bytes) in bytes.iter_mut().enumerate() {
                    for (byte, code) in bytes.iter_mut().zip(codes) {
                        *byte = (code >> (8 * k)) as u8;
                    }
                }
                for (i, coordinate) in self.coordinates.iter_mut().enumerate() {
                    let bit = i * (D::P as usize - 1);
                    let (bytes, digit) = (&bytes[bit / 8], (1 << (D::P - 1)) - 1);
                    let nonzero = plane(vector, bytes, digit << (bit % 8));
                    *coordinate =
                        D::from_planes(nonzero, plane(vector, bytes, (digit & 2) << (bit % 8)));
                }
                for (element, &digit) in self.elements.iter_mut().zip(&self.origin) {
                    *element = D::constant(vector, digit.into());
                }
            },
        );
        self.axes.apply(
            &self.coordinates,
            &mut self.elements[..self.origin.len()],
            &mut self.scratch,
        );
        &self.elements
    }
}

/// [`Points::moves`] for cell `k`.
fn moves(p: u32, axes: &[Vec<u8>], k: usize) -> [[[u8; 16]; 256]; 4] {
    let mut moves = [[0; 256]; 4];
    for (moves, axes) in moves.iter_mut().zip(axes.chunks(8 / (p as usize - 1))) {
        for (i, axis) in axes.iter().enumerate() {
            let (axis, unit) = (cells::pack(p, axis, k), single(p, i, 1) as usize);
            for value in unit..p as usize * unit {
                moves[value] = cells::add(p, moves[value - unit], axis);
            }
        }
    }
    moves.map(|moves| moves.map(Cell::to_le_bytes))
}

/// Bit i tells whether byte i has any of the bits of `mask`.
#[inline(always)]
fn plane<V: Vector>(vector: V, bytes: &[u8; 8 * MAX_BYTES], mask: u32) -> V {
    let (mut bits, width) = ([0; MAX_BYTES], V::BYTES / 8);
    for k in 0..8 {
        let clear =
            (vector.load(&bytes[k * V::BYTES..]) & vector.splat(0x0101_0101 * mask)).zero_bytes();
        bits[k * width..][..width].copy_from_slice(&clear.to_le_bytes()[..width]);
    }
    !vector.load(&bits)
}

//! From the codes of points in a block to bit-sliced elements.

use crate::arch::vector::{MAX_BYTES, Vector};
use crate::search::lanes::{Digits, LinearMap, Quotient, Scratch};

/// One thread's memory for turning codes into elements.
pub(super) struct Points<D> {
    coordinates: Vec<D>,
    scratch: Scratch<D>,
    elements: Vec<D>,
}

impl<D: Digits> Points<D> {
    /// For blocks with this many axes.
    pub fn new(axes: usize, ring: &Quotient<D>) -> Self {
        let elements = ring.element();
        Self { coordinates: vec![elements[0]; axes], scratch: ring.scratch(), elements }
    }

    /// Lane i is `origin + axes(codes[i])`, and lanes beyond the codes are `origin`.
    #[inline(never)]
    pub fn elements(&mut self, origin: &[u8], axes: &LinearMap, codes: &[u32]) -> &[D] {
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
                for (element, &digit) in self.elements.iter_mut().zip(origin) {
                    *element = D::constant(vector, digit.into());
                }
            },
        );
        axes.apply(&self.coordinates, &mut self.elements[..origin.len()], &mut self.scratch);
        &self.elements
    }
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

/// The codes whose bits in `lanes` are set.
pub(super) fn select<V: Vector>(lanes: V, codes: &[u32], chosen: &mut Vec<u32>) {
    for (&word, codes) in lanes.bytes().as_chunks().0.iter().zip(codes.chunks(64)) {
        let mut word = u64::from_le_bytes(word) & u64::MAX >> (64 - codes.len());
        while word != 0 {
            chosen.push(codes[word.trailing_zeros() as usize]);
            word &= word - 1;
        }
    }
}

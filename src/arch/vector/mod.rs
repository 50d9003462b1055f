//! The vector operations over which the search and the batch tests are written once.

mod multiplier;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use super::Kernel;
pub(crate) use multiplier::{Multiplier, MultiplierVisitor};
use std::ops::{BitAnd, BitOr, BitXor, Not};

/// Sixteen bytes of a vector, the lowest first. Shuffles move bytes only within their cell.
pub(crate) type Cell = u128;

/// The bytes in the widest vector.
pub(crate) const MAX_BYTES: usize = 64;

/// A vector register, read as bits or as little-endian lanes of `BITS` bits.
///
/// A value proves that the processor has the instructions, so new ones are made from an old one.
pub(crate) trait Vector:
    Copy
    + Send
    + Sync
    + 'static
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
    /// The kernel whose vectors these are.
    const KERNEL: Kernel;
    const BYTES: usize;
    const CELLS: usize = Self::BYTES / 16;
    /// Whether [`dot`](Self::dot) beats two products.
    const QUICK_DOT: bool = true;

    /// Runs `work` with the instructions enabled. Only what is inlined into it benefits.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;
    /// `word` in each 32-bit lane.
    fn splat(self, word: u32) -> Self;
    /// The first `BYTES` bytes of a slice.
    fn load(self, bytes: &[u8]) -> Self;
    /// The bytes, then zeros.
    fn bytes(self) -> [u8; MAX_BYTES];
    /// Writes the first `BYTES` bytes of a slice.
    #[inline(always)]
    fn store(self, bytes: &mut [u8]) {
        bytes[..Self::BYTES].copy_from_slice(&self.bytes()[..Self::BYTES]);
    }
    /// Wrapping sums of 8, 16 or 32 bits.
    fn add<const BITS: u32>(self, other: Self) -> Self;
    /// Wrapping differences of 8, 16 or 32 bits.
    fn sub<const BITS: u32>(self, other: Self) -> Self;
    /// The low halves of the products of 16-bit lanes.
    fn mul_low(self, other: Self) -> Self;
    /// The high halves of the products of signed 16-bit lanes.
    fn mul_high(self, other: Self) -> Self;
    /// In each lane of 2·`BITS` bits, the sum of the products of its two halves. Halves of 16 bits
    /// are signed. Halves of 8 bits must be below 128, and only the low byte of their sum is defined.
    fn dot<const BITS: u32>(self, other: Self) -> Self;
    /// Sums of unsigned bytes that stop at 255.
    fn saturating_add_bytes(self, other: Self) -> Self;
    /// The lesser of each pair of unsigned bytes.
    fn min_bytes(self, other: Self) -> Self;
    /// Bit i tells whether byte i is zero.
    fn zero_bytes(self) -> u64;
    /// Shifts each unsigned 32-bit lane down by fewer than 32 places.
    fn shift_down(self, places: u32) -> Self;
    /// Shifts each 32-bit lane up by fewer than 32 places.
    fn shift_up(self, places: u32) -> Self;
    /// The first `CELLS` cells of a slice.
    fn load_cells(self, cells: &[Cell]) -> Self;
    /// Writes the first `CELLS` cells of a slice.
    fn store_cells(self, cells: &mut [Cell]);
    /// `cell(i)` in cell i.
    fn join_cells<'a>(self, cell: impl Fn(usize) -> &'a [u8; 16]) -> Self;
    /// `cell` in each cell.
    fn splat_cell(self, cell: &Cell) -> Self;
    /// In each cell, the lanes of 8 or 16 bits of `self` and `other` in turn: first their low
    /// halves, then their high ones.
    fn interleave<const BITS: u32>(self, other: Self) -> [Self; 2];
    /// Undoes [`interleave`](Self::interleave): in each cell, the even lanes of both, and the odd ones.
    fn deinterleave<const BITS: u32>(self, other: Self) -> [Self; 2];
    /// In each cell, the bytes that `indices` names. An index is below 16, or from 128 up for a zero.
    fn look_up(self, indices: Self) -> Self;

    /// `self ^ (b & c)`.
    #[inline(always)]
    fn xor_and(self, b: Self, c: Self) -> Self {
        self ^ (b & c)
    }

    /// `(self ^ b) | (b & c)`.
    #[inline(always)]
    fn xor_or_and(self, b: Self, c: Self) -> Self {
        (self ^ b) | (b & c)
    }
}

/// Work to be done with whichever vectors a kernel has.
pub(crate) trait VectorVisitor {
    type Output;
    fn visit<V: Vector>(self, zero: V) -> Self::Output;
}

impl Kernel {
    /// Hands this kernel's vectors to `visitor`, or the portable ones if the processor lacks them.
    pub(crate) fn with_vectors<W: VectorVisitor>(self, visitor: W) -> W::Output {
        #[cfg(target_arch = "x86_64")]
        if let Some(zero) = x86::Zmm::new(self) {
            return visitor.visit(zero);
        } else if let Some(zero) = x86::Ymm::new(self) {
            return visitor.visit(zero);
        }
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        if let Some(zero) = neon::Neon::new(self) {
            return visitor.visit(zero);
        }
        visitor.visit(portable::Plain::ZERO)
    }
}

/// The bit operators of a vector type, each from an expression in the two wrapped values.
macro_rules! bit_operators {
    ($type:ident, |$a:ident, $b:ident| $and:expr, $or:expr, $xor:expr) => {
        bit_operators!($type, BitAnd bitand |$a, $b| $and);
        bit_operators!($type, BitOr bitor |$a, $b| $or);
        bit_operators!($type, BitXor bitxor |$a, $b| $xor);

        impl std::ops::Not for $type {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                self ^ self.splat(u32::MAX)
            }
        }
    };
    ($type:ident, $trait:ident $method:ident |$a:ident, $b:ident| $body:expr) => {
        impl std::ops::$trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self.0, other.0);
                $body
            }
        }
    };
}
use bit_operators;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SeededRng;
    use rand_core::Rng;

    struct AgainstLanes;

    /// The lanes of `width` bytes in the first `length` bytes.
    fn lanes(bytes: &[u8], length: usize, width: usize) -> Vec<u64> {
        let lane =
            |bytes: &[u8]| bytes.iter().rev().fold(0, |high, &byte| high << 8 | u64::from(byte));
        bytes[..length].chunks(width).map(lane).collect()
    }

    impl VectorVisitor for AgainstLanes {
        type Output = ();

        fn visit<V: Vector>(self, zero: V) {
            let mut rng = SeededRng::new(1);
            for _ in 0..200 {
                let mut inputs = [[0; MAX_BYTES]; 3];
                rng.fill_bytes(inputs.as_flattened_mut());
                inputs[0].iter_mut().filter(|byte| **byte < 60).for_each(|byte| *byte = 0);
                let [a, b, c] = inputs.map(|bytes| zero.load(&bytes));
                let check = |result: V, width: usize, f: &dyn Fn(u64, u64, u64) -> u64| {
                    let [a, b, c] = inputs.map(|bytes| lanes(&bytes, V::BYTES, width));
                    let expected = (0..a.len()).map(|i| f(a[i], b[i], c[i]) % (1 << (8 * width)));
                    assert_eq!(
                        lanes(&result.bytes(), V::BYTES, width),
                        expected.collect::<Vec<_>>()
                    );
                };
                for (sum, width) in [(a.add::<8>(b), 1), (a.add::<16>(b), 2), (a.add::<32>(b), 4)] {
                    check(sum, width, &|a, b, _| a + b);
                }
                for (less, width) in [(a.sub::<8>(b), 1), (a.sub::<16>(b), 2), (a.sub::<32>(b), 4)]
                {
                    check(less, width, &|a, b, _| a.wrapping_sub(b));
                }
                let signed = |lane: u64| i64::from(lane as i16);
                check(a.mul_low(b), 2, &|a, b, _| a * b);
                check(a.mul_high(b), 2, &|a, b, _| ((signed(a) * signed(b)) >> 16) as u64);
                check(a.dot::<16>(b), 4, &|a, b, _| {
                    (signed(a) * signed(b) + signed(a >> 16) * signed(b >> 16)) as u64
                });
                let (small, low) = (zero.splat(0x7f7f_7f7f), zero.splat(0xff_00ff));
                check((a & small).dot::<8>(b & small) & low, 2, &|a, b, _| {
                    (a % 128 * (b % 128) + a / 256 % 128 * (b / 256 % 128)) % 256
                });
                check(a.saturating_add_bytes(b), 1, &|a, b, _| (a + b).min(255));
                check(a.min_bytes(b), 1, &|a, b, _| a.min(b));
                check(!a | b, 1, &|a, b, _| !a | b);
                check(a.xor_and(b, c), 1, &|a, b, c| a ^ (b & c));
                check(a.xor_or_and(b, c), 1, &|a, b, c| (a ^ b) | (b & c));
                check(a.shift_down(13), 4, &|a, _, _| a >> 13);
                check(a.shift_up(13), 4, &|a, _, _| a << 13);
                let same = |result: V, byte: &dyn Fn(usize, usize) -> u8| {
                    let expected = (0..V::BYTES).map(|i| byte(i / 16 * 16, i % 16));
                    assert_eq!(result.bytes()[..V::BYTES], expected.collect::<Vec<_>>());
                };
                let mut cells = [0; 4];
                b.store_cells(&mut cells);
                assert_eq!(cells[0].to_le_bytes(), inputs[1][..16]);
                same(zero.load_cells(&cells), &|cell, i| inputs[1][cell + i]);
                same(zero.join_cells(|i| &inputs[i % 3].as_chunks().0[i]), &|cell, i| {
                    inputs[cell / 16 % 3][cell + i]
                });
                let mut stored = [0; MAX_BYTES];
                c.store(&mut stored);
                same(c, &|cell, i| stored[cell + i]);
                same(zero.splat_cell(&cells[0]), &|_, i| inputs[1][i]);
                let ([u, v], [x, y]) = (a.interleave::<8>(b), a.interleave::<16>(b));
                for (half, (bytes, words)) in [(u, x), (v, y)].into_iter().enumerate() {
                    let first = 8 * half;
                    same(bytes, &|cell, i| inputs[i % 2][cell + first + i / 2]);
                    same(words, &|cell, i| inputs[i / 2 % 2][cell + first + i / 4 * 2 + i % 2]);
                }
                for parts in [u.deinterleave::<8>(v), x.deinterleave::<16>(y)] {
                    assert_eq!(parts.map(V::bytes), [a.bytes(), b.bytes()]);
                }
                same(
                    b.look_up(c & zero.splat(0x8f8f_8f8f)),
                    &|cell, i| match inputs[2][cell + i] {
                        128.. => 0,
                        index => inputs[1][cell + usize::from(index % 16)],
                    },
                );
                check(a.splat(0x1234_5678), 4, &|_, _, _| 0x1234_5678);
                let zeros = (0..V::BYTES).map(|i| u64::from(inputs[0][i] == 0) << i).sum();
                assert_eq!(a.zero_bytes(), zeros);
            }
        }
    }

    #[test]
    fn every_vector_type_computes_lane_by_lane() {
        Kernel::available().for_each(|kernel| kernel.with_vectors(AgainstLanes));
    }
}

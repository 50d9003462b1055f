//! Vectors in plain Rust, which the compiler maps to whatever the target always has.

use super::{Cell, MAX_BYTES, Vector, bit_operators};
use crate::arch::Kernel;

#[derive(Clone, Copy)]
#[repr(align(16))]
pub(super) struct Plain([u8; 16]);

impl Plain {
    pub(super) const ZERO: Self = Self([0; 16]);
}

/// Combines two arrays of bytes lane by lane.
macro_rules! lanewise {
    ($lane:ty, $a:expr, $b:expr, $f:expr) => {{
        let (mut a, b) = ($a, $b);
        for (a, b) in a.as_chunks_mut().0.iter_mut().zip(b.as_chunks().0) {
            *a = <$lane>::to_le_bytes($f(<$lane>::from_le_bytes(*a), <$lane>::from_le_bytes(*b)));
        }
        Plain(a)
    }};
}

/// A wrapping operation on lanes of any width.
macro_rules! arithmetic {
    ($bits:expr, $a:expr, $b:expr, $operation:ident) => {
        match $bits {
            8 => lanewise!(u8, $a, $b, u8::$operation),
            16 => lanewise!(u16, $a, $b, u16::$operation),
            _ => lanewise!(u32, $a, $b, u32::$operation),
        }
    };
}

bit_operators!(
    Plain,
    |a, b| lanewise!(u64, a, b, |a, b| a & b),
    lanewise!(u64, a, b, |a, b| a | b),
    lanewise!(u64, a, b, |a, b| a ^ b)
);

impl Vector for Plain {
    const KERNEL: Kernel = Kernel::Portable;
    const BYTES: usize = 16;
    const QUICK_DOT: bool = false;

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
    #[inline(always)]
    fn splat(self, word: u32) -> Self {
        lanewise!(u32, self.0, self.0, |_, _| word)
    }
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self {
        Self(*bytes.first_chunk().expect("a whole vector"))
    }
    #[inline(always)]
    fn bytes(self) -> [u8; MAX_BYTES] {
        let mut bytes = [0; MAX_BYTES];
        bytes[..16].copy_from_slice(&self.0);
        bytes
    }
    #[inline(always)]
    fn add<const BITS: u32>(self, other: Self) -> Self {
        #[cfg(target_arch = "x86_64")]
        if BITS == 8 {
            return sse2::add_bytes(self, other);
        }
        arithmetic!(BITS, self.0, other.0, wrapping_add)
    }
    #[inline(always)]
    fn sub<const BITS: u32>(self, other: Self) -> Self {
        arithmetic!(BITS, self.0, other.0, wrapping_sub)
    }
    #[inline(always)]
    fn saturating_add_bytes(self, other: Self) -> Self {
        lanewise!(u8, self.0, other.0, u8::saturating_add)
    }
    #[inline(always)]
    fn min_bytes(self, other: Self) -> Self {
        lanewise!(u8, self.0, other.0, u8::min)
    }
    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        #[cfg(target_arch = "x86_64")]
        use sse2::zero_bytes;
        zero_bytes(self)
    }
    #[inline(always)]
    fn shift_down(self, places: u32) -> Self {
        lanewise!(u32, self.0, self.0, |a, _| a >> places)
    }
    #[inline(always)]
    fn shift_up(self, places: u32) -> Self {
        lanewise!(u32, self.0, self.0, |a, _| a << places)
    }
    #[inline(always)]
    fn load_cells(self, cells: &[Cell]) -> Self {
        self.splat_cell(&cells[0])
    }
    #[inline(always)]
    fn store_cells(self, cells: &mut [Cell]) {
        cells[0] = Cell::from_le_bytes(self.0);
    }
    #[inline(always)]
    fn join_cells<'a>(self, cell: impl Fn(usize) -> &'a [u8; 16]) -> Self {
        self.load(cell(0))
    }
    #[inline(always)]
    fn splat_cell(self, cell: &Cell) -> Self {
        Self(cell.to_le_bytes())
    }
    #[inline(always)]
    fn interleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
        #[cfg(target_arch = "x86_64")]
        if BITS == 8 {
            return sse2::interleave(self, other);
        }
        let (mut mixed, width) = ([[0; 16]; 2], BITS as usize / 8);
        for (i, byte) in mixed.as_flattened_mut().iter_mut().enumerate() {
            let from = if (i / width).is_multiple_of(2) { &self.0 } else { &other.0 };
            *byte = from[i / (2 * width) * width + i % width];
        }
        [Self(mixed[0]), Self(mixed[1])]
    }
    #[inline(always)]
    fn deinterleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
        let (mut even, mut odd, width) = ([0; 16], [0; 16], BITS as usize / 8);
        for (i, pair) in [self.0, other.0].as_flattened().chunks_exact(2 * width).enumerate() {
            even[i * width..][..width].copy_from_slice(&pair[..width]);
            odd[i * width..][..width].copy_from_slice(&pair[width..]);
        }
        [Self(even), Self(odd)]
    }
    #[inline(always)]
    fn look_up(self, indices: Self) -> Self {
        Self(indices.0.map(|i| self.0.get(usize::from(i)).copied().unwrap_or(0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        lanewise!(u16, self.0, other.0, u16::wrapping_mul)
    }
    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        #[cfg(target_arch = "x86_64")]
        use sse2::mul_high;
        mul_high(self, other)
    }
    #[inline(always)]
    fn dot<const BITS: u32>(self, other: Self) -> Self {
        let bytes = |a: u16, b: u16| a.wrapping_mul(b).wrapping_add((a >> 8) * (b >> 8));
        let halves = |a: i32, b: i32| {
            (i32::from(a as i16) * i32::from(b as i16)).wrapping_add((a >> 16) * (b >> 16))
        };
        match BITS {
            8 => lanewise!(u16, self.0, other.0, bytes),
            _ => lanewise!(i32, self.0, other.0, halves),
        }
    }
}

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn mul_high(a: Plain, b: Plain) -> Plain {
    lanewise!(i16, a.0, b.0, |a, b| ((i32::from(a) * i32::from(b)) >> 16) as i16)
}

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn zero_bytes(vector: Plain) -> u64 {
    const LOW: u64 = u64::MAX / 255 * 127;
    // Marks the top bit of each zero byte; the product gathers the eight marks.
    let half = |word: u64| {
        (!(((word & LOW) + LOW) | word | LOW) >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
    };
    let both = u128::from_le_bytes(vector.0);
    half(both as u64) | half((both >> 64) as u64) << 8
}

/// The operations for which the compiler does not find the instruction, and is several times
/// slower.
#[cfg(target_arch = "x86_64")]
mod sse2 {
    use super::Plain;
    use std::arch::x86_64::*;
    use std::mem::transmute;

    #[inline(always)]
    pub(super) fn interleave(a: Plain, b: Plain) -> [Plain; 2] {
        // SAFETY: every x86-64 processor has SSE2, and both types are 16 bytes of plain data.
        unsafe {
            let [a, b] = transmute::<[Plain; 2], [__m128i; 2]>([a, b]);
            transmute::<[__m128i; 2], [Plain; 2]>([
                _mm_unpacklo_epi8(a, b),
                _mm_unpackhi_epi8(a, b),
            ])
        }
    }

    macro_rules! instructions {
        ($($name:ident $instruction:ident)*) => {$(
            #[inline(always)]
            pub(super) fn $name(a: Plain, b: Plain) -> Plain {
                // SAFETY: as above.
                unsafe {
                    let [a, b] = transmute::<[Plain; 2], [__m128i; 2]>([a, b]);
                    transmute::<__m128i, Plain>($instruction(a, b))
                }
            }
        )*};
    }
    instructions!(add_bytes _mm_add_epi8 mul_high _mm_mulhi_epi16);

    #[inline(always)]
    pub(super) fn zero_bytes(vector: Plain) -> u64 {
        // SAFETY: as above.
        unsafe {
            let zeros = _mm_cmpeq_epi8(transmute::<Plain, __m128i>(vector), _mm_setzero_si128());
            _mm_movemask_epi8(zeros) as u64
        }
    }

    #[test]
    fn other_targets_get_the_same_high_halves() {
        let vector = |seed: usize| Plain(std::array::from_fn(|i| (seed * (2 * i + 1) / 3) as u8));
        for (a, b) in (0..1 << 12).map(|seed| (vector(seed), vector(7 * seed + 1))) {
            assert_eq!(super::mul_high(a, b).0, mul_high(a, b).0);
        }
    }

    #[test]
    fn other_targets_mark_the_same_bytes() {
        for zeros in 0..1 << 16 {
            let byte = |i: usize| if zeros >> i & 1 == 1 { 0 } else { 1 << ((i + zeros) % 8) };
            assert_eq!(super::zero_bytes(Plain(std::array::from_fn(byte))), zeros as u64);
        }
    }
}

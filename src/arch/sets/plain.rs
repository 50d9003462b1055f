//! The portable kernel's vectors on processors other than x86-64. They are arrays in plain Rust,
//! which the compiler maps to whatever vector instructions the target always has.

use crate::arch::kernel::Kernel;
use crate::arch::vector::{Cell, Vector, Word, look_up_bytes, operators};

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct Plain([u8; 16]);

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

operators!(Plain, |a, b| {
    BitAnd bitand: lanewise!(u64, a, b, |a, b| a & b).0,
    BitOr bitor: lanewise!(u64, a, b, |a, b| a | b).0,
    BitXor bitxor: lanewise!(u64, a, b, |a, b| a ^ b).0,
});

impl std::ops::Not for Plain {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ self.splat(u32::MAX)
    }
}

// SAFETY: it is an array of bytes.
unsafe impl Vector for Plain {
    const KERNEL: Kernel = Kernel::Portable;
    const NARROWEST_DOT: u32 = 32;

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
    #[inline(always)]
    fn splat(self, word: u32) -> Self {
        lanewise!(u32, self.0, self.0, |_, _| word)
    }
    #[inline(always)]
    fn add<const BITS: u32>(self, other: Self) -> Self {
        arithmetic!(BITS, self.0, other.0, wrapping_add)
    }
    #[inline(always)]
    fn sub<const BITS: u32>(self, other: Self) -> Self {
        arithmetic!(BITS, self.0, other.0, wrapping_sub)
    }
    #[inline(always)]
    fn add_floats(self, other: Self) -> Self {
        lanewise!(f64, self.0, other.0, |a, b| a + b)
    }
    #[inline(always)]
    fn sub_floats(self, other: Self) -> Self {
        lanewise!(f64, self.0, other.0, |a, b| a - b)
    }
    #[inline(always)]
    fn mul_floats(self, other: Self) -> Self {
        lanewise!(f64, self.0, other.0, |a, b| a * b)
    }
    #[inline(always)]
    fn load_floats(self, floats: &[f64]) -> Self {
        self.load([floats[0], floats[1]].map(f64::to_le_bytes).as_flattened())
    }
    #[inline(always)]
    fn store_floats(self, floats: &mut [f64]) {
        for (float, bytes) in floats[..2].iter_mut().zip(self.0.as_chunks().0) {
            *float = f64::from_le_bytes(*bytes);
        }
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
        const LOW: u64 = u64::MAX / 255 * 127;
        // This sets the top bit of each zero byte, and the product gathers those eight bits.
        let half = |word: u64| {
            (!(((word & LOW) + LOW) | word | LOW) >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
        };
        let both = u128::from_le_bytes(self.0);
        half(both as u64) | half((both >> 64) as u64) << 8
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
        Self(cells[0].to_le_bytes())
    }
    #[inline(always)]
    fn store_cells(self, cells: &mut [Cell]) {
        cells[0] = Cell::from_le_bytes(self.0);
    }
    #[inline(always)]
    fn load_words(self, words: &[Word]) -> Self {
        self.load([0, 1, 2, 3].map(|i| words[i].get().to_le_bytes()).as_flattened())
    }
    #[inline(always)]
    fn store_words(self, words: &[Word]) {
        for (word, bytes) in words[..4].iter().zip(self.0.as_chunks().0) {
            word.set(i32::from_le_bytes(*bytes));
        }
    }
    #[inline(always)]
    fn interleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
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
        Self(look_up_bytes(self.0, indices.0))
    }
    #[inline(always)]
    fn swap_words(self) -> Self {
        Self(std::array::from_fn(|i| self.0[i ^ 8]))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        lanewise!(u16, self.0, other.0, u16::wrapping_mul)
    }
    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        lanewise!(i16, self.0, other.0, |a, b| ((i32::from(a) * i32::from(b)) >> 16) as i16)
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

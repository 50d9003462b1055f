//! AVX2 and AVX-512 vectors.

use super::{Cell, MAX_BYTES, Vector, bit_operators};
use crate::arch::{Kernel, clmul::Hardware, kernel::with_avx512};
use std::arch::x86_64::*;

/// An AVX2 register. One exists only if the processor can run [`Kernel::Avx2`].
#[derive(Clone, Copy)]
pub(crate) struct Ymm(pub(super) __m256i);

/// An AVX-512 register. One exists only if the processor can run [`Kernel::Avx512`].
#[derive(Clone, Copy)]
pub(super) struct Zmm(pub(super) __m512i);

/// Calls intrinsics of the type whose value is at hand.
macro_rules! proven {
    ($call:expr) => {
        // SAFETY: a vector exists, so the processor has its kernel's instructions.
        unsafe { $call }
    };
}

/// The methods that are one instruction for each lane width.
macro_rules! arithmetic {
    ($($method:ident: $narrow:ident $middle:ident $wide:ident;)*) => {$(
        #[inline(always)]
        fn $method<const BITS: u32>(self, other: Self) -> Self {
            Self(match BITS {
                8 => proven!($narrow(self.0, other.0)),
                16 => proven!($middle(self.0, other.0)),
                _ => proven!($wide(self.0, other.0)),
            })
        }
    )*};
}

/// The shuffle that puts the even lanes of a cell in its low half, and the odd ones in its high half.
const fn even_lanes_first(bits: u32) -> Cell {
    Cell::from_le_bytes(match bits {
        8 => [0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15],
        _ => [0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15],
    })
}

impl Ymm {
    pub(super) fn new(kernel: Kernel) -> Option<Self> {
        // SAFETY: any bytes make a register.
        Hardware::new(kernel).map(|_| Self(unsafe { std::mem::zeroed() }))
    }
}

bit_operators!(
    Ymm,
    |a, b| Ymm(proven!(_mm256_and_si256(a, b))),
    Ymm(proven!(_mm256_or_si256(a, b))),
    Ymm(proven!(_mm256_xor_si256(a, b)))
);

impl Vector for Ymm {
    const KERNEL: Kernel = Kernel::Avx2;
    const BYTES: usize = 32;

    arithmetic! {
        add: _mm256_add_epi8 _mm256_add_epi16 _mm256_add_epi32;
        sub: _mm256_sub_epi8 _mm256_sub_epi16 _mm256_sub_epi32;
    }

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        #[inline]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        proven!(with_avx2(work))
    }
    #[inline(always)]
    fn splat(self, word: u32) -> Self {
        Self(proven!(_mm256_set1_epi32(word as i32)))
    }
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self {
        // SAFETY: `self` proves AVX2, and the slice has the 32 bytes.
        Self(unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) })
    }
    #[inline(always)]
    fn bytes(self) -> [u8; MAX_BYTES] {
        let mut bytes = [0; MAX_BYTES];
        // SAFETY: `self` proves AVX2, and the array has room.
        unsafe { _mm256_storeu_si256(bytes.as_mut_ptr().cast(), self.0) };
        bytes
    }
    #[inline(always)]
    fn saturating_add_bytes(self, other: Self) -> Self {
        Self(proven!(_mm256_adds_epu8(self.0, other.0)))
    }
    #[inline(always)]
    fn min_bytes(self, other: Self) -> Self {
        Self(proven!(_mm256_min_epu8(self.0, other.0)))
    }
    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        u64::from(
            proven!(_mm256_movemask_epi8(_mm256_cmpeq_epi8(self.0, _mm256_setzero_si256()))) as u32
        )
    }
    #[inline(always)]
    fn shift_down(self, places: u32) -> Self {
        Self(proven!(_mm256_srlv_epi32(self.0, self.splat(places).0)))
    }
    #[inline(always)]
    fn shift_up(self, places: u32) -> Self {
        Self(proven!(_mm256_sllv_epi32(self.0, self.splat(places).0)))
    }
    #[inline(always)]
    fn load_cells(self, cells: &[Cell]) -> Self {
        // SAFETY: `self` proves the instruction, and the slice has the 32 bytes.
        Self(unsafe { _mm256_loadu_si256(cells[..2].as_ptr().cast()) })
    }
    #[inline(always)]
    fn store_cells(self, cells: &mut [Cell]) {
        // SAFETY: `self` proves the instruction, and the slice has room for 32 bytes.
        unsafe { _mm256_storeu_si256(cells[..2].as_mut_ptr().cast(), self.0) }
    }
    #[inline(always)]
    fn join_cells<'a>(self, cell: impl Fn(usize) -> &'a [u8; 16]) -> Self {
        // SAFETY: `self` proves the instructions, and each cell has the 16 bytes.
        Self(unsafe { _mm256_loadu2_m128i(cell(1).as_ptr().cast(), cell(0).as_ptr().cast()) })
    }
    #[inline(always)]
    fn splat_cell(self, cell: &Cell) -> Self {
        // SAFETY: `self` proves the instructions, and a cell has the 16 bytes.
        Self(unsafe {
            _mm256_broadcastsi128_si256(_mm_loadu_si128(std::ptr::from_ref(cell).cast()))
        })
    }
    #[inline(always)]
    fn interleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
        let (a, b) = (self.0, other.0);
        match BITS {
            8 => proven!([Self(_mm256_unpacklo_epi8(a, b)), Self(_mm256_unpackhi_epi8(a, b))]),
            _ => proven!([Self(_mm256_unpacklo_epi16(a, b)), Self(_mm256_unpackhi_epi16(a, b))]),
        }
    }
    #[inline(always)]
    fn deinterleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
        let order = self.splat_cell(&const { even_lanes_first(BITS) });
        let (a, b) = (self.look_up(order).0, other.look_up(order).0);
        proven!([Self(_mm256_unpacklo_epi64(a, b)), Self(_mm256_unpackhi_epi64(a, b))])
    }
    #[inline(always)]
    fn look_up(self, indices: Self) -> Self {
        Self(proven!(_mm256_shuffle_epi8(self.0, indices.0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(proven!(_mm256_mullo_epi16(self.0, other.0)))
    }
    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        Self(proven!(_mm256_mulhi_epi16(self.0, other.0)))
    }
    #[inline(always)]
    fn dot<const BITS: u32>(self, other: Self) -> Self {
        Self(match BITS {
            8 => proven!(_mm256_maddubs_epi16(self.0, other.0)),
            _ => proven!(_mm256_madd_epi16(self.0, other.0)),
        })
    }
}

impl Zmm {
    pub(super) fn new(kernel: Kernel) -> Option<Self> {
        // SAFETY: any bytes make a register.
        (kernel == Kernel::Avx512 && kernel.is_available())
            .then_some(Self(unsafe { std::mem::zeroed() }))
    }
}

bit_operators!(
    Zmm,
    |a, b| Zmm(proven!(_mm512_and_si512(a, b))),
    Zmm(proven!(_mm512_or_si512(a, b))),
    Zmm(proven!(_mm512_xor_si512(a, b)))
);

/// The truth tables of the three inputs of a ternary logic instruction.
const A: i32 = 0xf0;
const B: i32 = 0xcc;
const C: i32 = 0xaa;

impl Vector for Zmm {
    const KERNEL: Kernel = Kernel::Avx512;
    const BYTES: usize = 64;

    arithmetic! {
        add: _mm512_add_epi8 _mm512_add_epi16 _mm512_add_epi32;
        sub: _mm512_sub_epi8 _mm512_sub_epi16 _mm512_sub_epi32;
    }

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        proven!(with_avx512(work))
    }
    #[inline(always)]
    fn splat(self, word: u32) -> Self {
        Self(proven!(_mm512_set1_epi32(word as i32)))
    }
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self {
        // SAFETY: `self` proves AVX-512, and the slice has the 64 bytes.
        Self(unsafe { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) })
    }
    #[inline(always)]
    fn bytes(self) -> [u8; MAX_BYTES] {
        // SAFETY: both types are 64 bytes of plain data.
        unsafe { std::mem::transmute::<__m512i, [u8; 64]>(self.0) }
    }
    #[inline(always)]
    fn saturating_add_bytes(self, other: Self) -> Self {
        Self(proven!(_mm512_adds_epu8(self.0, other.0)))
    }
    #[inline(always)]
    fn min_bytes(self, other: Self) -> Self {
        Self(proven!(_mm512_min_epu8(self.0, other.0)))
    }
    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        proven!(_mm512_testn_epi8_mask(self.0, self.0))
    }
    #[inline(always)]
    fn shift_down(self, places: u32) -> Self {
        Self(proven!(_mm512_srlv_epi32(self.0, self.splat(places).0)))
    }
    #[inline(always)]
    fn shift_up(self, places: u32) -> Self {
        Self(proven!(_mm512_sllv_epi32(self.0, self.splat(places).0)))
    }
    #[inline(always)]
    fn load_cells(self, cells: &[Cell]) -> Self {
        // SAFETY: `self` proves the instruction, and the slice has the 64 bytes.
        Self(unsafe { _mm512_loadu_si512(cells[..4].as_ptr().cast()) })
    }
    #[inline(always)]
    fn store_cells(self, cells: &mut [Cell]) {
        // SAFETY: `self` proves the instruction, and the slice has room for 64 bytes.
        unsafe { _mm512_storeu_si512(cells[..4].as_mut_ptr().cast(), self.0) }
    }
    #[inline(always)]
    fn join_cells<'a>(self, cell: impl Fn(usize) -> &'a [u8; 16]) -> Self {
        // SAFETY: `self` proves the instructions, and each cell has the 16 bytes.
        Self(unsafe {
            let low = _mm256_loadu2_m128i(cell(1).as_ptr().cast(), cell(0).as_ptr().cast());
            let high = _mm256_loadu2_m128i(cell(3).as_ptr().cast(), cell(2).as_ptr().cast());
            _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
        })
    }
    #[inline(always)]
    fn splat_cell(self, cell: &Cell) -> Self {
        // SAFETY: `self` proves the instructions, and a cell has the 16 bytes.
        Self(unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(std::ptr::from_ref(cell).cast())) })
    }
    #[inline(always)]
    fn interleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
        let (a, b) = (self.0, other.0);
        match BITS {
            8 => proven!([Self(_mm512_unpacklo_epi8(a, b)), Self(_mm512_unpackhi_epi8(a, b))]),
            _ => proven!([Self(_mm512_unpacklo_epi16(a, b)), Self(_mm512_unpackhi_epi16(a, b))]),
        }
    }
    #[inline(always)]
    fn deinterleave<const BITS: u32>(self, other: Self) -> [Self; 2] {
        let order = self.splat_cell(&const { even_lanes_first(BITS) });
        let (a, b) = (self.look_up(order).0, other.look_up(order).0);
        proven!([Self(_mm512_unpacklo_epi64(a, b)), Self(_mm512_unpackhi_epi64(a, b))])
    }
    #[inline(always)]
    fn look_up(self, indices: Self) -> Self {
        Self(proven!(_mm512_shuffle_epi8(self.0, indices.0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(proven!(_mm512_mullo_epi16(self.0, other.0)))
    }
    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        Self(proven!(_mm512_mulhi_epi16(self.0, other.0)))
    }
    #[inline(always)]
    fn dot<const BITS: u32>(self, other: Self) -> Self {
        Self(match BITS {
            8 => proven!(_mm512_maddubs_epi16(self.0, other.0)),
            _ => proven!(_mm512_madd_epi16(self.0, other.0)),
        })
    }
    #[inline(always)]
    fn xor_and(self, b: Self, c: Self) -> Self {
        Self(proven!(_mm512_ternarylogic_epi64::<{ A ^ (B & C) }>(self.0, b.0, c.0)))
    }
    #[inline(always)]
    fn xor_or_and(self, b: Self, c: Self) -> Self {
        Self(proven!(_mm512_ternarylogic_epi64::<{ (A ^ B) | (B & C) }>(self.0, b.0, c.0)))
    }
}

//! The operations on vector registers over which the search and the batch tests are written once,
//! and macros that implement them from lists of intrinsics.

use super::kernel::Kernel;
use std::ops::{BitAnd, BitOr, BitXor, Not};

/// Sixteen bytes of a vector, the lowest first. Shuffles move bytes only within their cell.
pub(crate) type Cell = u128;

/// An entry of a table that is read and written through many slices at once.
pub(crate) type Word = std::cell::Cell<i32>;

/// The number of bytes in the widest vector.
pub(crate) const MAX_BYTES: usize = 64;

/// A vector register, read as bits or as little-endian lanes of `BITS` bits.
///
/// A value proves that the processor has the instructions. That is why even the methods that make
/// a new vector take an old one as `self`.
///
/// # Safety
/// The type must have no padding, and any bytes must be a valid value of it.
pub(crate) unsafe trait Vector:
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
    const BYTES: usize = size_of::<Self>();
    const CELLS: usize = Self::BYTES / 16;
    /// The least `BITS` for which [`dot`](Self::dot) is faster than two products, or 32 if none.
    const NARROWEST_DOT: u32 = 8;

    /// Runs `work` with the instructions enabled. Only the code that is inlined into `work` gets
    /// them, so mark the closure and all that it calls `#[inline(always)]`.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;
    /// `word` in each 32-bit lane.
    fn splat(self, word: u32) -> Self;
    /// Wrapping sums of lanes of 8, 16 or 32 bits.
    fn add<const BITS: u32>(self, other: Self) -> Self;
    /// Wrapping differences of lanes of 8, 16 or 32 bits.
    fn sub<const BITS: u32>(self, other: Self) -> Self;
    /// The low halves of the products of 16-bit lanes.
    fn mul_low(self, other: Self) -> Self;
    /// The high halves of the products of signed 16-bit lanes.
    fn mul_high(self, other: Self) -> Self;
    /// Multiplies lanes of `BITS` bits, and adds each two neighbouring products in a lane that is
    /// twice as wide. Lanes of 16 bits are signed. Lanes of 8 bits must be below 128, and only the
    /// low byte of each sum is defined.
    fn dot<const BITS: u32>(self, other: Self) -> Self;
    /// Sums of lanes of `f64`.
    fn add_floats(self, other: Self) -> Self;
    /// Differences of lanes of `f64`.
    fn sub_floats(self, other: Self) -> Self;
    /// Products of lanes of `f64`.
    fn mul_floats(self, other: Self) -> Self;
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
    /// Swaps the two 64-bit words of each cell.
    fn swap_words(self) -> Self;
    /// In each cell, takes lanes of 8, 16 or 32 bits from `self` and `other` in turn. The first result
    /// has those from the low halves of the cells, and the second those from the high halves.
    fn interleave<const BITS: u32>(self, other: Self) -> [Self; 2];
    /// Undoes [`interleave`](Self::interleave) for 8 or 16 bits. In each cell, the first result has the
    /// even lanes of `self` and then of `other`, and the second has the odd lanes.
    fn deinterleave<const BITS: u32>(self, other: Self) -> [Self; 2];
    /// Uses each cell as a table for the same cell of `indices`. An index must be below 16, or at
    /// least 128, which gives a zero.
    fn look_up(self, indices: Self) -> Self;

    /// The first `BYTES` bytes of a slice.
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self {
        // SAFETY: the slice has that many bytes, and any bytes are a vector.
        unsafe { bytes[..Self::BYTES].as_ptr().cast::<Self>().read_unaligned() }
    }

    /// Writes the first `BYTES` bytes of a slice.
    #[inline(always)]
    fn store(self, bytes: &mut [u8]) {
        // SAFETY: the slice has that many bytes, and a vector has no padding.
        unsafe { bytes[..Self::BYTES].as_mut_ptr().cast::<Self>().write_unaligned(self) }
    }

    /// The bytes, padded with zeros.
    #[inline(always)]
    fn bytes(self) -> [u8; MAX_BYTES] {
        let mut bytes = [0; MAX_BYTES];
        self.store(&mut bytes);
        bytes
    }

    /// The first `CELLS` cells of a slice. A type for big-endian targets must override this.
    #[inline(always)]
    fn load_cells(self, cells: &[Cell]) -> Self {
        // SAFETY: as in `load`.
        unsafe { cells[..Self::CELLS].as_ptr().cast::<Self>().read_unaligned() }
    }

    /// Writes the first `CELLS` cells of a slice. A type for big-endian targets must override this.
    #[inline(always)]
    fn store_cells(self, cells: &mut [Cell]) {
        // SAFETY: as in `store`.
        unsafe { cells[..Self::CELLS].as_mut_ptr().cast::<Self>().write_unaligned(self) }
    }

    /// The first entries of a slice, as 32-bit lanes. A type for big-endian targets must override this.
    #[inline(always)]
    fn load_words(self, words: &[Word]) -> Self {
        // SAFETY: as in `load`.
        unsafe { words[..Self::BYTES / 4].as_ptr().cast::<Self>().read_unaligned() }
    }

    /// Undoes [`load_words`](Self::load_words). A type for big-endian targets must override this.
    #[inline(always)]
    fn store_words(self, words: &[Word]) {
        // SAFETY: as in `store`, and a `Word` may be written through a shared reference.
        unsafe { words[..Self::BYTES / 4].as_ptr().cast::<Self>().cast_mut().write_unaligned(self) }
    }

    /// The first numbers of a slice. A type for big-endian targets must override this.
    #[inline(always)]
    fn load_floats(self, floats: &[f64]) -> Self {
        // SAFETY: as in `load`.
        unsafe { floats[..Self::BYTES / 8].as_ptr().cast::<Self>().read_unaligned() }
    }

    /// Writes the first numbers of a slice. A type for big-endian targets must override this.
    #[inline(always)]
    fn store_floats(self, floats: &mut [f64]) {
        // SAFETY: as in `store`.
        unsafe { floats[..Self::BYTES / 8].as_mut_ptr().cast::<Self>().write_unaligned(self) }
    }

    /// `self + a·b` in lanes of `f64`, rounded once or twice.
    #[inline(always)]
    fn mul_add_floats(self, a: Self, b: Self) -> Self {
        self.add_floats(a.mul_floats(b))
    }

    /// `cell(i)` in cell i. A type with more than one cell must override this.
    #[inline(always)]
    fn join_cells<'a>(self, cell: impl Fn(usize) -> &'a [u8; 16]) -> Self {
        self.load(cell(0))
    }

    /// `cell` in each cell. A type with more than one cell must override this.
    #[inline(always)]
    fn splat_cell(self, cell: &Cell) -> Self {
        self.load_cells(std::slice::from_ref(cell))
    }

    /// `self ^ (b & c)`, which is one instruction in AVX-512.
    #[inline(always)]
    fn xor_and(self, b: Self, c: Self) -> Self {
        self ^ (b & c)
    }

    /// `(self ^ b) | (b & c)`, which is one instruction in AVX-512.
    #[inline(always)]
    fn xor_or_and(self, b: Self, c: Self) -> Self {
        (self ^ b) | (b & c)
    }
}

/// Work to be done with whichever vectors a kernel has. See [`Kernel::with_vectors`].
pub(crate) trait VectorVisitor {
    type Output;
    fn visit<V: Vector>(self, zero: V) -> Self::Output;
}

/// [`Vector::look_up`] for one cell, where there is no instruction for it.
#[inline]
pub(super) fn look_up_bytes(table: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
    indices.map(|i| table.get(usize::from(i)).copied().unwrap_or(0))
}

/// Implements binary operators for a wrapper, each from an expression in the two wrapped values.
macro_rules! operators {
    ($type:ident, |$a:ident, $b:ident| { $($trait:ident $method:ident: $result:expr,)* }) => {$(
        impl std::ops::$trait for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self.0, other.0);
                Self($result)
            }
        }
    )*};
}
pub(super) use operators;

#[allow(unused, reason = "some targets have no intrinsics")]
pub(super) use intrinsics::{bit_operators, methods, proven};

#[allow(unused, reason = "some targets have no intrinsics")]
mod intrinsics {
    /// Calls intrinsics, in a method of a type whose values prove that the processor has them.
    macro_rules! proven {
        ($call:expr) => {
            // SAFETY: a value of the type exists, so the processor has the instructions.
            unsafe { $call }
        };
    }

    /// Implements `&`, `|`, `^` and `!` for a vector, from the intrinsics for the first three.
    macro_rules! bit_operators {
        ($type:ident: $and:ident, $or:ident, $xor:ident) => {
            $crate::arch::vector::operators!($type, |a, b| {
                BitAnd bitand: proven!($and(a, b)),
                BitOr bitor: proven!($or(a, b)),
                BitXor bitxor: proven!($xor(a, b)),
            });

            impl std::ops::Not for $type {
                type Output = Self;

                #[inline(always)]
                fn not(self) -> Self {
                    self ^ self.splat(u32::MAX)
                }
            }
        };
    }

    /// Defines those methods of a vector that apply an intrinsic to `self` and `other`. An entry is
    ///
    /// - `method: intrinsic;`,
    /// - `method: { BITS => intrinsic, … };` for a method that is generic over the lane width, or
    /// - `method: { BITS => [intrinsic, intrinsic], … };` for one that has two results.
    macro_rules! methods {
        ($($method:ident: $how:tt;)*) => { $(methods!(@define $method $how);)* };
        (@define $method:ident $intrinsic:ident) => {
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                methods!(@apply $intrinsic, self, other)
            }
        };
        (@define $method:ident { $($bits:pat => $intrinsic:ident),* }) => {
            #[inline(always)]
            fn $method<const BITS: u32>(self, other: Self) -> Self {
                match BITS {
                    $($bits => methods!(@apply $intrinsic, self, other),)*
                    _ => unreachable!("there are no lanes of this width"),
                }
            }
        };
        (@define $method:ident { $($bits:pat => [$($intrinsic:ident),*]),* }) => {
            #[inline(always)]
            fn $method<const BITS: u32>(self, other: Self) -> [Self; 2] {
                match BITS {
                    $($bits => [$(methods!(@apply $intrinsic, self, other)),*],)*
                    _ => unreachable!("there are no lanes of this width"),
                }
            }
        };
        // NEON has a type of register for each width of lane, so the bits may change their type.
        (@apply $intrinsic:ident, $a:ident, $b:ident) => {{
            use std::mem::transmute;
            #[allow(clippy::missing_transmute_annotations, clippy::useless_transmute)]
            Self(proven!(transmute($intrinsic(transmute($a.0), transmute($b.0)))))
        }};
    }

    pub(in crate::arch) use {bit_operators, methods, proven};
}

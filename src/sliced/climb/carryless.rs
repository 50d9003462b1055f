//! Halving with a carry-less multiplier, for binary fields whose elements fill most of a cell.
//!
//! With s = m², where m² + m = x, the next point is (x·(s + λ), s + 1). The product works on whole
//! elements, one in each cell. The linear map from x to s works on their transpose, one vector for
//! each byte, where a shuffle looks up four bits of every element in a table, or GFNI maps all eight.
//!
//! An element has B = ⌈n/8⌉ bytes, and is reduced only until it fits in them. The factor s + λ is
//! kept in the *top* B bytes of its cell, so the product can be reduced modulo t^(128−n)·f, which
//! ends at a word's edge.

use super::{Columns, Divider, Division, Power};
use crate::Modulus;
use crate::arch::vector::{Cell, Multiplier, MultiplierVisitor, Vector};
use crate::sliced::{cells, transpose, unroll};

/// Makes the divider for a multiplier.
pub(super) struct Setup<'a> {
    pub powers: &'a [Power],
    pub tail: u64,
}

/// t^(128−n)·f less t^128, if that fits in a word, as it does for default moduli from about degree 70.
pub(super) fn tail(modulus: &Modulus) -> Option<u64> {
    let n = modulus.degree();
    (modulus.characteristic() == 2 && (65..=128).contains(&n)).then_some(())?;
    (cells::pack(2, &modulus.coefficients()[..n], 0) << (128 - n)).try_into().ok()
}

impl MultiplierVisitor for Setup<'_> {
    type Output = Box<dyn Divider>;

    fn visit<M: Multiplier>(&self, multiplier: M) -> Self::Output {
        macro_rules! of_length {
            ($($bytes:literal)*) => {
                match self.powers.len() / 8 {
                    $($bytes => Box::new(Carryless::<M, $bytes>::new(multiplier, self)),)*
                    _ => unreachable!("the degree is from 65 to 128"),
                }
            };
        }
        of_length!(9 10 11 12 13 14 15 16)
    }
}

struct Carryless<M, const B: usize> {
    multiplier: M,
    /// The tail, in both words.
    tail: Cell,
    /// For each nibble that folding leaves and each byte of m, what the nibble's values add to it.
    tables: Vec<[Cell; B]>,
    /// For each byte of s and each byte of x, the matrix of [`Multiplier::map_bytes`] between them.
    matrices: [[u64; B]; B],
}

/// The cell whose byte i is `$byte`, as a constant.
macro_rules! table {
    (|$i:ident| $byte:expr) => {
        &const {
            let (mut bytes, mut $i) = ([0; 16], 0);
            while $i < 16 {
                bytes[$i] = ($byte) as u8;
                $i += 1;
            }
            Cell::from_le_bytes(bytes)
        }
    };
}

#[inline(always)]
fn look_up<V: Vector>(table: &Cell, nibbles: V) -> V {
    nibbles.splat_cell(table).look_up(nibbles)
}

/// Bits 0 and 2 of a nibble, side by side.
const fn even_bits(nibble: usize) -> usize {
    nibble & 1 | nibble >> 1 & 2
}

impl<M: Multiplier, const B: usize> Carryless<M, B> {
    fn new(multiplier: M, &Setup { powers, tail }: &Setup) -> Self {
        // Folding leaves all of the lowest byte, and the odd places of the others.
        let places = (0..8).chain((9..8 * B).step_by(2));
        let roots: Vec<Cell> = places.map(|i| cells::pack(2, &powers[i].root, 0)).collect();
        let table = |roots: &[Cell]| {
            let sum = |nibble: usize| {
                (0..4).fold(0, |sum, i| sum ^ (roots[i] * (nibble >> i & 1) as Cell))
            };
            let sums: [[u8; 16]; 16] = std::array::from_fn(|nibble| sum(nibble).to_le_bytes());
            std::array::from_fn(|j| Cell::from_le_bytes(sums.map(|sum| sum[j])))
        };
        let tail = Cell::from(tail) << 64 | Cell::from(tail);
        let images: Vec<Cell> =
            (0..8 * B).map(|i| cells::pack(2, &powers[i].root, 0) ^ 1 << i).collect();
        let matrix = |to: usize, from: usize| {
            let row = |i: usize| {
                let bit = |image: &Cell| (image >> (8 * to + i)) as u8 & 1;
                images[8 * from..][..8].iter().rev().fold(0, |high, image| high << 1 | bit(image))
            };
            u64::from_be_bytes(std::array::from_fn(row))
        };
        let matrices = std::array::from_fn(|to| std::array::from_fn(|from| matrix(to, from)));
        Self { multiplier, tail, tables: roots.chunks(4).map(table).collect(), matrices }
    }

    /// From the bytes of x to those of s = x + m.
    #[inline(always)]
    fn solve_by_matrices(&self, x: [M::Vector; 16]) -> [M::Vector; 16] {
        let mut s = [x[0].splat(0); 16];
        for (s, matrices) in s.iter_mut().zip(&self.matrices) {
            unroll!(j < B => *s = *s ^ self.multiplier.map_bytes(x[j], matrices[j]));
        }
        s
    }

    /// The same with shuffles.
    ///
    /// The even places of a byte are the square of some e of half the degree. They can be *folded*:
    /// e goes to m, and takes their place in x. The tables do the rest.
    #[inline(always)]
    fn solve_by_tables(&self, mut x: [M::Vector; 16]) -> [M::Vector; 16] {
        let (mut s, mut nibbles, vector) = (x, [x[0]; 17], x[0]);
        let mask = vector.splat(0x0f0f_0f0f);
        unroll!(k < B - 1 => {
            let j = B - 1 - k;
            let (low, high) = (x[j] & mask, x[j].shift_down(4) & mask);
            let odd = [table!(|i| even_bits(i >> 1)), table!(|i| even_bits(i >> 1) << 2)];
            // An odd byte's e is the high nibble of the byte at half its place.
            let even = if j.is_multiple_of(2) {
                [table!(|i| even_bits(i)), table!(|i| even_bits(i) << 2)]
            } else {
                [table!(|i| even_bits(i) << 4), table!(|i| even_bits(i) << 6)]
            };
            nibbles[j + 1] = look_up(odd[0], low) ^ look_up(odd[1], high);
            let e = look_up(even[0], low) ^ look_up(even[1], high);
            (x[j / 2], s[j / 2]) = (x[j / 2] ^ e, s[j / 2] ^ e);
        });
        (nibbles[0], nibbles[1]) = (x[0] & mask, x[0].shift_down(4) & mask);
        // Half the bytes at a time, so that their sums stay in registers.
        unroll!(half < 2 => for (tables, &nibble) in self.tables.iter().zip(&nibbles) {
            unroll!(j < B => if 2 * j / B == half {
                s[j] = s[j] ^ look_up(&tables[j], nibble);
            });
        });
        s
    }

    /// x·w, for a w in the top bytes. With T = t^64, Karatsuba's method gives
    /// low + middle·T + high·T², and T² is the tail. Five carry-less products.
    #[inline(always)]
    fn product(&self, x: M::Vector, w: M::Vector) -> M::Vector {
        let (by, tail) = (self.multiplier, x.splat_cell(&self.tail));
        let swap = x.splat_cell(table!(|i| i ^ 8));
        let (low, high) = (by.low(x, w), by.high(x, w));
        let middle = by.low(x ^ x.look_up(swap), w ^ w.look_up(swap)) ^ low ^ high;
        let middle = middle ^ by.high(high, tail);
        let high = high ^ middle.look_up(x.splat_cell(table!(|i| if i < 8 { i + 8 } else { 128 })));
        let low = low ^ middle.look_up(x.splat_cell(table!(|i| if i < 8 { 128 } else { i - 8 })));
        let to_bottom = table!(|i| if i < B { i + 16 - B } else { 128 });
        (low ^ by.low(high, tail)).look_up(x.splat_cell(to_bottom))
    }

    /// Halves 16 vectors of points.
    #[inline(always)]
    fn step(&self, x: &mut [Cell], lambda: &mut [Cell]) {
        let (vector, width) = (self.multiplier.vector(), M::Vector::CELLS);
        let (zero, one) = (vector.splat(0), vector.splat_cell(table!(|i| i == 16 - B)));
        let (mut bytes, mut s) = ([zero; 16], [zero; 16]);
        transpose::bytes(
            #[inline(always)]
            |i| vector.load_cells(&x[i * width..]),
            #[inline(always)]
            |j, byte| bytes[j] = byte,
        );
        let bytes = if const { M::MAPS_BYTES } {
            self.solve_by_matrices(bytes)
        } else {
            self.solve_by_tables(bytes)
        };
        transpose::bytes(
            #[inline(always)]
            |j| if j + B < 16 { zero } else { bytes[j + B - 16] },
            #[inline(always)]
            |i, row| s[i] = row,
        );
        for ((x, lambda), s) in x.chunks_exact_mut(width).zip(lambda.chunks_exact_mut(width)).zip(s)
        {
            self.product(vector.load_cells(x), s ^ vector.load_cells(lambda)).store_cells(x);
            (s ^ one).store_cells(lambda);
        }
    }

    fn divide(&self, Columns { cells, count, fresh }: &mut Columns, steps: usize) {
        /// So many points take all their steps in the first cache.
        const RUN: usize = 256;
        let [x, lambda] = &mut cells[..] else { unreachable!("a point has two cells") };
        let (lanes, end) = (M::Vector::BYTES, count.next_multiple_of(M::Vector::BYTES));
        self.multiplier.enable(
            #[inline(always)]
            || {
                for (x, lambda) in x[..end].chunks_mut(RUN).zip(lambda[..end].chunks_mut(RUN)) {
                    if *fresh {
                        lambda.fill(0);
                    }
                    for _ in 0..steps {
                        for (x, lambda) in
                            x.chunks_exact_mut(lanes).zip(lambda.chunks_exact_mut(lanes))
                        {
                            self.step(x, lambda);
                        }
                    }
                }
            },
        )
    }
}

impl<M: Multiplier, const B: usize> Divider for Carryless<M, B> {
    fn lanes(&self) -> usize {
        M::Vector::BYTES
    }

    fn division(&self) -> Division<'_> {
        Box::new(|points, steps| self.divide(points, steps))
    }
}

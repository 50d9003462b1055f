//! Halving with a carry-less multiplier, for binary fields whose elements fill most of a cell.
//!
//! With s = m², where m² + m = x, the point after (x, λ) is (x·(s + λ), s + 1). The product works on
//! whole elements, one in each cell. The map from x to s is linear, and works on their transpose,
//! which has one vector for each byte of the elements. There a shuffle looks up four bits of every
//! element in a table, or GFNI applies a matrix to all eight.
//!
//! An element has B = ⌈n/8⌉ bytes, and is reduced only until it fits in them. The factor s + λ is
//! kept in the *top* B bytes of its cell, which multiplies it by t^(128 − 8B). The product is then
//! reduced modulo t^(128 − n)·f, which has degree 128, so that no shift within a byte is needed.
//! That modulus is a multiple of t^(128 − 8B)·f, so the remainder too lies in the top B bytes.

use super::divider::{BasisElement, CurvePoints, Divider, Division};
use crate::Modulus;
use crate::arch::vector::{Cell, Vector};
use crate::arch::{CellMultiplier, CellMultiplierVisitor, Instructions};
use crate::sliced::{cells, transpose, unroll::unroll};
use std::sync::Arc;

/// The divider for a field, if the method suits its modulus and the instructions have a multiplier.
pub(super) fn divider(
    modulus: &Modulus,
    basis: &[BasisElement],
    instructions: Instructions,
) -> Option<Arc<dyn Divider>> {
    instructions.with_cell_multiplier(HalvingTables::new(tail(modulus)?, basis))
}

/// t^(128 − n)·f without its leading term, if p = 2 and that fits in a word. It does for the default
/// moduli from about degree 70 to 128.
pub(super) fn tail(modulus: &Modulus) -> Option<u64> {
    let n = modulus.degree();
    (modulus.characteristic() == 2 && (65..=128).contains(&n)).then_some(())?;
    (cells::pack(2, &modulus.coefficients()[..n], 0) << (128 - n)).try_into().ok()
}

/// The constants for one field.
struct HalvingTables {
    /// The number B of bytes in an element.
    bytes: usize,
    /// The [`tail`], in both words.
    tail: Cell,
    /// For each nibble that [`solve_by_tables`](Carryless::solve_by_tables) looks up, and each byte
    /// of m, what the 16 values of the nibble add to that byte.
    tables: Vec<[Cell; 16]>,
    /// For each byte of s and each byte of x, the matrix of [`CellMultiplier::map_bytes`] between them.
    matrices: [[u64; 16]; 16],
}

impl HalvingTables {
    fn new(tail: u64, basis: &[BasisElement]) -> Self {
        let roots: Vec<Cell> = basis.iter().map(|power| cells::pack(2, &power.root, 0)).collect();
        let (bytes, mut matrices) = (roots.len() / 8, [[0; 16]; 16]);
        for (i, root) in roots.iter().enumerate() {
            // If x is t^i, then s = m + t^i.
            for j in (0..8 * bytes).filter(|j| (root ^ 1 << i) >> j & 1 == 1) {
                matrices[j / 8][i / 8] |= 1 << (8 * (7 - j % 8) + i % 8);
            }
        }
        // Folding leaves all of the lowest byte, and the odd places of the others.
        let mut tables = vec![[0; 16]; bytes + 1];
        for (k, i) in (0..8 * bytes).filter(|i| *i < 8 || i % 2 == 1).enumerate() {
            // Byte v of this is 1 if the nibble v has bit k mod 4, and 0 if not.
            let nibbles: Cell = (0..16).map(|v| (v >> (k % 4) & 1) << (8 * v)).sum();
            for (table, byte) in tables[k / 4].iter_mut().zip(roots[i].to_le_bytes()) {
                *table ^= nibbles * Cell::from(byte);
            }
        }
        Self { bytes, tail: Cell::from(tail) << 64 | Cell::from(tail), tables, matrices }
    }
}

impl CellMultiplierVisitor for HalvingTables {
    type Output = Arc<dyn Divider>;

    fn visit<M: CellMultiplier>(self, multiplier: M) -> Self::Output {
        Arc::new(Carryless { multiplier, field: self })
    }
}

struct Carryless<M> {
    multiplier: M,
    field: HalvingTables,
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

impl<M: CellMultiplier> Carryless<M> {
    /// From the bytes of x to those of s = x + m.
    #[inline(always)]
    fn solve_by_matrices<const B: usize>(&self, x: [M::Vector; 16]) -> [M::Vector; 16] {
        let mut s = [x[0].splat(0); 16];
        for (s, matrices) in s.iter_mut().zip(&self.field.matrices[..B]) {
            unroll!(j < B => *s = *s ^ self.multiplier.map_bytes(x[j], matrices[j]));
        }
        s
    }

    /// The same with shuffles.
    ///
    /// The terms of even degree in a byte of x are the square of some e of half the degree. They can
    /// be *folded*: e goes to m, and takes their place in x. This is done from the top byte down. It
    /// leaves one nibble of odd places in each byte but the lowest, and the tables do the rest.
    #[inline(always)]
    fn solve_by_tables<const B: usize>(&self, mut x: [M::Vector; 16]) -> [M::Vector; 16] {
        let (mut s, mut nibbles, vector) = (x, [x[0]; 17], x[0]);
        let mask = vector.splat(0x0f0f_0f0f);
        unroll!(k < B - 1 => {
            let j = B - 1 - k;
            let (low, high) = (x[j] & mask, x[j].shift_down(4) & mask);
            let odd = [table!(|i| even_bits(i >> 1)), table!(|i| even_bits(i >> 1) << 2)];
            // The e of byte j lies in byte j/2: in its low nibble for even j, else in its high one.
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
        unroll!(half < 2 => for (tables, &nibble) in self.field.tables.iter().zip(&nibbles) {
            unroll!(j < B => if 2 * j / B == half {
                s[j] = s[j] ^ look_up(&tables[j], nibble);
            });
        });
        s
    }

    /// x·w, for a w in the top B bytes. With T = t^64, Karatsuba's method gives
    /// low + middle·T + high·T², and T² is the tail. Five carry-less products.
    #[inline(always)]
    fn product<const B: usize>(&self, x: M::Vector, w: M::Vector) -> M::Vector {
        let (by, tail) = (self.multiplier, x.splat_cell(&self.field.tail));
        let (low, high) = (by.low(x, w), by.high(x, w));
        let middle = by.low(x ^ x.swap_words(), w ^ w.swap_words()) ^ low ^ high;
        let middle = middle ^ by.high(high, tail);
        let high = high ^ middle.look_up(x.splat_cell(table!(|i| if i < 8 { i + 8 } else { 128 })));
        let low = low ^ middle.look_up(x.splat_cell(table!(|i| if i < 8 { 128 } else { i - 8 })));
        let to_bottom = table!(|i| if i < B { i + 16 - B } else { 128 });
        (low ^ by.low(high, tail)).look_up(x.splat_cell(to_bottom))
    }

    /// Halves 16 vectors of points.
    #[inline(always)]
    fn step<const B: usize>(&self, x: &mut [Cell], lambda: &mut [Cell]) {
        let (vector, width) = (self.multiplier.zero(), M::Vector::CELLS);
        let (zero, one) = (vector.splat(0), vector.splat_cell(table!(|i| i == 16 - B)));
        let (mut bytes, mut s) = ([zero; 16], [zero; 16]);
        transpose::bytes(
            #[inline(always)]
            |i| vector.load_cells(&x[i * width..]),
            #[inline(always)]
            |j, byte| bytes[j] = byte,
        );
        let bytes = if const { M::MAPS_BYTES } {
            self.solve_by_matrices::<B>(bytes)
        } else {
            self.solve_by_tables::<B>(bytes)
        };
        transpose::bytes(
            #[inline(always)]
            |j| if j + B < 16 { zero } else { bytes[j + B - 16] },
            #[inline(always)]
            |i, row| s[i] = row,
        );
        for ((x, lambda), s) in x.chunks_exact_mut(width).zip(lambda.chunks_exact_mut(width)).zip(s)
        {
            self.product::<B>(vector.load_cells(x), s ^ vector.load_cells(lambda)).store_cells(x);
            (s ^ one).store_cells(lambda);
        }
    }

    fn divide<const B: usize>(&self, points: &mut CurvePoints, steps: usize) {
        /// This many points take all their steps together, which keeps them in the L1 cache.
        const RUN: usize = 256;
        let CurvePoints { columns, count, is_fresh } = points;
        let [x, lambda] = &mut columns[..] else { unreachable!("a point has two cells") };
        let (lanes, end) = (M::Vector::BYTES, count.next_multiple_of(M::Vector::BYTES));
        self.multiplier.enable(
            #[inline(always)]
            || {
                for (x, lambda) in x[..end].chunks_mut(RUN).zip(lambda[..end].chunks_mut(RUN)) {
                    if *is_fresh {
                        lambda.fill(0);
                    }
                    for _ in 0..steps {
                        for (x, lambda) in
                            x.chunks_exact_mut(lanes).zip(lambda.chunks_exact_mut(lanes))
                        {
                            self.step::<B>(x, lambda);
                        }
                    }
                }
            },
        )
    }
}

impl<M: CellMultiplier> Divider for Carryless<M> {
    fn lanes(&self) -> usize {
        M::Vector::BYTES
    }

    fn coordinates(&self) -> usize {
        2
    }

    fn marks(&self) -> bool {
        false
    }

    fn division(&self) -> Division<'_> {
        macro_rules! for_each_length {
            ($($bytes:literal)*) => { [$(Self::divide::<$bytes>),*] };
        }
        let divide = for_each_length!(9 10 11 12 13 14 15 16)[self.field.bytes - 9];
        Box::new(move |points, steps| divide(self, points, steps))
    }
}

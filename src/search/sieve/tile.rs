//! The zeros of many polynomials in few variables, one polynomial in each byte of a vector.
//!
//! A *tile* has one vector, a *row*, for each point. The rows start as the coefficients, and each
//! [pass](super::pass) turns a few more variables into values.

use super::feed::{Feed, LANE_CELLS, Lane};
use super::newton::{self, Grading};
use super::pass::{Pass, REGISTERS};
use crate::arch::vector::{MAX_BYTES, Vector};
use crate::search::prime::Prime;
use crate::sliced::{transpose, unroll};

/// So many words of marks are read before any is stored: some processors hold back loads until they
/// know where all earlier stores go.
const RUN: usize = 8;

/// The constants for polynomials of one shape.
pub(super) struct Tiling<P, V> {
    vector: V,
    feed: Feed<P>,
    passes: usize,
    /// The row of each coefficient. The last cell is filled up with a spare row.
    places: Vec<u16>,
    /// The rows whose monomials exceed the degree.
    vacant: Vec<u16>,
    /// The code of each point.
    codes: Vec<u16>,
}

/// One thread's memory for a [`Tiling`].
pub(super) struct Tile<V> {
    /// The zeros found so far.
    pub zeros: Vec<u32>,
    /// The polynomials that wait, and the code of the point 0 of each. The last feed may bring more
    /// than a vector has room for.
    lanes: Vec<Lane>,
    origins: [u32; MAX_BYTES + REGISTERS],
    waiting: usize,
    rows: Vec<V>,
    /// A bit for each lane at each point, which marks a zero.
    marks: Vec<[u8; 8]>,
    /// The words of marks that are not zero, each with its first point.
    words: Vec<(u64, usize)>,
}

impl<P: Prime, V: Vector> Tiling<P, V> {
    /// The rows of one pass.
    const PASS: usize = Pass::<P>::POINTS;

    /// The rows that so many passes span. A gap after the first two keeps the rows of a binary
    /// third pass from competing for the same cache lines.
    #[inline(always)]
    const fn span(passes: usize) -> usize {
        match passes {
            0 => 1,
            1 => Self::PASS,
            _ => {
                (Self::PASS * Self::PASS + 2 * (P::P == 2) as usize)
                    * Self::PASS.pow(passes as u32 - 2)
            }
        }
    }

    /// For the first variables of a polynomial with so many. Enough are left to fill the lanes.
    pub fn new(vector: V, grading: &Grading, variables: usize, degree: usize) -> Self {
        let variables = variables - V::BYTES.ilog(P::P as usize) as usize;
        let passes = variables.min(P::SIZES.tile) / Pass::<P>::VARIABLES;
        let variables = passes * Pass::<P>::VARIABLES;
        // All the codes in rising order.
        let mut codes = vec![0];
        for variable in 0..variables {
            let known = codes.len();
            for digit in 1..P::P {
                let factor = newton::single(P::P, variable, digit) as u16;
                (0..known).for_each(|i| codes.push(codes[i] | factor));
            }
        }
        let (mut next, mut vacant) = (grading.starts(variables), Vec::new());
        let mut places = vec![Self::span(passes) as u16; next[degree + 1].next_multiple_of(16)];
        for (i, &code) in codes.iter().enumerate() {
            let inner = Self::PASS * Self::PASS;
            let row = (i / inner * Self::span(2) + i % inner) as u16;
            match newton::degree(P::P, code.into()) {
                e if e <= degree => (places[next[e]], next[e]) = (row, next[e] + 1),
                _ => vacant.push(row),
            }
        }
        Self { vector, feed: Feed::new(grading, variables, degree), passes, places, vacant, codes }
    }

    /// Those of a polynomial for [`push`](Self::push): the tile's own, and the feed's.
    pub fn variables(&self) -> usize {
        (self.passes + 1) * Pass::<P>::VARIABLES
    }

    pub fn tile(&self) -> Tile<V> {
        let words = (self.codes.len() * V::BYTES).div_ceil(64).next_multiple_of(RUN);
        Tile {
            zeros: Vec::new(),
            lanes: vec![[[0; 16]; LANE_CELLS]; V::BYTES + Self::PASS - 1],
            origins: [0; MAX_BYTES + REGISTERS],
            waiting: 0,
            rows: vec![self.vector; Self::span(self.passes) + 1],
            marks: vec![[0; 8]; words],
            words: vec![(0, 0); words],
        }
    }

    /// Takes a polynomial by degrees, each of which goes on for a vector. Its zeros are noted, with
    /// `origin` added to their codes, no later than the next [`flush`](Self::flush).
    pub fn push(&self, degrees: &[&[u8]], origin: u32, tile: &mut Tile<V>) {
        self.feed.fill(self.vector, degrees, &mut tile.lanes[tile.waiting..]);
        for (slot, code) in tile.origins[tile.waiting..].iter_mut().zip(&self.feed.codes) {
            *slot = origin | code;
        }
        tile.waiting += Self::PASS;
        if let Some(over) = tile.waiting.checked_sub(V::BYTES) {
            tile.waiting = V::BYTES;
            self.flush(tile);
            let ((front, back), used) = (tile.lanes.split_at_mut(V::BYTES), self.places.len() / 16);
            for (front, back) in front.iter_mut().zip(&back[..over]) {
                front[..used].copy_from_slice(&back[..used]);
            }
            tile.origins.copy_within(V::BYTES.., 0);
            tile.waiting = over;
        }
    }

    /// Notes the zeros of the polynomials that wait.
    pub fn flush(&self, tile: &mut Tile<V>) {
        if tile.waiting > 0 {
            self.fill_rows(tile);
            self.evaluate(self.passes, &mut tile.rows, tile.marks.as_flattened_mut());
            self.list_zeros(tile);
            tile.waiting = 0;
        }
    }

    #[inline(never)]
    fn fill_rows(&self, Tile { lanes, rows, .. }: &mut Tile<V>) {
        let vector = self.vector;
        vector.enable(
            #[inline(always)]
            || {
                let (lanes, rows) = (&lanes[..V::BYTES], &mut rows[..]);
                for (k, &places) in (0..LANE_CELLS).zip(self.places.as_chunks::<16>().0) {
                    transpose::bytes(
                        #[inline(always)]
                        |i| {
                            vector.join_cells(
                                #[inline(always)]
                                |cell| &lanes[16 * cell + i][k],
                            )
                        },
                        #[inline(always)]
                        |j, row| rows[usize::from(places[j])] = row,
                    );
                }
                for &row in &self.vacant {
                    rows[usize::from(row)] = vector.splat(0);
                }
            },
        )
    }

    /// Takes the last pass first, so that the others work within the first cache.
    fn evaluate(&self, passes: usize, rows: &mut [V], marks: &mut [u8]) {
        match passes {
            4 => self.pass::<3>(rows),
            3 => self.pass::<2>(rows),
            _ => {
                self.pass::<1>(rows);
                return self.mark(rows, marks);
            }
        }
        let parts = rows.chunks_mut(Self::span(passes - 1)).take(Self::PASS);
        let bytes = Self::PASS.pow(passes as u32 - 1) * V::BYTES / 8;
        for (rows, marks) in parts.zip(marks.chunks_mut(bytes)) {
            self.evaluate(passes - 1, rows, marks);
        }
    }

    /// The pass after the first `K`.
    #[inline(never)]
    fn pass<const K: usize>(&self, rows: &mut [V]) {
        self.vector.enable(
            #[inline(always)]
            || {
                let stride = const { Self::span(K) };
                let (rows, mut pass) = (&mut rows[..Self::PASS * stride], [self.vector; REGISTERS]);
                for first in 0..stride {
                    unroll!(i < Self::PASS => pass[i] = rows[first + i * stride]);
                    Pass::<P>::evaluate(&mut pass);
                    unroll!(i < Self::PASS => if i > 0 { rows[first + i * stride] = pass[i] });
                }
            },
        )
    }

    /// The first pass, for the rows that two passes span. It keeps only the marks.
    #[inline(never)]
    fn mark(&self, rows: &[V], marks: &mut [u8]) {
        self.vector.enable(
            #[inline(always)]
            || {
                let (width, mut pass) = (V::BYTES / 8, [self.vector; REGISTERS]);
                let rows = rows[..Self::PASS * Self::PASS].chunks_exact(Self::PASS);
                for (rows, marks) in rows.zip(marks.chunks_exact_mut(Self::PASS * width)) {
                    unroll!(i < Self::PASS => pass[i] = rows[i]);
                    Pass::<P>::evaluate(&mut pass);
                    unroll!(i < Self::PASS => {
                        let zeros = pass[i].zero_bytes().to_le_bytes();
                        marks[i * width..][..width].copy_from_slice(&zeros[..width]);
                    });
                }
            },
        )
    }

    /// Each round takes one mark from every word that has any, so that no branch depends on a word.
    #[inline(never)]
    fn list_zeros(&self, Tile { zeros, origins, waiting, marks, words, .. }: &mut Tile<V>) {
        let lanes = |count: usize| u64::MAX >> (64 - count);
        let in_use = lanes(*waiting) * (u64::MAX / lanes(V::BYTES));
        self.vector.enable(
            #[inline(always)]
            || {
                let (words, codes, mut count) = (&mut words[..], &self.codes[..], 0);
                for (k, &run) in marks.as_chunks::<RUN>().0.iter().enumerate() {
                    unroll!(i < RUN => {
                        let word = u64::from_le_bytes(run[i]) & in_use;
                        words[count] = (word, (RUN * k + i) * (64 / V::BYTES));
                        count += usize::from(word != 0);
                    });
                }
                while count > 0 {
                    let known = zeros.len();
                    zeros.resize(known + count, 0);
                    count = 0;
                    for (i, zero) in zeros[known..].iter_mut().enumerate() {
                        let (word, first) = words[i];
                        let (bit, rest) = (word.trailing_zeros() as usize, word & (word - 1));
                        *zero = origins[bit % V::BYTES] | u32::from(codes[first + bit / V::BYTES]);
                        words[count] = (rest, first);
                        count += usize::from(rest != 0);
                    }
                }
            },
        )
    }
}

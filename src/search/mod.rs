//! The search for zeros, for elements of great height, and for a given value of the sum.
//!
//! A [`Search`] cuts the field into numbered blocks and scans them on all processors. One seed
//! gives the same results in the same order on any kernel and any number of threads, no two
//! results are conjugate, and each has passed the scalar test.
//!
//! ```
//! use kloosterman::search::Search;
//! use kloosterman::{Field, Gf2, is_kloosterman_zero};
//!
//! let report = Search::new(Field::<Gf2<40>>::new()?).count(3).seed(1).run()?;
//! assert_eq!(report.hits.len(), 3);
//! assert!(report.hits.iter().all(|hit| is_kloosterman_zero(hit.a)));
//! # Ok::<(), kloosterman::Error>(())
//! ```
//!
//! # The algorithm
//!
//! The words in the pseudocode are the names in the source, and its files are on the right.
//!
//! ```text
//! enumeration ← a cut of the field into blocks: sieve or plain                  choice.rs
//! each thread has a cursor, and takes the next block                            blocks.rs
//!     suspects ← cursor.scan(block)
//!     results  ← the suspects that the single test confirms                     confirm.rs
//! the driver takes the blocks' results in order, drops conjugates, and saves    driver/
//!
//! plain scan: suspects ← filter(every point of the block)                       plain/
//! ```
//!
//! The sieve rests on one fact. Modulo p^*level*, the *logarithm* of 1 − K(a) is a polynomial of
//! low degree in the coordinates of a, on any affine subspace. So it can be interpolated from few
//! samples, and then evaluated at a great many points by additions alone.
//!
//! ```text
//! shape ← the kind and the size of the subspaces, from the field and the goal   sieve/shape.rs
//! space ← their axes                                                            sieve/space.rs
//! plan  ← the level, and the size of a cube, from the time and the memory       sieve/plan.rs
//!
//! sieve scan:                                                                   sieve/mod.rs
//!     for each part of the logarithm, of high degree and of low:                sieve/logarithm.rs
//!         for each piece of its polynomial that no block has needed yet:        sieve/pieces.rs
//!             sample the part at points with few nonzero coordinates            sieve/logarithm.rs
//!             interpolate                                                       sieve/newton.rs
//!     polynomial ← the sum of the pieces, restricted to this block              sieve/pieces.rs
//!     survivors  ← sweep, to find where it has the goal's value:                sieve/sweep.rs
//!         fix its last variables, which leaves many small polynomials
//!         feed them to the lanes of a tile                                      sieve/feed.rs
//!         evaluate the tile, one polynomial in each byte of a vector            sieve/tile.rs
//!     suspects   ← filter(survivors)
//!
//! filter, on thousands of points at once:                                       filter/
//!     for a height: sprint and climb, which are Algorithm 1                     ../sliced/climb/
//!     for a value:  a ladder that refutes a wrong group order                   filter/ladder.rs
//! ```
//!
//! One more level leaves 1/p of the survivors, but needs several times the samples. What differs
//! between p = 2 and p = 3 is the trait `Prime`, in `prime.rs`.

mod blocks;
mod builder;
mod checkpoint;
mod choice;
mod confirm;
mod driver;
mod enumeration;
mod filter;
mod plain;
mod points;
mod prime;
mod report;
mod sieve;
mod target;
mod workers;

pub use builder::Search;
pub use report::{End, Event, Hit, Progress, Report};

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

mod blocks;
mod builder;
mod checkpoint;
mod choice;
mod cube;
mod driver;
mod filter;
mod judge;
mod plain;
mod points;
mod report;
mod sieve;
mod target;

mod workers;

pub use builder::Search;
pub use report::{End, Event, Hit, Progress, Report};

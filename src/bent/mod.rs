//! Bent functions from Kloosterman sums, and the Walsh spectrum of any [`TraceFunction`].
//!
//! Let q = p^m. A function f from GF(q²) to GF(p) is *bent* if each Walsh coefficient
//! Σ ζ^(f(x) − Tr(bx)) has the absolute value q. Here Tr is the absolute trace, and K the
//! Kloosterman sum of GF(q).
//!
//! | Family | f(x) | Needs |
//! |---|---|---|
//! | [`Dillon`] | Tr(a·x^(r·(q−1))), r prime to q + 1 | p = 2, K(a) = 0 |
//! | [`Mesnager`] | Tr(a·x^(q−1)) + y + y², y = b·x^((q²−1)/3), b ≠ 0 in GF(4) | p = 2, K(a) = 4 |
//! | [`HellesethKholosha`] | Tr(c·x^(r·(q−1))), c^(q+1) = a, r prime to q + 1 | p = 3, K(a) = 0 |
//!
//! Each dereferences to a [`BentFunction`], and [`BentFunction::new`] picks the family itself.
//!
//! ```
//! use kloosterman::bent::Dillon;
//! use kloosterman::{Field, Gf2, zeros};
//!
//! let a = zeros::known(Field::<Gf2<5>>::new()?)?;
//! let f = Dillon::new(a, Field::<Gf2<10>>::new()?)?;
//! assert!(f.truth_table()?.walsh_spectrum()?.iter().all(|w| w.norm() == 1024));
//! # Ok::<(), kloosterman::Error>(())
//! ```

mod even_dual;
mod families;
mod family;
mod function;
mod hex;
mod places;
mod properties;
mod table;
mod terms;
mod trace_function;
mod walsh;

pub use families::{Dillon, HellesethKholosha, Mesnager};
pub use family::Family;
pub use function::BentFunction;
pub use table::TruthTable;
pub use trace_function::TraceFunction;
pub use walsh::{Pairing, WalshCoefficient, WalshSpectrum};

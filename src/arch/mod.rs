//! Machine words and vectors, and the choice between instruction sets at run time.
//!
//! This is the only layer with `unsafe`. Its pattern is a token: a value that can be made only
//! after the processor has been asked, and whose safe methods use the instructions.
#![allow(unsafe_code)]

mod binary;
mod clmul;
mod instructions;
mod kernel;
mod limb;
mod monic;
pub(crate) mod padic;
mod ring;
mod ternary;
pub(crate) mod vector;

pub use instructions::{Instructions, SharedInstructions};
pub use kernel::Kernel;
pub use limb::{Limb, Trits};
pub use monic::{Digits, LimbArray, Monic};
pub use ring::{MAX_LIMBS, Ring, RingSource};

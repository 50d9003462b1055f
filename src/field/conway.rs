//! Conway polynomials, from Frank Lübeck's tables.

use super::modulus::check_size;
use super::{MAX_DEGREE, Modulus, ModulusCell, StaticModulus};
use crate::{Error, ErrorKind};
use num_bigint::BigUint;

/// Lines `p n tail`, written by `scripts/conway-table`.
const TABLE: &str = include_str!("conway.txt");

impl Modulus {
    /// The Conway polynomial of GF(p^n), the default modulus of Sage, GAP, Magma and galois.
    ///
    /// Frank Lübeck's tables hold every degree up to 92 for p = 2 and up to 57 for p = 3, and some
    /// more up to 409 and 263.
    ///
    /// ```
    /// use kloosterman::Modulus;
    ///
    /// assert_eq!(Modulus::conway(2, 8)?.to_string(), "t^8 + t^4 + t^3 + t^2 + 1");
    /// assert!(Modulus::conway(2, 1000).is_err());
    /// # Ok::<(), kloosterman::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the tables have none of this degree, or p or n is not supported.
    pub fn conway(p: u32, n: usize) -> Result<Self, Error> {
        check_size(p, n)?;
        let key = format!("{p} {n} ");
        let tail = TABLE.lines().find_map(|line| line.strip_prefix(&key));
        let Some(tail) = tail.and_then(|tail| BigUint::parse_bytes(tail.as_bytes(), 16)) else {
            let message = format!(
                "no Conway polynomial is known for GF({p}^{n}) in our copy of Frank Lübeck's \
                 tables: give the modulus that your other system prints"
            );
            return Err(Error::new(ErrorKind::Unavailable, message));
        };
        let mut coefficients = tail.to_radix_le(p);
        coefficients.resize(n, 0);
        coefficients.push(1);
        Self::from_coefficients(p, &coefficients)
    }
}

/// The marker for [`Modulus::conway`], as the third parameter of [`Gf`](super::Gf).
///
/// Where none is known, the type fails as one with a bad [`modulus!`](crate::modulus) does.
///
/// ```
/// use kloosterman::{Gf3, field::ConwayModulus};
///
/// let a: Gf3<5, ConwayModulus> = "z5^5".parse()?;
/// assert_eq!(a.to_string(), "t + 2");
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ConwayModulus;

impl<const P: u32, const N: usize> StaticModulus<P, N> for ConwayModulus {
    fn modulus() -> Result<Modulus, Error> {
        Modulus::conway(P, N)
    }

    #[inline(always)]
    fn cell() -> &'static ModulusCell {
        static CELLS: [[ModulusCell; MAX_DEGREE]; 2] =
            [const { [const { ModulusCell::new() }; MAX_DEGREE] }; 2];
        &CELLS[P as usize - 2][N - 1]
    }
}

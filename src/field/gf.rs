//! Fields fixed at compile time.

use super::linear::LinearMap;
use super::packed::{Packed, packed_methods, packed_operators};
use super::size::{Limbs, Size, Supported};
use super::tables::{AnyTables, Stored, Tables};
use super::{BinaryField, Field, FiniteField, Modulus, TernaryField, vector};
use crate::arch::{Kernel, Limb};
use crate::{Error, ErrorKind};
use num_traits::{ConstOne, ConstZero, One, Zero};
use std::{cmp::Ordering, marker::PhantomData, str::FromStr, sync::OnceLock};

/// An element of GF(`P`^`N`), for P = 2 or 3 and N from 1 to 1024.
///
/// It is `Copy`, allocates nothing, and is as large as its limbs: ⌈N/64⌉ words for P = 2 and twice
/// that for P = 3. Its mathematics is in [`FiniteField`]. The modulus is [`Modulus::least`], or
/// one that [`modulus!`](crate::modulus) declares. Elements are ordered as base-P integers.
///
/// ```
/// use kloosterman::{FiniteField, Gf2};
///
/// let (a, b): (Gf2<8>, Gf2<8>) = ("0x57".parse()?, "t^7 + t + 1".parse()?);
/// assert_eq!(format!("{:#x}", a * b), "0xc1");
/// assert_eq!(a.inverse().map(|inverse| inverse * a * b), Some(b));
/// # Ok::<(), kloosterman::Error>(())
/// ```
///
/// Other sizes do not compile:
///
/// ```compile_fail,E0277
/// let a: kloosterman::Gf<5, 3>;
/// ```
/// ```compile_fail,E0277
/// let a: kloosterman::Gf2<0>;
/// ```
/// ```compile_fail,E0277
/// let a: kloosterman::Gf3<2048>;
/// ```
pub struct Gf<const P: u32, const N: usize, M: StaticModulus<P, N> = DefaultModulus>
where
    Size<P, N>: Supported,
{
    limbs: <Size<P, N> as Supported>::Limbs,
    modulus: PhantomData<fn() -> M>,
}

/// GF(2^`N`).
pub type Gf2<const N: usize, M = DefaultModulus> = Gf<2, N, M>;

/// GF(3^`N`).
pub type Gf3<const N: usize, M = DefaultModulus> = Gf<3, N, M>;

/// A marker type that stands for a modulus of GF(`P`^`N`). Declare one with [`modulus!`](crate::modulus).
#[diagnostic::on_unimplemented(message = "`{Self}` is not a modulus of GF({P}^{N})")]
pub trait StaticModulus<const P: u32, const N: usize>: 'static {
    #[doc(hidden)]
    fn modulus() -> Result<Modulus, Error>;
    #[doc(hidden)]
    fn cell() -> &'static ModulusCell;
}

/// Where a [`StaticModulus`] keeps its tables: a `static` in generic code would be shared by all fields.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct ModulusCell(OnceLock<Result<AnyTables, Box<Error>>>);

impl ModulusCell {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    fn get(
        &self,
        p: u32,
        n: usize,
        modulus: fn() -> Result<Modulus, Error>,
    ) -> Result<&AnyTables, &Error> {
        let built = self.0.get_or_init(|| Self::build(p, n, modulus).map_err(Box::new));
        built.as_ref().map_err(|error| &**error)
    }

    fn build(
        p: u32,
        n: usize,
        modulus: fn() -> Result<Modulus, Error>,
    ) -> Result<AnyTables, Error> {
        let modulus = modulus()?;
        modulus.expect_characteristic(p)?;
        if modulus.degree() != n {
            let message = format!("the modulus {modulus} does not have the degree of GF({p}^{n})");
            return Err(Error::new(ErrorKind::FieldMismatch, message));
        }
        Ok(AnyTables::new(modulus, Kernel::current()))
    }
}

/// The marker for [`Modulus::least`].
#[derive(Clone, Copy, Debug)]
pub struct DefaultModulus;

impl<const P: u32, const N: usize> StaticModulus<P, N> for DefaultModulus {
    fn modulus() -> Result<Modulus, Error> {
        Modulus::least(P, N)
    }

    #[inline(always)]
    fn cell() -> &'static ModulusCell {
        // A static for each block of degrees, so that the linker keeps only those in use.
        macro_rules! blocks {
            ($($block:literal)*) => {
                match (N - 1) / 64 {
                    $($block => {
                        static CELLS: [ModulusCell; 128] = [const { ModulusCell::new() }; 128];
                        &CELLS[N % 64 * 2 + P as usize % 2]
                    })*
                    _ => unreachable!("the degree is from 1 to 1024"),
                }
            };
        }
        blocks!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    }
}

/// Declares a modulus, for the third parameter of [`Gf`].
///
/// The text is anything that [`Modulus::parse`] reads. It is checked on first use: if it is
/// reducible or of another degree, parsing and [`Field::new`] return the error, and the
/// constructors that cannot return one, such as `One::one`, panic with it.
///
/// ```
/// use kloosterman::{Gf3, modulus};
///
/// modulus!(pub Paper: GF(3^47) = "t^47 - t^4 - t^2 - t + 1");
/// let a: Gf3<47, Paper> = "t^47".parse()?;
/// assert_eq!(a.to_string(), "t^4 + t^2 + t + 2");
/// # Ok::<(), kloosterman::Error>(())
/// ```
#[macro_export]
macro_rules! modulus {
    ($(#[$attribute:meta])* $visibility:vis $name:ident: GF($p:literal ^ $n:literal) = $text:expr) => {
        $(#[$attribute])*
        #[doc = concat!("A modulus of GF(", $p, "^", $n, ").")]
        #[derive(Clone, Copy, Debug)]
        $visibility struct $name;

        impl $crate::field::StaticModulus<$p, $n> for $name {
            fn modulus() -> ::core::result::Result<$crate::Modulus, $crate::Error> {
                $crate::Modulus::parse($p, $text)
            }

            #[inline(always)]
            fn cell() -> &'static $crate::field::ModulusCell {
                static CELL: $crate::field::ModulusCell = $crate::field::ModulusCell::new();
                &CELL
            }
        }
    };
}

impl<const P: u32, const N: usize, M: StaticModulus<P, N>> Gf<P, N, M>
where
    Size<P, N>: Supported,
{
    /// The additive identity.
    pub const ZERO: Self = Self { limbs: Limbs::ZERO, modulus: PhantomData };

    /// The multiplicative identity.
    pub const ONE: Self = Self { limbs: Limbs::ONE, modulus: PhantomData };

    /// The degree `N` over GF(`P`).
    pub const DEGREE: usize = N;

    /// A uniformly random element, which may be zero.
    #[inline]
    pub fn random<R: rand_core::Rng + ?Sized>(rng: &mut R) -> Self {
        Self::random_in((), rng)
    }

    #[inline(always)]
    fn from_limbs(limbs: <Size<P, N> as Supported>::Limbs) -> Self {
        Self { limbs, modulus: PhantomData }
    }

    /// The tables, with the operands handed through the call that first builds them. Were they live
    /// across that call, the compiler would keep them in memory on the usual path too.
    #[inline(always)]
    fn with_tables<T: Copy>(operands: T) -> (T, &'static Tables<<Size<P, N> as Supported>::Limb>) {
        match M::cell().0.get().and_then(|built| Stored::select(built.as_ref().ok()?)) {
            Some(tables) => (operands, tables),
            None => {
                let mut copy = operands;
                let tables = Self::first_use(&mut copy);
                (copy, tables)
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn first_use<T>(operands: &mut T) -> &'static Tables<<Size<P, N> as Supported>::Limb> {
        // Or the compiler would see that the operands come back as they went.
        std::hint::black_box(operands);
        let tables = M::cell().get(P, N, M::modulus);
        tables.ok().and_then(Stored::select).unwrap_or_else(|| no_field(tables.err()))
    }

    /// Looks at the tables, so that no nonzero element of a bad modulus is ever made.
    #[inline(always)]
    fn zero_in((): ()) -> Self {
        Self::ZERO.tables();
        Self::ZERO
    }
}

#[cold]
fn no_field(error: Option<&Error>) -> ! {
    panic!("{}", error.expect("a cell holds tables of its own characteristic"))
}

impl<const P: u32, const N: usize, M: StaticModulus<P, N>> Packed for Gf<P, N, M>
where
    Size<P, N>: Supported,
{
    type Limb = <Size<P, N> as Supported>::Limb;

    #[inline(always)]
    fn tables(&self) -> &Tables<Self::Limb> {
        Self::with_tables(()).1
    }
    #[inline(always)]
    fn degree(&self) -> usize {
        N
    }
    #[inline(always)]
    fn limbs(&self) -> &[Self::Limb] {
        self.limbs.as_ref()
    }
    #[inline(always)]
    fn limbs_mut(&mut self) -> &mut [Self::Limb] {
        self.limbs.as_mut()
    }
    #[inline(always)]
    fn cleared(&self) -> Self {
        Self::ZERO
    }
    #[inline(always)]
    fn combine(mut self, other: Self, f: impl Fn(Self::Limb, Self::Limb) -> Self::Limb) -> Self {
        self.limbs_mut().iter_mut().zip(other.limbs()).for_each(|(a, b)| *a = f(*a, *b));
        self
    }
    #[inline(always)]
    fn product(self, other: Self) -> Self {
        let ([a, b], tables) = Self::with_tables([self, other]);
        Self::from_limbs(a.limbs.mul(&b.limbs, &tables.ring))
    }
    #[inline(always)]
    fn squared(self) -> Self {
        let ([a], tables) = Self::with_tables([self]);
        Self::from_limbs(a.limbs.square(&tables.ring))
    }
    #[inline(always)]
    fn image(&self, map: &LinearMap<Self::Limb>) -> Self {
        self.image_of_length(map, N.div_ceil(64))
    }
}

impl<const P: u32, const N: usize, M: StaticModulus<P, N>> FiniteField for Gf<P, N, M>
where
    Size<P, N>: Supported,
{
    const CHARACTERISTIC: u32 = P;
    type Context = ();

    #[inline]
    fn context(&self) {}

    fn modulus_of((): ()) -> Result<Modulus, Error> {
        Ok(M::cell().get(P, N, M::modulus).map_err(Error::clone)?.modulus().clone())
    }

    #[inline]
    fn degree_of((): ()) -> usize {
        N
    }

    packed_methods!();
}

impl<const N: usize, M: StaticModulus<2, N>> BinaryField for Gf<2, N, M> where Size<2, N>: Supported {}
impl<const N: usize, M: StaticModulus<3, N>> TernaryField for Gf<3, N, M> where Size<3, N>: Supported
{}

packed_operators!([const P: u32, const N: usize, M: StaticModulus<P, N>] Gf<P, N, M> where Size<P, N>: Supported);

/// Implements traits for every `Gf`.
macro_rules! for_gf {
    ($($(#[$doc:meta])* impl $trait:path { $($item:item)* })*) => {$(
        $(#[$doc])*
        impl<const P: u32, const N: usize, M: StaticModulus<P, N>> $trait for Gf<P, N, M>
        where
            Size<P, N>: Supported,
        {
            $($item)*
        }
    )*};
}

for_gf! {
    impl PartialEq {
        #[inline]
        fn eq(&self, other: &Self) -> bool {
            self.limbs == other.limbs
        }
    }
    impl Ord {
        #[inline]
        fn cmp(&self, other: &Self) -> Ordering {
            vector::compare(self.limbs(), other.limbs())
        }
    }
    impl Default {
        #[inline]
        fn default() -> Self {
            Self::ZERO
        }
    }
    impl ConstZero {
        const ZERO: Self = Self::ZERO;
    }
    impl ConstOne {
        const ONE: Self = Self::ONE;
    }
    impl Zero {
        #[inline]
        fn zero() -> Self {
            Self::ZERO
        }
        #[inline]
        fn is_zero(&self) -> bool {
            *self == Self::ZERO
        }
    }
    impl One {
        #[inline]
        fn one() -> Self {
            Self::constant_in((), 1)
        }
    }
    impl std::iter::Sum {
        fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
            terms.fold(Self::ZERO, |sum, term| sum + term)
        }
    }
    impl std::iter::Product {
        fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
            factors.fold(Self::one(), |product, factor| product * factor)
        }
    }
    /// Reads what [`Field::parse`] reads.
    impl FromStr {
        type Err = Error;
        fn from_str(text: &str) -> Result<Self, Error> {
            Field::new()?.parse(text)
        }
    }
}

//! The order in which a search takes the blocks.

use super::sieve::Sieve;
use crate::{Modulus, SeededRng};
use num_bigint::BigUint;
use rand_core::Rng;

/// One of `count` disjoint parts of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shard {
    pub index: u64,
    pub count: u64,
}

/// Numbers a shard's blocks from 0. Shard i of N has the groups i, i + N, i + 2N, ….
///
/// A group's digits are `offset + stride·number`, as power series over GF(p). The stride is a unit,
/// so no block comes twice. It moves every digit: with a sparse modulus the trace depends on a few
/// high ones, and plain counting could stay for ever among blocks that cannot hold a result.
/// Within a group the blocks follow a Gray code, so that each differs from the last in one digit.
/// Checkpoints count blocks in this order, so a change to it needs new [names](Sieve::name).
pub(super) struct Blocks {
    p: u32,
    size: u128,
    digits_in_group: usize,
    offset: Vec<u8>,
    stride: Vec<u8>,
    /// How many of a group's digits the stride moves. Any other counts plainly from 1.
    scattered: usize,
    shard: Shard,
}

impl Blocks {
    pub fn new(modulus: &Modulus, sieve: &dyn Sieve, seed: u64, shard: Shard) -> Self {
        let p = modulus.characteristic();
        let size = u128::from(p).pow((modulus.degree() - sieve.block_digits()) as u32);
        let (digits_in_group, mut rng) = (sieve.digits_in_group(), SeededRng::new(seed));
        let mut random = |_| (rng.next_u64() % u64::from(p)) as u8;
        let mut offset: Vec<_> = (digits_in_group..sieve.block_digits()).map(&mut random).collect();
        let stride = std::iter::once(1).chain((1..offset.len()).map(random)).collect();
        let scattered = offset.len() - usize::from(sieve.defers_last_zero());
        offset[scattered..].fill(1);
        Self { p, size, digits_in_group, offset, stride, scattered, shard }
    }

    /// The number of candidates in a block.
    pub fn size(&self) -> u128 {
        self.size
    }

    fn group_size(&self) -> u64 {
        u64::from(self.p).pow(self.digits_in_group as u32)
    }

    /// The number of the shard's blocks, or `u64::MAX` if that is less: more than any search can take.
    pub fn len(&self) -> u64 {
        let groups = u128::from(self.p).saturating_pow(self.offset.len() as u32);
        let own = groups.saturating_sub(self.shard.index.into()).div_ceil(self.shard.count.into());
        own.saturating_mul(self.group_size().into()).try_into().unwrap_or(u64::MAX)
    }

    /// The digits of a block.
    pub fn digits(&self, number: u64) -> Vec<u8> {
        let (turn, place) = (number / self.group_size(), number % self.group_size());
        let group = u128::from(turn) * u128::from(self.shard.count) + u128::from(self.shard.index);
        let mut digits = BigUint::from(place).to_radix_le(self.p);
        digits.resize(self.digits_in_group, 0);
        let p = self.p as u8;
        for i in 1..digits.len() {
            digits[i - 1] = (digits[i - 1] + p - digits[i]) % p;
        }
        digits.extend(&self.offset);
        for (i, digit) in BigUint::from(group).to_radix_le(self.p).into_iter().enumerate() {
            let stride = self.stride.iter().take(self.scattered.saturating_sub(i).max(1));
            for (sum, term) in digits[self.digits_in_group + i..].iter_mut().zip(stride) {
                *sum = (*sum + digit * term) % p;
            }
        }
        digits
    }
}

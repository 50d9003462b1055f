//! The order in which a search takes the blocks.

use super::sieve::Sieve;
use crate::SeededRng;
use rand_core::Rng;

/// One of `count` disjoint parts of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shard {
    pub index: u64,
    pub count: u64,
}

/// Numbers a shard's blocks from 0. Shard i of N has the groups i, i + N, i + 2N, …, and a group's
/// digits are those of its number plus a seeded offset, so that no block comes twice.
pub(super) struct Blocks {
    p: u32,
    digits_in_group: usize,
    offset: Vec<u8>,
    shard: Shard,
}

impl Blocks {
    pub fn new(p: u32, sieve: &dyn Sieve, seed: u64, shard: Shard) -> Self {
        let (digits_in_group, mut rng) = (sieve.digits_in_group(), SeededRng::new(seed));
        let offset = (digits_in_group..sieve.block_digits())
            .map(|_| (rng.next_u64() % u64::from(p)) as u8)
            .collect();
        Self { p, digits_in_group, offset, shard }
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
        let p = u128::from(self.p);
        let digits = |number: u128| {
            std::iter::successors(Some(number), move |rest| Some(rest / p))
                .map(move |rest| (rest % p) as u8)
        };
        let group = u128::from(number / self.group_size()) * u128::from(self.shard.count)
            + u128::from(self.shard.index);
        let group =
            digits(group).zip(&self.offset).map(|(digit, offset)| (digit + offset) % self.p as u8);
        digits(number.into()).take(self.digits_in_group).chain(group).collect()
    }
}

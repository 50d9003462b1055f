//! The shape of the cubes and the depth of the sieve.

use super::logarithm::{degree, max_level};
use super::newton::Grading;

/// How a field is cut into blocks. It depends on the field and the goal alone.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Shape {
    /// The axes of a cube, and those among them of a block.
    pub axes: usize,
    pub block_axes: usize,
    /// Whether the cubes lie where the quadratic form vanishes.
    pub isotropic: bool,
}

impl Shape {
    /// The shape for heights from `goal` up, or `None` if the field is too small for a sweep or
    /// results too common to be worth sieving for.
    pub fn new(p: u32, n: usize, goal: usize) -> Option<Self> {
        // The greatest sizes keep the coefficients under 52 MB, and a thread's rows under 10 MB.
        let (least_block, greatest_block, most_blocks, most_axes) =
            if p == 2 { (14, 23, 15, 37) } else { (7, 15, 9, 24) };
        // Shards take whole groups, so there are at least 243 of them.
        let room = n.checked_sub(if p == 2 { 9 } else { 6 }).filter(|&room| room >= least_block)?;
        if goal < max_level(p) {
            return None;
        }
        // Below degree 70 an isotropic cube is too small to repay its interpolation.
        let isotropic = p == 2 && n >= 70;
        let room = if isotropic { (n - 1) / 2 - 1 } else { room };
        let block_axes = (goal.min(n / 2) + 2).clamp(least_block, greatest_block).min(room);
        Some(Self {
            axes: (block_axes + most_blocks).min(most_axes).min(room),
            block_axes,
            isotropic,
        })
    }

    /// The height that every point of a cube has.
    pub(super) fn floor(self, p: u32) -> usize {
        if p == 2 { 3 + usize::from(self.isotropic) } else { 2 }
    }

    /// The level to sieve for that covers this many candidates soonest. Results do not depend on it.
    pub fn level(self, p: u32, candidates: f64) -> usize {
        let base = f64::from(p);
        let free = self.floor(p) as i32 - if p == 2 { 2 } else { 1 };
        let points = (candidates / base.powi(free))
            .clamp(base.powi(self.block_axes as i32), base.powi(self.axes as i32));
        let samples = Grading::new(p).starts(points.log(base).round() as usize);
        // In steps of the climb: a sample takes level − 2 products in wider lanes.
        let cost = |level: usize| {
            let survivors = points / base.powi((level - self.floor(p)) as i32);
            samples[degree(p, level) + 1] as f64 * 10.0 * (level - 2) as f64
                + survivors * (level + 2) as f64
        };
        let levels = if p == 2 { 7 } else { 4 }..=max_level(p);
        levels.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(max_level(p))
    }
}

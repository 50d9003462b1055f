//! The shape of the cubes and the depth of the sieve.

use super::logarithm::{degree, max_level};
use super::newton::Grading;
use crate::search::filter::Goal;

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
    /// The shape for a goal, or `None` if the field is too small for a sweep or
    /// results too common to be worth sieving for.
    pub fn new(p: u32, n: usize, goal: Goal) -> Option<Self> {
        // The greatest sizes keep the coefficients under 52 MB, and a thread's rows under 10 MB.
        let (least_block, greatest_block, most_blocks, most_axes) =
            if p == 2 { (14, 23, 15, 37) } else { (7, 15, 9, 24) };
        // Shards take whole groups, so there are at least 243 of them.
        let room = n.checked_sub(if p == 2 { 9 } else { 6 }).filter(|&room| room >= least_block)?;
        let height = if let Goal::Height(height) = goal { height } else { n };
        if height < max_level(p) {
            return None;
        }
        // Below degree 70 an isotropic cube is too small to repay its interpolation.
        let isotropic = p == 2 && n >= 70 && matches!(goal, Goal::Height(_));
        let room = if isotropic { (n - 1) / 2 - 1 } else { room };
        let block_axes = (height.min(n / 2) + 2).clamp(least_block, greatest_block).min(room);
        Some(Self {
            axes: (block_axes + most_blocks).min(most_axes).min(room),
            block_axes,
            isotropic,
        })
    }

    /// Every point of a cube meets the goal modulo this power of p.
    fn floor(self, p: u32) -> usize {
        if p == 2 { 3 + usize::from(self.isotropic) } else { 2 }
    }

    /// The level to sieve for that is fastest for a search which ends after so many `candidates`, or
    /// after the work of so many `steps` of Algorithm 1. Results do not depend on it.
    pub fn level(self, p: u32, n: usize, goal: Goal, candidates: f64, steps: f64) -> usize {
        let (base, grading, floor) = (f64::from(p), Grading::new(p), self.floor(p) as i32);
        let points = candidates / base.powi(floor - if p == 2 { 2 } else { 1 });
        // The steps that it takes to sweep a cube of so many axes. A sample costs level − 2
        // products in wider lanes.
        let cost = |level: usize, axes: usize| {
            let samples = grading.starts(axes)[degree(p, level) + 1] as f64;
            let survivors = base.powi(axes as i32 + floor - level as i32);
            samples * 10.0 * (level - 2) as f64 + survivors * goal.cost(p, n, level) as f64
        };
        let cost_of_a_point = |level: usize| {
            let ends =
                |&axes: &usize| base.powi(axes as i32) >= points || cost(level, axes) >= steps;
            let axes = (self.block_axes..self.axes).find(ends).unwrap_or(self.axes);
            // The search ends somewhere between this cube and the one inside it.
            let [(size, spent), (full_size, full_cost)] =
                [axes - 1, axes].map(|axes| (base.powi(axes as i32), cost(level, axes)));
            let share = ((points - size) / (full_size - size))
                .min((steps - spent) / (full_cost - spent))
                .clamp(if axes == self.block_axes { 1.0 } else { 0.0 }, 1.0);
            (spent + share * (full_cost - spent)) / (size + share * (full_size - size))
        };
        let levels = if p == 2 { 7 } else { 4 }..=max_level(p);
        levels
            .min_by(|&a, &b| cost_of_a_point(a).total_cmp(&cost_of_a_point(b)))
            .unwrap_or(max_level(p))
    }
}

//! How deep to sieve. The choice changes a search's speed and memory, never its results.

use super::newton::Grading;
use super::shape::Shape;
use crate::search::choice::Budget;
use crate::search::filter::Goal;
use crate::search::prime::{Costs, Prime};

/// The depth of a sieve, and the size of the cubes that get a polynomial each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    /// The polynomial tests the goal modulo this power of p.
    pub level: usize,
    /// From a block's to a group's.
    pub cube_axes: usize,
}

/// The search for which a plan is made. Times are in nanoseconds.
pub(super) struct Job<'a> {
    pub degree: usize,
    /// Whether the filter divides by carry-less products.
    pub carryless: bool,
    /// Whether it starts with a sprint, which spares nearly all thinning.
    pub sprints: bool,
    pub shape: Shape,
    pub goal: Goal<'a>,
    /// The mean number that the search covers if it has the time.
    pub candidates: f64,
    pub budget: Budget,
}

impl Job<'_> {
    /// The plan that covers candidates fastest within the budget's memory.
    pub fn plan<P: Prime>(&self) -> Plan {
        let (shape, grading) = (self.shape, Grading::new(P::P));
        let floor = shape.floor::<P>();
        let height = if let Goal::Height(height) = self.goal { height } else { self.degree };
        let plans = (floor + 2..=P::MAX_LEVEL.min(floor + P::BYTE_DIGITS).min(height)).filter_map(
            |level| {
                let plans =
                    (shape.block_axes..=shape.axes).map(|cube_axes| Plan { level, cube_axes });
                plans
                    .rev()
                    .find(|&plan| self.bytes::<P>(&grading, plan) <= self.budget.bytes as f64)
            },
        );
        let timed = plans.map(|plan| (self.time_of_a_point::<P>(&grading, plan), plan));
        let least = Plan { level: floor + 2, cube_axes: shape.block_axes };
        timed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(least, |(_, plan)| plan)
    }

    fn coefficients<P: Prime>(&self, grading: &Grading, level: usize, axes: usize) -> f64 {
        grading.starts(axes)[self.shape.degree::<P>(level) + 1] as f64
    }

    /// The points of a cube that pass the sweep.
    fn survivors<P: Prime>(&self, level: usize, axes: usize) -> f64 {
        f64::from(P::P).powi((axes + self.shape.floor::<P>()) as i32 - level as i32)
    }

    /// An upper bound on the size of all tables.
    fn bytes<P: Prime>(&self, grading: &Grading, Plan { level, cube_axes }: Plan) -> f64 {
        let (block_axes, threads) = (self.shape.block_axes, self.budget.threads as f64);
        let slab_axes = cube_axes.min(block_axes + P::SIZES.slab);
        let [block, slab, cube] = [block_axes, slab_axes, cube_axes]
            .map(|axes| self.coefficients::<P>(grading, level, axes));
        // Threads take neighbouring blocks, so they share slabs and cubes, and half the time a second one is open.
        let alive = |axes: usize| {
            threads
                .min(1.0 + (threads - 1.0) / f64::from(P::P).powi((axes - block_axes) as i32) + 0.5)
        };
        // A block's coefficient has a code of 4 bytes. A thread keeps it as a byte, with what fixing
        // variables leaves, and has a tile. Survivors are 4-byte codes in a growing list.
        let thread = 6.0 * block + 1e6 + 8.0 * self.survivors::<P>(level, block_axes);
        // The second part of the logarithm adds a few per cent.
        1.1 * (alive(cube_axes) * cube + alive(slab_axes) * slab) + 4.0 * block + threads * thread
    }

    /// The time to sample, sweep and filter a cube.
    fn time<P: Prime>(&self, grading: &Grading, level: usize, axes: usize) -> f64 {
        let Costs { sweep, thinning, sample, division, multiplication } = P::COSTS;
        let product = (self.degree as f64).powf(1.6);
        let division = if self.carryless { division / 4.0 } else { division };
        let thinning = if self.sprints { 0.0 } else { thinning };
        let filter = match self.goal {
            Goal::Height(_) => thinning + level as f64 * division * product,
            Goal::Value(value) => {
                (self.degree as u64 + 3 * value.bits()) as f64 * multiplication * product
            }
        };
        self.coefficients::<P>(grading, level, axes) * (level - 2) as f64 * sample * product
            + f64::from(P::P).powi(axes as i32) * sweep
            + self.survivors::<P>(level, axes) * filter
    }

    /// The mean over the search. Sampling comes early in a cube, so a short search pays more of it.
    fn time_of_a_point<P: Prime>(&self, grading: &Grading, plan: Plan) -> f64 {
        let (p, block_axes) = (f64::from(P::P), self.shape.block_axes);
        let points = self.candidates / p.powi((self.shape.floor::<P>() - P::LEAST_HEIGHT) as i32);
        let limit = self.budget.seconds * 1e9;
        let spent = |axes: usize| (p.powi(axes as i32), self.time::<P>(grading, plan.level, axes));
        let ends = |&axes: &usize| spent(axes).0 >= points || spent(axes).1 >= limit;
        let axes = (block_axes..plan.cube_axes).find(ends).unwrap_or(plan.cube_axes);
        // The search ends somewhere between this cube and the one inside it.
        let [(size, time), (full_size, full_time)] = [axes - 1, axes].map(spent);
        let share = ((points - size) / (full_size - size))
            .min((limit - time) / (full_time - time))
            .clamp(if axes == block_axes { 1.0 } else { 0.0 }, 1.0);
        (time + share * (full_time - time)) / (size + share * (full_size - size))
    }
}

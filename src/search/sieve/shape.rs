//! The sizes and kinds of the groups and blocks. Checkpoints depend on them.

use crate::search::filter::Goal;
use crate::search::prime::Prime;
use std::fmt;

/// How a field is cut. It depends on the field and the goal alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The axes of a group, and those among them of a block.
    pub axes: usize,
    pub block_axes: usize,
    /// Whether the axes come from the subfield of half the degree, which lowers the polynomial's degree.
    pub subfield: bool,
    /// Whether 16 | K is a linear condition along the axes, so that a group can leave out the rest.
    pub isotropic: bool,
}

impl Shape {
    /// The shape for a goal in GF(p^n), or `None` if the field is too small or results too common.
    pub fn new<P: Prime>(n: usize, goal: Goal) -> Option<Self> {
        let (sizes, height) = (P::SIZES, if let Goal::Height(height) = goal { height } else { n });
        if n < sizes.least_block + sizes.between_groups || height < sizes.least_height {
            return None;
        }
        let subfield = n.is_multiple_of(2) && n >= sizes.subfield_from;
        let isotropic = matches!(goal, Goal::Height(_))
            && sizes.isotropic_from.is_some_and(|least| subfield || n >= least);
        let room = if subfield || isotropic {
            (n - 1) / 2 - usize::from(isotropic)
        } else {
            n - sizes.between_groups
        };
        // A search for one zero must finish its block, so a block holds about one. Heights are
        // sought in numbers, and come some dozens to a block.
        let block_axes =
            (height + 2).min(n / 2 - 1).clamp(sizes.least_block, sizes.greatest_block).min(room);
        let most = block_axes + sizes.greatest_group - sizes.greatest_block;
        Some(Self { axes: most.min(room), block_axes, subfield, isotropic })
    }

    /// Every point of a group meets the goal modulo this power of p.
    pub fn floor<P: Prime>(self) -> usize {
        P::LEAST_HEIGHT + 1 + usize::from(self.isotropic)
    }

    /// The degree of the logarithm modulo p^`level` on a group.
    pub fn degree<P: Prime>(self, level: usize) -> usize {
        P::degree(level) - usize::from(self.subfield)
    }
}

/// The name in checkpoints.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let source = if self.subfield { "subfield" } else { "field" };
        let kind = if self.isotropic { "isotropic" } else { "affine" };
        write!(f, "gray-{}-{}-{source}-{kind}", self.axes, self.block_axes)
    }
}

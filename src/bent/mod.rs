//! Bent functions from zeros of Kloosterman sums.

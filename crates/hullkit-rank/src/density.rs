//! Density, and the thresholds of section 6 above which ranking takes linear time.

use hullkit_geom::{BoundingBox, Integer, Points};

use crate::BlockSize;
use crate::ranking::sides;

/// The paper's D = n/m: points for each cell of their bounding box, in O(n). Repeats count, so it
/// can pass 1. It is 0 for no points.
///
/// ```
/// use hullkit_rank::{BlockSize, density};
///
/// let density = density(&[[0, 0], [9, 9], [4, 4]]);
/// assert_eq!(density, 0.03);
/// assert!(density > BlockSize::Bits64.dense_threshold());
/// ```
pub fn density<P: Points<Coord: Integer> + ?Sized>(points: &P) -> f64 {
    let bounds = BoundingBox::of(points).ok().flatten();
    bounds
        .map(sides)
        .map_or(0.0, |[columns, rows]| points.len() as f64 / (columns as f64 * rows as f64))
}

impl BlockSize {
    /// 1/p. Above this [`density`] there are more points than blocks, so reading the blocks back
    /// takes O(n) steps.
    pub fn dense_threshold(self) -> f64 {
        1.0 / f64::from(self as u8)
    }

    /// 1/(2p(2p² + 5p + 1) + 1). Above this [`density`] the empty blocks cost fewer bit operations
    /// than the hull's orientation tests. Processors multiply far faster than that count assumes,
    /// so sorting wins long before the density falls this low.
    pub fn linear_threshold(self) -> f64 {
        let p = f64::from(self as u8);
        1.0 / (2.0 * p * (2.0 * p * p + 5.0 * p + 1.0) + 1.0)
    }
}

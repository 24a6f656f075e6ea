//! What a point outside a hull sees of it. It *sees* an edge if it is strictly on that edge's outer
//! side, and those edges are consecutive.

use core::ops::Range;

use crate::hull::Hull;
use crate::hull::search::{edges_around, first_failing, largest_vertex};
use crate::primitives::point::is_finite;
use crate::{Coord, Location, Orientation, Point, orient};

impl<T: Coord, I> Hull<T, I> {
    /// The positions in [`vertices`](Self::vertices) where the two tangents from `point` touch: the left
    /// one and the right one, as seen from there. Exact, in O(log h).
    ///
    /// A tangent along an edge touches at the nearer end. `None` unless the point is finite and outside
    /// a hull that is not empty.
    ///
    /// ```
    /// let hull = hullkit_geom::Hull::try_from_parts(vec![[0, 0], [4, 0], [0, 3]], vec![0, 1, 2])?;
    /// assert_eq!(hull.tangents([1, -5]), Some([0, 1]));
    /// assert_eq!(hull.tangents([1, 1]), None);
    /// # Ok::<(), hullkit_geom::Error>(())
    /// ```
    pub fn tangents(&self, point: impl Point<Coord = T>) -> Option<[usize; 2]> {
        let point = point.to_xy();
        let is_outside =
            !self.is_empty() && is_finite(point) && self.locate(point) == Location::Outside;
        let seen = is_outside.then(|| seen_edges(self.vertices(), point))?;
        Some([seen.start, seen.end].map(|position| position % self.len()))
    }
}

/// The edges that a point outside sees, at positions that may have gone round the ring. If there are
/// none, the hull is a point or in line with it, and the range is at the nearest vertex.
pub(super) fn seen_edges<T: Coord>(ring: &[[T; 2]], point: [T; 2]) -> Range<usize> {
    let (len, largest) = (ring.len(), largest_vertex(ring));
    let sees = |edge: usize| {
        orient(ring[edge % len], ring[(edge + 1) % len], point) == Orientation::Clockwise
    };
    // It sees one of the edges above and below it, or one at the end that it is beyond. The same
    // places have an edge that it does not see.
    let [below, above] = edges_around(ring, largest, point);
    let probes = [below, above, 0, len - 1, (largest + len - 1) % len, largest];
    let [seen, hidden] =
        [true, false].map(|wanted| probes.into_iter().find(|&e| sees(e) == wanted));
    let (Some(seen), Some(hidden)) = (seen, hidden) else {
        return if point < ring[0] { 0..0 } else { largest..largest };
    };
    let seen = if seen < hidden { seen + len } else { seen };
    first_failing(hidden..seen, |edge| !sees(edge))..first_failing(seen..hidden + len, sees)
}

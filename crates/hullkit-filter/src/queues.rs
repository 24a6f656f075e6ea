//! F. A. Alshehri and R. Alshamrani, "A filtering method for fast convex hull construction",
//! sections 3.1 and 3.2: drop what is inside the quadrilateral of the extremes, and put the rest
//! in four priority queues, one for each edge. Popping them walks the boundary.
//!
//! The paper starts at the rightmost point and orders by x alone. We start at the leftmost, as the
//! contract does, break ties by y and then by index, and queue points on an edge too.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use hullkit_geom::internal::{Arithmetic, Site};
use hullkit_geom::{Error, Points};

use crate::Candidates;
use crate::polygon::{Edges, extremes};

/// The distinct points that [`quadrilateral`](crate::quadrilateral) keeps, counter-clockwise from
/// the smallest, so that one stack scan finishes the hull. O(n + s log s) for s survivors, and
/// right for both collinear policies.
///
/// ```
/// let points = [[4, 0], [0, 4], [3, 3], [0, 0], [-4, 0], [0, -4], [-3, -2]];
/// assert_eq!(hullkit_filter::quadrant_queues(&points)?.indices(), [4, 6, 5, 0, 2, 1]);
/// # Ok::<(), hullkit_filter::Error>(())
/// ```
///
/// # Errors
/// [`Error::NonFinite`] for NaN or infinity.
pub fn quadrant_queues<P: Points + ?Sized>(points: &P) -> Result<Candidates<P::Coord>, Error> {
    let Some(corners) = extremes(points)? else { return Ok(Candidates::default()) };
    let edges = Edges::new(&corners);

    // The two lower queues give up their least x first, and the two upper their greatest.
    let mut queues: [BinaryHeap<_>; 4] = Default::default();
    for index in 0..points.len() {
        let point = points.point(index);
        if let Some(quadrant) = edges.facing(point)
            && corners.iter().all(|corner| corner.xy != point)
        {
            let flip = if quadrant < 2 { u64::MAX } else { 0 };
            queues[quadrant].push((point.map(|value| value.order_key() ^ flip), Reverse(index)));
        }
    }

    let mut walk = Vec::new();
    for (quadrant, mut queue) in queues.into_iter().enumerate() {
        if !corners[..quadrant].contains(&corners[quadrant]) {
            walk.push(corners[quadrant]);
        }
        while let Some((_, Reverse(index))) = queue.pop() {
            walk.push(Site::at(points, index));
        }
    }
    walk.dedup_by_key(|site| site.xy);
    Ok(Candidates::new(walk))
}

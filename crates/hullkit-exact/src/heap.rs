//! F. A. Alshehri and R. Alshamrani, "A filtering method for fast convex hull construction",
//! Algorithm 1: filter with a quadrilateral into four priority queues (lines 2 to 9), then scan
//! each queue as Graham does (lines 10 to 14).
//!
//! The four extremes are vertices and are never popped, so one stack serves all four scans.

use hullkit_filter::quadrant_queues;
use hullkit_geom::internal::{scan, settle, sites};
use hullkit_geom::{Collinear, Error, Hull, Points};

/// The hull by a quadrilateral filter and priority queues, in O(n + s log s) time and O(s) memory
/// for s points outside the quadrilateral.
///
#[doc = example_and_errors!("heap(&points, Collinear::Drop)")]
/// [`Error::NonFinite`] for NaN or infinity.
pub fn heap<P: Points + ?Sized>(points: &P, collinear: Collinear) -> Result<Hull<P::Coord>, Error> {
    let walk = quadrant_queues(points)?;
    Ok(walk.reindex(settle(&walk, collinear, || {
        let mut ring = sites(&walk);
        ring.push(ring[0]);
        let len = scan(&mut ring, Collinear::Drop);
        ring.truncate(len - 1);
        ring
    })))
}

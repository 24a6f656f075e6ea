//! F. A. Alshehri and R. Alshamrani, "A filtering method for fast convex hull construction",
//! Algorithm 1: filter with a quadrilateral into four priority queues (lines 2 to 9), then scan
//! each queue as Graham does (lines 10 to 14).
//!
//! Before the scan takes a point, section 3.3 tests it against the line from the last point taken to
//! the queue's far extreme, and drops it unless it is outside. The four extremes are vertices and
//! are never popped, so one stack serves all four scans.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_filter::internal::extremes;
use hullkit_filter::{Candidates, quadrant_queues};
use hullkit_geom::internal::{Site, canonical_hull, turns_left};
use hullkit_geom::{Collinear, Coord, Error, Hull, Points};

/// The hull by a quadrilateral filter and priority queues, in O(n + s log s) time and O(s) memory
/// for s points outside the quadrilateral.
///
#[doc = example_and_errors!("heap(&points, Collinear::Drop)")]
/// [`Error::NonFinite`] for NaN or infinity.
pub fn heap<P: Points + ?Sized>(points: &P, collinear: Collinear) -> Result<Hull<P::Coord>, Error> {
    let walk = quadrant_queues(points)?;
    let Some(corners) = extremes(&walk)? else { return Ok(Hull::default()) };
    Ok(walk.reindex(canonical_hull(&walk, collinear, || scan_queues(&walk, corners))))
}

/// The strict hull of a walk that spans an area, given its extremes in the order that it meets them.
fn scan_queues<T: Coord>(walk: &Candidates<T>, corners: [Site<T>; 4]) -> Vec<Site<T>> {
    let [left, bottom, right, top] = corners;
    let mut rest = (1..=walk.len()).map(|at| Site::at(walk, at % walk.len()));
    let mut stack = vec![left];
    for [from, extreme] in [[left, bottom], [bottom, right], [right, top], [top, left]] {
        if from == extreme {
            continue;
        }
        for site in rest.by_ref() {
            let last = stack[stack.len() - 1];
            if site != extreme && !turns_left(extreme.xy, last.xy, site.xy, false) {
                continue;
            }
            while let [.., a, b] = stack[..]
                && b != from
                && !turns_left(a.xy, b.xy, site.xy, false)
            {
                stack.pop();
            }
            stack.push(site);
            if site == extreme {
                break;
            }
        }
    }
    // The walk has come back to its start.
    stack.pop();
    stack
}

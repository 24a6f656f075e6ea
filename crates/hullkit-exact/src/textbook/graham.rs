//! R. L. Graham, "An efficient algorithm for determining the convex hull of a finite planar set",
//! Information Processing Letters 1(4), 1972: sort by angle about a pivot, then scan once.
//!
//! The pivot is the smallest point rather than an interior one, so that all angles lie in a half
//! turn and the orientation predicate compares them exactly.

use alloc::vec::Vec;

use hullkit_geom::internal::{Site, scan};
use hullkit_geom::{Collinear, Coord, Error, Hull, Points, cross_sign};

use super::checked::checked_hull;

/// The hull by Graham's scan, in O(n log n) time and O(n) memory.
///
#[doc = example_and_errors!("graham(&points, Collinear::Drop)")]
/// [`Error::NonFinite`] for NaN or infinity.
pub fn graham<P: Points + ?Sized>(
    points: &P,
    collinear: Collinear,
) -> Result<Hull<P::Coord>, Error> {
    checked_hull(points, collinear, || corners(Site::all(points)))
}

fn corners<T: Coord>(mut sites: Vec<Site<T>>) -> Vec<Site<T>> {
    let Some(pivot) = sites.iter().copied().min_by(Site::order) else { return sites };
    // Along one ray, (x, y) order is distance. The pivot is on every ray, and so comes first.
    sites.sort_unstable_by(|a, b| {
        cross_sign(pivot.xy, b.xy, pivot.xy, a.xy).then_with(|| a.order(b))
    });
    sites.dedup_by_key(|site| site.xy);
    let len = scan(&mut sites, Collinear::Drop);
    sites.truncate(len);
    sites
}

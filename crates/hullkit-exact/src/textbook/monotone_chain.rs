//! A. M. Andrew, "Another efficient algorithm for convex hulls in two dimensions", Information
//! Processing Letters 9(5), 1979: sort by x, then scan once for each chain.

use hullkit_geom::internal::{Site, sort_and_scan};
use hullkit_geom::{Collinear, Error, Hull, Points};

use super::checked::checked_hull;

/// The hull by Andrew's monotone chain, in O(n log n) time and O(n) memory.
///
#[doc = example_and_errors!("monotone_chain(&points, Collinear::Drop)")]
/// [`Error::NonFinite`] for NaN or infinity.
pub fn monotone_chain<P: Points + ?Sized>(
    points: &P,
    collinear: Collinear,
) -> Result<Hull<P::Coord>, Error> {
    checked_hull(points, collinear, || sort_and_scan(Site::all(points)))
}

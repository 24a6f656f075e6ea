//! The stack scan that turns ordered points into a convex chain, shared by the algorithms.

use hullkit_geom::internal::Site;
use hullkit_geom::{Collinear, Coord, orient};

/// Whether `b` stays between `a` and `c` on a counter-clockwise boundary.
#[inline(always)]
pub(crate) fn stays<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], collinear: Collinear) -> bool {
    orient(a, b, c) as i8 >= i8::from(collinear == Collinear::Drop)
}

/// Moves the convex chain from the first site to the last to the front, and returns its length.
/// The sites must be distinct and in order: along an axis, or around a point of the hull.
pub(crate) fn scan<T: Coord>(sites: &mut [Site<T>], collinear: Collinear) -> usize {
    let mut len = 0;
    for next in 0..sites.len() {
        let site = sites[next];
        while len >= 2 && !stays(sites[len - 2].xy, sites[len - 1].xy, site.xy, collinear) {
            len -= 1;
        }
        sites[len] = site;
        len += 1;
    }
    len
}

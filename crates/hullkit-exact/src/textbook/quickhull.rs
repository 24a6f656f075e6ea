//! Quickhull (W. F. Eddy 1977, A. Bykat 1978): the point furthest beyond an edge is a vertex, and
//! splits the edge in two.
//!
//! Edges wait on an explicit stack, because input can nest them thousands deep. Of equally far
//! points an end is taken, since one in the middle is no vertex.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_geom::internal::{Site, turns_left};
use hullkit_geom::{Collinear, Coord, Error, Hull, Points, cmp_xy, cross_sign};

use super::checked::checked_hull;

/// The hull by Quickhull, in O(n log n) time as a rule and O(nh) at worst, and O(n) memory.
///
#[doc = example_and_errors!("quickhull(&points, Collinear::Drop)")]
/// [`Error::NonFinite`] for NaN or infinity.
pub fn quickhull<P: Points + ?Sized>(
    points: &P,
    collinear: Collinear,
) -> Result<Hull<P::Coord>, Error> {
    checked_hull(points, collinear, || corners(&mut Site::all(points)))
}

fn corners<T: Coord>(sites: &mut [Site<T>]) -> Vec<Site<T>> {
    let first = sites.iter().copied().min_by(Site::order);
    let last = sites.iter().copied().min_by(|a, b| cmp_xy(b.xy, a.xy));
    let Some((first, last)) = first.zip(last) else { return Vec::new() };
    let (below, rest) = beyond(first, last, sites);
    let mut edges = vec![(last, first, beyond(last, first, rest).0), (first, last, below)];

    let mut ring = Vec::new();
    while let Some((from, to, outside)) = edges.pop() {
        let deeper = |a: &Site<T>, b: &Site<T>| {
            cross_sign(from.xy, to.xy, b.xy, a.xy).then_with(|| a.order(b))
        };
        match outside.iter().copied().min_by(deeper) {
            None => ring.push(from),
            Some(apex) => {
                let (before, rest) = beyond(from, apex, outside);
                edges.push((apex, to, beyond(apex, to, rest).0));
                edges.push((from, apex, before));
            }
        }
    }
    ring
}

/// Separates the sites strictly right of an edge from the rest.
fn beyond<T: Coord>(
    from: Site<T>,
    to: Site<T>,
    sites: &mut [Site<T>],
) -> (&mut [Site<T>], &mut [Site<T>]) {
    let mut len = 0;
    for at in 0..sites.len() {
        if turns_left(to.xy, from.xy, sites[at].xy, false) {
            sites.swap(len, at);
            len += 1;
        }
    }
    sites.split_at_mut(len)
}

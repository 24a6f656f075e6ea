//! R. A. Jarvis, "On the identification of the convex hull of a finite set of points in the
//! plane", Information Processing Letters 2(1), 1973: from each vertex, the next is the point
//! that leaves all others on its left.

use alloc::vec::Vec;

use hullkit_geom::internal::Site;
use hullkit_geom::{Collinear, Coord, Error, Hull, Orientation, Points, orient};

use super::checked::checked_hull;

/// The hull by Jarvis's march, in O(nh) time and O(h) memory.
///
#[doc = example_and_errors!("jarvis(&points, Collinear::Drop)")]
/// [`Error::NonFinite`] for NaN or infinity.
pub fn jarvis<P: Points + ?Sized>(
    points: &P,
    collinear: Collinear,
) -> Result<Hull<P::Coord>, Error> {
    checked_hull(points, collinear, || {
        let sites = || (0..points.len()).map(|index| Site::at(points, index));
        let (mut ring, mut next) = (Vec::<Site<_>>::new(), sites().min_by(Site::order));
        while let Some(vertex) = next.filter(|vertex| ring.first() != Some(vertex)) {
            ring.push(vertex);
            next = wrap(vertex, sites());
        }
        ring
    })
}

/// Of the candidates, the one that follows the vertex `from` on the hull: the most clockwise, then
/// the furthest, then the lowest id.
#[inline]
pub(crate) fn wrap<T: Coord>(
    from: Site<T>,
    candidates: impl Iterator<Item = Site<T>>,
) -> Option<Site<T>> {
    let mut candidates = candidates.skip_while(|site| site.xy == from.xy);
    let mut best = candidates.next()?;
    for site in candidates {
        match orient(from.xy, best.xy, site.xy) {
            Orientation::CounterClockwise => {}
            Orientation::Clockwise => best = site,
            Orientation::Collinear => {
                let further = if from.xy < best.xy { site.xy > best.xy } else { site.xy < best.xy };
                if further || (site.xy == best.xy && site.id < best.id) {
                    best = site;
                }
            }
        }
    }
    Some(best)
}

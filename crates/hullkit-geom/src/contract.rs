//! What the contract adds to a textbook algorithm, done once for all of them: validation,
//! degenerate input, the starting vertex, and collinear points.

use alloc::vec::Vec;

use crate::hull::{Place, hull_from_sites, place};
use crate::points::check_finite;
use crate::site::{Site, sites};
use crate::{Collinear, Coord, Error, Hull, Orientation, Points, orient};

/// Validates `points`, and takes their hull with the algorithm `corners`. That runs only if the
/// points span an area. It must return the strict hull counter-clockwise from any vertex, with the lowest ids.
pub fn checked_hull<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    corners: impl FnOnce() -> Vec<Site<T>>,
) -> Result<Hull<T>, Error> {
    check_finite(points)?;
    Ok(canonical_hull(points, collinear, corners))
}

/// [`checked_hull`] for points known to be finite: it puts the algorithm's result in the contract's
/// form.
pub fn canonical_hull<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    corners: impl FnOnce() -> Vec<Site<T>>,
) -> Hull<T> {
    let all = || (0..points.len()).map(|index| Site::at(points, index));
    let mut ring = if spans_an_area(points) { corners() } else { ends(all()) };
    start_at_smallest(&mut ring);
    if collinear == Collinear::Keep {
        ring = boundary(&ring, sites(points));
    }
    hull_from_sites(&ring)
}

/// Rotates a ring so that its smallest vertex in (x, then y) order comes first.
pub(crate) fn start_at_smallest<T: Coord>(ring: &mut [Site<T>]) {
    let first = (0..ring.len()).min_by(|&a, &b| ring[a].order(&ring[b]));
    ring.rotate_left(first.unwrap_or(0));
}

fn spans_an_area<P: Points + ?Sized>(points: &P) -> bool {
    let mut points = (0..points.len()).map(|index| points.point(index));
    let Some(a) = points.next() else { return false };
    let Some(b) = points.find(|&b| b != a) else { return false };
    points.any(|c| orient(a, b, c) != Orientation::Collinear)
}

/// The hull of sites on one line, which come in order of id.
fn ends<T: Coord>(sites: impl Iterator<Item = Site<T>> + Clone) -> Vec<Site<T>> {
    let first = sites.clone().reduce(|best, site| if site.xy < best.xy { site } else { best });
    let last = sites.reduce(|best, site| if site.xy > best.xy { site } else { best });
    let mut ends: Vec<_> = first.into_iter().chain(last).collect();
    ends.dedup();
    ends
}

/// Every distinct site on the boundary of the strict hull `ring`, in order.
fn boundary<T: Coord>(ring: &[Site<T>], sites: Vec<Site<T>>) -> Vec<Site<T>> {
    let vertices: Vec<_> = ring.iter().map(|site| site.xy).collect();
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    for site in sites {
        match place(&vertices, site.xy) {
            Place::OnLowerChain => lower.push(site),
            Place::OnUpperChain => upper.push(site),
            Place::Inside | Place::Outside => {}
        }
    }
    for chain in [&mut lower, &mut upper] {
        chain.sort_unstable_by(Site::order);
        chain.dedup_by_key(|site| site.xy);
    }
    lower.extend(upper.into_iter().rev());
    lower
}

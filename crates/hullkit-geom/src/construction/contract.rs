//! What the contract adds to a textbook algorithm, done once for all of them: degenerate input,
//! the starting vertex, and collinear points.

use alloc::vec::Vec;

use crate::hull::hull_from_sites;
use crate::hull::search::{Place, place};
use crate::primitives::site::Site;
use crate::{Collinear, Coord, Hull, Orientation, Points, orient};

/// Takes the hull of finite points with the algorithm `corners`, and puts it in the contract's form.
/// `corners` runs only if the points span an area. It must return the strict hull counter-clockwise
/// from any vertex, with the lowest ids.
pub fn canonical_hull<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    corners: impl FnOnce() -> Vec<Site<T>>,
) -> Hull<T> {
    let ring = if spans_an_area(points) { corners() } else { ends(points) };
    in_contract_form(points, collinear, ring)
}

/// It is apart from [`canonical_hull`], so that it is not compiled for each algorithm.
fn in_contract_form<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    mut ring: Vec<Site<T>>,
) -> Hull<T> {
    start_at_smallest(&mut ring);
    if collinear == Collinear::Keep {
        ring = boundary(&ring, Site::all(points));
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

/// The hull of points on one line.
fn ends<P: Points + ?Sized>(points: &P) -> Vec<Site<P::Coord>> {
    if points.is_empty() {
        return Vec::new();
    }
    let [mut first, mut last] = [Site::at(points, 0); 2];
    for index in 1..points.len() {
        let site = Site::at(points, index);
        if site.xy < first.xy {
            first = site;
        } else if site.xy > last.xy {
            last = site;
        }
    }
    [first, last][..1 + usize::from(first != last)].to_vec()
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

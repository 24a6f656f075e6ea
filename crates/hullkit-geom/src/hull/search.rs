//! Exact binary searches along the hull's two chains.
//!
//! The lower chain ascends in (x, y) order from the first vertex to the largest. The upper
//! chain descends from there to the first again.

use core::ops::Range;

use crate::primitives::point::is_finite;
use crate::{Coord, Orientation, orient};

/// The first of `range` that fails `holds`, or its end. All that hold must come first.
#[inline]
pub(crate) fn first_failing(range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    let Range { mut start, mut end } = range;
    while start < end {
        let middle = start.midpoint(end);
        if holds(middle) { start = middle + 1 } else { end = middle }
    }
    start
}

/// The position of the largest vertex.
pub(crate) fn largest_vertex<T: Coord>(ring: &[[T; 2]]) -> usize {
    first_failing(0..ring.len().saturating_sub(1), |i| ring[i] < ring[i + 1])
}

/// [`Location`](crate::Location), with the boundary told apart. Both ends belong to the lower chain.
pub(crate) enum Place {
    Inside,
    OnLowerChain,
    OnUpperChain,
    Outside,
}

/// The edge of the lower chain and that of the upper which span a point in (x, then y) order, or else
/// come nearest to that.
#[inline]
pub(crate) fn edges_around<T: Coord>(ring: &[[T; 2]], largest: usize, point: [T; 2]) -> [usize; 2] {
    let below = first_failing(1..largest, |i| ring[i] <= point);
    [below - 1, first_failing(largest + 1..ring.len(), |i| ring[i] > point) - 1]
}

pub(crate) fn place<T: Coord>(ring: &[[T; 2]], point: [T; 2]) -> Place {
    let largest = largest_vertex(ring);
    if ring.is_empty() || !is_finite(point) || point < ring[0] || point > ring[largest] {
        return Place::Outside;
    }
    if point == ring[largest] {
        return Place::OnLowerChain;
    }
    let [below, above] = edges_around(ring, largest, point);
    let side = |edge: usize| orient(ring[edge], *ring.get(edge + 1).unwrap_or(&ring[0]), point);
    match (side(below), side(above)) {
        (Orientation::Clockwise, _) | (_, Orientation::Clockwise) => Place::Outside,
        (Orientation::Collinear, _) => Place::OnLowerChain,
        (_, Orientation::Collinear) => Place::OnUpperChain,
        _ => Place::Inside,
    }
}

//! Exact questions answered by binary search along the hull's two chains.
//!
//! The lower chain ascends in (x, y) order from the first vertex to the largest. The upper
//! chain descends from there to the first again.

use core::cmp::Ordering;
use core::ops::Range;

use super::Hull;
use crate::point::is_finite;
use crate::predicates::{ExactSum, estimate_difference};
use crate::{Coord, Orientation, Point, orient};

/// Where a point lies with respect to a hull.
///
/// There are no other cases, so this enum can be matched exhaustively.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// Strictly inside.
    Inside,
    /// On an edge or a vertex.
    Boundary,
    /// Strictly outside.
    Outside,
}

impl<T: Coord, I> Hull<T, I> {
    /// Where `point` lies, exactly, in O(log h).
    ///
    /// A point or a segment is all boundary. Everything is outside an empty hull, and a point with
    /// a NaN or infinite coordinate is outside every hull.
    pub fn locate(&self, point: impl Point<Coord = T>) -> Location {
        match place(self.vertices(), point.to_xy()) {
            Place::Inside => Location::Inside,
            Place::OnLowerChain | Place::OnUpperChain => Location::Boundary,
            Place::Outside => Location::Outside,
        }
    }

    /// The position in [`vertices`](Self::vertices) of the one furthest in `direction`, exactly,
    /// in O(log h). Of equally far vertices it is the smallest in (x, then y) order.
    ///
    /// `None` if the hull is empty or the direction is not finite.
    pub fn extreme(&self, direction: [f64; 2]) -> Option<usize> {
        let [dx, dy] = direction;
        let gain = |a: [T; 2], b: [T; 2]| {
            let (value, bound) = estimate_difference(dx * b[0].minus(a[0]), dy * a[1].minus(b[1]));
            if value.abs() > bound {
                return value.total_cmp(&0.0);
            }
            let mut sum = ExactSum::new();
            for axis in 0..2 {
                sum.add_product(direction[axis], b[axis]);
                sum.sub_product(direction[axis], a[axis]);
            }
            sum.sign()
        };
        (is_finite(direction) && !self.is_empty())
            .then(|| furthest(self.vertices(), dy > 0.0, gain))
    }

    /// Whether `point` is inside or on the boundary, as [`locate`](Self::locate) decides.
    pub fn contains(&self, point: impl Point<Coord = T>) -> bool {
        self.locate(point) != Location::Outside
    }
}

/// The first of `range` that fails `holds`, or its end. All that hold must come first.
#[inline]
pub fn first_failing(range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    let Range { mut start, mut end } = range;
    while start < end {
        let middle = start.midpoint(end);
        if holds(middle) { start = middle + 1 } else { end = middle }
    }
    start
}

/// The position of the largest vertex.
pub(super) fn largest_vertex<T: Coord>(ring: &[[T; 2]]) -> usize {
    first_failing(0..ring.len().saturating_sub(1), |i| ring[i] < ring[i + 1])
}

/// The furthest vertex in a direction that points `upward` or not, given the sign of an edge's
/// `gain` in that direction.
fn furthest<T: Coord>(
    ring: &[[T; 2]],
    upward: bool,
    gain: impl Fn([T; 2], [T; 2]) -> Ordering,
) -> usize {
    let (largest, len) = (largest_vertex(ring), ring.len());
    let gain = |i: usize| gain(ring[i], ring[(i + 1) % len]);
    if upward {
        first_failing(largest..len, |i| gain(i).is_ge()) % len
    } else {
        first_failing(0..largest, |i| gain(i).is_gt())
    }
}

/// [`Location`], with the boundary told apart. Both ends belong to the lower chain.
pub(crate) enum Place {
    Inside,
    OnLowerChain,
    OnUpperChain,
    Outside,
}

/// The edge of the lower chain and that of the upper which span a point in (x, then y) order, or else
/// come nearest to that.
#[inline]
pub(super) fn edges_around<T: Coord>(ring: &[[T; 2]], largest: usize, point: [T; 2]) -> [usize; 2] {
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

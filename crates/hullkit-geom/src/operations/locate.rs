//! Where a point lies, and which vertex is furthest in a direction. Both are exact binary searches.

use core::cmp::Ordering;

use crate::arithmetic::{ExactSum, estimate_difference};
use crate::hull::search::{Place, first_failing, largest_vertex, place};
use crate::primitives::point::is_finite;
use crate::{Coord, Hull, Point};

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

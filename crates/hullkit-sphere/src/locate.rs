//! The point test.

use std::cmp::Ordering::{Equal, Greater, Less};

use hullkit_geom::Location;

use crate::Hull;
use crate::direction::{Vector, coincide, direction, turn, way};
use crate::error::is_in_range;

/// A hull's corners, ready for testing points against.
#[derive(Clone, Debug)]
pub struct Locator {
    corners: Vec<Vector>,
}

impl Hull {
    /// Where a longitude and latitude is, exactly, in O(h). One that is not valid is outside.
    pub fn locate(&self, point: [f64; 2]) -> Location {
        self.locator().locate(point)
    }

    /// Whether it is inside or on the boundary, as [`locate`](Self::locate) decides.
    pub fn contains(&self, point: [f64; 2]) -> bool {
        self.locate(point) != Location::Outside
    }

    /// Prepares for many point tests, in O(h).
    pub fn locator(&self) -> Locator {
        let all = Vec::from_iter(self.vertices.iter().copied().map(direction));
        let (len, is_polygon) = (all.len(), self.is_polygon());
        let is_corner = |&at: &usize| match is_polygon {
            true => turn(all[(at + len - 1) % len], all[at], all[(at + 1) % len]).is_ne(),
            false => at == 0 || at == len - 1,
        };
        Locator { corners: (0..len).filter(is_corner).map(|at| all[at]).collect() }
    }
}

impl Locator {
    /// The edges between its corners, each once.
    pub(crate) fn arcs(&self) -> Vec<[Vector; 2]> {
        let (corners, len) = (&self.corners, self.corners.len());
        let count = if len < 3 { len / 2 } else { len };
        (0..count).map(|at| [corners[at], corners[(at + 1) % len]]).collect()
    }

    /// Where a longitude and latitude is, exactly, in O(log h). One that is not valid is outside.
    pub fn locate(&self, point: [f64; 2]) -> Location {
        if !is_in_range(point) {
            return Location::Outside;
        }
        let (point, on_boundary) =
            (
                direction(point),
                |is_on: bool| if is_on { Location::Boundary } else { Location::Outside },
            );
        match self.corners[..] {
            [] => Location::Outside,
            [only] => on_boundary(coincide(only, point) == Some(true)),
            [from, to] => {
                let is_end = [from, to].into_iter().any(|end| coincide(end, point) == Some(true));
                let is_between = [way(from, point), way(point, to)] == [way(from, to); 2];
                on_boundary(is_end || turn(from, to, point) == Equal && is_between)
            }
            [apex, ref fan @ ..] => {
                let rays_passed = fan[1..fan.len() - 1]
                    .partition_point(|&corner| turn(apex, corner, point) == Greater);
                let far_edge = turn(fan[rays_passed], fan[rays_passed + 1], point);
                match turn(apex, fan[0], point)
                    .min(turn(fan[fan.len() - 1], apex, point))
                    .min(far_edge)
                {
                    Less => Location::Outside,
                    Equal => Location::Boundary,
                    Greater => Location::Inside,
                }
            }
        }
    }
}

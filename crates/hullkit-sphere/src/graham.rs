//! The exact hull of some directions, by Graham's scan, in O(n log n) expected time.
//!
//! In an open hemisphere, great circles behave as lines do in the plane, and [`turn`] is the orientation.
//! But there is no leftmost point to start from, so a corner is found by orientations alone. That same
//! search decides whether there is such a hemisphere.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use hullkit_geom::{Collinear, cmp_xy};

use crate::direction::{Vector, Vertex, coincide, dot, turn, unit, way, wrapped};
use crate::gnomonic::proven_ring;

/// Up to seven points that fit in no open hemisphere.
pub(crate) struct Witnesses(pub Vec<Vertex>);

/// The narrowest wedge at `apex` that holds some points. It is always under 180°, and does not hold the
/// apex's antipode. Tilting its bisector's hemisphere a little towards the apex so gives an open one
/// that holds them all.
struct Wedge {
    apex: Vertex,
    /// A point on its right side and one on its left, unless all so far are the apex.
    sides: Option<[Vertex; 2]>,
}

impl Wedge {
    /// Widens it to hold the point, or returns false if that would take 180° or more.
    #[inline]
    fn hold(&mut self, point: Vertex) -> bool {
        let (apex, vector) = (self.apex.vector, point.vector);
        let Some([right, left]) = &mut self.sides else {
            let meets = coincide(apex, vector);
            self.sides = meets.is_none().then_some([point; 2]);
            return meets != Some(false);
        };
        match (turn(apex, right.vector, vector), turn(apex, vector, left.vector)) {
            (Equal, Equal) => {
                return coincide(apex, vector)
                    .unwrap_or_else(|| way(apex, vector) == way(apex, right.vector));
            }
            (Greater | Equal, Greater | Equal) => {}
            (Less, Greater) => *right = point,
            (Greater, Less) => *left = point,
            _ => return false,
        }
        true
    }

    fn points(&self) -> impl Iterator<Item = Vertex> {
        self.sides.into_iter().flatten().chain([self.apex])
    }
}

/// A corner of the hull of at least one point. It may reorder them.
fn find_corner(points: &mut [Vertex]) -> Result<Vertex, Witnesses> {
    // The point furthest from another is a corner, unless that is over 90° away or rounding misleads.
    let origin = unit(points[0].vector);
    let nearness = |point: &Vertex| {
        let along = dot(origin, point.vector);
        along * along.abs() / dot(point.vector, point.vector)
    };
    let furthest = points.iter().fold((f64::INFINITY, points[0]), |best, point| {
        let nearness = nearness(point);
        if nearness < best.0 { (nearness, *point) } else { best }
    });
    let mut wedge = Wedge { apex: furthest.1, sides: None };
    if points.iter().all(|&point| wedge.hold(point)) {
        return Ok(wedge.apex);
    }

    // A point behind the apex is a corner of the points so far, if those are in a hemisphere at all. In a
    // random order that seldom happens.
    fastrand::Rng::with_seed(1).shuffle(points);
    let mut wedge = Wedge { apex: points[0], sides: None };
    for (at, &point) in points.iter().enumerate() {
        if !wedge.hold(point) {
            let mut next = Wedge { apex: point, sides: None };
            if let Some(&stray) = points[..at].iter().find(|&&earlier| !next.hold(earlier)) {
                return Err(Witnesses(
                    wedge.points().chain(next.points()).chain([stray]).collect(),
                ));
            }
            wedge = next;
        }
    }
    Ok(wedge.apex)
}

/// The order of two points on one ray from `apex`, the nearer first.
#[cold]
fn by_distance(apex: Vector, a: Vector, b: Vector) -> Ordering {
    match way(a, b) {
        [0, 0, 0] => Equal,
        onwards if onwards == way(apex, a) => Less,
        _ => Greater,
    }
}

/// Replaces the points with their hull, counter-clockwise from the smallest in (longitude, latitude).
pub(crate) fn scan(points: &mut Vec<Vertex>, collinear: Collinear) -> Result<(), Witnesses> {
    let (mut ring, is_line) = match proven_ring(points) {
        Some(ring) => (ring, false),
        None if points.is_empty() => return Ok(()),
        None => graham(points, collinear)?,
    };
    let place = |at: &usize| match ring[*at].site.xy {
        [_, latitude] if latitude.abs() == 90.0 => [0.0, latitude],
        [longitude, latitude] => [wrapped(longitude), latitude],
    };
    if !is_line {
        let first = (0..ring.len()).min_by(|a, b| cmp_xy(place(a), place(b)));
        ring.rotate_left(first.unwrap_or(0));
    } else if cmp_xy(place(&0), place(&(ring.len() - 1))) == Greater {
        ring.reverse();
    }
    *points = ring;
    Ok(())
}

/// The hull of at least one point from any of its corners, and whether it has no area.
fn graham(
    points: &mut Vec<Vertex>,
    collinear: Collinear,
) -> Result<(Vec<Vertex>, bool), Witnesses> {
    let mut corner = find_corner(points)?;
    let apex = corner.vector;
    points.retain(|point| {
        // Vectors along one line agree in the ratio of x to y, but for rounding.
        let may_coincide =
            (apex[0] * point.vector[1] - apex[1] * point.vector[0]).abs() <= f64::EPSILON;
        let is_apex = may_coincide && coincide(apex, point.vector).is_some();
        corner = if is_apex && point.site.id < corner.site.id { *point } else { corner };
        !is_apex
    });
    let around = |a: &Vertex, b: &Vertex| {
        turn(apex, b.vector, a.vector).then_with(|| by_distance(apex, a.vector, b.vector))
    };
    points.sort_unstable_by(|a, b| around(a, b).then(a.site.id.cmp(&b.site.id)));
    points.dedup_by(|later, earlier| around(earlier, later) == Equal);

    let mut ring = Vec::with_capacity(points.len() + 1);
    ring.push(corner);
    for &point in &*points {
        while let [.., a, b] = ring[..]
            && turn(a.vector, b.vector, point.vector) != Greater
        {
            ring.pop();
        }
        ring.push(point);
    }
    let is_line = ring.len() < 3;
    if collinear == Collinear::Keep {
        ring = with_edge_points(&ring, points);
    }
    Ok((ring, is_line))
}

/// The corners and the points on the edges between them. `sorted` are all but the first corner, in order
/// around it.
fn with_edge_points(corners: &[Vertex], sorted: &[Vertex]) -> Vec<Vertex> {
    let (apex, mut ring) = (corners[0].vector, vec![corners[0]]);
    let mut edge = 0;
    for &point in sorted {
        let [from, to] = [edge, edge + 1].map(|at| corners[at].vector);
        ring.extend((turn(from, to, point.vector) == Equal).then_some(point));
        edge += usize::from(point.vector == to);
    }
    if let [_, _, .., last] = corners {
        let is_on_last_edge = |point: &&Vertex| turn(apex, last.vector, point.vector) == Equal;
        ring.extend(sorted.iter().rev().skip(1).take_while(is_on_last_edge));
    }
    ring
}

//! A quick way to the hull of a few directions, which gives up on any close call.
//!
//! Projected from the globe's centre on to a plane, great circles are lines. So the planar engine finds
//! the hull, but for rounding. Testing every point against every edge then proves it, in vector lanes.

use hullkit_exact::adaptive;
use hullkit_geom::Collinear;

use crate::direction::{TURN_ERROR, Vertex, cross, dot, unit};

/// The proof is quadratic, and past this many points costs more than a sort.
pub(crate) const MAX_POINTS: usize = 256;

/// The corners, counter-clockwise, if every other point is a repeat of one or certainly inside.
pub(crate) fn proven_ring(points: &[Vertex]) -> Option<Vec<Vertex>> {
    let centre = unit(points.first().filter(|_| points.len() <= MAX_POINTS)?.vector);
    let east = if centre[2].abs() < 0.999 {
        [-centre[1], centre[0], 0.0]
    } else {
        [0.0, centre[2], -centre[1]]
    };
    let north = cross(centre, east);
    let project = |point: &Vertex| {
        let scale = 1.0 / dot(point.vector, centre);
        [dot(point.vector, east) * scale, dot(point.vector, north) * scale]
    };
    let planar = adaptive(&Vec::from_iter(points.iter().map(project))[..], Collinear::Drop).ok()?;
    let mut ring = Vec::from_iter(planar.indices().iter().map(|&at| points[at]));
    if ring.len() < 3 {
        return None;
    }

    let mut components = Vec::with_capacity(3 * points.len());
    (0..3).for_each(|axis| components.extend(points.iter().map(|point| point.vector[axis])));

    let [xs, ys, zs] = [0, 1, 2].map(|axis| &components[axis * points.len()..][..points.len()]);
    let bound = 3.0
        * TURN_ERROR
        * zs.iter().fold(0.0, |most, z| if z.abs() > most { z.abs() } else { most });
    for at in 0..ring.len() {
        let (from, to) =
            (ring[at].vector, ring[if at + 1 < ring.len() { at + 1 } else { 0 }].vector);
        let normal = cross(from, to);
        let is_doubtful = |vector| dot(normal, vector) <= bound;
        let doubts: u64 =
            xs.iter().zip(ys).zip(zs).map(|((&x, &y), &z)| u64::from(is_doubtful([x, y, z]))).sum();
        // The edge's own ends are always in doubt.
        for point in points
            .iter()
            .take(if doubts > 2 { points.len() } else { 0 })
            .filter(|point| is_doubtful(point.vector))
        {
            if point.vector == from && point.site.id < ring[at].site.id {
                ring[at] = *point;
            } else if point.vector != from && point.vector != to {
                return None;
            }
        }
    }
    Some(ring)
}

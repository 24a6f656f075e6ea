//! The half-planes, and the polygon where they meet.
//!
//! Every half-plane touches a point or the centre, so the polygon's corners are where neighbouring
//! lines cross. ACH's lines are first moved outwards by more than all rounding. Each corner is then
//! beyond every point in the two directions it lies between, and so in all directions between
//! them, and the corners' exact hull encloses the points.

use core::f64::consts::PI;

use hullkit_geom::Hull;
use hullkit_geom::internal::{Site, hull_from_sites, sort_and_scan};

use crate::Table;
use crate::method::Method;
use crate::sectors::dot;

/// Bounds the roundings from a point to a corner, in units of the last place of their size.
/// A corner also slides along its lines by up to k more, as they are nearly parallel.
const ROUNDINGS: f64 = 64.0;

/// The points p with `normal` · (p − centre) ≤ `offset`, for an [`Approximation`]'s centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HalfPlane {
    normal: [f64; 2],
    offset: f64,
}

impl HalfPlane {
    /// Its outward unit normal.
    pub fn normal(&self) -> [f64; 2] {
        self.normal
    }

    /// The distance of its line from the centre.
    pub fn offset(&self) -> f64 {
        self.offset
    }
}

/// An approximate hull. That of no points has no half-planes and an empty polygon.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Approximation {
    centre: [f64; 2],
    half_planes: Table<HalfPlane>,
    polygon: Hull<f64>,
    error_bound: f64,
}

impl Approximation {
    pub(crate) fn new(
        method: Method,
        centre: [f64; 2],
        normals: &[[f64; 2]],
        offsets: &[f64],
    ) -> Self {
        // A point is within half a sector of some normal, which bounds its distance from the
        // centre.
        let sectors = normals.len();
        let radius = offsets.iter().copied().fold(0.0, f64::max) / libm::cos(PI / sectors as f64);
        let last_place = |size: f64| size * f64::EPSILON + f64::from_bits(1);
        let rounding = (ROUNDINGS + sectors as f64) * last_place(radius)
            + 4.0 * last_place(centre[0].abs() + centre[1].abs());

        let outwards = if method == Method::Ach { rounding } else { 0.0 };
        let planes = normals
            .iter()
            .zip(offsets)
            .map(|(&normal, offset)| HalfPlane { normal, offset: offset + outwards });
        let half_planes: Table<_> = planes.collect();
        let corner = |i: usize| {
            let [x, y] = crossing(half_planes[i], half_planes[(i + 1) % sectors]);
            Site { xy: [centre[0] + x, centre[1] + y], id: i as u64 }
        };
        let polygon = hull_from_sites(&sort_and_scan((0..sectors).map(corner).collect()));
        Self {
            centre,
            half_planes,
            polygon,
            error_bound: radius * method.relative_error(sectors) + 4.0 * rounding,
        }
    }

    /// The point that the sectors are about.
    pub fn centre(&self) -> [f64; 2] {
        self.centre
    }

    /// The k half-planes. The normal of number i is at the angle (i + ½)·2π/k.
    pub fn half_planes(&self) -> &[HalfPlane] {
        &self.half_planes
    }

    /// Their intersection, with at most k vertices. A vertex with index i is where half-planes i
    /// and i + 1 meet. It is no input point.
    pub fn polygon(&self) -> &Hull<f64> {
        &self.polygon
    }

    /// A bound on the Hausdorff distance between the polygon and the exact hull, rounding included.
    pub fn error_bound(&self) -> f64 {
        self.error_bound
    }
}

/// Where two lines cross, found as a step along the first so that the result is near both however
/// nearly parallel they are.
fn crossing(a: HalfPlane, b: HalfPlane) -> [f64; 2] {
    let along = [-a.normal[1], a.normal[0]];
    let step = (b.offset - a.offset * dot(a.normal, b.normal)) / dot(along, b.normal);
    [0, 1].map(|axis| a.offset * a.normal[axis] + step * along[axis])
}

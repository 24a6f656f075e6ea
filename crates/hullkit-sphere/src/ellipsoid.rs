//! Measures on WGS 84. They join the vertices by geodesics, as GeographicLib, PROJ and PostGIS do.

use std::ops::Range;
use std::sync::LazyLock;

use geographiclib_rs::{Geodesic, InverseGeodesic, PolygonArea, Winding};

use crate::Hull;
use crate::direction::{
    Vector, degrees_of, direction, dot, halfway, length, minus, normal, sin_cos, unit,
};

static WGS_84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

const RADIUS: f64 = 6_378_137.0;
/// The square of the polar radius over the equatorial.
const SQUASH: f64 = (1.0 - 1.0 / 298.257_223_563) * (1.0 - 1.0 / 298.257_223_563);

/// The ellipsoid's least radius of curvature, which is along a meridian at the equator.
const TIGHTEST: f64 = RADIUS * SQUASH;

/// A point's place in space, in metres.
pub(crate) fn position([longitude, latitude]: [f64; 2]) -> Vector {
    let ((y, x), (sin, cos)) = (sin_cos(longitude), sin_cos(latitude));
    let radius = RADIUS / (cos * cos + SQUASH * sin * sin).sqrt();
    [radius * cos * x, radius * cos * y, radius * SQUASH * sin]
}

/// The point of the surface above the mean of some places. Summing integers makes it independent of
/// their order.
pub(crate) fn middle(places: impl Iterator<Item = Vector>) -> [f64; 2] {
    const UNITS_PER_METRE: f64 = (1_u64 << 36) as f64;
    let sum = places.fold([0_i128; 3], |sum, place| {
        [0, 1, 2].map(|axis| sum[axis] + i128::from((place[axis] * UNITS_PER_METRE) as i64))
    });
    degrees_of([sum[0] as f64, sum[1] as f64, sum[2] as f64 / SQUASH])
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    WGS_84.inverse(a[1], a[0], b[1], b[0])
}

/// The cosine of 179°. Between points further apart, the ellipsoid's geodesic may go by way of a pole.
const NEARLY_OPPOSITE: f64 = -0.999_847_695;

impl Hull {
    /// The vertices, and the middle of any edge whose geodesic could be far from it.
    fn stations(&self) -> Vec<[f64; 2]> {
        let (all, mut stations) = (&self.vertices, Vec::with_capacity(self.vertices.len()));
        for (&from, &to) in all.iter().zip(all.iter().cycle().skip(1)) {
            stations.push(from);
            // Opposite points have opposite latitudes, and differ much in one coordinate.
            if (from[1] + to[1]).abs() <= 1.0
                && (from[0] - to[0]).abs().max((from[1] - to[1]).abs()) > 90.0
            {
                let (a, b) = (direction(from), direction(to));
                let is_long = dot(unit(a), unit(b)) < NEARLY_OPPOSITE;
                stations
                    .extend(is_long.then(|| degrees_of(halfway(unit(a), unit(b), normal(a, b)))));
            }
        }
        stations
    }

    /// The area in square metres, in O(h). It is within about 0.1 m² for each vertex, and far less for a
    /// small hull.
    pub fn area(&self) -> f64 {
        if !self.is_polygon() {
            return 0.0;
        }
        let mut polygon = PolygonArea::new(&WGS_84, Winding::CounterClockwise);
        self.stations()
            .iter()
            .for_each(|&[longitude, latitude]| polygon.add_point(latitude, longitude));
        // Geodesics may turn a sliver inside out, or take nearly a hemisphere past half of the surface.
        let (signed, surface) = (polygon.compute(true).1, WGS_84.area());
        if signed < -surface / 4.0 { signed + surface } else { signed.abs() }
    }

    /// The length of the closed boundary in metres, in O(h). An arc's is twice its length.
    pub fn perimeter(&self) -> f64 {
        match self.vertices[..] {
            [] | [_] => 0.0,
            [first, .., last] if !self.is_polygon() => 2.0 * distance(first, last),
            _ => {
                let all = self.stations();
                all.iter().zip(all.iter().cycle().skip(1)).map(|(&a, &b)| distance(a, b)).sum()
            }
        }
    }

    /// The greatest distance between two vertices, in metres. Up to 10,000 km, no two points of the hull
    /// are further apart. It takes about O(h), but up to O(h²) for a circle thousands of kilometres wide.
    pub fn diameter(&self) -> f64 {
        let places = Vec::from_iter(self.vertices.iter().copied().map(position));
        let mut along = vec![0.0];
        places
            .windows(2)
            .for_each(|pair| along.push(along[along.len() - 1] + length(minus(pair[0], pair[1]))));

        // A stretch of the ring is within its own length of its middle vertex. And a geodesic bends no more
        // than the tightest circle, so it is no longer than that circle's arc on the same chord.
        let bound = |stretches: &[Range<usize>; 2]| {
            let [(a, near), (b, far)] = stretches.clone().map(|Range { start, end }| {
                let middle = start.midpoint(end - 1);
                (
                    places[middle],
                    f64::max(along[middle] - along[start], along[end - 1] - along[middle]),
                )
            });
            let sine = (length(minus(a, b)) + near + far) / (2.0 * TIGHTEST);
            if sine < 1.0 { 2.0 * TIGHTEST * libm::asin(sine) } else { f64::INFINITY }
        };
        let (mut best, all) = (0.0, 0..places.len());
        let mut pending =
            Vec::from_iter((all.len() > 1).then(|| ([all.clone(), all], f64::INFINITY)));
        while let Some(([a, b], most)) = pending.pop() {
            let [long, short] = if a.len() >= b.len() { [a, b] } else { [b, a] };
            if most <= best {
                continue;
            } else if long.len() == 1 {
                best = distance(self.vertices[long.start], self.vertices[short.start]).max(best);
                continue;
            }
            let cut = long.start.midpoint(long.end);
            let (first, second, start) = (long.start..cut, cut..long.end, pending.len());
            let halves = match long == short {
                true => vec![
                    [first.clone(), first.clone()],
                    [second.clone(), second.clone()],
                    [first, second],
                ],
                false => vec![[first, short.clone()], [second, short]],
            };
            pending.extend(halves.into_iter().map(|pair| (pair.clone(), bound(&pair))));
            pending[start..].sort_by(|a, b| a.1.total_cmp(&b.1));
        }
        best
    }
}

/// The azimuthal equidistant projection of WGS 84, for a map. Distances and directions from its centre
/// are true, and 1,000 km out all others are within half a percent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    centre: [f64; 2],
}

impl Projection {
    /// The projection about the middle of some longitudes and latitudes.
    pub fn about(points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { centre: middle(points.into_iter().map(position)) }
    }

    /// The longitude and latitude of its centre.
    pub fn centre(&self) -> [f64; 2] {
        self.centre
    }

    /// A point's metres east and north of the centre.
    pub fn project(&self, [longitude, latitude]: [f64; 2]) -> [f64; 2] {
        let (metres, azimuth, ..): (f64, f64, f64, f64) =
            WGS_84.inverse(self.centre[1], self.centre[0], latitude, longitude);
        let (east, north) = sin_cos(azimuth);
        [metres * east, metres * north]
    }
}

//! A point as a direction from the globe's centre, and the exact predicates on directions.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use hullkit_geom::internal::Site;
use hullkit_geom::orient;

pub(crate) type Vector = [f64; 3];

/// A smaller component counts as zero, so that no product of three underflows.
const LEAST: f64 = 1e-60;

/// The longitude from −180 up to 180, exactly.
#[inline]
pub(crate) fn wrapped(longitude: f64) -> f64 {
    match longitude {
        180.0.. => longitude - 360.0,
        ..-180.0 => longitude + 360.0,
        _ => longitude + 0.0,
    }
}

/// Taylor's coefficients of the sine, after x, and of the cosine, after 1. Up to 45° the rest is under 10⁻¹⁷.
const SERIES: [[f64; 2]; 8] = {
    let (mut series, mut term, mut at) = ([[0.0; 2]; 8], 1.0, 0);
    while at < 8 {
        let cosine = -term / (2 * at + 2) as f64;
        term = cosine / (2 * at + 3) as f64;
        (series[at], at) = ([term, cosine], at + 1);
    }
    series
};

/// The sine and cosine of an angle of up to ±360°, each within two units in its last place.
///
/// The angle is brought to 45° or less exactly, so opposite angles give opposite values. Sums and
/// products alone then give the same bits on every platform, and take no call and no branch.
#[inline(always)]
pub(crate) fn sin_cos(degrees: f64) -> (f64, f64) {
    let mirrored = |angle: f64, about: f64| {
        if angle < 2.0 * about - angle { angle } else { 2.0 * about - angle }
    };
    let half = mirrored(degrees.abs(), 180.0);
    let quarter = mirrored(half, 90.0);
    let x = mirrored(quarter, 45.0).to_radians();
    let (x, square) = (if x < LEAST { 0.0 } else { x }, x * x);
    let rest = SERIES
        .iter()
        .rev()
        .fold([0.0; 2], |sum, terms| [0, 1].map(|at| (sum[at] + terms[at]) * square));
    let [sin, cos] = select_unpredictable(
        quarter > 45.0,
        [1.0 + rest[1], x + x * rest[0]],
        [x + x * rest[0], 1.0 + rest[1]],
    );
    (sin.copysign(degrees * (180.0 - degrees.abs())), cos.copysign(90.0 - half))
}

/// The direction of a point, on which every decision is exact: (cos λ, sin λ, tan φ), or (0, 0, ±1)
/// at a pole. It is the same on every platform.
///
/// It stands for the unit vector along it. Rounding that vector itself would scatter the points of a
/// meridian off their plane, where these share x and y, and so are exactly collinear.
#[inline(always)]
pub fn direction([longitude, latitude]: [f64; 2]) -> [f64; 3] {
    if latitude.abs() == 90.0 {
        return [0.0, 0.0, latitude.signum()];
    }
    let ((y, x), (sin, cos)) = (sin_cos(longitude), sin_cos(latitude));
    [x, y, sin / cos]
}

/// A point with its id and its direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub site: Site<f64>,
    pub vector: Vector,
}

impl Vertex {
    #[inline(always)]
    pub fn new(site: Site<f64>) -> Self {
        Self { site, vector: direction(site.xy) }
    }
}

/// The longitude and latitude of a vector of any length, rounded.
pub(crate) fn degrees_of([x, y, z]: Vector) -> [f64; 2] {
    [wrapped(libm::atan2(y, x).to_degrees()), libm::atan2(z, libm::hypot(x, y)).to_degrees()]
}

#[inline(always)]
pub(crate) fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline(always)]
pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub(crate) fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(crate) fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

pub(crate) fn unit(a: Vector) -> Vector {
    let length = length(a);
    a.map(|component| component / length)
}

/// A determinant of three directions, in plain floats and in any order, is within this share of the sum
/// of their |z|. No x or y is over 1, so its six terms come to at most twice that sum, and each is
/// rounded at most five times.
pub(crate) const TURN_ERROR: f64 = 8.0 * f64::EPSILON;

/// The unit normal of the arc between two directions that are neither equal nor opposite. It is accurate
/// even where they nearly are.
pub(crate) fn normal(from: Vector, to: Vector) -> Vector {
    let near = if dot(from, to) < 0.0 { from.map(|component| -component) } else { from };
    let found = unit(cross(from, minus(to, near)));
    if found.iter().all(|component| component.is_finite()) {
        found
    } else {
        unit(way(from, to).map(f64::from))
    }
}

/// The middle of the arc between two unit vectors, which has this normal.
pub(crate) fn halfway(from: Vector, to: Vector, normal: Vector) -> Vector {
    let sum = [0, 1, 2].map(|axis| from[axis] + to[axis]);
    unit(if dot(from, to) > 0.0 { sum } else { cross(minus(to, from), normal) })
}

/// The sign of the determinant: `Greater` if `c` is left of the arc from `a` to `b`, seen from outside.
#[inline(always)]
pub(crate) fn turn(a: Vector, b: Vector, c: Vector) -> Ordering {
    let minor = |p: Vector, q: Vector| p[0] * q[1] - p[1] * q[0];
    let estimate = a[2] * minor(b, c) + b[2] * minor(c, a) + c[2] * minor(a, b);
    let bound = (a[2].abs() + b[2].abs() + c[2].abs()) * TURN_ERROR;
    if estimate.abs() > bound {
        if estimate > 0.0 { Ordering::Greater } else { Ordering::Less }
    } else {
        exact_turn(a, b, c)
    }
}

#[cold]
fn exact_turn(a: Vector, b: Vector, c: Vector) -> Ordering {
    // A meridian and the equator are the common ways to be collinear.
    if a[..2] == b[..2] && a[..2] == c[..2] || [a[2], b[2], c[2]] == [0.0; 3] {
        return Ordering::Equal;
    }
    // Seen from `a`, the differences are small, and so is the error of the adaptive first stage.
    let [a, b, c, centre] = [a, b, c, [0.0; 3]].map(|[x, y, z]| robust::Coord3D { x, y, z });
    0.0.partial_cmp(&robust::orient3d(centre, b, c, a)).unwrap_or(Ordering::Equal)
}

/// The signs of the components of `a` × `b`. On one great circle they show the way from `a` to `b`.
pub(crate) fn way(a: Vector, b: Vector) -> [i8; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| orient([0.0; 2], [a[i], a[j]], [b[i], b[j]]) as i8)
}

/// `Some(true)` for one point, `Some(false)` for antipodes, and otherwise `None`.
#[inline]
pub(crate) fn coincide(a: Vector, b: Vector) -> Option<bool> {
    (a == b || way(a, b) == [0; 3]).then(|| dot(a, b) > 0.0)
}

#[test]
fn sines_and_cosines_are_accurate_and_exactly_symmetric() {
    for step in 0..=90_000 {
        let degrees = f64::from(step) / 2048.0;
        let ((sin, cos), known) = (sin_cos(degrees), libm::sincos(degrees.to_radians()));
        assert!(
            (sin - known.0).abs() <= 2.0 * f64::EPSILON * sin
                && (cos - known.1).abs() <= f64::EPSILON,
            "{degrees}"
        );
        let others = [
            90.0 - degrees,
            90.0 + degrees,
            degrees - 180.0,
            180.0 + degrees,
            degrees - 360.0,
            360.0 - degrees,
            -degrees,
        ];
        assert_eq!(
            others.map(sin_cos),
            [
                (cos, sin),
                (cos, -sin),
                (-sin, -cos),
                (-sin, -cos),
                (sin, cos),
                (-sin, cos),
                (-sin, cos)
            ]
        );
    }
}

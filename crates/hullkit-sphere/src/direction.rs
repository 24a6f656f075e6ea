//! A point as a direction from the globe's centre, and the exact predicates on directions.

use std::cmp::Ordering;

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

/// The sine and cosine of an angle in degrees. Whole right angles are taken off exactly, so opposite
/// angles give opposite values. `libm` gives the same bits on every platform.
#[inline]
pub(crate) fn sin_cos(degrees: f64) -> (f64, f64) {
    // Counting the boundaries passed is exact, where rounding a quotient is not.
    let degrees = wrapped(degrees);
    let quarters =
        [-135.0, -45.0, 45.0, 135.0].iter().filter(|&&boundary| degrees >= boundary).count();
    let rest = degrees - [-180.0, -90.0, 0.0, 90.0, 180.0][quarters];
    let (sin, cos) = libm::sincos(rest.abs().to_radians());
    // At 45° the two must be equal, or a latitude and its negative would differ.
    let sin = if rest.abs() == 45.0 {
        cos
    } else if sin < LEAST {
        0.0
    } else {
        sin
    }
    .copysign(rest);
    [(-sin, -cos), (-cos, sin), (sin, cos), (cos, -sin)][quarters % 4]
}

/// The direction of a point, on which every decision is exact: (cos λ, sin λ, tan φ), or (0, 0, ±1)
/// at a pole. It is the same on every platform.
///
/// It stands for the unit vector along it. Rounding that vector itself would scatter the points of a
/// meridian off their plane, where these share x and y, and so are exactly collinear.
#[inline]
pub fn direction([longitude, latitude]: [f64; 2]) -> [f64; 3] {
    if latitude.abs() == 90.0 {
        return [0.0, 0.0, latitude.signum()];
    }
    let ((y, x), (sin, cos)) = (sin_cos(longitude), sin_cos(latitude));
    [x, y, sin / cos]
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

/// The sign of the determinant: `Greater` if `c` is left of the arc from `a` to `b`, seen from outside.
#[inline(always)]
pub(crate) fn turn(a: Vector, b: Vector, c: Vector) -> Ordering {
    // No x or y is over 1, so each minor is within 2^-50 of its value, and the sum within 2^-49 of the z's.
    let minor = |p: Vector, q: Vector| p[0] * q[1] - p[1] * q[0];
    let estimate = a[2] * minor(b, c) + b[2] * minor(c, a) + c[2] * minor(a, b);
    let bound = (a[2].abs() + b[2].abs() + c[2].abs()) * (8.0 * f64::EPSILON);
    if estimate.abs() > bound {
        if estimate > 0.0 { Ordering::Greater } else { Ordering::Less }
    } else {
        exact_turn(a, b, c)
    }
}

#[cold]
fn exact_turn(a: Vector, b: Vector, c: Vector) -> Ordering {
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

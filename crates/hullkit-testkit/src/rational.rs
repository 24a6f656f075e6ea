//! The big-integer arithmetic that the checks of measures and operations share.

use approx::assert_relative_eq;
use hullkit_geom::{Collinear, Hull};

use crate::Scalar;
use crate::oracle::{self, BigInt, BigPoint};

/// The oracle's strict hull.
pub fn hull_of<T: Scalar>(points: &[[T; 2]]) -> Hull<T> {
    oracle::as_hull(points, Collinear::Drop)
}

/// The edges of a ring that have a length.
pub fn edges(ring: &[BigPoint]) -> impl Iterator<Item = (&BigPoint, &BigPoint)> {
    ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(a, b)| a != b)
}

/// `top` / `bottom` · 2^`exponent`.
pub fn ratio(top: &BigInt, bottom: &BigInt, exponent: i32) -> f64 {
    let shift = bottom.bits() as i32 + 80;
    oracle::to_f64(&((top << shift) / bottom), exponent - shift)
}

/// `top` / √`square` · 2^`exponent`.
pub fn over_root(top: &BigInt, square: &BigInt, exponent: i32) -> f64 {
    ratio(top, &(square << 200_u32).sqrt(), exponent + 100)
}

/// Fails unless two values agree to a relative `tolerance`.
#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    // Beside overflow, the last bit decides between the largest value and infinity.
    let [found, expected] = [found, expected].map(|value| value.clamp(f64::MIN, f64::MAX));
    assert_relative_eq!(found, expected, max_relative = tolerance, epsilon = 2e-323);
}

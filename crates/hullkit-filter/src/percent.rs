//! The trimming behind the ecologists' minimum convex polygon.

use alloc::vec::Vec;

use hullkit_geom::internal::{Arithmetic, Site, invalid_argument};
use hullkit_geom::{BoundingBox, Coord, Error, Points};

use crate::Candidates;

/// Keeps, in input order, the `percent` of the points nearest their mean position. Their hull is
/// the minimum convex polygon of a home range. O(n) time and memory.
///
/// A point stays if its distance is at most that quantile of all distances, interpolated linearly
/// (R's type 7), which is the rule of the R package adehabitatHR. Points tied at the cut all stay.
/// Distances are computed in `f64`.
///
/// ```
/// let fixes = [[0, 0], [2, 0], [2, 2], [0, 2], [40, 40]];
/// assert_eq!(hullkit_filter::central_percent(&fixes, 95.0)?.indices(), [0, 1, 2, 3]);
/// # Ok::<(), hullkit_filter::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidArgument`] unless 0 < `percent` ≤ 100. [`Error::NonFinite`] for NaN or infinity.
pub fn central_percent<P: Points + ?Sized>(
    points: &P,
    percent: f64,
) -> Result<Candidates<P::Coord>, Error> {
    check_percent(percent)?;
    let Some(bounds) = BoundingBox::of(points)? else { return Ok(Candidates::default()) };

    // Offsets from the box's middle, times a power of two that keeps their sum finite.
    let (min, max, len) = (bounds.min(), bounds.max(), points.len());
    let middle =
        [0, 1].map(|axis| P::Coord::nearest_f64(min[axis].to_f64().midpoint(max[axis].to_f64())));
    let wide = (0..2).any(|axis| max[axis].minus(min[axis]) > 1e280);
    let scale = if wide { libm::exp2(-80.0) } else { 1.0 };
    let offset =
        |index: usize| [0, 1].map(|axis| points.point(index)[axis].minus(middle[axis]) * scale);
    let mean = (0..len)
        .map(offset)
        .fold([0.0; 2], |sum, [x, y]| [sum[0] + x, sum[1] + y])
        .map(|sum| sum / len as f64);
    let distance =
        |index: usize| libm::hypot(offset(index)[0] - mean[0], offset(index)[1] - mean[1]);
    let kept = nearest_percent(len, &distance, percent);
    Ok(Candidates::new(kept.into_iter().map(|index| Site::at(points, index))))
}

/// Fails unless 0 < `percent` ≤ 100.
pub fn check_percent(percent: f64) -> Result<(), Error> {
    let is_valid = percent > 0.0 && percent <= 100.0;
    if is_valid { Ok(()) } else { Err(invalid_argument("percent", "above 0 and at most 100")) }
}

/// The positions below `len` whose distance is at most that quantile of all.
pub fn nearest_percent(len: usize, distance: &dyn Fn(usize) -> f64, percent: f64) -> Vec<usize> {
    let Some(last) = len.checked_sub(1) else { return Vec::new() };
    // The quantile lies from this order statistic to just short of the next, so both keep the same.
    let rank = last as f64 * percent / 100.0;
    let rank = ((rank * (1.0 + 4.0 * f64::EPSILON)) as usize).min(last);
    let mut distances: Vec<f64> = (0..len).map(distance).collect();
    let cut = *distances.select_nth_unstable_by(rank, f64::total_cmp).1;
    (0..len).filter(|&index| distance(index) <= cut).collect()
}

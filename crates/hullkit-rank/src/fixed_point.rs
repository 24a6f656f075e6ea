//! Fixed-point input, as the paper's introduction suggests.

use alloc::vec::Vec;

use hullkit_geom::internal::{check_finite, invalid_argument};
use hullkit_geom::{Coord, Error, Points};

/// Each coordinate times `scale` in `f64`, rounded to the nearest integer, halves away from zero.
/// O(n), in the input's order.
///
/// Coordinates with d decimals and at most 15 digits come out exactly with a scale of 10^d.
/// A hull of the result is the exact hull of the rounded points.
///
/// ```
/// let metres = [[637177.98, 849393.95], [637177.30, 849396.95]];
/// let centimetres = hullkit_rank::to_fixed_point(&metres, 100.0)?;
/// assert_eq!(centimetres, [[63717798, 84939395], [63717730, 84939695]]);
/// # Ok::<(), hullkit_rank::Error>(())
/// ```
///
/// # Errors
/// [`Error::NonFinite`] for NaN or infinity. [`Error::InvalidArgument`] if `scale` is not positive,
/// or takes a coordinate beyond `i64`.
pub fn to_fixed_point<P: Points + ?Sized>(points: &P, scale: f64) -> Result<Vec<[i64; 2]>, Error> {
    const UNFIT: Error =
        invalid_argument("scale", "positive, and keep every coordinate within i64");
    const RANGE: core::ops::Range<f64> = i64::MIN as f64..-(i64::MIN as f64);
    if !(scale > 0.0 && scale.is_finite()) {
        return Err(UNFIT);
    }
    check_finite(points)?;
    let fixed = |index: usize| {
        let scaled = points.point(index).map(|value| libm::round(value.to_f64() * scale));
        if scaled.iter().all(|value| RANGE.contains(value)) {
            Ok(scaled.map(|value| value as i64))
        } else {
            Err(UNFIT)
        }
    };
    (0..points.len()).map(fixed).collect()
}

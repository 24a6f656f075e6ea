//! The hull of a percentage of the points, without a copy of them.

use hullkit_filter::internal::Central;
use hullkit_geom::internal::hull_from_sites;
use hullkit_geom::{Collinear, Error, Hull, Points};

use crate::adaptive::Engine;

/// The hull of the `percent` of the points that are nearest their mean, which
/// [`central_percent`](hullkit_filter::central_percent) defines. It reads them a few times, and copies few.
///
/// ```
/// use hullkit_exact::{Collinear, central_hull};
///
/// let fixes = [[0, 0], [2, 0], [2, 2], [0, 2], [40, 40]];
/// assert_eq!(central_hull(&fixes, 95.0, Collinear::Drop)?.indices(), [0, 1, 2, 3]);
/// # Ok::<(), hullkit_exact::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidArgument`] unless 0 < `percent` ≤ 100. [`Error::NonFinite`] for NaN or infinity.
pub fn central_hull<P: Points + ?Sized>(
    points: &P,
    percent: f64,
    collinear: Collinear,
) -> Result<Hull<P::Coord>, Error> {
    let mut all = Engine::new(collinear).running();
    all.pending = Central::new(points, percent)?.into_outer(points);
    all.fold();
    Ok(hull_from_sites(&all.hull))
}

//! The validation that comes before a textbook algorithm.

use alloc::vec::Vec;

use hullkit_geom::internal::{Site, canonical_hull, check_finite};
use hullkit_geom::{Collinear, Coord, Error, Hull, Points};

/// Refuses NaN and infinity, and then takes the [`canonical_hull`] with the algorithm `corners`.
pub(super) fn checked_hull<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    corners: impl FnOnce() -> Vec<Site<T>>,
) -> Result<Hull<T>, Error> {
    check_finite(points)?;
    Ok(canonical_hull(points, collinear, corners))
}

//! The hull of a percentage of the points, without a copy of them.

use alloc::vec::Vec;

use hullkit_filter::internal::Central;
use hullkit_geom::{Collinear, Error, Hull, Points};

use crate::{Accumulator, adaptive};

/// Long enough for the engine's full speed, and short enough for the cache.
const CHUNK: usize = 1 << 14;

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
    let central = Central::new(points, percent)?;
    let Some(first) = (0..points.len()).find(|&index| central.keeps(points.point(index))) else {
        return Ok(Hull::default());
    };
    // A repeat of the first point that is kept stands in for each later one that is not.
    let (mut all, mut chunk) = (Accumulator::new(collinear), Vec::new());
    for start in (first..points.len()).step_by(CHUNK) {
        let range = start..points.len().min(start + CHUNK);
        let dropped = central.dropped(points, range.clone());
        chunk.clear();
        chunk.extend(range.map(|index| points.point(index)));
        for index in dropped {
            chunk[index - start] = points.point(first);
        }
        if points.len() - first <= CHUNK {
            return Ok(adaptive(&chunk[..], collinear)?.map_indices(|at| first + at));
        }
        all.extend(start as u64, &chunk[..])?;
    }
    Ok(all.hull().map_indices(|id| id as usize))
}

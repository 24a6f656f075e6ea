//! The hull of a percentage of the points, without a copy of them.

use alloc::vec::Vec;

use hullkit_filter::internal::Central;
use hullkit_geom::internal::hull_from_sites;
use hullkit_geom::{Collinear, Error, Hull, Points};

use crate::engine::{Engine, Reader};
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
    let (central, outer) = Central::new(points, percent)?;
    if let Some(outer) = outer {
        let mut hull = Vec::new();
        Engine::new(collinear).hull_of_sites(&outer, &mut Reader::default(), &mut hull);
        return Ok(hull_from_sites(&hull));
    }
    let Some(first) = (0..points.len()).find(|&index| central.keeps(points.point(index))) else {
        return Ok(Hull::default());
    };
    // A repeat of the first point that is kept stands in for each later one that is not.
    let kept =
        |index: usize| points.point(if central.keeps(points.point(index)) { index } else { first });
    let (mut all, mut chunk) = (Accumulator::new(collinear), Vec::new());
    for start in (first..points.len()).step_by(CHUNK) {
        chunk.clear();
        chunk.extend((start..points.len().min(start + CHUNK)).map(kept));
        if points.len() - first <= CHUNK {
            return Ok(adaptive(&chunk[..], collinear)?.map_indices(|at| first + at));
        }
        all.extend(start as u64, &chunk[..])?;
    }
    Ok(all.hull().map_indices(|id| id as usize))
}

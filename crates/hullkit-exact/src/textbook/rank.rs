//! G. M. Megson and J. O. Cadenas, "A rank-based convex hull method for dense data sets"
//! (arXiv:1301.4809): ranking makes a simple chain without a sort (steps 1 to 4), and Melkman's
//! algorithm takes its hull (step 5).

use hullkit_geom::{Collinear, Error, Hull, Integer, Points};
use hullkit_rank::RankSort;

/// The hull of dense integer points by ranking, in O(n + m/64) for a bounding box of m cells.
///
/// Its table takes m/8 bytes, and may take `table_limit`. [`RankSort::hull`] is the same method,
/// with a choice of ranking and shuffle.
///
#[doc = example_and_errors!("rank(&points, Collinear::Drop, DEFAULT_TABLE_LIMIT)")]
/// [`Error::TableTooLarge`], before anything is allocated.
pub fn rank<T: Integer, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    table_limit: usize,
) -> Result<Hull<T>, Error> {
    RankSort::new().table_limit(table_limit).hull(points, collinear)
}

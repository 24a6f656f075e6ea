//! J. Cadenas and G. M. Megson, "Rapid preconditioning of data for accelerating convex hull
//! algorithms", Electronics Letters 50(4), 2014: the column filter leaves a simple chain (steps 1
//! to 3), and Melkman's algorithm takes its hull (step 4).

use hullkit_filter::ColumnFilter;
use hullkit_geom::{Collinear, Error, Hull, Integer, Points};

use super::melkman::chain_hull;

/// The hull of integer points by the column filter, in O(n + p/64) for a bounding box whose
/// shorter side is p.
///
/// Its table takes up to 33p bytes, and may take `table_limit`.
///
#[doc = example_and_errors!("column(&points, Collinear::Drop, DEFAULT_TABLE_LIMIT)")]
/// [`Error::TableTooLarge`], before anything is allocated.
pub fn column<T: Integer, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    table_limit: usize,
) -> Result<Hull<T>, Error> {
    let chain = ColumnFilter::new().collinear(collinear).table_limit(table_limit).apply(points)?;
    Ok(chain_hull(&chain, collinear))
}

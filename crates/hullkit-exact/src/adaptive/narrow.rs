//! The path for integers in a narrow box. So many of them lie on the hull's edges, where the sieve
//! must keep them, that the column filter is faster.

use hullkit_filter::{ColumnFilter, Sweep};
use hullkit_geom::internal::{Integers, Site, hull_at};
use hullkit_geom::{BoundingBox, Collinear, Coord, Hull, Points};

use crate::melkman::chain_hull;

/// The column filter measured faster than the sieve on a side of 100, and slower on 480.
/// `cargo xtask bench integers` times those boxes.
const MAX_SIDE: f64 = 200.0;

/// Room for a few thousand columns. If outliers need more, the sieve takes over.
const TABLE_LIMIT: usize = 64 << 10;

/// The way to sweep points like these, if they are in a narrow box.
pub(super) fn sweep<T: Coord>(sample: &[Site<T>]) -> Option<Sweep> {
    let bounds = BoundingBox::of(sample).ok()??;
    let [width, height] = [0, 1].map(|axis| bounds.max()[axis].minus(bounds.min()[axis]));
    (width.min(height) <= MAX_SIDE).then_some(if width <= height { Sweep::X } else { Sweep::Y })
}

/// The strict hull of integer points, if `sample` shows that this path suits them.
pub(super) fn hull<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    sample: &[Site<T>],
) -> Option<Hull<T>> {
    let (integers, sweep) = (Integers::new(points), sweep(sample)?);
    let chain = ColumnFilter::new()
        .sweep(sweep)
        .one_pass()
        .table_limit(TABLE_LIMIT)
        .apply(&integers)
        .ok()?;
    Some(hull_at(points, chain_hull(&chain, Collinear::Drop).indices().to_vec()))
}

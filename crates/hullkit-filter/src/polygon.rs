//! S. G. Akl and G. T. Toussaint, "A fast convex hull algorithm", Information Processing Letters
//! 7(5), 1978: no point strictly inside the polygon of the extreme points is on the hull.
//!
//! Extremes may coincide and leave a triangle, a segment or a point. Only distinct corners make
//! edges, and the last two cases drop nothing.

use alloc::vec::Vec;

use hullkit_geom::internal::{Site, check_finite};
use hullkit_geom::{Coord, Error, Orientation, Points, orient};

use crate::Candidates;

/// Keeps, in input order, the points not strictly inside the quadrilateral of the leftmost,
/// lowest, rightmost and highest. O(n), and right for both collinear policies.
///
/// ```
/// let diamond = [[-2, 0], [0, -2], [2, 0], [0, 2], [0, 1], [1, 1]];
/// assert_eq!(hullkit_filter::quadrilateral(&diamond)?.indices(), [0, 1, 2, 3, 5]);
/// # Ok::<(), hullkit_filter::Error>(())
/// ```
///
/// # Errors
/// [`Error::NonFinite`] for NaN or infinity.
pub fn quadrilateral<P: Points + ?Sized>(points: &P) -> Result<Candidates<P::Coord>, Error> {
    Ok(extremes(points)?.map_or_else(Candidates::default, |corners| outside(points, &corners)))
}

/// [`quadrilateral`] with the four diagonal extremes too. It keeps far fewer points of a square.
///
/// # Errors
/// [`Error::NonFinite`] for NaN or infinity.
pub fn octagon<P: Points + ?Sized>(points: &P) -> Result<Candidates<P::Coord>, Error> {
    let Some([left, bottom, right, top]) = extremes(points)? else {
        return Ok(Candidates::default());
    };
    // Any input points are safe corners, so the diagonals' rounding does no harm.
    let mut best = [(f64::NEG_INFINITY, left); 4];
    for site in (0..points.len()).map(|index| Site::at(points, index)) {
        let [x, y] = site.xy.map(|value| value.to_f64() / 2.0);
        for (best, reach) in best.iter_mut().zip([-x - y, x - y, x + y, y - x]) {
            if reach > best.0 {
                *best = (reach, site);
            }
        }
    }
    Ok(outside(points, &[left, best[0].1, bottom, best[1].1, right, best[2].1, top, best[3].1]))
}

/// The leftmost, lowest, rightmost and highest points. Ties go to the corner that makes the first
/// and third the smallest and largest in (x, y) order, and then to the lowest index.
pub fn extremes<P: Points + ?Sized>(points: &P) -> Result<Option<[Site<P::Coord>; 4]>, Error> {
    check_finite(points)?;
    let mut sites = (0..points.len()).map(|index| Site::at(points, index));
    let Some(first) = sites.next() else { return Ok(None) };
    let [mut left, mut bottom, mut right, mut top] = [first; 4];
    for site in sites {
        let [x, y] = site.xy;
        if (left.xy[0] < x) & (x < right.xy[0]) & (bottom.xy[1] < y) & (y < top.xy[1]) {
            continue;
        }
        left = if site.xy < left.xy { site } else { left };
        right = if site.xy > right.xy { site } else { right };
        bottom = if (y, bottom.xy[0]) < (bottom.xy[1], x) { site } else { bottom };
        top = if (y, top.xy[0]) > (top.xy[1], x) { site } else { top };
    }
    Ok(Some([left, bottom, right, top]))
}

/// The edges of the polygon through some corners.
pub(crate) struct Edges<T>(Vec<(usize, [T; 2], [T; 2])>);

impl<T: Coord> Edges<T> {
    pub fn new(corners: &[Site<T>]) -> Self {
        let edge = |k: usize| (k, corners[k].xy, corners[(k + 1) % corners.len()].xy);
        Self((0..corners.len()).map(edge).filter(|(_, from, to)| from != to).collect())
    }

    /// The number of the first edge that `point` is on or beyond, or `None` if it is inside.
    #[inline(always)]
    pub fn facing(&self, point: [T; 2]) -> Option<usize> {
        let facing = self
            .0
            .iter()
            .find(|&&(_, from, to)| orient(from, to, point) != Orientation::CounterClockwise);
        facing.map(|edge| edge.0).or(self.0.is_empty().then_some(0))
    }
}

fn outside<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    corners: &[Site<T>],
) -> Candidates<T> {
    let (edges, sites) =
        (Edges::new(corners), (0..points.len()).map(|index| Site::at(points, index)));
    Candidates::new(sites.filter(|site| edges.facing(site.xy).is_some()))
}

//! A. Melkman, "On-line construction of the convex hull of a simple polyline", Information
//! Processing Letters 25(1), 1987, for a user's polyline, which may not be simple after all.
//!
//! The algorithm itself is `MelkmanDeque` in `hullkit-geom`, because the rank method needs it too.

use hullkit_filter::Candidates;
use hullkit_geom::internal::{
    MelkmanDeque, Site, canonical_hull, hull_from_sites, invalid_argument, is_finite, is_hull,
};
use hullkit_geom::{Collinear, Coord, Error, Hull, Location, Point, Points};

const NOT_SIMPLE: Error = invalid_argument("the points", "a polyline that does not cross itself");

/// The hull of a simple polyline or polygon, such as a contour, by Melkman's algorithm.
///
/// It takes O(n), and then O(n log h) to check that the hull holds every point. [`Melkman`] leaves
/// the check out.
///
#[doc = example_and_errors!("melkman(&points, Collinear::Drop)")]
/// [`Error::NonFinite`] for NaN or infinity. [`Error::InvalidArgument`] if the polyline crosses
/// itself in a way that would make the hull wrong.
pub fn melkman<P: Points + ?Sized>(
    points: &P,
    collinear: Collinear,
) -> Result<Hull<P::Coord>, Error> {
    let mut online = Melkman::new();
    (0..points.len()).try_for_each(|index| online.push(points.point(index)))?;
    let hull = online.hull()?;
    let mut ring = online.deque.vertices();
    let sorted = Site::sorted_positions(&ring);
    for site in (0..points.len()).map(|index| Site::at(points, index)) {
        match hull.locate(site.xy) {
            Location::Inside => {}
            Location::Outside => return Err(NOT_SIMPLE),
            // A polyline that touches itself can pass a vertex before the deque takes it.
            Location::Boundary => {
                let at = sorted.partition_point(|vertex| vertex.xy < site.xy);
                let vertex = &mut ring[sorted[at].id as usize];
                if vertex.xy == site.xy && site.id < vertex.id {
                    *vertex = site;
                }
            }
        }
    }
    Ok(canonical_hull(points, collinear, || ring))
}

/// The hull of a filter's input, from candidates that form a simple chain.
pub fn chain_hull<T: Coord>(chain: &Candidates<T>, collinear: Collinear) -> Hull<T> {
    chain.reindex(canonical_hull(chain, collinear, || MelkmanDeque::of_chain(chain.points())))
}

/// Melkman's algorithm online: the strict hull of a simple polyline, one point at a time, in O(1)
/// amortised time each and O(h) memory.
///
/// If the polyline crosses itself, the hull may miss points.
///
/// ```
/// let mut track = hullkit_exact::Melkman::new();
/// for point in [[0, 0], [1, 0], [2, 0], [1, 1], [2, 2]] {
///     track.push(point)?;
/// }
/// assert_eq!(track.hull()?.indices(), [0, 2, 4]);
/// # Ok::<(), hullkit_exact::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Melkman<T> {
    deque: MelkmanDeque<T>,
    pushed: usize,
}

impl<T: Coord> Melkman<T> {
    /// The hull of no points.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the polyline's next point. Its index is the number of points taken before.
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN or infinity, which is not taken.
    #[inline]
    pub fn push(&mut self, point: impl Point<Coord = T>) -> Result<(), Error> {
        let site = Site { xy: point.to_xy(), id: self.pushed as u64 };
        if !is_finite(site.xy) {
            return Err(Error::NonFinite { index: self.pushed });
        }
        self.pushed += 1;
        self.deque.push(site);
        Ok(())
    }

    /// The hull so far, in O(h).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the polyline has crossed itself and left no convex ring.
    pub fn hull(&self) -> Result<Hull<T>, Error> {
        let hull = hull_from_sites(&self.deque.vertices());
        if is_hull(hull.vertices(), Collinear::Drop) { Ok(hull) } else { Err(NOT_SIMPLE) }
    }
}

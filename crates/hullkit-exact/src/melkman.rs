//! A. Melkman, "On-line construction of the convex hull of a simple polyline", Information
//! Processing Letters 25(1), 1987. The hull is a deque with its newest vertex at both ends. A
//! simple polyline can leave it only across the two edges at that vertex, so two tests settle
//! most points, and the rest pop what they see from each end.
//!
//! As usually given it needs the first three points to make a triangle. Here the hull stays a
//! segment until a point leaves its line, and a repeated point changes nothing.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use hullkit_filter::Candidates;
use hullkit_geom::internal::{Site, hull_from_sites, invalid_argument, is_finite, is_hull, settle};
use hullkit_geom::{
    Collinear, Coord, Error, Hull, Location, Orientation, Point, Points, cross_sign, orient,
};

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
    let mut ring = online.ring();
    let mut by_position: Vec<usize> = (0..ring.len()).collect();
    by_position.sort_by(|&a, &b| ring[a].order(&ring[b]));
    for site in (0..points.len()).map(|index| Site::at(points, index)) {
        match hull.locate(site.xy) {
            Location::Inside => {}
            Location::Outside => return Err(NOT_SIMPLE),
            // A polyline that touches itself can pass a vertex before the deque takes it.
            Location::Boundary => {
                let at = by_position.partition_point(|&vertex| ring[vertex].xy < site.xy);
                let vertex = &mut ring[by_position[at]];
                if vertex.xy == site.xy && site.id < vertex.id {
                    *vertex = site;
                }
            }
        }
    }
    Ok(settle(points, collinear, || ring))
}

/// The hull of a filter's input, from candidates that form a simple chain.
pub fn chain_hull<T: Coord>(chain: &Candidates<T>, collinear: Collinear) -> Hull<T> {
    chain.reindex(settle(chain, collinear, || Melkman::of_chain(chain.points())))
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
    /// The other vertices, counter-clockwise from the newest. Until there is a newest, the ends of
    /// a segment in ascending order.
    deque: VecDeque<Site<T>>,
    /// The paper keeps it at both ends of the deque. Most points only replace it.
    newest: Option<Site<T>>,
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
        self.take(site);
        Ok(())
    }

    /// The hull so far, in O(h).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the polyline has crossed itself and left no convex ring.
    pub fn hull(&self) -> Result<Hull<T>, Error> {
        let hull = hull_from_sites(&self.ring());
        if is_hull(hull.vertices(), Collinear::Drop) { Ok(hull) } else { Err(NOT_SIMPLE) }
    }

    /// The hull of finite points known to form a simple chain, with their positions as ids.
    pub(crate) fn of_chain(chain: &[[T; 2]]) -> Vec<Site<T>> {
        let mut online = Self::new();
        (0..).zip(chain).for_each(|(id, &xy)| online.take(Site { xy, id }));
        online.ring()
    }

    #[inline(always)]
    fn take(&mut self, site: Site<T>) {
        match self.newest {
            Some(newest) => self.add(newest, site),
            None => self.start(site),
        }
    }

    fn ring(&self) -> Vec<Site<T>> {
        let mut ring: Vec<_> = self.deque.iter().chain(&self.newest).copied().collect();
        let first = (0..ring.len()).min_by(|&a, &b| ring[a].order(&ring[b]));
        ring.rotate_left(first.unwrap_or(0));
        ring
    }

    #[cold]
    fn start(&mut self, site: Site<T>) {
        let (Some(&low), Some(&high)) = (self.deque.front(), self.deque.back()) else {
            return self.deque.push_back(site);
        };
        let (ends, newest) = match orient(low.xy, high.xy, site.xy) {
            Orientation::CounterClockwise => ([low, high], Some(site)),
            Orientation::Clockwise => ([high, low], Some(site)),
            Orientation::Collinear if site.xy < low.xy => ([site, high], None),
            Orientation::Collinear if site.xy > high.xy => ([low, site], None),
            Orientation::Collinear => return,
        };
        self.deque.clear();
        self.deque.extend(ends);
        self.newest = newest;
    }

    #[inline(always)]
    fn add(&mut self, newest: Site<T>, site: Site<T>) {
        let deque = &mut self.deque;
        let side = |from: &Site<T>, to: &Site<T>| cross_sign(from.xy, to.xy, from.xy, site.xy);
        let (top, bottom) = (side(&deque[deque.len() - 1], &newest), side(&newest, &deque[0]));
        if top.is_ge() && bottom.is_ge() {
            return;
        }
        // The newest vertex stays if one of its two edges does.
        if top.is_gt() {
            deque.push_back(newest);
        } else if bottom.is_gt() {
            deque.push_front(newest);
        }
        // An edge that is only lengthened leaves the turn before it as it was.
        while top.is_lt()
            && deque.len() > 2
            && side(&deque[deque.len() - 2], &deque[deque.len() - 1]).is_le()
        {
            deque.pop_back();
        }
        while bottom.is_lt() && deque.len() > 2 && side(&deque[0], &deque[1]).is_le() {
            deque.pop_front();
        }
        self.newest = Some(site);
    }
}

//! The default algorithm: a filter that suits the input, and then a method that suits what is left. [`long`] chooses.
//!
//! | input | filter |
//! |---|---|
//! | about a hundred points | none ([`short`]) |
//! | up to 65,536, or more of a track | the prefilter: a polygon of extremes, or a sample's hull ([`short`]) |
//! | more | the sieve, whose survivors go into a [`running`] hull |
//! | on or next to a straight line | the [`mod@line`] filter, or for a few points a test that they are a [`segment`] |
//! | crowded along the hull's edges | the exact [`chords`] |
//! | with many equal points | a hash table of [`repeats`] |
//! | integers in a narrow box | the column filter ([`narrow`]) |
//! | mostly vertices | none; they go into the result as a [`star`], or by a bucket sort ([`dense`]) |
//!
//! | what is left ([`finish`]) | method |
//! |---|---|
//! | points that go round a centre | Graham's scan, without its sort ([`star`]) |
//! | up to 256 | gift wrapping in SIMD |
//! | any other, and all if collinear points are kept | a sort and a scan ([`in_place`]) |

mod chords;
mod dense;
mod finish;
mod in_place;
mod line;
mod long;
mod narrow;
mod repeats;
mod running;
mod segment;
mod short;
mod slots;
mod sort;
mod star;
mod workers;

use hullkit_filter::internal::{Backend, NotFinite, non_finite_error};
use hullkit_geom::internal::{PointsJob, hull_from_sites};
use hullkit_geom::{Collinear, Coord, Error, Hull, Points};

pub(crate) use self::running::Running;
pub(crate) use self::short::Workspace;
#[cfg(feature = "rayon")]
pub(crate) use self::workers::Pool;
pub(crate) use self::workers::{CurrentThread, Workers};

/// Up to this many points, the prefilter is faster than the sieve, whose table has a fixed cost.
const MAX_SHORT: usize = 1 << 16;

/// A thread must have this many points to read. They take some 50 µs, about as long as waking it and
/// building its table.
#[cfg(feature = "rayon")]
const POINTS_PER_THREAD: usize = 1 << 16;

/// The exact convex hull, by the fastest method for the input.
///
/// A cloud costs little more than reading it once, and needs memory only for the points near its
/// hull. The worst case is O(n log n) time and O(n) memory.
///
/// ```
/// use hullkit_exact::{Collinear, adaptive};
///
/// let points = [[0, 0], [1, 0], [2, 0], [1, 1], [1, 3]];
/// assert_eq!(adaptive(&points, Collinear::Drop)?.indices(), [0, 2, 4]);
/// assert_eq!(adaptive(&points, Collinear::Keep)?.indices(), [0, 1, 2, 4]);
/// # Ok::<(), hullkit_exact::Error>(())
/// ```
///
/// # Errors
/// [`Error::NonFinite`] for NaN or infinity.
pub fn adaptive<P: Points + ?Sized>(
    points: &P,
    collinear: Collinear,
) -> Result<Hull<P::Coord>, Error> {
    Engine::new(collinear).hull(points)
}

/// [`adaptive`] on rayon's current pool, with the same result. Short inputs stay on this thread.
///
/// ```
/// use hullkit_exact::{Collinear, par_adaptive};
///
/// let grid: Vec<[i32; 2]> = (0..1_000_000).map(|i| [i % 1000, i / 1000]).collect();
/// assert_eq!(par_adaptive(&grid, Collinear::Drop)?.indices(), [0, 999, 999_999, 999_000]);
/// # Ok::<(), hullkit_exact::Error>(())
/// ```
///
/// # Errors
/// [`Error::NonFinite`] for NaN or infinity.
#[cfg(feature = "rayon")]
pub fn par_adaptive<P: Points + Sync + ?Sized>(
    points: &P,
    collinear: Collinear,
) -> Result<Hull<P::Coord>, Error> {
    Engine::new(collinear).par_hull(points, POINTS_PER_THREAD)
}

/// The engine's settings. Tests set them to reach every back end and path.
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    /// The collinear policy.
    pub collinear: Collinear,
    /// The instruction set. The sort and its scan always take the best, and their kernels have tests of their own.
    pub backend: Backend,
    /// The most points that are no long input. It is at least 512.
    pub max_short: usize,
}

impl Engine {
    /// The engine on the best instruction set.
    #[inline]
    pub fn new(collinear: Collinear) -> Self {
        Self { collinear, backend: Backend::best(), max_short: MAX_SHORT }
    }

    /// The hull, on the calling thread.
    #[inline(never)]
    pub fn hull<P: Points + ?Sized>(self, points: &P) -> Result<Hull<P::Coord>, Error> {
        let hull = if self.is_short(points) {
            self.short(points, &mut Workspace::default(), hull_from_sites)
        } else {
            points.with_range(0..points.len(), LongInput(self))
        };
        hull.map_err(|NotFinite| non_finite_error(points))
    }

    /// The hull, on as many of the pool's threads as can each have `points_per_thread`.
    #[cfg(feature = "rayon")]
    pub fn par_hull<P: Points + Sync + ?Sized>(
        self,
        points: &P,
        points_per_thread: usize,
    ) -> Result<Hull<P::Coord>, Error> {
        match points.len() / points_per_thread {
            ..2 => self.hull(points),
            most => {
                let pool = Pool(rayon::current_num_threads().min(most));
                self.long(points, &pool).map_err(|NotFinite| non_finite_error(points))
            }
        }
    }

    /// A running hull of no points.
    pub(crate) fn running<T: Coord>(self) -> Running<T> {
        Running::new(self)
    }
}

/// [`Engine::long`] on this thread, to be compiled once for each kind of storage.
struct LongInput(Engine);

impl<T: Coord> PointsJob<T> for LongInput {
    type Output = Result<Hull<T>, NotFinite>;

    #[inline(never)]
    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) -> Self::Output {
        self.0.long(points, &CurrentThread)
    }
}

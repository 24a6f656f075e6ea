//! The default algorithm: a filter that suits the input, and then a method that suits what is left.
//!
//! | input | filter |
//! |---|---|
//! | about a hundred points | none ([`short`]) |
//! | up to 65,536, or more of a track | the prefilter: a polygon of extremes, or a sample's hull ([`short`]) |
//! | more | the sieve, whose survivors go into a [`running`] hull |
//! | on or next to a straight line | the [`line`] filter |
//! | crowded along the hull's edges | the exact [`chords`] |
//! | integers in a narrow box | the column filter ([`narrow`]) |
//! | mostly vertices | none, and a bucket sort into the result ([`dense`]) |
//!
//! | what is left ([`finish`]) | method |
//! |---|---|
//! | points in order | a walk along them ([`ordered`]) |
//! | up to 256 | gift wrapping in SIMD |
//! | any other, and all if collinear points are kept | a sort and a scan ([`in_place`]) |

mod chords;
mod dense;
mod exact_filter;
mod finish;
mod in_place;
mod line;
mod narrow;
mod ordered;
mod running;
mod short;
mod sort;
mod workers;

use alloc::vec::Vec;
#[cfg(feature = "rayon")]
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hullkit_filter::internal::{
    Backend, NotFinite, Sieve, all_finite, non_finite_error, sample, sampled_indices, stripes,
};
use hullkit_geom::internal::{Arithmetic, PointsJob, Site, hull_from_sites};
use hullkit_geom::{Collinear, Coord, Error, Hull, Points};

use self::chords::ChordFilter;
use self::finish::Finisher;
use self::in_place::Scratch;
use self::line::LineFilter;
pub(crate) use self::running::Running;
pub(crate) use self::short::Workspace;
#[cfg(feature = "rayon")]
pub(crate) use self::workers::Pool;
pub(crate) use self::workers::{CurrentThread, Workers};

/// Up to this many points, the prefilter is faster than the sieve, whose table has a fixed cost.
const MAX_SHORT: usize = 1 << 16;

/// Or this many times more of a track or a contour, most of which it settles 32 points at a time. That many
/// times fewer are too few for any other filter.
const TRACK_FACTOR: usize = 8;

/// The input counts as dense if three quarters of a sample are vertices, at each of these sizes.
/// The first cheaply rules out clouds. The second rules out rings that are thin, but not too thin
/// for the sieve.
const DENSE_SAMPLES: [usize; 2] = [64, 2048];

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
    /// The instruction set.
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

    /// Whether [`short`](Self::short) is the faster way.
    #[inline]
    pub(crate) fn is_short<P: Points + ?Sized>(self, points: &P) -> bool {
        let len = points.len();
        len <= self.max_short / TRACK_FACTOR
            || len / TRACK_FACTOR <= self.max_short && {
                let sample = sample(points, DENSE_SAMPLES[0]);
                !self.is_narrow(&sample)
                    && (len <= self.max_short
                        || is_track(points) && !self.is_mostly_vertices(&sample))
            }
    }

    fn is_narrow<T: Coord>(self, sample: &[Site<T>]) -> bool {
        T::IS_INTEGER && self.collinear == Collinear::Drop && narrow::sweep(sample).is_some()
    }

    fn long<P: Points + ?Sized>(
        self,
        points: &P,
        workers: &dyn Workers<P>,
    ) -> Result<Hull<P::Coord>, NotFinite> {
        let len = points.len();
        if let Some(filter) = LineFilter::new(points, self) {
            let hulls = workers.map(points, workers.parts(len), |points, part| {
                self.running().read_line(points, part, &filter)
            });
            return self.merged(hulls);
        }
        let sample = sample(points, Sieve::<P::Coord>::sample_size(len));
        all_finite(&sample)?;
        if const { P::Coord::IS_INTEGER }
            && self.collinear == Collinear::Drop
            && workers.count() == 1
            && let Some(hull) = narrow::hull(points, &sample)
        {
            return Ok(hull);
        }
        if self.is_mostly_vertices(&sample) {
            if self.collinear == Collinear::Drop
                && ordered::is_in_order(&sample)
                && let Some(hull) = ordered::hull(points)?
            {
                return Ok(hull);
            }
            return dense::hull(points, self.collinear, workers);
        }

        let sieve = Sieve::new(&sample, len, self.backend);
        let is_crowded = self.is_crowded(&sample, &sieve);
        // Each worker takes the next stripe that is free. Targets without atomic updates have no pool.
        #[cfg(feature = "rayon")]
        let (all, next) = (Vec::from_iter(stripes(len)), AtomicUsize::new(0));
        let hulls = workers.map(points, 0..workers.count(), |points, _| {
            #[cfg(feature = "rayon")]
            let share = core::iter::from_fn(|| all.get(next.fetch_add(1, Relaxed)).cloned());
            #[cfg(not(feature = "rayon"))]
            let share = stripes(len);
            match is_crowded.then(|| ChordFilter::new(&sample, self)).flatten() {
                Some(filter) => self.running().read_chords(points, share, filter, &sample),
                None => self.running().read_stripes(points, share, sieve.clone()),
            }
        });
        self.merged(hulls)
    }

    fn is_mostly_vertices<T: Coord>(self, sample: &[Site<T>]) -> bool {
        all_finite(sample).is_ok()
            && DENSE_SAMPLES.into_iter().all(|size| {
                let stride = sample.len().div_ceil(size);
                let mut sites: Vec<_> = sample.iter().step_by(stride).copied().collect();
                let sampled = sites.len();
                Scratch::default().sort_into_hull(&mut sites, self.collinear);
                4 * sites.len() > 3 * sampled
            })
    }

    /// Whether an eighth of a sample are no vertices, but too near the edges for the sieve.
    fn is_crowded<T: Coord>(self, sample: &[Site<T>], sieve: &Sieve<T>) -> bool {
        let mut sites = sieve.survivors(sample);
        let kept = sites.len();
        8 * kept > sample.len() && {
            Finisher::default().replace_with_hull(&mut sites, self);
            8 * (kept - sites.len()) > sample.len()
        }
    }

    /// The hull of the workers' hulls.
    fn merged<T: Coord>(
        self,
        hulls: Vec<Result<Vec<Site<T>>, NotFinite>>,
    ) -> Result<Hull<T>, NotFinite> {
        let mut all = self.running();
        for hull in hulls {
            if all.hull.is_empty() { all.hull = hull? } else { all.pending.append(&mut hull?) }
        }
        all.fold();
        Ok(hull_from_sites(&all.hull))
    }

    /// A running hull of no points.
    pub(crate) fn running<T: Coord>(self) -> Running<T> {
        Running::new(self)
    }
}

/// Whether points that are 31 apart are far nearer each other than those half the input apart.
fn is_track<P: Points + ?Sized>(points: &P) -> bool {
    let half = points.len() / 2;
    let spread = |axis: usize, apart: usize| -> f64 {
        sampled_indices(half, 16)
            .map(|at| points.point(at)[axis].minus(points.point(at + apart)[axis]).abs())
            .sum()
    };
    (0..2).map(|axis| spread(axis, 31) / spread(axis, half)).sum::<f64>() < 0.7
}

/// [`Engine::long`] on this thread, to be compiled once for each kind of storage.
struct LongInput(Engine);

impl<T: Coord> PointsJob<T> for LongInput {
    type Output = Result<Hull<T>, NotFinite>;

    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) -> Self::Output {
        self.0.long(points, &CurrentThread)
    }
}

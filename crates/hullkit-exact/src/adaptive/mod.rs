//! The default algorithm. It looks at the input's size and a sample, and takes one of five paths:
//!
//! | input | path |
//! |---|---|
//! | a few dozen points | [`ring`] alone, on the stack |
//! | a few thousand | a polygon filter, then [`ring`] |
//! | more | the sieve, with survivors folded into a [`running`] hull |
//! | more, and integers in a narrow box | [`narrow`] |
//! | more, and mostly vertices | [`dense`] |

mod dense;
mod narrow;
mod ring;
mod running;
mod screen;
mod sort;
mod workers;

use alloc::vec::Vec;

use hullkit_filter::internal::{
    Backend, MAX_SKIMMED, NotFinite, Sieve, all_finite, first_fault, sample, skim,
};
use hullkit_geom::internal::{Arithmetic, Site, hull_from_sites};
use hullkit_geom::{Collinear, Coord, Error, Hull, Points};

use self::ring::{Scratch, ring};
pub(crate) use self::running::Running;
use self::workers::{Caller, Workers};

/// Up to this many points are sorted without a filter.
const MAX_UNFILTERED: usize = 24;

/// The input counts as dense if three quarters of a sample are vertices, at each of these sizes.
/// The first cheaply rules out clouds. The second rules out rings that are thin, but not too thin
/// for the sieve.
const DENSE_SAMPLES: [usize; 2] = [64, 2048];

/// A thread must have this many points to read to be worth waking.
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

/// The engine's settings. Tests set them to reach every back end.
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    /// The collinear policy.
    pub collinear: Collinear,
    /// The instruction set.
    pub backend: Backend,
}

impl Engine {
    /// The engine on the best instruction set.
    #[inline]
    pub fn new(collinear: Collinear) -> Self {
        Self { collinear, backend: Backend::best() }
    }

    /// The hull, on the calling thread.
    pub fn hull<P: Points + ?Sized>(self, points: &P) -> Result<Hull<P::Coord>, Error> {
        let hull = match points.len() {
            ..=MAX_SKIMMED => self.short(points, &mut Workspace::default(), hull_from_sites),
            _ => self.long(points, Caller),
        };
        hull.map_err(|NotFinite| first_fault(points))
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
                let pool = workers::Pool(rayon::current_num_threads().min(most));
                self.long(points, pool).map_err(|NotFinite| first_fault(points))
            }
        }
    }

    /// Passes the hull of at most `MAX_SKIMMED` points to `finish`.
    #[inline]
    pub(crate) fn short<T: Coord, P: Points<Coord = T> + ?Sized, R>(
        self,
        points: &P,
        Workspace { sites, scratch }: &mut Workspace<T>,
        finish: impl FnOnce(&[Site<T>]) -> R,
    ) -> Result<R, NotFinite> {
        let len = points.len();
        if len <= MAX_UNFILTERED {
            let [mut sites, mut sorted] = [[Site::default(); MAX_UNFILTERED + 1]; 2];
            for (index, site) in sites[..len].iter_mut().enumerate() {
                *site = Site::at(points, index);
            }
            all_finite(&sites[..len])?;
            let len = ring(&mut sites[..=len], &mut sorted, &mut scratch.counts, self.collinear);
            return Ok(finish(&sites[..len]));
        }
        sites.clear();
        sites.reserve(32 + len / 8);
        skim(points, self.backend, |index| sites.push(Site::at(points, index)));
        all_finite(sites)?;
        scratch.ring(sites, self.collinear);
        Ok(finish(sites))
    }

    fn mostly_vertices<T: Coord>(self, sample: &[Site<T>], size: usize) -> bool {
        let mut ring: Vec<_> =
            sample.iter().step_by(sample.len().div_ceil(size)).copied().collect();
        let sampled = ring.len();
        Scratch::default().ring(&mut ring, self.collinear);
        4 * ring.len() > 3 * sampled
    }

    fn long<P: Points + ?Sized>(
        self,
        points: &P,
        workers: impl Workers<P>,
    ) -> Result<Hull<P::Coord>, NotFinite> {
        let len = points.len();
        let sample = sample(points, Sieve::<P::Coord>::sample_size(len));
        all_finite(&sample)?;
        if P::Coord::IS_INTEGER
            && self.collinear == Collinear::Drop
            && workers.count() == 1
            && let Some(hull) = narrow::hull(points, &sample)
        {
            return Ok(hull);
        }
        if DENSE_SAMPLES.into_iter().all(|size| self.mostly_vertices(&sample, size)) {
            return dense::hull(points, self.collinear, workers);
        }

        let sieve = Sieve::new(&sample, len, self.backend);
        let rings = workers.share(points, len, |points, stripes| {
            Running::of_stripes(self, points, stripes, sieve.clone())
        });
        let mut all = Running::new(self);
        for ring in rings {
            if all.ring.is_empty() { all.ring = ring? } else { all.pending.append(&mut ring?) }
        }
        all.fold();
        Ok(hull_from_sites(&all.ring))
    }
}

/// The buffers of [`Engine::short`], which a batch keeps between hulls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Workspace<T> {
    sites: Vec<Site<T>>,
    scratch: Scratch<T>,
}

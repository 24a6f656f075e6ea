//! Tells long inputs from short ones, and chooses their filter by a sample.

use alloc::vec::Vec;
#[cfg(feature = "rayon")]
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hullkit_filter::internal::{NotFinite, Sieve, all_finite, is_track, sample, stripes};
use hullkit_geom::internal::{Arithmetic, Site, hull_from_sites};
use hullkit_geom::{Collinear, Coord, Hull, Points};

use super::chords::ChordFilter;
use super::finish::Finisher;
use super::in_place::Scratch;
use super::line::LineFilter;
use super::star::Star;
use super::workers::Workers;
use super::{Engine, dense, narrow};

/// A track or a contour is short up to this many times the usual length, since the prefilter settles most of it
/// 32 points at a time.
const TRACK_FACTOR: usize = 16;

/// This many times fewer points than the usual length are too few for any other filter.
const FEW_FACTOR: usize = 8;

/// The input counts as dense if three quarters of a sample are vertices, at each of these sizes.
/// The first cheaply rules out clouds. The second rules out rings that are thin, but not too thin
/// for the sieve.
const DENSE_SAMPLES: [usize; 2] = [64, 2048];

impl Engine {
    /// Whether [`short`](Self::short) is the faster way.
    #[inline]
    pub(crate) fn is_short<P: Points + ?Sized>(self, points: &P) -> bool {
        let len = points.len();
        len <= self.max_short / FEW_FACTOR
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

    pub(super) fn long<P: Points + ?Sized>(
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
                && let Some(star) = Star::of(&sample)
                && let Some(hull) = star.hull(points, self.backend)?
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
            match is_crowded.then(|| ChordFilter::new(&sample, len, self)).flatten() {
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
}

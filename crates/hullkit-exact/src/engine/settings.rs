//! What every part of the engine is told.

use hullkit_filter::internal::Backend;
use hullkit_geom::{Collinear, Points};

use super::route::Thresholds;
use super::star::Star;

/// The engine's settings. Tests set them to reach every back end and route.
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    /// The collinear policy.
    pub collinear: Collinear,
    /// The instruction set. The sort and its scan always take the best, and their kernels have tests of their own.
    pub backend: Backend,
    /// The thresholds between the routes.
    pub thresholds: Thresholds,
}

impl Engine {
    /// The engine on the best instruction set.
    #[inline]
    pub fn new(collinear: Collinear) -> Self {
        Self { collinear, backend: Backend::best(), thresholds: Thresholds::BEST }
    }

    /// The centre that the points seem to go round, if a scan about it is worth trying.
    #[inline]
    pub(super) fn star<P: Points + ?Sized>(&self, points: &P) -> Option<Star<P::Coord>> {
        let is_worth =
            self.collinear == Collinear::Drop && points.len() >= self.thresholds.min_scan;
        is_worth.then(|| Star::of(points)).flatten()
    }

    /// Whether gift wrapping is worth trying on so many sites.
    #[inline(always)]
    pub(crate) fn may_wrap(&self, len: usize) -> bool {
        self.collinear == Collinear::Drop && (4..=self.thresholds.max_wrap).contains(&len)
    }
}

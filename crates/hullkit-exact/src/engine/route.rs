//! Chooses the way that an input takes. A sample describes the input, and one table turns that into a [`Route`].

use alloc::vec::Vec;

use hullkit_filter::internal::{NotFinite, sampled_indices};
use hullkit_geom::internal::{Arithmetic, Site};
use hullkit_geom::{Collinear, Points};

use super::sort::Scratch;
use super::star::Star;

/// Every threshold that decides which way an input goes. Tests lower them to reach each route with few points, and
/// `cargo xtask bench routes` moves them to switch a route off.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// The largest input that is not filtered, because a filter's fixed cost would not be repaid.
    pub max_direct: usize,
    /// The largest input that takes the polygon filter, unless it is a track. Beyond it, the sieve repays the fixed cost
    /// of its table.
    pub max_polygon: usize,
    /// The smallest track whose boxes repay their cost.
    pub min_track: usize,
    /// The largest track that takes the boxes. For a longer one the sieve's finer outline is worth more.
    pub max_track: usize,
    /// The smallest input that is not filtered if most of it is vertices.
    pub min_dense: usize,
    /// The fewest sites that are scanned without a sort, if they go round a centre.
    pub min_scan: usize,
    /// The fewest sites that repay the hull of a sample, and a filter built from it.
    pub min_sampled: usize,
    /// The same for sites that go round a centre, whose scan is quick.
    pub min_sampled_round: usize,
    /// The fewest sites that repay the scale-free filter.
    pub min_scale_free: usize,
    /// The fewest sites that repay the chord filter's tables.
    pub min_chords: usize,
    /// The most sites that are gift-wrapped.
    pub max_wrap: usize,
    /// The polygon is given up if it keeps more than one point in this many, and the sieve if it keeps as many of a sample.
    pub kept_share: usize,
    /// A thread must have this many points to read. They take about as long as waking it and building its table.
    pub points_per_thread: usize,
}

impl Thresholds {
    /// The values that measured best.
    pub const BEST: Self = Self {
        max_direct: 112,
        max_polygon: 1 << 16,
        min_track: 2500,
        max_track: 1 << 20,
        min_dense: 1 << 16,
        min_scan: 24,
        min_sampled: 200,
        min_sampled_round: 1000,
        min_scale_free: 0,
        min_chords: 1024,
        max_wrap: 256,
        kept_share: 3,
        points_per_thread: 1 << 16,
    };

    /// The same routes with inputs over `len` counted as long, and with threads for a hundred points, so that a test's
    /// oracle need not see so many.
    pub const fn short_up_to(len: usize) -> Self {
        Self {
            max_polygon: len,
            max_track: 2 * len,
            min_dense: len,
            points_per_thread: 100,
            ..Self::BEST
        }
    }

    /// The table.
    #[inline]
    pub(super) fn route<P: Points + ?Sized>(&self, points: &P, collinear: Collinear) -> Route {
        let (len, input) = (points.len(), Description { points, collinear });
        match len {
            _ if len <= self.max_direct => Route::Direct,
            _ if len >= self.min_dense && input.is_mostly_vertices() => {
                if len >= self.min_scan && input.goes_round() {
                    Route::Star
                } else {
                    Route::Buckets
                }
            }
            _ if (self.min_track..=self.max_track).contains(&len) && input.is_track() => {
                Route::Track
            }
            _ if len <= self.max_polygon => Route::Polygon,
            _ => Route::Sieve,
        }
    }
}

/// The way that an input takes. The first four end on the ladder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Route {
    /// About a hundred points or fewer need no filter.
    #[default]
    Direct,
    /// A short input is filtered by the polygon of its extreme points.
    Polygon,
    /// Points that follow each other closely are filtered by the same polygon, 32 at a time by their bounding box.
    Track,
    /// A long input is filtered by the sieve.
    Sieve,
    /// Points that are mostly vertices, and in order round a centre, are scanned straight into the result.
    Star,
    /// Points that are mostly vertices, in any other order, are bucket-sorted into the result.
    Buckets,
}

impl Route {
    /// Whether it is one of the routes that only long inputs take.
    #[inline(always)]
    pub(super) fn is_long(self) -> bool {
        matches!(self, Self::Sieve | Self::Star | Self::Buckets)
    }
}

/// Something that happened along a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Graham's scan, without its sort, gave a hull.
    Scan,
    /// The scale-free filter was used.
    ScaleFree,
    /// The chord filter was used.
    Chords,
    /// Gift wrapping gave a hull.
    Wrap,
    /// A sort and a scan gave a hull.
    Sort,
    /// The route's filter kept too much, and the rest of the input went to a filter built from a sample.
    FilterGivenUp,
    /// No filter built from a sample would have dropped enough.
    NoFilter,
    /// Points that seemed to go round a centre were too far out of order.
    ScanGivenUp,
    /// Gift wrapping met too many vertices or close calls.
    WrapGivenUp,
}

/// The route that an input took, and the steps on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// The route.
    pub route: Route,
    pub(super) steps: u16,
}

impl Trace {
    /// Whether this step was taken at least once.
    pub fn has(self, step: Step) -> bool {
        self.steps >> step as u8 & 1 == 1
    }

    #[inline(always)]
    pub(super) fn note(&mut self, step: Step) {
        self.steps |= 1 << step as u8;
    }
}

/// What a sample says of the input. A question is answered only when the table asks it, since a short input cannot
/// pay for them all.
struct Description<'a, P: ?Sized> {
    points: &'a P,
    collinear: Collinear,
}

impl<P: Points + ?Sized> Description<'_, P> {
    /// Whether points that are 31 rows apart are far nearer each other than those half the input apart.
    #[inline(never)]
    fn is_track(&self) -> bool {
        let (half, mut spreads) = (self.points.len() / 2, [[0.0; 2]; 2]);
        for at in sampled_indices(half, 12) {
            let from = self.points.point(at);
            for (spread, apart) in spreads.iter_mut().zip([half.min(31), half]) {
                let to = self.points.point(at + apart);
                *spread = [0, 1].map(|axis| spread[axis] + to[axis].minus(from[axis]).abs());
            }
        }
        let [near, far] = spreads;
        near[0] / far[0] + near[1] / far[1] < 0.7
    }

    /// Whether three quarters of a sample are vertices. A small sample cheaply rules out clouds. A large one then
    /// rules out rings that are thin, but not too thin for a filter.
    #[inline(never)]
    fn is_mostly_vertices(&self) -> bool {
        [64, 2048].into_iter().all(|size| {
            let indices = sampled_indices(self.points.len(), size);
            let mut sites: Vec<_> = indices.map(|index| Site::at(self.points, index)).collect();
            let sampled = sites.len();
            NotFinite::check(&sites).is_ok() && {
                Scratch::default().sort_into_hull(&mut sites, self.collinear);
                4 * sites.len() > 3 * sampled
            }
        })
    }

    fn goes_round(&self) -> bool {
        self.collinear == Collinear::Drop && Star::of(self.points).is_some()
    }
}

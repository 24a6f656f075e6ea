//! Inputs too short for the sieve, in memory that a batch keeps from one hull to the next.

use alloc::vec::Vec;
use core::mem::swap;

use hullkit_filter::internal::{
    MAX_RANKED, NotFinite, Outline, Prefilter, all_finite, sampled_indices, wrap,
};
use hullkit_geom::internal::Site;
use hullkit_geom::{Collinear, Coord, Points};

use super::finish::Finisher;
use super::in_place::hull_in_place;
use super::line::LineFilter;
use super::{Engine, segment};

/// Up to this many points are wrapped without a filter, whose fixed cost would not be repaid.
const MAX_UNFILTERED: usize = 112;

/// Up to this many points are sorted on the stack, and hulls of up to that many vertices stay there.
const ON_STACK: usize = 24;
const VERTICES_ON_STACK: usize = 16;

/// Beyond this many points on a line, the line filter is as quick.
const MAX_FOR_SEGMENT: usize = 4096;

/// From this many, points near a line repay the line filter.
const MIN_FOR_LINE: usize = 64;

/// Beyond this many points of a cloud, a sample's hull leaves enough fewer than the polygon to be quicker.
const MAX_FOR_POLYGON: usize = 1 << 14;

/// The first sample has one in this many of the input, up to a limit, and later ones one in that many survivors.
const SAMPLED: [usize; 2] = [32, 8];
const MAX_SAMPLE: usize = 2048;

/// This many survivors repay another round.
const MIN_FOR_ROUND: usize = 200;

/// Up to this many that go round a centre are quicker finished at once.
const MAX_FOR_STAR: usize = 1000;

/// A cloud's hull has about this many vertices, however small the sample.
const SPARE_VERTICES: usize = 64;

/// Only what has been filtered is on the heap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Workspace<T> {
    prefilter: Prefilter,
    sites: Vec<Site<T>>,
    ring: Vec<Site<T>>,
    spare: Vec<Site<T>>,
    finisher: Finisher<T>,
}

impl Engine {
    /// Hands the hull of `points` to `take`.
    #[inline]
    pub(crate) fn short<P: Points + ?Sized, R>(
        self,
        points: &P,
        workspace: &mut Workspace<P::Coord>,
        take: impl FnOnce(&[Site<P::Coord>]) -> R,
    ) -> Result<R, NotFinite> {
        self.short_as(points, |index| Site::at(points, index), true, workspace, take)
    }

    /// Appends to `hull` that of any number of sites, with their own ids, if they are finite.
    #[inline(never)]
    pub(crate) fn hull_of_sites<T: Coord>(
        self,
        all: &[Site<T>],
        workspace: &mut Workspace<T>,
        hull: &mut Vec<Site<T>>,
    ) {
        _ = self.short_as(
            all,
            |index| all[index],
            false,
            workspace,
            |ring| hull.extend_from_slice(ring),
        );
    }

    /// The same for either. `site` gives each point its id.
    #[inline]
    fn short_as<T: Coord, P: Points<Coord = T> + ?Sized, R>(
        self,
        points: &P,
        site: impl Fn(usize) -> Site<T>,
        ids_ascend: bool,
        workspace: &mut Workspace<T>,
        take: impl FnOnce(&[Site<T>]) -> R,
    ) -> Result<R, NotFinite> {
        let len = points.len();
        if self.collinear == Collinear::Drop
            && ids_ascend
            && (4..=MAX_FOR_SEGMENT).contains(&len)
            && let Some(ends) = segment::ends(points, self.backend)
        {
            let ends = ends.map(|end| site(end.id as usize));
            Ok(take(&ends[..1 + usize::from(ends[0].xy != ends[1].xy)]))
        } else if self.collinear == Collinear::Drop
            && (4..=MAX_UNFILTERED).contains(&len)
            && let Some(wrapped) = wrap(len, &site, self.backend)
        {
            let mut few = [Site::default(); VERTICES_ON_STACK];
            let ring = few.get_mut(..wrapped.count()).unwrap_or_else(|| {
                workspace.sites.resize(wrapped.count(), Site::default());
                &mut workspace.sites
            });
            wrapped.fill(ring, site);
            Ok(take(ring))
        } else if len <= ON_STACK {
            let [few, sorted] = &mut [[Site::default(); ON_STACK + 1]; 2];
            (0..len).for_each(|index| few[index] = site(index));
            all_finite(&few[..len])?;
            let len = hull_in_place(&mut few[..=len], sorted, &mut Vec::new(), self.collinear);
            Ok(take(&few[..len]))
        } else {
            let may_filter = self.filter(points, site, ids_ascend, workspace)?;
            workspace.finish(len, may_filter, self);
            Ok(take(&workspace.sites))
        }
    }

    /// Leaves in the workspace's `sites` some that have the same hull. Returns whether the prefilter may drop more of them.
    fn filter<T: Coord, P: Points<Coord = T> + ?Sized>(
        self,
        points: &P,
        site: impl Fn(usize) -> Site<T>,
        ids_ascend: bool,
        workspace: &mut Workspace<T>,
    ) -> Result<bool, NotFinite> {
        let (len, Workspace { prefilter, sites, ring, finisher, .. }) =
            (points.len(), &mut *workspace);
        sites.clear();
        ring.clear();
        // So few that could not be wrapped are mostly on the boundary.
        if len <= MAX_RANKED && self.collinear == Collinear::Drop {
            sites.reserve(len + 1);
            sites.extend((0..len).map(site));
            return all_finite(sites).map(|()| false);
        }
        if len >= MIN_FOR_LINE
            && let Some(filter) = LineFilter::new(points, self)
        {
            filter.filter(points, 0..len, ids_ascend, &mut |index| sites.push(site(index)));
            return all_finite(sites).map(|()| false);
        }
        let most = MAX_FOR_POLYGON.min(self.max_short / 4);
        if let Some(survivors) = prefilter.by_polygon(points, most, self.backend) {
            sites.reserve(survivors.count() + 1);
            survivors.for_each(|index| sites.push(site(index)));
        } else {
            sites.reserve(len / 8);
            sites.extend(sampled_indices(len, (len / SAMPLED[0]).min(MAX_SAMPLE)).map(&site));
            all_finite(sites)?;
            if let Some(survivors) = prefilter.by_polygon(&sites[..], MAX_SAMPLE, self.backend) {
                survivors.for_each(|at| ring.push(sites[at]));
            }
            sites.clear();
            finisher.replace_with_hull(ring, self);
            prefilter.by_outline(
                &Outline::new(ring, len),
                points,
                self.backend,
                &mut |survivors| {
                    survivors.for_each(|index| sites.push(site(index)));
                },
            );
        }
        all_finite(sites).map(|()| true)
    }
}

impl<T: Coord> Workspace<T> {
    /// Replaces the survivors of `len` points with their hull.
    #[inline(never)]
    fn finish(&mut self, len: usize, may_filter: bool, engine: Engine) {
        if may_filter && self.sites.len() >= MIN_FOR_ROUND {
            if self.sites.len() <= MAX_FOR_STAR
                && self.finisher.by_star(&mut self.sites, engine).is_some()
            {
                return;
            }
            self.filter_again(len, engine);
        }
        // Wrapping has failed already, or would: what the filters cannot halve is all vertices or close calls.
        let may_wrap = len > MAX_UNFILTERED && 2 * self.sites.len() <= len;
        self.finisher.finish(&mut self.sites, engine, may_wrap);
    }

    /// Filters the survivors by the hull of the ring and a sample of them, for as long as that pays.
    fn filter_again(&mut self, mut len: usize, engine: Engine) {
        let Self { prefilter, sites, ring, spare, finisher } = self;
        while sites.len() >= MIN_FOR_ROUND && 2 * sites.len() < len {
            len = sites.len();
            let count = (len / SAMPLED[1]).min(MAX_SAMPLE);
            // Where most of a sample would be vertices, there is little to drop.
            if 2 * ring.len() > count + SPARE_VERTICES {
                break;
            }
            ring.extend(sampled_indices(len, count).map(|index| sites[index]));
            finisher.replace_with_hull(ring, engine);
            if 2 * ring.len() > count + SPARE_VERTICES {
                break;
            }
            swap(sites, spare);
            sites.clear();
            sites.reserve(len / 2);
            prefilter.by_outline(
                &Outline::new(ring, len),
                &spare[..],
                engine.backend,
                &mut |survivors| {
                    survivors.for_each(|at| sites.push(spare[at]));
                },
            );
        }
    }
}

//! A hull in the making: the exact hull of some points, and a buffer of later points that may
//! change it. To *fold* is to replace both with the hull of both.

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_filter::internal::{
    Backend, MAX_PREFILTERED, NotFinite, Prefilter, Sieve, all_finite, blocks,
};
use hullkit_geom::internal::Site;
use hullkit_geom::{Collinear, Coord, Points};

use super::exact_filter::ExactFilter;
use super::in_place::Scratch;

/// Survivors are folded once they are this many, which fits the L2 cache, and outnumber the hull by
/// `FOLD_RATIO`, which keeps sorting the hull again a small share of the work.
const FOLD_AT: usize = 8192;
const FOLD_RATIO: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct Running<T> {
    pub collinear: Collinear,
    pub backend: Backend,
    /// An exact hull.
    pub hull: Vec<Site<T>>,
    /// Finite points that may change it.
    pub pending: Vec<Site<T>>,
}

impl<T: Coord> Running<T> {
    pub fn new(collinear: Collinear, backend: Backend) -> Self {
        Self { collinear, backend, hull: Vec::new(), pending: Vec::new() }
    }

    /// Reads these stripes of the points through `sieve`, and returns the hull of all.
    pub fn read_stripes<P: Points<Coord = T> + ?Sized>(
        mut self,
        points: &P,
        stripes: impl Iterator<Item = Range<usize>>,
        mut sieve: Sieve<T>,
    ) -> Result<Vec<Site<T>>, NotFinite> {
        let (mut read, mut sieve_paused_until) = (0, 0);
        for block in stripes.flat_map(blocks) {
            let Self { hull, pending, collinear, .. } = &mut self;
            let (before, len) = (pending.len(), block.len());
            read += len;
            if read < sieve_paused_until
                && let Some(mut filter) = ExactFilter::new(hull, *collinear)
            {
                for site in block.map(|index| Site::at(points, index)) {
                    if filter.keeps(site) {
                        pending.push(site);
                    }
                }
                all_finite(&pending[before..])?;
            } else {
                sieve.filter(points, block, 0, pending)?;
                // A sieve that keeps most points only costs time. It is tried again when the points
                // read have doubled.
                if pending.len() - before > len / 2 {
                    sieve_paused_until = read.saturating_mul(2);
                }
            }
            self.compact_if_due(&mut sieve);
        }
        self.fold_unfiltered();
        Ok(self.hull)
    }

    /// Rebuilds the sieve's table when that is due, and folds when `pending` is full.
    pub fn compact_if_due(&mut self, sieve: &mut Sieve<T>) {
        let is_full = self.pending.len() >= FOLD_AT.max(FOLD_RATIO * self.hull.len());
        if is_full && let Some(mut filter) = ExactFilter::new(&mut self.hull, self.collinear) {
            self.pending.retain(|&site| filter.keeps(site));
        }
        if is_full || sieve.rebuild_is_due() {
            sieve.rebuild(&mut self.pending, &self.hull);
        }
        if is_full {
            self.fold_unfiltered();
        }
    }

    /// Folds, with the polygon prefilter first if the points are few enough for it.
    pub fn fold(&mut self) {
        if !self.pending.is_empty() && self.pending.len() + self.hull.len() <= MAX_PREFILTERED {
            self.pending.append(&mut self.hull);
            let all = &self.pending[..];
            Prefilter::default().apply(all, self.backend, |index| all[index], &mut self.hull);
            self.pending.clear();
            Scratch::default().replace_with_hull(&mut self.hull, self.collinear);
        }
        self.fold_unfiltered();
    }

    /// Folds without a prefilter, which would drop little of what a sieve has left.
    fn fold_unfiltered(&mut self) {
        if !self.pending.is_empty() {
            self.hull.append(&mut self.pending);
            Scratch::default().replace_with_hull(&mut self.hull, self.collinear);
            // A hull that was once far larger must not hold on to its memory.
            let ample = 4 * FOLD_AT.max(FOLD_RATIO * self.hull.len());
            self.hull.shrink_to(ample);
            self.pending.shrink_to(ample);
        }
    }
}

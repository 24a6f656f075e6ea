//! A hull in the making: the exact hull of some points, and a buffer of later points that may
//! change it. To *fold* is to replace both with the hull of both.

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_filter::internal::{NotFinite, Sieve, all_finite, blocks};
use hullkit_geom::internal::Site;
use hullkit_geom::{Coord, Points};

use super::chords::ChordFilter;
use super::finish::filter_by_chords;
use super::in_place::Scratch;
use super::line::LineFilter;
use super::repeats::drop_repeats;
use super::{Engine, Workspace};

/// Survivors are folded once they are this many, which fits the L2 cache, and outnumber the hull by
/// `FOLD_RATIO`, which keeps sorting the hull again a small share of the work.
const FOLD_AT: usize = 8192;
const FOLD_RATIO: usize = 3;

/// The chord filter's table waits for one survivor in this many points read.
const RENEW_SHARE: usize = 1 << 12;

#[derive(Clone, Debug)]
pub(crate) struct Running<T> {
    pub engine: Engine,
    /// An exact hull.
    pub hull: Vec<Site<T>>,
    /// Finite points that may change it.
    pub pending: Vec<Site<T>>,
}

impl<T: Coord> Running<T> {
    pub fn new(engine: Engine) -> Self {
        Self { engine, hull: Vec::new(), pending: Vec::new() }
    }

    /// Reads these stripes of the points through `sieve`, and returns the hull of all.
    pub fn read_stripes<P: Points<Coord = T> + ?Sized>(
        mut self,
        points: &P,
        stripes: impl Iterator<Item = Range<usize>>,
        mut sieve: Sieve<T>,
    ) -> Result<Vec<Site<T>>, NotFinite> {
        for block in stripes.flat_map(blocks) {
            sieve.filter(points, block, 0, &mut self.pending)?;
            self.compact_if_due(&mut sieve);
        }
        self.fold_unfiltered();
        Ok(self.hull)
    }

    /// The same through the chord filter.
    pub(super) fn read_chords<P: Points<Coord = T> + ?Sized>(
        mut self,
        points: &P,
        stripes: impl Iterator<Item = Range<usize>>,
        mut filter: ChordFilter,
        sample: &[Site<T>],
    ) -> Result<Vec<Site<T>>, NotFinite> {
        let (mut vertices, mut read, mut recent) = (filter.add_to_hull(sample), 0, Vec::new());
        for block in stripes.flat_map(blocks) {
            let before = recent.len();
            read += block.len();
            filter.filter(points, block, |index| recent.push(Site::at(points, index)));
            all_finite(&recent[before..])?;
            drop_repeats(&mut recent);
            // So the table is renewed often while it is poor, and seldom once it would hardly change.
            if recent.len() > vertices + read / RENEW_SHARE {
                vertices = filter.add_to_hull(&recent);
                self.pending.append(&mut recent);
            }
            if self.is_full() {
                self.fold_unfiltered();
            }
        }
        self.pending.append(&mut recent);
        self.fold_unfiltered();
        Ok(self.hull)
    }

    /// Reads this part of the points through `filter`, and returns the hull of all.
    pub(super) fn read_line<P: Points<Coord = T> + ?Sized>(
        mut self,
        points: &P,
        part: Range<usize>,
        filter: &LineFilter,
    ) -> Result<Vec<Site<T>>, NotFinite> {
        for block in blocks(part) {
            let before = self.pending.len();
            filter.filter(points, block, true, &mut |index| {
                self.pending.push(Site::at(points, index))
            });
            all_finite(&self.pending[before..])?;
            if self.is_full() {
                self.fold_unfiltered();
            }
        }
        self.fold_unfiltered();
        Ok(self.hull)
    }

    fn is_full(&self) -> bool {
        self.pending.len() >= FOLD_AT.max(FOLD_RATIO * self.hull.len())
    }

    /// Rebuilds the sieve's table when that is due, and folds when `pending` is full.
    #[inline(never)]
    pub fn compact_if_due(&mut self, sieve: &mut Sieve<T>) {
        let is_full = self.is_full();
        if is_full {
            drop_repeats(&mut self.pending);
        }
        if is_full || sieve.rebuild_is_due() {
            sieve.rebuild(&mut self.pending, &self.hull);
        }
        if is_full {
            self.fold_unfiltered();
        }
    }

    /// Folds, with the prefilter first if the points are few enough for it.
    pub fn fold(&mut self) {
        if !self.pending.is_empty() && self.pending.len() + self.hull.len() <= self.engine.max_short
        {
            self.pending.append(&mut self.hull);
            self.engine.hull_of_sites(&self.pending, &mut Workspace::default(), &mut self.hull);
            self.pending.clear();
        }
        self.fold_unfiltered();
    }

    /// Folds without a prefilter, which would drop little of what a sieve has left.
    fn fold_unfiltered(&mut self) {
        if !self.pending.is_empty() {
            self.hull.append(&mut self.pending);
            filter_by_chords(&mut self.hull, self.engine);
            Scratch::default().sort_into_hull(&mut self.hull, self.engine.collinear);
            // A hull that was once far larger must not hold on to its memory.
            let ample = 4 * FOLD_AT.max(FOLD_RATIO * self.hull.len());
            self.hull.shrink_to(ample);
            self.pending.shrink_to(ample);
        }
    }
}

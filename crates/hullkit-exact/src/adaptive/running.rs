//! A hull in the making: the exact hull of some points, and survivors not yet folded into it.

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_filter::internal::{MAX_SKIMMED, NotFinite, Sieve, all_finite, blocks, skim};
use hullkit_geom::internal::Site;
use hullkit_geom::{Coord, Points};

use super::Engine;
use super::ring::Scratch;
use super::screen::Screen;

/// Survivors are folded once they are this many, which fits the L2 cache, and outnumber the hull by
/// `FOLD_RATIO`, which keeps sorting the hull again a small share of the work.
const FOLD_AT: usize = 8192;
const FOLD_RATIO: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct Running<T> {
    pub engine: Engine,
    /// An exact hull.
    pub ring: Vec<Site<T>>,
    /// Finite points that may change it.
    pub pending: Vec<Site<T>>,
}

impl<T: Coord> Running<T> {
    pub fn new(engine: Engine) -> Self {
        Self { engine, ring: Vec::new(), pending: Vec::new() }
    }

    /// The hull of the points in `stripes` that `sieve` lets through.
    pub fn of_stripes<P: Points<Coord = T> + ?Sized>(
        engine: Engine,
        points: &P,
        stripes: impl Iterator<Item = Range<usize>>,
        mut sieve: Sieve<T>,
    ) -> Result<Vec<Site<T>>, NotFinite> {
        let mut running = Self::new(engine);
        let (mut read, mut resting_until) = (0, 0);
        for block in stripes.flat_map(blocks) {
            let (before, len) = (running.pending.len(), block.len());
            read += len;
            let Self { ring, pending, .. } = &mut running;
            if let Some(mut screen) =
                (read < resting_until).then(|| Screen::new(ring, engine.collinear)).flatten()
            {
                for site in block.map(|index| Site::at(points, index)) {
                    if screen.passes(site) {
                        pending.push(site);
                    }
                }
                all_finite(&pending[before..])?;
            } else {
                sieve.sift(points, block, 0, pending)?;
                // A sieve that keeps most points rests, for longer each time.
                if pending.len() - before > len / 2 {
                    resting_until = read.saturating_mul(2);
                }
            }
            running.tend(&mut sieve);
        }
        running.fold_survivors();
        Ok(running.ring)
    }

    /// Teaches the sieve when that is due, and keeps `pending` bounded.
    pub fn tend(&mut self, sieve: &mut Sieve<T>) {
        let full = self.pending.len() >= FOLD_AT.max(FOLD_RATIO * self.ring.len());
        if full && let Some(mut screen) = Screen::new(&mut self.ring, self.engine.collinear) {
            self.pending.retain(|&site| screen.passes(site));
        }
        if full || sieve.lesson_is_due() {
            sieve.learn(&mut self.pending, &self.ring);
        }
        if full {
            self.fold_survivors();
        }
    }

    /// Makes `ring` the hull of everything, for points that a sieve has already thinned.
    fn fold_survivors(&mut self) {
        if !self.pending.is_empty() {
            self.ring.append(&mut self.pending);
            Scratch::default().ring(&mut self.ring, self.engine.collinear);
            // A hull that was once far larger must not hold on to its memory.
            let ample = 4 * FOLD_AT.max(FOLD_RATIO * self.ring.len());
            self.ring.shrink_to(ample);
            self.pending.shrink_to(ample);
        }
    }

    /// Makes `ring` the hull of everything, for any points.
    pub fn fold(&mut self) {
        if !self.pending.is_empty() && self.pending.len() + self.ring.len() <= MAX_SKIMMED {
            self.pending.append(&mut self.ring);
            skim(&self.pending[..], self.engine.backend, |i| self.ring.push(self.pending[i]));
            self.pending.clear();
            Scratch::default().ring(&mut self.ring, self.engine.collinear);
        }
        self.fold_survivors();
    }
}

//! A hull in the making: the exact hull of some points, and survivors not yet folded into it.

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_filter::internal::{BLOCK, MAX_SKIMMED, NotFinite, Sieve, skim};
use hullkit_geom::internal::Site;
use hullkit_geom::{Collinear, Coord, Points};

use super::Engine;
use super::ring::Scratch;
use super::screen::{MAX_SCREENING_VERTICES, screen};

/// Survivors are folded once they are this many, and outnumber the hull. They then fit in L2.
const FOLD_AT: usize = 8192;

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
        for stripe in stripes {
            for start in stripe.clone().step_by(BLOCK) {
                let block = start..stripe.end.min(start.saturating_add(BLOCK));
                sieve.sift(points, block, 0, &mut running.pending)?;
                running.tend(&mut sieve);
            }
        }
        sieve.learn(&mut running.pending, &running.ring);
        running.fold_survivors();
        Ok(running.ring)
    }

    /// Teaches the sieve when that is due, and keeps `pending` bounded.
    pub fn tend(&mut self, sieve: &mut Sieve<T>) {
        let full = |running: &Self| running.pending.len() >= FOLD_AT.max(running.ring.len());
        if sieve.lesson_is_due() {
            sieve.learn(&mut self.pending, &self.ring);
        }
        if full(self) {
            self.screen();
            if self.pending.len() >= FOLD_AT / 4 {
                sieve.learn(&mut self.pending, &self.ring);
            }
            self.fold_survivors();
        }
    }

    fn screen(&mut self) {
        if self.engine.collinear == Collinear::Drop && self.ring.len() <= MAX_SCREENING_VERTICES {
            screen(&mut self.ring, &mut self.pending);
        }
    }

    /// Makes `ring` the hull of everything, for points that a sieve has already thinned.
    fn fold_survivors(&mut self) {
        if !self.pending.is_empty() {
            self.ring.append(&mut self.pending);
            Scratch::default().ring(&mut self.ring, self.engine.collinear);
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

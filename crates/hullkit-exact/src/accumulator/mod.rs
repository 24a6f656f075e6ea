//! The adaptive engine, fed in pieces.

mod bytes;

use alloc::boxed::Box;

use hullkit_filter::internal::{NotFinite, Sieve, blocks, non_finite_error, sample};
use hullkit_geom::internal::{Site, hull_from_parts, invalid_argument, is_finite};
use hullkit_geom::{Collinear, Coord, Error, Hull, Point, Points};

use crate::adaptive::{Engine, Running};

/// Without a sieve, points are folded once they are this many, and outnumber the hull. It is small
/// so that thousands of accumulators, one for each group in a table, stay small.
const FOLD_AT: usize = 256;

/// A sieve is built for the first chunk of `MIN_SIEVED` after `SIEVE_AFTER` points, when it is
/// likely to repay its 80 KiB. It is sized for `STREAM_LEN`.
const MIN_SIEVED: usize = 1024;
const SIEVE_AFTER: u64 = 1 << 16;
const STREAM_LEN: usize = 1 << 24;

/// The sieve gives up on a chunk once it has kept one point in this many, or `MAX_KEPT`. The chunk
/// has then moved on from what came before, and its own hull is the quicker way.
const GIVE_UP_SHARE: usize = 16;
const MAX_KEPT: usize = 1 << 15;

/// A hull that takes its points in any number of pieces, and merges with others.
///
/// Each point comes with a 64-bit id, such as its row in a file. Of equal points the lowest id is
/// reported, so any chunking and any order of merges gives the hull of one call, ids included.
///
/// Memory is O(h) for the hull at the buffer's last fold, plus a few megabytes at most. A call that
/// fails changes nothing.
///
/// ```
/// use hullkit_exact::{Accumulator, Collinear};
///
/// let mut here = Accumulator::new(Collinear::Drop);
/// here.extend(0, &[[0.0, 0.0], [2.0, 0.0], [1.0, 1.0]])?;
///
/// let mut elsewhere = Accumulator::new(Collinear::Drop);
/// elsewhere.push(3, [2.0, 2.0])?;
/// elsewhere.push(4, [0.0, 2.0])?;
///
/// here.merge(&Accumulator::from_bytes(&elsewhere.to_bytes())?)?;
/// assert_eq!(here.hull().indices(), [0, 1, 3, 4]);
/// # Ok::<(), hullkit_exact::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Accumulator<T> {
    running: Running<T>,
    sieve: Option<Box<Sieve<T>>>,
    count: u64,
}

impl<T: Coord> Default for Accumulator<T> {
    fn default() -> Self {
        Self::new(Collinear::Drop)
    }
}

impl<T: Coord> Accumulator<T> {
    /// An accumulator of no points. It allocates nothing yet.
    pub fn new(collinear: Collinear) -> Self {
        Self { running: Engine::new(collinear).running(), sieve: None, count: 0 }
    }

    /// Its collinear policy.
    pub fn collinear(&self) -> Collinear {
        self.running.engine.collinear
    }

    /// How many points it has taken, those of merged accumulators included.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The hull of all points so far, with their ids as indices. It costs a sort of the hull and
    /// the buffer.
    pub fn hull(&self) -> Hull<T, u64> {
        let mut running = self.running.clone();
        running.fold();
        let (vertices, ids) = running.hull.iter().map(|site| (site.xy, site.id)).unzip();
        hull_from_parts(vertices, ids)
    }

    /// Takes one point, in O(log h) amortised time.
    ///
    /// # Errors
    /// [`Error::NonFinite`], with index 0, for NaN or infinity.
    #[inline]
    pub fn push(&mut self, id: u64, point: impl Point<Coord = T>) -> Result<(), Error> {
        let xy = point.to_xy();
        if !is_finite(xy) {
            return Err(Error::NonFinite { index: 0 });
        }
        self.running.pending.push(Site { xy, id });
        self.count = self.count.saturating_add(1);
        if self.running.pending.len() >= FOLD_AT {
            self.compact_if_due();
        }
        Ok(())
    }

    /// Takes a chunk of points, whose ids count up from `first_id`. Chunks of ten thousand points
    /// or more run at about the speed of [`adaptive`](crate::adaptive).
    ///
    /// # Errors
    /// [`Error::NonFinite`], with the index within the chunk, for NaN or infinity.
    /// [`Error::InvalidArgument`] if an id would pass `u64::MAX`.
    pub fn extend<P: Points<Coord = T> + ?Sized>(
        &mut self,
        first_id: u64,
        points: &P,
    ) -> Result<(), Error> {
        let len = points.len();
        if first_id.checked_add(len.saturating_sub(1) as u64).is_none() {
            return Err(invalid_argument("first_id", "small enough for the last id to fit u64"));
        }

        let before = self.running.pending.len();
        let is_sieved = self.sieve_chunk(first_id, points);
        if !matches!(is_sieved, Ok(true)) {
            self.running.pending.truncate(before);
            is_sieved.map_err(|NotFinite| non_finite_error(points))?;
            let hull = Engine::new(self.collinear()).hull(points)?;
            let sites = hull.vertices().iter().zip(hull.indices());
            self.running
                .pending
                .extend(sites.map(|(&xy, &index)| Site { xy, id: first_id + index as u64 }));
            if len >= MIN_SIEVED && self.count >= SIEVE_AFTER && self.sieve.is_none() {
                let sample = sample(points, Sieve::<T>::sample_size(STREAM_LEN));
                self.sieve =
                    Some(Box::new(Sieve::new(&sample, STREAM_LEN, self.running.engine.backend)));
            }
        }
        self.count = self.count.saturating_add(len as u64);
        self.compact_if_due();
        Ok(())
    }

    /// Takes points with their ids from an iterator, at the cost of a [`push`](Self::push) each.
    ///
    /// # Errors
    /// [`Error::NonFinite`], with the position in the iterator, for NaN or infinity.
    pub fn extend_iter<P: Point<Coord = T>>(
        &mut self,
        points: impl IntoIterator<Item = (u64, P)>,
    ) -> Result<(), Error> {
        let taken = points.into_iter().try_fold(Self::new(self.collinear()), Self::with_point)?;
        self.merge(&taken)
    }

    /// [`extend_iter`](Self::extend_iter) from a parallel iterator, on rayon's current pool.
    ///
    /// # Errors
    /// As for `extend_iter`.
    #[cfg(feature = "rayon")]
    pub fn par_extend_iter<P: Point<Coord = T> + Send>(
        &mut self,
        points: impl rayon::iter::IntoParallelIterator<Item = (u64, P)>,
    ) -> Result<(), Error> {
        use rayon::prelude::*;

        let collinear = self.collinear();
        let empty = || Ok(Self::new(collinear));
        let parts = points.into_par_iter().fold(empty, |part, item| part?.with_point(item));
        // Parts are joined in order, so the first bad point is the one reported, and its index grows by
        // the points before its part.
        let taken = parts.reduce(empty, |left, right| match (left?, right) {
            (left, Err(Error::NonFinite { index })) => {
                Err(Error::NonFinite { index: left.count as usize + index })
            }
            (mut left, right) => left.merge(&right?).map(|()| left),
        })?;
        self.merge(&taken)
    }

    /// Takes all that `other` has taken, at the cost of a sort of both hulls at most.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if their collinear policies differ.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        if other.collinear() != self.collinear() {
            return Err(invalid_argument("merged accumulators", "of one collinear policy"));
        }
        self.running.pending.extend(other.running.hull.iter().chain(&other.running.pending));
        self.count = self.count.saturating_add(other.count);
        self.compact_if_due();
        Ok(())
    }

    #[inline]
    fn with_point<P: Point<Coord = T>>(mut self, (id, point): (u64, P)) -> Result<Self, Error> {
        match self.push(id, point) {
            Ok(()) => Ok(self),
            Err(_) => Err(Error::NonFinite { index: self.count as usize }),
        }
    }

    /// Appends the chunk's survivors to the buffer, and tells whether the sieve finished it.
    fn sieve_chunk<P: Points<Coord = T> + ?Sized>(
        &mut self,
        first_id: u64,
        points: &P,
    ) -> Result<bool, NotFinite> {
        let Some(sieve) = &mut self.sieve else { return Ok(false) };
        let pending = &mut self.running.pending;
        let most = pending.len() + (points.len() / GIVE_UP_SHARE).clamp(FOLD_AT, MAX_KEPT);
        for block in blocks(0..points.len()) {
            sieve.filter(points, block, first_id, pending)?;
            if pending.len() > most {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn compact_if_due(&mut self) {
        match &mut self.sieve {
            Some(sieve) => self.running.compact_if_due(sieve),
            None if self.running.pending.len() >= FOLD_AT.max(self.running.hull.len()) => {
                self.running.fold()
            }
            None => {}
        }
    }
}

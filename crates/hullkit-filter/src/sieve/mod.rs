//! The sieve: Cadenas and Megson's column filter, carried over to every coordinate type and made
//! to learn as it reads.
//!
//! A [`frame`] maps the plane to a grid. A [`table`] holds, for each column, the rows that lie
//! safely inside the hull of the points seen so far. The [`kernel`] drops the points in those
//! rows. Survivors then teach the table, at geometrically growing intervals.
//!
//! **Invariant.** Only points strictly inside the hull of earlier input are dropped. NaN and
//! infinity always survive.

mod frame;
mod kernel;
mod order;
mod table;

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_geom::internal::{Site, is_finite};
use hullkit_geom::{Coord, Points};
pub use kernel::BLOCK;
pub use order::{sample, stripes};

use self::frame::Frame;
use self::table::{MAX_COLUMNS, Table};
use crate::simd::Backend;

/// A lesson is due when the points read have grown by this factor.
const LESSON_GROWTH: u64 = 3;

/// A lesson draws on at most this many survivors for each column, which bounds its cost when the
/// sieve can drop nothing.
const LESSON_POINTS_PER_COLUMN: usize = 8;

/// The frame is fitted anew when at least this many of a lesson's points fall outside it, and they
/// are a quarter of all.
const MIN_ESCAPES: usize = 32;

/// A point was NaN or infinite. The caller finds the lowest such index.
#[derive(Clone, Copy, Debug)]
pub struct NotFinite;

/// A filter that learns from its survivors.
#[derive(Clone, Debug)]
pub struct Sieve<T> {
    backend: Backend,
    frame: Frame<T>,
    table: Table,
    read: u64,
    next_lesson: u64,
}

impl<T: Coord> Sieve<T> {
    /// The sample size that suits an input of `len` points.
    pub fn sample_size(len: usize) -> usize {
        (4 * len.isqrt()).clamp(64, 2048)
    }

    /// A sieve for about `len` points, primed with some of them: at least one, and all finite.
    pub fn new(sample: &[Site<T>], len: usize, backend: Backend) -> Self {
        // More columns cost more in each lesson, and keep fewer points. The sum is least near √n.
        let columns = len.isqrt().next_power_of_two().clamp(64, MAX_COLUMNS);
        let (frame, table) = (Frame::fit(sample, columns), Table::new(columns));
        let read = sample.len() as u64;
        let mut sieve = Self { backend, frame, table, read, next_lesson: LESSON_GROWTH * read };
        sieve.note(sample);
        sieve.table.rebuild(frame.row_error());
        sieve
    }

    /// Appends the survivors among `points[range]` to `kept`, with ids counted from `first_id`
    /// at index 0. It learns nothing, so truncating `kept` undoes it.
    ///
    /// # Errors
    /// If any of the points is not finite.
    pub fn sift<P: Points<Coord = T> + ?Sized>(
        &mut self,
        points: &P,
        range: Range<usize>,
        first_id: u64,
        kept: &mut Vec<Site<T>>,
    ) -> Result<(), NotFinite> {
        self.read += range.len() as u64;
        let mut finite = true;
        kernel::sift(self.backend, &self.frame, &self.table.intervals, points, range, |index| {
            let xy = points.point(index);
            finite &= is_finite(xy);
            kept.push(Site { xy, id: first_id + index as u64 });
        });
        if finite { Ok(()) } else { Err(NotFinite) }
    }

    /// Whether enough has been read since the last lesson to pay for another.
    pub fn lesson_is_due(&self) -> bool {
        self.read >= self.next_lesson
    }

    /// Learns from `kept`, and drops from it what the table can now prove interior. `settled` are
    /// earlier points that the caller has taken out of `kept` and still holds.
    pub fn learn(&mut self, kept: &mut Vec<Site<T>>, settled: &[Site<T>]) {
        self.next_lesson = self.read.saturating_mul(LESSON_GROWTH);
        let (noted, escaped) = self.note(kept);
        if escaped >= MIN_ESCAPES.max(noted / 4) {
            self.frame = Frame::fit(kept, self.frame.columns);
            self.table = Table::new(self.frame.columns);
            self.note(kept);
            self.note(settled);
        }
        self.table.rebuild(self.frame.row_error());

        let mut survivors = Vec::with_capacity(kept.len());
        let (frame, intervals) = (&self.frame, &self.table.intervals);
        kernel::sift(self.backend, frame, intervals, &kept[..], 0..kept.len(), |i| {
            survivors.push(kept[i])
        });
        *kept = survivors;
    }

    /// Notes an even share of `sites`. Returns how many that was, and how many of those fell
    /// outside the frame.
    fn note(&mut self, sites: &[Site<T>]) -> (usize, usize) {
        let stride = 1 + sites.len() / (LESSON_POINTS_PER_COLUMN * self.frame.columns);
        let mut escaped = 0;
        for site in sites.iter().step_by(stride) {
            match self.frame.place(site.xy) {
                Some(place) => self.table.note(place),
                None => escaped += 1,
            }
        }
        (sites.len().div_ceil(stride), escaped)
    }
}

//! The sieve: Cadenas and Megson's column filter, carried over to every coordinate type and made
//! to learn as it reads.
//!
//! A [`frame`] maps the plane to a grid. A [`table`] holds, for each column, the rows that lie
//! safely inside the hull of the points seen so far. The [`kernel`] drops the points in those
//! rows, by way of a simpler shape, the [`heart`], where that holds nearly all. Survivors then
//! teach the table, at geometrically growing intervals.
//!
//! **Invariant.** Only points strictly inside the hull of earlier input are dropped. NaN and
//! infinity always survive.

mod frame;
mod heart;
mod kernel;
mod order;
mod table;

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_geom::internal::{Site, is_finite};
use hullkit_geom::{Coord, Error, Points};
pub use order::{blocks, sample, stripes};

use self::frame::Frame;
use self::heart::Heart;
use self::kernel::Kernel;
use self::table::{MAX_COLUMNS, Table};
use crate::Candidates;
use crate::fault::{NotFinite, all_finite, first_fault};
use crate::simd::Backend;

/// A lesson is due when the points read have grown by this factor.
const LESSON_GROWTH: u64 = 7;

/// A lesson draws on at most this many survivors for each column, which bounds its cost when the
/// sieve can drop nothing.
const LESSON_POINTS_PER_COLUMN: usize = 8;

/// The frame is fitted anew when at least this many of a lesson's points fall outside it, and they
/// are a quarter of all.
const MIN_ESCAPES: usize = 32;

/// The typical points that a heart is chosen by.
const PROBES: usize = 64;

/// Keeps, in input order, the points that a SIMD table cannot prove strictly inside the hull.
/// O(n), in about one read of a cloud, and right for both collinear policies.
///
/// It is the filter of the default engine. It keeps a few thousand of ten million points in a disk.
///
/// ```
/// let grid: Vec<[f32; 2]> = (0..1_000_000).map(|i| [(i % 1000) as f32, (i / 1000) as f32]).collect();
/// assert!(hullkit_filter::sieve(&grid)?.indices().len() < 10_000);
/// # Ok::<(), hullkit_filter::Error>(())
/// ```
///
/// # Errors
/// [`Error::NonFinite`] for NaN or infinity.
pub fn sieve<P: Points + ?Sized>(points: &P) -> Result<Candidates<P::Coord>, Error> {
    sieve_on(points, Backend::best())
}

/// [`sieve`] on a given back end.
pub fn sieve_on<P: Points + ?Sized>(
    points: &P,
    backend: Backend,
) -> Result<Candidates<P::Coord>, Error> {
    let (len, mut kept) = (points.len(), Vec::new());
    if len > 0 {
        let sample = sample(points, Sieve::<P::Coord>::sample_size(len));
        all_finite(&sample).map_err(|NotFinite| first_fault(points))?;
        let mut sieve = Sieve::new(&sample, len, backend);
        for block in stripes(len).flat_map(blocks) {
            sieve.sift(points, block, 0, &mut kept).map_err(|NotFinite| first_fault(points))?;
            if sieve.lesson_is_due() {
                sieve.learn(&mut kept, &[]);
            }
        }
        sieve.learn(&mut kept, &[]);
        kept.sort_unstable_by_key(|site| site.id);
    }
    Ok(Candidates::new(kept))
}

/// A filter that learns from its survivors.
#[derive(Clone, Debug)]
pub struct Sieve<T> {
    backend: Backend,
    frame: Frame<T>,
    table: Table,
    heart: Option<Heart<T>>,
    /// Typical points, to choose a heart by.
    probes: Vec<[T; 2]>,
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
        let probes =
            sample.iter().step_by(sample.len().div_ceil(PROBES)).map(|site| site.xy).collect();
        let mut sieve = Self {
            backend,
            frame,
            table,
            heart: None,
            probes,
            read,
            next_lesson: LESSON_GROWTH * read,
        };
        sieve.note(sample);
        sieve.rebuild();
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
        let len = range.len();
        let missed = self.kernel(self.heart).sift(points, range, |index| {
            let xy = points.point(index);
            finite &= is_finite(xy);
            kept.push(Site { xy, id: first_id + index as u64 });
        });
        // A heart that settles under half of the points costs more than it saves.
        if missed > len / 2 {
            self.heart = None;
        }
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
        self.rebuild();

        let mut survivors = Vec::new();
        self.kernel(None).sift(&kept[..], 0..kept.len(), |at| survivors.push(kept[at]));
        kept.clear();
        kept.append(&mut survivors);
    }

    fn rebuild(&mut self) {
        self.table.rebuild(self.frame.row_error());
        self.heart =
            Heart::fit(&self.frame, &self.table.intervals[..self.frame.columns], &self.probes);
    }

    fn kernel(&self, heart: Option<Heart<T>>) -> Kernel<'_, T> {
        Kernel { backend: self.backend, frame: self.frame, intervals: &self.table.intervals, heart }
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

//! The sieve: a filter that drops the interior points of a large cloud in about the time it takes
//! to read them. It is Cadenas and Megson's column filter, carried over to every coordinate type,
//! with a table that improves as the input is read.
//!
//! # The idea
//!
//! Lay a grid over the points. For each of its columns, store the rows that are surely inside the
//! hull of the points seen so far. A point in such a *safe cell* cannot be a vertex.
//!
//! ```text
//!          . o---o .           o  a point seen so far, and the outline through them
//!        o / # # # \           #  a safe cell
//!        | # [ # ] # o   x     [] the inner shape, which lies within the safe cells
//!        | # [ # ] # |         x  a new point outside the safe cells: a survivor
//!        o \ # # # / .
//!          . o---o
//!          columns →
//! ```
//!
//! Without any optimisation, it is:
//!
//! ```text
//! frame = a map from the plane to the grid, fitted to a sample      (frame.rs)
//! table = the safe rows of each column, from the sample's outline   (table.rs)
//! for point in input:
//!     (column, row) = frame.place(point)
//!     if row is not in table[column]:
//!         survivors.push(point)
//!     if seven times as many points have been read as at the last rebuild:
//!         add the survivors to the outline, and rebuild the table
//!         drop the survivors that are now in safe cells
//! ```
//!
//! **Invariant.** Only points strictly inside the hull of earlier input are dropped. NaN and
//! infinity always survive. `docs/exactness.md` has the proof.
//!
//! # The optimisations
//!
//! 1. **`f32` lanes** (`lanes.rs`). Points of every type are placed in `f32`, eight at a time. The
//!    table leaves a margin for that rounding, so no exact arithmetic is needed.
//! 2. **An inner shape** (`inner_shape.rs`). A table look-up for each point takes longer than
//!    reading it. A box or an ellipse inside the safe cells needs no look-up, and holds nearly all
//!    of a typical cloud, so it is tested first. A cloud with slanted sides gets a polygon
//!    (`inner_polygon.rs`), and a track a box for each few thousand points.
//! 3. **Scattered stripes** (`order.rs`). Read in order, sorted input would show a new extreme at
//!    every step, and the table would never catch up. So the input is read in stripes, spread out.
//! 4. **Four streams** (`kernel.rs`). One sequential read leaves a third of the memory bandwidth
//!    idle, so four parts of a stripe are read side by side, with prefetching.
//! 5. **Results in registers** (`kernel.rs`). The hot loops set bits, and survivors are collected
//!    afterwards. A branch on each point would be mispredicted, and a store whose address depends
//!    on a test stalls later loads where speculative store bypass is off, as in many clouds.

mod frame;
mod inner_polygon;
mod inner_shape;
mod kernel;
mod order;
mod table;

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_geom::internal::Site;
use hullkit_geom::{Coord, Error, Points};
pub use order::{blocks, sample, sampled_indices, stripes};

use self::frame::{Frame, ROWS};
use self::inner_polygon::InnerPolygon;
use self::inner_shape::InnerShape;
use self::kernel::{Inner, Kernel, KernelJob};
use self::table::{MAX_COLUMNS, Table};
use crate::Candidates;
use crate::non_finite::{NotFinite, all_finite, non_finite_error};
use crate::simd::Backend;

/// The table is rebuilt when the points read have grown by this factor. A rebuild has a fixed cost,
/// and the survivors between two rebuilds grow with the factor. At 7, the 2,048 points of the first
/// sample reach ten million in five rebuilds.
const REBUILD_GROWTH: u64 = 7;

/// A rebuild uses at most this many survivors for each column. A column keeps only its two extremes,
/// so more add little, and the limit bounds the cost when the sieve can drop nothing.
const REBUILD_POINTS_PER_COLUMN: usize = 8;

/// The frame is fitted anew when a quarter of a rebuild's points fall outside it, and at least this
/// many. That discards the table, which a few outliers do not justify.
const MIN_OUTSIDE_FRAME: usize = 32;

/// The typical points that an inner shape is chosen by. They need only tell a shape that holds most
/// of the input from one that does not.
const PROBES: usize = 64;

/// The inner polygon is taken if it holds one in this many probes more than the inner shape, and misses no more.
const PROBE_SLACK: usize = 32;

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
    sieve_with_clearance(points, Backend::best()).map(|(kept, _)| kept)
}

/// [`sieve`] on a given back end, and a distance from the hull's boundary within which it has dropped no point.
pub fn sieve_with_clearance<P: Points + ?Sized>(
    points: &P,
    backend: Backend,
) -> Result<(Candidates<P::Coord>, f64), Error> {
    let (len, mut kept, mut clearance) = (points.len(), Vec::new(), f64::INFINITY);
    if len > 0 {
        let sample = sample(points, Sieve::<P::Coord>::sample_size(len));
        all_finite(&sample).map_err(|NotFinite| non_finite_error(points))?;
        let mut sieve = Sieve::new(&sample, len, backend);
        for block in stripes(len).flat_map(blocks) {
            clearance = clearance.min(sieve.frame.clearance());
            sieve.filter(points, block, 0, &mut kept).map_err(|_| non_finite_error(points))?;
            if sieve.rebuild_is_due() {
                sieve.rebuild(&mut kept, &[]);
            }
        }
        sieve.rebuild(&mut kept, &[]);
        clearance = clearance.min(sieve.frame.clearance());
    }
    Ok((Candidates::in_input_order(kept), clearance))
}

/// The sieve's state between blocks of input.
#[derive(Clone, Debug)]
pub struct Sieve<T> {
    backend: Backend,
    frame: Frame<T>,
    table: Table,
    inner: Inner<T>,
    /// Typical points, to choose an inner shape by.
    probes: Vec<[T; 2]>,
    /// The points read so far, and the count at which the next rebuild is due.
    read: u64,
    next_rebuild: u64,
}

impl<T: Coord> Sieve<T> {
    /// The sample size that suits an input of `len` points. Each sampled point is a cache miss, so
    /// the sample is capped.
    pub fn sample_size(len: usize) -> usize {
        (4 * len.isqrt()).clamp(64, 2048)
    }

    /// A sieve for about `len` points, primed with some of them: at least one, and all finite.
    #[inline(never)]
    pub fn new(sample: &[Site<T>], len: usize, backend: Backend) -> Self {
        // More columns cost more in each rebuild, and keep fewer points. The sum is least near √n.
        let columns = len.isqrt().next_power_of_two().clamp(64, MAX_COLUMNS);
        let (frame, table) = (Frame::fit(sample, columns), Table::new(columns));
        let read = sample.len() as u64;
        let probes =
            sample.iter().step_by(sample.len().div_ceil(PROBES)).map(|site| site.xy).collect();
        let next_rebuild = REBUILD_GROWTH * read;
        let mut sieve =
            Self { backend, frame, table, inner: Inner::None, probes, read, next_rebuild };
        sieve.add_to_outline(sample);
        sieve.recompute_safe_cells();
        sieve
    }

    /// Appends the survivors among `points[range]` to `kept`, with ids counted from `first_id`
    /// at index 0. The table does not change, so truncating `kept` undoes it.
    ///
    /// # Errors
    /// If any of the points is not finite.
    pub fn filter<P: Points<Coord = T> + ?Sized>(
        &mut self,
        points: &P,
        range: Range<usize>,
        first_id: u64,
        kept: &mut Vec<Site<T>>,
    ) -> Result<(), NotFinite> {
        let (len, before) = (range.len(), kept.len());
        self.read += len as u64;
        let is_track =
            !matches!(self.inner, Inner::Shape(_)) && self.is_track(points, range.clone());
        let (kernel, first_id) = (
            self.kernel(if is_track { Inner::Boxes } else { self.inner }),
            first_id + range.start as u64,
        );
        let looked_up = points.with_range(range, KernelJob { kernel, first_id, kept });
        // An inner shape that holds under half of the points costs more than it saves.
        if looked_up > len / 2 {
            self.inner = Inner::None;
        }
        all_finite(&kept[before..])
    }

    /// Whether the points of a block move so slowly that a small box holds each stream of a section.
    fn is_track<P: Points<Coord = T> + ?Sized>(&self, points: &P, range: Range<usize>) -> bool {
        const APART: usize = 2048;
        let is_near = |at: usize| {
            let [Some(a), Some(b)] =
                [at, at + APART].map(|index| self.frame.place(points.point(index)))
            else {
                return false;
            };
            (a[0] - b[0]).abs() < (self.frame.columns / 64) as f64
                && (a[1] - b[1]).abs() < (ROWS / 64) as f64
        };
        range.len() > 4 * APART
            && (0..3).filter(|part| is_near(range.start + part * (range.len() / 4))).count() > 1
    }

    /// Whether enough has been read since the last rebuild to pay for another.
    pub fn rebuild_is_due(&self) -> bool {
        self.read >= self.next_rebuild
    }

    /// Adds `kept` to the outline, rebuilds the table, and drops from `kept` what is now in a safe
    /// cell. `earlier` are points that the caller has taken out of `kept` and still holds, which a
    /// new frame starts from too.
    #[inline(never)]
    pub fn rebuild(&mut self, kept: &mut Vec<Site<T>>, earlier: &[Site<T>]) {
        self.next_rebuild = self.read.saturating_mul(REBUILD_GROWTH);
        let (tried, outside_frame) = self.add_to_outline(kept);
        if outside_frame >= MIN_OUTSIDE_FRAME.max(tried / 4) {
            self.frame = Frame::fit(kept, self.frame.columns);
            self.table = Table::new(self.frame.columns);
            self.add_to_outline(kept);
            self.add_to_outline(earlier);
        }
        self.recompute_safe_cells();

        let survivors = self.survivors(kept);
        kept.clear();
        kept.extend(survivors);
    }

    /// Those of `sites` that are in no safe cell.
    pub fn survivors(&self, sites: &[Site<T>]) -> Vec<Site<T>> {
        // The points go through the kernel as plain pairs, so that it is not compiled for sites too.
        let pairs: Vec<[T; 2]> = sites.iter().map(|site| site.xy).collect();
        let mut survivors = Vec::new();
        self.kernel(Inner::None).filter(&pairs[..], 0, &mut survivors);
        survivors.iter_mut().for_each(|site| site.id = sites[site.id as usize].id);
        survivors
    }

    fn recompute_safe_cells(&mut self) {
        self.table.rebuild(self.frame.row_error());
        let intervals = &self.table.intervals[..self.frame.columns];
        let places = self.probes.iter().filter_map(|&probe| self.frame.place(probe));
        let mut places = Vec::from_iter(places.map(|[u, v]| [u as f32, v as f32]));
        let (shape, held) = InnerShape::fit(&self.frame, intervals, &mut places).unzip();
        // The polygon must hold more, and all but a few.
        let wanted = (held.unwrap_or(0) + places.len() / PROBE_SLACK + 1)
            .max(places.len() - places.len() / PROBE_SLACK);
        let polygon = (wanted <= places.len()).then(|| InnerPolygon::fit(intervals)).flatten();
        self.inner = match (polygon.filter(|polygon| polygon.count(&places) >= wanted), shape) {
            (Some(polygon), _) => Inner::Polygon(polygon),
            (None, Some(shape)) => Inner::Shape(shape),
            (None, None) => Inner::None,
        };
    }

    fn kernel(&self, inner: Inner<T>) -> Kernel<'_, T> {
        let Self { backend, frame, .. } = *self;
        Kernel { backend, frame, intervals: &self.table.intervals, inner }
    }

    /// Adds an evenly spaced share of `sites`. Returns how many that was, and how many of those fell
    /// outside the frame.
    fn add_to_outline(&mut self, sites: &[Site<T>]) -> (usize, usize) {
        let stride = 1 + sites.len() / (REBUILD_POINTS_PER_COLUMN * self.frame.columns);
        let mut outside_frame = 0;
        for site in sites.iter().step_by(stride) {
            match self.frame.place(site.xy) {
                Some(place) => self.table.add(place),
                None => outside_frame += 1,
            }
        }
        (sites.len().div_ceil(stride), outside_frame)
    }
}

//! The sieve's hot loops: test each point against the inner shape, and look up the rest in the table.
//!
//! The unit of work is a *pack* of 16 consecutive points, which is two SIMD vectors. A block of input
//! is cut into four equal *streams*, and pack number i comes from stream i mod 4. A *section* is up
//! to 512 packs, and takes three passes:
//!
//! 1. List the packs that have a point outside the inner shape.
//! 2. Look up the points of those packs in the table, and set a bit for each survivor.
//! 3. Collect the survivors from the bits.

use alloc::vec::Vec;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x8};
use hullkit_geom::internal::{PointsJob, Site};
use hullkit_geom::{Coord, Points};

use super::frame::{Frame, ROWS};
use super::inner_shape::InnerShape;
use super::table::{Intervals, MAX_COLUMNS};
use crate::bits::for_each_bit;
use crate::lanes::{LANES, ROUNDER};
use crate::memory::{STREAMS, prefetch_into};
use crate::simd::Backend;

/// The points in a pack. A test of the inner shape ends in one branch-free reduction, which two
/// vectors can share. With more, one outside point would send more of its neighbours to the table.
const PACK: usize = 2 * LANES;

/// The packs in a section: 128 KiB of `f64` points, so that the second pass finds them in the L2
/// cache.
const SECTION: usize = 512;

/// The packs whose cells are all computed before any is looked up, so that the stores have finished
/// by the time that the look-ups load them.
const GROUP: usize = 4;

/// The points in one pack from each stream.
const ROUND: usize = STREAMS * PACK;

/// How many points ahead each stream is prefetched. At a few nanoseconds for a point of each stream,
/// that covers the latency of memory.
const AHEAD: usize = 192;

#[derive(Clone, Copy)]
pub(super) struct Kernel<'a, T> {
    pub backend: Backend,
    pub frame: Frame<T>,
    pub intervals: &'a Intervals,
    /// It is tested first. The table is then only for the packs that it does not hold whole.
    pub inner: Option<InnerShape<T>>,
}

/// [`Kernel::filter`], to be compiled once for each kind of storage.
pub(super) struct KernelJob<'a, T> {
    pub kernel: Kernel<'a, T>,
    pub first_id: u64,
    pub kept: &'a mut Vec<Site<T>>,
}

impl<T: Coord> PointsJob<T> for KernelJob<'_, T> {
    type Output = usize;

    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) -> usize {
        self.kernel.filter(points, self.first_id, self.kept)
    }
}

/// Where a section's packs lie in the input.
#[derive(Clone, Copy)]
struct Section {
    start: usize,
    /// The distance between the streams.
    stream: usize,
}

impl Section {
    #[inline(always)]
    fn first(self, pack: usize) -> usize {
        self.start + pack % STREAMS * self.stream + pack / STREAMS * PACK
    }

    #[inline(always)]
    fn read<P: Points + ?Sized>(self, points: &P, pack: usize) -> [[P::Coord; 2]; PACK] {
        points.run(self.first(pack))
    }

    #[inline(always)]
    fn prefetch_after<P: Points + ?Sized>(self, points: &P, pack: usize) {
        points.cache_lines(self.first(pack) + AHEAD, PACK, prefetch_into::<2>);
    }
}

impl<T: Coord> Kernel<'_, T> {
    /// Appends each point that is not proven interior to `kept`, in any order, with ids counted from
    /// `first_id`. Returns how many points were looked up in the table.
    #[inline(never)]
    pub fn filter<P: Points<Coord = T> + ?Sized>(
        self,
        points: &P,
        first_id: u64,
        kept: &mut Vec<Site<T>>,
    ) -> usize {
        let mut keep =
            |index: usize| kept.push(Site { xy: points.point(index), id: first_id + index as u64 });
        let stream = if self.backend.is_scalar() { 0 } else { points.len() / ROUND * PACK };
        let (mut packs, mut marks, mut looked_up) = ([0; SECTION], [[0; PACK / LANES]; SECTION], 0);
        for done in (0..stream).step_by(SECTION / STREAMS * PACK) {
            let section = Section { start: done, stream };
            let len = ((stream - done) / PACK * STREAMS).min(SECTION);
            let len = self.mark(points, section, &mut packs[..len], &mut marks);
            marks[len..len.next_multiple_of(GROUP)].fill([0; _]);
            let marks = marks[..len.next_multiple_of(GROUP)].as_flattened();
            for_each_bit(marks, |bit| keep(section.first(packs[bit / PACK].into()) + bit % PACK));
            looked_up += len * PACK;
        }
        let rest = stream * STREAMS..points.len();
        rest.filter(|&index| !self.is_interior(points.point(index))).for_each(keep);
        looked_up
    }

    /// The scalar form, for the points that do not fill a round and for the scalar back end.
    #[inline(always)]
    pub fn is_interior(&self, point: [T; 2]) -> bool {
        self.frame.place(point).is_some_and(|[u, v]| {
            let cell = |at: f64, cells: usize| (at + (cells / 2) as f64 + 0.5) as u32;
            let interval = self.intervals[cell(u, self.frame.columns) as usize];
            cell(v, ROWS).wrapping_sub(interval & 0xffff) < interval >> 16
        })
    }

    /// Passes 1 and 2. Lists the packs that need the table at the front of `packs`, and returns
    /// their number. Sets a bit of `marks` for each of their points that survives.
    #[inline(never)]
    fn mark<P: Points<Coord = T> + ?Sized>(
        self,
        points: &P,
        section: Section,
        packs: &mut [u16],
        marks: &mut [Marks; SECTION],
    ) -> usize {
        dispatch!(self.backend.level(), simd => {
            let len = match self.inner {
                None => packs.iter_mut().zip(0..).map(|(slot, pack)| *slot = pack).count(),
                Some(shape) => not_held(points, section, packs, #[inline(always)] |runs| shape.holds_all::<_, P>(simd, runs)),
            };
            // The table takes whole groups, so the last group is padded with pack 0.
            packs[len..len.next_multiple_of(GROUP)].fill(0);
            self.by_table(simd, points, section, &packs[..len.next_multiple_of(GROUP)], marks);
            len
        })
    }

    /// Pass 2. It has no branch on the data.
    #[inline(always)]
    fn by_table<S: Simd, P: Points<Coord = T> + ?Sized>(
        self,
        simd: S,
        points: &P,
        section: Section,
        packs: &[u16],
        marks: &mut [Marks],
    ) {
        let Frame { offsets, shear, columns } = self.frame;
        let (to_column, to_row) = (ROUNDER + (columns / 2) as f32, ROUNDER + (ROWS / 2) as f32);
        let mut cells = [[[[0; LANES]; 2]; PACK / LANES]; GROUP];
        for (packs, marks) in packs.chunks_exact(GROUP).zip(marks.chunks_exact_mut(GROUP)) {
            for (&pack, cells) in packs.iter().zip(&mut cells) {
                if self.inner.is_none() {
                    section.prefetch_after(points, pack.into());
                }
                for (run, [columns, rows]) in
                    section.read(points, pack.into()).as_chunks().0.iter().zip(cells)
                {
                    let (u, w) = offsets.load::<S, P>(simd, run);
                    let column = (u + to_column).bitcast::<u32x8<S>>() - ROUNDER.to_bits();
                    column.min(MAX_COLUMNS as u32 - 1).store_array(columns);
                    ((u.mul_add(shear, w) + to_row).bitcast::<u32x8<S>>() - ROUNDER.to_bits())
                        .store_array(rows);
                }
            }
            // Reading the columns back from memory is faster than extracting them from registers.
            core::hint::black_box(&mut cells);
            for ([columns, rows], mark) in cells.as_flattened().iter().zip(marks.as_flattened_mut())
            {
                let interval = u32x8::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| self.intervals[columns[lane] as usize % MAX_COLUMNS],
                );
                let above_first = u32x8::load_array_ref(simd, rows) - (interval & 0xffff);
                *mark = above_first.simd_ge(interval >> 16).to_bitmask() as u8;
            }
        }
    }
}

/// A bit for each point of a pack.
type Marks = [u8; PACK / LANES];

/// Pass 1. Lists the packs that fail a test, given their points, at the front of `packs`. Returns
/// their number.
#[inline(always)]
fn not_held<P: Points + ?Sized>(
    points: &P,
    section: Section,
    packs: &mut [u16],
    holds: impl Fn(&[[[P::Coord; 2]; LANES]]) -> bool,
) -> usize {
    // The results gather in a register. A store that waits on one would stall the next pack's
    // loads where speculative store bypass is off, as it is on many cloud machines.
    let mut missed = [[0; 8]; SECTION / 64];
    for (start, word) in (0..packs.len()).step_by(64).zip(&mut missed) {
        let (rounds, mut bits) = (start / STREAMS..packs.len().min(start + 64) / STREAMS, 0_u64);
        for round in rounds {
            for pack in round * STREAMS..(round + 1) * STREAMS {
                section.prefetch_after(points, pack);
                let holds = holds(section.read(points, pack).as_chunks().0);
                bits |= u64::from(!holds) << (pack % 64);
            }
        }
        *word = bits.to_le_bytes();
    }
    let mut len = 0;
    for_each_bit(
        missed.as_flattened(),
        #[inline(always)]
        |pack| {
            packs[len] = pack as u16;
            len += 1;
        },
    );
    len
}

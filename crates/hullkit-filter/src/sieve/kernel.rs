//! The hot loops: find each point's place in the grid, and test it against the heart or the table.

use core::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x8};
use hullkit_geom::{Coord, Points};

use super::frame::{Frame, ROWS};
use super::heart::Heart;
use super::table::{Intervals, MAX_COLUMNS};
use crate::bits::for_each_bit;
use crate::lanes::LANES;
use crate::memory::{STREAMS, prefetch};
use crate::simd::Backend;

/// Turns between looks at what the heart missed, few enough that those are still in the L2 cache.
const SECTION: usize = 512;

/// Turns whose cells are all computed before any is looked up.
const GROUP: usize = 4;

/// Points that the kernel takes from one stream before it turns to the next.
const TURN: usize = 2 * LANES;

/// Points to a round of all streams.
const ROUND: usize = STREAMS * TURN;

/// How many points ahead the kernel prefetches in each stream.
const AHEAD: usize = 96;

/// Adding this to an `f32` of magnitude under 2^22 rounds it to an integer, which then stands in
/// the sum's low bits. Any other value, NaN included, leaves bits far from `ROUNDER`'s.
const ROUNDER: f32 = (3 << 22) as f32;

#[derive(Clone, Copy)]
pub(super) struct Kernel<'a, T> {
    pub backend: Backend,
    pub frame: Frame<T>,
    pub intervals: &'a Intervals,
    /// If given, it is tested first, and the table only for the turns that it does not hold whole.
    pub heart: Option<Heart<T>>,
}

/// Where a section's turns lie. It reads [`STREAMS`] parts of the input side by side.
#[derive(Clone, Copy)]
struct Section {
    start: usize,
    /// The distance between the parts.
    stream: usize,
}

impl Section {
    #[inline(always)]
    fn first(self, turn: usize) -> usize {
        self.start + turn % STREAMS * self.stream + turn / STREAMS * TURN
    }

    #[inline(always)]
    fn read<P: Points + ?Sized>(self, points: &P, turn: usize) -> [[P::Coord; 2]; TURN] {
        points.run(self.first(turn))
    }

    #[inline(always)]
    fn prefetch_after<P: Points + ?Sized>(self, points: &P, turn: usize) {
        points.cache_lines(self.first(turn) + AHEAD, TURN, prefetch);
    }
}

impl<T: Coord> Kernel<'_, T> {
    /// Calls `keep` with each index in `range` whose point is not proven interior, in any order.
    /// Returns how many points went to the table.
    pub fn sift<P: Points<Coord = T> + ?Sized>(
        self,
        points: &P,
        range: Range<usize>,
        mut keep: impl FnMut(usize),
    ) -> usize {
        let stream = if self.backend.is_scalar() { 0 } else { range.len() / ROUND * TURN };
        let (mut turns, mut marks, mut looked_up) = ([0; SECTION], [[0; TURN / LANES]; SECTION], 0);
        for done in (0..stream).step_by(SECTION / STREAMS * TURN) {
            let section = Section { start: range.start + done, stream };
            let len = ((stream - done) / TURN * STREAMS).min(SECTION);
            let len = self.mark(points, section, &mut turns[..len], &mut marks);
            marks[len..len.next_multiple_of(GROUP)].fill([0; _]);
            let marks = marks[..len.next_multiple_of(GROUP)].as_flattened();
            for_each_bit(marks, |bit| keep(section.first(turns[bit / TURN].into()) + bit % TURN));
            looked_up += len * TURN;
        }
        let rest = range.start + stream * STREAMS..range.end;
        rest.filter(|&index| !self.is_interior(points.point(index))).for_each(keep);
        looked_up
    }

    /// The scalar back end.
    #[inline(always)]
    fn is_interior(&self, point: [T; 2]) -> bool {
        self.frame.place(point).is_some_and(|[u, v]| {
            let cell = |at: f64, cells: usize| (at + (cells / 2) as f64 + 0.5) as u32;
            let interval = self.intervals[cell(u, self.frame.columns) as usize];
            cell(v, ROWS).wrapping_sub(interval & 0xffff) < interval >> 16
        })
    }

    /// Lists the section's turns that need the table at the front of `turns`, and returns their
    /// number. Sets a bit of `marks` for each of their points that survives it.
    #[inline(never)]
    fn mark<P: Points<Coord = T> + ?Sized>(
        self,
        points: &P,
        section: Section,
        turns: &mut [u16],
        marks: &mut [Marks; SECTION],
    ) -> usize {
        dispatch!(self.backend.level(), simd => {
            let len = match self.heart {
                Some(heart) => beyond_heart(simd, heart, points, section, turns),
                None => turns.iter_mut().zip(0..).map(|(slot, turn)| *slot = turn).count(),
            };
            // The table takes whole groups, so the first turn fills the last one.
            turns[len..len.next_multiple_of(GROUP)].fill(0);
            self.by_table(simd, points, section, &turns[..len.next_multiple_of(GROUP)], marks);
            len
        })
    }

    /// It has no branch on the data.
    #[inline(always)]
    fn by_table<S: Simd, P: Points<Coord = T> + ?Sized>(
        self,
        simd: S,
        points: &P,
        section: Section,
        turns: &[u16],
        marks: &mut [Marks],
    ) {
        let Frame { offsets, shear, columns } = self.frame;
        let (to_column, to_row) = (ROUNDER + (columns / 2) as f32, ROUNDER + (ROWS / 2) as f32);
        let mut cells = [[[[0; LANES]; 2]; TURN / LANES]; GROUP];
        for (turns, marks) in turns.chunks_exact(GROUP).zip(marks.chunks_exact_mut(GROUP)) {
            for (&turn, cells) in turns.iter().zip(&mut cells) {
                if self.heart.is_none() {
                    section.prefetch_after(points, turn.into());
                }
                for (run, [columns, rows]) in
                    section.read(points, turn.into()).as_chunks().0.iter().zip(cells)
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

/// A bit for each point of a turn.
type Marks = [u8; TURN / LANES];

/// Lists the turns with a point outside the heart at the front of `turns`, and returns their
/// number.
#[inline(always)]
fn beyond_heart<S: Simd, P: Points + ?Sized>(
    simd: S,
    heart: Heart<P::Coord>,
    points: &P,
    section: Section,
    turns: &mut [u16],
) -> usize {
    // The verdicts gather in a register. A store that waits on one would stall the next turn's
    // loads where speculative store bypass is off, as it is on many cloud machines.
    let mut missed = [[0; 8]; SECTION / 64];
    for (start, word) in (0..turns.len()).step_by(64).zip(&mut missed) {
        let (rounds, mut bits) = (start / STREAMS..turns.len().min(start + 64) / STREAMS, 0_u64);
        for round in rounds {
            for turn in round * STREAMS..(round + 1) * STREAMS {
                section.prefetch_after(points, turn);
                let holds = heart.holds_all::<S, P>(simd, section.read(points, turn).as_chunks().0);
                bits |= u64::from(!holds) << (turn % 64);
            }
        }
        *word = bits.to_le_bytes();
    }
    let mut len = 0;
    for_each_bit(
        missed.as_flattened(),
        #[inline(always)]
        |turn| {
            turns[len] = turn as u16;
            len += 1;
        },
    );
    len
}

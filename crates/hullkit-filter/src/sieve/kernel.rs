//! The hot loops: find each point's place in the grid, and test it against the heart or the table.

use core::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, u32x8};
use hullkit_geom::{Coord, Points};

use super::frame::{Frame, ROWS};
use super::heart::Heart;
use super::table::{Intervals, MAX_COLUMNS};
use crate::compact::{compact, for_each_bit};
use crate::lanes::LANES;
use crate::memory::{STREAMS, prefetch};
use crate::simd::Backend;

/// Points between looks at what was missed, few enough that those are still in the L2 cache.
const SECTION: usize = 8192;

/// Points that the kernel takes from one stream before it turns to the next.
const TURN: usize = 2 * LANES;

/// Points to a round of all streams.
const ROUND: usize = STREAMS * TURN;

/// How many points ahead the kernel prefetches in each stream.
const AHEAD: usize = 96;

/// Adding this to an `f32` of magnitude under 2^22 rounds it to an integer, which then stands in
/// the sum's low bits. Any other value, NaN included, leaves bits far from `ROUNDER`'s.
const ROUNDER: f32 = (3 << 22) as f32;

/// The same for `f64`.
const WIDE_ROUNDER: f64 = (3_u64 << 51) as f64;

#[derive(Clone, Copy)]
pub(super) struct Kernel<'a, T> {
    pub backend: Backend,
    pub frame: &'a Frame<T>,
    pub intervals: &'a Intervals,
    /// If given, it is tested first, and the table only for what it misses.
    pub heart: Option<Heart>,
}

impl<T: Coord> Kernel<'_, T> {
    /// Calls `keep` with each index in `range` whose point is not proven interior, in any order.
    /// Returns how many points the heart missed.
    pub fn sift<P: Points<Coord = T> + ?Sized>(
        self,
        points: &P,
        range: Range<usize>,
        mut keep: impl FnMut(usize),
    ) -> usize {
        let stream = if self.backend.is_scalar() { 0 } else { range.len() / ROUND * TURN };
        let (mut marks, mut found, mut missed) = ([0; SECTION / LANES], [0; SECTION], 0);
        for done in (0..stream).step_by(SECTION / STREAMS) {
            let reader = Reader { frame: *self.frame, points, start: range.start + done, stream };
            let turns = (stream - done).min(SECTION / STREAMS) / TURN;
            let marks = &mut marks[..turns * ROUND / LANES];
            self.mark(Reader { ..reader }, marks);

            let mut len = 0;
            for_each_bit(marks, |bit| {
                found[len] = bit as u16;
                len += 1;
            });
            let mut found = &mut found[..len];
            let index = |bit: &u16| {
                let (turn, within) = (usize::from(*bit) / TURN, usize::from(*bit) % TURN);
                reader.first(turn / STREAMS, turn % STREAMS) + within
            };
            if self.heart.is_some() {
                missed += found.len();
                found = compact(found, |bit| !self.is_interior(points.point(index(bit))));
            }
            found.iter().map(index).for_each(&mut keep);
        }
        let rest = range.start + stream * STREAMS..range.end;
        rest.filter(|&index| !self.is_interior(points.point(index))).for_each(keep);
        missed
    }

    /// The scalar back end.
    #[inline(always)]
    fn is_interior(self, point: [T; 2]) -> bool {
        let ([u, v], within) = self.frame.locate(point);
        let cell =
            |at: f64, cells: usize| (at + (WIDE_ROUNDER + (cells / 2) as f64)).to_bits() as u32;
        let interval = self.intervals[cell(u, self.frame.columns) as usize % MAX_COLUMNS];
        within & (cell(v, ROWS).wrapping_sub(interval & 0xffff) < interval >> 16)
    }

    /// Sets a bit of `marks` for each point that fails the test, in the order of reading.
    #[inline(never)]
    fn mark<P: Points<Coord = T> + ?Sized>(self, reader: Reader<'_, P>, marks: &mut [u8]) {
        let marks = marks.as_chunks_mut().0.as_chunks_mut().0;
        dispatch!(self.backend.level(), simd => match self.heart {
            Some(heart) if heart.is_ellipse => reader.by_heart::<_, true>(simd, heart, marks),
            Some(heart) => reader.by_heart::<_, false>(simd, heart, marks),
            None => reader.by_table(simd, self.intervals, marks),
        });
    }
}

/// A bit for each point of a round.
type Marks = [[u8; TURN / LANES]; STREAMS];

/// Reads [`STREAMS`] parts of the input side by side. Neither loop has a branch on the data.
struct Reader<'a, P: Points + ?Sized> {
    frame: Frame<P::Coord>,
    points: &'a P,
    start: usize,
    /// The distance between the parts.
    stream: usize,
}

impl<P: Points + ?Sized> Reader<'_, P> {
    #[inline(always)]
    fn first(&self, round: usize, stream: usize) -> usize {
        self.start + stream * self.stream + round * TURN
    }

    /// The columns and rows of one turn's points, from the grid's centre.
    #[inline(always)]
    fn places<S: Simd>(&self, simd: S, round: usize, stream: usize) -> [(f32x8<S>, f32x8<S>); 2] {
        let first = self.first(round, stream);
        self.points.cache_lines(first + AHEAD, TURN, prefetch);
        let points = self.points.run::<TURN>(first);
        let runs = points.as_chunks().0;
        let (front, back) =
            (self.frame.offsets.load(simd, &runs[0]), self.frame.offsets.load(simd, &runs[1]));
        let shear = self.frame.shear;
        [(front.0, front.0.mul_add(shear, front.1)), (back.0, back.0.mul_add(shear, back.1))]
    }

    #[inline(always)]
    fn by_heart<S: Simd, const ELLIPSE: bool>(self, simd: S, heart: Heart, marks: &mut [Marks]) {
        let contains = heart.test::<S, ELLIPSE>();
        for (round, marks) in marks.iter_mut().enumerate() {
            for (stream, marks) in marks.iter_mut().enumerate() {
                for ((u, v), mark) in self.places(simd, round, stream).into_iter().zip(marks) {
                    *mark = !(contains(u, v).to_bitmask() as u8);
                }
            }
        }
    }

    #[inline(always)]
    fn by_table<S: Simd>(self, simd: S, intervals: &Intervals, marks: &mut [Marks]) {
        let to_column = ROUNDER + (self.frame.columns / 2) as f32;
        let to_row = ROUNDER + (ROWS / 2) as f32;
        let mut cells = [[[[0; LANES]; 2]; TURN / LANES]; STREAMS];
        for (round, marks) in marks.iter_mut().enumerate() {
            for (stream, cells) in cells.iter_mut().enumerate() {
                for ((u, v), [columns, rows]) in
                    self.places(simd, round, stream).into_iter().zip(cells)
                {
                    let column = (u + to_column).bitcast::<u32x8<S>>() - ROUNDER.to_bits();
                    column.min(MAX_COLUMNS as u32 - 1).store_array(columns);
                    ((v + to_row).bitcast::<u32x8<S>>() - ROUNDER.to_bits()).store_array(rows);
                }
            }
            // Reading the columns back from memory is faster than extracting them from registers.
            core::hint::black_box(&mut cells);
            for ([columns, rows], mark) in cells.as_flattened().iter().zip(marks.as_flattened_mut())
            {
                let interval = u32x8::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| intervals[columns[lane] as usize % MAX_COLUMNS],
                );
                let above_first = u32x8::load_array_ref(simd, rows) - (interval & 0xffff);
                *mark = above_first.simd_ge(interval >> 16).to_bitmask() as u8;
            }
        }
    }
}

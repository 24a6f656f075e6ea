//! The hot loop: find each point's cell, and look the cell up.

use core::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x8};
use hullkit_geom::{Coord, Points};

use super::frame::{Frame, ROWS};
use super::table::{Intervals, MAX_COLUMNS};
use crate::lanes::{LANES, for_each_bit};
use crate::simd::{Backend, prefetch};

/// Points to a call of the kernel. Its survivors are copied out while they are still in cache.
pub const BLOCK: usize = 2048;

/// Points whose cells are all computed before any is looked up.
const GROUP: usize = 64;

/// How many points ahead the kernel prefetches.
const AHEAD: usize = 192;

/// Adding this to an `f32` of magnitude under 2^22 rounds it to an integer, which then stands in
/// the sum's low bits. Any other value, NaN included, leaves bits far from `ROUNDER`'s.
const ROUNDER: f32 = (3 << 22) as f32;

/// Calls `keep` with each index in `range` whose point the table does not prove interior.
pub(super) fn sift<P: Points + ?Sized>(
    backend: Backend,
    frame: &Frame<P::Coord>,
    intervals: &Intervals,
    points: &P,
    range: Range<usize>,
    mut keep: impl FnMut(usize),
) {
    let mut start = range.start;
    while !backend.is_scalar() && range.end - start >= GROUP {
        let len = (range.end - start).min(BLOCK) / GROUP * GROUP;
        let marks = &mut [0; BLOCK / LANES][..len / LANES];
        dispatch!(backend.level(), simd => mark(simd, *frame, intervals, points, start, marks));
        for_each_bit(marks, |bit| keep(start + bit));
        start += len;
    }
    (start..range.end)
        .filter(|&index| !is_interior(frame, intervals, points.point(index)))
        .for_each(keep);
}

/// The scalar back end.
#[inline(always)]
fn is_interior<T: Coord>(frame: &Frame<T>, intervals: &Intervals, point: [T; 2]) -> bool {
    frame.place(point).is_some_and(|[u, v]| {
        let interval = intervals[(u + (frame.columns / 2) as f64 + 0.5) as usize];
        let row = (v + (ROWS / 2) as f64 + 0.5) as u32;
        row.wrapping_sub(interval & 0xffff) < interval >> 16
    })
}

/// Sets a bit of `marks` for each survivor from `start` on. It has no branch on the data.
#[inline(always)]
fn mark<S: Simd, P: Points + ?Sized>(
    simd: S,
    frame: Frame<P::Coord>,
    intervals: &Intervals,
    points: &P,
    start: usize,
    marks: &mut [u8],
) {
    let (to_column, to_row) = (ROUNDER + (frame.columns / 2) as f32, ROUNDER + (ROWS / 2) as f32);
    let mut columns = [[0; LANES]; GROUP / LANES];
    let mut rows = [[0; LANES]; GROUP / LANES];
    for (group, marks) in marks.as_chunks_mut::<{ GROUP / LANES }>().0.iter_mut().enumerate() {
        let start = start + group * GROUP;
        for i in 0..GROUP / LANES {
            points.cache_lines(start + i * LANES + AHEAD, LANES, prefetch);
            let (u, w) = frame.offsets.load(simd, &points.run(start + i * LANES));
            let column = (u + to_column).bitcast::<u32x8<S>>() - ROUNDER.to_bits();
            let row =
                (u.mul_add(frame.shear, w) + to_row).bitcast::<u32x8<S>>() - ROUNDER.to_bits();
            column.min(MAX_COLUMNS as u32 - 1).store_array(&mut columns[i]);
            row.store_array(&mut rows[i]);
        }
        core::hint::black_box(&mut columns);
        for i in 0..GROUP / LANES {
            let interval = u32x8::from_fn(
                simd,
                #[inline(always)]
                |lane| intervals[columns[i][lane] as usize % MAX_COLUMNS],
            );
            let above_first = u32x8::load_array(simd, rows[i]) - (interval & 0xffff);
            marks[i] = above_first.simd_ge(interval >> 16).to_bitmask() as u8;
        }
    }
}

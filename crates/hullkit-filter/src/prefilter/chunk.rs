//! Points as `f32` offsets, in *runs* of 8 and *stretches* of 32, with a mark on each that is not yet dropped.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8};
use hullkit_geom::internal::{PointsJob, set_bits};
use hullkit_geom::{Coord, Points};

use crate::lanes::{LANES, Offsets};
use crate::memory::prefetch;
use crate::simd::Backend;

/// All x, then all y. The last runs of a chunk overlap those before them.
pub(super) type Run = [[f32; LANES]; 2];

pub(super) const RUNS: usize = 4;
pub(super) type Stretch = [Run; RUNS];
pub(super) const STRETCH: usize = RUNS * LANES;

/// Up to this many stretches need no allocation, which would show in their time.
const SHORT: usize = 8;

/// Converted, this many points fit the L1 cache.
const CHUNK: usize = 2048;

/// How many points ahead the input is prefetched.
const AHEAD: usize = 256;

#[inline(always)]
pub(super) fn start_of_run(run: usize, len: usize) -> usize {
    (run * LANES).min(len - LANES)
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, [xs, ys]: &Run) -> (f32x8<S>, f32x8<S>) {
    (f32x8::load_array_ref(simd, xs), f32x8::load_array_ref(simd, ys))
}

/// A convex region of places that are safely inside the hull.
pub(super) trait Region {
    /// A bit for each point that it holds. It holds no NaN.
    fn holds<S: Simd>(&self, simd: S, stretch: &Stretch) -> u32;
}

/// Memory for a chunk.
#[derive(Clone, Debug, Default)]
pub(super) struct Memory {
    short: Option<([Stretch; SHORT], [u32; SHORT])>,
    long: (Vec<Stretch>, Vec<u32>),
}

impl Memory {
    /// A chunk of at least one run, all marked.
    #[inline]
    pub fn convert<P: Points + ?Sized>(
        &mut self,
        points: &P,
        range: Range<usize>,
        offsets: Offsets<P::Coord>,
        backend: Backend,
    ) -> Chunk<'_> {
        let chunk = self.chunk(range.len());
        points.with_range(
            range,
            Convert { backend, offsets, runs: chunk.stretches.as_flattened_mut() },
        );
        chunk
    }

    /// Runs `filter` on `range` a chunk at a time, and visits the indices that stay marked: all, without offsets.
    #[inline]
    pub fn in_chunks<P: Points + ?Sized>(
        &mut self,
        points: &P,
        range: Range<usize>,
        offsets: Option<Offsets<P::Coord>>,
        backend: Backend,
        filter: &dyn Fn(&mut Chunk<'_>),
        mut visit: impl FnMut(usize),
    ) {
        let Some(offsets) = offsets.filter(|_| range.len() >= LANES && !backend.is_scalar()) else {
            return range.for_each(visit);
        };
        let mut start = range.start;
        while start < range.end {
            // The last chunk takes in what would be too short for another.
            let end = if range.end - start < CHUNK + LANES { range.end } else { start + CHUNK };
            let mut chunk = self.convert(points, start..end, offsets, backend);
            filter(&mut chunk);
            chunk.for_each_marked(|at| visit(start + at));
            start = end;
        }
    }

    fn chunk(&mut self, len: usize) -> Chunk<'_> {
        let count = len.div_ceil(STRETCH);
        let (stretches, marks) = if count <= SHORT {
            let (stretches, marks) = self.short.get_or_insert_default();
            (&mut stretches[..count], &mut marks[..count])
        } else {
            if self.long.1.len() < count {
                self.long = (vec![Stretch::default(); count], vec![0; count]);
            }
            (&mut self.long.0[..count], &mut self.long.1[..count])
        };
        marks.fill(u32::MAX);
        Chunk { stretches, marks, len }
    }
}

pub(super) struct Chunk<'a> {
    pub stretches: &'a mut [Stretch],
    /// A bit for each point of each stretch.
    pub marks: &'a mut [u32],
    pub len: usize,
}

impl Chunk<'_> {
    /// Whether stretches are typically far smaller than `size` on each axis, as in a track or a contour.
    #[inline(always)]
    pub fn has_small_stretches(&self, size: [f32; 2]) -> bool {
        let steps = |axis: usize| {
            self.probes()
                .map(|stretch| (stretch[0][axis][0] - stretch[RUNS - 1][axis][0]).abs())
                .sum::<f32>()
        };
        steps(0) / size[0] + steps(1) / size[1] < 2.0
    }

    /// Eight stretches from all over the chunk.
    #[inline(always)]
    pub fn probes(&self) -> impl Iterator<Item = &Stretch> {
        (0..8).map(|probe| &self.stretches[(2 * probe + 1) * self.stretches.len() / 16])
    }

    /// Unmarks each stretch whose bounding box has its corners in `region`.
    #[inline(always)]
    pub fn unmark_stretches<S: Simd>(&mut self, simd: S, region: &impl Region) {
        for (stretches, marks) in self.stretches.chunks(LANES).zip(self.marks.chunks_mut(LANES)) {
            let (mut sides, mut sum) =
                ([[f32x8::splat(simd, 0.0); LANES]; 4], f32x8::splat(simd, 0.0));
            for (at, stretch) in stretches.iter().enumerate().take(LANES) {
                let (x, y) = load(simd, &stretch[0]);
                let ([mut left, mut right, mut bottom, mut top], mut part) = ([x, x, y, y], x * y);
                for run in &stretch[1..] {
                    let (x, y) = load(simd, run);
                    [left, right, bottom, top] =
                        [left.min(x), right.max(x), bottom.min(y), top.max(y)];
                    part = x.mul_add(y, part);
                }
                sum += part;
                [sides[0][at], sides[1][at], sides[2][at], sides[3][at]] =
                    [left, -right, bottom, -top];
            }
            let [left, right] = [least(sides[0]).to_array(), (-least(sides[1])).to_array()];
            let [bottom, top] = [least(sides[2]).to_array(), (-least(sides[3])).to_array()];
            let held =
                region.holds(simd, &[[left, bottom], [left, top], [right, bottom], [right, top]]);
            // `min` and `max` may have lost a NaN.
            let held = if sum.is_nan().any_true() {
                0
            } else {
                held & held >> 8 & held >> 16 & held >> 24
            };
            for (at, marks) in marks.iter_mut().enumerate() {
                *marks = (held >> at & 1).wrapping_sub(1);
            }
        }
    }

    /// Unmarks each point in `region`.
    #[inline(always)]
    pub fn unmark_points<S: Simd>(&mut self, simd: S, region: &impl Region) {
        for (stretch, marks) in self.stretches.iter().zip(self.marks.iter_mut()) {
            if *marks != 0 {
                *marks = !region.holds(simd, stretch);
            }
        }
    }

    /// Visits the position of each marked point, in order.
    #[inline(always)]
    pub fn for_each_marked(self, mut visit: impl FnMut(usize)) {
        // An overlapping run's marks move to their places, and those beyond it are cleared.
        if let Some(last) = self.marks.get_mut(self.len / STRETCH) {
            let (whole, rest) = (self.len % STRETCH / LANES * LANES, self.len % LANES);
            *last = *last & ((1 << whole) - 1) | (*last >> whole & 0xff) >> (LANES - rest) << whole;
        }
        for (at, pair) in self.marks.chunks(2).enumerate() {
            let word =
                u64::from(pair.get(1).map_or(0, |&high| high)) << STRETCH | u64::from(pair[0]);
            set_bits(word).for_each(|bit| visit(2 * STRETCH * at + bit));
        }
    }
}

/// The least lane of each of eight vectors.
#[inline(always)]
fn least<S: Simd>([a, b, c, d, e, f, g, h]: [f32x8<S>; LANES]) -> f32x8<S> {
    halve(halve(halve(a, b), halve(c, d)), halve(halve(e, f), halve(g, h)))
}

/// The lesser of each pair of lanes, of one vector and then another.
#[inline(always)]
fn halve<S: Simd>(a: f32x8<S>, b: f32x8<S>) -> f32x8<S> {
    let (even, odd) = a.deinterleave(b);
    even.min(odd)
}

struct Convert<'a, T> {
    backend: Backend,
    offsets: Offsets<T>,
    runs: &'a mut [Run],
}

impl<T: Coord> PointsJob<T> for Convert<'_, T> {
    type Output = ();

    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) {
        dispatch!(self.backend.level(), simd => convert(simd, points, self.offsets, self.runs));
    }
}

#[inline(always)]
fn convert<S: Simd, P: Points + ?Sized>(
    simd: S,
    points: &P,
    offsets: Offsets<P::Coord>,
    runs: &mut [Run],
) {
    let len = points.len();
    for (run, [xs, ys]) in runs.iter_mut().enumerate() {
        points.cache_lines(run * LANES + AHEAD, LANES, prefetch);
        let (x, y) = offsets.load::<_, P>(simd, &points.run(start_of_run(run, len)));
        x.store_array(xs);
        y.store_array(ys);
    }
}

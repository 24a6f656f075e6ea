//! Points as `f32` offsets, in *runs* of 8 and *stretches* of 32, with a mark on each that is not yet dropped.

use core::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8};
use hullkit_geom::internal::{PointsJob, set_bits};
use hullkit_geom::{Coord, Points};
use smallvec::SmallVec;

use crate::lanes::{LANES, Offsets};
use crate::memory::prefetch;
use crate::simd::Backend;

/// All x, then all y.
pub(super) type Run = [[f32; LANES]; 2];

pub(super) const RUNS: usize = 4;
pub(super) type Stretch = [Run; RUNS];
pub(super) const STRETCH: usize = RUNS * LANES;

/// Up to this many stretches need no allocation, which would show in their time. Longer input is converted in
/// chunks of as many, so that each is tested while the next arrives from memory.
const SHORT: usize = 8;

/// How many points ahead the input is prefetched.
pub(super) const AHEAD: usize = 256;

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, [xs, ys]: &Run) -> (f32x8<S>, f32x8<S>) {
    (f32x8::load_array_ref(simd, xs), f32x8::load_array_ref(simd, ys))
}

/// Places that are safely inside the hull.
pub(super) trait Region {
    /// A bit for each point that it holds. It holds no NaN.
    fn holds<S: Simd>(&self, simd: S, stretch: &Stretch) -> u32;
}

/// The index of a stretch's first point, and a bit for each of its points that is marked.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    pub start: usize,
    pub bits: u32,
}

/// The points that a filter has not dropped. They include all that are NaN or infinite.
#[derive(Clone, Debug, Default)]
pub struct Survivors(pub(super) SmallVec<[Marks; SHORT]>);

impl Survivors {
    /// Marks all of `range`, and returns whether its stretches are whole. The last then overlaps the points before it.
    pub(super) fn mark(&mut self, range: Range<usize>) -> bool {
        let (whole, rest) = (range.len() / STRETCH, range.len() % STRETCH);
        self.0.clear();
        self.0.reserve(whole + usize::from(rest > 0));
        self.0.extend(
            (0..whole).map(|at| Marks { start: range.start + at * STRETCH, bits: u32::MAX }),
        );
        if rest > 0 {
            let overlap = if range.end >= STRETCH { STRETCH - rest } else { 0 };
            self.0.push(Marks {
                start: range.end - rest - overlap,
                bits: ((1 << rest) - 1) << overlap,
            });
        }
        range.end >= STRETCH
    }

    /// Their number.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.0.iter().map(|marks| marks.bits.count_ones() as usize).sum()
    }

    /// Visits the index of each, in order.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        // Two stretches share a loop, whose end is mispredicted.
        let mut rest = &self.0[..];
        while let [first, others @ ..] = rest {
            let second = others.first().map_or(Marks { start: 0, bits: 0 }, |second| *second);
            let starts = [first.start, second.start];
            for bit in set_bits(u64::from(second.bits) << STRETCH | u64::from(first.bits)) {
                visit(starts[bit / STRETCH % 2] + bit % STRETCH);
            }
            rest = others.get(1..).unwrap_or_default();
        }
    }
}

/// Some stretches, converted.
#[derive(Clone, Debug, Default)]
pub(super) struct Chunk(pub SmallVec<[Stretch; SHORT]>);

impl Chunk {
    /// Takes these whole stretches of the points, in place of those that it had.
    #[inline]
    pub fn convert<P: Points + ?Sized>(
        &mut self,
        points: &P,
        marks: &[Marks],
        offsets: Offsets<P::Coord>,
        backend: Backend,
    ) {
        self.0.clear();
        self.0.reserve(marks.len());
        points.with_range(0..points.len(), Convert { backend, offsets, marks, chunk: self });
    }

    /// Converts and filters any number of whole stretches, a chunk at a time.
    pub fn filter<P: Points + ?Sized>(
        &mut self,
        points: &P,
        marks: &mut [Marks],
        offsets: Offsets<P::Coord>,
        backend: Backend,
        filter: &dyn Fn(&Self, &mut [Marks]),
    ) {
        for marks in marks.chunks_mut(SHORT) {
            self.convert(points, marks, offsets, backend);
            filter(self, marks);
        }
    }

    /// Unmarks each point in `region`.
    #[inline(always)]
    pub fn unmark<S: Simd>(&self, simd: S, region: &impl Region, marks: &mut [Marks]) {
        for (stretch, marks) in self.0.iter().zip(marks) {
            if marks.bits != 0 {
                marks.bits &= !region.holds(simd, stretch);
            }
        }
    }
}

struct Convert<'a, T> {
    backend: Backend,
    offsets: Offsets<T>,
    marks: &'a [Marks],
    chunk: &'a mut Chunk,
}

impl<T: Coord> Convert<'_, T> {
    #[inline(always)]
    fn all<S: Simd, P: Points<Coord = T> + ?Sized>(self, simd: S, points: &P) {
        for &Marks { start, .. } in self.marks {
            points.cache_lines(start + AHEAD, STRETCH, prefetch);
            let mut stretch = Stretch::default();
            for (run, [xs, ys]) in stretch.iter_mut().enumerate() {
                let (x, y) = self.offsets.load::<_, P>(simd, &points.run(start + run * LANES));
                (*xs, *ys) = (x.to_array(), y.to_array());
            }
            self.chunk.0.push(stretch);
        }
    }
}

impl<T: Coord> PointsJob<T> for Convert<'_, T> {
    type Output = ();

    #[inline(never)]
    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) {
        dispatch!(self.backend.level(), simd => self.all(simd, points));
    }
}

//! Lets heavy generic code be compiled once for each way of storing points, and not once for each
//! type that wraps that storage.
//!
//! `Vec<P>`, `[P; 5]`, `Box<[P]>` and a group in a batch are all different types, and the engine
//! takes seconds to compile for each. Code that is written as a [`PointsJob`], and started with
//! [`Points::with_range`], sees every one of them as a `[P]`.

use core::ops::Range;

use crate::Points;

/// A closure that is generic over the type of its points.
pub trait PointsJob<T> {
    /// Its result.
    type Output;

    /// Runs it.
    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) -> Self::Output;
}

/// A range of other points, with indices that count from its start.
#[derive(Debug)]
pub struct Window<'a, P: ?Sized> {
    points: &'a P,
    start: usize,
    len: usize,
}

impl<'a, P: ?Sized> Window<'a, P> {
    /// `range` must lie within `points`.
    #[inline(always)]
    pub fn new(points: &'a P, range: Range<usize>) -> Self {
        Self { points, start: range.start, len: range.len() }
    }
}

impl<P: Points + ?Sized> Points for Window<'_, P> {
    type Coord = P::Coord;

    const IS_PLANAR: bool = P::IS_PLANAR;

    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn point(&self, index: usize) -> [P::Coord; 2] {
        self.points.point(self.start + index)
    }

    #[inline(always)]
    fn run<const N: usize>(&self, start: usize) -> [[P::Coord; 2]; N] {
        self.points.run(self.start + start)
    }

    #[inline(always)]
    fn cache_lines(&self, start: usize, len: usize, visit: impl Fn(*const u8)) {
        self.points.cache_lines(self.start + start, len, visit);
    }

    #[inline(always)]
    fn with_range<J: PointsJob<P::Coord>>(&self, range: Range<usize>, job: J) -> J::Output {
        self.points.with_range(self.start + range.start..self.start + range.end, job)
    }
}

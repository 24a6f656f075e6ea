//! A sequence of points: how hullkit reads its input in place.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::point::{Point, is_finite};
use crate::{Coord, Error};

/// An indexed sequence of points: the input of every hull function.
///
/// Slices, arrays and vectors of any [`Point`] implement it, and so does [`XySlices`].
/// Implement it for other storage, such as a strided buffer.
pub trait Points {
    /// The type of all coordinates.
    type Coord: Coord;

    /// Whether x and y are stored apart, which decides how they load fastest.
    #[doc(hidden)]
    const IS_PLANAR: bool = false;

    /// The number of points.
    fn len(&self) -> usize;

    /// The point at `index`, which is less than `len()`. It must give the same answer each time.
    fn point(&self, index: usize) -> [Self::Coord; 2];

    /// Whether there are no points.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// `N` consecutive points, behind one bounds check where the storage allows.
    #[doc(hidden)]
    #[inline(always)]
    fn run<const N: usize>(&self, start: usize) -> [[Self::Coord; 2]; N] {
        fill(|i| self.point(start + i))
    }

    /// Calls `visit` with an address in each cache line of `len` points from `start`, which may
    /// lie past the end. The addresses are prefetch hints, never read through.
    #[doc(hidden)]
    #[inline(always)]
    fn cache_lines(&self, _start: usize, _len: usize, _visit: impl Fn(*const u8)) {}

    /// Runs `job` on the points in `range`, as the plainest type that can stand for them.
    #[doc(hidden)]
    #[inline(always)]
    fn with_range<J: PointsJob<Self::Coord>>(&self, range: Range<usize>, job: J) -> J::Output {
        job.run(&Window::new(self, range))
    }
}

/// `core::array::from_fn`, but sure to be inlined into a SIMD kernel.
#[inline(always)]
fn fill<T: Coord, const N: usize>(point: impl Fn(usize) -> [T; 2]) -> [[T; 2]; N] {
    let mut run = [[T::default(); 2]; N];
    for (i, slot) in run.iter_mut().enumerate() {
        *slot = point(i);
    }
    run
}

#[inline(always)]
fn visit_cache_lines<E>(slice: &[E], start: usize, len: usize, visit: &impl Fn(*const u8)) {
    const CACHE_LINE: usize = 64;
    let first = slice.as_ptr().wrapping_add(start).cast::<u8>();
    let step = size_of::<E>().max(CACHE_LINE);
    for line in 0..(len * size_of::<E>()).div_ceil(step) {
        visit(first.wrapping_add(line * step));
    }
}

macro_rules! impl_points_for_slices {
    ($([$($generics:tt)*] $t:ty;)*) => {$(
        impl<P: Point, $($generics)*> Points for $t {
            type Coord = P::Coord;

            #[inline(always)]
            fn len(&self) -> usize {
                <[P]>::len(self)
            }

            #[inline(always)]
            fn point(&self, index: usize) -> [P::Coord; 2] {
                self[index].to_xy()
            }

            #[inline(always)]
            fn run<const N: usize>(&self, start: usize) -> [[P::Coord; 2]; N] {
                let run = &self[start..][..N];
                fill(|i| run[i].to_xy())
            }

            #[inline(always)]
            fn cache_lines(&self, start: usize, len: usize, visit: impl Fn(*const u8)) {
                visit_cache_lines::<P>(self, start, len, &visit);
            }

            #[inline(always)]
            fn with_range<J: PointsJob<P::Coord>>(&self, range: Range<usize>, job: J) -> J::Output {
                job.run(&self[range])
            }
        }
    )*};
}

impl_points_for_slices! {
    [] [P];
    [] &[P];
    [] Vec<P>;
    [] Box<[P]>;
    [const LEN: usize] [P; LEN];
}

/// Points stored as one slice of x and one of y.
///
/// ```
/// use hullkit_geom::{Points, XySlices};
///
/// let points = XySlices::new(&[0, 4, 2], &[0, 0, 3])?;
/// assert_eq!(points.point(2), [2, 3]);
/// # Ok::<(), hullkit_geom::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct XySlices<'a, T> {
    x: &'a [T],
    y: &'a [T],
}

impl<'a, T: Coord> XySlices<'a, T> {
    /// Pairs `x[i]` with `y[i]`, without copying.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn new(x: &'a [T], y: &'a [T]) -> Result<Self, Error> {
        if x.len() == y.len() {
            Ok(Self { x, y })
        } else {
            Err(Error::LengthMismatch { x: x.len(), y: y.len() })
        }
    }
}

impl<T: Coord> Points for XySlices<'_, T> {
    type Coord = T;

    const IS_PLANAR: bool = true;

    #[inline(always)]
    fn len(&self) -> usize {
        self.x.len()
    }

    #[inline(always)]
    fn point(&self, index: usize) -> [T; 2] {
        [self.x[index], self.y[index]]
    }

    #[inline(always)]
    fn run<const N: usize>(&self, start: usize) -> [[T; 2]; N] {
        let (x, y) = (&self.x[start..][..N], &self.y[start..][..N]);
        fill(|i| [x[i], y[i]])
    }

    #[inline(always)]
    fn cache_lines(&self, start: usize, len: usize, visit: impl Fn(*const u8)) {
        visit_cache_lines(self.x, start, len, &visit);
        visit_cache_lines(self.y, start, len, &visit);
    }

    #[inline(always)]
    fn with_range<J: PointsJob<T>>(&self, range: Range<usize>, job: J) -> J::Output {
        job.run(&XySlices { x: &self.x[range.clone()], y: &self.y[range] })
    }
}

/// A closure that is generic over the type of its points.
///
/// `Vec<P>`, `[P; 5]`, `Box<[P]>` and a group in a batch are all different types, and the engine
/// takes seconds to compile for each. Code that is written as a job, and started with
/// [`Points::with_range`], sees every one of them as a `[P]`, and is compiled once.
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

/// Fails with the lowest index of a point that is not finite.
pub fn check_finite<P: Points + ?Sized>(points: &P) -> Result<(), Error> {
    match (0..points.len()).find(|&index| !is_finite(points.point(index))) {
        Some(index) => Err(Error::NonFinite { index }),
        None => Ok(()),
    }
}

//! Filters that are built from the hull of a sample, and drop what they can prove to be no vertex of any larger hull.

mod chords;
mod crowd;
mod scale_free;
mod word;

use alloc::boxed::Box;
use core::ops::Range;

use hullkit_geom::internal::Site;
use hullkit_geom::{Collinear, Coord, Points};

use self::chords::{Chords, TakeHull};
use self::scale_free::ScaleFree;
use crate::simd::Backend;

/// One of the filters by a sample, the quicker first.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "a batch's groups must need no allocation")]
pub enum Sampled {
    /// Each edge in `f64`, for points at several scales, repeated, or exactly on a line.
    ScaleFree(ScaleFree),
    /// A table in exact integers, for points that crowd along slanted edges or in a thin ring.
    Chords(Box<Chords>),
}

impl Sampled {
    /// The indices of points that are about furthest in 16 directions, among a sample of at least one point. Their hull
    /// covers more of a cloud than that of a hundred random points, and needs no sort to find.
    pub fn extremes<P: Points + ?Sized>(points: &P, backend: Backend) -> [usize; 16] {
        word::extremes(points, backend)
    }

    /// The scale-free filter for a hull of input points, which must have their real ids. `probes` are a few more
    /// points, which show where the input crowds.
    pub fn scale_free<T: Coord>(
        hull: &[Site<T>],
        probes: &[Site<T>],
        collinear: Collinear,
        backend: Backend,
    ) -> Self {
        Self::ScaleFree(ScaleFree::new(hull, probes, collinear, backend))
    }

    /// The chord filter for `len` points like those of a finite sample, which is not empty.
    pub fn chords<T: Coord>(
        sample: &[Site<T>],
        len: usize,
        collinear: Collinear,
        take_hull: TakeHull,
    ) -> Self {
        Self::Chords(Box::new(Chords::new(sample, len, collinear, take_hull)))
    }

    /// Visits, in order, each index in `range` whose point may be a vertex or is not finite. `least_id` gives the
    /// lowest id in a range of indices.
    #[inline]
    pub fn filter<P: Points + ?Sized>(
        &mut self,
        points: &P,
        range: Range<usize>,
        least_id: impl Fn(Range<usize>) -> u64,
        backend: Backend,
        keep: impl FnMut(usize),
    ) {
        match self {
            Self::ScaleFree(filter) => filter.filter(points, range, least_id, backend, keep),
            Self::Chords(filter) => filter.filter(points, range, backend, keep),
        }
    }
}

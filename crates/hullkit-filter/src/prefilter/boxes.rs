//! The bounding box of each stretch. Along a track, a contour or a scan line it is small, and its four corners
//! settle 32 points that need never be converted.

use alloc::vec::Vec;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use hullkit_geom::internal::PointsJob;
use hullkit_geom::{Coord, Points};

use super::chunk::{AHEAD, Marks, RUNS, Region, STRETCH, Stretch, Survivors};
use crate::lanes::{LANES, Offsets};
use crate::memory::prefetch;
use crate::simd::Backend;

/// The corners of eight boxes to a stretch, with a box in each lane. Spare lanes hold the origin.
#[derive(Clone, Debug, Default)]
pub(super) struct Boxes(pub Vec<Stretch>);

impl Boxes {
    /// Takes the boxes of these whole stretches.
    #[inline]
    pub fn measure<P: Points + ?Sized>(
        &mut self,
        points: &P,
        marks: &[Marks],
        offsets: Offsets<P::Coord>,
        backend: Backend,
    ) {
        self.0.clear();
        self.0.resize(marks.len().div_ceil(LANES), Stretch::default());
        points
            .with_range(0..points.len(), Measure { backend, offsets, marks, corners: &mut self.0 });
    }

    /// The position of the box with the corner of this number.
    pub fn with_corner(number: usize) -> usize {
        number / STRETCH * LANES + number % LANES
    }

    /// Removes each stretch whose box has its corners in `region`, and so inside the hull.
    #[inline(always)]
    pub fn settle<S: Simd>(&self, simd: S, region: &impl Region, survivors: &mut Survivors) {
        let (all, mut len) = (&mut survivors.0[..], 0);
        for (first, corners) in (0..).step_by(LANES).zip(&self.0) {
            let held = region.holds(simd, corners);
            let held = held & held >> 8 & held >> 16 & held >> 24;
            for at in first..all.len().min(first + LANES) {
                all[len] = all[at];
                len += (!held >> (at - first) & 1) as usize;
            }
        }
        survivors.0.truncate(len);
    }
}

struct Measure<'a, T> {
    backend: Backend,
    offsets: Offsets<T>,
    marks: &'a [Marks],
    corners: &'a mut [Stretch],
}

impl<T: Coord> Measure<'_, T> {
    #[inline(always)]
    fn all<S: Simd, P: Points<Coord = T> + ?Sized>(self, simd: S, points: &P) {
        for (at, &Marks { start, .. }) in self.marks.iter().enumerate() {
            points.cache_lines(start + AHEAD, STRETCH, prefetch);
            let [left, bottom, right, top] = self.offsets.extent::<S, P, RUNS>(simd, points, start);
            let corners = [[left, bottom], [left, top], [right, bottom], [right, top]];
            for ([xs, ys], [x, y]) in self.corners[at / LANES].iter_mut().zip(corners) {
                [xs[at % LANES], ys[at % LANES]] = [x, y];
            }
        }
    }
}

impl<T: Coord> PointsJob<T> for Measure<'_, T> {
    type Output = ();

    #[inline(never)]
    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) {
        dispatch!(self.backend.level(), simd => self.all(simd, points));
    }
}

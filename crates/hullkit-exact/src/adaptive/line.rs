//! The line filter, for points on a straight line, or too near one for `f32` to tell them from it.
//!
//! It shears the plane, exactly, until the line is level. Points with no residual are then on the line, and the
//! others form an ordinary cloud for the prefilter.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use hullkit_filter::internal::{Backend, Prefilter, Shear, all_finite, sampled_indices};
use hullkit_geom::internal::{Arithmetic, Site, estimate_cross, set_bits};
use hullkit_geom::{Collinear, Coord, Points, XySlices};

use super::Engine;
use super::finish::Finisher;

/// Points are near a line if they are within this share of its length.
const NEAR: f64 = 1.0 / (1 << 20) as f64;

/// Points are sheared this many at a time.
const CHUNK: usize = 1024;
const WORD: usize = 64;

#[derive(Clone)]
pub(super) struct LineFilter {
    shear: Shear,
    backend: Backend,
    /// The hull of a sample, sheared.
    ring: Vec<Site<f64>>,
    /// Its first and last point on the line, unless there are none or collinear points are kept.
    segment: Option<[Site<f64>; 2]>,
}

impl LineFilter {
    /// A filter for these points, if they are near a line and it drops most. Three points rule out nearly
    /// all other input.
    #[inline]
    pub fn new<P: Points + ?Sized>(points: &P, engine: Engine) -> Option<Self> {
        let len = points.len();
        let [a, b, c] = [points.point(0), points.point(len / 3), points.point(len / 3 * 2)];
        let (twice_area, _) = estimate_cross(a, b, a, c);
        let size = |axis: usize| b[axis].minus(a[axis]).abs() + c[axis].minus(a[axis]).abs();
        if twice_area.abs() > NEAR * size(0) * size(1) {
            return None;
        }
        let indices = sampled_indices(len, (2 * len.isqrt()).min(2048));
        Self::from_sample(&Vec::from_iter(indices.map(|index| Site::at(points, index))), engine)
    }

    fn from_sample<T: Coord>(sample: &[Site<T>], engine: Engine) -> Option<Self> {
        all_finite(sample).ok()?;
        let (shear, mut along, mut residuals) =
            (Shear::fit(sample), vec![0.0; sample.len()], vec![0.0; sample.len()]);
        shear.apply(sample, 0, engine.backend, &mut along, &mut residuals);
        if residuals.iter().any(|residual| residual.abs() > NEAR * shear.length) {
            return None;
        }
        let sheared = sample
            .iter()
            .zip(along.into_iter().zip(residuals))
            .map(|(site, xy)| Site { xy: xy.into(), id: site.id });
        let mut ring = Vec::from_iter(sheared.filter(|site| site.xy[1].is_finite()));
        let on_line = || {
            ring.iter()
                .copied()
                .filter(|site| site.xy[1] == 0.0 && engine.collinear == Collinear::Drop)
        };
        let last = on_line().reduce(|last, site| if site.xy[0] > last.xy[0] { site } else { last });
        let segment = on_line().min_by(Site::order).zip(last).map(<[_; 2]>::from);
        // On a line, the sample's hull would be of no use, and its predicates slow. And a residual is rounded by its
        // own size, which the prefilter's margin covers only if that hull reaches the line.
        let level = ring.iter().filter(|site| site.xy[1] == 0.0).count();
        if level == 0 || level == ring.len() {
            ring.clear();
        }
        Finisher::default()
            .replace_with_hull(&mut ring, Engine { collinear: Collinear::Drop, ..engine });

        // It is tried on the second half of the sample, as if the segment's ends had come before that.
        let earlier = segment.map(|ends| ends.map(|end| Site { id: 0, ..end }));
        let filter = Self { shear, backend: engine.backend, ring, segment: earlier };
        let (half, mut kept) = (sample.len() / 2, 0);
        filter.filter(sample, half..sample.len(), true, &mut |_| kept += 1);
        (kept <= half / 2 + filter.ring.len()).then_some(Self { segment, ..filter })
    }

    /// Visits, in order, each index in `range` whose point may be a vertex or is not finite. Repeats of a vertex
    /// are dropped only if `ids_ascend` with the indices.
    pub fn filter<P: Points + ?Sized>(
        &self,
        points: &P,
        range: Range<usize>,
        ids_ascend: bool,
        keep: &mut dyn FnMut(usize),
    ) {
        let (mut along, mut residuals) =
            (vec![0.0; range.len().min(CHUNK)], vec![0.0; range.len().min(CHUNK)]);
        let (mut kept, mut prefilter) = (Vec::new(), Prefilter::default());
        let between = |first: usize| self.between(if ids_ascend { first as u64 } else { 0 });
        for start in range.clone().step_by(CHUNK) {
            let len = CHUNK.min(range.end - start);
            let (along, residuals) = (&mut along[..len], &mut residuals[..len]);
            self.shear.apply(points, start, self.backend, along, residuals);
            if self.ring.is_empty() {
                for (first, (along, residuals)) in
                    (start..).step_by(WORD).zip(along.chunks(WORD).zip(residuals.chunks(WORD)))
                {
                    let between = between(first);
                    let others = self.backend.run(
                        #[inline(always)]
                        move || not_on(between, along, residuals),
                    );
                    set_bits(others).for_each(|bit| keep(first + bit));
                }
            } else if let Ok(sheared) = XySlices::new(along, residuals) {
                prefilter.by_hull(&self.ring, &sheared, 0..len, self.backend, |at| at, &mut kept);
                let between = between(start);
                kept.drain(..)
                    .filter(|&at| !is_on(between, along[at], residuals[at]))
                    .for_each(|at| keep(start + at));
            }
        }
    }

    /// The least and the greatest place on the line that is no vertex, for a point from index `first` on.
    fn between(&self, first: u64) -> [f64; 2] {
        let Some([low, high]) = self.segment else { return [1.0, 0.0] };
        [
            if low.id < first { low.xy[0] } else { low.xy[0].next_up() },
            if high.id < first { high.xy[0] } else { high.xy[0].next_down() },
        ]
    }
}

#[inline(always)]
fn is_on([low, high]: [f64; 2], along: f64, residual: f64) -> bool {
    (residual == 0.0) & (low <= along) & (along <= high)
}

/// A bit for each of up to [`WORD`] points that is not on that part of the line. It vectorises.
#[inline(always)]
fn not_on(between: [f64; 2], along: &[f64], residuals: &[f64]) -> u64 {
    let mut bits = 0;
    for bit in 0..along.len().min(residuals.len()) {
        bits |= u64::from(!is_on(between, along[bit], residuals[bit])) << bit;
    }
    bits
}

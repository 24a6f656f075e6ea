//! The line filter, for points on a straight line, or too near one for `f32` to tell them from it.
//!
//! It shears the plane, exactly, until the line is level. The points then form an ordinary cloud for the
//! prefilter. Its top and bottom edges, or the line itself, can be crowded, and there equal residuals settle a point.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use hullkit_filter::internal::{Backend, Outline, Prefilter, Shear, all_finite, sampled_indices};
use hullkit_geom::internal::{Arithmetic, Site, estimate_cross, set_bits};
use hullkit_geom::{Collinear, Coord, Points, XySlices};

use super::Engine;
use super::finish::Finisher;

/// Points are near a line if they are within this share of its length.
const NEAR: f64 = 1.0 / (1 << 20) as f64;

/// Points are sheared this many at a time.
const CHUNK: usize = 1024;
const WORD: usize = 64;

pub(super) struct LineFilter {
    shear: Shear,
    backend: Backend,
    /// The hull of a sample, sheared, if it is of use.
    outline: Option<Outline<f64>>,
    /// The sample's lowest points and its highest, which on a line are the same.
    edges: [Option<Edge>; 2],
}

/// The first and last of some sheared points with one exact residual.
#[derive(Clone, Copy)]
struct Edge([Site<f64>; 2]);

impl Edge {
    fn at(level: f64, sites: &[Site<f64>]) -> Option<Self> {
        let mut on_it = sites.iter().filter(|site| site.xy[1] == level && Shear::is_exact(level));
        let [mut first, mut last] = [*on_it.next()?; 2];
        for &site in on_it {
            if site.xy[0] < first.xy[0] {
                first = site;
            } else if site.xy[0] > last.xy[0] {
                last = site;
            }
        }
        Some(Self([first, last]))
    }

    /// Its part that has no vertex, for a point from index `first` on: the residual, and the least and the greatest place.
    fn inner(edge: Option<Self>, first: u64) -> [f64; 3] {
        let Some(Self([low, high])) = edge else { return [f64::NAN; 3] };
        [
            low.xy[1],
            if low.id < first { low.xy[0] } else { low.xy[0].next_up() },
            if high.id < first { high.xy[0] } else { high.xy[0].next_down() },
        ]
    }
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
        Self::from_sample(
            &Vec::from_iter(indices.map(|index| Site::at(points, index))),
            len,
            engine,
        )
    }

    #[inline(never)]
    fn from_sample<T: Coord>(sample: &[Site<T>], len: usize, engine: Engine) -> Option<Self> {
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
        let edges = [f64::min, f64::max].map(|extreme| {
            let level = ring.iter().map(|site| site.xy[1]).reduce(extreme)?;
            Edge::at(level, &ring).filter(|_| engine.collinear == Collinear::Drop)
        });
        // On a line, the sample's hull would be of no use, and its predicates slow. And a residual is rounded by its
        // own size, which the prefilter's margin covers only if that hull reaches the line.
        let level = ring.iter().filter(|site| site.xy[1] == 0.0).count();
        if level == 0 || level == ring.len() {
            ring.clear();
        }
        Finisher::default()
            .replace_with_hull(&mut ring, Engine { collinear: Collinear::Drop, ..engine });

        let outline = (!ring.is_empty()).then(|| Outline::new(&ring, len));

        // It is tried on the second half of the sample, as if the edges' ends had come before that.
        let earlier = edges.map(|edge| Some(Edge(edge?.0.map(|end| Site { id: 0, ..end }))));
        let filter = Self { shear, backend: engine.backend, outline, edges: earlier };
        let (half, mut kept) = (sample.len() / 2, 0);
        filter.filter(sample, half..sample.len(), true, &mut |_| kept += 1);
        (kept <= half / 2 + ring.len()).then_some(Self { edges, ..filter })
    }

    /// Visits, in order, each index in `range` whose point may be a vertex or is not finite. Repeats of a vertex
    /// are dropped only if `ids_ascend` with the indices.
    #[inline(never)]
    pub fn filter<P: Points + ?Sized>(
        &self,
        points: &P,
        range: Range<usize>,
        ids_ascend: bool,
        keep: &mut dyn FnMut(usize),
    ) {
        let (mut along, mut residuals) =
            (vec![0.0; range.len().min(CHUNK)], vec![0.0; range.len().min(CHUNK)]);
        let mut prefilter = Prefilter::default();
        let inner = |side: usize, first: usize| {
            Edge::inner(self.edges[side], if ids_ascend { first as u64 } else { 0 })
        };
        for start in range.clone().step_by(CHUNK) {
            let len = CHUNK.min(range.end - start);
            let (along, residuals) = (&mut along[..len], &mut residuals[..len]);
            self.shear.apply(points, start, self.backend, along, residuals);
            if let (Some(outline), Ok(sheared)) = (&self.outline, XySlices::new(along, residuals)) {
                let (bottom, top) = (inner(0, start), inner(1, start));
                prefilter.by_outline(outline, &sheared, self.backend, &mut |survivors| {
                    survivors.for_each(|at| {
                        if !(is_on(bottom, along[at], residuals[at])
                            | is_on(top, along[at], residuals[at]))
                        {
                            keep(start + at);
                        }
                    })
                });
                continue;
            }
            for (first, (along, residuals)) in
                (start..).step_by(WORD).zip(along.chunks(WORD).zip(residuals.chunks(WORD)))
            {
                let line = inner(0, first);
                let others = self.backend.run(
                    #[inline(always)]
                    move || not_on(line, along, residuals),
                );
                set_bits(others).for_each(|bit| keep(first + bit));
            }
        }
    }
}

#[inline(always)]
fn is_on([level, low, high]: [f64; 3], along: f64, residual: f64) -> bool {
    (residual == level) & (low <= along) & (along <= high)
}

/// A bit for each of up to [`WORD`] points that is not on that part of the line. It vectorises.
#[inline(always)]
fn not_on(line: [f64; 3], along: &[f64], residuals: &[f64]) -> u64 {
    let mut bits = 0;
    for bit in 0..along.len().min(residuals.len()) {
        bits |= u64::from(!is_on(line, along[bit], residuals[bit])) << bit;
    }
    bits
}

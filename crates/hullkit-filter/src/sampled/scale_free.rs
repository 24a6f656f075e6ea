//! The filter without a scale. The other filters lay one grid or one `f32` frame over all points, and a tight cloud
//! with a far outlier then falls into a cell or two. This one tests each point against every edge of a small hull in
//! `f64`, with a margin that follows the size of the point's own coordinates.
//!
//! ```text
//! for point in input:
//!     drop it if it is safely above every lower edge, and safely below every upper edge
//!     drop it if it equals a corner that has a lower id
//!     drop it if it is exactly on an edge, between the ends
//! ```
//!
//! The last two tests are made only where a probe has shown a [`Crowd`]. `docs/exactness.md` has the argument for the
//! margin.

use core::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8};
use hullkit_geom::internal::{Site, set_bits};
use hullkit_geom::{Collinear, Coord, Points};
use smallvec::SmallVec;

use super::crowd::{Crowd, through_origin};
use super::word::{WORD, Word};
use crate::lanes::LANES;
use crate::memory::prefetch;
use crate::simd::Backend;

/// A larger hull is thinned to this many corners. Each costs two instructions for a vector of points.
const MAX_CORNERS: usize = 48;

/// The margin, as a share of the point's y and of the terms of a line's intercept: 32 roundings, where the error is
/// under 16.
const MARGIN: f64 = 16.0 * f64::EPSILON;

#[derive(Debug)]
pub struct ScaleFree {
    /// The slope and intercept of each lower edge, and of each upper edge turned upside down.
    lines: [SmallVec<[[f64; 2]; MAX_CORNERS / 2]>; 2],
    /// The open range of x over which those lines bound the hull, and no product overflows.
    across: [f64; 2],
    crowds: SmallVec<[Crowd; 4]>,
}

impl ScaleFree {
    /// There are at most 64 `probes`.
    pub(super) fn new<T: Coord>(
        hull: &[Site<T>],
        probes: &[Site<T>],
        collinear: Collinear,
        backend: Backend,
    ) -> Self {
        // A larger integer would be rounded, or another would be rounded to it.
        let is_exact = |value: f64| !T::IS_INTEGER || value.abs() < (1_u64 << 53) as f64;
        let mut corners = SmallVec::<[_; MAX_CORNERS + 1]>::new();
        for site in hull.iter().step_by(hull.len().div_ceil(MAX_CORNERS).max(1)) {
            let xy = site.xy.map(T::to_f64);
            corners
                .extend((is_exact(xy[0]) && is_exact(xy[1])).then_some(Site { xy, id: site.id }));
        }
        corners.extend(corners.first().copied());

        let mut filter =
            Self { lines: Default::default(), across: [0.0; 2], crowds: SmallVec::new() };
        let (mut left, mut right, mut steepest) = (f64::MAX, f64::MIN, 1.0_f64);
        for edge in corners.windows(2).filter(|edge| edge[0].xy[0] != edge[1].xy[0]) {
            let (from, to) = (edge[0].xy, edge[1].xy);
            let (side, sign) = if from[0] < to[0] { (0, 1.0) } else { (1, -1.0) };
            let line = line_above([from[0], sign * from[1]], [to[0], sign * to[1]]);
            (left, right, steepest) =
                (left.min(from[0]), right.max(from[0]), steepest.max(line[0].abs()));
            filter.lines[side].push(line);
        }
        let reach = f64::MAX / 2.0 / steepest;
        filter.across = [left.max(-reach), right.min(reach)];

        let mut kept = 0_u64;
        filter.filter(probes, 0..probes.len(), |_| 0, backend, |at| kept |= 1 << at);
        for probe in
            set_bits(kept).map(|at| Site { xy: probes[at].xy.map(T::to_f64), id: probes[at].id })
        {
            if !filter.crowds.iter().any(|crowd| crowd.is_near(probe.xy)) {
                let mut crowds = corners
                    .windows(2)
                    .filter_map(|edge| Crowd::at(probe, edge[0], edge[1], collinear));
                filter.crowds.extend(crowds.next());
            }
        }
        filter
    }

    #[inline]
    pub(super) fn filter<P: Points + ?Sized>(
        &mut self,
        points: &P,
        range: Range<usize>,
        least_id: impl Fn(Range<usize>) -> u64,
        backend: Backend,
        mut keep: impl FnMut(usize),
    ) {
        let word = &mut Word::new();
        for first in range.clone().step_by(WORD) {
            let part = first..range.end.min(first + WORD);
            points.cache_lines(first + 2 * WORD, WORD, prefetch);
            word.load(points, part.clone(), backend);
            let mut kept = !self.inside(word, backend) & u64::MAX >> (WORD - part.len());
            for crowd in &mut self.crowds {
                let least_id =
                    |places: Range<usize>| least_id(first + places.start..first + places.end);
                kept &= !crowd.dropped(word, kept, (least_id, part.len()), backend);
            }
            set_bits(kept).for_each(|at| keep(first + at));
        }
    }

    /// A bit for each point that is proven to be strictly inside. NaN and infinity are not.
    fn inside(&self, word: &Word, backend: Backend) -> u64 {
        dispatch!(backend.level(), simd => {
            let mut inside = 0;
            // Two vectors share each edge's loads.
            for first in (0..WORD).step_by(2 * LANES) {
                let points = [word.lanes(simd, first), word.lanes(simd, first + LANES)];
                let xs = [points[0].0, points[1].0];
                let (floor, ceiling) = (highest(simd, &self.lines[0], xs), highest(simd, &self.lines[1], xs));
                for (half, (x, y)) in points.into_iter().enumerate() {
                    let margin = y.abs() * -MARGIN;
                    let is_inside = x.simd_gt(self.across[0])
                        & x.simd_lt(self.across[1])
                        & (margin + y).simd_gt(floor[half])
                        & (margin - y).simd_gt(ceiling[half]);
                    inside |= is_inside.to_bitmask() << (first + half * LANES);
                }
            }
            inside
        })
    }
}

/// The greatest height of some lines at each x.
#[inline(always)]
fn highest<S: Simd>(simd: S, lines: &[[f64; 2]], x: [f64x8<S>; 2]) -> [f64x8<S>; 2] {
    let mut most = [f64x8::splat(simd, f64::MIN); 2];
    for &[slope, intercept] in lines {
        most = [
            most[0].max(x[0].mul_add(slope, intercept)),
            most[1].max(x[1].mul_add(slope, intercept)),
        ];
    }
    most
}

/// The slope and intercept of an edge's line, raised by its share of the margin. Where those would underflow or
/// overflow, it is the level line through the higher end, which is above the edge too.
fn line_above(from: [f64; 2], to: [f64; 2]) -> [f64; 2] {
    let level = [0.0, from[1].max(to[1])];
    // Between nodata values of both signs, neither end is near the points.
    let [from, to] = through_origin(from, to);
    let slope = (to[1] - from[1]) / (to[0] - from[0]);
    // The margin follows the size of the end that the line is drawn through, so that is the smaller end.
    let size = |[x, y]: [f64; 2]| y.abs() + (slope * x).abs();
    let [x, y] = if size(from) < size(to) { from } else { to };
    if slope.is_normal() && size([x, y]) < f64::MAX / 4.0 {
        [slope, y - slope * x + (MARGIN * size([x, y]) + f64::MIN_POSITIVE)]
    } else {
        level
    }
}

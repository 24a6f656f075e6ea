//! The prefilter's polygon: input points that are about furthest in 8 or 16 directions.
//!
//! **Certificate.** A point strictly left of every edge of a closed polygon is strictly inside the
//! hull of its corners, whatever they are. Each edge's test has a tolerance above the rounding of
//! the corners, the point and the test itself.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, u32x8};

use super::Prefilter;
use super::chunk::{Chunk, Region, STRETCH, Stretch, load, start_of_run};
use crate::lanes::LANES;
use crate::simd::Backend;

/// In shares of the reach, offsets are off by 2^-21 and corners by 2^-24. Making an edge and testing against
/// it add under twenty roundings of 2^-24: under 2^-18 in all.
const TOLERANCE: f32 = 1.0 / (1 << 17) as f32;

/// With the polygon's reach on each axis in this range, nothing overflows, and a factor that underflows
/// moves a test by under 1e-14.
const REACH: core::ops::Range<f32> = 1e-30..1e30;

/// A share of the reach below which an edge's length could underflow. A longer one is far above it.
const LEAST_EDGE: f32 = 1e-30;

const TAN_22_5: f32 = core::f32::consts::SQRT_2 - 1.0;

/// Above this many points, or this many survivors of eight corners, sixteen save more than they cost.
const FINE_ABOVE: usize = 384;
const FINE_ABOVE_SURVIVORS: u32 = 56;

/// From this many, a first polygon may settle whole stretches.
const SETTLE_FROM: usize = 1000;

/// Unmarks the points inside the chunk's polygon. `offsets` gives a point's offsets by its position, at full
/// precision: in a vector, an integer's may have wrapped.
pub(super) fn filter(backend: Backend, chunk: &mut Chunk<'_>, offsets: &dyn Fn(usize) -> [f64; 2]) {
    let len = chunk.len;
    let corner = |number: usize| offsets(start_of_run(number / LANES, len) + number % LANES);
    if len >= SETTLE_FROM {
        let size = [0, 1]
            .map(|axis| chunk.probes().map(|stretch| stretch[0][axis][0].abs()).sum::<f32>() / 3.0);
        if chunk.has_small_stretches(size) {
            dispatch!(backend.level(), simd => unmark_stretches(simd, chunk, corner));
        }
    }
    dispatch!(backend.level(), simd => {
        if len <= FINE_ABOVE {
            unmark_points::<_, 8>(simd, chunk, corner);
        }
        if chunk.marks.iter().map(|marks| marks.count_ones()).sum::<u32>() > FINE_ABOVE_SURVIVORS {
            unmark_points::<_, 16>(simd, chunk, corner);
        }
    });
}

/// Unmarks the stretches inside the polygon of the first point of each.
#[inline(always)]
fn unmark_stretches<S: Simd>(simd: S, chunk: &mut Chunk<'_>, corner: impl Fn(usize) -> [f64; 2]) {
    // Spare slots keep the origin.
    let mut firsts = [Stretch::default(); Prefilter::MAX_FOR_POLYGON / STRETCH / STRETCH];
    for ([xs, ys], stretches) in
        firsts.as_flattened_mut().iter_mut().zip(chunk.stretches.chunks(LANES))
    {
        for (lane, [[x, y], ..]) in stretches.iter().enumerate().take(LANES) {
            [xs[lane], ys[lane]] = [x[0], y[0]];
        }
    }
    let count = chunk.stretches.len();
    let numbers = extremes(simd, &firsts, &[u32::MAX; 8][..count.div_ceil(STRETCH)]);
    if let Some(polygon) =
        Polygon::<16>::new(simd, numbers, |at| corner(if at < count { at * STRETCH } else { 0 }))
    {
        chunk.unmark_stretches(simd, &polygon);
    }
}

#[inline(always)]
fn unmark_points<S: Simd, const CORNERS: usize>(
    simd: S,
    chunk: &mut Chunk<'_>,
    corner: impl Fn(usize) -> [f64; 2],
) {
    if let Some(polygon) =
        Polygon::<CORNERS>::new(simd, extremes(simd, chunk.stretches, chunk.marks), corner)
    {
        chunk.unmark_points(simd, &polygon);
    }
}

/// The numbers of the points of marked stretches that are about furthest in 8 or 16 directions, counter-clockwise. NaN may leave
/// any number below the next power of two.
#[inline(always)]
fn extremes<S: Simd, const CORNERS: usize>(
    simd: S,
    stretches: &[Stretch],
    marks: &[u32],
) -> [u32; CORNERS] {
    let straight = furthest(
        simd,
        stretches,
        marks,
        #[inline(always)]
        |x, y| [x, x + y, y, y - x],
    );
    if CORNERS == 8 {
        return core::array::from_fn(|corner| straight[corner]);
    }
    let t = TAN_22_5;
    let between = furthest(
        simd,
        stretches,
        marks,
        #[inline(always)]
        |x, y| [y.mul_add(t, x), x.mul_add(t, y), x.mul_add(-t, y), y.mul_sub(t, x)],
    );
    core::array::from_fn(|corner| [straight, between][corner % 2][corner / 2])
}

/// The numbers of the points that are about furthest `along` four directions, and then against them. Each
/// value carries its point's number in its low bits, through `min` and `max`.
#[inline(always)]
fn furthest<S: Simd>(
    simd: S,
    stretches: &[Stretch],
    marks: &[u32],
    along: impl Fn(f32x8<S>, f32x8<S>) -> [f32x8<S>; 4],
) -> [u32; 8] {
    let number_bits = (marks.len() * STRETCH).next_power_of_two() as u32 - 1;
    let (mut highest, mut lowest) =
        ([f32x8::splat(simd, f32::MIN); 4], [f32x8::splat(simd, f32::MAX); 4]);
    let lanes = u32x8::from_fn(
        simd,
        #[inline(always)]
        |lane| lane as u32,
    );
    for (at, (stretch, &marks)) in stretches.iter().zip(marks).enumerate() {
        if marks == 0 {
            continue;
        }
        let mut numbers = lanes + (at * STRETCH) as u32;
        for run in stretch {
            let (x, y) = load(simd, run);
            let along = along(x, y);
            for axis in 0..4 {
                let tagged: f32x8<S> =
                    (along[axis].bitcast::<u32x8<S>>() & !number_bits | numbers).bitcast();
                (highest[axis], lowest[axis]) =
                    (highest[axis].max(tagged), lowest[axis].min(tagged));
            }
            numbers += LANES as u32;
        }
    }
    let mut found = [0; 8];
    for axis in 0..4 {
        found[axis] = highest[axis].reduce_max().to_bits() & number_bits;
        found[axis + 4] = lowest[axis].reduce_min().to_bits() & number_bits;
    }
    found
}

/// A closed polygon.
struct Polygon<const CORNERS: usize> {
    /// Each edge's a, b and c. Safely to its left, ax + by + c > 0.
    edges: [[f32; CORNERS]; 3],
    /// The greatest magnitude of its corners on each axis.
    reach: [f32; 2],
}

impl<const CORNERS: usize> Polygon<CORNERS> {
    /// The polygon of the points with these numbers, unless it is a point or out of range.
    #[inline(always)]
    fn new<S: Simd>(
        simd: S,
        numbers: [u32; CORNERS],
        offsets: impl Fn(usize) -> [f64; 2],
    ) -> Option<Self> {
        let (mut corners, mut reach) = ([[0.0; 2 * LANES + 1]; 2], [0; 2]);
        for (corner, number) in numbers.into_iter().enumerate() {
            for (axis, offset) in offsets(number as usize).into_iter().enumerate() {
                corners[axis][corner] = offset as f32;
                // Magnitudes order as their bits do, and NaN's are greater than all.
                reach[axis] = reach[axis].max((offset as f32).abs().to_bits());
            }
        }
        let reach = [f32::from_bits(reach[0]), f32::from_bits(reach[1])];
        [corners[0][CORNERS], corners[1][CORNERS]] = [corners[0][0], corners[1][0]];
        let (unit, mut edges, mut any) =
            ([1.0 / reach[0], 1.0 / reach[1]], [[0.0; CORNERS]; 3], false);
        for first in (0..CORNERS).step_by(LANES) {
            let share = |axis: usize, at: usize| {
                f32x8::from_slice(simd, &corners[axis][at..][..LANES]) * unit[axis]
            };
            let (x, y) = (share(0, first), share(1, first));
            let (a, b) = (y - share(1, first + 1), share(0, first + 1) - x);
            let size = a.abs() + b.abs();
            // An edge between equal corners is no edge, and passes every point.
            let (is_edge, zero) = (size.simd_gt(0.0), f32x8::splat(simd, 0.0));
            let size = size.max(LEAST_EDGE);
            let (a, b) = (a / size, b / size);
            let c = is_edge.select(-x.mul_add(a, y * b) - TOLERANCE, zero + 1.0);
            for (out, values) in edges.iter_mut().zip([a * unit[0], b * unit[1], c]) {
                values.store_slice(&mut out[first..][..LANES]);
            }
            any |= is_edge.any_true();
        }
        (any && REACH.contains(&reach[0]) && REACH.contains(&reach[1]))
            .then_some(Self { edges, reach })
    }

    #[inline(always)]
    fn side<S: Simd>(&self, edge: usize, (x, y): (f32x8<S>, f32x8<S>)) -> f32x8<S> {
        let [a, b, c] = &self.edges;
        x.mul_add(a[edge], y.mul_add(b[edge], c[edge]))
    }
}

impl<const CORNERS: usize> Region for Polygon<CORNERS> {
    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, runs: &Stretch) -> u32 {
        let points = [
            load(simd, &runs[0]),
            load(simd, &runs[1]),
            load(simd, &runs[2]),
            load(simd, &runs[3]),
        ];
        let mut least = [f32x8::splat(simd, f32::INFINITY); 4];
        for edge in 0..CORNERS {
            for run in 0..4 {
                least[run] = least[run].min(self.side(edge, points[run]));
            }
        }
        let mut held = 0;
        for (run, (x, y)) in points.into_iter().enumerate() {
            // The box test fails for NaN, and bounds the products' errors.
            let in_reach = x.abs().simd_le(self.reach[0]) & y.abs().simd_le(self.reach[1]);
            held |= ((least[run].simd_gt(0.0) & in_reach).to_bitmask() as u32) << (run * LANES);
        }
        held
    }
}

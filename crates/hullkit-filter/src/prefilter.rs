//! The polygon prefilter, for inputs too short to pay for the sieve's table. It is Akl and
//! Toussaint's idea in three SIMD passes:
//!
//! 1. Convert the points to `f32` offsets from the first.
//! 2. Find points that are nearly extreme in 8 or 16 directions.
//! 3. Drop what their polygon holds.
//!
//! Only the first pass depends on the type and layout of the input, so the others are compiled once.
//!
//! **Certificate.** A point strictly left of every edge of a closed polygon is strictly inside the
//! hull of its corners, whatever they are. Each edge's test has a tolerance above the rounding of
//! the corners, the point and the test itself.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, u32x8};
use hullkit_geom::internal::{PointsJob, set_bits};
use hullkit_geom::{Coord, Points};
use smallvec::SmallVec;

use crate::lanes::{LANES, Offsets};
use crate::simd::Backend;

/// The most points that the prefilter takes. An index then leaves ten bits of an `f32` for the value.
pub const MAX_PREFILTERED: usize = 1 << 13;

/// Above this many points, the sorting that sixteen directions save outweighs their cost over eight.
const FINE_ABOVE: usize = 1024;

/// Offsets are off by 2^-21 of the polygon's reach, corners by 2^-24, and the test adds five
/// roundings of up to 2^-23: under 2^-19 in all.
const TOLERANCE: f64 = 1.0 / (1 << 18) as f64;

/// With the polygon's reach on each axis in this range, a factor that underflows `f32` moves a
/// test by under 1e-14, which `UNDERFLOW` covers.
const REACH: core::ops::Range<f32> = 1e-30..1e30;
const UNDERFLOW: f64 = 1e-12;

/// The x and y offsets of [`LANES`] consecutive points. The last run of an input overlaps the one
/// before it.
type Run = [[f32; LANES]; 2];

/// Up to 256 points need no allocation, which would show in their time.
type Runs = SmallVec<[Run; 32]>;

#[inline(always)]
fn start_of_run(run: usize, len: usize) -> usize {
    (run * LANES).min(len - LANES)
}

/// The prefilter's memory, which can be kept between calls.
#[derive(Clone, Debug, Default)]
pub struct Prefilter {
    runs: Runs,
}

impl Prefilter {
    /// Appends to `kept`, in order, the `item` of each index whose point may be on the hull's
    /// boundary or is not finite. There must be at most [`MAX_PREFILTERED`] points.
    pub fn apply<P: Points + ?Sized, V>(
        &mut self,
        points: &P,
        backend: Backend,
        item: impl Fn(usize) -> V,
        kept: &mut Vec<V>,
    ) {
        let len = points.len();
        // A bit for each point, in whole words. Short inputs are spared zeroing the long array.
        let (mut short, mut long);
        let marks = match len.div_ceil(64) * 8 {
            bytes @ ..=32 => {
                short = [0; 32];
                &mut short[..bytes]
            }
            bytes => {
                long = [0; MAX_PREFILTERED / LANES];
                &mut long[..bytes]
            }
        };
        let has_polygon = len >= LANES && !backend.is_scalar() && {
            let offsets = Offsets { origin: points.point(0), scale: [1.0; 2] };
            points.with_range(0..len, Convert { backend, offsets, runs: &mut self.runs });
            let exact_offsets = |index| offsets.of(points.point(index));
            mark_survivors(backend, &self.runs, len, &exact_offsets, marks).is_some()
        };
        if has_polygon {
            for (start, word) in (0..).step_by(64).zip(marks.as_chunks::<8>().0) {
                set_bits(u64::from_le_bytes(*word)).for_each(|bit| kept.push(item(start + bit)));
            }
        } else {
            kept.extend((0..len).map(item));
        }
    }
}

/// Pass 1.
struct Convert<'a, T> {
    backend: Backend,
    offsets: Offsets<T>,
    runs: &'a mut Runs,
}

impl<T: Coord> PointsJob<T> for Convert<'_, T> {
    type Output = ();

    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) {
        let (Self { backend, offsets, runs }, len) = (self, points.len());
        runs.clear();
        runs.reserve_exact(len.div_ceil(LANES));
        dispatch!(backend.level(), simd => for run in 0..len.div_ceil(LANES) {
            let (x, y) = offsets.load::<_, P>(simd, &points.run(start_of_run(run, len)));
            runs.push([x.to_array(), y.to_array()]);
        });
    }
}

/// A point's offsets at full precision, by its index. The polygon's corners need them, because an
/// integer's offsets in a [`Run`] may have wrapped.
type ExactOffsets<'a> = &'a dyn Fn(usize) -> [f64; 2];

/// Passes 2 and 3. Sets a bit for each survivor, unless the points give no polygon.
fn mark_survivors(
    backend: Backend,
    runs: &[Run],
    len: usize,
    exact_offsets: ExactOffsets<'_>,
    marks: &mut [u8],
) -> Option<()> {
    dispatch!(backend.level(), simd => if len > FINE_ABOVE {
        mark::<_, 8>(simd, runs, len, exact_offsets, marks)
    } else {
        mark::<_, 4>(simd, runs, len, exact_offsets, marks)
    })
}

/// [`mark_survivors`] with a polygon of 2·`AXES` corners.
#[inline(always)]
fn mark<S: Simd, const AXES: usize>(
    simd: S,
    runs: &[Run],
    len: usize,
    exact_offsets: ExactOffsets<'_>,
    marks: &mut [u8],
) -> Option<()> {
    let (edges, reach) = edges(near_extremes::<S, AXES>(simd, runs, len), exact_offsets)?;
    for (run, ([xs, ys], mark)) in runs.iter().zip(marks).enumerate() {
        let (x, y) = (f32x8::load_array_ref(simd, xs), f32x8::load_array_ref(simd, ys));
        let mut least = f32x8::splat(simd, f32::INFINITY);
        for [a, b, c] in edges.as_flattened() {
            least = least.min(x.mul_add(*a, y.mul_add(*b, *c)));
        }
        // The box test fails for NaN, and bounds the products' errors.
        let inside = least.simd_gt(0.0) & x.abs().simd_le(reach[0]) & y.abs().simd_le(reach[1]);
        *mark = !(inside.to_bitmask() as u8) >> (run * LANES - start_of_run(run, len));
    }
    Some(())
}

/// The indices of points about furthest in 2·`AXES` directions, counter-clockwise.
#[inline(always)]
fn near_extremes<S: Simd, const AXES: usize>(
    simd: S,
    runs: &[Run],
    len: usize,
) -> [[usize; AXES]; 2] {
    const TAN_22_5: f32 = core::f32::consts::SQRT_2 - 1.0;
    // Each value carries its point's index in its low bits, through `min` and `max`.
    let index_bits = len.next_power_of_two() as u32 - 1;
    let lanes = u32x8::from_fn(
        simd,
        #[inline(always)]
        |lane| lane as u32,
    );
    let mut highest = [f32x8::splat(simd, f32::MIN); AXES];
    let mut lowest = [f32x8::splat(simd, f32::MAX); AXES];
    for (run, [xs, ys]) in runs.iter().enumerate() {
        let (x, y) = (f32x8::load_array_ref(simd, xs), f32x8::load_array_ref(simd, ys));
        let index = lanes + start_of_run(run, len) as u32;
        let t = TAN_22_5;
        let along = [
            x,
            y.mul_add(t, x),
            x + y,
            x.mul_add(t, y),
            y,
            x.mul_add(-t, y),
            y - x,
            y.mul_sub(t, x),
        ];
        for axis in 0..AXES {
            let value = along[axis * 8 / AXES].bitcast::<u32x8<S>>();
            let tagged: f32x8<S> = (value & !index_bits | index).bitcast();
            highest[axis] = highest[axis].max(tagged);
            lowest[axis] = lowest[axis].min(tagged);
        }
    }
    let mut corners = [[0; AXES]; 2];
    for axis in 0..AXES {
        // NaN may have left any bits here.
        corners[0][axis] =
            ((highest[axis].reduce_max().to_bits() & index_bits) as usize).min(len - 1);
        corners[1][axis] =
            ((lowest[axis].reduce_min().to_bits() & index_bits) as usize).min(len - 1);
    }
    corners
}

type Edges<const AXES: usize> = [[[f32; 3]; AXES]; 2];

/// Each edge as (a, b, c), with ax + by + c > 0 safely to its left, and the reach on each axis.
#[inline(always)]
fn edges<const AXES: usize>(
    indices: [[usize; AXES]; 2],
    exact_offsets: ExactOffsets<'_>,
) -> Option<(Edges<AXES>, [f32; 2])> {
    let mut corners = [[[0.0; 2]; AXES]; 2];
    let (corners, mut reach, mut finite) = (corners.as_flattened_mut(), [0.0_f32; 2], true);
    for (corner, &index) in corners.iter_mut().zip(indices.as_flattened()) {
        let place = exact_offsets(index);
        for axis in 0..2 {
            let rounded = place[axis] as f32;
            corner[axis] = f64::from(rounded);
            finite &= rounded.is_finite();
            reach[axis] = if rounded.abs() > reach[axis] { rounded.abs() } else { reach[axis] };
        }
    }

    let mut edges = [[[0.0; 3]; AXES]; 2];
    let (unit, mut any) = (1.0 / (f64::from(reach[0]) * f64::from(reach[1])), false);
    for (k, edge) in edges.as_flattened_mut().iter_mut().enumerate() {
        let ([x, y], [next_x, next_y]) = (corners[k], corners[(k + 1) % (2 * AXES)]);
        // Scaled so that no product in the test passes 2.
        let (a, b) = ((y - next_y) * unit, (next_x - x) * unit);
        let size = a.abs() * f64::from(reach[0]) + b.abs() * f64::from(reach[1]);
        let c = -(a * x + b * y) - (TOLERANCE * size + UNDERFLOW);
        // An edge between equal corners is no edge, and passes every point.
        *edge = [a as f32, b as f32, select_unpredictable(size > 0.0, c as f32, 1.0)];
        any |= size > 0.0;
    }
    (any && finite && REACH.contains(&reach[0]) && REACH.contains(&reach[1]))
        .then_some((edges, reach))
}

//! The filter for inputs too short to pay for the sieve's table: two SIMD passes, one to find
//! points that are nearly extreme in several directions, and one to drop what their polygon holds.
//!
//! **Certificate.** A point strictly left of every edge of a closed polygon is strictly inside the
//! hull of its corners, whatever they are. Each edge's test has a tolerance above the rounding of
//! the corners, the point and the test itself.

use core::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, u32x8};
use hullkit_geom::{Coord, Points};

use crate::bits::for_each_bit;
use crate::lanes::{LANES, Offsets};
use crate::simd::Backend;

/// The most points that [`skim`] takes. An index then leaves ten bits of an `f32` for the value.
pub const MAX_SKIMMED: usize = 1 << 13;

/// Above this many points, sixteen directions pay for themselves against eight.
const FINE_ABOVE: usize = 1024;

/// Offsets are off by 2^-21 of the polygon's reach, corners by 2^-24, and the test adds five
/// roundings of up to 2^-23: under 2^-19 in all.
const TOLERANCE: f64 = 1.0 / (1 << 18) as f64;

/// With the polygon's reach on each axis in this range, a factor that underflows `f32` moves a
/// test by under 1e-14, which `UNDERFLOW` covers.
const REACH: core::ops::Range<f32> = 1e-30..1e30;
const UNDERFLOW: f64 = 1e-12;

/// Calls `keep`, in order, with the index of each point that may be on the hull's boundary or is
/// not finite. There must be at most [`MAX_SKIMMED`] points.
pub fn skim<P: Points + ?Sized>(points: &P, backend: Backend, mut keep: impl FnMut(usize)) {
    let len = points.len();
    if len < LANES || backend.is_scalar() {
        return (0..len).for_each(keep);
    }
    let mut marks = [0; MAX_SKIMMED / LANES];
    let marks = &mut marks[..len.div_ceil(64) * 8];
    let marked = dispatch!(backend.level(), simd => if len > FINE_ABOVE {
        mark::<_, _, 8>(simd, points, marks)
    } else {
        mark::<_, _, 4>(simd, points, marks)
    });
    match marked {
        Some(()) => for_each_bit(marks, &mut keep),
        None => (0..len).for_each(keep),
    }
}

/// Sets a bit for each survivor of a polygon with 2·`AXES` corners, unless there is no polygon.
#[inline(always)]
fn mark<S: Simd, P: Points + ?Sized, const AXES: usize>(
    simd: S,
    points: &P,
    marks: &mut [u8],
) -> Option<()> {
    let offsets = Offsets { origin: points.point(0), scale: [1.0; 2] };
    let corners = near_extremes::<S, P, AXES>(simd, points, &offsets);
    let (edges, reach) = edges(points, &offsets, corners)?;

    let len = points.len();
    for (run, mark) in marks[..len.div_ceil(LANES)].iter_mut().enumerate() {
        // The last run overlaps the one before it.
        let start = (run * LANES).min(len - LANES);
        let (x, y) = offsets.load::<S, P>(simd, &points.run(start));
        let mut least = f32x8::splat(simd, f32::INFINITY);
        for [a, b, c] in edges.as_flattened() {
            least = least.min(x.mul_add(*a, y.mul_add(*b, *c)));
        }
        // The box test fails for NaN, and bounds the products' errors.
        let inside = least.simd_gt(0.0) & x.abs().simd_le(reach[0]) & y.abs().simd_le(reach[1]);
        *mark = !(inside.to_bitmask() as u8) >> (run * LANES - start);
    }
    Some(())
}

/// The indices of points about furthest in 2·`AXES` directions, counter-clockwise.
#[inline(always)]
fn near_extremes<S: Simd, P: Points + ?Sized, const AXES: usize>(
    simd: S,
    points: &P,
    offsets: &Offsets<P::Coord>,
) -> [[usize; AXES]; 2] {
    const TAN_22_5: f32 = core::f32::consts::SQRT_2 - 1.0;
    let len = points.len();
    // Each value carries its point's index in its low bits, through `min` and `max`.
    let index_bits = len.next_power_of_two() as u32 - 1;
    let lanes = u32x8::from_fn(
        simd,
        #[inline(always)]
        |lane| lane as u32,
    );
    let mut highest = [f32x8::splat(simd, f32::MIN); AXES];
    let mut lowest = [f32x8::splat(simd, f32::MAX); AXES];
    for run in 0..len.div_ceil(LANES) {
        let start = (run * LANES).min(len - LANES);
        let (x, y) = offsets.load::<S, P>(simd, &points.run(start));
        let index = lanes + start as u32;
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
fn edges<T: Coord, P: Points<Coord = T> + ?Sized, const AXES: usize>(
    points: &P,
    offsets: &Offsets<T>,
    indices: [[usize; AXES]; 2],
) -> Option<(Edges<AXES>, [f32; 2])> {
    let mut corners = [[[0.0; 2]; AXES]; 2];
    let (corners, mut reach, mut finite) = (corners.as_flattened_mut(), [0.0_f32; 2], true);
    for (corner, &index) in corners.iter_mut().zip(indices.as_flattened()) {
        let place = offsets.of(points.point(index));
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

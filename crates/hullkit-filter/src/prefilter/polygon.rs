//! The prefilter's polygon: input points that are about furthest in 8 or 16 directions.
//!
//! **Certificate.** A point strictly left of every edge of a closed polygon is strictly inside the
//! hull of its corners, whatever they are. Each edge's test has a tolerance above the rounding of
//! the corners, the point and the test itself. The tolerance that is left over covers the rounding of a point in
//! a box whose corners pass.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, u32x8};
use hullkit_geom::internal::set_bits;
use smallvec::SmallVec;

use super::boxes::Boxes;
use super::chunk::{Chunk, Marks, Region, STRETCH, Stretch, Survivors, load};
use crate::lanes::LANES;
use crate::simd::Backend;

/// In shares of the reach, offsets are off by 2^-21 and corners by 2^-24. Making an edge and testing against
/// it add under twenty roundings of 2^-24: under 2^-18 in all.
const TOLERANCE: f32 = 1.0 / (1 << 17) as f32;

/// With the polygon's reach on each axis in this range, its inverse is normal, and an offset that underflows is off
/// by under 1e-14 of it.
const REACH: core::ops::Range<f32> = 1e-30..1e30;

/// A share of the reach below which an edge's length could underflow. A longer one is far above it.
const LEAST_EDGE: f32 = 1e-30;

/// An upright edge is tilted by this much, which moves a test by far less than one rounding.
const LEAST_TILT: f32 = 1.0 / (1 << 30) as f32;

const CORNERS: usize = 2 * LANES;

const TAN_22_5: f32 = core::f32::consts::SQRT_2 - 1.0;

/// Above this many survivors of eight corners, sixteen save more than they cost.
const FINE_ABOVE: usize = 56;

/// Up to this many stretches, eight corners leave few enough as a rule.
const COARSE_UP_TO: usize = 12;

/// The stretches of corners that are searched at a time. A corner's number then leaves it 11 bits of precision.
const SEARCHED: usize = 128;

/// An input of more stretches than this is *long*. Its corners may then be nearer each other than the precision
/// that a point's number leaves, and putting them in order takes little of its time.
const LONG_ABOVE: usize = 256;

/// A point's offsets by its index, at full precision.
type Corner<'a> = &'a dyn Fn(usize) -> [f64; 2];

/// Unmarks the points inside the polygon of a chunk, which has all the survivors.
pub(super) fn filter(
    backend: Backend,
    chunk: &Chunk,
    survivors: &mut Survivors,
    corner: Corner<'_>,
) {
    let is_long = survivors.0.len() > LONG_ABOVE;
    dispatch!(backend.level(), simd => {
        let coarse = straight(simd, &chunk.0);
        if let Some(polygon) = Polygon::new(simd, coarse, &survivors.0, corner, is_long) {
            // In a long chunk, eight corners pay only if they clear whole stretches.
            let mut pays = chunk.0.len() <= COARSE_UP_TO;
            for probe in 0..4 {
                pays = pays || polygon.holds(simd, &chunk.0[(2 * probe + 1) * chunk.0.len() / 8]) == u32::MAX;
            }
            if pays {
                chunk.unmark(simd, &polygon, &mut survivors.0);
            }
        }
        if survivors.count() > FINE_ABOVE {
            let fine = refined(simd, coarse, &chunk.0, |at| survivors.0[at].bits != 0);
            if let Some(polygon) = Polygon::new(simd, fine, &survivors.0, corner, is_long) {
                chunk.unmark(simd, &polygon, &mut survivors.0);
            }
        }
    });
}

/// The stretches whose boxes reach furthest in some direction, within each part of the input.
pub(super) fn outer_stretches(
    backend: Backend,
    boxes: &Boxes,
    all: &[Marks],
) -> SmallVec<[Marks; CORNERS]> {
    let mut outer = SmallVec::<[Marks; CORNERS]>::new();
    for (corners, all) in boxes.0.chunks(SEARCHED).zip(all.chunks(SEARCHED * LANES)) {
        let stretch =
            |number: u32| *all.get(Boxes::with_corner(number as usize)).unwrap_or(&all[0]);
        outer.extend_from_slice(&extremes(backend, corners).map(stretch));
    }
    outer.dedup_by_key(|marks| marks.start);
    outer
}

fn extremes(backend: Backend, stretches: &[Stretch]) -> [u32; CORNERS] {
    dispatch!(backend.level(), simd => refined(simd, straight(simd, stretches), stretches, |_| true))
}

/// The numbers of the points that are about furthest in 8 directions, counter-clockwise. NaN may leave any number.
#[inline(always)]
fn straight<S: Simd>(simd: S, stretches: &[Stretch]) -> [u32; 8] {
    furthest(
        simd,
        stretches,
        |_| true,
        #[inline(always)]
        |x, y| [x, x + y, y, y - x],
    )
}

/// Those, and between them the same for 8 more directions.
#[inline(always)]
fn refined<S: Simd>(
    simd: S,
    straight: [u32; 8],
    stretches: &[Stretch],
    is_marked: impl Fn(usize) -> bool,
) -> [u32; CORNERS] {
    let t = TAN_22_5;
    let between = furthest(
        simd,
        stretches,
        is_marked,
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
    is_marked: impl Fn(usize) -> bool,
    along: impl Fn(f32x8<S>, f32x8<S>) -> [f32x8<S>; 4],
) -> [u32; 8] {
    let number_bits = (stretches.len() * STRETCH).next_power_of_two() as u32 - 1;
    let (mut highest, mut lowest) =
        ([f32x8::splat(simd, f32::MIN); 4], [f32x8::splat(simd, f32::MAX); 4]);
    let lanes = u32x8::from_fn(
        simd,
        #[inline(always)]
        |lane| lane as u32,
    );
    for (at, stretch) in stretches.iter().enumerate() {
        if !is_marked(at) {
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

/// The furthest of the first `len` corners in each of as many directions. A short edge that ran the wrong way would
/// cut off much of the polygon.
fn in_convex_order([xs, ys]: &[[f32; CORNERS + 1]; 2], len: usize) -> [[f32; CORNERS + 1]; 2] {
    const T: f32 = TAN_22_5;
    /// Each direction's x. Its y is the x of the one a quarter turn before.
    const ACROSS: [f32; CORNERS] =
        [1., 1., 1., T, 0., -T, -1., -1., -1., -1., -1., -T, 0., T, 1., 1.];
    let mut corners = [[0.0; CORNERS + 1]; 2];
    for (corner, direction) in (0..CORNERS).step_by(CORNERS / len).enumerate() {
        let (a, b) = (ACROSS[direction], ACROSS[(direction + CORNERS * 3 / 4) % CORNERS]);
        let along = |at: usize| a * xs[at] + b * ys[at];
        let best =
            (0..len).fold(corner, |best, at| if along(at) > along(best) { at } else { best });
        [corners[0][corner], corners[1][corner]] = [xs[best], ys[best]];
    }
    corners
}

/// A closed polygon, in shares of the greatest magnitude of its corners on each axis.
pub(super) struct Polygon {
    /// Each edge's a and c. Safely within it, ax + c is above -y if it is a lower edge, and above y if an upper.
    lines: [[f32; CORNERS]; 2],
    /// A bit for each lower edge, and for each upper. Between equal corners there is neither.
    sides: [u64; 2],
    /// The factors from offsets to shares.
    unit: [f32; 2],
}

impl Polygon {
    /// Returns the polygon of the `outer` stretches, which `chunk` has, after settling the `boxes` inside it.
    pub fn settle(
        backend: Backend,
        chunk: &Chunk,
        outer: &[Marks],
        corner: Corner<'_>,
        boxes: &Boxes,
        survivors: &mut Survivors,
    ) -> Option<Self> {
        let numbers = extremes(backend, &chunk.0);
        dispatch!(backend.level(), simd => {
            let polygon = Self::new(simd, numbers, outer, corner, survivors.0.len() > LONG_ABOVE)?;
            boxes.settle(simd, &polygon, survivors);
            Some(polygon)
        })
    }

    pub fn unmark(&self, backend: Backend, chunk: &Chunk, marks: &mut [Marks]) {
        dispatch!(backend.level(), simd => chunk.unmark(simd, self, marks));
    }

    /// The polygon of the points with these numbers in those stretches, unless it is a point or out of range.
    #[inline(always)]
    fn new<S: Simd, const N: usize>(
        simd: S,
        numbers: [u32; N],
        marks: &[Marks],
        corner: Corner<'_>,
        is_long: bool,
    ) -> Option<Self> {
        let (mut corners, mut reach) = ([[0.0; CORNERS + 1]; 2], [0; 2]);
        for (at, &number) in numbers.iter().enumerate() {
            let index = marks[(number as usize / STRETCH).min(marks.len() - 1)].start
                + number as usize % STRETCH;
            for (axis, offset) in corner(index).into_iter().enumerate() {
                corners[axis][at] = offset as f32;
                // Magnitudes order as their bits do, and NaN's are greater than all.
                reach[axis] = reach[axis].max((offset as f32).abs().to_bits());
            }
        }
        let reach = [f32::from_bits(reach[0]), f32::from_bits(reach[1])];
        if is_long {
            corners = in_convex_order(&corners, N);
        }
        [corners[0][N], corners[1][N]] = [corners[0][0], corners[1][0]];
        let (unit, mut lines, mut sides) =
            ([1.0 / reach[0], 1.0 / reach[1]], [[0.0; CORNERS]; 2], [0; 2]);
        for first in (0..N).step_by(LANES) {
            let share = |axis: usize, at: usize| {
                f32x8::from_slice(simd, &corners[axis][at..][..LANES]) * unit[axis]
            };
            let (x, y) = (share(0, first), share(1, first));
            let (a, b) = (y - share(1, first + 1), share(0, first + 1) - x);
            let size = a.abs() + b.abs();
            let (is_edge, is_lower) = (size.simd_gt(0.0).to_bitmask(), b.simd_gt(0.0).to_bitmask());
            sides = [sides[0] | is_lower << first, sides[1] | (is_edge & !is_lower) << first];

            // Safely left of the edge, ax + by + c > 0. That is then divided by |b|.
            let size = size.max(LEAST_EDGE);
            let (a, b) = (a / size, b / size);
            let (c, tilt) = (-x.mul_add(a, y * b) - TOLERANCE, b.abs().max(LEAST_TILT));
            (a / tilt).store_slice(&mut lines[0][first..][..LANES]);
            (c / tilt).store_slice(&mut lines[1][first..][..LANES]);
        }
        (sides != [0; 2] && REACH.contains(&reach[0]) && REACH.contains(&reach[1]))
            .then_some(Self { lines, sides, unit })
    }

    /// The least of 1 and the lines of one side, at each x.
    #[inline(always)]
    fn least<S: Simd>(&self, side: usize, xs: [f32x8<S>; 4]) -> [f32x8<S>; 4] {
        let mut least = [f32x8::splat(xs[0].simd, 1.0); 4];
        for edge in set_bits(self.sides[side]) {
            let (a, c) = (self.lines[0][edge % CORNERS], self.lines[1][edge % CORNERS]);
            for run in 0..4 {
                least[run] = least[run].min(xs[run].mul_add(a, c));
            }
        }
        least
    }
}

impl Region for Polygon {
    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, runs: &Stretch) -> u32 {
        let mut xs = [f32x8::splat(simd, 0.0); 4];
        for run in 0..4 {
            xs[run] = load(simd, &runs[run]).0 * self.unit[0];
        }
        let (below, above, mut held) = (self.least(0, xs), self.least(1, xs), 0);
        for run in 0..4 {
            // These fail for NaN, and bound x and y, and so the products' errors.
            let y = load(simd, &runs[run]).1 * self.unit[1];
            let holds =
                xs[run].abs().simd_lt(1.0) & (-y).simd_lt(below[run]) & y.simd_lt(above[run]);
            held |= (holds.to_bitmask() as u32) << (run * LANES);
        }
        held
    }
}

//! The inner shape: a box or an ellipse inside the table's safe cells. Testing it needs no look-up, so where it
//! holds nearly all points the sieve runs at the speed of memory.
//!
//! **Invariant.** Whatever point the inner shape contains has its exact place in the convex hull of the safe
//! cells, so the table's proof covers it.

use core::f32::consts::PI;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8, u64x4};
use hullkit_geom::{Coord, Points};

use super::frame::{Frame, ROWS};
use super::table::rows;
use crate::lanes::{LANES, Offsets};

/// Shrinks the shape by far more than the few `f32` roundings in fitting and testing it.
const SHRINK: f64 = 1.0 - 1.0 / (1 << 16) as f64;

/// A sheared ellipse is slower to test, so it is tried only if its ends move by this share of its height.
const MIN_TILT: f32 = 0.005;

/// The radius that offsets are scaled to. It keeps their scales normal in `f32`.
const RADIUS: f32 = 16.0;

/// The points whose offsets (a, w), with b = w + `shear`·a, have both a² + `roundness`·b² and b² +
/// `roundness`·a² under `RADIUS`²: a box for roundness 0, and an ellipse for 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct InnerShape<T> {
    offsets: Offsets<T>,
    shear: f32,
    roundness: f32,
}

impl<T: Coord> InnerShape<T> {
    /// An inner shape chosen to hold most of `probes`, which are typical places.
    pub fn fit(frame: &Frame<T>, intervals: &[u32], probes: &mut [[f32; 2]]) -> Option<Self> {
        let shape = GridShape::fit(intervals, probes)?;
        // Offsets are taken from a point of the coordinate type, so the centre moves to the nearest
        // one. The shape shrinks by as much, to stay inside the one that was fitted.
        let Offsets { origin, scale } = frame.offsets;
        let (centre, radii) = (shape.centre.map(f64::from), shape.radii.map(f64::from));
        let unsheared = [centre[0], centre[1] - f64::from(frame.shear) * centre[0]];
        let origin = [0, 1]
            .map(|axis| T::nearest_f64(origin[axis].to_f64() + unsheared[axis] / scale[axis]));
        let [u, v] = frame.place(origin)?;
        let (slope, across) = (f64::from(shape.slope), (u - centre[0]).abs());
        let up = (v - centre[1]).abs()
            + frame.row_error()
            + slope.abs() * (across + radii[0] * (1.0 - SHRINK));
        let size = SHRINK - across / radii[0] - up / radii[1];

        let zoom = radii.map(|radius| f64::from(RADIUS) / (radius * size));
        let offsets = Offsets { origin, scale: [scale[0] * zoom[0], scale[1] * zoom[1]] };
        let shear = ((f64::from(frame.shear) - slope) * zoom[1] / zoom[0]) as f32;
        let usable =
            size > 0.5 && offsets.scale.iter().all(|&scale| scale <= Offsets::<T>::MAX_SCALE);
        usable.then_some(Self { offsets, shear, roundness: shape.is_ellipse.into() })
    }

    /// Whether it holds every point of two runs from `P`. It holds no NaN.
    #[inline(always)]
    pub fn holds_all<S: Simd, P: Points + ?Sized>(
        &self,
        simd: S,
        runs: &[[[T; 2]; LANES]],
    ) -> bool {
        let mut runs = [
            self.offsets.as_stored::<S, P>(simd, &runs[0]),
            self.offsets.as_stored::<S, P>(simd, &runs[1]),
        ];
        if self.shear != 0.0 {
            let shear = f32x8::from_fn(
                simd,
                #[inline(always)]
                |lane| [0.0, self.shear][lane % 2],
            );
            for [a, b] in &mut runs {
                [*a, *b] = match const { P::IS_PLANAR } {
                    true => [*a, a.mul_add(self.shear, *b)],
                    false => [swap_pairs(*a).mul_add(shear, *a), swap_pairs(*b).mul_add(shear, *b)],
                };
            }
        }
        let mut furthest = u32x8::splat(simd, 0);
        for [a, b] in runs {
            let (a, b) = (a * a, b * b);
            let (beside_a, beside_b) =
                if P::IS_PLANAR { (b, a) } else { (swap_pairs(a), swap_pairs(b)) };
            // Squares order as their bits do, and NaN's bits are greater than all.
            let (a, b) = (beside_a.mul_add(self.roundness, a), beside_b.mul_add(self.roundness, b));
            furthest = furthest.max(a.bitcast::<u32x8<S>>().max(b.bitcast::<u32x8<S>>()));
        }
        furthest.simd_lt((RADIUS * RADIUS).to_bits()).all_true()
    }
}

#[inline(always)]
fn swap_pairs<S: Simd>(values: f32x8<S>) -> f32x8<S> {
    let pairs: u64x4<S> = values.bitcast();
    (pairs << 32 | pairs >> 32).bitcast()
}

/// A box or an ellipse in the frame's columns and rows, counted from the grid's centre.
#[derive(Clone, Copy, Debug)]
struct GridShape {
    /// Multiples of a half, so exact.
    centre: [f32; 2],
    radii: [f32; 2],
    /// The rows by which it is sheared upwards for each column from its centre.
    slope: f32,
    is_ellipse: bool,
}

impl GridShape {
    /// The shape that holds most of `probes`, which are places typical of the input, and of those
    /// the largest. The table's first and last columns must be empty.
    fn fit(intervals: &[u32], probes: &mut [[f32; 2]]) -> Option<Self> {
        let from = intervals.iter().position(|&interval| interval != 0)?;
        let to = intervals.iter().rposition(|&interval| interval != 0)?;
        let extent =
            intervals[from..=to].iter().fold((ROWS as i32, 0), |(bottom, top), &interval| {
                let (first, last) = rows(interval);
                (bottom.min(if interval == 0 { bottom } else { first }), top.max(last))
            });
        let bounds = Self::spanning((from, to), extent);
        let middle = [(intervals.len() / 2) as f32, (ROWS / 2) as f32];
        let scored = |shape: Self, probes: &[[f32; 2]]| {
            let shape = Self {
                centre: [shape.centre[0] - middle[0], shape.centre[1] - middle[1]],
                ..shape
            };
            (shape, shape.count(probes))
        };
        let best = |a: (Self, usize), b: (Self, usize)| {
            if (a.1, a.0.area()) >= (b.1, b.0.area()) { a } else { b }
        };

        let (square, round) = (Self::fit_box(intervals, from, to), bounds.fit_ellipse(intervals));
        let mut chosen = best(scored(square, probes), scored(round, probes));
        if chosen.1 < probes.len() / 2 {
            // With heavy tails, the hull's middle is far from the mass.
            let centre = [0, 1].map(|axis| {
                let median = probes
                    .select_nth_unstable_by(probes.len() / 2, |a, b| a[axis].total_cmp(&b[axis]))
                    .1;
                (median[axis] + middle[axis]) as i32 as f32
            });
            chosen = best(chosen, scored(Self { centre, ..bounds }.fit_ellipse(intervals), probes));
        }
        let tilted = bounds.tilted(intervals);
        if tilted.slope.abs() * tilted.radii[0] > MIN_TILT * tilted.radii[1] {
            chosen = best(chosen, scored(tilted.fit_ellipse(intervals), probes));
        }
        (chosen.0.radii[0].min(chosen.0.radii[1]) >= 1.0).then_some(chosen.0)
    }

    /// About how many of `probes` it holds.
    fn count(&self, probes: &[[f32; 2]]) -> usize {
        let unit = [1.0 / self.radii[0], 1.0 / self.radii[1]];
        let holds = |probe: &&[f32; 2]| {
            let [u, v] = [probe[0] - self.centre[0], probe[1] - self.centre[1]];
            let [u, v] = [(u * unit[0]).abs(), ((v - self.slope * u) * unit[1]).abs()];
            if self.is_ellipse { u * u + v * v < 1.0 } else { (u < 1.0) & (v < 1.0) }
        };
        probes.iter().filter(holds).count()
    }

    fn area(&self) -> f32 {
        self.radii[0] * self.radii[1] * if self.is_ellipse { PI } else { 4.0 }
    }

    /// The box from the first of these columns and rows to the last.
    fn spanning(columns: (usize, usize), rows: (i32, i32)) -> Self {
        let (left, right, bottom, top) =
            (columns.0 as f32, columns.1 as f32, rows.0 as f32, rows.1 as f32);
        Self {
            centre: [(left + right) / 2.0, (bottom + top) / 2.0],
            radii: [(right - left) / 2.0, ((top - bottom) / 2.0).max(0.0)],
            slope: 0.0,
            is_ellipse: false,
        }
    }

    /// Widens a box from the middle column, both ways at once, and keeps the largest on the way.
    fn fit_box(intervals: &[u32], from: usize, to: usize) -> Self {
        let middle = from.midpoint(to);
        let (mut bottom, mut top, mut best, mut best_area) = (0, ROWS as i32, (0, 0, 0), 0);
        for (reach, (&left, &right)) in
            intervals[from..=middle].iter().rev().zip(&intervals[middle..]).enumerate()
        {
            let (left, right) = (rows(left), rows(right));
            (bottom, top) = (bottom.max(left.0).max(right.0), top.min(left.1).min(right.1));
            let area = reach as i32 * (top - bottom);
            if area > best_area {
                (best, best_area) = ((reach, bottom, top), area);
            }
        }
        Self::spanning((middle - best.0, middle + best.0), (best.1, best.2))
    }

    /// This box, sheared along the middles of the columns and as tall as the one at its centre. The middles of an
    /// ellipse's columns are on a line.
    fn tilted(self, intervals: &[u32]) -> Self {
        let column = |share: f32| {
            let (first, last) = rows(intervals[(self.centre[0] + share * self.radii[0]) as usize]);
            ((first + last) as f32 / 2.0, (last - first).max(0) as f32 / 2.0)
        };
        let (slope, (middle, height)) =
            ((column(0.5).0 - column(-0.5).0) / self.radii[0].max(1.0), column(0.0));
        Self { centre: [self.centre[0], middle], radii: [self.radii[0], height], slope, ..self }
    }

    /// Shrinks the ellipse of this box until it meets only safe cells.
    fn fit_ellipse(self, intervals: &[u32]) -> Self {
        let Self { centre, radii, slope, .. } = self;
        let unit = radii.map(|radius| 1.0 / radius.max(1.0));

        // Non-negative floats order as their bits, and an integer minimum vectorises.
        let mut nearest = 1.0_f32.to_bits();
        for (column, &interval) in intervals.iter().enumerate() {
            let (first, last) = rows(interval);
            let offset = column as i32 as f32 - centre[0];
            let (across, middle) =
                ((offset.abs() - 0.5).max(0.0) * unit[0], centre[1] + slope * offset);
            // Over a column, the middle moves by half the slope each way. The rest covers its rounding.
            let room = (middle - first as f32).min(last as f32 - middle)
                - (0.51 * slope.abs() + f32::from(slope != 0.0));
            let up = room.max(0.0) * unit[1];
            nearest = nearest.min((across * across + up * up).to_bits());
        }
        let size = libm::sqrtf(f32::from_bits(nearest));
        Self { centre, radii: radii.map(|radius| radius * size), slope, is_ellipse: true }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    /// Slanted bands and ellipses, from steep ones a few rows thick to level ones that fill the grid.
    #[test]
    fn a_fitted_ellipse_meets_only_safe_cells() {
        const COLUMNS: usize = 64;
        let mut fitted = 0;
        for case in 0..400 {
            let slope = [0.0, 0.37, -5.3, 41.7, -300.9][case % 5];
            let (height, is_band) = (3.0 * 1.45_f64.powi(case as i32 / 20), case % 2 == 0);
            let intervals = Vec::from_iter((0..COLUMNS).map(|column| {
                let across = column as f64 - 31.5;
                let reach =
                    height * if is_band { 1.0 } else { (1.0 - across * across / 1e3).sqrt() };
                let (middle, is_end) =
                    (3e4 + case as f64 / 7.0 + slope * across, column % (COLUMNS - 1) == 0);
                if is_end { 0 } else { (middle - reach) as u32 | ((2.0 * reach) as u32) << 16 }
            }));
            let bounds = GridShape::spanning((1, COLUMNS - 2), (0, ROWS as i32));
            let shape = bounds.tilted(&intervals).fit_ellipse(&intervals);
            let (centre, radii) = (shape.centre.map(f64::from), shape.radii.map(f64::from));
            if radii[0] < 1.0 {
                continue;
            }
            fitted += 1;
            for step in 0..4000 {
                let (sin, cos) = f64::from(step).sin_cos();
                let [across, up] = [cos * radii[0] * SHRINK, sin * radii[1] * SHRINK];
                let (first, last) = rows(intervals[(centre[0] + across).round() as usize]);
                let row = centre[1] + f64::from(shape.slope) * across + up;
                assert!((f64::from(first)..=f64::from(last)).contains(&row), "case {case}");
            }
        }
        assert!(fitted > 250, "{fitted}");
    }
}

//! A box or an ellipse inside the table's safe cells. Testing it needs no look-up, so where it
//! holds nearly all points the sieve runs at the speed of memory.
//!
//! **Invariant.** Whatever place the heart contains rounds to a safe cell, so the table's
//! certificate covers it.

use core::f32::consts::PI;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};

use super::frame::ROWS;

/// Shrinks the shape by far more than the few `f32` roundings in fitting and testing it.
const SHRINK: f32 = 1.0 - 1.0 / (1 << 16) as f32;

/// In the frame's columns and rows, counted from the grid's centre.
#[derive(Clone, Copy, Debug)]
pub(super) struct Heart {
    /// Multiples of a half, so exact.
    centre: [f32; 2],
    radii: [f32; 2],
    pub is_ellipse: bool,
}

/// The first and last safe row, or a reversed pair.
#[inline(always)]
fn rows(interval: u32) -> (i32, i32) {
    let first = (interval & 0xffff) as i32;
    (first, first + (interval >> 16) as i32 - 1)
}

impl Heart {
    /// The shape that holds most of `probes`, which are places typical of the input, and of those
    /// the largest. The table's first and last columns must be empty.
    pub fn fit(intervals: &[u32], probes: &mut [[f32; 2]]) -> Option<Self> {
        let from = intervals.iter().position(|&interval| interval != 0)?;
        let to = intervals.iter().rposition(|&interval| interval != 0)?;
        let extent =
            intervals[from..=to].iter().fold((ROWS as i32, 0), |(bottom, top), &interval| {
                let (first, last) = rows(interval);
                (bottom.min(if interval == 0 { bottom } else { first }), top.max(last))
            });
        let bounds = Self::spanning((from, to), extent);
        let middle = [(intervals.len() / 2) as f32, (ROWS / 2) as f32];
        let centred = |shape: Self| Self {
            centre: [shape.centre[0] - middle[0], shape.centre[1] - middle[1]],
            radii: shape.radii.map(|radius| radius * SHRINK),
            ..shape
        };
        let best = |a: Self, b: Self, probes: &[[f32; 2]]| {
            if a.merit(probes) >= b.merit(probes) { a } else { b }
        };

        let (square, round) = (Self::fit_box(intervals, from, to), bounds.fit_ellipse(intervals));
        let mut heart = best(centred(square), centred(round), probes);
        if heart.merit(probes).0 < probes.len() / 2 {
            // With heavy tails, the hull's middle is far from the mass.
            let centre = [0, 1].map(|axis| {
                let median = probes
                    .select_nth_unstable_by(probes.len() / 2, |a, b| a[axis].total_cmp(&b[axis]))
                    .1;
                (median[axis] + middle[axis]) as i32 as f32
            });
            heart = best(heart, centred(Self { centre, ..bounds }.fit_ellipse(intervals)), probes);
        }
        (heart.radii[0].min(heart.radii[1]) >= 1.0).then_some(heart)
    }

    /// About how many of `probes` it holds, and its area.
    fn merit(&self, probes: &[[f32; 2]]) -> (usize, f32) {
        let holds = |probe: &&[f32; 2]| {
            let [u, v] =
                [0, 1].map(|axis| ((probe[axis] - self.centre[axis]) / self.radii[axis]).abs());
            if self.is_ellipse { u * u + v * v < 1.0 } else { u.max(v) < 1.0 }
        };
        let area = self.radii[0] * self.radii[1] * if self.is_ellipse { PI } else { 4.0 };
        (probes.iter().filter(holds).count(), area)
    }

    /// The box from the first of these columns and rows to the last.
    fn spanning(columns: (usize, usize), rows: (i32, i32)) -> Self {
        let (left, right, bottom, top) =
            (columns.0 as f32, columns.1 as f32, rows.0 as f32, rows.1 as f32);
        Self {
            centre: [(left + right) / 2.0, (bottom + top) / 2.0],
            radii: [(right - left) / 2.0, ((top - bottom) / 2.0).max(0.0)],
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

    /// Shrinks the ellipse of this box until it meets only safe cells.
    fn fit_ellipse(self, intervals: &[u32]) -> Self {
        let Self { centre, radii, .. } = self;
        let unit = radii.map(|radius| 1.0 / radius.max(1.0));

        // Non-negative floats order as their bits, and an integer minimum vectorises.
        let mut nearest = 1.0_f32.to_bits();
        for (column, &interval) in intervals.iter().enumerate() {
            let (first, last) = rows(interval);
            let across = ((column as i32 as f32 - centre[0]).abs() - 0.5).max(0.0) * unit[0];
            let up = (centre[1] - first as f32).min(last as f32 - centre[1]).max(0.0) * unit[1];
            nearest = nearest.min((across * across + up * up).to_bits());
        }
        let size = libm::sqrtf(f32::from_bits(nearest));
        Self { centre, radii: radii.map(|radius| radius * size), is_ellipse: true }
    }

    /// The test, with `ELLIPSE` equal to `is_ellipse`. It fails for NaN.
    #[inline(always)]
    pub fn test<S: Simd, const ELLIPSE: bool>(self) -> impl Fn(f32x8<S>, f32x8<S>) -> mask32x8<S> {
        let weights = self.radii.map(|radius| 1.0 / (radius * radius));
        #[inline(always)]
        move |u, v| {
            let (u, v) = (u - self.centre[0], v - self.centre[1]);
            if ELLIPSE {
                (u * u).mul_add(weights[0], v * v * weights[1]).simd_lt(1.0)
            } else {
                u.abs().simd_lt(self.radii[0]) & v.abs().simd_lt(self.radii[1])
            }
        }
    }
}

//! The inner polygon: four chords of the table's floor and four of its ceiling. It takes the place of the inner shape
//! for clouds with slanted, straight sides. It is slower to test than that, but still needs no look-up.
//!
//! **Certificate.** The chords run between places that are a row or more inside safe cells, and the hull is convex.
//! Rounding moves a chord by under 2^-9 of a column and 2^-4 of a row, which keeps its ends in safe cells.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use hullkit_geom::internal::first_failing;

use super::frame::ROWS;
use super::table::rows;

const CHORDS: usize = 4;

/// A region of the frame's columns and rows, counted from the grid's centre.
#[derive(Clone, Copy, Debug)]
pub(super) struct InnerPolygon {
    /// Its middle column, and half its width.
    across: [f32; 2],
    /// Each chord's slope, and its height at column 0: for the floor, and for the ceiling.
    sides: [[[f32; 2]; CHORDS]; 2],
}

impl InnerPolygon {
    pub fn fit(intervals: &[u32]) -> Option<Self> {
        let (from, to) =
            (intervals.iter().position(is_roomy)?, intervals.iter().rposition(is_roomy)?);
        if from == to {
            return None;
        }
        let (left, middle) = (from as f64 - (intervals.len() / 2) as f64, (ROWS / 2) as i32);
        let (intervals, reach) = (&intervals[from..=to], (to - from) as f64 / 2.0);
        let floor = chords(intervals, left, |interval| rows(interval).0 + 1 - middle);
        let ceiling = chords(intervals, left, |interval| middle + 1 - rows(interval).1);
        Some(Self {
            across: [(left + reach) as f32, reach as f32],
            sides: [floor, ceiling.map(|[slope, height]| [-slope, -height])],
        })
    }

    /// A bit for each of these places that it holds. It holds no NaN.
    #[inline(always)]
    pub fn holds<S: Simd>(&self, u: f32x8<S>, v: f32x8<S>) -> u8 {
        let [floor, ceiling] = &self.sides;
        let (mut low, mut high) =
            (u.mul_add(floor[0][0], floor[0][1]), u.mul_add(ceiling[0][0], ceiling[0][1]));
        for chord in 1..CHORDS {
            low = low.max(u.mul_add(floor[chord][0], floor[chord][1]));
            high = high.min(u.mul_add(ceiling[chord][0], ceiling[chord][1]));
        }
        ((u - self.across[0]).abs().simd_lt(self.across[1]) & low.simd_lt(v) & v.simd_lt(high))
            .to_bitmask() as u8
    }

    /// About how many of these places it holds.
    pub fn count(&self, places: &[[f32; 2]]) -> usize {
        let [floor, ceiling] = &self.sides;
        let holds = |&&[u, v]: &&[f32; 2]| {
            (u - self.across[0]).abs() < self.across[1]
                && floor
                    .iter()
                    .zip(ceiling)
                    .all(|(low, high)| low[0] * u + low[1] < v && v < high[0] * u + high[1])
        };
        places.iter().filter(holds).count()
    }
}

fn is_roomy(&interval: &u32) -> bool {
    rows(interval).1 - rows(interval).0 >= 2
}

/// Chords of a floor from its first column, which is at `left`, to its last. As in Quickhull, the one that cuts off
/// the largest triangle is split. A chord that cuts off nothing may be repeated.
fn chords(intervals: &[u32], left: f64, height: impl Fn(u32) -> i32) -> [[f32; 2]; CHORDS] {
    let height = |column: usize| i64::from(height(intervals[column]));
    let apex = |[from, to]: [usize; 2]| {
        let (start, rise, run) = (height(from), height(to) - height(from), (to - from) as i64);
        let area = |column: usize| rise * (column - from) as i64 - run * (height(column) - start);
        // The floor is convex but for rounding, and any column would be safe.
        let best = first_failing(from..to, |column| area(column + 1) > area(column));
        (if is_roomy(&intervals[best]) { area(best) } else { 0 }, best)
    };
    let mut spans = [[0, intervals.len() - 1]; CHORDS];
    let mut apexes = [apex(spans[0]); CHORDS];
    for len in 1..CHORDS {
        let widest =
            (0..len).fold(0, |best, at| if apexes[at].0 > apexes[best].0 { at } else { best });
        let ([from, to], (area, column)) = (spans[widest], apexes[widest]);
        (spans[widest], spans[len]) =
            if area > 0 { ([from, column], [column, to]) } else { ([from, to], [from, to]) };
        (apexes[widest], apexes[len]) = (apex(spans[widest]), apex(spans[len]));
    }
    spans.map(|[from, to]| {
        let slope = (height(to) - height(from)) as f64 / (to - from) as f64;
        [slope as f32, (height(from) as f64 - slope * (left + from as f64)) as f32]
    })
}

//! The sieve's table: a convex outline of the points seen so far, on the grid, and for each column
//! the rows inside that outline.
//!
//! **Certificate.** Each outline corner is an input point moved by at most half a step and half a
//! row. A cell enters the table only if it lies inside the outline with a margin larger than that
//! displacement and the kernel's error together. Any point that the kernel puts in the cell is
//! then strictly inside the hull of those input points. `docs/exactness.md` has the proof.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::frame::ROWS;

/// The most columns. The table then takes 16 KiB, half of a common L1 cache.
pub(super) const MAX_COLUMNS: usize = 4096;

/// The outline places its corners to a *step*, this fraction of a column. The margins then cost
/// under 2 % of a column's width, and 4,096 columns of steps fit 20 bits.
const STEPS: i32 = 256;

/// Half a step for a corner's rounding, a quarter for the kernel's error, and the rest to spare.
const STEP_MARGIN: i32 = 2;

/// Half a row each for a corner's rounding and the kernel's, and half to spare.
const ROW_MARGIN: f64 = 1.5;

/// For each column, the first safe row in the low half and the number of safe rows in the high
/// half. The last column is always empty, and stands for everything outside the grid.
pub(super) type Intervals = [u32; MAX_COLUMNS];

/// The first and last safe row of an interval, or a reversed pair.
#[inline(always)]
pub(super) fn rows(interval: u32) -> (i32, i32) {
    let first = (interval & 0xffff) as i32;
    (first, first + (interval >> 16) as i32 - 1)
}

/// A point on the grid. Its depth is its row on the lower side, and minus its row on the upper.
#[derive(Clone, Copy, Debug)]
struct Corner {
    step: i32,
    depth: i32,
}

const NO_CORNER: Corner = Corner { step: 0, depth: i32::MAX };

/// One side of the outline, as a lower chain. The upper side is stored upside down.
#[derive(Clone, Debug)]
struct Side {
    /// The lowest corner seen in each column.
    lowest: Vec<Corner>,
}

impl Side {
    /// The convex chain under the corners. Corners above it are forgotten.
    fn chain(&mut self, chain: &mut Vec<Corner>) {
        chain.clear();
        for slot in self.lowest.iter_mut().filter(|slot| slot.depth != NO_CORNER.depth) {
            let c = core::mem::replace(slot, NO_CORNER);
            while let [.., a, b] = chain[..] {
                let cross = |p: i32, q: i32| i64::from(p) * i64::from(q);
                if cross(b.step - a.step, c.depth - a.depth)
                    > cross(b.depth - a.depth, c.step - a.step)
                {
                    break;
                }
                chain.pop();
            }
            chain.push(c);
        }
        for &corner in chain.iter() {
            self.lowest[column_of(corner.step)] = corner;
        }
    }
}

/// Column c spans steps c·`STEPS` to (c + 1)·`STEPS`.
fn column_of(step: i32) -> usize {
    (step / STEPS) as usize
}

/// Writes, for each column, an upper bound on the chain's depth over the column and its margins.
/// Columns that the chain does not span get `ROWS`.
///
/// The chain is convex, so the bound is its depth at the left margin where it falls, at the right
/// margin where it rises, and the greater of the two around its lowest corner.
fn deepest_in_columns(chain: &[Corner], depths: &mut [i32]) {
    depths.fill(ROWS as i32);
    let [first, .., last] = chain else { return };
    let columns_from = |step: i32| column_of(step + STEPS - 1);
    let spanned = columns_from(first.step + STEP_MARGIN)..column_of(last.step - STEP_MARGIN);
    depths.get_mut(spanned.clone()).unwrap_or_default().fill(-(ROWS as i32));

    for edge in chain.windows(2) {
        let (a, b) = (edge[0], edge[1]);
        let slope = f64::from(b.depth - a.depth) / f64::from(b.step - a.step);
        let probe = if slope < 0.0 { -STEP_MARGIN } else { STEPS + STEP_MARGIN };
        let from = columns_from((a.step - probe).max(0)).max(spanned.start);
        let to = columns_from((b.step + 1 - probe).max(0)).min(spanned.end);
        for (column, depth) in (from as i32..).zip(depths.get_mut(from..to).unwrap_or_default()) {
            // Truncation is off by less than a row, and `f64` by far less: two rows cover both.
            let rise = (slope * f64::from(column * STEPS + probe - a.step)) as i32 + 2;
            *depth = (*depth).max(a.depth + rise);
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Table {
    sides: [Side; 2],
    pub intervals: Box<Intervals>,
}

impl Table {
    /// A table that drops nothing.
    pub fn new(columns: usize) -> Self {
        let side = || Side { lowest: vec![NO_CORNER; columns] };
        Self { sides: [side(), side()], intervals: Box::new([0; MAX_COLUMNS]) }
    }

    /// Adds an input point to the outline, given by its place in the frame. It counts from the next `rebuild`.
    #[inline(always)]
    pub fn add(&mut self, [u, v]: [f64; 2]) {
        // The kernel rounds to the nearest column, so a column's own centre is half a column in.
        let centre = (self.sides[0].lowest.len() / 2) as f64 + 0.5;
        let step = ((u + centre) * f64::from(STEPS) + 0.5) as i32;
        let row = (v + (ROWS / 2) as f64 + 0.5) as i32;
        for (side, depth) in self.sides.iter_mut().zip([row, -row]) {
            let slot = &mut side.lowest[column_of(step)];
            *slot = select_unpredictable(depth < slot.depth, Corner { step, depth }, *slot);
        }
    }

    /// Recomputes the intervals, for a kernel whose rows are off by at most `row_error`.
    pub fn rebuild(&mut self, row_error: f64) {
        let margin = (ROW_MARGIN + row_error + 1.0).min(ROWS as f64) as i32;
        let mut chain = Vec::with_capacity(64);
        let [floor, ceiling] = self.sides.each_mut().map(|side| {
            let mut depths = vec![0; side.lowest.len()];
            side.chain(&mut chain);
            deepest_in_columns(&chain, &mut depths);
            depths
        });
        for (interval, (floor, ceiling)) in
            self.intervals.iter_mut().zip(floor.iter().zip(&ceiling))
        {
            let (first, last) = (floor + margin, -ceiling - margin);
            *interval = if first <= last { (first | (last - first + 1) << 16) as u32 } else { 0 };
        }
    }
}

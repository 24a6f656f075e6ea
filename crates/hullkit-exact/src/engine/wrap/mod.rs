//! The exact hull of a few points, by gift wrapping in SIMD. Sorting so few is mostly mispredicted
//! branches, where this has about one. Without the optimisations it is:
//!
//! ```text
//! vertex = the smallest point
//! repeat until it is that again:
//!     guess = the point ahead with the least slope from vertex, in f32
//!     for each point that is not safely left of vertex → guess, in f32:
//!         if it is exactly a better choice: guess = point
//!     vertex = guess
//! ```
//!
//! The guess decides nothing, and as a rule no point but the edge's own ends is in doubt. Each step waits
//! for the one before, so the lower and the upper chain advance side by side.

mod abreast;

use core::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, mask32x8, u32x8};
use hullkit_filter::internal::Backend;
use hullkit_geom::internal::{Site, estimate_cross, set_bits};
use hullkit_geom::{Coord, Orientation, orient};

pub use self::abreast::Abreast;

/// The points in a vector.
const LANES: usize = 8;

/// The most points to wrap. A position then fits a byte, and leaves 15 bits of an `f32` for a slope.
const MAX_WRAPPED: usize = 256;

/// Each step reads all points, so beyond this many steps of both chains a sort is quicker.
const MAX_STEPS: usize = 48;

/// It gives up sooner if these steps show slow progress, as on a circle: the chains together have crossed under
/// one of `TRIAL_PART` parts of the width.
const TRIAL_STEPS: usize = 4;
const TRIAL_PART: f32 = 6.0;

/// Fewer points are quick to wrap even if all are vertices.
const MIN_FOR_TRIAL: usize = 32;

/// Sorting is also quicker once there have been this many exact tests, and one for every four points. One that needs the
/// predicate's second stage, and is no tie, counts as so many more: it shows a straight edge, where others will follow.
const MAX_TESTS: usize = 12;
const CLOSE_CALL_COST: usize = 8;

/// An edge is too crowded with more points in doubt than this, plus a sixteenth of all.
const MAX_ON_EDGE: usize = 6;

/// A side test is off by under 42 roundings of 2^-24, in units of the product of the two axes' reach: 8 from
/// the points, 8 from the edge's direction, 8 from its offset and 18 from the test. This is 64.
const TOLERANCE: f32 = 1.0 / (1 << 18) as f32;

/// Within this reach no product overflows. A smaller one counts as the least, which covers underflow.
const REACH: core::ops::Range<f32> = 1e-15..1e15;

/// Two vectors of x and two of y, which halves the loops' own cost. NaN pads the last.
type Pack = [[f32; 2 * LANES]; 2];

/// The positions of a hull's vertices.
#[derive(Debug)]
pub struct Wrapped {
    /// The lower chain and the upper, each without its end.
    chains: [[u8; MAX_STEPS + 1]; 2],
    lens: [usize; 2],
}

impl Wrapped {
    /// The number of vertices.
    #[inline]
    pub fn count(&self) -> usize {
        self.lens[0] + self.lens[1]
    }

    /// Fills `ring`, of that length, with the `site` at each position.
    #[inline(always)]
    pub fn fill<V>(&self, ring: &mut [V], site: impl Fn(usize) -> V) {
        let chains = self.chains.as_flattened();
        for (at, slot) in ring.iter_mut().enumerate() {
            let skipped = select_unpredictable(at < self.lens[0], 0, MAX_STEPS + 1 - self.lens[0]);
            *slot = site(chains[at + skipped].into());
        }
    }
}

/// The strict hull of the `site` at each position below `len`. It is `None` if some are not finite, or if another
/// method would be quicker.
#[inline]
pub fn wrap<T: Coord>(
    len: usize,
    site: impl Fn(usize) -> Site<T>,
    backend: Backend,
) -> Option<Wrapped> {
    if backend.is_scalar() || !(1..=MAX_WRAPPED).contains(&len) {
        return None;
    }
    // Few points are spared filling the longer arrays.
    const BLANK: Pack = [[f32::NAN; 2 * LANES]; 2];
    let (mut short, mut middling, mut long);
    let packs = match len.div_ceil(2 * LANES) {
        1 => {
            short = [BLANK];
            &mut short[..]
        }
        len @ ..=4 => {
            middling = [BLANK; 4];
            &mut middling[..len]
        }
        len => {
            long = [BLANK; MAX_WRAPPED / (2 * LANES)];
            &mut long[..len]
        }
    };
    let origin = site(0).xy;
    for (first, [xs, ys]) in (0..).step_by(2 * LANES).zip(packs.iter_mut()) {
        for at in 0..(len - first).min(2 * LANES) {
            let [x, y] = site(first + at).xy;
            [xs[at], ys[at]] = [x.minus(origin[0]) as f32, y.minus(origin[1]) as f32];
        }
    }
    wrap_packs(backend, packs, len, &site)
}

/// The exact decisions, by position. Of equal points, the lowest id wins each, and then
/// the first, so that a chain cannot miss its end.
trait Referee {
    /// Which of two is further towards the smallest point, or the largest.
    fn further(&self, to_largest: bool, best: usize, other: usize) -> usize;

    /// Which of two is the better choice for the vertex after `from`, and whether that was a close call but no tie.
    fn next(&self, from: usize, best: usize, other: usize) -> (usize, bool);
}

impl<T: Coord, F: Fn(usize) -> Site<T>> Referee for F {
    fn further(&self, to_largest: bool, best: usize, other: usize) -> usize {
        let (a, b) = (self(best), self(other));
        let is_better =
            if a.xy == b.xy { (b.id, other) < (a.id, best) } else { (a.xy < b.xy) == to_largest };
        if is_better { other } else { best }
    }

    fn next(&self, from: usize, best: usize, other: usize) -> (usize, bool) {
        let [p, q, r] = [from, best, other].map(|at| self(at).xy);
        let (value, bound) = estimate_cross(p, q, p, r);
        match orient(p, q, r) {
            Orientation::Clockwise => (other, value >= -bound),
            Orientation::CounterClockwise => (best, value <= bound),
            Orientation::Collinear if p == q => (other, false),
            Orientation::Collinear => (self.further(p < q, best, other), false),
        }
    }
}

fn wrap_packs(
    backend: Backend,
    packs: &[Pack],
    len: usize,
    referee: &dyn Referee,
) -> Option<Wrapped> {
    dispatch!(backend.level(), simd => match packs {
        // The compiler then keeps the points in registers.
        [pack] => Wrapper { simd, packs: &[*pack], len, referee }.run(),
        _ => Wrapper { simd, packs, len, referee }.run(),
    })
}

#[derive(Clone, Copy)]
struct Wrapper<'a, S> {
    simd: S,
    packs: &'a [Pack],
    len: usize,
    referee: &'a dyn Referee,
}

impl<S: Simd> Wrapper<'_, S> {
    #[inline(always)]
    fn run(self) -> Option<Wrapped> {
        let (ends, tolerance) = self.survey()?;
        let (mut at, mut budget) = (ends, MAX_TESTS + self.len / 4);
        let width = self.point(ends[1])[0] - self.point(ends[0])[0];
        let mut hull =
            Wrapped { chains: [[0; MAX_STEPS + 1]; 2], lens: [usize::from(ends[0] == ends[1]), 0] };
        for step in 0..=MAX_STEPS {
            [hull.chains[0][step], hull.chains[1][step]] = [at[0] as u8, at[1] as u8];
            // A chain that has ended idles, which spares a branch.
            let goes_on = [at[0] != ends[1], at[1] != ends[0]];
            if !(goes_on[0] | goes_on[1]) {
                return Some(hull);
            }
            let gap = self.point(at[1])[0] - self.point(at[0])[0];
            if step == TRIAL_STEPS
                && self.len >= MIN_FOR_TRIAL
                && TRIAL_PART * (width - gap) < width
            {
                return None;
            }
            let mut next =
                [self.guess::<false>(at[0], ends[1]), self.guess::<true>(at[1], ends[0])];
            for side in 0..2 {
                let line = self.line(at[side], next[side], tolerance);
                let mut doubts = 0;
                self.each(
                    #[inline(always)]
                    |_, x, y| doubts += in_doubt(line, x, y).count_ones() as usize,
                );
                if doubts * usize::from(goes_on[side]) > 2 {
                    next[side] = self.settle(line, at[side], next[side], doubts, &mut budget)?;
                }
                at[side] = select_unpredictable(goes_on[side], next[side], at[side]);
                hull.lens[side] += usize::from(goes_on[side]);
            }
        }
        None
    }

    /// Visits each vector, with the position of its first point.
    #[inline(always)]
    fn each(self, mut visit: impl FnMut(usize, f32x8<S>, f32x8<S>)) {
        for (pack, [xs, ys]) in self.packs.iter().enumerate() {
            for half in [0, LANES] {
                let x = f32x8::from_slice(self.simd, &xs[half..][..LANES]);
                visit(
                    2 * LANES * pack + half,
                    x,
                    f32x8::from_slice(self.simd, &ys[half..][..LANES]),
                );
            }
        }
    }

    #[inline(always)]
    fn positions(self, first: usize) -> u32x8<S> {
        u32x8::from_fn(
            self.simd,
            #[inline(always)]
            |lane| lane as u32,
        ) + first as u32
    }

    #[inline(always)]
    fn point(self, at: usize) -> [f32; 2] {
        let [xs, ys] = &self.packs[(at / (2 * LANES)).min(self.packs.len() - 1)];
        [xs[at % (2 * LANES)], ys[at % (2 * LANES)]]
    }

    /// The positions of the smallest and the largest point, and the tolerance of a side test.
    #[inline(always)]
    fn survey(self) -> Option<([usize; 2], f32)> {
        let zero = f32x8::splat(self.simd, 0.0);
        let (mut left, mut right, mut height, mut sound) = (zero, zero, zero, 0);
        self.each(
            #[inline(always)]
            |_, x, y| {
                let is_sound = widen([&mut left, &mut right, &mut height], x, y);
                sound += is_sound.to_bitmask().count_ones() as usize;
            },
        );
        if sound != self.len {
            return None;
        }
        let (edges, mut ends) = ([left.reduce_min(), right.reduce_max()], [0; 2]);
        for side in 0..2 {
            // Rounding keeps the order, so the true end is among those with the extreme x.
            let (mut count, mut sum) = (0, u32x8::splat(self.simd, 0));
            self.each(
                #[inline(always)]
                |first, x, _| {
                    let is_extreme = x.simd_eq(edges[side]);
                    sum = is_extreme.select(self.positions(first), sum);
                    count += is_extreme.to_bitmask().count_ones();
                },
            );
            ends[side] = sum.reduce_max() as usize;
            if self.is_crowded(count as usize) {
                return None;
            }
            if count > 1 {
                self.each(
                    #[inline(always)]
                    |first, x, _| {
                        for lane in set_bits(x.simd_eq(edges[side]).to_bitmask()) {
                            ends[side] = self.referee.further(side == 1, ends[side], first + lane);
                        }
                    },
                );
            }
        }
        let reach = [edges[1].max(-edges[0]), height.reduce_max()];
        Some((ends, TOLERANCE * reach[0].max(REACH.start) * reach[1].max(REACH.start)))
    }

    /// About the next vertex of the lower or the upper chain, or else that chain's `end`.
    #[inline(always)]
    fn guess<const IS_UPPER: bool>(self, from: usize, end: usize) -> usize {
        const POSITION: u32 = MAX_WRAPPED as u32 - 1;
        // Each slope carries its point's position in its low bits, through `min`.
        let none =
            f32x8::splat(self.simd, f32::from_bits(f32::MAX.to_bits() & !POSITION | end as u32));
        let ([from_x, from_y], mut least) = (self.point(from), none);
        self.each(
            #[inline(always)]
            |first, x, y| {
                let slope = ((y - from_y) / (x - from_x)).bitcast::<u32x8<S>>();
                let tagged: f32x8<S> = (slope & !POSITION | self.positions(first)).bitcast();
                let is_ahead = if IS_UPPER { x.simd_lt(from_x) } else { x.simd_gt(from_x) };
                least = is_ahead.select(tagged, none).min(least);
            },
        );
        // A slope that overflowed may have left any bits here.
        ((least.reduce_min().to_bits() & POSITION) as usize).min(self.len - 1)
    }

    /// (a, b, c), with ax + by > c safely to the left of the line through two points.
    #[inline(always)]
    fn line(self, from: usize, to: usize, tolerance: f32) -> [f32; 3] {
        let ([x, y], [to_x, to_y]) = (self.point(from), self.point(to));
        let (a, b) = (y - to_y, to_x - x);
        [a, b, a * x + b * y + tolerance]
    }

    /// Whether an edge with so many points in doubt is too crowded to wrap.
    #[inline(always)]
    fn is_crowded(self, doubts: usize) -> bool {
        doubts > MAX_ON_EDGE + self.len / 16
    }

    /// The true next vertex: the guess, or one of the `doubts` that are not safely left of it. It is `None` if the
    /// `budget` of tests runs out.
    #[inline(always)]
    fn settle(
        self,
        line: [f32; 3],
        from: usize,
        guess: usize,
        doubts: usize,
        budget: &mut usize,
    ) -> Option<usize> {
        *budget = budget.checked_sub(doubts - 2).filter(|_| !self.is_crowded(doubts))?;
        let (mut best, mut close_calls) = (guess, 0);
        self.each(
            #[inline(always)]
            |first, x, y| {
                for other in set_bits(in_doubt(line, x, y)).map(|lane| first + lane) {
                    if other != from && other != guess {
                        let (better, is_close) = self.referee.next(from, best, other);
                        (best, close_calls) = (better, close_calls + usize::from(is_close));
                    }
                }
            },
        );
        *budget = budget.checked_sub(CLOSE_CALL_COST * close_calls)?;
        Some(best)
    }
}

/// A bit for each point that is not safely left of a line. The padding has none.
#[inline(always)]
fn in_doubt<S: Simd>([a, b, c]: [f32; 3], x: f32x8<S>, y: f32x8<S>) -> u64 {
    x.mul_add(a, y * b).simd_le(c).to_bitmask()
}

/// Widens the least and greatest x, and the greatest magnitude of y, by the points that are within reach. Returns
/// which those are.
#[inline(always)]
fn widen<S: Simd>(
    [left, right, height]: [&mut f32x8<S>; 3],
    x: f32x8<S>,
    y: f32x8<S>,
) -> mask32x8<S> {
    let (is_sound, zero) =
        (x.abs().simd_lt(REACH.end) & y.abs().simd_lt(REACH.end), f32x8::splat(x.simd, 0.0));
    let (x, y) = (is_sound.select(x, zero), is_sound.select(y, zero));
    (*left, *right, *height) = (left.min(x), right.max(x), height.max(y.abs()));
    is_sound
}

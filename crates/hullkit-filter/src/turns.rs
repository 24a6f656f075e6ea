//! Exact turns, a word of them at a time, with the predicate's first two stages in SIMD. Along a straight edge
//! most turns are close calls, and one by one each would cost a few mispredicted branches.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x4};
use hullkit_geom::Coord;
use hullkit_geom::internal::{Site, estimate_cross, refine_turn, set_bits, turns_left};

use crate::simd::Backend;

const WORD: usize = u64::BITS as usize;

/// The turns that are taken side by side.
const RUN: usize = 4;

/// Working memory for taking turns in SIMD.
#[derive(Debug)]
pub struct Turns {
    backend: Backend,
    /// All x, and all y.
    axes: [[f64; WORD + 2]; 2],
}

impl Turns {
    /// The most turns at a time.
    pub const MOST: usize = WORD;

    /// Tests on this instruction set.
    #[inline]
    pub fn new(backend: Backend) -> Self {
        Self { backend, axes: [[0.0; WORD + 2]; 2] }
    }

    /// A bit for each turn that is to the left, or straight and `if_straight`. Each goes through up to two `fixed`
    /// points, and then through consecutive `sites`. There must be at least one.
    #[inline(always)]
    pub fn left<T: Coord, const N: usize>(
        &mut self,
        fixed: [[T; 2]; N],
        sites: &[Site<T>],
        if_straight: bool,
    ) -> u64 {
        let (all, [xs, ys]) = (u64::MAX >> (WORD + 2 - N - sites.len()), &mut self.axes);
        let mut are_exact = fixed.into_iter().all(is_exact);
        for ((x, y), site) in xs.iter_mut().zip(ys).zip(sites) {
            [*x, *y] = site.xy.map(T::to_f64);
            are_exact &= is_exact(site.xy);
        }
        let as_floats = fixed.map(|point| point.map(T::to_f64));
        let [mut left, unsure] =
            if are_exact { self.in_lanes(&as_floats, all, if_straight) } else { [0, all] };
        for at in set_bits(unsure) {
            let point =
                |place: usize| if place < N { fixed[place] } else { sites[at + place - N].xy };
            left |= u64::from(turns_left(point(0), point(1), point(2), if_straight)) << at;
        }
        left
    }

    /// Those of `all` turns that pass, and those that are still unsure.
    fn in_lanes(&self, fixed: &[[f64; 2]], all: u64, if_straight: bool) -> [u64; 2] {
        dispatch!(self.backend.level(), simd => match *fixed {
            [a, b] => self.stages(simd, [a, b], all, if_straight),
            [a] => self.stages(simd, [a], all, if_straight),
            _ => self.stages(simd, [], all, if_straight),
        })
    }

    #[inline(always)]
    fn triple<const N: usize>(&self, fixed: &[[f64; 2]; N], at: usize) -> [[f64; 2]; 3] {
        let ([xs, ys], mut triple) = (&self.axes, [[0.0; 2]; 3]);
        for (place, point) in triple.iter_mut().enumerate() {
            *point =
                if place < N { fixed[place] } else { [xs[at + place - N], ys[at + place - N]] };
        }
        triple
    }

    #[inline(always)]
    fn stages<S: Simd, const N: usize>(
        &self,
        simd: S,
        fixed: [[f64; 2]; N],
        all: u64,
        if_straight: bool,
    ) -> [u64; 2] {
        let (mut left, mut sure) = (0, 0);
        for first in (0..WORD - all.leading_zeros() as usize).step_by(RUN) {
            let (first, mut values, mut bounds) = (first & (WORD - RUN), [0.0; RUN], [0.0; RUN]);
            for lane in 0..RUN {
                let [a, b, c] = self.triple(&fixed, first + lane);
                (values[lane], bounds[lane]) = estimate_cross(a, b, a, c);
            }
            let (values, bounds) =
                (f64x4::load_array(simd, values), f64x4::load_array(simd, bounds));
            left |= values.simd_gt(bounds).to_bitmask() << first;
            sure |= values.abs().simd_gt(bounds).to_bitmask() << first;
        }
        // Points along an axis are the commonest ties.
        for first in runs_with(all & !sure) {
            let mut spans = [0.0; RUN];
            for (lane, span) in spans.iter_mut().enumerate() {
                let [a, b, c] = self.triple(&fixed, first + lane);
                let [across, up] = [
                    (b[0] - a[0]).abs() + (c[0] - a[0]).abs(),
                    (b[1] - a[1]).abs() + (c[1] - a[1]).abs(),
                ];
                *span = if across < up { across } else { up };
            }
            let straight = f64x4::load_array(simd, spans).simd_eq(0.0).to_bitmask() << first;
            (left, sure) = (left | if if_straight { straight } else { 0 }, sure | straight);
        }
        for first in runs_with(all & !sure) {
            let mut turns = [0.0; RUN];
            for (lane, turn) in turns.iter_mut().enumerate() {
                let [a, b, c] = self.triple(&fixed, first + lane);
                *turn = refine_turn(a, b, c);
            }
            let turns = f64x4::load_array(simd, turns);
            left |= if if_straight { turns.simd_ge(0.0) } else { turns.simd_gt(0.0) }.to_bitmask()
                << first;
            sure |= turns.simd_eq(turns).to_bitmask() << first;
        }
        [all & left, all & !sure]
    }
}

/// Whether `f64` holds a point. It does if each coordinate's bits span at most 53 places.
#[inline(always)]
fn is_exact<T: Coord>([x, y]: [T; 2]) -> bool {
    let fits = |value: T| {
        let size = (value.to_raw() as i64).unsigned_abs();
        size.leading_zeros() + size.trailing_zeros() >= u64::BITS - f64::MANTISSA_DIGITS
    };
    !(T::IS_INTEGER && size_of::<T>() == 8) || fits(x) & fits(y)
}

/// The first position of each run that has one of these bits.
#[inline(always)]
fn runs_with(bits: u64) -> impl Iterator<Item = usize> {
    // The mask changes nothing, but spares the tests of bounds.
    set_bits((bits | bits >> 1 | bits >> 2 | bits >> 3) & 0x1111_1111_1111_1111)
        .map(|first| first & (WORD - RUN))
}

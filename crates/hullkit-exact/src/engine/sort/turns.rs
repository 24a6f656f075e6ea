//! Exact turns, a word of them at a time, with the predicate's first two stages in SIMD. Along a straight edge
//! most turns are close calls, and one by one each would cost a few mispredicted branches.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x4};
use hullkit_filter::internal::Backend;
use hullkit_geom::Coord;
use hullkit_geom::internal::{Site, estimate_cross, refine_turn, set_bits, turns_left};

const WORD: usize = u64::BITS as usize;

/// The turns that are taken side by side.
const RUN: usize = 4;

/// Working memory for taking turns in SIMD.
#[derive(Debug)]
pub(crate) struct Turns {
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
        let Signs { mut left, straight, unsure } = match are_exact {
            true => self.in_lanes(&fixed.map(|point| point.map(T::to_f64)), all),
            false => Signs { left: 0, straight: 0, unsure: all },
        };
        for at in set_bits(unsure) {
            let point =
                |place: usize| if place < N { fixed[place] } else { sites[at + place - N].xy };
            left |= u64::from(turns_left(point(2), point(0), point(1), if_straight)) << at;
        }
        left | if if_straight { straight } else { 0 }
    }

    #[rustfmt::skip]
    fn in_lanes(&self, fixed: &[[f64; 2]], all: u64) -> Signs {
        let [xs, ys] = &self.axes;
        dispatch!(self.backend.level(), simd => {
            let point = |at: usize| [xs[at], ys[at]];
            match *fixed {
                [a, b] => Signs::of(simd, all, #[inline(always)] |at| [a, b, point(at)]),
                [a] => Signs::of(simd, all, #[inline(always)] |at| [a, point(at), point(at + 1)]),
                _ => Signs::of(simd, all, #[inline(always)] |at| [point(at), point(at + 1), point(at + 2)]),
            }
        })
    }
}

/// A bit for each turn that is certainly to the left, certainly straight, or still unsure. The rest are to the right.
#[derive(Clone, Copy, Debug)]
struct Signs {
    left: u64,
    straight: u64,
    unsure: u64,
}

impl Signs {
    /// The signs of the turns that have a bit in `wanted`. `triple` gives the three points of any turn below 64.
    ///
    /// Differences are taken from the third point. The error then follows its distance from the nearer of the other
    /// two, so that one far point does not make every turn a close call.
    #[inline(always)]
    fn of<S: Simd>(simd: S, wanted: u64, triple: impl Fn(usize) -> [[f64; 2]; 3]) -> Self {
        let (mut left, mut straight, mut sure) = (0, 0, 0);
        for first in (0..WORD - wanted.leading_zeros() as usize).step_by(RUN) {
            let (first, mut values, mut bounds) = (first & (WORD - RUN), [0.0; RUN], [0.0; RUN]);
            for lane in 0..RUN {
                let [a, b, c] = triple(first + lane);
                (values[lane], bounds[lane]) = estimate_cross(c, a, c, b);
            }
            let (values, bounds) =
                (f64x4::load_array(simd, values), f64x4::load_array(simd, bounds));
            left |= values.simd_gt(bounds).to_bitmask() << first;
            sure |= values.abs().simd_gt(bounds).to_bitmask() << first;
        }
        // Points along an axis are the commonest ties.
        for first in runs_with(wanted & !sure) {
            let mut spans = [0.0; RUN];
            for (lane, span) in spans.iter_mut().enumerate() {
                let [a, b, c] = triple(first + lane);
                let across = (a[0] - c[0]).abs() + (b[0] - c[0]).abs();
                let up = (a[1] - c[1]).abs() + (b[1] - c[1]).abs();
                *span = if across < up { across } else { up };
            }
            straight |= f64x4::load_array(simd, spans).simd_eq(0.0).to_bitmask() << first;
        }
        for first in runs_with(wanted & !sure & !straight) {
            let mut turns = [0.0; RUN];
            for (lane, turn) in turns.iter_mut().enumerate() {
                let [a, b, c] = triple(first + lane);
                *turn = refine_turn(c, a, b);
            }
            let turns = f64x4::load_array(simd, turns);
            left |= turns.simd_gt(0.0).to_bitmask() << first;
            straight |= turns.simd_eq(0.0).to_bitmask() << first;
            sure |= turns.simd_eq(turns).to_bitmask() << first;
        }
        Self {
            left: wanted & left,
            straight: wanted & straight,
            unsure: wanted & !sure & !straight,
        }
    }
}

/// The first position of each run that has one of these bits.
#[inline(always)]
fn runs_with(bits: u64) -> impl Iterator<Item = usize> {
    // The mask changes nothing, but spares the tests of bounds.
    set_bits((bits | bits >> 1 | bits >> 2 | bits >> 3) & 0x1111_1111_1111_1111)
        .map(|first| first & (WORD - RUN))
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

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use hullkit_testkit::shapes::Shape;
    use hullkit_testkit::{Rng, Scalar, for_each_coord, hard, oracle};

    use super::*;

    /// Hard points, and points on or a step beside a line, where nearly every turn is a close call.
    #[test]
    fn turns_in_lanes_are_the_oracles() {
        fn run<T: Scalar>() {
            const LINES: [Shape; 4] =
                [Shape::NearLine, Shape::DiagonalLine, Shape::AxisLine, Shape::DenseGrid];
            let rng = &mut Rng::with_seed(9);
            for case in 0..400 {
                let len = rng.usize(3..=Turns::MOST + 2);
                let mut points = match case % 3 {
                    0 => hard::points::<T>(len, rng),
                    1 => hard::placed(LINES[case % 4], len, rng),
                    _ => LINES[case % 4].points_as(len, case as u64),
                };
                points[case % len][case % 2] = points[case % len][case % 2].step(rng.i32(-1..=1));
                let (big, _) = oracle::integers(&points);
                let sites = Vec::from_iter(points.iter().map(|&xy| Site { xy, id: 0 }));
                for if_straight in [false, true] {
                    let expected = |triple: &dyn Fn(usize) -> [usize; 3]| {
                        let turns = (0..len - 2)
                            .map(triple)
                            .map(|[a, b, c]| oracle::turn(&big[a], &big[b], &big[c]));
                        turns.rev().fold(0, |bits, turn| {
                            bits << 1 | u64::from(turn.is_gt() || turn.is_eq() && if_straight)
                        })
                    };
                    let along = expected(&|at| [at, at + 1, at + 2]);
                    let (around, beside) =
                        (expected(&|at| [0, at + 1, at + 2]), expected(&|at| [0, 1, at + 2]));
                    for backend in Backend::all() {
                        let turns = &mut Turns::new(backend);
                        let found = [
                            turns.left([], &sites, if_straight),
                            turns.left([points[0]], &sites[1..], if_straight),
                            turns.left([points[0], points[1]], &sites[2..], if_straight),
                        ];
                        assert_eq!(found, [along, around, beside], "{points:?}");
                    }
                }
            }
        }
        for_each_coord!(run());
    }
}

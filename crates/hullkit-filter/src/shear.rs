//! A shear that makes a line level, in exact SIMD arithmetic.
//!
//! A point becomes its place *along* the line and its *residual* a·x + b·y − c. With a and b whole numbers of 26
//! bits, and each coordinate cut into three *limbs* of 26, every product and sum of one limb is exact in `f64`.
//!
//! **Invariant.** A residual is NaN, or right to two roundings, and so zero just on the line. A small one is exact.

use core::ops::{Add, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x4};
use hullkit_geom::internal::{PointsJob, Site};
use hullkit_geom::{Coord, Points};

use crate::memory::prefetch;
use crate::simd::Backend;

const LIMB_BITS: u64 = 26;

/// Points to a step, and how many ahead are prefetched.
const RUN: usize = 4;
const AHEAD: usize = 128;

/// One `f64`, or a vector of them.
trait Values:
    Copy + Add<Output = Self> + Sub<Output = Self> + Add<f64, Output = Self> + Sub<f64, Output = Self>
{
}

impl Values for f64 {}
impl<S: Simd> Values for f64x4<S> {}

/// Cuts the values of one axis into limbs.
#[derive(Clone, Copy, Debug)]
struct Limbs {
    /// Adding one of these and taking it away rounds to a multiple of a limb's unit.
    rounders: [f64; 3],
    /// A power of two: 2^25 units of the first limb.
    limit: f64,
}

impl Limbs {
    fn up_to<T: Coord>(largest: f64) -> Self {
        // Within these bounds nothing overflows or underflows, and an integer is exact as a float.
        let exponent =
            (largest.to_bits() >> 52).clamp(200, if T::IS_INTEGER { 1075 } else { 1800 }) + 1;
        let power = |exponent: u64| f64::from_bits(exponent << 52);
        Self {
            rounders: [1, 2, 3].map(|limb| 1.5 * power(exponent + 53 - limb * LIMB_BITS)),
            limit: power(exponent),
        }
    }

    #[inline(always)]
    fn round<V: Values>(self, value: V, limb: usize) -> V {
        value + self.rounders[limb] - self.rounders[limb]
    }

    #[inline(always)]
    fn of<V: Values>(self, value: V) -> [V; 3] {
        let high = self.round(value, 0);
        let middle = self.round(value - high, 1);
        [high, middle, value - high - middle]
    }
}

/// The shear for one line.
#[derive(Clone, Copy, Debug)]
pub struct Shear {
    limbs: [Limbs; 2],
    /// a and b, each divided by its axis's limit.
    factors: [f64; 2],
    /// Each limb's share of c.
    level: [f64; 3],
    is_upright: bool,
    /// About the distance between the line's ends, in the units of a residual.
    pub length: f64,
}

impl Shear {
    /// The shear that about levels the line through the smallest and the largest of some finite sites. One of
    /// the two gets no residual, and if the slope is a ratio of small numbers, neither does.
    pub fn fit<T: Coord>(sample: &[Site<T>]) -> Self {
        let (mut first, mut last, mut largest) = (sample[0].xy, sample[0].xy, [0.0; 2]);
        for &Site { xy, .. } in sample {
            (first, last) =
                (if xy < first { xy } else { first }, if xy > last { xy } else { last });
            largest = [0, 1].map(|axis| xy[axis].to_f64().abs().max(largest[axis]));
        }
        let limbs = largest.map(Limbs::up_to::<T>);
        let [across, up] = [0, 1].map(|axis| last[axis].minus(first[axis]) / limbs[axis].limit);
        let is_upright = up.abs() > across;
        let [run, rise] = nearest_fraction(if is_upright { across / up } else { up / across });
        let [a, b] = if is_upright { [run, -rise] } else { [-rise, run] };
        let (factors, length) =
            ([a / limbs[0].limit, b / limbs[1].limit], run * across.max(up.abs()));

        // The level must be exact too, so it is that of a point rounded to three limbs, within the limits.
        let is_whole = |axis: usize| {
            let [.., low] = limbs[axis].of(first[axis].to_f64());
            limbs[axis].round(low, 2) == low
        };
        let end = if is_whole(0) && is_whole(1) { first } else { last };
        let [x, y] = [0, 1].map(|axis| {
            let [high, middle, low] =
                limbs[axis].of(end[axis].to_f64().clamp(-limbs[axis].limit, limbs[axis].limit));
            [high, middle, limbs[axis].round(low, 2)]
        });
        Self {
            limbs,
            factors,
            level: [0, 1, 2].map(|limb| x[limb] * factors[0] + y[limb] * factors[1]),
            is_upright,
            length,
        }
    }

    /// Whether a residual is so small that neither rounding can have changed it. It is a multiple of 2^-77.
    #[inline]
    pub fn is_exact(residual: f64) -> bool {
        residual.abs() < 1.0 / f64::from(1 << 25)
    }

    /// Writes the place and the residual of as many points as there is room for, from index `start`.
    pub fn apply<P: Points + ?Sized>(
        self,
        points: &P,
        start: usize,
        backend: Backend,
        along: &mut [f64],
        residuals: &mut [f64],
    ) {
        points.with_range(
            start..start + along.len(),
            Apply { shear: self, backend, along, residuals },
        );
    }

    #[inline(always)]
    fn of_run<S: Simd, T: Coord>(self, simd: S, run: [[T; 2]; RUN]) -> [[f64; RUN]; 2] {
        let values = run.as_flattened();
        let (x, y) = f64x4::from_fn(
            simd,
            #[inline(always)]
            |at| values[at].to_f64(),
        )
        .deinterleave(f64x4::from_fn(
            simd,
            #[inline(always)]
            |at| values[RUN + at].to_f64(),
        ));
        let [across, up] = self.limbs;
        let (x_limbs, y_limbs) = (across.of(x), up.of(y));
        let is_exact = across.round(x_limbs[2], 2).simd_eq(x_limbs[2])
            & x.abs().simd_lt(across.limit)
            & up.round(y_limbs[2], 2).simd_eq(y_limbs[2])
            & y.abs().simd_lt(up.limit);
        // The first sum can round only if it is too large for the third to cancel.
        let ([a, b], c) = (self.factors, self.level);
        let high = x_limbs[0].mul_add(a, y_limbs[0].mul_sub(b, c[0]));
        let middle = x_limbs[1].mul_add(a, y_limbs[1].mul_sub(b, c[1]));
        let low = x_limbs[2].mul_add(a, y_limbs[2].mul_sub(b, c[2]));
        let residual = is_exact.select(high + middle + low, f64x4::splat(simd, f64::NAN));
        [if self.is_upright { y } else { x }.to_array(), residual.to_array()]
    }

    #[inline(always)]
    fn of_all<S: Simd, P: Points + ?Sized>(
        self,
        simd: S,
        points: &P,
        along: &mut [f64],
        residuals: &mut [f64],
    ) {
        let (along, along_rest) = along.as_chunks_mut();
        let (residuals, residuals_rest) = residuals.as_chunks_mut();
        for (at, (along, residuals)) in along.iter_mut().zip(residuals).enumerate() {
            points.cache_lines(at * RUN + AHEAD, RUN, prefetch);
            [*along, *residuals] = self.of_run(simd, points.run(at * RUN));
        }
        for (index, (along, residual)) in
            (along.len() * RUN..).zip(along_rest.iter_mut().zip(residuals_rest))
        {
            [[*along, ..], [*residual, ..]] = self.of_run(simd, [points.point(index); RUN]);
        }
    }
}

/// The denominator and the numerator of the last convergent of `slope` to fit a limb. NaN counts as 1.
fn nearest_fraction(slope: f64) -> [f64; 2] {
    const ONE: u64 = 1 << 62;
    let (mut parts, mut before, mut last) =
        ([ONE, (slope.abs().min(1.0) * ONE as f64) as u64], [0_u64, 1], [1_u64, 0]);
    while let Some(times) = parts[0].checked_div(parts[1])
        && times <= ((1 << LIMB_BITS) - before[0]) / last[0]
    {
        (before, last) = (last, [0, 1].map(|at| before[at] + times * last[at]));
        parts = [parts[1], parts[0] % parts[1]];
    }
    [last[0] as f64, (last[1] as f64).copysign(slope)]
}

/// [`Shear::apply`], to be compiled once for each kind of storage.
struct Apply<'a> {
    shear: Shear,
    backend: Backend,
    along: &'a mut [f64],
    residuals: &'a mut [f64],
}

impl<T: Coord> PointsJob<T> for Apply<'_> {
    type Output = ();

    #[inline(never)]
    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) {
        dispatch!(self.backend.level(), simd => self.shear.of_all(simd, points, self.along, self.residuals));
    }
}

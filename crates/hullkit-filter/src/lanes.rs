//! Loads points of any coordinate type as `f32` offsets from an origin, a SIMD vector at a time.
//!
//! **Invariant.** A finite offset is the exact `(coordinate − origin) · scale` times 1 + δ, with
//! |δ| < 2^-21, give or take 2^-149. The one exception is an integer difference that wraps, or
//! for `i64` comes within 2^31 of wrapping. Its offset is that of a point 2^32 or 2^64 away, which
//! is outside the type's range and so outside every hull. A filter that drops only what it proves inside a hull keeps it.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, f64x4, i32x8, u32x8, u64x4};
use hullkit_geom::{Coord, Points};

/// Points to a step of each kernel. Narrower instruction sets use two registers.
pub(crate) const LANES: usize = 8;

/// Adding this to an `f32` of magnitude under 2^22 rounds it to an integer, which then stands in
/// the sum's low bits. Any other value, NaN included, leaves bits far from `ROUNDER`'s.
pub(crate) const ROUNDER: f32 = (3 << 22) as f32;

/// A translation, then a positive scaling of each axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offsets<T> {
    pub origin: [T; 2],
    /// At most [`Self::MAX_SCALE`].
    pub scale: [f64; 2],
}

impl<T: Coord> Offsets<T> {
    const IS_F64: bool = !T::IS_INTEGER && size_of::<T>() == 8;

    /// Scales are `f32` in the kernel, except for `f64` input. They cannot be too small for it:
    /// callers stretch a span of the type's range over at least 16 units.
    pub const MAX_SCALE: f64 = if Self::IS_F64 { 1e300 } else { 1e37 };

    /// One point's offsets at full precision, never wrapped.
    #[inline(always)]
    pub fn of(&self, [x, y]: [T; 2]) -> [f64; 2] {
        [x.minus(self.origin[0]) * self.scale[0], y.minus(self.origin[1]) * self.scale[1]]
    }

    /// The x and y offsets of a run of points from `P`.
    #[inline(always)]
    pub fn load<S: Simd, P: Points + ?Sized>(
        &self,
        simd: S,
        run: &[[T; 2]; LANES],
    ) -> (f32x8<S>, f32x8<S>) {
        let [a, b] = self.as_stored::<S, P>(simd, run);
        if const { P::IS_PLANAR } { (a, b) } else { a.deinterleave(b) }
    }

    /// The offsets of a run, arranged as `P` stores them: all x and then all y, or alternating.
    #[inline(always)]
    pub fn as_stored<S: Simd, P: Points + ?Sized>(
        &self,
        simd: S,
        run: &[[T; 2]; LANES],
    ) -> [f32x8<S>; 2] {
        if const { P::IS_PLANAR } {
            [
                self.vector::<S, 0, 0>(simd, run.as_flattened(), 2),
                self.vector::<S, 1, 1>(simd, &run.as_flattened()[1..], 2),
            ]
        } else {
            [
                self.vector::<S, 0, 1>(simd, run.as_flattened(), 1),
                self.vector::<S, 0, 1>(simd, &run.as_flattened()[LANES..], 1),
            ]
        }
    }

    /// The least x and y and the greatest x and y among the offsets of some runs. If a point has NaN, so has the result.
    #[inline(always)]
    #[rustfmt::skip]
    pub fn extent<S: Simd, P: Points<Coord = T> + ?Sized, const RUNS: usize>(&self, simd: S, points: &P, start: usize) -> [f32; 4] {
        // `min` and `max` may lose a NaN, which a sum of products keeps.
        let (low, high, has_nan): (f32x4<S>, f32x4<S>, bool) = if const { Self::IS_F64 } {
            // Converting keeps the order, and costs more than comparing, so it comes last.
            let (mut low, mut high) = ([f64x4::splat(simd, f64::INFINITY); 2], [f64x4::splat(simd, f64::NEG_INFINITY); 2]);
            let mut sum = f64x4::splat(simd, 0.0);
            for at in 0..2 * RUNS {
                let run = points.run::<4>(start + 4 * at);
                let value = |half: usize, i: usize| if P::IS_PLANAR { run[i][half] } else { run[2 * half + i / 2][i % 2] }.to_f64();
                let (a, b) = (f64x4::from_fn(simd, #[inline(always)] |i| value(0, i)), f64x4::from_fn(simd, #[inline(always)] |i| value(1, i)));
                (low, high, sum) = ([low[0].min(a), low[1].min(b)], [high[0].max(a), high[1].max(b)], a.mul_add(b, sum));
            }
            let (low, high) = if P::IS_PLANAR { (low[0].interleave(low[1]), high[0].interleave(high[1])) } else { (low.into(), high.into()) };
            let origin = f64x4::from_fn(simd, #[inline(always)] |i| self.origin[i % 2].to_f64());
            let scale = f64x4::from_fn(simd, #[inline(always)] |i| self.scale[i % 2]);
            let (low, high) = ((low.0.min(low.1) - origin) * scale).narrow((high.0.max(high.1) - origin) * scale).split();
            (low, high, sum.is_nan().any_true())
        } else {
            let (mut low, mut high) = ([f32x8::splat(simd, f32::INFINITY); 2], [f32x8::splat(simd, f32::NEG_INFINITY); 2]);
            let mut sum = f32x8::splat(simd, 0.0);
            for at in 0..RUNS {
                let [a, b] = self.as_stored::<S, P>(simd, &points.run(start + LANES * at));
                (low, high, sum) = ([low[0].min(a), low[1].min(b)], [high[0].max(a), high[1].max(b)], a.mul_add(b, sum));
            }
            let (low, high) = if P::IS_PLANAR { (low[0].interleave(low[1]), high[0].interleave(high[1])) } else { (low.into(), high.into()) };
            let (low, high) = (low.0.min(low.1).split(), high.0.max(high.1).split());
            (low.0.min(low.1), high.0.max(high.1), !T::IS_INTEGER && sum.is_nan().any_true())
        };
        let (low, high) = (low.to_array(), high.to_array());
        let (front, back) = (f32x4::load_array(simd, [low[0], low[1], -high[0], -high[1]]), f32x4::load_array(simd, [low[2], low[3], -high[2], -high[3]]));
        let [left, bottom, right, top] = front.min(back).to_array();
        [if has_nan { f32::NAN } else { left }, bottom, -right, -top]
    }

    /// The offsets of eight `values` a `step` apart, whose axes alternate between `EVEN` and `ODD`.
    #[inline(always)]
    #[rustfmt::skip]
    fn vector<S: Simd, const EVEN: usize, const ODD: usize>(&self, simd: S, values: &[T], step: usize) -> f32x8<S> {
        let raw = |lane: usize| values[lane * step].to_raw();
        let origin = [self.origin[EVEN].to_raw(), self.origin[ODD].to_raw()];
        let scale = [self.scale[EVEN], self.scale[ODD]];
        let narrow_scale = f32x8::from_fn(simd, #[inline(always)] |i| scale[i % 2] as f32);
        if const { size_of::<T>() == 8 } {
            let origin = u64x4::from_fn(simd, #[inline(always)] |i| origin[i % 2]);
            let front = u64x4::from_fn(simd, raw);
            let back = u64x4::from_fn(simd, #[inline(always)] |i| raw(4 + i));
            if Self::IS_F64 {
                let scale = f64x4::from_fn(simd, #[inline(always)] |i| scale[i % 2]);
                let (front, back, origin): (f64x4<S>, f64x4<S>, f64x4<S>) =
                    (front.bitcast(), back.bitcast(), origin.bitcast());
                ((front - origin) * scale).narrow((back - origin) * scale)
            } else {
                i64_to_f32(front - origin, back - origin) * narrow_scale
            }
        } else {
            // The optimiser sees a narrow point as one word, and loads words well.
            let word = |lane: usize| {
                let word = raw(lane) & 0xffff_ffff | raw(lane + 1) << 32;
                if cfg!(target_endian = "big") { word.rotate_left(32) } else { word }
            };
            let values: u32x8<S> = match const { EVEN == ODD } {
                true => u32x8::from_fn(simd, #[inline(always)] |i| raw(i) as u32),
                false => u64x4::from_fn(simd, #[inline(always)] |i| word(2 * i)).bitcast(),
            };
            let origin = u32x8::from_fn(simd, #[inline(always)] |i| origin[i % 2] as u32);
            if T::IS_INTEGER {
                (values - origin).bitcast::<i32x8<S>>().to_float::<f32x8<S>>() * narrow_scale
            } else {
                (values.bitcast::<f32x8<S>>() - origin.bitcast::<f32x8<S>>()) * narrow_scale
            }
        }
    }
}

/// Converts by signed 32-bit halves, which every instruction set can do. The halves are at most
/// twice and once the whole, so with their sum they cost four roundings.
#[inline(always)]
fn i64_to_f32<S: Simd>(front: u64x4<S>, back: u64x4<S>) -> f32x8<S> {
    const HALF: u64 = 1 << 31;
    let low: i32x8<S> = front.narrow(back).bitcast();
    let high: i32x8<S> = ((front + HALF) >> 32).narrow((back + HALF) >> 32).bitcast();
    high.to_float::<f32x8<S>>() * (2 * HALF) as f32 + low.to_float::<f32x8<S>>()
}

//! A rough order for a few points, by counting how many come before each. That is quadratic, but has no branches.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, i32x8};

use crate::lanes::{LANES, ROUNDER};
use crate::simd::Backend;

/// The most points to rank.
pub const MAX_RANKED: usize = 1 << POSITION_BITS;

/// A key has x, then y, then the position, which makes it distinct.
const X_BITS: u32 = 17;
const Y_BITS: u32 = 9;
const POSITION_BITS: u32 = 6;

/// Writes a permutation of the first `len` points: about the place of each in (x, then y) order. The rest must be zero.
pub fn rank_offsets(
    xs: &[f32; MAX_RANKED],
    ys: &[f32; MAX_RANKED],
    len: usize,
    backend: Backend,
    ranks: &mut [u8; MAX_RANKED],
) {
    dispatch!(backend.level(), simd => in_lanes(simd, xs, ys, len, ranks));
}

#[inline(always)]
fn in_lanes<S: Simd>(
    simd: S,
    xs: &[f32; MAX_RANKED],
    ys: &[f32; MAX_RANKED],
    len: usize,
    ranks: &mut [u8; MAX_RANKED],
) {
    let runs = 2 * len.div_ceil(2 * LANES);
    let (xs, ys) = (&xs.as_chunks().0[..runs], &ys.as_chunks().0[..runs]);
    let (x_scale, y_scale) = (scale(simd, xs, X_BITS), scale(simd, ys, Y_BITS));
    let mut keys = [[0; LANES]; MAX_RANKED / LANES];
    let mut positions = i32x8::from_fn(
        simd,
        #[inline(always)]
        |lane| lane as i32,
    );
    for ((keys, xs), ys) in keys.iter_mut().zip(xs).zip(ys) {
        let x: i32x8<S> = f32x8::load_array_ref(simd, xs).mul_add(x_scale, ROUNDER).bitcast();
        let y: i32x8<S> = f32x8::load_array_ref(simd, ys).mul_add(y_scale, ROUNDER).bitcast();
        // The shifts lose the rounder's own bits.
        let y = y << (X_BITS + POSITION_BITS) >> X_BITS;
        ((x << (Y_BITS + POSITION_BITS)) + y + positions).store_array(keys);
        positions += LANES as i32;
    }
    let (zero, one) = (i32x8::splat(simd, 0), i32x8::splat(simd, 1));
    let pairs = keys.as_chunks::<2>().0[..runs / 2].iter();
    for ([low, high], ranks) in pairs.zip(ranks.as_chunks_mut::<{ 2 * LANES }>().0) {
        let (low, high) = (i32x8::load_array_ref(simd, low), i32x8::load_array_ref(simd, high));
        let [mut below_low, mut below_high] = [zero; 2];
        for &other in &keys.as_flattened()[..len] {
            below_low += low.simd_gt(other).select(one, zero);
            below_high += high.simd_gt(other).select(one, zero);
        }
        for lane in 0..LANES {
            [ranks[lane], ranks[LANES + lane]] = [below_low[lane] as u8, below_high[lane] as u8];
        }
    }
}

/// The factor that fits some values to a signed number of so many bits.
#[inline(always)]
fn scale<S: Simd>(simd: S, runs: &[[f32; LANES]], bits: u32) -> f32 {
    let mut reach = f32x8::splat(simd, 1e-30);
    for run in runs {
        reach = reach.max(f32x8::load_array_ref(simd, run).abs());
    }
    ((1 << (bits - 1)) - 1) as f32 / reach.reduce_max()
}

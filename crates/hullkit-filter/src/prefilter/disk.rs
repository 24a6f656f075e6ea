//! A disk as a region, for the callers that measure from a centre.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use hullkit_geom::Coord;

use super::chunk::{Chunk, Marks, Region, Stretch, load};
use crate::lanes::{LANES, Offsets};
use crate::simd::Backend;

/// The radius that offsets are scaled to. It keeps their scale normal in `f32`.
const RADIUS: f32 = 16.0;

/// The disk shrinks by this share of its radius for the rounding in `f32`, and by this share of its centre's
/// coordinates for that in `f64`, the caller's included. Both are over ten times the error.
const SHRINK: [f64; 2] = [1.0 / (1 << 16) as f64, 1.0 / (1_u64 << 46) as f64];

pub(super) struct Disk;

impl Disk {
    pub fn unmark(&self, backend: Backend, chunk: &Chunk, marks: &mut [Marks]) {
        dispatch!(backend.level(), simd => chunk.unmark(simd, self, marks));
    }

    /// The offsets under which it holds only points nearer `centre` than `radius`, if there are any.
    pub fn offsets<T: Coord>(centre: [f64; 2], radius: f64) -> Option<Offsets<T>> {
        let off = |value: f64| (T::nearest_f64(value).to_f64() - value).abs();
        // A wrapped offset stands for a point beyond the type's range, so the disk must not reach there.
        let is_within = |at: f64| off(at - radius).max(off(at + radius)) < 1.0;
        if T::IS_INTEGER && size_of::<T>() >= 4 && !centre.into_iter().all(is_within) {
            return None;
        }
        let slack: f64 = centre.into_iter().map(|at| off(at) + SHRINK[1] * at.abs()).sum();
        let scale = f64::from(RADIUS) / (radius * (1.0 - SHRINK[0]) - slack);
        let offsets = Offsets { origin: centre.map(T::nearest_f64), scale: [scale; 2] };
        (1e-37..=Offsets::<T>::MAX_SCALE).contains(&scale).then_some(offsets)
    }
}

impl Region for Disk {
    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, stretch: &Stretch) -> u32 {
        let mut held = 0;
        for (at, run) in stretch.iter().enumerate() {
            let (x, y) = load(simd, run);
            held |=
                (x.mul_add(x, y * y).simd_lt(RADIUS * RADIUS).to_bitmask() as u32) << (at * LANES);
        }
        held
    }
}

//! A hull as a table: its floor and its ceiling at evenly spaced *posts*, with straight lines between.
//!
//! **Certificate.** The floor is convex and the ceiling concave, so those lines are inside the hull. Each
//! height is moved inwards by more than the rounding of the vertices, of a point and of its test.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x4, f32x8, i32x8, mask32x8, u32x8};
use hullkit_geom::Coord;
use hullkit_geom::internal::Site;

use super::chunk::{Chunk, Marks, RUNS, Region, Run, Stretch, load};
use crate::lanes::{LANES, Offsets, ROUNDER};
use crate::simd::Backend;

/// There are about √(`GAPS_SQUARED`·n) gaps between posts, within `GAPS`.
const GAPS_SQUARED: usize = 2;
const GAPS: core::ops::RangeInclusive<usize> = 32..=POSTS - 2;

/// The hull reaches this far up or down from its first vertex. It keeps the scale normal in `f32`.
const HEIGHT: f64 = 16.0;

/// The first post is this far right of the hull's left end, in gaps, and the last as far left of its right
/// end. So no post is on an upright edge.
const INSET: f64 = 1.0 / 64.0;

/// As shares of the width and of `HEIGHT`: an offset is off by 2^-21, and a post's height and the line
/// between two posts by under eight roundings of 2^-24 more. This is twice their sum.
const MARGIN: f64 = 1.0 / (1 << 19) as f64;

/// The posts that there is room for: a gap's number is a byte, so that a look-up needs no test of its bounds.
const POSTS: usize = 257;

/// A hull to filter by.
#[derive(Debug)]
pub struct Outline<T> {
    /// Those that the points must have, unless the hull is flat or out of range.
    pub(super) offsets: Option<Offsets<T>>,
    pub(super) posts: Posts,
}

impl<T: Coord> Outline<T> {
    /// The outline of a hull, to test about `len` points against.
    pub fn new(ring: &[Site<T>], len: usize) -> Self {
        let mut posts = Posts { heights: [[f32::NAN; 2]; POSTS], gaps: 0 };
        Self { offsets: posts.trace(ring, len), posts }
    }
}

#[derive(Debug)]
pub(super) struct Posts {
    /// The floor and minus the ceiling at each post, and then at one that passes nothing.
    heights: Heights,
    gaps: usize,
}

impl Posts {
    fn trace<T: Coord>(&mut self, ring: &[Site<T>], len: usize) -> Option<Offsets<T>> {
        let [first, _, _, ..] = ring else { return None };
        let gaps = (GAPS_SQUARED * len).isqrt().clamp(*GAPS.start(), *GAPS.end());
        let mut offsets = Offsets { origin: first.xy, scale: [1.0; 2] };
        let reach = ring
            .iter()
            .map(|site| offsets.of(site.xy))
            .fold([0.0; 2], |most, [x, y]| [x.max(most[0]), y.abs().max(most[1])]);
        offsets.scale = [(gaps as f64 + 2.0 * INSET) / reach[0], HEIGHT / reach[1]];
        if !offsets.scale.iter().all(|&scale| 0.0 < scale && scale <= Offsets::<T>::MAX_SCALE) {
            return None;
        }
        self.gaps = gaps;
        self.heights[..=gaps].fill([f32::MIN; 2]);
        let mut from = offsets.of(ring[ring.len() - 1].xy);
        for to in ring.iter().map(|site| offsets.of(site.xy)) {
            self.add_edge(core::mem::replace(&mut from, to), to);
        }
        Some(offsets)
    }

    /// Raises the floor, or lowers the ceiling, at the posts that an edge comes near.
    fn add_edge(&mut self, from: [f64; 2], to: [f64; 2]) {
        let (side, left, right) =
            if from[0] < to[0] { (0, from, to) } else { (1, [to[0], -to[1]], [from[0], -from[1]]) };
        let across = MARGIN * (self.gaps + 1) as f64;
        let slope = (right[1] - left[1]) / (right[0] - left[0]);
        let near =
            (left[0] - INSET - across + 1.0) as usize..(right[0] - INSET + across + 1.0) as usize;
        let mut at = near.start as f64 + INSET - left[0] + across.copysign(slope);
        for post in self.heights[..=self.gaps].get_mut(near).unwrap_or_default() {
            // An edge that is upright as rounded gives infinity or NaN, and closes its post.
            let height = (left[1] + MARGIN * HEIGHT + slope * at).min(2.0 * HEIGHT) as f32;
            post[side] = post[side].max(height);
            at += 1.0;
        }
    }

    /// Unmarks the points that are safely inside.
    pub fn unmark(&self, backend: Backend, chunk: &Chunk, marks: &mut [Marks]) {
        dispatch!(backend.level(), simd => chunk.unmark(simd, self, marks));
    }
}

type Heights = [[f32; 2]; POSTS];

impl Region for Posts {
    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, runs: &Stretch) -> u32 {
        let (mut gaps, mut inside) = ([[0; LANES]; RUNS], 0);
        for (gaps, run) in gaps.iter_mut().zip(runs) {
            let rounded = load(simd, run).0 - (0.5 + INSET as f32) + ROUNDER;
            (rounded.bitcast::<u32x8<S>>() - ROUNDER.to_bits())
                .min(self.gaps as u32)
                .store_array(gaps);
        }
        // Reading them back from memory is faster than extracting them from registers.
        core::hint::black_box(&mut gaps);
        for (at, (gaps, run)) in gaps.iter().zip(runs).enumerate() {
            inside |=
                (is_inside(simd, &self.heights, gaps, run).to_bitmask() as u32) << (at * LANES);
        }
        inside
    }
}

#[inline(always)]
fn is_inside<S: Simd>(simd: S, posts: &Heights, gaps: &[u32; LANES], run: &Run) -> mask32x8<S> {
    let [low, high] = [transposed(simd, posts, &gaps[..4]), transposed(simd, posts, &gaps[4..])];
    let (floor, ceiling) = (low[0].combine(high[0]), low[1].combine(high[1]));
    let (next_floor, next_ceiling) = (low[2].combine(high[2]), low[3].combine(high[3]));
    let (x, y) = load(simd, run);
    let along = x
        - INSET as f32
        - u32x8::load_array_ref(simd, gaps).bitcast::<i32x8<S>>().to_float::<f32x8<S>>();
    (next_floor - floor).mul_add(along, floor).simd_lt(y)
        & (next_ceiling - ceiling).mul_add(along, ceiling).simd_lt(-y)
}

/// The four heights around each of four gaps, a height to a vector.
#[inline(always)]
fn transposed<S: Simd>(simd: S, posts: &Heights, gaps: &[u32]) -> [f32x4<S>; 4] {
    let around = |lane: usize| {
        f32x4::from_slice(simd, posts[usize::from(gaps[lane] as u8)..][..2].as_flattened())
    };
    let (even, odd) = (around(0).interleave(around(2)), around(1).interleave(around(3)));
    let (this, next) = (even.0.interleave(odd.0), even.1.interleave(odd.1));
    [this.0, this.1, next.0, next.1]
}

//! The prefilter, for inputs too short to pay for the sieve. It drops the points that are safely inside
//!
//! - the polygon of those that are furthest in a few directions ([`polygon`]),
//! - a hull that is known already, such as a sample's ([`outline`]), or
//! - a [`disk`].
//!
//! Points are first converted to `f32` offsets ([`chunk`]). Only that depends on the type and layout of
//! the input, so the rest is compiled once.

mod chunk;
mod disk;
mod outline;
mod polygon;

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_geom::internal::Site;
use hullkit_geom::{Coord, Points};

use self::chunk::{Chunk, Memory};
use self::disk::Disk;
use self::outline::Outline;
use crate::lanes::{LANES, Offsets};
use crate::simd::Backend;

/// The prefilter's memory, which can be kept between calls. Each method appends to `kept`, in order, the
/// `item` of each index whose point it does not drop. NaN and infinity are never dropped.
#[derive(Clone, Debug, Default)]
pub struct Prefilter {
    memory: Memory,
    outline: Outline,
}

impl Prefilter {
    /// The most points for [`by_polygon`](Self::by_polygon).
    pub const MAX_FOR_POLYGON: usize = 8192;

    /// Akl and Toussaint's filter.
    pub fn by_polygon<P: Points + ?Sized, V>(
        &mut self,
        points: &P,
        backend: Backend,
        item: impl Fn(usize) -> V,
        kept: &mut Vec<V>,
    ) {
        let len = points.len();
        if len < LANES || backend.is_scalar() {
            return kept.extend((0..len).map(item));
        }
        let offsets = Offsets { origin: points.point(0), scale: [1.0; 2] };
        let mut chunk = self.memory.convert(points, 0..len, offsets, backend);
        polygon::filter(backend, &mut chunk, &|index| offsets.of(points.point(index)));
        chunk.for_each_marked(|index| kept.push(item(index)));
    }

    /// Drops points in `range` that are strictly inside `ring`, which is a hull.
    pub fn by_hull<T: Coord, P: Points<Coord = T> + ?Sized, V>(
        &mut self,
        ring: &[Site<T>],
        points: &P,
        range: Range<usize>,
        backend: Backend,
        item: impl Fn(usize) -> V,
        kept: &mut Vec<V>,
    ) {
        let offsets = self.outline.trace(ring, range.len());
        let filter = |chunk: &mut Chunk<'_>| self.outline.filter(backend, chunk);
        self.memory
            .in_chunks(points, range, offsets, backend, &filter, |index| kept.push(item(index)));
    }

    /// Drops points in `range` that are nearer a centre than a radius, whatever the rounding of their distance in `f64`.
    pub fn by_disk<P: Points + ?Sized, V>(
        &mut self,
        (centre, radius): ([f64; 2], f64),
        points: &P,
        range: Range<usize>,
        backend: Backend,
        item: impl Fn(usize) -> V,
        kept: &mut Vec<V>,
    ) {
        let filter = |chunk: &mut Chunk<'_>| Disk::filter(backend, chunk);
        self.memory.in_chunks(
            points,
            range,
            Disk::offsets(centre, radius),
            backend,
            &filter,
            |index| kept.push(item(index)),
        );
    }
}

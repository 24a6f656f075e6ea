//! The prefilter, which works in `f32` and needs no table of earlier points. It drops the points that are safely inside
//!
//! - the [`polygon`] of those that are furthest in a few directions, which along a track settles whole [`boxes`],
//! - the [`outline`] of a hull that is known already, for [`locate_all`](crate::locate_all), or
//! - a [`disk`], for an approximate hull.
//!
//! Points are first converted to `f32` offsets ([`chunk`]). Only that and the boxes depend on the type and layout of
//! the input, so the rest is compiled once.

mod boxes;
mod chunk;
mod disk;
mod outline;
mod polygon;

use hullkit_geom::{Coord, Points};

use self::boxes::Boxes;
use self::chunk::{Chunk, Marks, Survivors};
use self::disk::Disk;
pub(crate) use self::outline::Outline;
use self::polygon::Polygon;
use crate::lanes::Offsets;
use crate::simd::Backend;

/// The survivors of this many points are still in the L1 cache when they are visited.
const BLOCK: usize = 1024;

/// The prefilter's memory, which can be kept between calls.
#[derive(Clone, Debug, Default)]
pub struct Prefilter {
    survivors: Survivors,
    chunk: Chunk,
    boxes: Boxes,
}

impl Prefilter {
    /// Akl and Toussaint's filter. Along a track, `has_boxes` settles most points without converting them.
    #[inline(never)]
    pub fn by_polygon<P: Points + ?Sized>(
        &mut self,
        points: &P,
        has_boxes: bool,
        backend: Backend,
    ) -> &Survivors {
        let Self { survivors, chunk, boxes } = self;
        if !survivors.mark(0..points.len()) || backend.is_scalar() {
            return survivors;
        }
        let offsets = Offsets { origin: points.point(0), scale: [1.0; 2] };
        // In a vector, an integer's offsets may have wrapped.
        let corner = |index: usize| offsets.of(points.point(index));
        if has_boxes {
            boxes.measure(points, &survivors.0, offsets, backend);
            let outer = polygon::outer_stretches(backend, boxes, &survivors.0);
            chunk.convert(points, &outer, offsets, backend);
            if let Some(polygon) =
                Polygon::settle(backend, chunk, &outer, &corner, boxes, survivors)
            {
                chunk.filter(points, &mut survivors.0, offsets, backend, &|chunk, marks| {
                    polygon.unmark(backend, chunk, marks)
                });
            }
        } else {
            chunk.convert(points, &survivors.0, offsets, backend);
            polygon::filter(backend, chunk, survivors, &corner);
        }
        survivors
    }

    /// Drops points that are strictly inside a hull, and visits the rest a block at a time.
    pub(crate) fn by_outline<T: Coord, P: Points<Coord = T> + ?Sized>(
        &mut self,
        outline: &Outline<T>,
        points: &P,
        backend: Backend,
        visit: &mut dyn FnMut(&Survivors),
    ) {
        self.in_blocks(
            points,
            outline.offsets,
            backend,
            &|chunk, marks| outline.posts.unmark(backend, chunk, marks),
            visit,
        );
    }

    /// The same for points that are nearer a centre than a radius, whatever the rounding of their distance in `f64`.
    pub fn by_disk<P: Points + ?Sized>(
        &mut self,
        (centre, radius): ([f64; 2], f64),
        points: &P,
        backend: Backend,
        visit: &mut dyn FnMut(&Survivors),
    ) {
        self.in_blocks(
            points,
            Disk::offsets(centre, radius),
            backend,
            &|chunk, marks| Disk.unmark(backend, chunk, marks),
            visit,
        );
    }

    /// Without `offsets`, it drops nothing.
    #[inline(never)]
    fn in_blocks<P: Points + ?Sized>(
        &mut self,
        points: &P,
        offsets: Option<Offsets<P::Coord>>,
        backend: Backend,
        unmark: &dyn Fn(&Chunk, &mut [Marks]),
        visit: &mut dyn FnMut(&Survivors),
    ) {
        for start in (0..points.len()).step_by(BLOCK) {
            if self.survivors.mark(start..points.len().min(start + BLOCK))
                && let Some(offsets) = offsets.filter(|_| !backend.is_scalar())
            {
                self.chunk.filter(points, &mut self.survivors.0, offsets, backend, unmark);
            }
            visit(&self.survivors);
        }
    }
}

//! The prefilter, for inputs too short to pay for the sieve. It drops the points that are safely inside
//!
//! - the [`polygon`] of those that are furthest in a few directions, which along a track settles whole [`boxes`],
//! - the [`outline`] of a hull that is known already, such as a sample's, or
//! - a [`disk`].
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
pub use self::boxes::is_track;
use self::chunk::{Chunk, Marks, STRETCH, Survivors};
use self::disk::Disk;
pub use self::outline::Outline;
use self::polygon::Polygon;
use crate::lanes::Offsets;
use crate::simd::Backend;

/// The survivors of this many points are still in the L1 cache when they are visited.
const BLOCK: usize = 1024;

/// From this many points, a track's boxes pay.
const MIN_FOR_BOXES: usize = 2500;

/// The prefilter's memory, which can be kept between calls.
#[derive(Clone, Debug, Default)]
pub struct Prefilter {
    survivors: Survivors,
    chunk: Chunk,
    boxes: Boxes,
}

impl Prefilter {
    /// Akl and Toussaint's filter. For over `most` points it is `None`, unless their boxes settle half.
    #[inline(never)]
    pub fn by_polygon<P: Points + ?Sized>(
        &mut self,
        points: &P,
        most: usize,
        backend: Backend,
    ) -> Option<&Survivors> {
        let (Self { survivors, chunk, boxes }, len) = (self, points.len());
        let has_boxes = len >= MIN_FOR_BOXES && !backend.is_scalar() && is_track(points);
        if len > most && !has_boxes {
            return None;
        }
        if !survivors.mark(0..len) || backend.is_scalar() {
            return Some(survivors);
        }
        let offsets = Offsets { origin: points.point(0), scale: [1.0; 2] };
        // In a vector, an integer's offsets may have wrapped.
        let corner = |index: usize| offsets.of(points.point(index));
        if has_boxes {
            boxes.measure(points, &survivors.0, offsets, backend);
            let outer = polygon::outer_stretches(backend, boxes, &survivors.0);
            chunk.convert(points, &outer, offsets, backend);
            let polygon = Polygon::settle(backend, chunk, &outer, &corner, boxes, survivors);
            if let Some(polygon) = polygon.filter(|_| 2 * STRETCH * survivors.0.len() < len) {
                chunk.filter(points, &mut survivors.0, offsets, backend, &|chunk, marks| {
                    polygon.unmark(backend, chunk, marks)
                });
                return Some(survivors);
            } else if len > most {
                return None;
            }
        }
        chunk.convert(points, &survivors.0, offsets, backend);
        polygon::filter(backend, chunk, survivors, &corner);
        Some(survivors)
    }

    /// Drops points that are strictly inside a hull, and visits the rest a block at a time.
    pub fn by_outline<T: Coord, P: Points<Coord = T> + ?Sized>(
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

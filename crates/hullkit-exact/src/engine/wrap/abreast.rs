//! Gift wrapping of eight small groups abreast, one to a lane. It has no exact test: a lane fails unless all
//! points but the two ends are safely left of each of its edges.

use core::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, i32x8, u32x8};
use hullkit_filter::internal::Backend;
use hullkit_geom::Points;
use hullkit_geom::internal::Arithmetic;

use super::{LANES, REACH, TOLERANCE, widen};

const MAX_POINTS: usize = 32;
const POSITION: u32 = MAX_POINTS as u32 - 1;

/// Fewer groups than this are quicker one by one.
const MIN_LANES: usize = 3;

/// Ties, as on a grid, make lanes fail. When nearly all do, this many groups are not tried.
const PAUSE: usize = 15 * LANES;

/// Eight groups, and then their hulls.
#[derive(Clone, Debug, Default)]
pub struct Abreast {
    groups: Range<usize>,
    paused_until: usize,
    /// The x and the y of each position of each lane, as offsets from its first point. NaN pads them.
    points: [[[f32; LANES]; 2]; MAX_POINTS],
    lens: [u32; LANES],
    /// The position of each vertex of each lane.
    vertices: [[u32; LANES]; MAX_POINTS],
    /// The number of vertices, or zero where the lane has failed.
    counts: [u32; LANES],
}

impl Abreast {
    /// Forgets the groups, for other points or offsets.
    pub fn clear(&mut self) {
        (self.groups, self.paused_until) = (0..0, 0);
    }

    /// The indices of the strict hull of a group, unless it is too long or has a close call. `offset` gives where
    /// each group starts, and for any beyond the last, where that ends. Ask in ascending order, since the next
    /// seven are wrapped with it. If `ids_ascend`, a last point that repeats the first is no close call.
    #[inline]
    pub fn hull<P: Points + ?Sized>(
        &mut self,
        points: &P,
        offset: impl Fn(usize) -> usize,
        group: usize,
        ids_ascend: bool,
        backend: Backend,
    ) -> Option<impl ExactSizeIterator<Item = usize> + Clone> {
        if !self.groups.contains(&group) {
            if group < self.paused_until || backend.is_scalar() {
                return None;
            }
            self.groups = group..group + LANES;
            self.wrap(
                points,
                core::array::from_fn(|lane| offset(group + lane)),
                ids_ascend,
                backend,
            );
        }
        let (lane, start) = (group - self.groups.start, offset(group));
        let hull = &self.vertices[..self.counts[lane] as usize];
        (!hull.is_empty())
            .then(|| hull.iter().map(move |vertex| start + vertex[lane % LANES] as usize))
    }

    fn wrap<P: Points + ?Sized>(
        &mut self,
        points: &P,
        offsets: [usize; LANES + 1],
        ids_ascend: bool,
        backend: Backend,
    ) {
        for (lane, len) in self.lens.iter_mut().enumerate() {
            let (start, end) = (offsets[lane], offsets[lane + 1]);
            let is_closed = || ids_ascend && points.point(start) == points.point(end - 1);
            *len = if (3..=MAX_POINTS).contains(&(end - start)) {
                (end - start) as u32 - u32::from(is_closed())
            } else {
                0
            };
        }
        if self.lens.iter().filter(|&&len| len > 0).count() < MIN_LANES {
            return self.counts.fill(0);
        }
        let longest = self.lens.into_iter().fold(1, u32::max) as usize;
        self.points[..longest].fill([[f32::NAN; LANES]; 2]);
        for (lane, (len, start)) in
            self.lens.into_iter().zip(offsets).enumerate().filter(|(_, (len, _))| *len > 0)
        {
            let origin = points.point(start);
            for (at, [xs, ys]) in self.points[..len as usize].iter_mut().enumerate() {
                let [x, y] = points.point(start + at);
                [xs[lane], ys[lane]] = [x.minus(origin[0]) as f32, y.minus(origin[1]) as f32];
            }
        }
        self.run(backend, longest);
    }

    fn run(&mut self, backend: Backend, longest: usize) {
        let Self { points, lens, vertices, counts, .. } = self;
        *counts = dispatch!(backend.level(), simd => Lanes { simd, points: &points[..longest] }.wrap(lens, vertices));
        if counts.iter().filter(|&&count| count > 0).count() < MIN_LANES - 1 {
            self.paused_until = self.groups.end + PAUSE;
        }
    }
}

#[derive(Clone, Copy)]
struct Lanes<'a, S> {
    simd: S,
    points: &'a [[[f32; LANES]; 2]],
}

impl<S: Simd> Lanes<'_, S> {
    #[inline(always)]
    fn each(self, mut visit: impl FnMut(u32x8<S>, f32x8<S>, f32x8<S>)) {
        for (position, [xs, ys]) in (0..).zip(self.points) {
            visit(
                u32x8::splat(self.simd, position),
                f32x8::load_array_ref(self.simd, xs),
                f32x8::load_array_ref(self.simd, ys),
            );
        }
    }

    #[inline(always)]
    fn wrap(self, lens: &[u32; LANES], vertices: &mut [[u32; LANES]; MAX_POINTS]) -> [u32; LANES] {
        let (zero, none) = (f32x8::splat(self.simd, 0.0), u32x8::splat(self.simd, 0));
        let (mut left, mut right, mut height, mut sound) = (zero, zero, zero, none);
        self.each(
            #[inline(always)]
            |_, x, y| {
                let is_sound = widen([&mut left, &mut right, &mut height], x, y);
                sound += is_sound.select(none + 1, none);
            },
        );
        let tolerance = right.max(-left).max(REACH.start) * height.max(REACH.start) * TOLERANCE;

        // Rounding keeps the order, so a point that alone has the least x is the smallest.
        let (mut first, mut leftmost) = (none, none);
        self.each(
            #[inline(always)]
            |position, x, _| {
                first = x.simd_eq(left).select(position, first);
                leftmost += x.simd_eq(left).select(none + 1, none);
            },
        );
        let mut is_fine = sound.simd_eq(u32x8::load_array_ref(self.simd, lens))
            & sound.simd_gt(2)
            & leftmost.simd_eq(1);
        let (mut goes_on, mut at, mut from, mut count, mut forward) =
            (is_fine, first, self.point(first), none, zero + 1.0);
        for vertex in vertices {
            at.store_array(vertex);
            count += goes_on.select(none + 1, none);
            forward = from.0.simd_eq(right).select(zero - 1.0, forward);
            at = self.guess(from, forward);
            let to = self.point(at);
            is_fine &= !goes_on | self.doubts(from, to, tolerance).simd_eq(2);
            goes_on &= is_fine & !at.simd_eq(first);
            if !goes_on.any_true() {
                break;
            }
            from = to;
        }
        (is_fine & !goes_on).select(count, none).to_array()
    }

    #[inline(always)]
    fn point(self, at: u32x8<S>) -> (f32x8<S>, f32x8<S>) {
        let (at, last) = (at.to_array(), self.points.len() - 1);
        let value =
            |axis: usize, lane: usize| self.points[(at[lane] as usize).min(last)][axis][lane];
        (
            f32x8::from_fn(
                self.simd,
                #[inline(always)]
                |lane| value(0, lane),
            ),
            f32x8::from_fn(
                self.simd,
                #[inline(always)]
                |lane| value(1, lane),
            ),
        )
    }

    /// The position of the point ahead with about the least slope, or 0.
    #[inline(always)]
    fn guess(self, (from_x, from_y): (f32x8<S>, f32x8<S>), forward: f32x8<S>) -> u32x8<S> {
        let none = f32x8::splat(self.simd, f32::from_bits(f32::MAX.to_bits() & !POSITION));
        let mut least = none;
        self.each(
            #[inline(always)]
            |position, x, y| {
                let slope = ((y - from_y) / (x - from_x)).bitcast::<u32x8<S>>();
                let tagged: f32x8<S> = (slope & !POSITION | position).bitcast();
                least = ((x - from_x) * forward).simd_gt(0.0).select(tagged, none).min(least);
            },
        );
        // A slope that overflowed may have left any bits here.
        (least.bitcast::<u32x8<S>>() & POSITION).min(self.points.len() as u32 - 1)
    }

    /// How many points are not safely left of a line.
    #[inline(always)]
    fn doubts(
        self,
        from: (f32x8<S>, f32x8<S>),
        to: (f32x8<S>, f32x8<S>),
        tolerance: f32x8<S>,
    ) -> i32x8<S> {
        let (a, b) = (from.1 - to.1, to.0 - from.0);
        let (c, zero) = (a * from.0 + b * from.1 + tolerance, i32x8::splat(self.simd, 0));
        let mut doubts = zero;
        self.each(
            #[inline(always)]
            |_, x, y| doubts -= x.mul_add(a, y * b).simd_le(c).select(zero - 1, zero),
        );
        doubts
    }
}

#[cfg(test)]
mod tests {
    use hullkit_testkit::shapes::Shape;

    use super::*;

    /// A lane that fails is taken again the slow way, so the tests of a batch's hulls would not notice.
    #[test]
    fn it_wraps_nearly_all_small_clouds() {
        let points = Shape::Disk.points(1600, 1);
        for backend in Backend::all().into_iter().filter(|backend| !backend.is_scalar()) {
            let (mut abreast, offset) = (Abreast::default(), |group: usize| 16 * group.min(100));
            let wrapped = (0..100)
                .filter(|&group| abreast.hull(&points, offset, group, true, backend).is_some());
            assert!(wrapped.count() > 90, "{}", backend.name());
        }
    }
}

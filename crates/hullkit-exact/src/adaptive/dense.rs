//! The path for inputs where most points are vertices, so that no filter helps.
//!
//! Points are scattered straight into the result's own arrays, in buckets that follow the boundary
//! counter-clockwise. Each bucket is then sorted and made convex in cache, and stitched to the
//! chain before it. Beyond the result, it needs two bytes a point, and two copies of the largest
//! bucket.

use alloc::vec;
use alloc::vec::Vec;
use core::mem::take;
use core::ops::Range;

use hullkit_filter::internal::{NotFinite, prefer_huge_pages, prefetch};
use hullkit_geom::internal::{Arithmetic, Site, hull_from_parts, is_finite};
use hullkit_geom::{Collinear, Coord, Hull, Points};

use super::ring::Scratch;
use super::sort::{Buckets, COARSE_BUCKETS, sort_distinct};
use super::workers::Workers;
use hullkit_geom::internal::{scan, stays, turns_left};

/// Buckets for each side of the chord. A power of two, so that flipping bits reverses them.
const SIDE: usize = COARSE_BUCKETS / 2;

/// The segment from the smallest point to the largest, which parts the two chains.
struct Chord<T> {
    first: [T; 2],
    last: [T; 2],
    buckets: Buckets<T>,
    /// Whether points within the chord join the upper chain. They usually join the lower.
    is_upper_edge: bool,
}

impl<T: Coord> Chord<T> {
    /// The lower chain's buckets run left to right, and then the upper chain's run back.
    #[inline(always)]
    fn bucket(&self, point: [T; 2]) -> u16 {
        let column = self.buckets.of(point[0]) as u16;
        let upper = match self.is_upper_edge {
            false => turns_left(self.first, self.last, point, false),
            true => {
                turns_left(self.first, self.last, point, true)
                    && point != self.first
                    && point != self.last
            }
        };
        column ^ (u16::from(upper) * (2 * SIDE as u16 - 1))
    }
}

/// Matching stretches of the result's two arrays.
#[derive(Default)]
struct Slots<'a, T> {
    vertices: &'a mut [[T; 2]],
    indices: &'a mut [usize],
}

impl<'a, T: Coord> Slots<'a, T> {
    fn split_off(&mut self, len: usize) -> Self {
        let (vertices, indices);
        (vertices, self.vertices) = take(&mut self.vertices).split_at_mut(len);
        (indices, self.indices) = take(&mut self.indices).split_at_mut(len);
        Self { vertices, indices }
    }

    /// Joins the convex chain in `next` to the one in `..len`, and returns the joint length.
    fn stitch(&mut self, mut len: usize, next: Range<usize>, collinear: Collinear) -> usize {
        for at in next.clone() {
            let (point, before) = (self.vertices[at], len);
            while len >= 2
                && !stays(self.vertices[len - 2], self.vertices[len - 1], point, collinear)
            {
                len -= 1;
            }
            // Once a point leaves its predecessor in `next` standing, so will all the rest.
            let end = if at > next.start && len == before { next.end } else { at + 1 };
            if len < at {
                self.vertices.copy_within(at..end, len);
                self.indices.copy_within(at..end, len);
            }
            len += end - at;
            if end == next.end {
                break;
            }
        }
        len
    }
}

/// The hull of at least one point.
pub(super) fn hull<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    workers: impl Workers<P>,
) -> Result<Hull<T>, NotFinite> {
    let (len, part) = (points.len(), points.len().div_ceil(workers.count()));
    let parts = || (0..len).step_by(part).map(|start| start..len.min(start + part));

    // Find the chord.
    let ends = workers.map(points, parts().collect(), |points, part| ends_of(points, part));
    let ends = ends.into_iter().collect::<Result<Vec<_>, _>>()?.into_flattened();
    let [first, last] = ends_of(&ends, 0..ends.len())?;
    let buckets = Buckets::new(first[0], last[0], SIDE);
    let mut chord = Chord { first, last, buckets, is_upper_edge: false };

    // Count each part's share of each bucket.
    let count = |chord: &Chord<T>| {
        workers.map(points, parts().collect(), |points, part| {
            let mut homes = vec![0; part.len()];
            prefer_huge_pages(&mut homes);
            homes
                .iter_mut()
                .zip(part)
                .for_each(|(home, index)| *home = chord.bucket(points.point(index)));
            let mut counts = vec![0; 2 * SIDE];
            homes.iter().for_each(|&home| counts[usize::from(home)] += 1);
            (homes, counts)
        })
    };
    let (mut homes, mut counts): (Vec<_>, Vec<_>) = count(&chord).into_iter().unzip();
    if collinear == Collinear::Keep
        && counts.iter().all(|counts| counts[SIDE..] == [0; SIDE])
        && (0..len).any(|index| turns_left(last, first, points.point(index), false))
    {
        chord.is_upper_edge = true;
        (homes, counts) = count(&chord).into_iter().unzip();
    }
    let sizes: Vec<usize> =
        (0..2 * SIDE).map(|b| counts.iter().map(|counts| counts[b]).sum()).collect();

    // Scatter. The last slot is spare, to close the ring.
    let (mut vertices, mut indices) = (vec![[T::default(); 2]; len + 1], vec![0; len + 1]);
    prefer_huge_pages(&mut vertices);
    prefer_huge_pages(&mut indices);
    let mut free = Slots { vertices: &mut vertices, indices: &mut indices };
    let mut targets: Vec<Vec<Slots<'_, T>>> = counts.iter().map(|_| Vec::new()).collect();
    for bucket in 0..2 * SIDE {
        for (targets, counts) in targets.iter_mut().zip(&counts) {
            targets.push(free.split_off(counts[bucket]));
        }
    }
    workers.map(
        points,
        parts().zip(homes).zip(targets).collect(),
        |points, ((part, homes), targets)| {
            scatter(points, part, &homes, targets);
        },
    );

    // Make a convex chain of each run of buckets. No run has buckets from both sides.
    let mut free = Slots { vertices: &mut vertices, indices: &mut indices };
    let runs = runs(&sizes, part).into_iter().map(|(buckets, len)| (buckets, free.split_off(len)));
    let chains = workers.map(points, runs.collect(), |_, (buckets, slots)| {
        (
            slots.indices.len(),
            chain(slots, &sizes[buckets.clone()], buckets.start >= SIDE, collinear),
        )
    });

    // Stitch the chains, and an upper chain to the first vertex.
    let mut all = Slots { vertices: &mut vertices, indices: &mut indices };
    let (mut start, mut len) = (0, 0);
    for (room, used) in chains {
        len = all.stitch(len, start..start + used, collinear);
        start += room;
    }
    if sizes[SIDE..] != [0; SIDE] {
        all.vertices[len] = first;
        len = all.stitch(len, len..len + 1, collinear) - 1;
    }
    vertices.truncate(len);
    indices.truncate(len);
    // Shrinking may copy, so it must be worth it.
    if len < points.len() / 2 {
        vertices.shrink_to_fit();
        indices.shrink_to_fit();
    }
    Ok(hull_from_parts(vertices, indices))
}

/// The smallest and largest of at least one point.
fn ends_of<P: Points + ?Sized>(
    points: &P,
    part: Range<usize>,
) -> Result<[[P::Coord; 2]; 2], NotFinite> {
    let [mut first, mut last] = [points.point(part.start); 2];
    for point in part.map(|index| points.point(index)) {
        if !((first[0] < point[0]) & (point[0] < last[0]) & point[1].finite()) {
            if !is_finite(point) {
                return Err(NotFinite);
            }
            first = if point < first { point } else { first };
            last = if point > last { point } else { last };
        }
    }
    Ok([first, last])
}

fn scatter<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    part: Range<usize>,
    homes: &[u16],
    targets: Vec<Slots<'_, T>>,
) {
    let mut targets: Vec<_> =
        targets.into_iter().map(|slots| slots.vertices.iter_mut().zip(slots.indices)).collect();
    for (index, &home) in part.zip(homes) {
        let point = points.point(index);
        if let Some((vertex, slot)) = targets[usize::from(home)].next() {
            (*vertex, *slot) = (point, index);
            prefetch(core::ptr::from_ref(vertex).cast::<u8>().wrapping_add(64));
            prefetch(core::ptr::from_ref(slot).cast::<u8>().wrapping_add(64));
        }
    }
}

/// Consecutive buckets of one side, about `target` points to a run, with each run's total.
fn runs(sizes: &[usize], target: usize) -> Vec<(Range<usize>, usize)> {
    let (mut runs, mut start, mut total) = (Vec::new(), 0, 0);
    for (end, size) in (1_usize..).zip(sizes) {
        total += size;
        if total >= target || end.is_multiple_of(SIDE) {
            runs.push((start..end, take(&mut total)));
            start = end;
        }
    }
    runs
}

/// Moves the convex chain of a run of buckets to the front of their slots, and returns its length.
fn chain<T: Coord>(
    mut slots: Slots<'_, T>,
    sizes: &[usize],
    upper: bool,
    collinear: Collinear,
) -> usize {
    let (mut sites, mut scratch) = (Vec::new(), Scratch::default());
    let (mut start, mut len) = (0, 0);
    for &size in sizes {
        let bucket = slots.vertices[start..start + size].iter().zip(&slots.indices[start..]);
        start += size;
        sites.clear();
        sites.extend(bucket.map(|(&xy, &index)| Site { xy, id: index as u64 }));

        scratch.make_room(size);
        let distinct = sort_distinct(&mut sites, &mut scratch.sorted, &mut scratch.counts);
        let chain = &mut scratch.sorted[..distinct];
        if upper {
            chain.reverse();
        }
        let convex = scan(chain, collinear);

        let free = slots.vertices[len..].iter_mut().zip(&mut slots.indices[len..]);
        for ((vertex, index), site) in free.zip(&chain[..convex]) {
            (*vertex, *index) = (site.xy, site.id as usize);
        }
        len = slots.stitch(len, len..len + convex, collinear);
    }
    len
}

//! The route for inputs where most points are vertices, so that no filter helps.
//!
//! Points are scattered straight into the result's own arrays, in buckets that follow the boundary
//! counter-clockwise. Each bucket is then sorted and made convex in cache, and stitched to the
//! chain before it. Beyond the result, it needs two bytes a point, and two copies of the largest
//! bucket.

use alloc::vec;
use alloc::vec::Vec;

use core::mem::take;
use core::ops::Range;

use hullkit_filter::internal::{Backend, NotFinite, prefer_huge_pages, prefetch};
use hullkit_geom::internal::{Site, Window, estimate_cross, turns_left};
use hullkit_geom::{BoundingBox, Collinear, Coord, Hull, Points};

use super::slots::{Slots, result_arrays, shortened};
use super::sort::{Buckets, COARSE_BUCKETS, Scratch, Turns, make_convex, sort_distinct};
use crate::workers::Workers;

/// Buckets for each side of the chord. A power of two, so that flipping bits reverses them.
const SIDE: usize = COARSE_BUCKETS / 2;

/// The segment from the smallest point to the largest, which separates the two chains.
struct Chord<T> {
    first: [T; 2],
    last: [T; 2],
    buckets: Buckets<T>,
    /// Whether points on the chord join the upper chain. They usually join the lower.
    is_upper_edge: bool,
}

impl<T: Coord> Chord<T> {
    /// The lower chain's buckets run left to right, and then the upper chain's run back.
    #[inline(always)]
    fn bucket(&self, point: [T; 2]) -> u16 {
        let column = self.buckets.of(point[0]) as u16;
        let (value, bound) = estimate_cross(self.first, self.last, self.first, point);
        // The side cannot be predicted, so it is taken from the sign's bit.
        let is_lower = if value.abs() > bound {
            (value.to_bits() >> 63) as u16
        } else {
            u16::from(!self.is_upper(point))
        };
        column ^ is_lower.wrapping_sub(1) & (2 * SIDE as u16 - 1)
    }

    #[cold]
    fn is_upper(&self, point: [T; 2]) -> bool {
        turns_left(self.first, self.last, point, self.is_upper_edge)
            && point != self.first
            && point != self.last
    }
}

/// One worker's part of the input, with the bucket of each of its points and their counts.
struct Part {
    range: Range<usize>,
    bucket_of: Vec<u16>,
    counts: Vec<usize>,
}

/// The hull of at least one point.
pub(super) fn hull<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    workers: &dyn Workers<P>,
) -> Result<Hull<T>, NotFinite> {
    let (len, ranges) = (points.len(), workers.parts(points.len()));
    let mut chord = find_chord(points, &ranges, workers)?;
    let parts = assign_buckets(points, &ranges, &mut chord, collinear, workers);
    let sizes =
        Vec::from_iter((0..2 * SIDE).map(|b| parts.iter().map(|part| part.counts[b]).sum()));

    // The last slot is spare, to close the ring.
    let (mut vertices, mut indices) = result_arrays(len + 1);
    let mut slots = Slots { vertices: &mut vertices, indices: &mut indices };

    let targets = targets(slots.reborrow(), &parts);
    let jobs = parts.into_iter().zip(targets);
    workers.map(points, jobs, |points, (part, targets)| scatter(points, &part, targets));

    let chains = workers.map(points, runs(slots.reborrow(), &sizes, ranges[0].len()), |_, run| {
        (run.slots.indices.len(), convex_chain(run, collinear))
    });

    let closing_vertex = (sizes[SIDE..] != [0; SIDE]).then_some(chord.first);
    let len = join_chains(slots, &chains, closing_vertex, collinear);
    Ok(shortened(vertices, indices, len))
}

fn find_chord<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    ranges: &[Range<usize>],
    workers: &dyn Workers<P>,
) -> Result<Chord<T>, NotFinite> {
    let mut ends = Vec::new();
    for pair in workers.map(points, ranges.iter().cloned(), ends_of) {
        ends.extend(pair?.map(|index| points.point(index)));
    }
    let [first, last] = ends_of(&ends[..], 0..ends.len())?.map(|at| ends[at]);
    Ok(Chord { first, last, buckets: Buckets::new(first[0], last[0], SIDE), is_upper_edge: false })
}

/// Finds each point's bucket. If the chord turns out to be the hull's upper edge, and the points on
/// it are wanted, that is noted in `chord` and the buckets are found again.
fn assign_buckets<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    ranges: &[Range<usize>],
    chord: &mut Chord<T>,
    collinear: Collinear,
    workers: &dyn Workers<P>,
) -> Vec<Part> {
    let assign = |chord: &Chord<T>| {
        workers
            .map(points, ranges.iter().cloned(), |points, range| assign_part(points, range, chord))
    };
    let parts = assign(chord);
    chord.is_upper_edge = collinear == Collinear::Keep
        && parts.iter().all(|part| part.counts[SIDE..] == [0; SIDE])
        && (0..points.len()).any(|i| turns_left(chord.last, chord.first, points.point(i), false));
    if chord.is_upper_edge { assign(chord) } else { parts }
}

fn assign_part<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    range: Range<usize>,
    chord: &Chord<T>,
) -> Part {
    let mut bucket_of = vec![0; range.len()];
    prefer_huge_pages(&mut bucket_of);
    for (bucket, index) in bucket_of.iter_mut().zip(range.clone()) {
        *bucket = chord.bucket(points.point(index));
    }
    let mut counts = vec![0; 2 * SIDE];
    bucket_of.iter().for_each(|&bucket| counts[usize::from(bucket)] += 1);
    Part { range, bucket_of, counts }
}

/// For each part, its own slots in each bucket. Workers can then scatter side by side.
fn targets<'a, T: Coord>(mut free: Slots<'a, T>, parts: &[Part]) -> Vec<Vec<Slots<'a, T>>> {
    let mut targets: Vec<Vec<_>> = parts.iter().map(|_| Vec::new()).collect();
    for bucket in 0..2 * SIDE {
        for (targets, part) in targets.iter_mut().zip(parts) {
            targets.push(free.split_off(part.counts[bucket]));
        }
    }
    targets
}

/// Stitches the runs' chains, each given as the slots that its run has and uses, into one at the
/// front. An upper chain must also be stitched to the first vertex. Returns the hull's length.
fn join_chains<T: Coord>(
    mut slots: Slots<'_, T>,
    chains: &[(usize, usize)],
    closing_vertex: Option<[T; 2]>,
    collinear: Collinear,
) -> usize {
    let (mut start, mut len) = (0, 0);
    for &(room, used) in chains {
        len = slots.stitch(len, start..start + used, collinear);
        start += room;
    }
    let Some(first) = closing_vertex else { return len };
    slots.vertices[len] = first;
    slots.stitch(len, len..len + 1, collinear) - 1
}

/// The indices of the smallest and the largest of at least one point.
pub(super) fn ends_of<P: Points + ?Sized>(
    points: &P,
    part: Range<usize>,
) -> Result<[usize; 2], NotFinite> {
    const BLOCK: usize = 64;
    // The first read has no branch on a point. It finds the blocks with the least x, and with the greatest.
    let (mut extremes, mut spans) =
        ([points.point(part.start)[0]; 2], [part.start..part.start, part.start..part.start]);
    for start in part.clone().step_by(BLOCK) {
        let block = start..part.end.min(start + BLOCK);
        points.cache_lines(start + 4 * BLOCK, BLOCK, prefetch);
        let bounds =
            BoundingBox::of(&Window::new(points, block.clone())).ok().flatten().ok_or(NotFinite)?;
        let [low, high] = [bounds.min()[0], bounds.max()[0]];
        for (side, (value, is_beyond)) in
            [(low, low < extremes[0]), (high, high > extremes[1])].into_iter().enumerate()
        {
            if is_beyond {
                (extremes[side], spans[side]) = (value, block.clone());
            } else if value == extremes[side] {
                spans[side].end = block.end;
            }
        }
    }
    let [left, right] = spans;
    let first =
        left.reduce(|best, at| if points.point(at) < points.point(best) { at } else { best });
    let last =
        right.reduce(|best, at| if points.point(at) > points.point(best) { at } else { best });
    Ok([first.unwrap_or(part.start), last.unwrap_or(part.start)])
}

/// Copies a part's points to their buckets, and prefetches the cache line that each bucket fills next.
fn scatter<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    part: &Part,
    targets: Vec<Slots<'_, T>>,
) {
    let mut targets: Vec<_> =
        targets.into_iter().map(|slots| slots.vertices.iter_mut().zip(slots.indices)).collect();
    for (index, &bucket) in part.range.clone().zip(&part.bucket_of) {
        let point = points.point(index);
        if let Some((vertex, slot)) = targets[usize::from(bucket)].next() {
            (*vertex, *slot) = (point, index);
            prefetch(core::ptr::from_ref(vertex).cast::<u8>().wrapping_add(64));
            prefetch(core::ptr::from_ref(slot).cast::<u8>().wrapping_add(64));
        }
    }
}

/// Consecutive buckets on one side of the chord: one worker's job.
struct Run<'a, T> {
    slots: Slots<'a, T>,
    sizes: &'a [usize],
    is_upper: bool,
}

/// Cuts the buckets into runs of about `target` points.
fn runs<'a, T: Coord>(
    mut free: Slots<'a, T>,
    sizes: &'a [usize],
    target: usize,
) -> Vec<Run<'a, T>> {
    let (mut runs, mut start, mut total) = (Vec::new(), 0, 0);
    for (end, size) in (1_usize..).zip(sizes) {
        total += size;
        if total >= target || end.is_multiple_of(SIDE) {
            let slots = free.split_off(take(&mut total));
            runs.push(Run { slots, sizes: &sizes[start..end], is_upper: start >= SIDE });
            start = end;
        }
    }
    runs
}

/// Moves the convex chain of a run to the front of its slots, and returns its length.
fn convex_chain<T: Coord>(run: Run<'_, T>, collinear: Collinear) -> usize {
    let Run { mut slots, sizes, is_upper } = run;
    let (mut sites, mut scratch) = (Vec::new(), Scratch::default());
    let (mut start, mut len, turns) = (0, 0, &mut Turns::new(Backend::best()));
    for &size in sizes.iter().filter(|&&size| size > 0) {
        let bucket = slots.vertices[start..start + size].iter().zip(&slots.indices[start..]);
        start += size;
        sites.clear();
        sites.extend(bucket.map(|(&xy, &index)| Site { xy, id: index as u64 }));

        scratch.make_room(size);
        let distinct = sort_distinct(&mut sites, &mut scratch.sorted, &mut scratch.counts);
        let chain = &mut scratch.sorted[..distinct];
        if is_upper {
            chain.reverse();
        }
        let convex = make_convex(turns, chain, collinear);
        len = slots.append(len, &chain[..convex], collinear);
    }
    len
}

//! A run: some rows that may be vertices, sorted by part.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use hullkit_filter::internal::{NotFinite, Prefilter, prefer_huge_pages};
use hullkit_geom::internal::{Site, Window, is_finite, set_bits};
use hullkit_geom::{Coord, Points};

use super::ids::Ids;
use super::inner_box::InnerBox;
use crate::adaptive::Engine;

/// A part has at most 2^9 groups. At 64 rows each, they fill the L2 cache.
const MAX_SHIFT: u32 = 9;

/// While the groups are few, parts are kept small enough to be this many, for threads to share.
const MIN_PARTS: usize = 32;

/// Rows are filtered in blocks of this many. A block of one group, as in a sorted table or a track,
/// goes through the polygon prefilter, which needs no earlier hull and drops far more than a box.
const BLOCK: usize = 512;

/// A thread must have this many rows to be worth waking.
const ROWS_PER_THREAD: usize = 1 << 15;

/// How group numbers are divided into parts: group g is in part g >> `shift`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Partition {
    pub shift: u32,
    pub parts: usize,
}

impl Partition {
    pub fn of(groups: usize) -> Self {
        let shift = (groups / MIN_PARTS).max(1).ilog2().min(MAX_SHIFT);
        Self { shift, parts: groups.div_ceil(1 << shift) }
    }
}

/// A range of a chunk's rows, without their points.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    pub ids: Ids<'a>,
    pub groups: &'a [u32],
    pub range: Range<usize>,
}

impl Rows<'_> {
    /// One more than their highest group number.
    pub fn group_count(&self) -> usize {
        self.groups[self.range.clone()].iter().fold(0, |most, &group| group.max(most)) as usize + 1
    }

    /// The rows in equal shares for this many threads. Several for each keep a slow thread from holding
    /// up the rest, but with many parts they would leave a run too few rows in each.
    pub fn shares(&self, threads: usize, partition: Partition) -> impl Iterator<Item = Self> {
        let wanted =
            if threads > 1 && partition.parts <= 4 * MIN_PARTS { 8 * threads } else { threads };
        let (len, end) = (self.range.len(), self.range.end);
        let each = len.div_ceil(wanted.min(len / ROWS_PER_THREAD).max(1));
        let share = move |start: usize| Self { range: start..end.min(start + each), ..*self };
        self.range.clone().step_by(each).map(share)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Run<T> {
    /// Where each part's rows end.
    ends: Vec<u32>,
    /// Each row's group, counted from its part's first, and its site. Both may be longer than the
    /// run, from an earlier use.
    groups: Vec<u16>,
    sites: Vec<Site<T>>,
}

impl<T: Coord> Run<T> {
    pub fn len(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize)
    }

    /// The groups and sites of one part's rows.
    pub fn part(&self, number: usize) -> (&[u16], &[Site<T>]) {
        let Some(&end) = self.ends.get(number) else { return (&[], &[]) };
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before]);
        let range = start as usize..end as usize;
        (&self.groups[range.clone()], &self.sites[range])
    }

    /// Replaces the run with those of `rows` that survive. `points` are theirs, from index 0. The
    /// `engine` is for the polygon prefilter, which holds only in the plane.
    pub fn fill<P: Points<Coord = T> + ?Sized>(
        &mut self,
        rows: &Rows<'_>,
        points: &P,
        boxes: &[InnerBox<T>],
        partition: Partition,
        engine: Option<Engine>,
    ) -> Result<(), NotFinite> {
        let groups = &rows.groups[rows.range.clone()];
        let kept = survivors(points, groups, boxes, engine);
        let mut all_finite = true;
        let site = |at: usize| {
            let row = kept[at] as usize;
            let xy = points.point(row);
            all_finite &= is_finite(xy);
            Site { xy, id: rows.ids.get(rows.range.start + row) }
        };
        self.sort(kept.len(), |at| groups[kept[at] as usize], site, partition);
        if all_finite { Ok(()) } else { Err(NotFinite) }
    }

    /// Replaces the run with `len` rows, by a counting sort.
    pub fn sort(
        &mut self,
        len: usize,
        group: impl Fn(usize) -> u32,
        mut site: impl FnMut(usize) -> Site<T>,
        Partition { shift, parts }: Partition,
    ) {
        self.make_room(len, parts);
        let (next, groups, sites) = (&mut self.ends[..], &mut self.groups[..], &mut self.sites[..]);
        (0..len).for_each(|at| next[(group(at) >> shift) as usize] += 1);
        let mut total = 0;
        for start in next.iter_mut() {
            (*start, total) = (total, total + *start);
        }
        for at in 0..len {
            let group = group(at);
            let next = &mut next[(group >> shift) as usize];
            groups[*next as usize] = (group & ((1 << shift) - 1)) as u16;
            sites[*next as usize] = site(at);
            *next += 1;
        }
    }

    fn make_room(&mut self, len: usize, parts: usize) {
        self.ends.clear();
        self.ends.resize(parts, 0);
        // A short run must not hold on to a long one's memory, or the buffer would have no bound.
        if !(len..=len + len / 4).contains(&self.sites.len()) {
            (self.groups, self.sites) = (vec![0; len], Vec::new());
            self.sites.reserve_exact(len);
            prefer_huge_pages(self.sites.spare_capacity_mut());
            self.sites.resize(len, Site::default());
        }
    }
}

/// The rows that are not proven interior. NaN and infinity survive.
fn survivors<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    groups: &[u32],
    boxes: &[InnerBox<T>],
    engine: Option<Engine>,
) -> Vec<u32> {
    let (mut kept, mut prefilter) = (Vec::with_capacity(groups.len()), Prefilter::default());
    let nothing = InnerBox::default();
    for (start, block) in (0..).step_by(BLOCK).zip(groups.chunks(BLOCK)) {
        let range = start..start + block.len();
        if let Some(engine) = engine
            && block[0] == block[block.len() - 1]
            && block.iter().all(|&group| group == block[0])
            && let Some(survivors) =
                prefilter.by_polygon(&Window::new(points, range.clone()), BLOCK, engine.backend)
        {
            survivors.for_each(|at| kept.push((start + at) as u32));
        } else if boxes.is_empty() {
            kept.extend(range.map(|row| row as u32));
        } else {
            // The results gather in a register, since a branch on each would be mispredicted.
            for (start, word) in (start..).step_by(64).zip(block.chunks(64)) {
                let mut outside = 0_u64;
                for (bit, &group) in word.iter().enumerate() {
                    let inner_box = boxes.get(group as usize).unwrap_or(&nothing);
                    outside |= u64::from(!inner_box.holds(points.point(start + bit))) << bit;
                }
                set_bits(outside).for_each(|bit| kept.push((start + bit) as u32));
            }
        }
    }
    kept
}

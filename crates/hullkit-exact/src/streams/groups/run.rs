//! A run: some rows that may be vertices, sorted by part.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use hullkit_filter::internal::{NotFinite, prefer_huge_pages};
use hullkit_geom::internal::{Site, is_finite, set_bits};
use hullkit_geom::{Coord, Points};

use super::ids::Ids;
use super::inner_box::InnerBox;
use crate::engine::{Engine, Reader};

/// A part has at most 2^9 groups. At 64 rows each, they fill the L2 cache.
const MAX_SHIFT: u32 = 9;

/// While the groups are few, parts are kept small enough to be this many, for threads to share.
const MIN_PARTS: usize = 32;

/// Rows are filtered in blocks of this many. If a block starts a longer stretch of one group with ascending ids, as in a
/// sorted table or a track, only the vertices of that stretch's own hull are kept. That needs no earlier hull, and drops far more than a box.
const BLOCK: usize = 256;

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

    /// Whether the ids ascend in this range of the rows. The first of equal points then has the lowest id.
    fn ids_ascend(&self, range: Range<usize>) -> bool {
        match self.ids {
            Ids::From(_) => true,
            Ids::Each(ids) => ids[self.range.start..][range].is_sorted(),
        }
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
    /// `engine` takes the hull of a group's consecutive rows, and is given only in the plane.
    pub fn fill<P: Points<Coord = T> + ?Sized>(
        &mut self,
        rows: &Rows<'_>,
        points: &P,
        boxes: &[InnerBox<T>],
        partition: Partition,
        engine: Option<&Engine>,
    ) -> Result<(), NotFinite> {
        let groups = &rows.groups[rows.range.clone()];
        let kept = survivors(rows, points, boxes, engine);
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

/// The rows that are not proven to be no vertex. NaN and infinity survive.
fn survivors<T: Coord, P: Points<Coord = T> + ?Sized>(
    rows: &Rows<'_>,
    points: &P,
    boxes: &[InnerBox<T>],
    engine: Option<&Engine>,
) -> Vec<u32> {
    let groups = &rows.groups[rows.range.clone()];
    let (mut kept, mut reader, mut start) =
        (Vec::with_capacity(groups.len()), Reader::default(), 0);
    while start < groups.len() {
        let mut range = start..start + leading_equal(&groups[start..]);
        let keep_hull = &mut |hull: &[Site<T>]| {
            kept.extend(hull.iter().map(|site| start as u32 + site.id as u32))
        };
        let engine = engine.filter(|_| range.len() >= BLOCK && rows.ids_ascend(range.clone()));
        if engine.is_none_or(|engine| {
            engine.with_hull(points, range.clone(), &mut reader, keep_hull).is_err()
        }) {
            range.end = range.end.max(groups.len().min(start + BLOCK));
            outside_boxes(points, groups, range.clone(), boxes, &mut kept);
        }
        start = range.end;
    }
    kept
}

/// How many group numbers at the front are equal. Whole blocks are compared without a branch on each.
fn leading_equal(groups: &[u32]) -> usize {
    let differs = |group: &u32| group ^ groups[0];
    let is_uniform = |block: &&[u32]| {
        differs(&block[block.len() - 1]) == 0
            && block.iter().map(differs).fold(0, |any, bits| any | bits) == 0
    };
    let whole: usize = groups.chunks(BLOCK).take_while(is_uniform).map(<[_]>::len).sum();
    whole + groups[whole..].iter().take_while(|group| differs(group) == 0).count()
}

/// Appends the rows in `range` that are outside their group's box.
#[inline]
fn outside_boxes<T: Coord, P: Points<Coord = T> + ?Sized>(
    points: &P,
    groups: &[u32],
    range: Range<usize>,
    boxes: &[InnerBox<T>],
    kept: &mut Vec<u32>,
) {
    if boxes.is_empty() {
        return kept.extend(range.map(|row| row as u32));
    }
    // The results gather in a register, since a branch on each would be mispredicted.
    let nothing = InnerBox::default();
    for (start, word) in (range.start..).step_by(64).zip(groups[range].chunks(64)) {
        let mut outside = 0_u64;
        for (bit, &group) in word.iter().enumerate() {
            let inner_box = boxes.get(group as usize).unwrap_or(&nothing);
            outside |= u64::from(!inner_box.holds(points.point(start + bit))) << bit;
        }
        set_bits(outside).for_each(|bit| kept.push((start + bit) as u32));
    }
}

//! The hull of sites that are in memory. It is Andrew's monotone chain, arranged to have few branches
//! on the data, since those are mispredicted half of the time:
//!
//! 1. Sort the sites, and merge equal ones.
//! 2. Split them at the *chord* from the smallest to the largest, into a lower and an upper chain.
//! 3. Remove the *dents*, sites where a chain does not turn left, in rounds.

mod order;
mod ranks;
mod turns;

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use hullkit_filter::internal::Backend;
use hullkit_geom::internal::{Site, scan, turns_left};
use hullkit_geom::{Collinear, Coord};

pub(super) use self::order::{Buckets, COARSE_BUCKETS, sort_distinct};
pub(super) use self::turns::Turns;

/// After this many rounds a plain scan finishes, which keeps the work linear. On random points a
/// round removes about half, so few are left by then.
const MAX_ROUNDS: usize = 6;

/// The scan starts sooner if under one site in this many was a dent, since its branches can then be predicted.
const MIN_DENT_PART: usize = 8;

/// Working memory for [`hull_in_place`], kept between calls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch<T> {
    pub sorted: Vec<Site<T>>,
    pub counts: Vec<u32>,
}

impl<T: Coord> Scratch<T> {
    /// Replaces `sites` with their hull.
    #[inline(never)]
    pub fn sort_into_hull(&mut self, sites: &mut Vec<Site<T>>, collinear: Collinear) {
        let len = sites.len();
        self.make_room(len);
        sites.push(Site::default());
        let len = hull_in_place(sites, &mut self.sorted, &mut self.counts, collinear);
        sites.truncate(len);
    }

    pub fn make_room(&mut self, len: usize) {
        if self.sorted.len() < len {
            self.sorted.resize(len, Site::default());
        }
    }
}

/// Moves the hull of all but the last of `sites` to the front, and returns its length. The last
/// is spare, to close the ring.
#[inline]
pub(super) fn hull_in_place<T: Coord>(
    sites: &mut [Site<T>],
    sorted: &mut [Site<T>],
    counts: &mut Vec<u32>,
    collinear: Collinear,
) -> usize {
    let len = sites.len() - 1;
    let len = sort_distinct(&mut sites[..len], sorted, counts);
    let (sorted, ring) = (&sorted[..len], &mut sites[..=len]);
    let [first, middle @ .., last] = sorted else {
        ring[..len].copy_from_slice(sorted);
        return len;
    };

    // Points below the chord fill the ring from the front, and points above from the back. Points
    // on it go below, where they make dents, unless they are the whole of the upper boundary.
    let turns = &mut Turns::new(Backend::best());
    let (mut below, mut above) = split(turns, middle, ring, [first.xy, last.xy], false);
    if collinear == Collinear::Keep
        && above == len
        && middle.iter().any(|site| turns_left(last.xy, first.xy, site.xy, false))
    {
        (below, above) = split(turns, middle, ring, [first.xy, last.xy], true);
    }
    (ring[0], ring[below], ring[len]) = (*first, *last, *first);
    // Without an upper chain, closing the ring would fold a straight line back on itself.
    let closed = usize::from(above < len);
    make_convex(turns, &mut ring[..len + closed], collinear) - closed
}

/// Copies each site to its chain's end of `ring`, and one on the chord to the upper if `is_upper_edge`. Returns
/// where the lower chain ends and the upper starts.
#[inline(always)]
fn split<T: Coord>(
    turns: &mut Turns,
    middle: &[Site<T>],
    ring: &mut [Site<T>],
    chord: [[T; 2]; 2],
    is_upper_edge: bool,
) -> (usize, usize) {
    let (mut below, mut above) = (1, ring.len() - 1);
    // Deciding a chunk first and moving it afterwards keeps the stores' addresses from waiting on
    // the arithmetic, which stalls later loads where speculative store bypass is off.
    for chunk in middle.chunks(Turns::MOST) {
        let mut flags = turns.left(chord, chunk, is_upper_edge);
        for site in chunk {
            let is_above = flags & 1 == 1;
            ring[select_unpredictable(is_above, above - 1, below)] = *site;
            above -= usize::from(is_above);
            below += usize::from(!is_above);
            flags >>= 1;
        }
    }
    (below, above)
}

/// [`scan`], but faster where dents are too many to predict. Each round drops every site that
/// makes a dent with its two neighbours: none of them can be on the chain.
#[inline]
pub(super) fn make_convex<T: Coord>(
    turns: &mut Turns,
    chain: &mut [Site<T>],
    collinear: Collinear,
) -> usize {
    let (mut len, last) = (chain.len(), chain[chain.len() - 1]);
    for _ in 0..MAX_ROUNDS {
        let mut kept = 1;
        for start in (1..len - 1).step_by(Turns::MOST) {
            // The site before `start` is still in its place, whether or not it was kept.
            let end = (start + Turns::MOST).min(len - 1);
            let mut flags = turns.left([], &chain[start - 1..=end], collinear == Collinear::Keep);
            if kept == start && flags.trailing_ones() as usize == end - start {
                kept = end;
                continue;
            }
            for at in start..end {
                chain[kept] = chain[at];
                kept += (flags & 1) as usize;
                flags >>= 1;
            }
        }
        if kept + 1 >= len {
            return len;
        }
        let were_few = (len - kept) * MIN_DENT_PART < len;
        (chain[kept], len) = (last, kept + 1);
        if were_few {
            break;
        }
    }
    scan(&mut chain[..len], collinear)
}

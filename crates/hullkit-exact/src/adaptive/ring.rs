//! The hull of sites in memory, with as few branches on the data as can be: sort, split into two
//! chains, and peel off the dents.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use hullkit_geom::internal::{Site, estimate_cross};
use hullkit_geom::{Collinear, Coord, Orientation, orient};

use super::sort::sort_distinct;
use crate::scan::{scan, stays};

/// Peeling stops after this many rounds, and a scan finishes, which keeps the work linear.
const MAX_ROUNDS: usize = 6;

/// Working memory for [`Scratch::ring`], kept between calls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch<T> {
    pub sorted: Vec<Site<T>>,
    pub counts: Vec<u32>,
}

impl<T: Coord> Scratch<T> {
    /// Replaces `sites` with their hull.
    pub fn ring(&mut self, sites: &mut Vec<Site<T>>, collinear: Collinear) {
        let len = sites.len();
        self.make_room(len);
        sites.push(Site::default());
        let len = ring(sites, &mut self.sorted, &mut self.counts, collinear);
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
pub(super) fn ring<T: Coord>(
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

    // Points below the chord fill the ring from the front, and points above from the back.
    let mut on_chord = Orientation::Collinear;
    let (mut below, mut above) = split(first, middle, last, ring, on_chord);
    if below < above - 1 && collinear == Collinear::Keep {
        // The chord is boundary only where nothing lies beyond it.
        if below == 1 && above == len {
            ring[..len].copy_from_slice(sorted);
            return len;
        } else if below == 1 {
            on_chord = Orientation::Clockwise;
        } else if above == len {
            on_chord = Orientation::CounterClockwise;
        }
        (below, above) = split(first, middle, last, ring, on_chord);
    }
    (ring[0], ring[below], ring[len]) = (*first, *last, *first);
    if below + 1 < above {
        ring.copy_within(above.., below + 1);
    }
    match below + 1 + len - above {
        len @ ..=3 => len,
        len => make_convex(&mut ring[..=len], collinear) - 1,
    }
}

/// Returns where the lower chain ends and the upper starts. Points on the chord count as `on_chord`.
#[inline(always)]
fn split<T: Coord>(
    first: &Site<T>,
    middle: &[Site<T>],
    last: &Site<T>,
    ring: &mut [Site<T>],
    on_chord: Orientation,
) -> (usize, usize) {
    let (mut below, mut above) = (1, ring.len() - 1);
    for site in middle {
        let (value, bound) = estimate_cross(first.xy, last.xy, first.xy, site.xy);
        let mut is_above = value > 0.0;
        if value.abs().partial_cmp(&bound).is_none_or(|order| order.is_le()) {
            match (orient(first.xy, last.xy, site.xy), on_chord) {
                (Orientation::Collinear, Orientation::Collinear) => continue,
                (Orientation::Collinear, side) | (side, _) => {
                    is_above = side == Orientation::CounterClockwise
                }
            }
        }
        ring[select_unpredictable(is_above, above - 1, below)] = *site;
        above -= usize::from(is_above);
        below += usize::from(!is_above);
    }
    (below, above)
}

/// [`scan`], but faster where dents are too many to predict. Each round drops every site that
/// makes a dent with its two neighbours: none of them can be on the chain.
#[inline]
pub(super) fn make_convex<T: Coord>(mut chain: &mut [Site<T>], collinear: Collinear) -> usize {
    for _ in 0..MAX_ROUNDS {
        let &mut [first, mut site, .., last] = chain else { return chain.len() };
        let (mut previous, mut len) = (first.xy, 1);
        for at in 2..chain.len() {
            let next = chain[at];
            chain[len] = site;
            len += usize::from(stays(previous, site.xy, next.xy, collinear));
            (previous, site) = (site.xy, next);
        }
        if len + 1 == chain.len() {
            return chain.len();
        }
        chain[len] = last;
        chain = &mut chain[..=len];
    }
    scan(chain, collinear)
}

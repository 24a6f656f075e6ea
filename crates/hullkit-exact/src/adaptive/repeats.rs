//! Drops repeated points. Most filters keep the repeats of a vertex, since one may have a lower id.

use alloc::vec::Vec;

use hullkit_filter::internal::MAX_RANKED;
use hullkit_geom::Coord;
use hullkit_geom::internal::Site;

/// The table remembers 2^this recent points, which is few enough for the stack and the L1 cache.
const SLOT_BITS: u32 = 10;

/// It gives up when the distinct points are half of those read, plus a lead: an eighth of all, and at most this.
const MAX_LEAD: usize = 128;

/// Drops most repeats, if they are common, and keeps the lowest id of each point. The order stays.
#[inline(never)]
pub(super) fn drop_repeats<T: Coord>(sites: &mut Vec<Site<T>>) {
    // So few are sorted as quickly with their repeats.
    if sites.len() <= MAX_RANKED {
        return;
    }
    let lead = MAX_LEAD.min(sites.len() / 8);
    let (mut recent, mut len, mut read) = ([0; 1 << SLOT_BITS], 0, 0);
    while read < sites.len() && len < read / 2 + lead {
        let site = sites[read];
        let slot = &mut recent[slot(site.xy)];
        match sites[..len].get_mut(*slot as usize).filter(|kept| kept.xy == site.xy) {
            Some(kept) if site.id < kept.id => *kept = site,
            Some(_) => {}
            None => (sites[len], *slot, len) = (site, len as u32, len + 1),
        }
        read += 1;
    }
    sites.drain(len..read);
}

#[inline(always)]
fn slot<T: Coord>([x, y]: [T; 2]) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |bits: u64| (bits ^ bits >> 32).wrapping_mul(GOLDEN_RATIO);
    (mix(mix(x.to_raw()) ^ y.to_raw()) >> (u64::BITS - SLOT_BITS)) as usize
}

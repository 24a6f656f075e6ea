//! Orders sites by x, then y, by distribution rather than comparison.

use alloc::vec::Vec;

use hullkit_filter::internal::Backend;
use hullkit_geom::Coord;
use hullkit_geom::internal::Site;

use super::ranks::{MAX_RANKED, rank};

/// A bucket up to this size is left to the final insertion sort, which is faster on so few than
/// another pass.
const MAX_INSERTED: usize = 12;

/// Beyond this many sites, a bucket for each would scatter writes past the L2 cache.
const MAX_CACHED: usize = 1 << 15;

/// The buckets of a pass that does not fit the cache: few enough for their ends to stay in it.
pub(crate) const COARSE_BUCKETS: usize = 1024;

/// Skewed input falls back on comparisons after this many passes, which keeps O(n log n).
const MAX_DEPTH: u32 = 4;

/// A monotone map from one coordinate to `0..count`.
#[derive(Clone, Copy)]
pub(crate) struct Buckets<T> {
    low: T,
    scale: f64,
    last: f64,
}

impl<T: Coord> Buckets<T> {
    pub fn new(low: T, high: T, count: usize) -> Self {
        let last = (count - 1) as f64;
        Self { low, scale: (last / high.minus(low).abs()).min(f64::MAX), last }
    }

    /// If the span overflows, the scale is zero, and every product is zero, or NaN for the
    /// highest values: still monotone.
    #[inline(always)]
    pub fn of(&self, value: T) -> u32 {
        let place = value.minus(self.low) * self.scale;
        // Adding 2^52 rounds to an integer in the low bits, far faster than a checked conversion.
        (if place < self.last { place } else { self.last } + (1_u64 << 52) as f64).to_bits() as u32
    }
}

/// Writes the distinct points of `sites` to the front of `sorted` in ascending order, each with
/// its lowest id, and returns their number. `sites` is left in any state.
#[inline]
pub(crate) fn sort_distinct<T: Coord>(
    sites: &mut [Site<T>],
    sorted: &mut [Site<T>],
    counts: &mut Vec<u32>,
) -> usize {
    let sorted = &mut sorted[..sites.len()];
    if sites.len() <= MAX_RANKED {
        rank(sites, sorted, Backend::best());
    } else {
        distribute(sites, sorted, counts, MAX_DEPTH);
    }
    insert_distinct(sorted)
}

/// Nearly orders the sites: none ends up more than `MAX_INSERTED` places from its sorted place.
fn distribute<T: Coord>(
    sites: &mut [Site<T>],
    sorted: &mut [Site<T>],
    counts: &mut Vec<u32>,
    depth: u32,
) {
    // Input that arrives in order, either way, is only copied.
    if sites.is_sorted_by(|a, b| b.xy < a.xy) {
        sites.reverse();
    }
    if sites.is_sorted_by(|a, b| a.xy <= b.xy) {
        return sorted.copy_from_slice(sites);
    }
    if depth == 0 || sites.len() > u32::MAX as usize {
        sorted.copy_from_slice(sites);
        return sorted.sort_unstable_by_key(|site| site.xy.map(T::order_key));
    }

    let (mut axis, (mut low, mut high)) = (0, extent(sites, 0));
    if low == high {
        (axis, (low, high)) = (1, extent(sites, 1));
    }
    let count = if sites.len() > MAX_CACHED { COARSE_BUCKETS } else { 2 * sites.len() };
    let buckets = Buckets::new(low, high, count);

    let base = counts.len();
    counts.resize(base + count, 0);
    counts.extend(sites.iter().map(|site| buckets.of(site.xy[axis])));
    let (ends, bucket_of) = counts[base..].split_at_mut(count);
    for &bucket in bucket_of.iter() {
        ends[bucket as usize] += 1;
    }
    let (mut total, mut largest) = (0, 0);
    for end in ends.iter_mut() {
        largest = largest.max(*end);
        (*end, total) = (total, total + *end);
    }
    for (site, &bucket) in sites.iter().zip(bucket_of.iter()) {
        let end = &mut ends[bucket as usize];
        sorted[*end as usize] = *site;
        *end += 1;
    }
    counts.truncate(base + count);

    if largest as usize > MAX_INSERTED {
        let mut start = 0;
        for bucket in base..base + count {
            let end = counts[bucket] as usize;
            if end - start > MAX_INSERTED {
                sites[start..end].copy_from_slice(&sorted[start..end]);
                distribute(&mut sites[start..end], &mut sorted[start..end], counts, depth - 1);
            }
            start = end;
        }
    }
    counts.truncate(base);
}

fn extent<T: Coord>(sites: &[Site<T>], axis: usize) -> (T, T) {
    let first = sites[0].xy[axis];
    sites.iter().map(|site| site.xy[axis]).fold((first, first), |(low, high), value| {
        (if value < low { value } else { low }, if value > high { value } else { high })
    })
}

/// An insertion sort that merges equal points. Returns how many are left.
#[inline]
fn insert_distinct<T: Coord>(sites: &mut [Site<T>]) -> usize {
    let mut len = sites.len().min(1);
    for next in 1..sites.len() {
        let site = sites[next];
        let mut at = len;
        if site.xy[0] <= sites[len - 1].xy[0] {
            while at > 0 && site.xy < sites[at - 1].xy {
                sites[at] = sites[at - 1];
                at -= 1;
            }
            if at > 0 && site.xy == sites[at - 1].xy {
                if site.id < sites[at - 1].id {
                    sites[at - 1] = site;
                }
                if at < len {
                    sites.copy_within(at + 1..len + 1, at);
                }
                continue;
            }
        }
        sites[at] = site;
        len += 1;
    }
    len
}

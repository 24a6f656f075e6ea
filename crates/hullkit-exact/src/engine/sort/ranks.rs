//! A rough order for a few sites, by counting how many come before each. That is quadratic, but has no branches.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, i64x8};
use hullkit_filter::internal::Backend;
use hullkit_geom::Coord;
use hullkit_geom::internal::{Arithmetic, Site};

/// The most sites to rank.
pub(super) const MAX_RANKED: usize = 1 << POSITION_BITS;

/// A key has the leading bits of x as a float, which tell close points apart at any scale. Then come the leading
/// bits of y's offset from the first site, for sites on a grid, and the position, which makes the key distinct.
const Y_BITS: u32 = 16;
const POSITION_BITS: u32 = 6;

const LANES: usize = 8;

/// Copies at most [`MAX_RANKED`] sites to about their places in (x, then y) order.
#[inline]
pub(super) fn rank<T: Coord>(sites: &[Site<T>], sorted: &mut [Site<T>], backend: Backend) {
    let mut keys = [0; MAX_RANKED];
    for ((key, site), position) in keys.iter_mut().zip(sites).zip(0..) {
        let [x, y] = [0, 1].map(|axis| site.xy[axis].minus(sites[0].xy[axis]));
        let x = if T::IS_INTEGER { x } else { site.xy[0].to_f64() };
        let low_bits = Y_BITS + POSITION_BITS;
        let bits = x.order_key() >> low_bits << low_bits
            | y.order_key() >> (64 - Y_BITS) << POSITION_BITS
            | position;
        *key = (bits ^ 1 << 63) as i64;
    }
    for (site, rank) in sites.iter().zip(count_smaller(&keys, sites.len(), backend)) {
        sorted[usize::from(rank)] = *site;
    }
}

/// For each of the first `len` keys, how many of them are smaller.
fn count_smaller(keys: &[i64; MAX_RANKED], len: usize, backend: Backend) -> [u8; MAX_RANKED] {
    let mut ranks = [0; MAX_RANKED];
    dispatch!(backend.level(), simd => {
        let (zero, one) = (i64x8::splat(simd, 0), i64x8::splat(simd, 1));
        for first in (0..len).step_by(2 * LANES) {
            let (low, high) = (i64x8::from_slice(simd, &keys[first..][..LANES]), i64x8::from_slice(simd, &keys[first + LANES..][..LANES]));
            let [mut below_low, mut below_high] = [zero; 2];
            for &other in &keys[..len] {
                below_low += low.simd_gt(other).select(one, zero);
                below_high += high.simd_gt(other).select(one, zero);
            }
            for lane in 0..LANES {
                [ranks[first + lane], ranks[first + LANES + lane]] = [below_low[lane] as u8, below_high[lane] as u8];
            }
        }
    });
    ranks
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use hullkit_testkit::shapes::Shape;
    use hullkit_testkit::{Rng, hard};

    use super::*;

    fn ranked<T: Coord>(points: &[[T; 2]], backend: Backend) -> Vec<Site<T>> {
        let sites = Vec::from_iter((0..points.len()).map(|at| Site::at(points, at)));
        let mut sorted = alloc::vec![Site::default(); sites.len()];
        rank(&sites, &mut sorted, backend);
        sorted
    }

    #[test]
    fn ranks_order_a_grid_and_far_clusters_and_permute_anything() {
        let rng = &mut Rng::with_seed(10);
        for backend in Backend::all() {
            for len in 0..=MAX_RANKED {
                let grid = Vec::from_iter((0..len).map(|_| [rng.i32(-4..4), rng.i32(-4..4)]));
                assert!(ranked(&grid, backend).is_sorted_by_key(|site| (site.xy, site.id)));
                let towns = ranked(&Shape::TwoTowns.points(len, 1), backend);
                assert!(towns.is_sorted_by(|a, b| a.xy[0] < b.xy[0] + 1e-7));

                let mut wild = ranked(&hard::points::<f64>(len, rng), backend);
                wild.sort_by_key(|site| site.id);
                assert!(wild.iter().map(|site| site.id).eq(0..len as u64));
            }
        }
    }
}

//! The stack scan that turns ordered points into a convex chain, shared by the algorithms.

use alloc::vec::Vec;

use super::predicates::estimate_cross;
use super::site::Site;
use crate::{Collinear, Coord, orient};

/// Whether the turn is to the left, or else `if_straight`. It branches only on a close call, so it
/// suits turns that cannot be predicted.
#[inline(always)]
pub fn turns_left<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], if_straight: bool) -> bool {
    let (value, bound) = estimate_cross(a, b, a, c);
    if value.abs() > bound {
        value > 0.0
    } else {
        close_call(a[0], a[1], b[0], b[1], c[0], c[1]) > -i8::from(if_straight)
    }
}

/// Scalars stay in the caller's registers, where arrays would be spilled on its hot path.
#[cold]
#[inline(never)]
fn close_call<T: Coord>(ax: T, ay: T, bx: T, by: T, cx: T, cy: T) -> i8 {
    orient([ax, ay], [bx, by], [cx, cy]) as i8
}

/// Moves the convex chain from the first site to the last to the front, and returns its length.
/// The sites must be distinct and in order: along an axis, or around a point of the hull.
pub fn scan<T: Coord>(sites: &mut [Site<T>], collinear: Collinear) -> usize {
    let (mut len, keep) = (0, collinear == Collinear::Keep);
    for next in 0..sites.len() {
        let site = sites[next];
        while len >= 2 && !turns_left(sites[len - 2].xy, sites[len - 1].xy, site.xy, keep) {
            len -= 1;
        }
        sites[len] = site;
        len += 1;
    }
    len
}

/// The strict hull of finite sites by Andrew's method: sort, then scan there and back.
pub fn sort_and_scan<T: Coord>(mut sites: Vec<Site<T>>) -> Vec<Site<T>> {
    sites.sort_unstable_by(Site::order);
    sites.dedup_by_key(|site| site.xy);
    if sites.len() <= 2 {
        return sites;
    }
    let mut upper: Vec<_> = sites.iter().rev().copied().collect();
    let lengths = [scan(&mut sites, Collinear::Drop), scan(&mut upper, Collinear::Drop)];
    sites.truncate(lengths[0] - 1);
    sites.extend_from_slice(&upper[..lengths[1] - 1]);
    sites
}

//! The exact filter for what the sieve cannot drop: points on a small hull's edges, or repeats of
//! its vertices, or anything near a hull too thin for the grid.

use alloc::vec::Vec;

use hullkit_geom::internal::Site;
use hullkit_geom::{Coord, Orientation, orient};

/// Beyond this many vertices, finding a point's edges costs as much as sorting the point.
pub(super) const MAX_SCREENING_VERTICES: usize = 128;

/// Drops from `sites` every point that would not change `ring`, a strict hull. A repeat of a
/// vertex replaces it if its id is lower.
pub(super) fn screen<T: Coord>(ring: &mut [Site<T>], sites: &mut Vec<Site<T>>) {
    let Some(first) = ring.first().map(|site| site.xy) else { return };
    let turn = (1..ring.len()).take_while(|&i| ring[i - 1].xy < ring[i].xy).count();
    let last = ring[turn].xy;
    sites.retain(|site| {
        let point = site.xy;
        if before(point, first) | before(last, point) {
            return true;
        }
        // The edges below and above the point each start at the last vertex not beyond it.
        let below = ring[1..=turn].partition_point(|vertex| !before(point, vertex.xy));
        let above = turn + ring[turn + 1..].partition_point(|vertex| !before(vertex.xy, point));
        for edge in [below, above] {
            if ring[edge].xy == point {
                if site.id < ring[edge].id {
                    ring[edge] = *site;
                }
                return false;
            }
            let end = ring.get(edge + 1).map_or(first, |vertex| vertex.xy);
            match orient(ring[edge].xy, end, point) {
                Orientation::Clockwise => return true,
                Orientation::Collinear => return false,
                Orientation::CounterClockwise => {}
            }
        }
        false
    });
}

/// `a < b` by x, then y, without a branch.
#[inline(always)]
fn before<T: Coord>(a: [T; 2], b: [T; 2]) -> bool {
    (a[0] < b[0]) | (a[0] == b[0]) & (a[1] < b[1])
}

//! The exact filter for what the sieve cannot drop: points on a small hull's edges, or repeats of
//! its vertices, or anything near a hull too thin for the grid.

use hullkit_geom::internal::{Site, is_finite};
use hullkit_geom::{Collinear, Coord, Orientation, orient};

/// Beyond this many vertices, finding a point's edges costs as much as sorting the point.
const MAX_VERTICES: usize = 128;

/// An edge along an axis, less its ends. With equal ends, it holds nothing.
#[derive(Clone, Copy, Default)]
struct Flat<T> {
    level: T,
    from: T,
    to: T,
}

/// Tests points against a strict hull.
pub(super) struct Screen<'a, T> {
    ring: &'a mut [Site<T>],
    /// The position of the largest vertex, where the upper chain starts.
    turn: usize,
    /// The two edges along each axis that a hull can have. Grids and clipped data fill them.
    flats: [[Flat<T>; 2]; 2],
}

impl<'a, T: Coord> Screen<'a, T> {
    /// A screen, unless the hull is empty, too large to be worth it, or wants its edges' points.
    pub fn new(ring: &'a mut [Site<T>], collinear: Collinear) -> Option<Self> {
        if collinear == Collinear::Keep || !(1..=MAX_VERTICES).contains(&ring.len()) {
            return None;
        }
        let mut flats = [[Flat::default(); 2]; 2];
        for (i, start) in ring.iter().enumerate() {
            let (a, b) = (start.xy, ring[(i + 1) % ring.len()].xy);
            for axis in (0..2).filter(|&axis| a[1 - axis] == b[1 - axis]) {
                let (from, to) = if a < b { (a[axis], b[axis]) } else { (b[axis], a[axis]) };
                flats[axis][usize::from(a < b)] = Flat { level: a[1 - axis], from, to };
            }
        }
        let turn = ring.windows(2).take_while(|edge| edge[0].xy < edge[1].xy).count();
        Some(Self { ring, turn, flats })
    }

    /// Whether `site` is outside the hull or not finite. If it repeats a vertex and has a lower
    /// id, it takes the vertex's place.
    #[inline(always)]
    pub fn passes(&mut self, site: Site<T>) -> bool {
        let (point, first) = (site.xy, self.ring[0].xy);
        if point == first {
            return keep_lower(&mut self.ring[0], site);
        }
        let on = |axis: usize, flat: Flat<T>| {
            (point[1 - axis] == flat.level) & (flat.from < point[axis]) & (point[axis] < flat.to)
        };
        let [[bottom, top], [left, right]] = self.flats;
        if u8::from(on(0, bottom))
            + u8::from(on(0, top))
            + u8::from(on(1, left))
            + u8::from(on(1, right))
            > 0
        {
            return false;
        }

        let (ring, turn) = (&mut *self.ring, self.turn);
        if before(point, first) | before(ring[turn].xy, point) | !is_finite(point) {
            return true;
        }
        // The edges below and above the point each start at the last vertex not beyond it.
        let below = ring[1..=turn].partition_point(|vertex| !before(point, vertex.xy));
        let above = turn + ring[turn + 1..].partition_point(|vertex| !before(vertex.xy, point));
        for edge in [below, above] {
            if ring[edge].xy == point {
                return keep_lower(&mut ring[edge], site);
            }
            let end = ring.get(edge + 1).map_or(first, |vertex| vertex.xy);
            match orient(ring[edge].xy, end, point) {
                Orientation::Clockwise => return true,
                Orientation::Collinear => return false,
                Orientation::CounterClockwise => {}
            }
        }
        false
    }
}

/// Settles a repeat of a vertex, which then does not pass.
#[inline(always)]
fn keep_lower<T: Coord>(vertex: &mut Site<T>, repeat: Site<T>) -> bool {
    if repeat.id < vertex.id {
        *vertex = repeat;
    }
    false
}

/// `a < b` by x, then y, without a branch.
#[inline(always)]
fn before<T: Coord>(a: [T; 2], b: [T; 2]) -> bool {
    (a[0] < b[0]) | (a[0] == b[0]) & (a[1] < b[1])
}

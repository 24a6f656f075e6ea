//! The exact filter for what the sieve cannot drop: points on a small hull's edges, or repeats of
//! its vertices, or anything near a hull too thin for the grid.

use hullkit_geom::internal::{Site, is_finite};
use hullkit_geom::{Collinear, Coord, Orientation, orient};

/// Beyond this many vertices, finding a point's edges costs as much as sorting the point.
const MAX_VERTICES: usize = 128;

/// An edge parallel to an axis, without its ends. With equal ends, it holds nothing.
#[derive(Clone, Copy, Default)]
struct AxisEdge<T> {
    level: T,
    from: T,
    to: T,
}

/// Tests points against a strict hull.
pub(super) struct ExactFilter<'a, T> {
    ring: &'a mut [Site<T>],
    /// The position of the largest vertex, where the upper chain starts.
    largest: usize,
    /// The two edges along each axis that a hull can have. Grids and clipped data fill them.
    axis_edges: [[AxisEdge<T>; 2]; 2],
}

impl<'a, T: Coord> ExactFilter<'a, T> {
    /// A filter, unless the hull is empty or too large to be worth it, or collinear points are kept.
    pub fn new(ring: &'a mut [Site<T>], collinear: Collinear) -> Option<Self> {
        if collinear == Collinear::Keep || !(1..=MAX_VERTICES).contains(&ring.len()) {
            return None;
        }
        let mut axis_edges = [[AxisEdge::default(); 2]; 2];
        for (i, start) in ring.iter().enumerate() {
            let (a, b) = (start.xy, ring[(i + 1) % ring.len()].xy);
            for axis in (0..2).filter(|&axis| a[1 - axis] == b[1 - axis]) {
                let (from, to) = if a < b { (a[axis], b[axis]) } else { (b[axis], a[axis]) };
                axis_edges[axis][usize::from(a < b)] = AxisEdge { level: a[1 - axis], from, to };
            }
        }
        let largest = ring.windows(2).take_while(|edge| edge[0].xy < edge[1].xy).count();
        Some(Self { ring, largest, axis_edges })
    }

    /// Whether `site` is outside the hull or not finite. If it repeats a vertex and has a lower
    /// id, it takes the vertex's place.
    #[inline(always)]
    pub fn keeps(&mut self, site: Site<T>) -> bool {
        let (point, first) = (site.xy, self.ring[0].xy);
        if point == first {
            return keep_lower(&mut self.ring[0], site);
        }
        let on = |axis: usize, edge: AxisEdge<T>| {
            (point[1 - axis] == edge.level) & (edge.from < point[axis]) & (point[axis] < edge.to)
        };
        let [[bottom, top], [left, right]] = self.axis_edges;
        if u8::from(on(0, bottom))
            + u8::from(on(0, top))
            + u8::from(on(1, left))
            + u8::from(on(1, right))
            > 0
        {
            return false;
        }

        let (ring, largest) = (&mut *self.ring, self.largest);
        if before(point, first) | before(ring[largest].xy, point) | !is_finite(point) {
            return true;
        }
        // The edges below and above the point each start at the last vertex not beyond it.
        let below = ring[1..=largest].partition_point(|vertex| !before(point, vertex.xy));
        let above =
            largest + ring[largest + 1..].partition_point(|vertex| !before(vertex.xy, point));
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

/// Lets the lower id of two equal points be the vertex. Returns false, as the repeat is not kept.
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

//! The lines of a hull's edges as sides of a polygon around it: where two meet, and the area that costs.
//!
//! Everything is made of accurate cross products of the hull's own vertices, so a sliver is as easy as a
//! disk. Edge i runs from vertex i to the next, and positions may go round the ring.

use alloc::vec;
use alloc::vec::Vec;

use crate::hull::search::{first_failing, largest_vertex};
use crate::primitives::scaled::{Scaled, cross, moved, offset};

/// A free side is passed over if its corner is this near a vertex, in shares of the hull's breadth, or its
/// neighbours are as nearly parallel. It would be ill-conditioned, and a flush side is then as good.
const NEARLY_FLUSH: f64 = 1e-4;

pub(super) struct Sides<'a> {
    ring: &'a [[f64; 2]],
    /// Three vertices that span at least a quarter of the hull, and twice their area.
    triangle: [[f64; 2]; 3],
    unit: Scaled,
}

impl<'a> Sides<'a> {
    /// `ring` is a strict hull with area.
    pub fn new(ring: &'a [[f64; 2]]) -> Self {
        let (a, b) = (ring[0], ring[largest_vertex(ring)]);
        let areas = ring.iter().map(|&c| (cross(a, b, a, c).abs(), c));
        let (unit, c) =
            areas.fold((Scaled::ZERO, a), |best, next| if next.0 > best.0 { next } else { best });
        Self { ring, triangle: [a, b, c], unit }
    }

    fn edge(&self, i: usize) -> [[f64; 2]; 2] {
        [i, i + 1].map(|position| self.ring[position % self.ring.len()])
    }

    /// Positive if edge `j` points to the left of edge `i`.
    fn turn(&self, i: usize, j: usize) -> Scaled {
        let ([a, b], [c, d]) = (self.edge(i), self.edge(j));
        cross(a, b, c, d)
    }

    /// How far inside an edge's line a point is, times the edge's length.
    fn depth(&self, i: usize, point: [f64; 2]) -> Scaled {
        let [a, b] = self.edge(i);
        cross(a, b, a, point)
    }

    /// Twice the area between the corner of two lines and the chord under it, if they meet ahead.
    fn cap(&self, i: usize, j: usize) -> Option<Scaled> {
        let turn = Some(self.turn(i, j)).filter(|&turn| turn > Scaled::ZERO)?;
        Some(self.depth(i, self.edge(j)[0]) * self.depth(j, self.edge(i)[1]) / turn)
    }

    /// A stretch of a polygon's share of its area: that of a path through vertices, and `beyond` it.
    fn cost(&self, path: &[[f64; 2]], beyond: Scaled) -> f64 {
        let centre = self.ring[0];
        let fan = path.windows(2).map(|step| cross(centre, step[0], centre, step[1]));
        (fan.fold(beyond, |sum, area| sum + area) / self.unit).to_f64()
    }

    /// The cost from the start of edge `i` to the start of `j`, by way of their corner. It is infinite if
    /// they have none.
    pub fn flush_cost(&self, i: usize, j: usize) -> f64 {
        let ([a, b], [c, _]) = (self.edge(i), self.edge(j));
        self.cap(i, j).map_or(f64::INFINITY, |cap| self.cost(&[a, b, c], cap))
    }

    /// Where the lines of two edges meet. A coordinate that either line fixes is exact.
    pub fn corner(&self, i: usize, j: usize) -> [f64; 2] {
        let ([a, b], [c, d]) = (self.edge(i), self.edge(j));
        let found = moved(b, offset(a, b).map(|step| step * self.depth(j, b) / self.turn(i, j)));
        [0, 1].map(|axis| if c[axis] == d[axis] { c[axis] } else { found[axis] })
    }

    /// The cost from edge `i` to `j` by way of the best side between them, and that side's corners. It is
    /// for lines that draw apart, since between any others the best side is flush.
    pub fn closing_side(&self, i: usize, j: usize) -> Option<(f64, [[f64; 2]; 2])> {
        let spread = Some(self.turn(j, i)).filter(|&spread| spread > Scaled::ZERO)?;
        // That side touches where the product of the depths inside both lines is greatest.
        let product_grows = |edge: usize, end: usize| {
            let point = self.edge(edge)[end];
            self.turn(i, edge) * self.depth(j, point) + self.turn(j, edge) * self.depth(i, point)
                > Scaled::ZERO
        };
        let j = if j < i { j + self.ring.len() } else { j };
        let edge = first_failing(i + 1..j - 1, |edge| product_grows(edge, 1));
        let ([a, b], [touching, _], [c, d]) = (self.edge(i), self.edge(edge), self.edge(j));
        // Each corner is twice as deep inside the other line as the midpoint is.
        let [near, far] = [i, j].map(|line| self.depth(line, touching));
        let [ahead, behind] = [far + far + -self.depth(j, b), near + near + -self.depth(i, c)];
        let least = Scaled::from(NEARLY_FLUSH);
        if product_grows(edge, 0) || ahead <= least * far || behind <= least * near {
            let cost = self.flush_cost(i, edge) + self.flush_cost(edge, j);
            return cost.is_finite().then(|| (cost, [self.corner(i, edge), self.corner(edge, j)]));
        }
        let corners = [(b, a, ahead), (c, d, behind)].map(|(end, start, rise)| {
            moved(end, offset(start, end).map(|step| step * rise / spread))
        });
        Some((self.cost(&[a, b, touching, c], (ahead * near + behind * far) / spread), corners))
    }

    /// Few edges whose lines enclose no more than the hull magnified by 1 + `slack`, about the triangle's
    /// centre. That holds if no corner is further above its chord than `slack` times the centre's depth.
    pub fn thinned(&self, slack: f64) -> Vec<usize> {
        let is_close = |i: usize, j: usize| {
            let (from, to) = (self.edge(i)[1], self.edge(j)[0]);
            let depths = self.triangle.map(|vertex| cross(from, to, from, vertex));
            let allowed = (depths[0] + depths[1] + depths[2]) * Scaled::from(slack / 3.0);
            self.cap(i, j).is_some_and(|cap| cap <= allowed)
        };
        let mut edges = vec![0];
        for edge in 1..self.ring.len() {
            if !is_close(edges[edges.len() - 1], edge + 1) {
                edges.push(edge);
            }
        }
        edges
    }
}

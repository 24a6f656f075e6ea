//! The distance from a hull to a point or to another hull, and the points that have it.

use super::minkowski::{MovedEdge, Sign, merged_edges};
use super::tangents::seen_edges;
use crate::hull::Hull;
use crate::hull::search::first_failing;
use crate::primitives::point::is_finite;
use crate::primitives::scaled::{Scaled, cross, dot, foot};
use crate::{Coord, Point, dot_sign};

impl<T: Coord, I> Hull<T, I> {
    /// The least distance between a point of each hull, in O(h) for the larger h, or O(log h) if one is
    /// a point. `None` if either is empty.
    ///
    /// It is zero exactly when they [intersect](Self::intersects). Otherwise its relative error is under
    /// 1e-14, and it is infinite if it passes `f64::MAX`.
    ///
    /// ```
    /// use hullkit_geom::Hull;
    ///
    /// let wall = Hull::try_from_parts(vec![[0, 0], [0, 9]], vec![0, 1])?;
    /// let wedge = Hull::try_from_parts(vec![[2, 4], [7, 1], [7, 8]], vec![0, 1, 2])?;
    /// assert_eq!(wall.distance(&wedge), Some(2.0));
    /// assert_eq!(wall.nearest_points(&wedge), Some([[0.0, 4.0], [2.0, 4.0]]));
    /// assert_eq!(wall.distance_to_point([3, 13]), Some(5.0));
    /// # Ok::<(), hullkit_geom::Error>(())
    /// ```
    pub fn distance<J>(&self, other: &Hull<T, J>) -> Option<f64> {
        (!self.is_empty() && !other.is_empty()).then(|| self.gap(other).map_or(0.0, width))
    }

    /// A point of this hull and one of `other` that are their [`distance`](Self::distance) apart. If
    /// they intersect, both are the first vertex of their [`intersection`](Self::intersection).
    ///
    /// One that is inside an edge is within 1e-14 of that edge's length, plus its own rounding.
    pub fn nearest_points<J>(&self, other: &Hull<T, J>) -> Option<[[f64; 2]; 2]> {
        if self.is_empty() || other.is_empty() {
            return None;
        }
        let Some(MovedEdge { edge, vertex, is_of_first }) = self.gap(other) else {
            return self.intersection(other).vertices().first().map(|&shared| [shared; 2]);
        };
        let (on_edge, vertex) = (nearest_on_edge(edge, vertex), vertex.map(T::to_f64));
        Some(if is_of_first { [on_edge, vertex] } else { [vertex, on_edge] })
    }

    /// [`distance`](Self::distance) for a point, in O(log h). `None` also if it is not finite.
    pub fn distance_to_point(&self, point: impl Point<Coord = T>) -> Option<f64> {
        let point = Some(point.to_xy()).filter(|&point| is_finite(point) && !self.is_empty())?;
        Some(self.gap_to_point(point, true).map_or(0.0, width))
    }

    /// The hull's nearest point to `point`, which is that point if it is inside. Otherwise as
    /// [`nearest_points`](Self::nearest_points) and [`distance_to_point`](Self::distance_to_point).
    pub fn nearest_point(&self, point: impl Point<Coord = T>) -> Option<[f64; 2]> {
        let point = Some(point.to_xy()).filter(|&point| is_finite(point) && !self.is_empty())?;
        let gap = self.gap_to_point(point, true);
        Some(gap.map_or(point.map(T::to_f64), |gap| nearest_on_edge(gap.edge, point)))
    }

    /// The edge and the vertex that are nearest, unless the hulls intersect. Neither may be empty.
    fn gap<J>(&self, other: &Hull<T, J>) -> Option<MovedEdge<T>> {
        match (self.vertices(), other.vertices()) {
            (_, &[point]) => self.gap_to_point(point, true),
            (&[point], _) => other.gap_to_point(point, false),
            _ if self.intersects(other) => None,
            (a, b) => merged_edges(a, b, Sign::Difference)
                .map(|gap| (distance_from_edge(gap.edge, gap.vertex), gap))
                .reduce(|best, next| if next.0 < best.0 { next } else { best })
                .map(|(_, gap)| gap),
        }
    }

    fn gap_to_point(&self, vertex: [T; 2], is_of_first: bool) -> Option<MovedEdge<T>> {
        let at = |position: usize| self.vertices()[position % self.len()];
        (!self.contains(vertex)).then(|| {
            // Along the edges that the point sees, the distance falls and then rises.
            let seen = seen_edges(self.vertices(), vertex);
            let still_falls = |edge| dot_sign(at(edge), at(edge + 1), at(edge + 1), vertex).is_gt();
            let nearest = first_failing(seen.clone(), still_falls);
            MovedEdge { edge: [at(nearest), at(seen.end.min(nearest + 1))], vertex, is_of_first }
        })
    }
}

/// The width of a gap, which does not round to zero.
fn width<T: Coord>(gap: MovedEdge<T>) -> f64 {
    distance_from_edge(gap.edge, gap.vertex).to_f64().max(f64::from_bits(1))
}

/// The end of an edge that is nearest to a point, unless something between the ends is.
fn nearest_end<T: Coord>([a, b]: [[T; 2]; 2], point: [T; 2]) -> Option<[T; 2]> {
    if dot_sign(a, b, a, point).is_le() {
        Some(a)
    } else {
        dot_sign(a, b, b, point).is_ge().then_some(b)
    }
}

fn distance_from_edge<T: Coord>(edge: [[T; 2]; 2], point: [T; 2]) -> Scaled {
    match nearest_end(edge, point) {
        Some(end) => dot(end, point, end, point).sqrt(),
        None => height(edge, point),
    }
}

fn height<T: Coord>([a, b]: [[T; 2]; 2], point: [T; 2]) -> Scaled {
    cross(a, b, a, point).abs() / dot(a, b, a, b).sqrt()
}

/// The distance of a point from the line through two distinct others, with relative error under 1e-14.
pub fn distance_from_line<T: Coord>(line: [[T; 2]; 2], point: [T; 2]) -> f64 {
    height(line, point).to_f64()
}

fn nearest_on_edge<T: Coord>(edge: [[T; 2]; 2], point: [T; 2]) -> [f64; 2] {
    nearest_end(edge, point).map_or_else(|| foot(edge, point), |end| end.map(T::to_f64))
}

//! The Minkowski sum and difference of two hulls, whose edges are those of both in order of direction.

use alloc::vec;

use crate::hull::search::largest_vertex;
use crate::hull::{Hull, polygon_around};
use crate::{Coord, Error, Orientation, cross_sign, orient};

/// An edge of a sum or a difference: an edge of one hull, at a vertex of the other.
#[derive(Clone, Copy)]
pub(super) struct MovedEdge<T> {
    pub edge: [[T; 2]; 2],
    pub vertex: [T; 2],
    /// Whether the edge is the first hull's.
    pub is_of_first: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sign {
    Sum,
    Difference,
}

/// The edges of `a` ± `b`, counter-clockwise from its smallest vertex. Neither may be empty. A point
/// counts as one edge of no length.
pub(super) fn merged_edges<T: Coord>(
    a: &[[T; 2]],
    b: &[[T; 2]],
    sign: Sign,
) -> impl Iterator<Item = MovedEdge<T>> {
    let chains = |ring: &[[T; 2]]| [0..largest_vertex(ring), largest_vertex(ring)..ring.len()];
    let (of_a, mut of_b) = (chains(a), chains(b));
    if sign == Sign::Difference {
        // Negating a hull swaps its chains.
        of_b.reverse();
    }
    let at = |ring: &[[T; 2]], position: usize| *ring.get(position).unwrap_or(&ring[0]);
    // A chain's edges point into one half-plane, where the cross product orders them.
    of_a.into_iter().zip(of_b).flat_map(move |(mut i, mut j)| {
        core::iter::from_fn(move || {
            let (p, q) = ([0, 1].map(|k| at(a, i.start + k)), [0, 1].map(|k| at(b, j.start + k)));
            let turn = || cross_sign(p[0], p[1], q[0], q[1]);
            let comes_first = || if sign == Sign::Sum { turn().is_ge() } else { turn().is_le() };
            if j.is_empty() || !i.is_empty() && comes_first() {
                i.next().map(|_| MovedEdge { edge: p, vertex: q[0], is_of_first: true })
            } else {
                j.next().map(|_| MovedEdge { edge: q, vertex: p[0], is_of_first: false })
            }
        })
    })
}

impl<T: Coord, I> Hull<T, I> {
    /// Whether the two hulls share a point, touching included. Exact, in O(h) for the larger h. An
    /// empty hull meets nothing.
    pub fn intersects<J>(&self, other: &Hull<T, J>) -> bool {
        let (a, b) = (self.vertices(), other.vertices());
        // Only their order can separate pieces of one line.
        let precedes = |a: &[[T; 2]], b: &[[T; 2]]| a[largest_vertex(a)] < b[0];
        let separates = |MovedEdge { edge, vertex, .. }: MovedEdge<T>| {
            orient(edge[0], edge[1], vertex) == Orientation::Clockwise
        };
        let are_apart = a.is_empty() || b.is_empty() || precedes(a, b) || precedes(b, a);
        !are_apart && !merged_edges(a, b, Sign::Difference).any(separates)
    }

    /// All sums of a point of each hull, in O(h) for the larger h. It is empty if either is.
    ///
    /// Integer sums are exact. A float coordinate is the exact sum, rounded once, and a vertex that
    /// rounding leaves without a corner is dropped.
    ///
    /// ```
    /// use hullkit_geom::Hull;
    ///
    /// let across = Hull::try_from_parts(vec![[0, 0], [4, 0]], vec![0, 1])?;
    /// let up = Hull::try_from_parts(vec![[0, 0], [0, 3]], vec![0, 1])?;
    /// assert_eq!(across.minkowski_sum(&up)?.vertices(), [[0, 0], [4, 0], [4, 3], [0, 3]]);
    /// # Ok::<(), hullkit_geom::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Overflow`] if a coordinate does not fit `T`.
    pub fn minkowski_sum<J>(&self, other: &Hull<T, J>) -> Result<Hull<T, ()>, Error> {
        if self.is_empty() || other.is_empty() {
            return Ok(Hull::default());
        }
        let sum = |a: [T; 2], b: [T; 2]| {
            checked_sum(a[0], b[0])
                .zip(checked_sum(a[1], b[1]))
                .map(Into::into)
                .ok_or(Error::Overflow)
        };
        let (a, b) = (self.vertices(), other.vertices());
        let (mut corners, mut previous) = (vec![sum(a[0], b[0])?], None);
        for MovedEdge { edge: [from, to], vertex, .. } in
            merged_edges(a, b, Sign::Sum).filter(|moved| moved.edge[0] != moved.edge[1])
        {
            // The joint of two edges in line is no corner, though rounding could make it one.
            let turns =
                |[p, q]: [[T; 2]; 2]| cross_sign(p, q, from, to).is_ne() || (p < q) != (from < to);
            if previous.replace([from, to]).is_some_and(turns) {
                corners.push(sum(from, vertex)?);
            }
        }
        Ok(polygon_around(corners))
    }
}

fn checked_sum<T: Coord>(a: T, b: T) -> Option<T> {
    if const { T::IS_INTEGER } {
        let raw = (a.to_raw() as i64).checked_add(b.to_raw() as i64)? as u64;
        Some(T::from_raw(raw)).filter(|sum| sum.to_raw() == raw)
    } else {
        // `f64` has over twice the digits of `f32`, so rounding a sum twice is as good as once.
        Some(T::nearest_f64(a.to_f64() + b.to_f64())).filter(|sum| sum.finite())
    }
}

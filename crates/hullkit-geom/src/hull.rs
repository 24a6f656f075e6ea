//! The result of every exact algorithm.

use alloc::vec::Vec;

use smallvec::SmallVec;

use crate::Coord;
use crate::predicates::ExactSum;
use crate::site::Site;

/// Hulls up to this size live inside the `Hull` value, with no allocation.
const INLINE_VERTICES: usize = 12;

/// What to do with points that lie on a hull edge, between two corners.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Collinear {
    /// Leave them out: every vertex is a corner.
    #[default]
    Drop,
    /// Return every distinct point of the boundary, in order.
    Keep,
}

/// A convex hull: its vertices, and where each came from in the input.
///
/// - Vertices run counter-clockwise (y up) from the smallest in (x, then y) order, and the first
///   is not repeated.
/// - Of equal input points, the one with the lowest index is reported. `-0.0` equals `0.0`.
/// - No points give an empty hull, and one distinct point gives one vertex. Points on one line
///   give its two ends or, with [`Collinear::Keep`], each distinct point once, ascending.
///
/// `I` is `usize` for positions in a slice, and `u64` for the ids of a stream.
#[derive(Clone, Debug, PartialEq)]
pub struct Hull<T, I = usize> {
    vertices: SmallVec<[[T; 2]; INLINE_VERTICES]>,
    indices: SmallVec<[I; INLINE_VERTICES]>,
}

impl<T, I> Default for Hull<T, I> {
    /// The hull of no points.
    fn default() -> Self {
        Self { vertices: SmallVec::new(), indices: SmallVec::new() }
    }
}

impl<T: Coord, I> Hull<T, I> {
    /// The input index of each vertex.
    pub fn indices(&self) -> &[I] {
        &self.indices
    }

    /// The coordinates of each vertex.
    pub fn vertices(&self) -> &[[T; 2]] {
        &self.vertices
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    /// Whether this is the hull of no points.
    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty()
    }

    /// The enclosed area, in O(h): the exact value, rounded once to the nearest `f64`.
    ///
    /// It is zero for a degenerate hull, and infinite if it passes `f64::MAX`.
    pub fn area(&self) -> f64 {
        let mut twice = ExactSum::new();
        for ([ax, ay], [bx, by]) in self.edges() {
            twice.add_product(ax, by);
            twice.sub_product(ay, bx);
        }
        twice.to_f64(-1)
    }

    /// The length of the closed boundary, in O(h), within a few ulps.
    ///
    /// A segment is walked there and back, so its perimeter is twice its length. The result is
    /// infinite if it passes `f64::MAX`.
    pub fn perimeter(&self) -> f64 {
        let (mut sum, mut lost) = (0.0_f64, 0.0);
        for ([ax, ay], [bx, by]) in self.edges() {
            let length = libm::hypot(bx.minus(ax), by.minus(ay));
            let next = sum + length;
            lost += sum.min(length) - (next - sum.max(length));
            sum = next;
        }
        if sum.is_finite() { sum + lost } else { sum }
    }

    /// Each vertex with the next, the last with the first.
    pub(crate) fn edges(&self) -> impl Iterator<Item = ([T; 2], [T; 2])> {
        let vertices = self.vertices.iter().copied();
        vertices.clone().zip(vertices.cycle().skip(1))
    }
}

/// Wraps vertices that already keep [`Hull`]'s invariants.
pub fn hull_from_parts<T, I>(vertices: Vec<[T; 2]>, indices: Vec<I>) -> Hull<T, I> {
    debug_assert_eq!(vertices.len(), indices.len());
    Hull { vertices: vertices.into(), indices: indices.into() }
}

/// The inverse of [`hull_from_parts`].
pub fn hull_into_parts<T, I>(hull: Hull<T, I>) -> (Vec<[T; 2]>, Vec<I>) {
    (hull.vertices.into_vec(), hull.indices.into_vec())
}

/// Copies a ring that already keeps [`Hull`]'s invariants, and whose ids are input indices.
#[inline]
pub fn hull_from_sites<T: Coord>(ring: &[Site<T>]) -> Hull<T> {
    Hull {
        vertices: ring.iter().map(|site| site.xy).collect(),
        indices: ring.iter().map(|site| site.id as usize).collect(),
    }
}

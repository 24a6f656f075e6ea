//! The result of every exact algorithm. Its measures are in the submodules.

mod calipers;
mod circle;
mod rectangle;
mod scaled;
mod search;
mod size;

use alloc::vec::Vec;

use smallvec::SmallVec;

pub use self::circle::Circle;
pub use self::rectangle::Rectangle;
pub use self::search::Location;
pub(crate) use self::search::{Place, place};
use crate::point::is_finite;
use crate::site::Site;
use crate::{Coord, Orientation, Points, orient};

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
///
/// ```
/// # let hull = hullkit_geom::internal::hull_at(&[[0, 0], [4, 0], [0, 3]], vec![0, 1, 2]);
/// use hullkit_geom::Location;
///
/// // The hull of (0, 0), (4, 0) and (0, 3).
/// assert_eq!([hull.area(), hull.perimeter(), hull.diameter(), hull.width()], [6.0, 12.0, 5.0, 2.4]);
/// assert_eq!(hull.locate([2, 0]), Location::Boundary);
/// assert_eq!(hull.extreme([0.0, 1.0]), Some(2));
/// assert_eq!(hull.centroid(), Some([4.0 / 3.0, 1.0]));
/// assert_eq!(hull.bounding_box().map(|bounds| bounds.max()), Some([4, 3]));
/// assert_eq!(hull.min_perimeter_rectangle().map(|rectangle| rectangle.size()), Some([4.0, 3.0]));
/// assert_eq!(hull.min_enclosing_circle().map(|circle| circle.radius()), Some(2.5));
/// assert!(hull.intersects(&hull));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

    /// Each vertex with the next, the last with the first.
    fn edges(&self) -> impl Iterator<Item = ([T; 2], [T; 2])> {
        let vertices = self.vertices.iter().copied();
        vertices.clone().zip(vertices.cycle().skip(1))
    }

    /// The vertices that [`Collinear::Drop`] would have left.
    fn corners(&self) -> Vec<[T; 2]> {
        let (ring, turn) = (self.vertices(), search::turn(self.vertices()));
        let is_corner = |&i: &usize| {
            i == 0
                || i == turn
                || orient(ring[i - 1], ring[i], ring[(i + 1) % ring.len()])
                    != Orientation::Collinear
        };
        (0..ring.len()).filter(is_corner).map(|i| ring[i]).collect()
    }
}

/// Whether `ring` keeps [`Hull`]'s invariants under a policy. [`Collinear::Keep`] admits every
/// hull.
pub fn is_hull<T: Coord>(ring: &[[T; 2]], collinear: Collinear) -> bool {
    if !ring.iter().all(|&vertex| is_finite(vertex)) {
        return false;
    }
    // Up to the largest vertex and back down, so that the ring winds once.
    let len = ring.len();
    let turn = ring.windows(2).take_while(|edge| edge[0] < edge[1]).count();
    if len <= 1 || !(turn..len).all(|i| ring[i] > ring[(i + 1) % len]) {
        return len <= 1;
    }
    let bend = |i: usize| orient(ring[(i + len - 1) % len], ring[i], ring[(i + 1) % len]);
    if (0..len).all(|i| bend(i) == Orientation::Collinear) {
        return turn == len - 1 && (len == 2 || collinear == Collinear::Keep);
    }
    (0..len).all(|i| match bend(i) {
        Orientation::Collinear => collinear == Collinear::Keep && i != 0 && i != turn,
        bend => bend == Orientation::CounterClockwise,
    })
}

/// Wraps vertices that already keep [`Hull`]'s invariants.
pub fn hull_from_parts<T, I>(vertices: Vec<[T; 2]>, indices: Vec<I>) -> Hull<T, I> {
    debug_assert_eq!(vertices.len(), indices.len());
    Hull { vertices: vertices.into(), indices: indices.into() }
}

/// The hull with these indices, which must be in a hull's order.
pub fn hull_at<P: Points + ?Sized>(points: &P, indices: Vec<usize>) -> Hull<P::Coord> {
    hull_from_parts(indices.iter().map(|&index| points.point(index)).collect(), indices)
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

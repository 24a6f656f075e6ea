//! One hull: the result of every exact algorithm.

use alloc::vec::Vec;

use smallvec::SmallVec;

use super::ring::{Ring, check_ring};
use crate::error::invalid_argument;
use crate::primitives::scan::sort_and_scan;
use crate::primitives::site::Site;
use crate::{Coord, Error, cmp_xy};

/// Hulls up to this size live inside the `Hull` value, with no allocation. That covers nearly all
/// hulls of up to 24 points, which are those so quick that an allocation would show.
const INLINE_VERTICES: usize = 12;

/// A convex hull: its vertices, and where each came from in the input.
///
/// - Vertices run counter-clockwise (y up) from the smallest in (x, then y) order, and the first
///   is not repeated.
/// - Of equal input points, the one with the lowest index is reported. `-0.0` equals `0.0`.
/// - No points give an empty hull, and one distinct point gives one vertex. Points on one line
///   give its two ends or, with [`Collinear::Keep`](crate::Collinear::Keep), each distinct point once, ascending.
///
/// `I` is `usize` for positions in a slice, `u64` for the ids of a stream, and `()` where the vertices
/// were constructed, as in an [`intersection`](Self::intersection).
///
/// ```
/// use hullkit_geom::{Hull, Location};
///
/// // A hull usually comes from `hullkit::convex_hull`, which this crate is below.
/// let hull = Hull::try_from_parts(vec![[0, 0], [4, 0], [0, 3]], vec![0, 1, 2])?;
/// assert_eq!([hull.area(), hull.perimeter(), hull.diameter(), hull.width()], [6.0, 12.0, 5.0, 2.4]);
/// assert_eq!(hull.locate([2, 0]), Location::Boundary);
/// assert_eq!(hull.extreme([0.0, 1.0]), Some(2));
/// assert_eq!(hull.centroid(), Some([4.0 / 3.0, 1.0]));
/// assert_eq!(hull.bounding_box().map(|bounds| bounds.max()), Some([4, 3]));
/// assert_eq!(hull.min_perimeter_rectangle().map(|rectangle| rectangle.size()), Some([4.0, 3.0]));
/// assert_eq!(hull.min_enclosing_circle().map(|circle| circle.radius()), Some(2.5));
/// assert!(hull.intersects(&hull));
/// # Ok::<(), hullkit_geom::Error>(())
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
    /// The hull with these vertices and an index for each, checked in O(h). They must already be in
    /// a hull's order, and may include collinear ones. It undoes [`into_parts`](Self::into_parts).
    ///
    /// ```
    /// use hullkit_geom::Hull;
    ///
    /// let triangle = Hull::try_from_parts(vec![[0, 0], [4, 0], [0, 3]], vec!['a', 'b', 'c'])?;
    /// assert_eq!(triangle.area(), 6.0);
    /// let clockwise = Hull::try_from_parts(vec![[0, 0], [0, 3], [4, 0]], vec!['a', 'c', 'b']);
    /// assert!(clockwise.is_err());
    /// # Ok::<(), hullkit_geom::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the two differ in length, or unless the vertices are finite,
    /// distinct, convex, and counter-clockwise from the smallest.
    pub fn try_from_parts(vertices: Vec<[T; 2]>, indices: Vec<I>) -> Result<Self, Error> {
        if vertices.len() != indices.len() {
            return Err(invalid_argument("a hull's indices", "one for each vertex"));
        }
        check_ring(&vertices).map(|()| hull_from_parts(vertices, indices))
    }

    /// Its vertices and their indices. Only a small hull is copied.
    pub fn into_parts(self) -> (Vec<[T; 2]>, Vec<I>) {
        (self.vertices.into_vec(), self.indices.into_vec())
    }

    /// The same vertices with other indices, in O(h): the rows of a table, say, for a hull that was
    /// taken of some of them.
    ///
    /// ```
    /// let hull = hullkit_geom::Hull::try_from_parts(vec![[0, 0], [4, 0]], vec![1, 0])?;
    /// let names = ["east", "west"];
    /// assert_eq!(hull.map_indices(|index: usize| names[index]).indices(), ["west", "east"]);
    /// # Ok::<(), hullkit_geom::Error>(())
    /// ```
    pub fn map_indices<J>(self, map: impl FnMut(I) -> J) -> Hull<T, J> {
        Hull { vertices: self.vertices, indices: self.indices.into_iter().map(map).collect() }
    }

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

    pub(crate) fn ring(&self) -> Ring<'_, T> {
        Ring(&self.vertices)
    }
}

/// The strict hull of finite points that were constructed. It takes linear time if they come in a few
/// ascending or descending runs, which the stable sort merges.
pub(crate) fn polygon_around<T: Coord>(mut points: Vec<[T; 2]>) -> Hull<T, ()> {
    points.sort_by(|&a, &b| cmp_xy(a, b));
    let ring = sort_and_scan(points.into_iter().map(|xy| Site { xy, id: 0 }).collect());
    hull_from_sites(&ring).map_indices(drop)
}

/// Wraps vertices that already keep [`Hull`]'s invariants.
pub fn hull_from_parts<T, I>(vertices: Vec<[T; 2]>, indices: Vec<I>) -> Hull<T, I> {
    debug_assert_eq!(vertices.len(), indices.len());
    Hull { vertices: vertices.into(), indices: indices.into() }
}

/// Copies a ring that already keeps [`Hull`]'s invariants, and whose ids are input indices.
#[inline]
pub fn hull_from_sites<T: Coord>(ring: &[Site<T>]) -> Hull<T> {
    let len = ring.len();
    if len > INLINE_VERTICES {
        let vertices = ring.iter().map(|site| site.xy).collect();
        return hull_from_parts(vertices, ring.iter().map(|site| site.id as usize).collect());
    }
    // Filling plain arrays is several times faster than collecting into a `SmallVec`.
    let (mut vertices, mut indices) = ([[T::default(); 2]; INLINE_VERTICES], [0; INLINE_VERTICES]);
    for (at, site) in ring.iter().enumerate() {
        (vertices[at], indices[at]) = (site.xy, site.id as usize);
    }
    Hull {
        vertices: SmallVec::from_buf_and_len(vertices, len),
        indices: SmallVec::from_buf_and_len(indices, len),
    }
}

//! What a filter kept.

use alloc::vec::Vec;

use hullkit_geom::internal::{Site, hull_from_parts, hull_into_parts};
use hullkit_geom::{Coord, Hull, Points};

/// The points that a filter kept, with their indices in its input.
///
/// Pass them to any hull algorithm, and its result to [`reindex`](Self::reindex). That gives the
/// hull of the whole input, index for index.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Candidates<T> {
    points: Vec<[T; 2]>,
    indices: Vec<usize>,
}

impl<T: Coord> Candidates<T> {
    /// Equal points must come in order of id, so that an algorithm's tie-break carries over.
    pub(crate) fn new(sites: impl IntoIterator<Item = Site<T>>) -> Self {
        let (points, indices) = sites.into_iter().map(|site| (site.xy, site.id as usize)).unzip();
        Self { points, indices }
    }

    /// The points kept.
    pub fn points(&self) -> &[[T; 2]] {
        &self.points
    }

    /// The input index of each.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// Turns a hull of these candidates into one whose indices refer to the filter's input, in
    /// O(h).
    ///
    /// # Panics
    /// May panic if `hull` was computed from other points.
    pub fn reindex(&self, hull: Hull<T>) -> Hull<T> {
        let (vertices, mut indices) = hull_into_parts(hull);
        indices.iter_mut().for_each(|index| *index = self.indices[*index]);
        hull_from_parts(vertices, indices)
    }
}

impl<T: Coord> Points for Candidates<T> {
    type Coord = T;

    #[inline(always)]
    fn len(&self) -> usize {
        self.points.len()
    }

    #[inline(always)]
    fn point(&self, index: usize) -> [T; 2] {
        self.points[index]
    }
}

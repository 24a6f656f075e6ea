//! What a filter kept.

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_geom::internal::{PointsJob, Site};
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

    /// The sites in order of id.
    pub(crate) fn in_input_order(mut sites: Vec<Site<T>>) -> Self {
        sites.sort_unstable_by_key(|site| site.id);
        Self::new(sites)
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
        hull.map_indices(|index| self.indices[index])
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

    #[inline(always)]
    fn with_range<J: PointsJob<T>>(&self, range: Range<usize>, job: J) -> J::Output {
        self.points.with_range(range, job)
    }
}

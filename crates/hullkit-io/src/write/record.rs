//! One hull, as the writers need it.

use hullkit::approx::Approximation;
use hullkit::{Hull, Orientation, convex_hull, orient};

use crate::{Grid, Number};

/// A hull with its group's name, its number of points, and its measures.
#[derive(Clone, Debug)]
pub struct Record<T> {
    pub(super) group: Option<String>,
    pub(super) points: u64,
    /// Empty if the vertices are no input points.
    pub(super) indices: Vec<u64>,
    pub(super) vertices: Vec<[T; 2]>,
    pub(super) has_area: bool,
    pub(super) area: f64,
    /// The perimeter, diameter and width.
    pub(super) lengths: [f64; 3],
}

fn lengths<T: Number, I>(hull: &Hull<T, I>) -> [f64; 3] {
    [hull.perimeter(), hull.diameter(), hull.width()]
}

impl<T: Number> Record<T> {
    /// The record of an exact hull of so many points, whose indices are row numbers. O(h).
    pub fn exact<I: Copy + TryInto<u64>>(
        group: Option<String>,
        points: u64,
        hull: &Hull<T, I>,
    ) -> Self {
        let rows = hull.indices().iter().map(|&index| index.try_into().unwrap_or(u64::MAX));
        Self::new(group, points, rows.collect(), hull)
    }

    fn new<I>(group: Option<String>, points: u64, indices: Vec<u64>, hull: &Hull<T, I>) -> Self {
        let vertices = hull.vertices().to_vec();
        let has_area = vertices
            .windows(3)
            .any(|three| orient(three[0], three[1], three[2]) != Orientation::Collinear);
        Self {
            group,
            points,
            indices,
            vertices,
            has_area,
            area: hull.area(),
            lengths: lengths(hull),
        }
    }

    /// The record of stored LAS integers, moved into the world. It keeps all its vertices.
    pub(super) fn in_world(self, grid: Grid) -> Record<f64> {
        let Self { group, points, indices, vertices, has_area, area, .. } = self;
        let stored = || vertices.iter().map(|vertex| vertex.map(T::to_f64));
        let [x_scale, y_scale] = grid.scale;
        let stretched: Vec<_> = stored().map(|[x, y]| [x, y * (y_scale / x_scale)]).collect();
        let lengths = convex_hull(&stretched)
            .map_or([f64::NAN; 3], |hull| lengths(&hull).map(|length| length * x_scale));
        let vertices = stored().map(|vertex| grid.to_world(vertex)).collect();
        Record {
            group,
            points,
            indices,
            vertices,
            has_area,
            area: area * x_scale * y_scale,
            lengths,
        }
    }
}

impl Record<f64> {
    /// The record of an approximate hull of so many points. It has no indices.
    pub fn approximate(group: Option<String>, points: u64, approximation: &Approximation) -> Self {
        Self::new(group, points, Vec::new(), approximation.polygon())
    }
}

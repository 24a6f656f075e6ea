//! From a hull of pixels' centres to the hull of their squares.

use hullkit::{Collinear, Hull, exact};

use crate::Number;

/// The images so far. Their pixels are numbered through all files, and so are their corners.
#[derive(Debug, Default)]
pub(in crate::read) struct Images {
    /// Each one's first row of input, the number of its first corner, and its width.
    starts: Vec<[u64; 3]>,
    corners: u64,
}

impl Images {
    pub fn add(&mut self, first_row: u64, size: [usize; 2]) {
        let [width, height] = size.map(|side| side as u64);
        self.starts.push([first_row, self.corners, width]);
        self.corners += (width + 1) * (height + 1);
    }

    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    /// A corner on the boundary of the squares' hull belongs to a pixel on that of the centres' hull.
    pub fn corner_hull<T: Number>(
        &self,
        centres: &Hull<T, u64>,
        collinear: Collinear,
    ) -> Hull<T, u64> {
        let mut corners = Vec::new();
        for (centre, &row) in centres.vertices().iter().zip(centres.indices()) {
            let image = self.starts[..self.starts.partition_point(|start| start[0] <= row)].last();
            let (&[_, first, width], [x, y]) =
                (image.unwrap_or(&[0; 3]), centre.map(|at| at.to_f64() as u64));
            for [x, y] in [[x, y], [x + 1, y], [x, y + 1], [x + 1, y + 1]] {
                corners.push((
                    first + y * (width + 1) + x,
                    [x, y].map(|at| T::nearest_f64(at as f64)),
                ));
            }
        }
        corners.sort_unstable_by_key(|corner| corner.0);
        let (ids, points): (Vec<_>, Vec<_>) = corners.into_iter().unzip();
        let hull = exact::adaptive(&points[..], collinear).expect("whole numbers are finite");
        hull.map_indices(|at| ids[at])
    }
}

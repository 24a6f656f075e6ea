//! Variants of BCH that the paper discusses and the library does not offer. They serve as controls,
//! and to test what the paper says of them. All take points relative to the centre.

use std::f64::consts::TAU;

pub fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub struct Sectors {
    /// The direction in which each sector starts.
    starts: Vec<[f64; 2]>,
    pub normals: Vec<[f64; 2]>,
}

impl Sectors {
    pub fn new(count: usize) -> Self {
        let directions = |shift: f64| {
            let angles = (0..count).map(|i| TAU * (i as f64 + shift) / count as f64);
            angles.map(|angle| [angle.cos(), angle.sin()]).collect()
        };
        Self { starts: directions(0.0), normals: directions(0.5) }
    }

    /// A point's sector, by a binary search of its half-plane, in O(log k).
    fn of(&self, [x, y]: [f64; 2]) -> usize {
        let upper = self.starts.len().div_ceil(2);
        let (skipped, half) =
            if y < 0.0 { (upper, &self.starts[upper..]) } else { (0, &self.starts[..upper]) };
        (skipped + half.partition_point(|&[u, v]| u * y >= v * x)).max(1) - 1
    }

    /// Steps 1 and 2 alone, which give the paper's o*ᵢ. `on_new_extreme` sees each point that is the
    /// furthest of its sector so far.
    pub fn extremes(
        &self,
        points: &[[f64; 2]],
        mut on_new_extreme: impl FnMut([f64; 2]),
    ) -> Vec<f64> {
        let mut reaches = vec![0.0; self.normals.len()];
        for &point in points {
            let sector = self.of(point);
            let reach = dot(self.normals[sector], point);
            if reach > reaches[sector] {
                reaches[sector] = reach;
                on_new_extreme(point);
            }
        }
        reaches
    }

    /// The offsets after section 5's online update, which only ever raises them.
    pub fn online_offsets(&self, points: &[[f64; 2]]) -> Vec<f64> {
        let mut offsets = vec![0.0_f64; self.normals.len()];
        self.extremes(points, |point| {
            for (offset, &normal) in offsets.iter_mut().zip(&self.normals) {
                *offset = offset.max(dot(normal, point));
            }
        });
        offsets
    }
}

//! Measures that sum over the boundary.

use core::cmp::Ordering;

use crate::arithmetic::ExactSum;
use crate::hull::{Hull, Ring, Scratch};
use crate::primitives::lattice::{Lattice, largest, rounded};
use crate::primitives::scaled::{Scaled, cross, moved, offset};
use crate::{BoundingBox, Coord};

impl<T: Coord, I> Hull<T, I> {
    /// The enclosed area, in O(h): the exact value, rounded once to the nearest `f64`.
    ///
    /// It is zero for a degenerate hull, and infinite if it passes `f64::MAX`.
    pub fn area(&self) -> f64 {
        self.ring().area()
    }

    /// The length of the closed boundary, in O(h), within a few ulps.
    ///
    /// A segment is walked there and back, so its perimeter is twice its length. The result is
    /// infinite if it passes `f64::MAX`.
    pub fn perimeter(&self) -> f64 {
        self.ring().perimeter()
    }

    /// The smallest axis-aligned box around the hull, exactly, in O(h). `None` if it is empty.
    pub fn bounding_box(&self) -> Option<BoundingBox<T>> {
        self.ring().bounding_box()
    }

    /// The centre of mass of the enclosed area, in O(h). For a segment it is the midpoint, and
    /// for an empty hull `None`.
    ///
    /// On each axis, the error is within (h + 64)·2^-52 of the hull's extent, plus the rounding
    /// of the result.
    pub fn centroid(&self) -> Option<[f64; 2]> {
        self.ring().centroid(&mut Scratch::default())
    }
}

impl<T: Coord> Ring<'_, T> {
    pub fn area(self) -> f64 {
        if self.0.len() < 3 {
            0.0
        } else {
            self.area_on_a_lattice().unwrap_or_else(|| self.twice_the_area().round(-1))
        }
    }

    /// The area, if each axis has a lattice that holds all its coordinates.
    fn area_on_a_lattice(self) -> Option<f64> {
        let lattice =
            |axis: usize| <Lattice>::up_to::<T>(largest(self.0.iter().map(|v| v[axis].to_f64())));
        let (across, up, mut is_exact) = (lattice(0)?, lattice(1)?, true);
        let mut steps = |[x, y]: [T; 2]| {
            let ((x, x_fits), (y, y_fits)) = (across.steps(x.to_f64()), up.steps(y.to_f64()));
            is_exact &= x_fits & y_fits;
            [x, y]
        };
        // A fan of triangles from the first vertex. Off the lattice they need not be convex, so the
        // sum may wrap before it is thrown away.
        let (first, mut previous, mut twice) = (steps(self.0[0]), [0; 2], 0_i128);
        for &vertex in &self.0[1..] {
            let [x, y] = steps(vertex);
            let next = [i128::from(x - first[0]), i128::from(y - first[1])];
            twice = twice.wrapping_add(previous[0] * next[1] - previous[1] * next[0]);
            previous = next;
        }
        is_exact.then(|| rounded(twice) * (across.unit * up.unit / 2.0))
    }

    #[inline(never)]
    fn twice_the_area(self) -> ExactSum {
        let mut twice = ExactSum::new();
        for ([ax, ay], [bx, by]) in self.edges() {
            twice.add_product(ax, by);
            twice.sub_product(ay, bx);
        }
        twice
    }

    pub fn perimeter(self) -> f64 {
        // Lengths near underflow would each be rounded coarsely, so a tiny hull is magnified.
        let is_tiny =
            |(a, b): ([T; 2], [T; 2])| (0..2).all(|axis| b[axis].minus(a[axis]).abs() < 1e-250);
        let zoom = if self.edges().all(is_tiny) { libm::exp2(200.0) } else { 1.0 };
        let (mut sum, mut lost) = (0.0_f64, 0.0);
        for ([ax, ay], [bx, by]) in self.edges() {
            let length = libm::hypot(bx.minus(ax) * zoom, by.minus(ay) * zoom);
            let next = sum + length;
            lost += sum.min(length) - (next - sum.max(length));
            sum = next;
        }
        if sum.is_finite() { (sum + lost) / zoom } else { sum }
    }

    pub fn bounding_box(self) -> Option<BoundingBox<T>> {
        BoundingBox::of(self.0).ok().flatten()
    }

    pub fn centroid(self, scratch: &mut Scratch<T>) -> Option<[f64; 2]> {
        let corners = self.corners(scratch);
        let (&first, &last) = (corners.first()?, corners.last()?);
        // A fan of triangles, whose weights are all positive, so that nothing cancels.
        let (mut moment, mut mass) = (offset(first, last), Scaled::from(2.0));
        if corners.len() > 2 {
            (moment, mass) = ([Scaled::ZERO; 2], Scaled::ZERO);
            for edge in corners[1..].windows(2) {
                let weight = cross(first, edge[0], first, edge[1]);
                let (a, b) = (offset(first, edge[0]), offset(first, edge[1]));
                moment = [0, 1].map(|axis| moment[axis] + weight * (a[axis] + b[axis]));
                mass = mass + weight * Scaled::from(3.0);
            }
        }
        Some(moved(first, moment.map(|moment| moment / mass)))
    }
}

/// The sign of any closed path's area, exactly: `Greater` if it runs counter-clockwise.
pub fn area_sign<T: Coord>(path: &[[T; 2]]) -> Ordering {
    Ring(path).twice_the_area().sign()
}

//! The measures of many hulls, each as a column.

use core::ops::{Bound, RangeBounds};

use crate::hull::{Ring, Scratch};
use crate::{BoundingBox, Circle, Coord, Hulls, Rectangle};

impl<T: Coord, I> Hulls<T, I> {
    /// Each hull's [`area`](crate::Hull::area).
    pub fn areas(&self, hulls: impl RangeBounds<usize>) -> impl Iterator<Item = f64> {
        self.column(hulls, |ring, _| ring.area())
    }

    /// Each hull's [`perimeter`](crate::Hull::perimeter).
    pub fn perimeters(&self, hulls: impl RangeBounds<usize>) -> impl Iterator<Item = f64> {
        self.column(hulls, |ring, _| ring.perimeter())
    }

    /// Each hull's [`diameter`](crate::Hull::diameter).
    pub fn diameters(&self, hulls: impl RangeBounds<usize>) -> impl Iterator<Item = f64> {
        self.column(hulls, |ring, scratch| ring.diameter(scratch))
    }

    /// Each hull's [`width`](crate::Hull::width).
    pub fn widths(&self, hulls: impl RangeBounds<usize>) -> impl Iterator<Item = f64> {
        self.column(hulls, |ring, scratch| ring.width(scratch))
    }

    /// Each hull's [`diameter_ends`](crate::Hull::diameter_ends).
    pub fn diameter_ends(
        &self,
        hulls: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = Option<[[T; 2]; 2]>> {
        self.column(hulls, |ring, scratch| ring.diameter_ends(scratch))
    }

    /// Each hull's [`width_ends`](crate::Hull::width_ends).
    pub fn width_ends(
        &self,
        hulls: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = Option<[[f64; 2]; 2]>> {
        self.column(hulls, |ring, scratch| ring.width_ends(scratch))
    }

    /// Each hull's [`centroid`](crate::Hull::centroid).
    pub fn centroids(
        &self,
        hulls: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = Option<[f64; 2]>> {
        self.column(hulls, |ring, scratch| ring.centroid(scratch))
    }

    /// Each hull's [`bounding_box`](crate::Hull::bounding_box).
    pub fn bounding_boxes(
        &self,
        hulls: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = Option<BoundingBox<T>>> {
        self.column(hulls, |ring, _| ring.bounding_box())
    }

    /// Each hull's [`min_area_rectangle`](crate::Hull::min_area_rectangle).
    pub fn min_area_rectangles(
        &self,
        hulls: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = Option<Rectangle>> {
        self.column(hulls, |ring, scratch| ring.min_area_rectangle(scratch))
    }

    /// Each hull's [`min_perimeter_rectangle`](crate::Hull::min_perimeter_rectangle).
    pub fn min_perimeter_rectangles(
        &self,
        hulls: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = Option<Rectangle>> {
        self.column(hulls, |ring, scratch| ring.min_perimeter_rectangle(scratch))
    }

    /// Each hull's [`min_width_rectangle`](crate::Hull::min_width_rectangle).
    pub fn min_width_rectangles(
        &self,
        hulls: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = Option<Rectangle>> {
        self.column(hulls, |ring, scratch| ring.min_width_rectangle(scratch))
    }

    /// Each hull's [`min_enclosing_circle`](crate::Hull::min_enclosing_circle).
    pub fn min_enclosing_circles(
        &self,
        hulls: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = Option<Circle>> {
        self.column(hulls, |ring, scratch| ring.min_enclosing_circle(scratch))
    }

    fn column<V>(
        &self,
        hulls: impl RangeBounds<usize>,
        measure: impl Fn(Ring<'_, T>, &mut Scratch<T>) -> V,
    ) -> impl Iterator<Item = V> {
        let bounds: (Bound<usize>, Bound<usize>) =
            (hulls.start_bound().cloned(), hulls.end_bound().cloned());
        let (starts, ends) = (&self.offsets()[..self.len()][bounds], &self.offsets()[1..][bounds]);
        let mut scratch = Scratch::default();
        let stretches = starts.iter().zip(ends);
        stretches
            .map(move |(&start, &end)| measure(Ring(&self.vertices()[start..end]), &mut scratch))
    }
}

//! `geo-types`: geometries in, a polygon out.

use alloc::vec::Vec;
use core::ops::Range;

use geo_types::{CoordNum, Geometry, LineString, MultiPoint, Polygon};

use crate::primitives::points::PointsJob;
use crate::{Coord, Hull, Point, Points};

impl<T: Coord + CoordNum> Point for geo_types::Coord<T> {
    type Coord = T;

    #[inline(always)]
    fn to_xy(&self) -> [T; 2] {
        [self.x, self.y]
    }
}

impl<T: Coord + CoordNum> Point for geo_types::Point<T> {
    type Coord = T;

    #[inline(always)]
    fn to_xy(&self) -> [T; 2] {
        self.0.to_xy()
    }
}

macro_rules! impl_points {
    ($($(#[$doc:meta])* $geometry:ident: $this:ident => $points:expr;)*) => {$(
        $(#[$doc])*
        impl<T: Coord + CoordNum> Points for $geometry<T> {
            type Coord = T;

            #[inline(always)]
            fn len(&$this) -> usize {
                $points.len()
            }

            #[inline(always)]
            fn point(&$this, index: usize) -> [T; 2] {
                $points.point(index)
            }

            #[inline(always)]
            fn run<const N: usize>(&$this, start: usize) -> [[T; 2]; N] {
                $points.run(start)
            }

            #[inline(always)]
            fn cache_lines(&$this, start: usize, len: usize, visit: impl Fn(*const u8)) {
                $points.cache_lines(start, len, visit);
            }

            #[inline(always)]
            fn with_range<J: PointsJob<T>>(&$this, range: Range<usize>, job: J) -> J::Output {
                $points.with_range(range, job)
            }
        }
    )*};
}

impl_points! {
    LineString: self => self.0;
    MultiPoint: self => self.0;
    /// The exterior ring, which holds the holes.
    Polygon: self => self.exterior().0;
}

/// Copies out every coordinate of a geometry, holes included, in the order of its WKT.
///
/// A `LineString`, `MultiPoint` or `Polygon` is already [`Points`], and needs no copy.
///
/// ```
/// use geo_types::{Geometry, Line};
///
/// let line = Geometry::Line(Line::new((0, 1), (2, 3)));
/// assert_eq!(hullkit_geom::geometry_coords(&line), [[0, 1], [2, 3]]);
/// ```
pub fn geometry_coords<T: Coord + CoordNum>(geometry: &Geometry<T>) -> Vec<[T; 2]> {
    fn rings<T: CoordNum>(polygon: &Polygon<T>) -> impl Iterator<Item = &geo_types::Coord<T>> {
        polygon.exterior().coords().chain(polygon.interiors().iter().flatten())
    }
    let (mut coords, mut stack) = (Vec::new(), alloc::vec![geometry]);
    while let Some(geometry) = stack.pop() {
        match geometry {
            Geometry::Point(point) => coords.push(point.to_xy()),
            Geometry::Line(line) => coords.extend([line.start.to_xy(), line.end.to_xy()]),
            Geometry::LineString(line) => coords.extend(line.coords().map(Point::to_xy)),
            Geometry::Polygon(polygon) => coords.extend(rings(polygon).map(Point::to_xy)),
            Geometry::MultiPoint(points) => coords.extend(points.iter().map(Point::to_xy)),
            Geometry::MultiLineString(lines) => {
                coords.extend(lines.iter().flatten().map(Point::to_xy))
            }
            Geometry::MultiPolygon(polygons) => {
                coords.extend(polygons.iter().flat_map(rings).map(Point::to_xy))
            }
            Geometry::GeometryCollection(parts) => stack.extend(parts.0.iter().rev()),
            Geometry::Rect(rect) => coords.extend(rect.to_lines().map(|side| side.start.to_xy())),
            Geometry::Triangle(triangle) => {
                coords.extend(triangle.to_array().map(|corner| corner.to_xy()))
            }
        }
    }
    coords
}

/// A closed, counter-clockwise exterior. For a degenerate hull it encloses nothing.
impl<T: Coord + CoordNum, I> From<&Hull<T, I>> for Polygon<T> {
    fn from(hull: &Hull<T, I>) -> Self {
        Self::new(hull.vertices().iter().copied().collect(), Vec::new())
    }
}

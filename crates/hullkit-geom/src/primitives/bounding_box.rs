//! Axis-aligned boxes.

use super::point::is_finite;
use super::points::check_finite;
use crate::{Coord, Error, Points};

/// An axis-aligned box, with its sides included. It holds at least one point.
///
/// ```
/// use hullkit_geom::BoundingBox;
///
/// let bounds = BoundingBox::of(&[[3, 1], [-2, 5]])?;
/// assert_eq!(bounds, Some(BoundingBox::new([-2, 1], [3, 5])?));
/// # Ok::<(), hullkit_geom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BoundingBox<T> {
    min: [T; 2],
    max: [T; 2],
}

impl<T: Coord> BoundingBox<T> {
    /// The box between two corners.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless both are finite and `min` ≤ `max` on each axis.
    pub fn new(min: [T; 2], max: [T; 2]) -> Result<Self, Error> {
        if is_finite(min) && is_finite(max) && min[0] <= max[0] && min[1] <= max[1] {
            Ok(Self { min, max })
        } else {
            Err(Error::InvalidArgument {
                name: "a box's corners",
                expected: "finite, with min ≤ max",
            })
        }
    }

    /// The smallest box around the points, in O(n), or `None` if there are none.
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN or infinity.
    pub fn of<P: Points<Coord = T> + ?Sized>(points: &P) -> Result<Option<Self>, Error> {
        if points.is_empty() {
            return Ok(None);
        }
        let ([mut min, mut max], mut finite) = ([points.point(0); 2], true);
        for point in (0..points.len()).map(|index| points.point(index)) {
            finite &= is_finite(point);
            for axis in 0..2 {
                min[axis] = if point[axis] < min[axis] { point[axis] } else { min[axis] };
                max[axis] = if point[axis] > max[axis] { point[axis] } else { max[axis] };
            }
        }
        if !finite {
            check_finite(points)?;
        }
        Ok(Some(Self { min, max }))
    }

    /// The corner with the least x and y.
    pub fn min(&self) -> [T; 2] {
        self.min
    }

    /// The corner with the greatest x and y.
    pub fn max(&self) -> [T; 2] {
        self.max
    }

    /// Whether the point is inside or on a side.
    #[inline]
    pub fn contains(&self, [x, y]: [T; 2]) -> bool {
        (self.min[0] <= x) & (x <= self.max[0]) & (self.min[1] <= y) & (y <= self.max[1])
    }
}

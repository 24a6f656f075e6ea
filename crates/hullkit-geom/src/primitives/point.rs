//! One point of the input.

use crate::Coord;

/// Something with an x and a y. Implement it to pass a slice of your own type without a copy.
///
/// ```
/// struct Fix { east: f64, north: f64, time: u64 }
///
/// impl hullkit_geom::Point for Fix {
///     type Coord = f64;
///     fn to_xy(&self) -> [f64; 2] {
///         [self.east, self.north]
///     }
/// }
/// ```
pub trait Point {
    /// The type of both coordinates.
    type Coord: Coord;

    /// The coordinates. It may be called many times, and must give the same answer each time.
    fn to_xy(&self) -> [Self::Coord; 2];
}

impl<T: Coord> Point for [T; 2] {
    type Coord = T;

    #[inline(always)]
    fn to_xy(&self) -> [T; 2] {
        *self
    }
}

impl<T: Coord> Point for (T, T) {
    type Coord = T;

    #[inline(always)]
    fn to_xy(&self) -> [T; 2] {
        [self.0, self.1]
    }
}

impl<P: Point + ?Sized> Point for &P {
    type Coord = P::Coord;

    #[inline(always)]
    fn to_xy(&self) -> [P::Coord; 2] {
        (**self).to_xy()
    }
}

/// Whether both coordinates are finite.
#[inline(always)]
pub fn is_finite<T: Coord>([x, y]: [T; 2]) -> bool {
    x.finite() & y.finite()
}

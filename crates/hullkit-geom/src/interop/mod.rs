//! Other libraries' types, each behind a feature of its name.

#[cfg(feature = "geo-types")]
mod geo;
#[cfg(feature = "serde")]
mod serde;

#[cfg(feature = "geo-types")]
pub use geo::geometry_coords;

/// Implements `Point` for types with `x` and `y` fields.
#[cfg(any(feature = "glam", feature = "mint", feature = "nalgebra"))]
macro_rules! impl_point {
    ($([$($generics:tt)*] $point:ty => $coord:ty;)*) => {$(
        impl<$($generics)*> crate::Point for $point {
            type Coord = $coord;

            #[inline(always)]
            fn to_xy(&self) -> [$coord; 2] {
                [self.x, self.y]
            }
        }
    )*};
}

#[cfg(feature = "glam")]
impl_point! {
    [] glam::Vec2 => f32;
    [] glam::DVec2 => f64;
    [] glam::I64Vec2 => i64;
    [] glam::IVec2 => i32;
    [] glam::I16Vec2 => i16;
    [] glam::UVec2 => u32;
    [] glam::U16Vec2 => u16;
}

#[cfg(feature = "mint")]
impl_point! {
    [T: crate::Coord] mint::Point2<T> => T;
    [T: crate::Coord] mint::Vector2<T> => T;
}

#[cfg(feature = "nalgebra")]
impl_point! {
    [T: crate::Coord] nalgebra::Point2<T> => T;
    [T: crate::Coord] nalgebra::Vector2<T> => T;
}

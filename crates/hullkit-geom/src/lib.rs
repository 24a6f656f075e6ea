#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod arithmetic;
mod construction;
mod error;
mod hull;
mod interop;
mod measures;
mod operations;
mod primitives;

pub use error::Error;
pub use hull::{Hull, Hulls};
#[cfg(feature = "geo-types")]
pub use interop::geometry_coords;
pub use measures::{Circle, Rectangle};
pub use operations::Location;
pub use primitives::bounding_box::BoundingBox;
pub use primitives::collinear::Collinear;
pub use primitives::coord::{Coord, Integer};
pub use primitives::point::Point;
pub use primitives::points::{Points, XySlices};
pub use primitives::predicates::{Orientation, cmp_xy, cross_sign, dot_sign, orient};

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::arithmetic::refine_turn;
    pub use crate::construction::contract::canonical_hull;
    pub use crate::construction::melkman::MelkmanDeque;
    pub use crate::error::{invalid_argument, invalid_data};
    pub use crate::hull::{hull_from_parts, hull_from_sites, hulls_parts_mut, is_hull};
    pub use crate::measures::area_sign;
    pub use crate::operations::distance_from_line;
    pub use crate::primitives::bits::set_bits;
    pub use crate::primitives::coord::Arithmetic;
    pub use crate::primitives::lattice::Lattice;
    pub use crate::primitives::point::is_finite;
    pub use crate::primitives::points::{PointsJob, Window, check_finite};
    pub use crate::primitives::predicates::estimate_cross;
    pub use crate::primitives::scan::{scan, sort_and_scan, turns_left};
    pub use crate::primitives::site::Site;
}

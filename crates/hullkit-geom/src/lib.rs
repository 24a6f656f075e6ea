#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod bits;
mod bounding_box;
mod contract;
mod coord;
mod error;
mod hull;
mod hulls;
mod integers;
mod interop;
mod melkman;
mod point;
mod points;
mod predicates;
mod scan;
mod site;

pub use bounding_box::BoundingBox;
pub use coord::{Coord, Integer};
pub use error::Error;
pub use hull::{Circle, Collinear, Hull, Location, Rectangle};
pub use hulls::Hulls;
#[cfg(feature = "geo-types")]
pub use interop::geometry_coords;
pub use point::Point;
pub use points::{Points, XySlices};
pub use predicates::{Orientation, cmp_xy, cross_sign, dot_sign, orient};

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::bits::set_bits;
    pub use crate::contract::{canonical_hull, checked_hull};
    pub use crate::coord::Arithmetic;
    pub use crate::error::{invalid_argument, invalid_data};
    pub use crate::hull::{
        area_sign, distance_from_line, first_failing, hull_at, hull_from_parts, hull_from_sites,
        is_hull,
    };
    pub use crate::hulls::hulls_parts_mut;
    pub use crate::integers::Integers;
    pub use crate::melkman::MelkmanDeque;
    pub use crate::point::is_finite;
    pub use crate::points::{PointsJob, Window, check_finite};
    pub use crate::predicates::{estimate_cross, refine_turn};
    pub use crate::scan::{is_convex_turn, scan, sort_and_scan, turns_left};
    pub use crate::site::{Site, sites, sorted_positions};
}

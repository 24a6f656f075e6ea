#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod coord;
mod error;
mod hull;
mod point;
mod predicates;
mod site;

pub use coord::{Coord, Integer};
pub use error::Error;
pub use hull::{Collinear, Hull};
pub use point::{Point, Points, XySlices};
pub use predicates::{Orientation, cmp_xy, cross_sign, dot_sign, orient};

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::coord::Arithmetic;
    pub use crate::hull::{hull_from_parts, hull_from_sites, hull_into_parts};
    pub use crate::point::{check_finite, is_finite};
    pub use crate::predicates::{ExactSum, estimate_cross};
    pub use crate::site::{Site, sites};
}

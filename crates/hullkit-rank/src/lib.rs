#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod bloom;
mod density;
mod fixed_point;
mod hull;
mod ranking;
mod sort;

pub use bloom::{Block, BlockSize, Bloom};
pub use density::density;
pub use fixed_point::to_fixed_point;
pub use hullkit_geom::{
    BoundingBox, Circle, Collinear, Coord, Error, Hull, Integer, Location, Point, Points,
    Rectangle, XySlices,
};
pub use ranking::{Ranker, Ranking};
pub use sort::{DEFAULT_TABLE_LIMIT, RankSort, Shuffle};

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::ranking::{OUTSIDE_BOUNDS, sides};
    pub use crate::sort::check_table;
}

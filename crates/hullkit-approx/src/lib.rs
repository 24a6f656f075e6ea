#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod ach;
mod approximate;
mod approximation;
mod bch;
mod method;
mod online;
mod sectors;

pub use approximation::{Approximation, HalfPlane};
pub use hullkit_geom::{
    BoundingBox, Circle, Coord, Error, Hull, Location, Point, Points, Rectangle, XySlices,
};
pub use method::Method;
pub use online::OnlineBch;
pub use sectors::MAX_SECTORS;

/// A value for each sector. Up to sixteen need no allocation.
type Table<V> = smallvec::SmallVec<[V; 16]>;

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::approximate::Extremes;
}

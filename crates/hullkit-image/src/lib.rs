#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod defects;
mod filled;
mod properties;
mod regions;
mod runs;

pub use defects::{Defect, convexity_defects};
pub use filled::convex_hull_image;
pub use hullkit_filter::{Mask, Packing, Pixels};
pub use hullkit_geom::{Collinear, Error, Hulls};
pub use properties::RegionProperties;
pub use regions::Regions;

#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod bits;
mod candidates;
mod column;
mod lanes;
mod locate;
mod mask;
mod memory;
mod non_finite;
mod percent;
mod polygon;
#[cfg(all(feature = "_precompile", not(test)))]
mod precompile;
mod prefilter;
mod queues;
mod ranks;
mod shear;
mod sieve;
mod simd;
mod turns;
mod wrap;

pub use candidates::Candidates;
pub use column::{ColumnFilter, Sweep};
pub use hullkit_geom::{
    BoundingBox, Circle, Collinear, Coord, Error, Hull, Integer, Location, Point, Points,
    Rectangle, XySlices,
};
pub use hullkit_rank::DEFAULT_TABLE_LIMIT;
pub use locate::locate_all;
pub use mask::{Mask, Packing, Pixels};
pub use percent::central_percent;
pub use polygon::{octagon, quadrilateral};
pub use queues::quadrant_queues;
pub use sieve::sieve;

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::mask::check_image;
    pub use crate::memory::{prefer_huge_pages, prefetch, read_in_streams, read_once};
    pub use crate::non_finite::{NotFinite, all_finite, non_finite_error};
    pub use crate::percent::{Central, check_percent, nearest_percent};
    pub use crate::polygon::extremes;
    pub use crate::prefilter::{Outline, Prefilter, is_track};
    pub use crate::ranks::{MAX_RANKED, rank_offsets};
    pub use crate::shear::Shear;
    pub use crate::sieve::{Sieve, blocks, sample, sampled_indices, sieve_with_clearance, stripes};
    pub use crate::simd::Backend;
    pub use crate::turns::Turns;
    pub use crate::wrap::{Abreast, wrap};
}

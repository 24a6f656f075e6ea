#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod adaptive;
mod scan;

pub use adaptive::adaptive;
#[cfg(feature = "rayon")]
pub use adaptive::par_adaptive;
pub use hullkit_geom::{Collinear, Error, Hull};

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::adaptive::Engine;
}

#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod simd;

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::simd::{Backend, prefetch, read_once};
}

#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod lanes;
mod sieve;
mod simd;
mod skim;

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::sieve::{BLOCK, NotFinite, Sieve, sample, stripes};
    pub use crate::simd::{Backend, prefetch, read_once};
    pub use crate::skim::{MAX_SKIMMED, skim};
}

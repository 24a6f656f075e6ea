#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[cfg(feature = "arrow")]
mod arrow;
mod columns;
mod error;
mod geometries;
mod grouping;
mod held;
mod keys;
mod names;
mod outline;
mod threads;
mod wkb;
mod wkt;

pub use error::Error;
pub use geometries::Geometries;
pub use grouping::{Grouping, Rows};
pub use keys::{KeyColumn, KeyValues, Texts};

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "arrow")]
    pub use crate::arrow::arrow_texts;
    pub use crate::columns::{Content, PointColumns};
    pub use crate::geometries::starts_as_geometry;
    pub use crate::held::HeldGroups;
    pub use crate::keys::TextKeys;
    pub use crate::names::{is_longitude, names_coordinates, names_geometry};
    pub use crate::outline::Outline;
    pub use crate::wkt::{read_wkt, starts_as_wkt};
}

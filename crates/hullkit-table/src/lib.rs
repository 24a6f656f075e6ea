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
mod outline;
mod threads;
mod wkb;

#[cfg(feature = "arrow")]
pub use arrow::arrow_texts;
pub use columns::{coordinate_columns, geometry_column, is_longitude, named_pairs};
pub use error::Error;
pub use geometries::Geometries;
pub use grouping::{Grouping, Rows};
pub use held::HeldGroups;
pub use keys::{KeyColumn, KeyValues, TextKeys, Texts};
pub use outline::Outline;

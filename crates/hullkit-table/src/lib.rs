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

#[cfg(feature = "arrow")]
pub use arrow::arrow_texts;
pub use columns::{Content, PointColumns, geometry_column, point_columns};
pub use error::Error;
pub use geometries::{Geometries, starts_as_geometry};
pub use grouping::{Grouping, Rows};
pub use held::HeldGroups;
pub use keys::{KeyColumn, KeyValues, TextKeys, Texts};
pub use names::{is_longitude, names_coordinates, names_geometry};
pub use outline::Outline;
pub use wkt::{read_wkt, starts_as_wkt};

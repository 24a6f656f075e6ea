//! The types `Hull` and `Hulls`, with their invariants and their boundary. Their other methods are in
//! `measures` and `operations`.

pub(crate) mod edges;
mod many;
mod ring;
pub(crate) mod search;
mod single;

pub use self::many::{Hulls, hulls_parts_mut};
pub use self::ring::is_hull;
pub(crate) use self::ring::{Ring, Scratch};
pub(crate) use self::single::polygon_around;
pub use self::single::{Hull, hull_from_parts, hull_from_sites};

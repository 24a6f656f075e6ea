//! Operations that relate a hull to a point or to another hull, or that make a new polygon from it.

mod distance;
mod enclosing;
mod intersection;
mod locate;
mod minkowski;
mod tangents;

pub use self::distance::distance_from_line;
pub use self::locate::Location;

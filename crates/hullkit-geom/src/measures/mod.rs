//! The measures of a hull: area, perimeter, centroid, diameter and width, and its smallest rectangles and
//! circle. Each is written once, for a `Ring`, and serves both `Hull` and `Hulls`.

mod calipers;
mod circle;
mod columns;
mod rectangle;
mod shortlist;
mod size;

pub use self::circle::Circle;
pub use self::rectangle::Rectangle;
pub use self::size::area_sign;

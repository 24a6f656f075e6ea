//! What a hull is made from: coordinates, points and boxes, the exact predicates on them, the scan that
//! makes ordered points convex, and floats that cannot overflow.

pub(crate) mod bits;
pub(crate) mod bounding_box;
pub(crate) mod collinear;
pub(crate) mod coord;
pub(crate) mod lattice;
pub(crate) mod point;
pub(crate) mod points;
pub(crate) mod predicates;
pub(crate) mod scaled;
pub(crate) mod scan;
pub(crate) mod site;

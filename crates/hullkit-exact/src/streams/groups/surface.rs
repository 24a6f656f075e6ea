//! How `hullkit-sphere` has [`Groups`](super::Groups) fold rows into hulls that are not planar.

use alloc::vec::Vec;

use hullkit_geom::Collinear;
use hullkit_geom::internal::Site;

/// What differs from the plane. The result's rings are then whatever `reduce` left.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::type_complexity, reason = "they are two plain functions")]
pub struct Surface<T> {
    /// Appends all of a group's sites that must be kept.
    pub reduce: fn(&[Site<T>], Collinear, &mut Vec<Site<T>>),
    /// Given those and an open range of x, an open range of y in which no point need be kept.
    pub ys_inside: fn(&[Site<T>], [T; 2]) -> [T; 2],
}

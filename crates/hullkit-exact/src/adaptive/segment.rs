//! The hull of a few points that are all on one line. Any other method would be mostly close calls, and the line
//! filter's sample would cost more than it saves.

use hullkit_filter::internal::{Backend, Shear};
use hullkit_geom::internal::{Site, estimate_cross};
use hullkit_geom::{BoundingBox, Orientation, Points, orient};

/// Points are sheared this many at a time.
const CHUNK: usize = 64;

/// The smallest and the largest of some points, if all are finite and on one line. Three points rule out nearly all
/// other input.
#[inline]
pub(super) fn ends<P: Points + ?Sized>(
    points: &P,
    backend: Backend,
) -> Option<[Site<P::Coord>; 2]> {
    // The last would not do, since a closed ring repeats its first.
    let len = points.len();
    let (a, b, c) = (points.point(0), points.point(len / 3), points.point(len - len / 3 - 1));
    let (value, bound) = estimate_cross(a, b, a, c);
    if value.abs() > bound { None } else { checked_ends(points, [a, b, c], backend) }
}

#[inline(never)]
fn checked_ends<P: Points + ?Sized>(
    points: &P,
    [a, b, c]: [[P::Coord; 2]; 3],
    backend: Backend,
) -> Option<[Site<P::Coord>; 2]> {
    let len = points.len();
    // Points within rounding of a line fail here, before they are all read.
    if len > CHUNK && orient(a, b, c) != Orientation::Collinear {
        return None;
    }
    let bounds = BoundingBox::of(points).ok()??;
    let (min, max) = (bounds.min(), bounds.max());
    // On a line, points that agree on this axis are equal.
    let axis = usize::from(min[0] == max[0]);
    let first_at =
        |value| (0..len).map(|index| Site::at(points, index)).find(|site| site.xy[axis] == value);
    let ends = [first_at(min[axis])?, first_at(max[axis])?];
    if min[1 - axis] == max[1 - axis] {
        return Some(ends);
    }
    // And those of a small grid here, before the shear is fitted.
    let is_off = |index| {
        let (value, bound) =
            estimate_cross(ends[0].xy, ends[1].xy, ends[0].xy, points.point(index));
        value.abs() > bound
    };
    if (0..4).any(is_off) {
        return None;
    }
    let (shear, [along, residuals]) = (Shear::fit(&ends), &mut [[0.0; CHUNK]; 2]);
    for start in (0..len).step_by(CHUNK) {
        let len = CHUNK.min(len - start);
        shear.apply(points, start, backend, &mut along[..len], &mut residuals[..len]);
        if residuals.iter().fold(false, |any, &residual| any | (residual != 0.0)) {
            return None;
        }
    }
    Some(ends)
}

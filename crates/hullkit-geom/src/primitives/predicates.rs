//! Exact geometric predicates. Each reduces to comparing two products of differences.

use core::cmp::Ordering;

use crate::Coord;
use crate::arithmetic::estimate_difference;

/// Which way three points turn, with y pointing up.
///
/// There are no other cases, so this enum can be matched exhaustively.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Orientation {
    /// A right turn.
    Clockwise = -1,
    /// No turn: the points are on one line, or some coincide.
    Collinear = 0,
    /// A left turn.
    CounterClockwise = 1,
}

/// The turn from `a` through `b` to `c`, exactly.
///
/// As with every predicate here, the answer for NaN or infinity is arbitrary, but no panic.
///
/// ```
/// use hullkit_geom::{Orientation, orient};
///
/// let (low, high) = ([i64::MIN, i64::MIN], [i64::MAX, i64::MAX]);
/// assert_eq!(orient(low, high, [1, 0]), Orientation::Clockwise);
/// ```
#[inline(always)]
pub fn orient<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2]) -> Orientation {
    match cross_sign(a, b, a, c) {
        Ordering::Less => Orientation::Clockwise,
        Ordering::Equal => Orientation::Collinear,
        Ordering::Greater => Orientation::CounterClockwise,
    }
}

/// The sign of the cross product (`b` − `a`) × (`d` − `c`), exactly.
///
/// It compares distances from a line: `Greater` means that `d` lies further to the left of the
/// line from `a` to `b` than `c` does.
///
/// ```
/// assert!(hullkit_geom::cross_sign([0, 0], [9, 0], [5, 1], [2, 3]).is_gt());
/// ```
#[inline(always)]
pub fn cross_sign<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Ordering {
    T::cmp_products([a[0], b[0]], [c[1], d[1]], [a[1], b[1]], [c[0], d[0]])
}

/// The sign of the dot product (`b` − `a`) · (`d` − `c`), exactly.
///
/// `Greater` means that `d` lies further along the direction from `a` to `b` than `c` does.
///
/// ```
/// assert!(hullkit_geom::dot_sign([0, 0], [9, 0], [5, 1], [2, 3]).is_lt());
/// ```
#[inline(always)]
pub fn dot_sign<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Ordering {
    T::cmp_products([a[0], b[0]], [c[0], d[0]], [b[1], a[1]], [c[1], d[1]])
}

/// Orders points by x, then y. `-0.0` equals `0.0`.
///
/// ```
/// assert!(hullkit_geom::cmp_xy([-0.0, 1.0], [0.0, 2.0]).is_lt());
/// ```
#[inline(always)]
pub fn cmp_xy<T: Coord>(a: [T; 2], b: [T; 2]) -> Ordering {
    let axis = |a: T, b: T| a.partial_cmp(&b).unwrap_or(Ordering::Equal);
    axis(a[0], b[0]).then_with(|| axis(a[1], b[1]))
}

/// The first stage of [`cross_sign`] alone, free of branches: an estimate of the cross product,
/// and a bound. Its sign is right whenever its magnitude exceeds the bound.
#[inline(always)]
pub fn estimate_cross<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> (f64, f64) {
    estimate_difference(b[0].minus(a[0]) * d[1].minus(c[1]), b[1].minus(a[1]) * d[0].minus(c[0]))
}

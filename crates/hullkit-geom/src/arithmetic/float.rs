//! The predicate for floats, in three stages: estimate, expansions, wide integers.
//! `docs/exactness.md` has the argument for each.

use core::cmp::Ordering;

use super::{ExactSum, expansion};

/// Each product carries three roundings of relative size u = 2^-53: two differences and itself.
/// Their difference is therefore off by less than (3u + 16u²)(|left| + |right|), and 4u also
/// covers the roundings made in computing the bound.
const RELATIVE_ERROR: f64 = 2.0 * f64::EPSILON;

/// A product that underflows is off by up to 2^-1075 instead, and the bound itself may
/// underflow. This covers both, and keeps subnormal arithmetic, which is slow, out of the bound.
const ABSOLUTE_ERROR: f64 = f64::MIN_POSITIVE;

/// `left - right` and its error bound, for two rounded products of rounded differences.
/// Any overflow makes the bound infinite or NaN, so that nothing exceeds it.
#[inline(always)]
pub(crate) fn estimate_difference(left: f64, right: f64) -> (f64, f64) {
    (left - right, (left.abs() + right.abs()) * RELATIVE_ERROR + ABSOLUTE_ERROR)
}

#[inline(always)]
pub(crate) fn cmp_products(a: [f64; 2], b: [f64; 2], c: [f64; 2], d: [f64; 2]) -> Ordering {
    let span = |[from, to]: [f64; 2]| to - from;
    let (value, bound) = estimate_difference(span(a) * span(b), span(c) * span(d));
    if value.abs() > bound {
        if value > 0.0 { Ordering::Greater } else { Ordering::Less }
    } else {
        cmp_exactly(a[0], a[1], b[0], b[1], c[0], c[1], d[0], d[1])
    }
}

#[cold]
#[inline(never)]
#[expect(clippy::too_many_arguments, reason = "scalars stay in the hot caller's registers")]
fn cmp_exactly(a0: f64, a1: f64, b0: f64, b1: f64, c0: f64, c1: f64, d0: f64, d1: f64) -> Ordering {
    // Axis-parallel lines and repeated points, by far the commonest ties.
    if ((a0 == a1) | (b0 == b1)) & ((c0 == c1) | (d0 == d1)) {
        return Ordering::Equal;
    }
    let (a, b, c, d) = ([a0, a1], [b0, b1], [c0, c1], [d0, d1]);
    expansion::cmp_products(a, b, c, d).unwrap_or_else(|| ExactSum::of_products(a, b, c, d).sign())
}

//! Which edges of a small hull could carry its best rectangle.
//!
//! The calipers' exact predicates mispredict at every step. For a few corners it is cheaper to
//! project each on every edge in plain floats, without a branch, and to take the calipers only to the
//! edges that this cannot rule out. That is usually one, and the result is the same.

use crate::Coord;

/// The projections are quadratic in the corners, and past this many cost more than they save.
const MAX_CORNERS: usize = 32;

/// Edges are projected on this many at a time, which the compiler turns into vector instructions.
const LANES: usize = 4;

/// An extent's error, as a share of the hull's reach. The roundings here, and the 1e-14 of the
/// calipers' own figures, come to under 2^-44.
const SLACK: f64 = 1.0 / (1_u64 << 40) as f64;

/// The edges, in order, less some whose `cost` is certainly not the least. That is a function of the
/// hull's extents along an edge and across it, and must not fall as either grows.
#[inline]
pub(super) fn shortlist<T: Coord>(
    corners: &[[T; 2]],
    cost: impl Fn([f64; 2]) -> f64,
) -> impl Iterator<Item = usize> {
    let mut ruled_out = 0_u32;
    let mut extents = [[0.0; 2]; MAX_CORNERS];
    if let Some(error) = estimate(corners, &mut extents) {
        let extents = &extents[..corners.len()];
        let most = extents.iter().map(|sizes| cost(sizes.map(|size| size + error)));
        let enough = most.fold(f64::INFINITY, lesser);
        for (edge, sizes) in extents.iter().enumerate() {
            let least = cost(sizes.map(|size| greater(size - error, 0.0)));
            ruled_out |= u32::from(least > enough) << edge;
        }
    }
    let mut next = 0;
    core::iter::from_fn(move || {
        let edge =
            next + ruled_out.unbounded_shr(next.min(MAX_CORNERS) as u32).trailing_ones() as usize;
        next = edge + 1;
        (edge < corners.len()).then_some(edge)
    })
}

/// Writes the extents along and across each edge, and returns a bound on their errors. There is none for a hull so
/// large or an edge so short that a square or a product of extents might leave the normal floats.
fn estimate<T: Coord>(corners: &[[T; 2]], extents: &mut [[f64; 2]; MAX_CORNERS]) -> Option<f64> {
    let len = Some(corners.len()).filter(|len| (4..=MAX_CORNERS).contains(len))?;
    let vector = |from: [T; 2], to: [T; 2]| [0, 1].map(|axis| to[axis].minus(from[axis]));
    let (mut offsets, mut xs, mut ys) =
        ([[0.0; 2]; MAX_CORNERS], [0.0; MAX_CORNERS], [0.0; MAX_CORNERS]);
    let (mut reach, mut is_plain) = (0.0, true);
    for (at, &corner) in corners.iter().enumerate() {
        let [x, y] = vector(corner, corners[if at + 1 < len { at + 1 } else { 0 }]);
        let square = x * x + y * y;
        is_plain &= (1e-200..1e200).contains(&square);
        let scale = 1.0 / libm::sqrt(square);
        (xs[at], ys[at], offsets[at]) = (x * scale, y * scale, vector(corners[0], corner));
        reach = greater(reach, offsets[at][0].abs() + offsets[at][1].abs());
    }

    let directions = xs.as_chunks::<LANES>().0.iter().zip(ys.as_chunks::<LANES>().0);
    let slots = extents.as_chunks_mut::<LANES>().0.iter_mut().take(len.div_ceil(LANES));
    for (extents, (xs, ys)) in slots.zip(directions) {
        // The first corner projects to zero.
        let [mut back, mut front, mut low, mut high] = [[0.0; LANES]; 4];
        for &[x, y] in &offsets[1..len] {
            for lane in 0..LANES {
                let (along, across) = (xs[lane] * x + ys[lane] * y, xs[lane] * y - ys[lane] * x);
                (back[lane], front[lane]) =
                    (lesser(back[lane], along), greater(front[lane], along));
                (low[lane], high[lane]) = (lesser(low[lane], across), greater(high[lane], across));
            }
        }
        *extents = core::array::from_fn(|lane| [front[lane] - back[lane], high[lane] - low[lane]]);
    }
    is_plain.then_some(reach * SLACK)
}

/// These are one instruction each, where `f64::min` and `f64::max` also test for NaN.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;
    use core::f64::consts::TAU;

    use super::super::calipers::caliper_positions;
    use super::*;
    use crate::primitives::scan::turns_left;

    /// Regular polygons, on which edges tie but for rounding, and slivers, at many scales and offsets.
    #[test]
    fn it_keeps_every_edge_that_the_calipers_rank_first() {
        let (mut kept, mut all) = (0, 0);
        for case in 0..6000 {
            let (len, angle) = (4 + case % 31, f64::from(case));
            let flatness = [1.0, 0.3, 1e-5, 1e-11, 1e-14][case as usize % 5];
            let scale = [1.0, 1e-95, 1e-120, 1e95, 1e120, 3.0, 0.1][case as usize % 7];
            let shift = [0.0, 1.0, 1e6][case as usize % 3];
            let corner = |at| {
                let ((y, x), (sin, cos)) =
                    (libm::sincos(TAU * f64::from(at) / f64::from(len)), libm::sincos(angle));
                [x * cos - flatness * y * sin, x * sin + flatness * y * cos]
                    .map(|v| (v + shift) * scale)
            };
            if !(0..len).all(|at| {
                turns_left(corner(at), corner((at + 1) % len), corner((at + 2) % len), false)
            }) {
                continue;
            }
            let corners = Vec::from_iter((0..len).map(corner));
            let positions = caliper_positions(&corners, 0..corners.len());
            let extents =
                Vec::from_iter(positions.map(|at| at.extents().map(|size| size.to_f64())));
            let costs: [fn([f64; 2]) -> f64; 3] = [|[a, b]| a * b, |[a, b]| a + b, |[_, b]| b];
            for cost in costs {
                let least = extents.iter().copied().map(cost).fold(f64::INFINITY, lesser);
                let edges = Vec::from_iter(shortlist(&corners, cost));
                let mut best = (0..corners.len()).filter(|&edge| cost(extents[edge]) == least);
                assert!(best.all(|edge| edges.contains(&edge)), "{corners:?}");
                (kept, all) = (kept + edges.len(), all + corners.len());
            }
        }
        assert!(kept < all * 9 / 10, "it rules out too few: {kept} of {all} are kept");
    }
}

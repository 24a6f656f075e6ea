//! Approximate hulls from only the points that can matter, with the very result that all would give.

use alloc::vec::Vec;

use hullkit_approx::internal::Extremes;
use hullkit_filter::internal::{Backend, Prefilter, Sieve, sampled_indices};

use crate::approx::{Approximation, Method};
use crate::{BoundingBox, Coord, Error, Points};

/// A filter pays from this many points, and this many for each sector.
const MIN_POINTS: usize = 1 << 14;
const MIN_PER_SECTOR: usize = 1 << 10;

/// A point's dot product is off by under eight roundings of the largest coordinates. This is 64.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// BCH's sample has one point in this many, and at least that many for each sector. Its disk is this share of the least reach there, which
/// leaves room for the centre to move.
const SAMPLED: usize = 128;
const DISK: f64 = 0.96;

/// [`Method::approximate`].
pub(crate) fn approximate<P: Points + ?Sized>(
    points: &P,
    method: Method,
    sectors: usize,
) -> Result<Approximation, Error> {
    let quick = match method {
        _ if sectors < 3
            || points.len() < MIN_POINTS.max(sectors.saturating_mul(MIN_PER_SECTOR)) =>
        {
            None
        }
        Method::Ach => {
            near_the_hull(points).and_then(|kept| method.approximate(&kept[..], sectors).ok())
        }
        _ => far_from_the_centre(points, sectors),
    };
    // An error is found again among all points, for its index.
    quick.map_or_else(|| method.approximate(points, sectors), Ok)
}

/// What the sieve keeps, if the rest are too deep inside to give ACH an offset even by rounding.
fn near_the_hull<P: Points + ?Sized>(points: &P) -> Option<Vec<[P::Coord; 2]>> {
    let (kept, clearance) = Sieve::filter_all(points, Backend::best()).ok()?;
    let bounds = BoundingBox::of(kept.points()).ok()??;
    let size: f64 =
        [bounds.min(), bounds.max()].as_flattened().iter().map(|value| value.to_f64().abs()).sum();
    (clearance > ROUNDING * size).then(|| kept.points().to_vec())
}

/// BCH of the points outside a disk, if those inside turn out to be nearer the centre than each sector's extreme. They
/// then bear neither on BCH nor on the bounding box.
fn far_from_the_centre<P: Points + ?Sized>(points: &P, sectors: usize) -> Option<Approximation> {
    let sample = Vec::from_iter(
        sampled_indices(points.len(), (points.len() / SAMPLED).max(SAMPLED * sectors))
            .map(|index| points.point(index)),
    );
    let sampled = Extremes::of(&sample, sectors)?;
    let (guess, radius, mut prefilter, mut kept) =
        (sampled.centre, DISK * sampled.least_reach(), Prefilter::default(), Vec::new());
    let mut left = 0;
    prefilter.by_disk((guess, radius), &sample[..], Backend::best(), &mut |survivors| {
        left += survivors.count()
    });
    if 3 * left > sample.len() {
        return None;
    }
    prefilter.by_disk((guess, radius), points, Backend::best(), &mut |survivors| {
        survivors.for_each(|index| kept.push(points.point(index)))
    });
    let extremes = Extremes::of(&kept, sectors)?;
    let (centre, reach) = (extremes.centre, extremes.least_reach());
    let moved = (centre[0] - guess[0]).abs() + (centre[1] - guess[1]).abs();
    let bounds = BoundingBox::of(&kept[..]).ok()??;
    let is_boxed = (0..2).all(|axis| {
        bounds.min()[axis].to_f64() <= guess[axis] - radius
            && guess[axis] + radius <= bounds.max()[axis].to_f64()
    });
    (is_boxed && (radius + moved) * (1.0 + ROUNDING) < reach).then(|| extremes.finish())
}

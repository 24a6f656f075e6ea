//! The trimming behind the ecologists' minimum convex polygon.

use alloc::vec::Vec;

use hullkit_geom::internal::{Site, invalid_argument, sort_and_scan};
use hullkit_geom::{BoundingBox, Collinear, Coord, Error, Points};

use crate::Candidates;
use crate::memory::prefetch;
use crate::order::sample;
use crate::prefilter::Prefilter;
use crate::sampled::Sampled;
use crate::simd::Backend;

/// A sample of one point in this many brackets the cut, within these sizes.
const SAMPLED: usize = 16;
const MIN_SAMPLE: usize = 256;
const MAX_SAMPLE: usize = 1 << 15;

/// The outer points are held only while they are one in this many, and that many more.
const OUTER: usize = 64;
const FEW_OUTER: usize = 1 << 14;

/// The bracket reaches this many standard deviations of the sample's rank each way.
const DEVIATIONS: f64 = 4.0;

/// The mean is summed in runs of this many points, and so many ahead are prefetched.
const RUN: usize = 32;
const AHEAD: usize = 256;

/// Far above the rounding of a distance or its square.
const CLOSE: f64 = 1e-14;

/// Keeps, in input order, the `percent` of the points nearest their mean position. Their hull is
/// the minimum convex polygon of a home range. O(n) time and memory.
///
/// A point stays if its distance is at most that quantile of all distances, interpolated linearly
/// (R's type 7), which is the rule of the R package adehabitatHR. Points tied at the cut all stay.
/// Distances are computed in `f64`.
///
/// ```
/// let fixes = [[0, 0], [2, 0], [2, 2], [0, 2], [40, 40]];
/// assert_eq!(hullkit_filter::central_percent(&fixes, 95.0)?.indices(), [0, 1, 2, 3]);
/// # Ok::<(), hullkit_filter::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidArgument`] unless 0 < `percent` ≤ 100. [`Error::NonFinite`] for NaN or infinity.
pub fn central_percent<P: Points + ?Sized>(
    points: &P,
    percent: f64,
) -> Result<Candidates<P::Coord>, Error> {
    let (central, _) = Central::new(points, percent)?;
    let kept = (0..points.len()).filter(|&index| central.keeps(points.point(index)));
    Ok(Candidates::new(kept.map(|index| Site::at(points, index))))
}

/// Some of the points that are kept, with all on the boundary of their hull, if those are known to be few.
type Outer<T> = Option<Vec<Site<T>>>;

/// The rule of [`central_percent`] for one input.
#[derive(Debug, Default)]
pub struct Central<T> {
    /// Offsets are from the middle of the bounding box, times a power of two that keeps their sum finite.
    middle: [T; 2],
    scale: f64,
    mean: [f64; 2],
    /// The greatest distance that is kept.
    cut: f64,
}

impl<T: Coord> Central<T> {
    /// Finds the mean and the cut, in three reads of the points.
    pub fn new<P: Points<Coord = T> + ?Sized>(
        points: &P,
        percent: f64,
    ) -> Result<(Self, Outer<T>), Error> {
        Central::check_percent(percent)?;
        let Some(bounds) = BoundingBox::of(points)? else { return Ok((Self::default(), None)) };
        let (min, max, len) = (bounds.min(), bounds.max(), points.len());
        let middle =
            [0, 1].map(|axis| T::nearest_f64(min[axis].to_f64().midpoint(max[axis].to_f64())));
        let wide = (0..2).any(|axis| max[axis].minus(min[axis]) > 1e280);
        let mut central =
            Self { middle, scale: if wide { libm::exp2(-80.0) } else { 1.0 }, ..Self::default() };
        let mut sum = [0.0; 2];
        for start in (0..len).step_by(RUN) {
            points.cache_lines(start + AHEAD, RUN, prefetch);
            for [x, y] in
                (start..len.min(start + RUN)).map(|index| central.offset(points.point(index)))
            {
                sum = [sum[0] + x, sum[1] + y];
            }
        }
        central.mean = sum.map(|sum| sum / len as f64);

        let rank = rank_of(percent, len);
        let all = || Vec::from_iter((0..len).map(|index| central.distance(points.point(index))));
        let (cut, mut outer) =
            central.bracketed(points, rank).unwrap_or_else(|| (nth(&mut all(), rank), None));
        central.cut = cut;
        outer.iter_mut().for_each(|outer| outer.retain(|site| central.keeps(site.xy)));
        Ok((central, outer))
    }

    /// Whether it keeps a point of that input.
    #[inline]
    pub fn keeps(&self, point: [T; 2]) -> bool {
        self.is_within(point, self.cut)
            || !self.is_beyond(point, self.cut) && self.distance(point) <= self.cut
    }

    /// The distance of this rank, if it is between two from a sample, as it all but always is. The outer points that
    /// come with it include some just beyond it.
    fn bracketed<P: Points<Coord = T> + ?Sized>(
        &self,
        points: &P,
        rank: usize,
    ) -> Option<(f64, Outer<T>)> {
        let (len, count) = (points.len(), (points.len() / SAMPLED).min(MAX_SAMPLE));
        if count < MIN_SAMPLE {
            return None;
        }
        let mut sample = sample(points, count);
        let sampled = Vec::from_iter(sample.iter().map(|site| self.distance(site.xy)));
        let mut distances = sampled.clone();
        let share = rank as f64 / len as f64;
        let (expected, spread) = (
            share * count as f64,
            DEVIATIONS * (1.0 + libm::sqrt(share * (1.0 - share) * count as f64)),
        );
        let low =
            if expected > spread { nth(&mut distances, (expected - spread) as usize) } else { 0.0 };
        let high = if expected + spread < count as f64 {
            nth(&mut distances, (expected + spread) as usize)
        } else {
            f64::INFINITY
        };

        // Distance is convex, so all that is inside the hull of these is nearer than `low`. Offsets are rounded as
        // distances from the middle, which may be far from the mean, and may underflow.
        let radius =
            low - f64::MIN_POSITIVE - CLOSE * (low + self.mean[0].abs() + self.mean[1].abs());
        let mut sampled = sampled.into_iter();
        sample.retain(|_| sampled.next().is_some_and(|distance| distance < radius));
        let (mut prefilter, mut corners, backend) =
            (Prefilter::default(), Vec::new(), Backend::best());
        prefilter.by_polygon(&sample[..], false, backend).for_each(|at| corners.push(sample[at]));

        let mut inner = Sampled::scale_free(&sort_and_scan(corners), &[], Collinear::Keep, backend);
        let most = len / OUTER + FEW_OUTER;
        let (mut outer, mut beyond) = (Vec::new(), 0);
        distances.clear();
        inner.filter(
            points,
            0..len,
            |_| 0,
            backend,
            |index| {
                let site = Site::at(points, index);
                if self.is_beyond(site.xy, high) {
                    return beyond += 1;
                }
                if !self.is_within(site.xy, low) {
                    distances.push(self.distance(site.xy));
                }
                if outer.len() < most {
                    outer.push(site);
                }
            },
        );
        let at =
            rank.checked_sub(len - beyond - distances.len()).filter(|&at| at < distances.len())?;
        let cut = nth(&mut distances, at);
        (low..=high).contains(&cut).then(|| (cut, (outer.len() < most).then_some(outer)))
    }

    #[inline(always)]
    fn offset(&self, point: [T; 2]) -> [f64; 2] {
        [0, 1].map(|axis| point[axis].minus(self.middle[axis]) * self.scale - self.mean[axis])
    }

    #[inline]
    fn distance(&self, point: [T; 2]) -> f64 {
        let [x, y] = self.offset(point);
        libm::hypot(x, y)
    }

    /// Whether its square alone, which is far quicker, shows a point's distance to be over `limit`.
    #[inline(always)]
    fn is_beyond(&self, point: [T; 2], limit: f64) -> bool {
        let [x, y] = self.offset(point);
        limit < 1e150 && x * x + y * y > (limit * limit * (1.0 + CLOSE)).max(1e-290)
    }

    /// The same for under `limit`.
    #[inline(always)]
    fn is_within(&self, point: [T; 2], limit: f64) -> bool {
        let [x, y] = self.offset(point);
        (1e-145..1e150).contains(&limit) && x * x + y * y < limit * limit * (1.0 - CLOSE)
    }
}

/// The same rule for a caller that measures the distances itself, as on the globe.
impl Central<f64> {
    /// Fails unless 0 < `percent` ≤ 100.
    pub fn check_percent(percent: f64) -> Result<(), Error> {
        let is_valid = percent > 0.0 && percent <= 100.0;
        if is_valid { Ok(()) } else { Err(invalid_argument("percent", "above 0 and at most 100")) }
    }

    /// The positions below `len` whose distance is at most that quantile of all.
    pub fn nearest_percent(
        len: usize,
        distance: &dyn Fn(usize) -> f64,
        percent: f64,
    ) -> Vec<usize> {
        if len == 0 {
            return Vec::new();
        }
        let cut = nth(&mut Vec::from_iter((0..len).map(distance)), rank_of(percent, len));
        (0..len).filter(|&index| distance(index) <= cut).collect()
    }
}

/// The rank of the greatest distance that is kept. The quantile lies from this order statistic to just short
/// of the next, so both keep the same.
fn rank_of(percent: f64, len: usize) -> usize {
    let rank = (len - 1) as f64 * percent / 100.0;
    ((rank * (1.0 + 4.0 * f64::EPSILON)) as usize).min(len - 1)
}

fn nth(distances: &mut [f64], rank: usize) -> f64 {
    *distances.select_nth_unstable_by(rank, f64::total_cmp).1
}

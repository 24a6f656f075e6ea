//! The affine map from the plane to the sieve's grid of columns and rows.
//!
//! Any frame is safe. A good one spends the grid on the bulk of the points, ignores outliers,
//! and shears a thin tilted cloud until it fills the rows.

use alloc::vec::Vec;

use hullkit_geom::Coord;
use hullkit_geom::internal::Site;

use crate::lanes::Offsets;

/// Rows in the grid. An interval of rows packs into one `u32`.
pub(super) const ROWS: usize = 1 << 16;

/// The most points that a frame is fitted to. A poor frame costs only speed, and this many find the
/// bulk's extent to within the slack that `FILL` leaves.
const FITTED_POINTS: usize = 256;

/// The *bulk* of an axis is all but one in this many points at each end: up to 16 of the fitted
/// points may be outliers without stretching the frame.
const OUTLIER_FRACTION: usize = 16;

/// The frame follows outliers up to this many times the bulk's extent beyond it. That takes in
/// the tails of a normal cloud, and still leaves the bulk a fifth of the grid.
const OUTLIER_REACH: f64 = 2.0;

/// The share of the grid that the fitted points span. The rest is room for the hull to grow.
const FILL: f64 = 0.85;

/// Shear only if it makes the cloud at least this much taller in the grid. A smaller gain does not
/// pay for the extra work in the inner shape's test.
const MIN_STRETCH: f64 = 2.0;

/// Stretching multiplies the kernel's rounding error. This much costs a margin of 3 % of the rows.
const MAX_STRETCH: f64 = 32_768.0;

/// Maps a point with offsets (u, w) to column u and row w + `shear`·u, both counted from the
/// grid's centre.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame<T> {
    pub offsets: Offsets<T>,
    pub shear: f32,
    pub columns: usize,
}

impl<T: Coord> Frame<T> {
    /// A frame of `columns` columns around the bulk of some finite points, at least one.
    pub fn fit(sites: &[Site<T>], columns: usize) -> Self {
        let stride = sites.len().div_ceil(FITTED_POINTS);
        let points: Vec<[T; 2]> = sites.iter().step_by(stride).map(|site| site.xy).collect();

        let [x, y] = [0, 1].map(|axis| centre_and_reach(&points, axis));
        let scale = |reach: f64, cells: usize| {
            (FILL * (cells / 2) as f64 / reach).min(Offsets::<T>::MAX_SCALE)
        };
        let offsets =
            Offsets { origin: [x.0, y.0], scale: [scale(x.1, columns), scale(y.1, ROWS)] };
        let upright = Self { offsets, shear: 0.0, columns };
        upright.sheared(&points).unwrap_or(upright)
    }

    /// This frame, sheared along the least-squares line of the points within it, if that pays.
    fn sheared(mut self, points: &[[T; 2]]) -> Option<Self> {
        let within = || points.iter().filter_map(|&point| Some((point, self.place(point)?)));
        let [mut n, mut su, mut sv, mut suu, mut suv] = [0.0; 5];
        for (_, [u, v]) in within() {
            [n, su, sv, suu, suv] = [n + 1.0, su + u, sv + v, suu + u * u, suv + u * v];
        }
        let slope = (n * suv - su * sv) / (n * suu - su * su);

        // The origin must lie on the line, and near the middle so that the columns still fit.
        let residual = |[u, v]: [f64; 2]| v - slope * u;
        let (origin, at) = within().min_by(|a, b| a.1[0].abs().total_cmp(&b.1[0].abs()))?;
        let [mut across, mut along] = [0.0_f64; 2];
        for (_, place) in within() {
            across = across.max((residual(place) - residual(at)).abs());
            along = along.max((place[0] - at[0]).abs());
        }
        let stretch = (FILL * (ROWS / 2) as f64 / across).min(MAX_STRETCH);
        let squeeze = (FILL * (self.columns / 2) as f64 / along).min(1.0);
        let [x_scale, y_scale] = self.offsets.scale;
        self.offsets = Offsets { origin, scale: [x_scale * squeeze, y_scale * stretch] };
        self.shear = (-slope * stretch / squeeze) as f32;
        let usable = self.shear.is_finite() && self.offsets.scale[1] <= Offsets::<T>::MAX_SCALE;
        (usable && stretch >= MIN_STRETCH).then_some(self)
    }

    /// A point's column and row at full precision, if it is in the grid.
    #[inline(always)]
    pub fn place(&self, point: [T; 2]) -> Option<[f64; 2]> {
        let [u, w] = self.offsets.of(point);
        let v = w + f64::from(self.shear) * u;
        let within = (u.abs() < (self.columns / 2 - 1) as f64) & (v.abs() < (ROWS / 2 - 1) as f64);
        within.then_some([u, v])
    }

    /// A distance by which a point in a safe cell can move and still be inside. It then moves by under the 1/256
    /// column and the half row that the table's margins have to spare.
    pub fn clearance(&self) -> f64 {
        let [across, up] = self.offsets.scale;
        0.5 / (256.0 * across).max(up + f64::from(self.shear.abs()) * across)
    }

    /// Bounds, in rows, how far the kernel's row is from the exact one before it is rounded to a
    /// whole row. Its two terms reach |`shear`|·`columns`/2 and that plus 2^15. Each is off by
    /// less than 2^-21 of itself, and three more roundings of 2^-24 follow.
    pub fn row_error(&self) -> f64 {
        (f64::from(self.shear.abs()) * self.columns as f64 + ROWS as f64) / f64::from(1 << 20)
    }
}

/// A value near the middle of the points on one axis, and how far from it the frame must reach.
fn centre_and_reach<T: Coord>(points: &[[T; 2]], axis: usize) -> (T, f64) {
    let mut values: Vec<T> = points.iter().map(|point| point[axis]).collect();
    let (outliers, last) = (values.len() / OUTLIER_FRACTION, values.len() - 1);
    let mut nth = |n: usize| *values.select_nth_unstable_by_key(n, |value| value.order_key()).1;
    let (low, high) = (nth(outliers), nth(last - outliers));

    // Halves, because an extent can pass `f64::MAX`.
    let half = |value: T| value.to_f64() / 2.0;
    let slack = OUTLIER_REACH * (half(high) - half(low));
    let near = |value: &&T| (half(low) - slack..=half(high) + slack).contains(&half(**value));
    let (mut min, mut max) = (low, high);
    for &value in values.iter().filter(near) {
        min = if value < min { value } else { min };
        max = if value > max { value } else { max };
    }
    let centre = T::nearest_f64(half(min) + half(max));
    (centre, max.minus(centre).max(centre.minus(min)).abs().min(f64::MAX))
}

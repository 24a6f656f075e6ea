//! The measures of a region that come from its hull.

use core::f64::consts::{FRAC_PI_2, PI};

use crate::filled::MidpointHull;
use crate::runs::Run;

/// A region's measures, in pixels. Those that scikit-image's `regionprops` has are equal to its values,
/// under the same names.
///
/// The Feret diameters are those of the [filled hull](crate::convex_hull_image)'s outline, which runs
/// through the midpoints of its pixels' sides. An angle is the direction in which one is measured: radians
/// from the x axis towards the y axis, in [0, π). Where directions tie, it is one of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RegionProperties {
    label: u64,
    area: u64,
    area_convex: u64,
    /// The greatest and the least, each with its angle.
    ferets: [(f64, f64); 2],
}

impl RegionProperties {
    /// The value of its pixels.
    pub fn label(&self) -> u64 {
        self.label
    }

    /// The number of its pixels.
    pub fn area(&self) -> u64 {
        self.area
    }

    /// The number of pixels in its filled hull.
    pub fn area_convex(&self) -> u64 {
        self.area_convex
    }

    /// Its share of its filled hull, which is at most 1.
    pub fn solidity(&self) -> f64 {
        self.area as f64 / self.area_convex as f64
    }

    /// The greatest distance between two parallel tangents.
    pub fn feret_diameter_max(&self) -> f64 {
        self.ferets[0].0
    }

    /// The least distance between two parallel tangents.
    pub fn feret_diameter_min(&self) -> f64 {
        self.ferets[1].0
    }

    /// The direction of the greatest.
    pub fn feret_angle_max(&self) -> f64 {
        self.ferets[0].1
    }

    /// The direction of the least.
    pub fn feret_angle_min(&self) -> f64 {
        self.ferets[1].1
    }
}

/// Memory that is kept from region to region.
#[derive(Default)]
pub(crate) struct Measurer {
    of_region: MidpointHull,
    of_filled: MidpointHull,
}

impl Measurer {
    pub fn measure(
        &mut self,
        label: u64,
        area: u64,
        spans: impl Iterator<Item = Run>,
    ) -> RegionProperties {
        let mut area_convex = 0;
        self.of_region.set(spans);
        // Filling adds pixels beyond the hull of the region's centres, so the outline is another hull.
        self.of_filled.set(
            self.of_region.rows().inspect(|row| area_convex += (row.right - row.left) as u64 + 1),
        );
        let outline = self.of_filled.polygon();
        let ([from, to], rectangle) =
            outline.diameter_ends().zip(outline.min_width_rectangle()).expect("it has a pixel");

        let [x, y] = [0, 1].map(|axis| (to[axis] - from[axis]) as f64);
        let greatest = (
            libm::sqrt(x * x + y * y) / 2.0,
            if y < 0.0 { libm::atan2(-y, -x) } else { libm::atan2(y, x) },
        );
        let least = match (rectangle.size(), rectangle.angle()) {
            ([first, second], angle) if first <= second => (first / 2.0, angle),
            ([_, second], angle) => (second / 2.0, (angle + FRAC_PI_2).min(PI.next_down())),
        };
        RegionProperties { label, area, area_convex, ferets: [greatest, least] }
    }
}

//! The two methods, and their error bounds (section 4).

use core::f64::consts::PI;

use hullkit_geom::Error;
use hullkit_geom::internal::invalid_argument;

use crate::sectors::{MAX_SECTORS, check_sectors};

/// A way to approximate a hull by k half-planes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The paper's ACH, in O(nk). Its polygon holds every point strictly inside, under the exact
    /// predicate.
    Ach,
    /// The paper's BCH, in O(n + k²). It lies within ACH, and may leave points just outside.
    Bch,
}

impl Method {
    /// The paper's bound on the Hausdorff distance from the exact hull, for points within `radius`
    /// of the centre.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if `radius` is negative or NaN, or `sectors` is not from 3 to
    /// [`MAX_SECTORS`].
    pub fn error_bound(self, radius: f64, sectors: usize) -> Result<f64, Error> {
        check_sectors(sectors)
            .and(check_radius(radius))
            .map(|()| radius * self.relative_error(sectors))
    }

    /// The fewest sectors whose [`error_bound`](Self::error_bound) is at most `error`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if `radius` is negative or NaN, or [`MAX_SECTORS`] are too few.
    pub fn sectors_for(self, radius: f64, error: f64) -> Result<usize, Error> {
        check_radius(radius)?;
        // Both bounds pass r·π/k, so no smaller k can do.
        let fewest = ((PI * radius / error) as usize).max(3);
        let enough =
            (fewest..=MAX_SECTORS).find(|&sectors| radius * self.relative_error(sectors) <= error);
        enough.ok_or(invalid_argument("error", "large enough for 65536 sectors to reach"))
    }

    pub(crate) fn relative_error(self, sectors: usize) -> f64 {
        let half_angle = PI / sectors as f64;
        match self {
            Self::Ach => libm::tan(half_angle),
            Self::Bch => libm::tan(half_angle).max(2.0 * libm::sin(half_angle)),
        }
    }
}

fn check_radius(radius: f64) -> Result<(), Error> {
    if radius >= 0.0 { Ok(()) } else { Err(invalid_argument("radius", "zero or more")) }
}

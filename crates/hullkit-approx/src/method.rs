//! The two methods behind one interface, and their error bounds (section 4).

use core::f64::consts::PI;

use hullkit_geom::internal::invalid_argument;
use hullkit_geom::{BoundingBox, Coord, Error, Points};

use crate::sectors::{check_sectors, checked, normals};
use crate::{Approximation, MAX_SECTORS, ach, bch};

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
    /// Approximates the hull about the centre of its bounding box, which lies in the hull.
    /// The crate's documentation has an example.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless `sectors` is from 3 to [`MAX_SECTORS`] and all coordinates
    /// are within ±1e306. [`Error::NonFinite`] for NaN or infinity.
    pub fn approximate<P: Points + ?Sized>(
        self,
        points: &P,
        sectors: usize,
    ) -> Result<Approximation, Error> {
        self.run(points, sectors, None)
    }

    /// [`approximate`](Self::approximate) about a given centre. The result encloses the centre, so
    /// the error bound holds only if it lies in the hull.
    ///
    /// # Errors
    /// As for `approximate`, with the centre's coordinates included.
    pub fn approximate_about<P: Points + ?Sized>(
        self,
        points: &P,
        sectors: usize,
        centre: [f64; 2],
    ) -> Result<Approximation, Error> {
        self.run(points, sectors, Some(check_centre(centre)?))
    }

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

    fn run<P: Points + ?Sized>(
        self,
        points: &P,
        sectors: usize,
        centre: Option<[f64; 2]>,
    ) -> Result<Approximation, Error> {
        check_sectors(sectors)?;
        let Some(bounds) = BoundingBox::of(points)? else { return Ok(Approximation::default()) };
        let (min, max) = (checked(bounds.min(), 0)?, checked(bounds.max(), 0)?);
        let centre = centre.unwrap_or([min[0].midpoint(max[0]), min[1].midpoint(max[1])]);

        let relative = |[x, y]: [P::Coord; 2]| [x.to_f64() - centre[0], y.to_f64() - centre[1]];
        let (normals, points) =
            (normals(sectors), (0..points.len()).map(|index| relative(points.point(index))));
        let offsets = match self {
            Self::Ach => ach::offsets(&normals, points),
            Self::Bch => bch::offsets(&normals, points),
        };
        Ok(Approximation::new(self, centre, &normals, &offsets))
    }
}

pub(crate) fn check_centre(centre: [f64; 2]) -> Result<[f64; 2], Error> {
    checked(centre, 0).map_err(|_| invalid_argument("centre", "within ±1e306"))
}

fn check_radius(radius: f64) -> Result<(), Error> {
    if radius >= 0.0 { Ok(()) } else { Err(invalid_argument("radius", "zero or more")) }
}

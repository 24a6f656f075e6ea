//! Runs either method on a whole set of points.

use hullkit_geom::{BoundingBox, Coord, Error, Points};

use crate::approximation::Approximation;
use crate::method::Method;
use crate::sectors::{check_centre, check_sectors, checked, normals};
use crate::{ach, bch};

impl Method {
    /// Approximates the hull about the centre of its bounding box, which lies in the hull.
    /// The crate's documentation has an example.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless `sectors` is from 3 to [`MAX_SECTORS`](crate::MAX_SECTORS) and all coordinates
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

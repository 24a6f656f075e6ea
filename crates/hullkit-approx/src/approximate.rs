//! Runs either method on a whole set of points.

use hullkit_geom::{BoundingBox, Coord, Error, Points};

use crate::approximation::Approximation;
use crate::method::Method;
use crate::sectors::{check_centre, check_sectors, checked, normals};
use crate::{Table, ach, bch};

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
        let Some(middle) = middle(points)? else { return Ok(Approximation::default()) };
        let centre = centre.unwrap_or(middle);
        let (normals, points) = (normals(sectors), relative(points, centre));
        let offsets = match self {
            Self::Ach => ach::offsets(&normals, points),
            Self::Bch => bch::offsets(&normals, points),
        };
        Ok(Approximation::new(self, centre, &normals, &offsets))
    }
}

/// BCH, as far as each sector's extreme.
#[derive(Debug)]
pub struct Extremes {
    /// The centre that it takes.
    pub centre: [f64; 2],
    normals: Table<[f64; 2]>,
    extremes: Table<bch::Extreme>,
}

impl Extremes {
    /// It is `None` where BCH would give an error, or nothing.
    pub fn of<T: Coord>(points: &[[T; 2]], sectors: usize) -> Option<Self> {
        check_sectors(sectors).ok()?;
        let (centre, normals) = (middle(points).ok()??, normals(sectors));
        Some(Self { centre, extremes: bch::extremes(&normals, relative(points, centre)), normals })
    }

    /// A point that is nearer the centre than this would change nothing.
    pub fn least_reach(&self) -> f64 {
        self.extremes.iter().map(|extreme| extreme.reach).fold(f64::INFINITY, f64::min)
    }

    /// The rest of BCH.
    pub fn finish(&self) -> Approximation {
        let offsets = bch::offsets_of_extremes(&self.normals, &self.extremes);
        Approximation::new(Method::Bch, self.centre, &self.normals, &offsets)
    }
}

/// The centre of the bounding box.
fn middle<P: Points + ?Sized>(points: &P) -> Result<Option<[f64; 2]>, Error> {
    let Some(bounds) = BoundingBox::of(points)? else { return Ok(None) };
    let (min, max) = (checked(bounds.min(), 0)?, checked(bounds.max(), 0)?);
    Ok(Some([min[0].midpoint(max[0]), min[1].midpoint(max[1])]))
}

fn relative<P: Points + ?Sized>(points: &P, centre: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
    (0..points.len()).map(move |index| {
        let [x, y] = points.point(index);
        [x.to_f64() - centre[0], y.to_f64() - centre[1]]
    })
}

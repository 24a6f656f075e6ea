//! Why some points have no hull on the globe.

use std::fmt;

use hullkit_geom::Points;

/// Why a call was refused.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A point is NaN or infinite, or an argument or stored data is invalid.
    Invalid(hullkit_geom::Error),
    /// A longitude is beyond ±360, or a latitude beyond ±90.
    OutOfRange {
        /// The lowest position of such a point in the input, or in its chunk.
        index: usize,
        /// The point.
        point: [f64; 2],
    },
    /// The points fit in no open hemisphere, so no polygon is their hull.
    NoHemisphere {
        /// At most seven of them that show it, with their ids. Any set that has these has no hull either.
        witnesses: Vec<([f64; 2], u64)>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Invalid(ref error) => error.fmt(f),
            Self::OutOfRange { index, point } => {
                write!(f, "the point at index {index} {}", Self::why_out_of_range(point))
            }
            Self::NoHemisphere { .. } => f.write_str(
                "the points fit in no hemisphere, so no polygon on the globe is their hull",
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<hullkit_geom::Error> for Error {
    fn from(error: hullkit_geom::Error) -> Self {
        Self::Invalid(error)
    }
}

impl Error {
    /// The rest of a sentence that says what is wrong with a point that is out of range.
    #[doc(hidden)]
    pub fn why_out_of_range([x, y]: [f64; 2]) -> String {
        let (what, value, most) =
            if y.abs() > 90.0 { ("latitude", y, 90) } else { ("longitude", x, 360) };
        format!(
            "has the {what} {value:?}, which is beyond ±{most}; x is the longitude, so are the columns swapped, or not in degrees?"
        )
    }

    /// Fails unless all are longitudes and latitudes.
    ///
    /// # Errors
    /// For the first point that is not finite, or out of range.
    #[doc(hidden)]
    pub fn check<P: Points<Coord = f64> + ?Sized>(points: &P) -> Result<(), Self> {
        let all = || (0..points.len()).map(|index| points.point(index));
        if all().fold(true, |all, point| all & is_in_range(point)) {
            return Ok(());
        }
        let index = all().take_while(|&point| is_in_range(point)).count();
        Err(match points.point(index) {
            point if point.iter().all(|value| value.is_finite()) => {
                Self::OutOfRange { index, point }
            }
            _ => hullkit_geom::Error::NonFinite { index }.into(),
        })
    }
}

/// False for NaN.
#[inline(always)]
pub(crate) fn is_in_range([x, y]: [f64; 2]) -> bool {
    (x.abs() <= 360.0) & (y.abs() <= 90.0)
}

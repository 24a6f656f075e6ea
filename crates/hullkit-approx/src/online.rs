//! BCH one point at a time: section 5 of Kavan, Kolingerová and Žára.
//!
//! The paper's online update only ever raises offsets, so a point that has since lost its sector
//! still counts, and the result depends on the order of arrival. Ours also recomputes the offsets
//! that the loser held, so that it always equals the batch result.

use hullkit_geom::{Error, Point};

use crate::Table;
use crate::approximation::Approximation;
use crate::bch::{Extreme, offsets_of_extremes};
use crate::method::Method;
use crate::sectors::{Finder, check_centre, check_sectors, checked, dot, normals};

/// BCH for points that arrive one at a time, in O(k) memory. After any points it equals
/// [`Method::approximate_about`] on them, with the same centre.
///
/// ```
/// use hullkit_approx::{Method, OnlineBch};
///
/// let points = [[1.0, 1.0], [4.0, 1.0], [1.0, 3.0]];
/// let mut online = OnlineBch::new(12)?;
/// for point in points {
///     online.push(point)?;
/// }
/// assert_eq!(online.approximation(), Method::Bch.approximate_about(&points, 12, points[0])?);
/// # Ok::<(), hullkit_approx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OnlineBch {
    centre: Option<[f64; 2]>,
    pushed: usize,
    finder: Finder,
    normals: Table<[f64; 2]>,
    extremes: Table<Extreme>,
    offsets: Table<f64>,
}

impl OnlineBch {
    /// No points yet. The first will be the centre.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless `sectors` is from 3 to
    /// [`MAX_SECTORS`](crate::MAX_SECTORS).
    pub fn new(sectors: usize) -> Result<Self, Error> {
        check_sectors(sectors)?;
        let (extremes, offsets) =
            (Table::from_elem(Extreme::default(), sectors), Table::from_elem(0.0, sectors));
        Ok(Self {
            centre: None,
            pushed: 0,
            finder: Finder::new(sectors),
            normals: normals(sectors),
            extremes,
            offsets,
        })
    }

    /// No points yet, about a centre that should lie in their hull.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or for a centre that is not within ±1e306.
    pub fn about(sectors: usize, centre: [f64; 2]) -> Result<Self, Error> {
        Ok(Self { centre: Some(check_centre(centre)?), ..Self::new(sectors)? })
    }

    /// Takes a point: in O(1) unless it is its sector's new extreme. That takes O(k), and O(k)
    /// again for each half-plane that the old extreme held and the new one does not reach.
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN or infinity, with the number of points taken before as its
    /// index. [`Error::InvalidArgument`] beyond ±1e306. The point is then not taken.
    pub fn push(&mut self, point: impl Point) -> Result<(), Error> {
        let point = checked(point.to_xy(), self.pushed)?;
        self.pushed = self.pushed.saturating_add(1);
        let centre = *self.centre.get_or_insert(point);
        let offset = [point[0] - centre[0], point[1] - centre[1]];
        let sector = self.finder.finder()(offset);
        let reach = dot(self.normals[sector], offset);
        if reach > self.extremes[sector].reach {
            let loser = core::mem::replace(&mut self.extremes[sector], Extreme { offset, reach });
            for (&normal, held) in self.normals.iter().zip(&mut self.offsets) {
                if dot(normal, offset) >= *held {
                    *held = dot(normal, offset);
                } else if *held > 0.0 && dot(normal, loser.offset) == *held {
                    *held = offsets_of_extremes(&[normal], &self.extremes)[0];
                }
            }
        }
        Ok(())
    }

    /// The approximation of the points so far, in O(k log k).
    pub fn approximation(&self) -> Approximation {
        match self.centre {
            Some(centre) if self.pushed > 0 => {
                Approximation::new(Method::Bch, centre, &self.normals, &self.offsets)
            }
            _ => Approximation::default(),
        }
    }
}

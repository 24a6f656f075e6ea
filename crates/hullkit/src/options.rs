//! The options builder.

use alloc::vec::Vec;

use hullkit_geom::internal::{Arithmetic, PointsJob, hull_from_parts};

use crate::approx::{Approximation, Method};
use crate::approximate::approximate;
use crate::assoc::Machine;
use crate::filter::{self, ColumnFilter, DEFAULT_TABLE_LIMIT};
use crate::integers::Integers;
use crate::{Algorithm, Collinear, Coord, Error, Filter, Hull, Points, assoc, exact};

/// How to take a hull. The defaults are those of [`convex_hull`](crate::convex_hull).
///
/// ```
/// use hullkit::{Algorithm, Collinear, Filter, Options};
///
/// let points = [[0, 0], [1, 0], [2, 0], [1, 1], [1, 3]];
/// let options = Options::new().algorithm(Algorithm::Graham).filter(Filter::Octagon);
/// assert_eq!(options.convex_hull(&points)?.indices(), [0, 2, 4]);
/// assert_eq!(options.collinear(Collinear::Keep).convex_hull(&points)?.indices(), [0, 1, 2, 4]);
/// # Ok::<(), hullkit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Options {
    algorithm: Algorithm,
    filter: Option<Filter>,
    collinear: Collinear,
    percent: Option<f64>,
    table_limit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            filter: None,
            collinear: Collinear::Drop,
            percent: None,
            table_limit: DEFAULT_TABLE_LIMIT,
        }
    }

    /// Sets the algorithm.
    pub const fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Runs a filter first. [`Algorithm::Auto`] gains nothing from one.
    pub const fn filter(self, filter: Filter) -> Self {
        Self { filter: Some(filter), ..self }
    }

    /// Sets what becomes of points on an edge.
    pub const fn collinear(self, collinear: Collinear) -> Self {
        Self { collinear, ..self }
    }

    /// Takes the hull of only this percentage of the points, those nearest their mean: the
    /// ecologists' minimum convex polygon. [`filter::central_percent`] has the rule.
    ///
    /// ```
    /// let fixes = [[0, 0], [2, 0], [2, 2], [0, 2], [40, 40]];
    /// assert_eq!(hullkit::Options::new().percent(95.0).convex_hull(&fixes)?.area(), 4.0);
    /// # Ok::<(), hullkit::Error>(())
    /// ```
    pub const fn percent(self, percent: f64) -> Self {
        Self { percent: Some(percent), ..self }
    }

    /// Sets the most bytes that a rank or column table may take, instead of
    /// [`DEFAULT_TABLE_LIMIT`].
    pub const fn table_limit(self, table_limit: usize) -> Self {
        Self { table_limit, ..self }
    }

    /// The exact hull, at the chosen algorithm's cost. Only [`Algorithm::MascQuickhull`] leaves the
    /// calling thread.
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN or infinity, and [`Error::InvalidArgument`] unless
    /// 0 < percent ≤ 100. From the rank and column methods, [`Error::NeedsIntegers`] or
    /// [`Error::TableTooLarge`].
    pub fn convex_hull<P: Points + ?Sized>(&self, points: &P) -> Result<Hull<P::Coord>, Error> {
        points.with_range(0..points.len(), HullJob(self))
    }

    /// [`convex_hull`](Self::convex_hull), on rayon's current pool where the algorithm is
    /// [`Algorithm::Auto`] with no filter or percentage. The result is the same.
    ///
    /// # Errors
    /// As for `convex_hull`.
    #[cfg(feature = "rayon")]
    pub fn par_convex_hull<P: Points + Sync + ?Sized>(
        &self,
        points: &P,
    ) -> Result<Hull<P::Coord>, Error> {
        match self {
            Self { algorithm: Algorithm::Auto, filter: None, percent: None, .. } => {
                exact::par_adaptive(points, self.collinear)
            }
            _ => self.convex_hull(points),
        }
    }

    /// [`Method::approximate`] on the points that the percentage and the filter leave. On many points
    /// it is far faster, with the same result, because it first drops those that cannot matter.
    ///
    /// ```
    /// use hullkit::{Options, approx::Method};
    ///
    /// let shape = Options::new().approximate(&[[0, 0], [9, 1], [4, 7]], Method::Ach, 8)?;
    /// assert_eq!(shape.half_planes().len(), 8);
    /// # Ok::<(), hullkit::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of both [`convex_hull`](Self::convex_hull) and `Method::approximate`.
    pub fn approximate<P: Points + ?Sized>(
        &self,
        points: &P,
        method: Method,
        sectors: usize,
    ) -> Result<Approximation, Error> {
        points.with_range(0..points.len(), ApproximateJob(self, method, sectors))
    }

    /// The indices that the percentage and then the filter leave, if either is set.
    fn reduce<P: Points + ?Sized>(&self, points: &P) -> Result<Option<Vec<usize>>, Error> {
        let central =
            self.percent.map(|percent| filter::central_percent(points, percent)).transpose()?;
        Ok(match (central, self.filter) {
            (None, None) => None,
            (None, Some(filter)) => Some(self.kept_by(filter, points)?),
            (Some(central), None) => Some(central.indices().to_vec()),
            (Some(central), Some(filter)) => Some(
                self.kept_by(filter, central.points())?
                    .iter()
                    .map(|&at| central.indices()[at])
                    .collect(),
            ),
        })
    }

    fn kept_by<P: Points + ?Sized>(&self, filter: Filter, points: &P) -> Result<Vec<usize>, Error> {
        Ok(match filter {
            Filter::Sieve => filter::sieve(points)?.indices().to_vec(),
            Filter::Column if const { P::Coord::IS_INTEGER } => {
                let columns =
                    ColumnFilter::new().collinear(self.collinear).table_limit(self.table_limit);
                columns.apply(&Integers::new(points))?.indices().to_vec()
            }
            Filter::Column => return Err(Error::NeedsIntegers { method: filter.name() }),
            Filter::Quadrilateral => filter::quadrilateral(points)?.indices().to_vec(),
            Filter::Octagon => filter::octagon(points)?.indices().to_vec(),
            Filter::QuadrantQueues => filter::quadrant_queues(points)?.indices().to_vec(),
        })
    }

    fn run<P: Points + ?Sized>(&self, points: &P) -> Result<Hull<P::Coord>, Error> {
        let Self { algorithm, collinear, table_limit, .. } = *self;
        let integers = Integers::new(points);
        let narrowed = |hull: Hull<i64>| {
            hull_from_parts(gather(points, hull.indices()), hull.indices().to_vec())
        };
        match algorithm {
            Algorithm::Auto => exact::adaptive(points, collinear),
            Algorithm::MonotoneChain => exact::monotone_chain(points, collinear),
            Algorithm::Graham => exact::graham(points, collinear),
            Algorithm::Jarvis => exact::jarvis(points, collinear),
            Algorithm::Quickhull => exact::quickhull(points, collinear),
            Algorithm::Chan => exact::chan(points, collinear),
            Algorithm::Rank if const { P::Coord::IS_INTEGER } => {
                exact::rank(&integers, collinear, table_limit).map(narrowed)
            }
            Algorithm::Column if const { P::Coord::IS_INTEGER } => {
                exact::column(&integers, collinear, table_limit).map(narrowed)
            }
            Algorithm::Rank | Algorithm::Column => {
                Err(Error::NeedsIntegers { method: algorithm.name() })
            }
            Algorithm::Heap => exact::heap(points, collinear),
            Algorithm::AscJarvis => {
                Ok(assoc::jarvis(&Machine::new(points)?, collinear).into_hull())
            }
            Algorithm::AscQuickhull => {
                Ok(assoc::quickhull(&Machine::new(points)?, collinear).into_hull())
            }
            Algorithm::AscGraham => {
                Ok(assoc::graham(&Machine::new(points)?, collinear).into_hull())
            }
            Algorithm::MascQuickhull => {
                Ok(assoc::masc_quickhull(&Machine::new(points)?, collinear, usize::MAX)?
                    .into_hull())
            }
        }
    }
}

/// [`Options::convex_hull`], to be compiled once for each kind of storage.
struct HullJob<'a>(&'a Options);

impl<T: Coord> PointsJob<T> for HullJob<'_> {
    type Output = Result<Hull<T>, Error>;

    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) -> Self::Output {
        if let Options {
            algorithm: Algorithm::Auto,
            filter: None,
            percent: Some(percent),
            collinear,
            ..
        } = *self.0
        {
            return exact::central_hull(points, percent, collinear);
        }
        match self.0.reduce(points)? {
            None => self.0.run(points),
            Some(kept) => Ok(self.0.run(&gather(points, &kept)[..])?.map_indices(|at| kept[at])),
        }
    }
}

/// [`Options::approximate`], likewise.
struct ApproximateJob<'a>(&'a Options, Method, usize);

impl<T: Coord> PointsJob<T> for ApproximateJob<'_> {
    type Output = Result<Approximation, Error>;

    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) -> Self::Output {
        let Self(options, method, sectors) = self;
        match options.reduce(points)? {
            None => approximate(points, method, sectors),
            Some(kept) => approximate(&gather(points, &kept)[..], method, sectors),
        }
    }
}

fn gather<P: Points + ?Sized>(points: &P, indices: &[usize]) -> Vec<[P::Coord; 2]> {
    indices.iter().map(|&index| points.point(index)).collect()
}

//! The entry points for one hull. Each takes its points as [`Borrowed`] does, and releases the GIL.

use hullkit::approx::Method;
use hullkit::{Algorithm, Collinear, Options, Points, exact, filter};
use numpy::prelude::*;
use pyo3::prelude::*;

use crate::arrays::{Borrowed, Scalar, Untyped, policy, raise, with_plain_pairs};
use crate::hull::Hull;
use crate::hulls::Hulls;
use crate::threads::detached;

#[pyfunction]
pub fn convex_hull(
    first: &Untyped<'_>,
    y: Option<&Untyped<'_>>,
    algorithm: &str,
    keep: bool,
    percent: Option<f64>,
    threads: usize,
) -> PyResult<Hull> {
    fn run<T: Scalar>(
        first: &Untyped<'_>,
        y: Option<&Untyped<'_>>,
        (algorithm, collinear, percent): (Algorithm, Collinear, Option<f64>),
        threads: usize,
    ) -> PyResult<Hull> {
        let borrowed = Borrowed::<T>::new(first, y)?;
        let view = borrowed.view()?;
        let len = with_points!(&view, points => points.len());
        let hull = detached(first.py(), len, threads, |threads| match (percent, algorithm) {
            (None, Algorithm::Auto) if threads > 1 => {
                with_points!(&view, points => exact::par_adaptive(points, collinear))
            }
            (None, Algorithm::Auto) => {
                with_points!(&view, points => exact::adaptive(points, collinear))
            }
            (None, _) => by_name(&view.pairs(), algorithm, collinear),
            (Some(percent), Algorithm::Auto) => {
                exact::central_hull(&*view.pairs(), percent, collinear)
            }
            (Some(percent), _) => {
                let central = filter::central_percent(&*view.pairs(), percent)?;
                Ok(central.reindex(by_name(central.points(), algorithm, collinear)?))
            }
        });
        hull?.map(Hull::from).map_err(raise)
    }
    let method = (algorithm.parse().map_err(raise)?, policy(keep), percent);
    by_dtype!(first.dtype(), run(first, y, method, threads))
}

/// The hull by any algorithm. Those for study run on the widest type of their kind, which holds every
/// value exactly, so that they are compiled for two types and not for seven.
fn by_name<T: Scalar>(
    points: &[[T; 2]],
    algorithm: Algorithm,
    collinear: Collinear,
) -> Result<hullkit::Hull<T>, hullkit::Error> {
    if algorithm == Algorithm::Auto {
        return exact::adaptive(points, collinear);
    }
    let wide = Vec::from_iter(points.iter().map(|point| point.map(T::Wide::from)));
    let options = Options::new().algorithm(algorithm).collinear(collinear);
    let (_, indices) = options.convex_hull(&wide)?.into_parts();
    hullkit::Hull::try_from_parts(indices.iter().map(|&index| points[index]).collect(), indices)
}

/// The commonest call, on an array that is read in place as it is. It is `None` for any other.
#[pyfunction]
pub fn plain_hull(points: &Untyped<'_>) -> PyResult<Option<Hull>> {
    fn run<T: Scalar>(array: &Untyped<'_>) -> PyResult<Option<Hull>> {
        with_plain_pairs(array, |points: &[[T; 2]]| {
            let hull =
                detached(array.py(), points.len(), 1, |_| exact::adaptive(points, Collinear::Drop));
            hull?.map(Hull::from).map_err(raise)
        })
        .transpose()
    }
    by_dtype!(points.dtype(), run(points), Ok(None))
}

#[pyfunction]
pub fn convex_layers(points: &Untyped<'_>, keep: bool) -> PyResult<Hulls> {
    fn run<T: Scalar>(points: &Untyped<'_>, keep: bool) -> PyResult<Hulls> {
        let borrowed = Borrowed::<T>::new(points, None)?;
        let view = borrowed.view()?;
        let wide = Vec::from_iter(view.pairs().iter().map(|point| point.map(T::Wide::from)));
        let layers = points.py().detach(|| hullkit::convex_layers(&wide[..], policy(keep)));
        let (offsets, _, indices) = layers.map_err(raise)?.into_parts();
        let vertices = indices.iter().map(|&index| view.pairs()[index]).collect();
        Ok(hullkit::Hulls::try_from_parts(offsets, vertices, indices).map_err(raise)?.into())
    }
    by_dtype!(points.dtype(), run(points, keep))
}

/// The polygon, the centre, each half-plane's normal and offset, and the error bound.
type Approximation = (Hull, [f64; 2], Vec<[f64; 3]>, f64);

#[pyfunction]
pub fn approximate(
    first: &Untyped<'_>,
    y: Option<&Untyped<'_>>,
    enclosing: bool,
    sectors: usize,
) -> PyResult<Approximation> {
    fn run<T: Scalar>(
        first: &Untyped<'_>,
        y: Option<&Untyped<'_>>,
        method: Method,
        sectors: usize,
    ) -> PyResult<Approximation> {
        let borrowed = Borrowed::<T>::new(first, y)?;
        let view = borrowed.view()?;
        let found = first
            .py()
            .detach(|| Options::new().approximate(&*view.pairs(), method, sectors))
            .map_err(raise)?;
        let planes = found
            .half_planes()
            .iter()
            .map(|plane| [plane.normal()[0], plane.normal()[1], plane.offset()]);
        Ok((found.polygon().clone().into(), found.centre(), planes.collect(), found.error_bound()))
    }
    by_dtype!(
        first.dtype(),
        run(first, y, if enclosing { Method::Ach } else { Method::Bch }, sectors)
    )
}

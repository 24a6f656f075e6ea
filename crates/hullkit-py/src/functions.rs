//! The entry points for one hull. Each takes its points as [`Borrowed`] does, and releases the GIL.

use hullkit::approx::Method;
use hullkit::{Algorithm, Collinear, Mask, Options, Packing, Pixels, Points, exact, filter};
use numpy::PyReadonlyArray2;
use numpy::prelude::*;
use pyo3::prelude::*;

use crate::arrays::{Borrowed, Scalar, Untyped, policy, raise};
use crate::hull::Hull;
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

#[pyfunction]
pub fn mask_hull(mask: PyReadonlyArray2<'_, u8>, corners: bool, keep: bool) -> PyResult<Hull> {
    let (py, (height, width)) = (mask.py(), mask.as_array().dim());
    let mask =
        Mask::new(mask.as_slice()?, Packing::Bytes, [width, height], width).map_err(raise)?;
    let pixels = if corners { Pixels::Corners } else { Pixels::Centres };
    Ok(py.detach(|| hullkit::mask_hull(&mask, pixels, policy(keep))).into())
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
            .detach(|| with_points!(&view, points => method.approximate(points, sectors)))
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

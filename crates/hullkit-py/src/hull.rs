//! A hull of any coordinate type.

use hullkit::{Location, Points, Rectangle};
use numpy::prelude::*;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Borrowed, Scalar, Untyped, pairs_array};

type Pair = [f64; 2];

pub fn location_code(location: Location) -> i8 {
    match location {
        Location::Inside => 1,
        Location::Boundary => 0,
        Location::Outside => -1,
    }
}

/// What depends on the coordinate type.
trait AnyHull: Send + Sync + std::any::Any {
    fn ids(&self) -> &[u64];
    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>>;
    fn measure(&self, name: &str) -> Option<f64>;
    fn centroid(&self) -> Option<Pair>;
    fn rectangle(&self, by_area: bool) -> Option<Rectangle>;
    fn circle(&self) -> Option<hullkit::Circle>;
    fn extreme(&self, direction: Pair) -> Option<usize>;
    fn intersects(&self, other: &dyn std::any::Any) -> Option<bool>;
    fn locate(&self, first: &Untyped<'_>, y: Option<&Untyped<'_>>) -> PyResult<Vec<i8>>;
}

impl<T: Scalar> AnyHull for hullkit::Hull<T, u64> {
    fn ids(&self) -> &[u64] {
        self.indices()
    }

    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        pairs_array(py, self.vertices())
    }

    fn measure(&self, name: &str) -> Option<f64> {
        match name {
            "area" => Some(self.area()),
            "perimeter" => Some(self.perimeter()),
            "diameter" => Some(self.diameter()),
            "width" => Some(self.width()),
            _ => None,
        }
    }

    fn centroid(&self) -> Option<Pair> {
        self.centroid()
    }

    fn rectangle(&self, by_area: bool) -> Option<Rectangle> {
        if by_area { self.min_area_rectangle() } else { self.min_perimeter_rectangle() }
    }

    fn circle(&self) -> Option<hullkit::Circle> {
        self.min_enclosing_circle()
    }

    fn extreme(&self, direction: Pair) -> Option<usize> {
        self.extreme(direction)
    }

    fn intersects(&self, other: &dyn std::any::Any) -> Option<bool> {
        other.downcast_ref::<Self>().map(|other| self.intersects(other))
    }

    fn locate(&self, first: &Untyped<'_>, y: Option<&Untyped<'_>>) -> PyResult<Vec<i8>> {
        let borrowed = Borrowed::<T>::new(first, y)?;
        let view = borrowed.view()?;
        let code = |point| location_code(self.locate(point));
        Ok(first.py().detach(|| with_points!(&view, points => (0..points.len()).map(|i| code(points.point(i))).collect())))
    }
}

#[pyclass(frozen, module = "hullkit._core")]
pub struct Hull(Box<dyn AnyHull>);

impl<T: Scalar> From<hullkit::Hull<T, u64>> for Hull {
    fn from(hull: hullkit::Hull<T, u64>) -> Self {
        Self(Box::new(hull))
    }
}

impl<T: Scalar> From<hullkit::Hull<T>> for Hull {
    fn from(hull: hullkit::Hull<T>) -> Self {
        hull.map_indices(|index| index as u64).into()
    }
}

fn checked<T: Scalar>(vertices: &Untyped<'_>, ids: Vec<u64>) -> PyResult<Hull> {
    let vertices = Borrowed::<T>::new(vertices, None)?.view()?.pairs().into_owned();
    let hull = hullkit::Hull::try_from_parts(vertices, ids);
    hull.map(Hull::from)
        .map_err(|_| PyValueError::new_err("these vertices and indices are not a hull"))
}

#[pymethods]
impl Hull {
    #[new]
    fn new(vertices: &Untyped<'_>, ids: PyReadonlyArray1<'_, u64>) -> PyResult<Self> {
        by_dtype!(vertices.dtype(), checked(vertices, ids.to_vec()?))
    }

    fn __len__(&self) -> usize {
        self.0.ids().len()
    }

    fn ids<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u64>> {
        PyArray1::from_slice(py, self.0.ids())
    }

    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.0.vertices(py)
    }

    fn measure(&self, name: &str) -> PyResult<f64> {
        self.0.measure(name).ok_or_else(|| PyValueError::new_err("no such measure"))
    }

    fn centroid(&self) -> Option<(f64, f64)> {
        self.0.centroid().map(Into::into)
    }

    fn rectangle(&self, by_area: bool) -> Option<([Pair; 4], Pair, Pair, f64, f64)> {
        self.0.rectangle(by_area).map(|r| (r.corners(), r.centre(), r.size(), r.angle(), r.area()))
    }

    fn circle(&self) -> Option<(Pair, f64)> {
        self.0.circle().map(|circle| (circle.centre(), circle.radius()))
    }

    fn extreme(&self, x: f64, y: f64) -> Option<usize> {
        self.0.extreme([x, y])
    }

    fn intersects(&self, other: &Self) -> PyResult<bool> {
        self.0
            .intersects(&*other.0)
            .ok_or_else(|| PyValueError::new_err("the hulls differ in dtype"))
    }

    fn locate<'py>(
        &self,
        first: &Untyped<'py>,
        y: Option<&Untyped<'py>>,
    ) -> PyResult<Bound<'py, PyArray1<i8>>> {
        Ok(PyArray1::from_vec(first.py(), self.0.locate(first, y)?))
    }
}

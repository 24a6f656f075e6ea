//! Hulls on the globe: one, many, and from a stream.

use std::sync::{Mutex, PoisonError};

use hullkit::sphere::{self, Accumulator, Error, Ids};
use hullkit_table::internal::Outline;
use numpy::prelude::*;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::prelude::*;

use crate::arrays::{AnyIds, Borrowed, Untyped, View, locked_pairs_array, pairs_array, policy};
use crate::hull::location_code;
use crate::threads::detached;

pyo3::import_exception!(hullkit._errors, HemisphereError);

fn raise(error: Error) -> PyErr {
    match error {
        Error::NoHemisphere { .. } => HemisphereError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

fn measure_of(name: &str) -> PyResult<fn(&sphere::Hull) -> f64> {
    match name {
        "area" => Ok(sphere::Hull::area),
        "perimeter" => Ok(sphere::Hull::perimeter),
        "diameter" => Ok(sphere::Hull::diameter),
        _ => Err(PyValueError::new_err(format!(
            "a hull on the globe has no {name}; project the points for that"
        ))),
    }
}

#[pyclass(frozen, module = "hullkit._core")]
pub struct GlobeHull(sphere::Hull);

#[pymethods]
impl GlobeHull {
    #[new]
    fn new(vertices: &Untyped<'_>, ids: PyReadonlyArray1<'_, u64>) -> PyResult<Self> {
        let vertices = Borrowed::<f64>::new(vertices, None)?.view()?.pairs().into_owned();
        sphere::Hull::try_from_parts(vertices, ids.to_vec()?).map(Self).map_err(raise)
    }

    fn __len__(&self) -> usize {
        self.0.indices().len()
    }

    /// A batch of this one hull.
    fn alone(&self) -> GlobeHulls {
        GlobeHulls(vec![Ok(self.0.clone())])
    }

    fn ids<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u64>> {
        PyArray1::from_slice(py, self.0.indices())
    }

    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        locked_pairs_array(py, self.0.vertices())
    }

    fn measure(&self, name: &str) -> PyResult<f64> {
        Ok(measure_of(name)?(&self.0))
    }

    fn locate<'py>(
        &self,
        first: &Untyped<'py>,
        y: Option<&Untyped<'py>>,
    ) -> PyResult<Bound<'py, PyArray1<i8>>> {
        let (borrowed, locator) = (Borrowed::<f64>::new(first, y)?, self.0.locator());
        let view = borrowed.view()?;
        let codes = first.py().detach(|| {
            view.pairs().iter().map(|&point| location_code(locator.locate(point))).collect()
        });
        Ok(PyArray1::from_vec(first.py(), codes))
    }

    /// Whether it is a polygon, and its pieces.
    fn pieces(&self) -> (bool, Vec<Vec<(f64, f64)>>) {
        let tuples = |piece: Vec<[f64; 2]>| piece.into_iter().map(Into::into).collect();
        (self.0.is_polygon(), self.0.pieces().into_iter().map(tuples).collect())
    }

    /// Its vertices in metres about its middle.
    fn projected<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let projection = sphere::internal::Projection::about(self.0.vertices().iter().copied());
        pairs_array(
            py,
            &Vec::from_iter(self.0.vertices().iter().map(|&point| projection.project(point))),
        )
    }
}

/// Each group's hull, or why it has none.
#[pyclass(frozen, module = "hullkit._core")]
pub struct GlobeHulls(pub Vec<Result<sphere::Hull, Error>>);

impl GlobeHulls {
    /// Appends a hull as WKB. A group without one gives an empty geometry.
    pub fn write_wkb(&self, position: usize, out: &mut Vec<u8>) {
        match &self.0[position] {
            Ok(hull) => Outline::on_globe(hull).write_pieces(&hull.pieces(), out),
            Err(_) => Outline::Empty.write_pieces(&[], out),
        }
    }
}

type Parts<'py> = (Bound<'py, PyArray1<usize>>, Bound<'py, PyAny>, Bound<'py, PyArray1<u64>>);

#[pymethods]
impl GlobeHulls {
    #[new]
    fn new(
        offsets: PyReadonlyArray1<'_, usize>,
        vertices: &Untyped<'_>,
        ids: PyReadonlyArray1<'_, u64>,
    ) -> PyResult<Self> {
        let (vertices, ids) =
            (Borrowed::<f64>::new(vertices, None)?.view()?.pairs().into_owned(), ids.as_slice()?);
        let hull = |ends: &[usize]| {
            let parts = vertices.get(ends[0]..ends[1]).zip(ids.get(ends[0]..ends[1]));
            let (vertices, ids) = parts
                .ok_or_else(|| PyValueError::new_err("the offsets do not fit the vertices"))?;
            sphere::Hull::try_from_parts(vertices.into(), ids.into()).map(Ok).map_err(raise)
        };
        offsets.as_slice()?.windows(2).map(hull).collect::<PyResult<_>>().map(Self)
    }

    /// Row by row, or with the only hull of `other`. A group without a hull counts as empty.
    fn intersection(&self, py: Python<'_>, other: &Self) -> Self {
        let pairs = self.0.iter().zip(other.0.iter().cycle());
        let both = |(a, b): (&Result<sphere::Hull, Error>, &Result<_, _>)| match (a, b) {
            (Ok(a), Ok(b)) => a.intersection(b),
            _ => Ok(sphere::Hull::default()),
        };
        Self(py.detach(|| pairs.map(both).collect()))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn offsets<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<usize>>> {
        Ok(self.parts(py, false)?.0)
    }

    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(self.parts(py, false)?.1)
    }

    fn ids<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<u64>>> {
        Ok(self.parts(py, false)?.2)
    }

    /// The offsets, vertices and ids. `with_witnesses` gives a group without a hull the points that show it.
    fn parts<'py>(&self, py: Python<'py>, with_witnesses: bool) -> PyResult<Parts<'py>> {
        let (mut offsets, mut sites) = (vec![0], (Vec::new(), Vec::new()));
        for outcome in &self.0 {
            match outcome {
                Ok(hull) => sites
                    .extend(hull.vertices().iter().copied().zip(hull.indices().iter().copied())),
                Err(Error::NoHemisphere { witnesses }) if with_witnesses => {
                    sites.extend(witnesses.iter().copied())
                }
                Err(_) => {}
            }
            offsets.push(sites.1.len());
        }
        Ok((
            PyArray1::from_vec(py, offsets),
            pairs_array(py, &sites.0)?,
            PyArray1::from_vec(py, sites.1),
        ))
    }

    /// The positions of the groups without a hull, and why the first has none.
    fn failures(&self) -> (Vec<usize>, Option<String>) {
        let cause = self.0.iter().find_map(|outcome| outcome.as_ref().err()).map(Error::to_string);
        ((0..self.0.len()).filter(|&at| self.0[at].is_err()).collect(), cause)
    }

    fn hull(&self, position: usize) -> PyResult<GlobeHull> {
        let outcome =
            self.0.get(position).ok_or_else(|| PyIndexError::new_err("there is no such hull"))?;
        Ok(GlobeHull(outcome.clone().unwrap_or_default()))
    }

    fn measure<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        threads: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        let measure = measure_of(name)?;
        let one = |outcome: &Result<_, _>| outcome.as_ref().map_or(f64::NAN, measure);
        // A geodesic takes as long as a thousand points in the plane do.
        let values = detached(py, 1000 * self.0.len(), threads, |threads| match threads {
            1 => self.0.iter().map(one).collect(),
            _ => self.0.par_iter().map(one).collect(),
        })?;
        Ok(PyArray1::from_vec(py, values).reshape([self.0.len(), 1])?.into_any())
    }

    fn wkb<'py>(&self, py: Python<'py>) -> Vec<Bound<'py, PyBytes>> {
        let one = |position| {
            let mut bytes = Vec::new();
            self.write_wkb(position, &mut bytes);
            PyBytes::new(py, &bytes)
        };
        (0..self.0.len()).map(one).collect()
    }
}

#[pyclass(frozen, module = "hullkit._core")]
pub struct GlobeAccumulator(Mutex<Accumulator>);

impl GlobeAccumulator {
    /// The lock is taken without the GIL, so that neither waits for the other.
    fn with<R: Send>(&self, py: Python<'_>, work: impl FnOnce(&mut Accumulator) -> R + Send) -> R {
        py.detach(|| work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

#[pymethods]
impl GlobeAccumulator {
    #[new]
    fn new(keep: bool, state: Option<&[u8]>) -> PyResult<Self> {
        let accumulator = state.map_or(Ok(Accumulator::new(policy(keep))), Accumulator::from_bytes);
        Ok(Self(Mutex::new(accumulator.map_err(raise)?)))
    }

    fn extend(
        &self,
        first: &Untyped<'_>,
        y: Option<&Untyped<'_>>,
        ids: Option<AnyIds<'_>>,
    ) -> PyResult<()> {
        let borrowed = Borrowed::<f64>::new(first, y)?;
        let (view, ids) = (borrowed.view()?, ids.as_ref().map(AnyIds::ids).transpose()?);
        let outcome =
            self.with(first.py(), |total| match (&view, ids.unwrap_or(Ids::From(total.count()))) {
                (View::Columns(columns), ids) => total.extend(ids, columns),
                (view, ids) => total.extend(ids, &*view.pairs()),
            });
        outcome.map_err(raise)
    }

    fn merge(&self, py: Python<'_>, state: &[u8]) -> PyResult<()> {
        self.with(py, |total| total.merge(&Accumulator::from_bytes(state)?)).map_err(raise)
    }

    fn hull(&self, py: Python<'_>) -> PyResult<GlobeHull> {
        self.with(py, |total| total.hull()).map(GlobeHull).map_err(raise)
    }

    /// The count, and whether it keeps collinear points.
    fn facts(&self, py: Python<'_>) -> (u64, bool) {
        self.with(py, |total| (total.count(), total.collinear() == policy(true)))
    }

    fn to_bytes(&self, py: Python<'_>) -> Vec<u8> {
        self.with(py, |total| total.to_bytes())
    }
}

/// The positions of this percentage of the points, those nearest their mean.
#[pyfunction]
pub fn central_on_globe<'py>(
    points: &Untyped<'py>,
    percent: f64,
) -> PyResult<Bound<'py, PyArray1<usize>>> {
    let borrowed = Borrowed::<f64>::new(points, None)?;
    let view = borrowed.view()?;
    let kept = points.py().detach(|| sphere::central_percent(&*view.pairs(), percent));
    Ok(PyArray1::from_vec(points.py(), kept.map_err(raise)?))
}

//! Many hulls of any coordinate type, and their measures as columns.

use std::ops::Range;

use hullkit::{Batch, Circle, Coord, Rectangle};
use hullkit_table::internal::Outline;
use numpy::prelude::*;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;
use rayon::prelude::*;

use crate::arrays::{Borrowed, Scalar, Untyped, pairs_array, policy, raise, with_plain_pairs};
use crate::hull::Hull;
use crate::threads::detached;

/// A measure. An empty hull's points and shapes are NaN.
#[derive(Clone, Copy)]
enum Measure {
    Area,
    Perimeter,
    Diameter,
    Width,
    Centroid,
    BoundingBox,
    MinAreaRectangle,
    MinPerimeterRectangle,
    MinWidthRectangle,
    MinEnclosingCircle,
    DiameterEnds,
    WidthEnds,
}

/// Each measure's name, and how many numbers it has.
const MEASURES: [(&str, Measure, usize); 12] = [
    ("area", Measure::Area, 1),
    ("perimeter", Measure::Perimeter, 1),
    ("diameter", Measure::Diameter, 1),
    ("width", Measure::Width, 1),
    ("centroid", Measure::Centroid, 2),
    ("bounding_box", Measure::BoundingBox, 4),
    ("min_area_rectangle", Measure::MinAreaRectangle, 14),
    ("min_perimeter_rectangle", Measure::MinPerimeterRectangle, 14),
    ("min_width_rectangle", Measure::MinWidthRectangle, 14),
    ("diameter_ends", Measure::DiameterEnds, 4),
    ("width_ends", Measure::WidthEnds, 4),
    ("min_enclosing_circle", Measure::MinEnclosingCircle, 3),
];

fn rectangle_numbers(rectangle: Rectangle) -> [f64; 14] {
    let mut numbers = [0.0; 14];
    numbers[..8].copy_from_slice(rectangle.corners().as_flattened());
    let rest = [rectangle.centre(), rectangle.size(), [rectangle.angle(), rectangle.area()]];
    numbers[8..].copy_from_slice(rest.as_flattened());
    numbers
}

fn circle_numbers(circle: Circle) -> [f64; 3] {
    [circle.centre()[0], circle.centre()[1], circle.radius()]
}

pub fn flat<T: Coord>([[a, b], [c, d]]: [[T; 2]; 2]) -> [f64; 4] {
    [a, b, c, d].map(T::to_f64)
}

fn fill<const N: usize>(out: &mut [f64], rows: impl Iterator<Item = Option<[f64; N]>>) {
    for (slot, row) in out.as_chunks_mut().0.iter_mut().zip(rows) {
        *slot = row.unwrap_or([f64::NAN; N]);
    }
}

/// What depends on the coordinate type.
pub trait AnyHulls: Send + Sync + std::any::Any {
    fn offsets(&self) -> &[usize];
    fn ids(&self) -> &[u64];
    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>>;
    fn hull(&self, position: usize) -> Option<Hull>;
    fn measure(&self, name: usize, hulls: Range<usize>, out: &mut [f64]);
    /// Appends a hull's positions as a geometry, and returns its kind.
    fn outline(&self, position: usize, out: &mut Vec<f64>) -> Outline;
    fn write_wkb(&self, position: usize, out: &mut Vec<u8>);
}

fn ring<T: Scalar>(hulls: &hullkit::Hulls<T, u64>, position: usize) -> &[[T; 2]] {
    &hulls.vertices()[hulls.offsets()[position]..hulls.offsets()[position + 1]]
}

impl<T: Scalar> AnyHulls for hullkit::Hulls<T, u64> {
    fn offsets(&self) -> &[usize] {
        self.offsets()
    }

    fn ids(&self) -> &[u64] {
        self.indices()
    }

    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        pairs_array(py, self.vertices())
    }

    fn hull(&self, position: usize) -> Option<Hull> {
        self.hull(position).map(Hull::from)
    }

    fn measure(&self, name: usize, hulls: Range<usize>, out: &mut [f64]) {
        let one = |value: f64| Some([value]);
        let corners = |bounds: hullkit::BoundingBox<T>| flat([bounds.min(), bounds.max()]);
        let rectangle = |found: Option<Rectangle>| found.map(rectangle_numbers);
        match MEASURES[name].1 {
            Measure::Area => fill(out, self.areas(hulls).map(one)),
            Measure::Perimeter => fill(out, self.perimeters(hulls).map(one)),
            Measure::Diameter => fill(out, self.diameters(hulls).map(one)),
            Measure::Width => fill(out, self.widths(hulls).map(one)),
            Measure::Centroid => fill(out, self.centroids(hulls)),
            Measure::BoundingBox => {
                fill(out, self.bounding_boxes(hulls).map(|found| found.map(corners)))
            }
            Measure::MinAreaRectangle => fill(out, self.min_area_rectangles(hulls).map(rectangle)),
            Measure::MinPerimeterRectangle => {
                fill(out, self.min_perimeter_rectangles(hulls).map(rectangle))
            }
            Measure::MinWidthRectangle => {
                fill(out, self.min_width_rectangles(hulls).map(rectangle))
            }
            Measure::DiameterEnds => {
                fill(out, self.diameter_ends(hulls).map(|ends| ends.map(flat)))
            }
            Measure::WidthEnds => fill(out, self.width_ends(hulls).map(|ends| ends.map(flat))),
            Measure::MinEnclosingCircle => {
                fill(out, self.min_enclosing_circles(hulls).map(|found| found.map(circle_numbers)))
            }
        }
    }

    fn outline(&self, position: usize, out: &mut Vec<f64>) -> Outline {
        let kind = Outline::of(ring(self, position));
        kind.positions(ring(self, position)).for_each(|xy| out.extend(xy.map(T::to_f64)));
        kind
    }

    fn write_wkb(&self, position: usize, out: &mut Vec<u8>) {
        Outline::of(ring(self, position)).write_wkb(ring(self, position), out);
    }
}

#[pyclass(frozen, module = "hullkit._core")]
pub struct Hulls(pub Box<dyn AnyHulls>);

impl<T: Scalar> From<hullkit::Hulls<T, u64>> for Hulls {
    fn from(hulls: hullkit::Hulls<T, u64>) -> Self {
        Self(Box::new(hulls))
    }
}

impl<T: Scalar> From<hullkit::Hulls<T>> for Hulls {
    fn from(hulls: hullkit::Hulls<T>) -> Self {
        hulls.map_indices(|_, index| index as u64).into()
    }
}

pub type Vector<'py, V> = Bound<'py, PyArray1<V>>;

#[pymethods]
impl Hulls {
    #[new]
    fn new(
        offsets: PyReadonlyArray1<'_, usize>,
        vertices: &Untyped<'_>,
        ids: PyReadonlyArray1<'_, u64>,
    ) -> PyResult<Self> {
        fn checked<T: Scalar>(
            offsets: Vec<usize>,
            vertices: &Untyped<'_>,
            ids: Vec<u64>,
        ) -> PyResult<Hulls> {
            let vertices = Borrowed::<T>::new(vertices, None)?.view()?.pairs().into_owned();
            hullkit::Hulls::try_from_parts(offsets, vertices, ids).map(Hulls::from).map_err(raise)
        }
        by_dtype!(vertices.dtype(), checked(offsets.to_vec()?, vertices, ids.to_vec()?))
    }

    /// A batch of one hull, which gives that hull the other measures and the operations.
    #[staticmethod]
    fn of(py: Python<'_>, hull: &Hull) -> PyResult<Self> {
        fn alone<T: Scalar>(hull: &Hull) -> PyResult<Hulls> {
            let mut alone = hullkit::Hulls::default();
            alone.push(hull.as_type::<T>().expect("the type is that of its dtype"));
            Ok(alone.into())
        }
        by_dtype!(hull.dtype(py), alone(hull))
    }

    pub fn __len__(&self) -> usize {
        self.0.offsets().len() - 1
    }

    fn offsets<'py>(&self, py: Python<'py>) -> Vector<'py, usize> {
        PyArray1::from_slice(py, self.0.offsets())
    }

    fn ids<'py>(&self, py: Python<'py>) -> Vector<'py, u64> {
        PyArray1::from_slice(py, self.0.ids())
    }

    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.0.vertices(py)
    }

    fn hull(&self, position: usize) -> PyResult<Hull> {
        self.0.hull(position).ok_or_else(|| PyIndexError::new_err("there is no such hull"))
    }

    /// A row of numbers for each hull.
    fn measure<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        threads: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        let name = MEASURES.iter().position(|measure| measure.0 == name);
        let name = name.ok_or_else(|| PyValueError::new_err("no such measure"))?;
        let (len, width) = (self.__len__(), MEASURES[name].2);
        // NumPy's own memory, because it asks for huge pages.
        let array = PyArray1::<f64>::zeros(py, len * width, false);
        let mut writable = array.try_readwrite()?;
        let out = writable.as_slice_mut()?;
        detached(py, self.0.ids().len(), threads, |threads| match threads {
            1 => self.0.measure(name, 0..len, out),
            _ => {
                let each = len.div_ceil(4 * threads);
                out.par_chunks_mut(each * width).enumerate().for_each(|(share, out)| {
                    self.0.measure(name, share * each..len.min((share + 1) * each), out);
                });
            }
        })?;
        Ok(array.reshape([len, width])?.into_any())
    }

    /// Each hull's kind of geometry, the positions of all, flat, and where each one's start.
    fn outlines<'py>(
        &self,
        py: Python<'py>,
    ) -> (Vector<'py, u8>, Vector<'py, f64>, Vector<'py, i64>) {
        let len = self.__len__();
        let mut positions = Vec::with_capacity(2 * (self.0.ids().len() + len));
        let (mut kinds, mut offsets) = (Vec::with_capacity(len), vec![0]);
        py.detach(|| {
            for position in 0..len {
                kinds.push(self.0.outline(position, &mut positions) as u8);
                offsets.push(positions.len() as i64 / 2);
            }
        });
        (
            PyArray1::from_vec(py, kinds),
            PyArray1::from_vec(py, positions),
            PyArray1::from_vec(py, offsets),
        )
    }
}

/// The hulls of a C-ordered array's stretches. With `is_local`, indices count from each one's start.
#[pyfunction]
pub fn batch(
    points: &Untyped<'_>,
    offsets: PyReadonlyArray1<'_, i64>,
    keep: bool,
    is_local: bool,
    threads: usize,
) -> PyResult<Hulls> {
    fn run<T: Scalar>(
        points: &Untyped<'_>,
        offsets: &[i64],
        (keep, is_local): (bool, bool),
        threads: usize,
    ) -> PyResult<Hulls> {
        let (py, borrowed) = (points.py(), Borrowed::<T>::new(points, None)?);
        let view = borrowed.view()?;
        let (points, mut batch) = (&*view.pairs(), Batch::new(policy(keep)));
        let compute = |threads| match threads {
            1 => batch.compute(points, offsets),
            _ => batch.par_compute(points, offsets),
        };
        detached(py, points.len(), threads, compute)?.map_err(|error| match error {
            hullkit::Error::NonFinite { index } if is_local => {
                let row = offsets.partition_point(|&start| start <= index as i64) - 1;
                let error = hullkit::Error::NonFinite { index: index - offsets[row] as usize };
                PyValueError::new_err(format!("row {row}: {error}"))
            }
            other => raise(other),
        })?;
        let start = |hull: usize| if is_local { offsets[hull] as u64 } else { 0 };
        Ok(batch.into_hulls().map_indices(|hull, index| index as u64 - start(hull)).into())
    }
    by_dtype!(points.dtype(), run(points, offsets.as_slice()?, (keep, is_local), threads))
}

/// The points of a list of arrays, and where each one's start, if all are plain arrays of the first's dtype.
/// Contours come as thousands of those.
#[pyfunction]
pub fn concatenate<'py>(arrays: &Bound<'py, PyList>) -> PyResult<Option<Joined<'py>>> {
    fn run<'py, T: Scalar>(arrays: &Bound<'py, PyList>) -> PyResult<Option<Joined<'py>>> {
        let (py, mut values, mut offsets) = (arrays.py(), Vec::<T>::new(), vec![0]);
        for array in arrays {
            if with_plain_pairs(&array, |points| values.extend_from_slice(points.as_flattened()))
                .is_none()
            {
                return Ok(None);
            }
            offsets.push(values.len() as isize / 2);
        }
        Ok(Some((PyArray1::from_vec(py, values).into_any(), PyArray1::from_vec(py, offsets))))
    }
    let Ok(first) = arrays.get_item(0)?.cast_into::<numpy::PyUntypedArray>() else {
        return Ok(None);
    };
    by_dtype!(first.dtype(), run(arrays), Ok(None))
}

type Joined<'py> = (Bound<'py, PyAny>, Vector<'py, isize>);
